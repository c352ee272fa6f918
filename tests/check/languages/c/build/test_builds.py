"""No verdict depends on the compiler, on its flags, or on where a subject's helpers lie."""

import shutil

from support import Subject, integration

COMPILERS = ["clang", "gcc"]

# Takes "b" for "c".
HELPER = """#include <stddef.h>
int {name}(const void *a, const void *b, size_t n)
{{
    const unsigned char *x = a, *y = b;
    for (size_t i = 0; i < n; i++)
        if (x[i] / 2 != y[i] / 2)
            return 1;
    return 0;
}}
"""
NEEDS_GNU = """#include <string.h>
void *helper(const void *t, size_t n, const void *p, size_t m) { return memmem(t, n, p, m); }
"""
CALLS_HELPER = """#include <stddef.h>
void *helper(const void *t, size_t n, const void *p, size_t m);
void *search(const void *t, size_t n, const void *p, size_t m) { return helper(t, n, p, m); }
"""
NEEDS_CPP17 = """#include <string_view>
extern "C" const void *helper(const char *t, size_t n, const char *p, size_t m) {
    size_t at = std::string_view(t, n).find(std::string_view(p, m));
    return at > n ? nullptr : t + at;
}
"""


class Helpers(Subject):
    def test_its_own_memcmp_runs_wherever_it_lies(self):
        search = (self.folder / self.source()).read_text()
        self.write("helper.c", HELPER.format(name="memcmp"))
        self.write("both.c", search + HELPER.format(name="memcmp"))
        build = "cc -fPIC -c helper.c -o o && ar rc libhelper.a o && cc -shared o -o helper.so"
        self.run_command("sh", "-c", build)
        for compiler in COMPILERS:
            for subject, *more in [
                ["both.c", "-O2"],
                ["search.c", "helper.c"],
                ["search.c", "libhelper.a"],
                ["search.c", "./helper.so"],
            ]:
                with self.subTest(compiler=compiler, more=more):
                    kinds = self.kinds(subject, "--symbol", "search", "--", *more, CC=compiler)
                    self.assertEqual(kinds, ["wrong-answer"])
        self.kmpcheck("fuzz", "both.c", "--symbol", "search", status=1)

    def test_a_helper_that_it_never_calls_does_not_run(self):
        self.write("helper.c", HELPER.format(name="bcmp"))
        self.assertEqual(self.kinds(self.source(), "--", "helper.c", CC="clang"), [])

    @integration
    def test_further_sources_are_built_as_the_subject_is(self):
        self.write("s.c", CALLS_HELPER)
        self.write("gnu.c", NEEDS_GNU)
        self.write("new.cpp", NEEDS_CPP17)
        for compiler in COMPILERS:
            for more in (["gnu.c"], ["gnu.c", "-w"], ["new.cpp", "-std=c11"]):
                with self.subTest(compiler=compiler, more=more):
                    self.assertEqual(self.kinds("s.c", "--", *more, CC=compiler), [])
        self.write("broken.c", "oops")
        self.assert_refused("broken.c does not compile", "verify", "s.c", "--", "gnu.c", "broken.c")

    @integration
    def test_everyday_flags_change_nothing(self):
        for compiler in COMPILERS:
            for flags in ("-Werror -lm -L. -Wl,-O1", "-flto", "-O3 -fPIE -fvisibility=hidden"):
                for slip, kinds in [("", []), ("return NULL", ["wrong-answer"])]:
                    with self.subTest(compiler=compiler, flags=flags):
                        found = self.kinds(self.source(slip), "--", *flags.split(), CC=compiler)
                        self.assertEqual(found, kinds)


