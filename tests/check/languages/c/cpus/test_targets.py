"""Searches for other CPUs. Each of these needs the tools of `make deps-cross`."""

import json
import shutil

from support import BUNDLED, FAULTS, HEADERS, SLIP_LINE, Subject, c_search, integration

FEW = ["--max-pattern", "8", "--max-text", "400", "--shard", "2/40"]

# The first byte of the pattern picks the slip.
SLIPS = {
    "a": ("out-of-bounds", "return t + (t[n] == 99)"),
    "b": ("out-of-bounds", 'return t + !memcmp(t + 1, "bbbbb", n)'),
    "c": ("write-to-argument", "t[1] = 0"),
    "d": ("sanitizer-report", "volatile int big = 2147483647; big += (int)n"),
    "e": ("crash", "abort()"),
    "f": ("exit", "exit(4)"),
    "g": ("leak", "volatile char *lost = malloc(9); if (lost) *lost = 1"),
    "h": ("wrong-answer", "return t"),
}


@integration
class Guests(Subject):
    def check_every_kind(self, target):
        lines = [f"if (*(char *)pattern == '{k}') {{ {slip}; }}" for k, (_, slip) in SLIPS.items()]
        lines.append("if (*(char *)pattern == 'z') { void *p = malloc(9); assert(p); free(p); }")
        cases = [{"id": k, "pattern": k + "!", "text": "bbb", "first": None} for k in [*SLIPS, "z"]]
        cases.append({**cases[-1], "id": "refused", "memory": {"failed_allocation": 1}})
        self.write("v.json", json.dumps({"format": 2, "cases": cases}))
        subject = ["--subject", self.source("\n".join(lines)), "--target", target]
        report = self.report("vectors", "v.json", *subject, status=1)
        found = {each["id"]: each for each in report["failures"]}
        kinds = {key: failure["kind"] for key, failure in found.items()}
        self.assertEqual(kinds, {key: kind for key, (kind, _) in SLIPS.items()})
        for line, key in enumerate("abcd", SLIP_LINE):
            self.assertEqual(found[key]["where"].split(":")[:2], ["search.c", str(line)])
        self.assertEqual((report["target"], report["passed"]), (target, 2))

    def test_a_library_with_asan_runs_only_where_that_starts(self):
        subject = self.source("volatile char *small = malloc(1); small[n] = 0")
        library = self.library(subject, "-fsanitize=address", cc="aarch64-linux-gnu-gcc")
        self.assertEqual(self.kinds(library), ["sanitizer-report"])
        self.library(subject, "-fsanitize=address", cc="s390x-linux-gnu-gcc")
        self.assert_refused("built with ASan", "verify", library)

    def test_a_runtime_that_would_take_all_memory_is_not_emulated(self):
        library = self.library(self.source(), "-fsanitize=undefined", cc="clang")
        self.assert_refused("cannot run under", "verify", library, "--cpu", "Nehalem")

    def test_a_source_for_aarch64_gets_asan(self):
        subject = self.source("volatile char *small = malloc(n); small[n] = 0; free((void *)small)")
        self.assertEqual(self.kinds(subject, "--target", "aarch64"), ["sanitizer-report"])

    def test_aarch64(self):
        self.check_every_kind("aarch64")

    def test_riscv64(self):
        self.check_every_kind("riscv64")

    def test_s390x(self):
        self.check_every_kind("s390x")

    def test_i686(self):
        self.check_every_kind("i686")

    def test_a_check_that_can_only_trap_can_be_allowed(self):
        subject = self.source("volatile int big = 2147483647; big += (int)n")
        allowed = ["--allow", "signed-integer-overflow"]
        self.assertEqual(self.kinds(subject, "--target", "riscv64", *allowed), [])

    def test_an_instruction_that_the_emulator_lacks_is_no_verdict(self):
        self.write_case("c", "bbc", 2)
        run = ["vectors", "v.json", "--subject", self.source('__asm__(".word 0x0000000b")')]
        self.assert_refused("lacks, at search.c:10", *run, "--target", "riscv64")
        self.kmpcheck(*run, "--target", "riscv64", "--cpu", "rv64", status=1)

    def test_a_hang_is_one_and_a_slow_search_is_none(self):
        self.assertEqual(self.kinds(self.source("for (;;);"), "--target", "s390x"), ["hang"])
        slow = self.source("for (volatile long i = 0; i < 100000000; i++);")
        self.assertEqual(self.kinds(slow, "--target", "s390x"), [])

    def test_types_are_the_targets(self):
        text = c_search("find").replace("size_t n", "unsigned long long n")
        text = HEADERS + text.replace("long find", "long long find")
        self.write("s.c", text)
        self.assertEqual(self.kinds("s.c", "--target", "i686"), [])
        self.assertEqual(self.kinds(self.library("s.c", cc="i686-linux-gnu-gcc")), [])
        self.write("s.c", self.planted(text, "(long)i;", "i + (n == 3 ? 1LL << 32 : 0);"))
        self.assertEqual(self.kinds("s.c", "--target", "i686", "--repro", "r"), ["wrong-answer"])
        self.assertIn("got 4294967298", self.run_command("sh", "r/1/run.sh", status=1).stdout)

    def test_a_templates_npos_is_the_targets(self):
        text = "#include <string_view>\ntemplate <class T> auto find(T text, T pattern)"
        self.write("s.cpp", text + "{ return text.find(pattern); }")
        self.write_case("d", "bbc", None)
        self.assertEqual(self.kinds_in_file("s.cpp", "--target", "i686"), [])

    def test_growth_is_told_under_an_emulator(self):
        linear = ["--linear", "--shard", "1/1000", "--target", "riscv64"]
        report = self.report("verify", "libc.so.6", "--symbol", "memmem", *linear)
        self.assertEqual(report["growth"]["result"], "linear")
        report = self.report("verify", self.source(), *linear, status=1)
        self.assertEqual(report["growth"]["result"], "quadratic")
        self.assertEqual(report["coverage"]["result"], "measured")


