"""Verdicts hold under newer compilers, other linkers, and whatever a library was built with."""

import os
import tempfile

from support import QUICK, SLIP_LINE, Subject, integration

COMPILERS = ["clang", "gcc"]

# Few cases, but the builds for coverage and growth too. Growth takes seconds with short patterns.
EVERY_BUILD = ["--shard", "1/100000", "--min-pattern", "200"]

# What gcc 14 and clang 16 made errors, and the standard that gcc 15 took up.
STRICT = "-Werror=implicit-int -Werror=int-conversion -Werror=incompatible-pointer-types"
NEWER = [f"gcc {STRICT}", f"clang {STRICT} -std=gnu2x"]

HEAD = "long search(const char *t, long n, const char *p, long m)"
BODY = """{
    for (long i = 0, j; i + m <= n; i++) {
        for (j = 0; j < m && t[i + j] == p[j]; j++) {}
        if (j == m) return i;
    }
    return -1;
}
"""
PLAIN = HEAD + BODY


@integration
class Toolchain(Subject):
    def script(self, name, body):
        self.write(name, f"#!/bin/sh\n{body}\n").chmod(0o755)
        return f"./{name}"

    def passes(self, subject, *more, **env):
        """The report on one case."""
        self.write_case("c", "bbc", 2)
        return self.report("vectors", "v.json", "--subject", subject, *more, env=env)

    def assumed(self, subject, *more, **env):
        report = self.report("verify", subject, *EVERY_BUILD, *more, env=env)
        return report.get("assumed", "")


class Dialects(Toolchain):
    def test_older_c_under_newer_compilers(self):
        for text in [
            "search(t, n, p, m) char *t, *p; register n; int m;" + BODY,
            PLAIN + "main() { return 0; }",
            PLAIN + "void note(int *to) { long *wide = to; int *lost = *wide; }",
            PLAIN + 'typedef int bool; bool note(void) { return strlen(strchr("a", 0)); }',
            PLAIN + "int note(void) { return; }",
        ]:
            for compiler in NEWER:
                with self.subTest(text=text, compiler=compiler):
                    self.write("s.c", text)
                    self.passes("s.c", CC=compiler)
        self.assertIn("older C", self.assumed("s.c", CC="clang"))

    def test_a_bool_of_its_own_where_that_is_a_keyword(self):
        self.write("c23.h", "#if __STDC_VERSION__ > 201710\n#include <stdbool.h>\n#endif\n")
        self.write("s.c", "typedef enum { false, true } bool;\n" + PLAIN)
        self.assertIn("gnu17", self.assumed("s.c", CC="gcc -std=gnu2x -include c23.h"))
        flags = ["-std=gnu2x", "-include", "c23.h"]
        self.assert_refused("does not compile", "verify", "s.c", "--", *flags)

    def test_older_c_that_a_database_links_in(self):
        self.write("old.c", "long helper(t, n, p, m) char *t, *p; long n, m;" + BODY + "spare() {}")
        call = "long helper(const char *, long, const char *, long);"
        self.write("s.c", call + HEAD + "{ return helper(t, n, p, m); }")
        entry = '{"directory": "%s", "file": "%s", "command": "cc -c"}'
        entries = ",".join(entry % (self.folder, name) for name in ("s.c", "old.c"))
        self.write("compile_commands.json", f"[{entries}]")
        self.passes("s.c", CC=NEWER[0])

    def test_c23(self):
        head = "const char *search(const char *t, size_t n, const char *p, size_t m)"
        loop = "for (auto at = t; at + m <= t + n; at++) if (!memcmp(at, p, m)) return at;"
        more = "constexpr int most = 1'000; static_assert(true); [[maybe_unused]] bool b = most;"
        for compiler in COMPILERS:
            # Read as older C, the first compiles too, and cuts its pointer to an int.
            for body in (f"{loop} return 0;", f"{more} {loop} return nullptr;"):
                with self.subTest(compiler=compiler, body=body):
                    self.write("s.c", f"#include <string.h>\n{head} {{ {body} }}")
                    self.passes("s.c", CC=compiler)
        self.assertIn("C23", self.assumed("s.c"))

    def test_auto_is_int_in_older_c(self):
        body = BODY.replace("{", "{ auto zero = 0UL; if (zero - 1 > 0) return 9;", 1)
        for compiler in COMPILERS:
            self.write("s.c", HEAD + body)
            self.passes("s.c", "--", "-std=c99", CC=compiler)
            self.write("s.c", "search(t, n, p, m) char *t, *p; long n, m;" + body)
            self.passes("s.c", CC=compiler)