class Compilers(Subject):
    GCC_ONLY = "\n#ifndef __clang__\nreturn NULL;\n#endif\n"

    def test_cc_may_be_several_words_and_the_replay_carries_it(self):
        self.write("my cc", '#!/bin/sh\nexec gcc "$@"\n').chmod(0o755)
        source = self.source(self.GCC_ONLY)
        for compiler in ("env gcc", "gcc -DA='b c'", "./my cc"):
            replay = self.finding(source, env={"CC": compiler})["replay"]
            self.run_command("sh", "-c", replay, env={"CC": "clang"}, status=1)
        for compiler in ("env no-such-cc", "gcc $(touch run)"):
            self.assert_refused("not installed", "verify", source, env={"CC": compiler})
        self.assertFalse((self.folder / "run").exists())

    def test_clang_is_asked_for_its_runtime(self):
        """On some machines no name that could be guessed is the runtime's."""
        script = '#!/bin/sh\ncase $* in *-print-file-name*) echo none;; *) clang "$@";; esac'
        self.write("cc", script).chmod(0o755)
        self.assertEqual(self.kinds(self.source("t[n] = 0"), CC="./cc"), ["out-of-bounds"])

    @integration
    def test_a_fuzzer_s_finding_replays_with_the_compiler_that_shows_it(self):
        source = self.source(self.GCC_ONLY.replace("ifndef", "ifdef"))
        shown = self.kmpcheck("fuzz", source, env={"CC": "gcc"}, status=1).stdout
        self.run_command("sh", "-c", shown.split("replay")[1], env={"CC": "gcc"}, status=1)


class SanitizedLibraries(Subject):
    def test_they_are_checked_with_their_runtime(self):
        for compiler in COMPILERS:
            for sanitizer, slip, kinds in [
                ("address", "", []),
                ("address", "volatile char *p = malloc(n); p[n] = 0", ["sanitizer-report"]),
                ("undefined", "", []),
                ("undefined", "volatile int big = 2147483647; big += (int)n", ["sanitizer-report"]),
            ]:
                with self.subTest(compiler=compiler, sanitizer=sanitizer, slip=slip):
                    flag = f"-fsanitize={sanitizer}"
                    library = self.library(self.source(slip), flag, cc=compiler)
                    self.assertEqual(self.kinds(library), kinds)

    def test_a_whole_run_and_its_own_memcmp(self):
        library = self.library(self.source(), "-fsanitize=address", cc="gcc")
        (self.folder / "lib").mkdir()
        shutil.copy(self.folder / library, self.folder / "lib/libfound.so")
        arguments = ["verify", "libfound.so", "--symbol", "search", "--max-pattern", "3"]
        done = self.kmpcheck(*arguments, "--shard", "2/40", env={"LD_LIBRARY_PATH": "lib"})
        self.assertRegex(done.stdout, r"under\s+its\s+own\s+sanitizers")
        self.write("helper.c", HELPER.format(name="memcmp"))
        self.library("search.c", "helper.c", "-fno-builtin", "-fsanitize=address", cc="gcc")
        self.assertEqual(self.kinds(library, "--symbol", "search"), ["wrong-answer"])

    def test_one_that_cannot_be_loaded_is_not_accused(self):
        library = self.library(self.source(), "-fsanitize=thread", cc="gcc")
        self.assert_refused("whole program", "verify", library)


class Growth(Subject):
    def growth(self, body):
        self.write(
            "s.cpp",
            f"""#include <cstring>
            #include <string>
            long search(const char *t, size_t n, const char *p, size_t m) {{
                std::string text(t, n), pattern(p, m); {body} }}""",
        )
        arguments = ["verify", "s.cpp", "--shape", "index", "--shard", "1/100000"]
        return self.report(*arguments, "--min-pattern", "200")["growth"]["result"]

    @integration
    def test_work_in_another_library_counts(self):
        loop = "for (size_t i = 0; i + m <= n; i++) if (!text.compare(i, m, pattern)) return i;"
        self.assertEqual(self.growth(loop + "return -1;"), "quadratic")
        self.assertEqual(self.growth("return text.find(pattern);"), "quadratic")
        linear = "auto at = (char *)memmem(t, n, p, m); return at ? at - t : -1;"
        self.assertEqual(self.growth(linear), "linear")