@integration
class NamingATarget(Subject):
    def target_of(self, subject, *more, **env):
        self.write_case("c", "bbc", 2)
        return self.report("vectors", "v.json", "--subject", subject, *more, env=env).get("target")

    def test_by_compiler_library_or_database(self):
        subject = self.source()
        self.assertEqual(self.target_of(subject, CC="s390x-linux-gnu-gcc"), "s390x")
        self.assertEqual(self.target_of(subject, "--", "-m32", CC="gcc"), "i686")
        library = self.library(subject, cc="riscv64-linux-gnu-gcc")
        self.assertEqual(self.target_of(library), "riscv64")
        entry = {"directory": str(self.folder), "file": subject}
        entry["command"] = f"i686-linux-gnu-gcc -c {subject}"
        self.write("compile_commands.json", json.dumps([entry]))
        self.assertEqual(self.target_of(subject), "i686")
        self.assertIsNone(self.target_of(subject, "--target", "x86_64"))
        self.kmpcheck("fuzz", subject, "--seconds", "1", "--max-text", "64")

    def test_settings_confine_a_copy_of_the_program_without_its_source(self):
        self.write("p/s.c", HEADERS + c_search("find", wrong=True))
        self.program = shutil.copy(self.program, self.folder)
        self.kmpcheck("init", "p", "--target", "i686")
        [entry] = json.loads((self.folder / "p/kmpcheck.json").read_text())["searches"]
        self.assertEqual((entry["target"], entry["confined"]), ("i686", True))
        finding = self.finding("p", *FEW, "--repro", "r")
        self.run_command("sh", "-c", finding["replay"], status=1)
        self.assertIn("qemu-i386", (self.folder / finding["repro"]).read_text())

    def test_a_confined_guest_does_no_harm(self):
        writes = 'fputs("x", fopen("harm", "w"));'
        self.write("p/a.c", HEADERS + c_search("find", first=writes))
        starts = 'if (system("touch harm")) return -1;'
        self.write("p/b.c", HEADERS + c_search("find", first=starts))
        report = self.report("verify", "p", "--target", "s390x", *FEW, status=2)
        first, second = [each["reason"] for each in report["searches"]]
        self.assertIn("changes files", first)
        self.assertIn("starts another process", second)
        self.assertFalse((self.folder / "harm").exists())