class Installations(Toolchain):
    def test_standard_headers_outside_usr_are_not_the_subject_s(self):
        poke = "static inline void poke(char *p, int at) {\nif (at > 99)\np = 0;\np[at] = 0; }"
        self.write("sdk/include/poke.h", poke)
        compiler = self.script("cc", f'exec gcc -isystem "{self.folder}/sdk/../sdk/include" "$@"')
        first = ["--", "-include", "poke.h"]
        slip = "char *volatile own = malloc(2); poke(own, 2)"
        finding = self.finding(self.source(slip), *QUICK, *first, env={"CC": compiler})
        self.assertEqual(finding["where"], f"search.c:{SLIP_LINE}")
        source = self.source("char own[2]; poke(own, 1)")
        arguments = ["verify", source, "--shard", "1/100000", "--max-text", "9", *first]
        self.assertNotIn("poke.h", self.kmpcheck(*arguments, env={"CC": compiler}).stdout)
        self.assertIn("poke.h:3", self.kmpcheck(*arguments, "-isystem", "sdk/include").stdout)

    def test_a_compiler_s_own_cpp_library_is_the_one_loaded(self):
        """Its copy has a version of a symbol that the system's lacks."""
        self.write("new.c", "int novelty(void) { return 1; }")
        usual = "CXXABI_1.3 { __*; _ZT?N10__cxxabiv1*; }; GLIBCXX_3.4 { _Z[dnNS]*; _ZT?S*; };"
        self.write("new.map", usual + "GLIBCXX_9 { novelty; };")
        folder = tempfile.TemporaryDirectory()  # LD_PRELOAD can hold no blank.
        self.addCleanup(folder.cleanup)
        sdk = folder.name
        real = self.run_command("g++", "-print-file-name=libsupc++.a").stdout.strip()
        flags = "-shared -fPIC -Wl,-soname,libstdc++.so.6,--version-script=new.map"
        whole = ["-Wl,--whole-archive", real, "-Wl,--no-whole-archive"]
        self.run_command("gcc", *flags.split(), "new.c", *whole, "-o", f"{sdk}/libstdc++.so.6")
        os.symlink("libstdc++.so.6", f"{sdk}/libstdc++.so")
        compiler = self.script("c++", f'exec clang -B {sdk} -L{sdk} "$@"')
        self.write("s.cpp", 'extern "C" int novelty(); int used = novelty();' + PLAIN)
        self.passes("s.cpp", CXX=compiler)


class Libraries(Toolchain):
    def built(self, text, *flags, cc="gcc", file="s.c"):
        self.write(file, text)
        return self.library(file, *flags, cc=cc)

    def test_lines_alone_are_no_types(self):
        memmem = self.source()
        self.run_command("gcc", "-S", "-fPIC", memmem, "-o", "search.s")
        for flags in (["-g1", memmem], ["search.s"]):
            with self.subTest(flags):
                self.assertEqual(self.kinds(self.library(*flags), "--shape", "memmem"), [])

    def test_a_function_that_truly_takes_nothing_is_refused(self):
        for compiler in COMPILERS:
            for file, text in [("s.c", "void f(void) {}"), ("s.cpp", "void f() {}")]:
                library = self.built(text, cc=compiler, file=file)
                self.assert_refused("void f()", "verify", library, "--shape", "memmem")

    def test_types_are_read_wherever_they_lie(self):
        resolver = f"static {PLAIN.replace('search', 'one')}\n"
        resolver += "__typeof__(one) *pick(void) { return one; }\n"
        resolver += HEAD + ' __attribute__((ifunc("pick")));'
        variants = [(PLAIN, ["-gsplit-dwarf"]), (resolver, [])]
        variants += [(PLAIN, ["-gsplit-dwarf", "-gdwarf-4"])]
        variants += [(PLAIN, ["-Wl,--compress-debug-sections=zstd"])]
        if os.uname().machine == "x86_64":
            variants += [('__attribute__((target_clones("avx2", "default")))' + PLAIN, [])]
        for compiler in COMPILERS:
            for text, flags in variants:
                with self.subTest(compiler=compiler, text=text, flags=flags):
                    self.passes(self.built(text, *flags, cc=compiler))

    def test_types_in_a_compressed_file_beside_it(self):
        library = self.built(PLAIN)
        kept = ["--only-keep-debug", "--compress-debug-sections=zstd", library, "s.debug"]
        self.run_command("objcopy", *kept)
        self.run_command("objcopy", "--strip-debug", "--add-gnu-debuglink=s.debug", library)
        self.passes(library)
        (self.folder / "s.debug").unlink()
        self.assert_refused("s.debug, which is not found", "verify", library)

    def test_the_cause_of_missing_types_is_named(self):
        library = self.built(PLAIN, "-gsplit-dwarf")
        for split in self.folder.glob("*.dwo"):
            split.unlink()
        self.assertNotIn("with -g", self.assert_refused(".dwo", "verify", library).stderr)
        self.assert_refused("-g1", "verify", self.built(PLAIN, "-g1"))
        self.run_command("gcc", "-S", "-fPIC", "s.c")
        self.assert_refused("assembly", "verify", self.library("s.s"))
        text = f"static {PLAIN.replace('search', 'one')} static void *pick(void) {{ return one; }}"
        library = self.built(text + HEAD + ' __attribute__((ifunc("pick")));')
        self.assert_refused("ifunc", "verify", library)
        self.passes(library, "--shape", "index")

    def cpp_library(self, kind, *flags, cc="clang++"):
        head = f"long search(const std::{kind} &text, const std::{kind} &pattern)"
        text = f"#include <{kind}>\n{head} {{ return text.find(pattern); }}"
        return self.built(text, "-std=c++17", *flags, cc=cc, file="s.cpp")

    def test_strings_are_made_by_the_library_s_own_cpp_library(self):
        self.passes(self.cpp_library("string", "-D_GLIBCXX_USE_CXX11_ABI=0", cc="g++"))
        self.passes(self.cpp_library("string"), CXX="clang++ -stdlib=libc++")
        self.passes(self.cpp_library("string_view", "-stdlib=libc++"), CXX="g++")
        library = self.cpp_library("string", "-stdlib=libc++")
        call = "search(std::string(text, n), std::string(pattern, m))"
        self.passes(library, "--call", call)
        self.script("bin/clang", "exit 1")
        env = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "CXX": "g++"}
        self.assert_refused("built on libc++", "verify", library, env=env)