@integration
class Models(Subject):
    def test_a_fixed_vector_length_is_the_only_one(self):
        self.write_case("c", "bbc", 2)
        arguments = ["vectors", "v.json", "--subject", FAULTS / "target-sve-odd-length.c"]
        arguments += ["--target", "aarch64", "--", "-DRIGHT"]
        self.assertIn("length=48", self.report(*arguments)["also_as"])
        self.assertNotIn("also_as", self.report(*arguments, "-msve-vector-bits=256"))

    def test_a_search_that_needs_avx2_is_not_accused_on_older_cpus(self):
        text = "#include <cpuid.h>\n#include <immintrin.h>\n" + HEADERS
        first = "static unsigned a, b, c, d; if (!a) __get_cpuid(0, &a, &b, &c, &d);"
        first += "volatile __m256i v = _mm256_set1_epi8((char)n); v = _mm256_add_epi8(v, v);"
        self.write("s.c", text + c_search("find", first=first))
        older = self.report("verify", "s.c", *FEW, "--", "-mavx2")["cpus"][1:3]
        not_run = [each["cpu"] for each in older if "reason" in each]
        self.assertEqual(not_run, ["Opteron_G1", "Nehalem"])
        self.assertEqual(self.kinds("s.c", "--cpu", "Nehalem", "--", "-mavx2"), ["crash"])

    def test_an_instruction_behind_the_wrong_feature_is_a_fault(self):
        text = (FAULTS / "dispatch-sse2-lane.c").read_text()
        self.write("s.c", self.planted(text, '("avx2")', '("sse4.2")'))
        finding = self.finding("s.c", *FEW, "--", f"-I{FAULTS}", "-DRIGHT")
        self.assertEqual((finding["kind"], finding["cpu"]), ("crash", "Nehalem"))
        self.run_command("sh", "-c", finding["replay"], status=1)

    def test_the_path_without_an_extension_is_judged(self):
        for target, header, test in [
            ("x86_64", "sys/platform/x86.h", "CPU_FEATURE_ACTIVE(AVX2)"),
            ("aarch64", "sys/auxv.h", "(getauxval(AT_HWCAP) & HWCAP_SVE)"),
        ]:
            subject = self.source(f"if (!{test}) return t")
            kinds = self.kinds(subject, "--target", target, "--", "-include", header)
            self.assertEqual(kinds, ["wrong-answer"])

    def test_a_function_that_a_header_has_only_for_an_extension(self):
        self.write("h.h", f"#ifdef __riscv_vector\n{c_search('find')}#endif\n")
        self.write("s.c", HEADERS + '#include "h.h"\n')
        self.assertEqual(self.kinds("s.c", "--symbol", "find", "--target", "riscv64"), [])

    def test_errors_behind_a_header_that_wants_an_extension_are_the_ones_shown(self):
        calls = "".join(f"old_name_{i}(n);" for i in range(4))
        self.write("s.c", "#include <riscv_vector.h>\n" + HEADERS + c_search("f", first=calls))
        self.assert_refused("old_name_0", "verify", "s.c", "--symbol", "f", "--target", "riscv64")

    def test_without_qemu_the_cpus_that_were_not_run_are_named(self):
        tools = self.folder / "bin"
        tools.mkdir()
        for name in ("gcc", "as", "ld", "objdump"):
            (tools / name).symlink_to(shutil.which(name))
        subject = FAULTS / "target-cpuid-wrong-bit.c"
        bare = {"PATH": str(tools)}
        report = self.report("verify", subject, *FEW[:4], "--shard", "1/40", env=bare)
        self.assertIn("qemu-user", report["cpus"][1]["reason"])
        self.assertIn("dispatch.h", " ".join(report["coverage"]["never_ran"]))

    def test_a_fault_planted_in_fast_shows_on_its_target(self):
        tree = self.copy_tree("release", *BUNDLED)
        self.plant(tree / "impl/fast_neon.c", "vceqq_u8", "vcgtq_u8")
        self.run_command("make", "-j2", "build/kmpcheck", cwd=tree)
        self.program = tree / "build/kmpcheck"
        self.assertEqual(self.finding("fast", "--target", "aarch64", *FEW)["kind"], "wrong-answer")

    def test_the_advice_on_what_was_left_out_checks_it(self):
        for macro in ("__riscv_vector", "__ARM_FEATURE_SVE2", "__VX__"):
            subject = self.source(f"\n#ifdef {macro}\nreturn t;\n#endif\n")
            [part] = self.report("verify", subject, *FEW)["left_out"]
            self.assertEqual(self.kinds(subject, *part["option"].split()), ["wrong-answer"])