class Messages(Toolchain):
    def test_other_linkers_and_a_symbol_that_nothing_defines(self):
        spare = '__attribute__((visibility("hidden"))) int hid(void); int far(void);'
        self.write("s.c", PLAIN + spare + "int spare(void) { return hid() + far(); }")
        for compiler in COMPILERS:
            for linker in ("gold", "lld"):
                with self.subTest(compiler=compiler, linker=linker):
                    self.passes("s.c", "--", f"-fuse-ld={linker}", "-Wl,-z,defs", CC=compiler)

    def test_errors_are_read_however_they_are_dressed(self):
        self.write("s.c", '#include "config.h"\nAPI ' + PLAIN + "size_t a; bool b;")
        for compiler, flags in [
            ("gcc", "-fdiagnostics-color=always -fdiagnostics-urls=always -fmessage-length=20"),
            ("gcc -fdiagnostics-format=json", "-fno-diagnostics-show-caret -Wfatal-errors"),
            ("clang -fcolor-diagnostics", "-fdiagnostics-format=msvc -fno-caret-diagnostics"),
            (self.script("cc", 'exec gcc "$@" -fdiagnostics-color=always'), "-fmax-errors=1"),
        ]:
            with self.subTest(compiler=compiler, flags=flags):
                self.passes("s.c", "--", *flags.split(), CC=compiler)

    def test_a_full_disk_is_not_the_source_s_fault(self):
        complaint = "echo 'ld: final link failed: No space left on device' >&2; exit 1"
        for step in ("-E", "-shared"):
            body = f'case " $* " in *" {step} "*) {complaint};; esac; exec gcc "$@"'
            env = {"CC": self.script("cc", body)}
            done = self.assert_refused("TMPDIR", "verify", self.source(), env=env)
            self.assertNotIn("search.c", done.stderr)
        self.write("s.c", 'int a = b("disk: No space left on device");')
        self.assert_refused("s.c does not compile", "verify", "s.c")


class SanitizedObjects(Toolchain):
    def setUp(self):
        super().setUp()
        own = "{ char own[8]; volatile char *at = own; at[n & 7] = 0;"
        self.write("helper.c", HEAD.replace("search", "helper") + own + BODY + "}")
        declared = HEAD.replace("search", "helper") + ";"
        self.write("s.c", declared + HEAD + "{ return n < 0 ? -1 : helper(t, n, p, m); }")

    def archive(self, compiler):
        self.run_command(compiler, "-c", "-fsanitize=address,undefined", "helper.c")
        self.run_command("ar", "rc", "helper.a", "helper.o")
        return "helper.a"

    def test_every_build_takes_one(self):
        for maker, compiler in [("gcc", "clang"), ("clang", "gcc")]:
            with self.subTest(maker=maker, compiler=compiler):
                arguments = ["s.c", "--threads", *EVERY_BUILD, "--max-text", "4096"]
                arguments += ["--", self.archive(maker)]
                report = self.report("verify", *arguments, env={"CC": compiler})
                self.assertIn("data races", report["assumed"])
                self.assertGreater(report["coverage"]["taken"], 0)
                self.assertIn(report["growth"]["result"], ("linear", "quadratic"))

    def test_a_library_with_the_other_compiler_s_runtime_is_named(self):
        library = self.library("helper.c", "-fsanitize=address", cc="gcc")
        arguments = ["verify", "s.c", "--", f"./{library}"]
        self.assert_refused("runtime of gcc", *arguments, env={"CC": "clang"})

    def test_a_fuzzer_takes_one(self):
        brief = ["--jobs", "1", "--max-text", "99"]
        self.kmpcheck("fuzz", "s.c", "--seconds", "1", *brief, "--", self.archive("gcc"))


class Files(Toolchain):
    def test_endings_in_any_case(self):
        for name in ("a.CPP", "b.HPP", "e.H"):  # test_flags.c has the others.
            self.write(name, "namespace {}" + PLAIN)
            self.passes(name)
        self.write("f.c", "int class;" + PLAIN)
        self.passes("f.c")

    def test_a_wide_encoding_is_named(self):
        self.write("outer.c", '#include "s.c"')
        for compiler in COMPILERS:
            for encoding in ("utf-16", "utf-16-be"):
                self.write("s.c", PLAIN.encode(encoding))
                for name in ("s.c", "outer.c"):
                    with self.subTest(compiler=compiler, encoding=encoding, name=name):
                        self.assert_refused("UTF-16", "verify", name, env={"CC": compiler})
