"""Dispatch, assembly, and what the preprocessor leaves out: all that needs no other CPU's tools."""

import os
import shutil
from pathlib import Path
from unittest import mock

from support import FAULTS, HEADERS, QUICK, Subject, c_search

FEW = ["--max-pattern", "8", "--max-text", "400", "--shard", "2/40"]
ASSEMBLY = """    .text
    .globl seek
    .type seek, @function
seek:
    xor %ecx, %ecx
1:  movzbl (%rsi,%rcx), %edx
    test %dl, %dl
    jz 3f
#ifdef AHEAD
    movzbl 2(%rdi,%rcx), %eax
#endif
    movzbl (%rdi,%rcx), %eax
    test %al, %al
    jz 4f
    inc %rcx
    cmp %al, %dl
    je 1b
    inc %rdi
    jmp seek
3:  mov %rdi, %rax
4:  ret
    .size seek, . - seek
"""


class Dispatch(Subject):
    compiler = "gcc"

    def setUp(self):
        """Without qemu, since hiding features needs none."""
        super().setUp()
        hidden = self.folder / "bin"
        hidden.mkdir()
        for tool in Path("/usr/bin").iterdir():
            if not tool.name.startswith("qemu-"):
                (hidden / tool.name).symlink_to(tool)
        environment = mock.patch.dict(os.environ, PATH=str(hidden))
        environment.start()
        self.addCleanup(environment.stop)

    def test_a_fault_of_an_older_path_names_its_cpu_and_replays(self):
        subject = FAULTS / "dispatch-sse2-lane.c"
        for compiler in ("gcc", "clang"):
            self.write_case("b", "a" * 15 + "b", 15)
            arguments = ["vectors", "v.json", "--subject", subject, "--repro", compiler]
            [failure] = self.report(*arguments, status=1, env={"CC": compiler})["failures"]
            self.assertEqual(failure["cpu"], "avx")
            self.run_command("sh", failure["repro"], status=1)
            self.run_command("sh", failure["repro"], "-DRIGHT")
        self.assertEqual(self.kinds_in_file(subject, "--cpu", "avx2"), [])
        self.assertEqual(self.kinds_in_file(subject, "--cpu", "sse2"), ["wrong-answer"])

    def test_each_named_feature_is_hidden_in_turn_and_coverage_adds_up(self):
        paths = 'if (__builtin_cpu_supports("sse4.2"))\n n += 0;\n'
        paths += 'else if (__builtin_cpu_supports("sse2"))\n m += 0;\n else\n t += 0'
        report = self.report("verify", self.source(paths), *FEW[:4], "--shard", "1/40")
        names = [each["cpu"] for each in report["cpus"] if not each["emulated"]]
        self.assertEqual(names, [None, "scalar", "sse4.1"])
        self.assertEqual(report["coverage"]["never_ran"], [])
        scalar = self.source(paths + "; if (!__builtin_cpu_supports(\"sse2\")) return NULL")
        finding = self.finding(scalar, *FEW)
        self.assertEqual(finding["cpu"], "scalar")
        self.assertIn("--cpu scalar", finding["replay"])

    def test_a_resolver_sees_the_hidden_features(self):
        pick = '__builtin_cpu_init(); return __builtin_cpu_supports("ssse3") ? wide : narrow;'
        text = HEADERS + c_search("wide", before="static") + c_search("narrow", True, "static")
        text += f"static void *pick(void) {{ {pick} }}\n"
        text += '__typeof__(wide) chosen __attribute__((ifunc("pick")));'
        text += "long find(const char *t, size_t n, const char *p, size_t m)"
        self.write("s.c", text + " { return chosen(t, n, p, m); }")
        self.assertEqual(self.finding("s.c", "--symbol", "find", *FEW)["cpu"], "sse3")

    def test_a_search_that_refuses_a_cpu_is_not_accused(self):
        for feature, refusal in [("ssse3", "abort()"), ("ssse3", "exit(3)"), ("sse2", "return -1")]:
            first = f'if (!__builtin_cpu_supports("{feature}")) {refusal};'
            self.write("s.c", HEADERS + c_search("find", first=first))
            older = self.report("verify", "s.c", *FEW)["cpus"][1]
            self.assertIn(f"give --cpu {older['cpu']}", older["reason"])
        self.kmpcheck("verify", "s.c", "--symbol", "find", "--cpu", "scalar", *FEW, status=1)

    def test_features_can_be_hidden_only_from_a_search_that_asks(self):
        self.assert_refused("__builtin_cpu_supports", "verify", self.source(), "--cpu", "sse2")


class LeftOut(Subject):
    compiler = "gcc"

    def test_only_the_searchs_own_parts_are_named_with_their_targets(self):
        self.write("config.h", "#ifdef __ARM_NEON\n#define WIDE 1\n#endif\n")
        parts = [
            ("#if WIDE", "--target aarch64"),
            ("#ifdef __ARM_FEATURE_SVE", "--target aarch64 -- -march=armv8.2-a+sve"),
            ("#if defined(__riscv_vector)", "--target riscv64 -- -march=rv64gcv"),
            ("#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__", "--target s390x"),
            ("#if __SIZEOF_POINTER__ == 4", "--target i686"),
            ("#ifdef __AVX2__", "-- -march=haswell"),
            ("#ifdef DEBUG", None),
            ("#if ONE /* why */ && \\\n TWO", None),
        ]
        body = "".join(f"\n{line}\n n += 0;\n#endif\n" for line, _ in [*parts, ("#if 0", None)])
        other = "void other(void) {\n#ifdef __aarch64__\n puts(\"\");\n#endif\n}\n"
        self.write("s.c", HEADERS + '#include "config.h"\n' + other + c_search("find", first=body))
        left_out = self.report("verify", "s.c", *QUICK)["left_out"]
        parts[-1] = ("#if ONE && TWO", None)
        self.assertEqual([(each["condition"], each.get("option")) for each in left_out], parts)
        self.assertEqual(left_out[0]["where"], "s.c:13")

    def test_a_helper_or_macro_in_a_header_counts(self):
        header = "#ifdef __aarch64__\n#define STEP 16\n#else\n#define STEP 0\n#endif\n"
        header += "#ifndef __s390x__\nstatic int none(void) { return STEP; }\n"
        self.write("h.h", header + "#else\nstatic int none(void) { return 0; }\n#endif\n")
        self.write("s.c", HEADERS + '#include "h.h"\n' + c_search("find", first="n += none();"))
        shown = " ".join(self.kmpcheck("verify", "s.c", *QUICK).stdout.split())
        self.assertIn("h.h:2, behind #ifdef __aarch64__; to check it, give --target aarch64", shown)
        self.assertIn("h.h:9, behind the #else of #ifndef __s390x__", shown)


class Assembly(Subject):
    compiler = "gcc"
    SEEK = ["--symbol", "seek", "--shape", "strstr"]

    def test_a_fault_has_its_line_and_its_program(self):
        self.write("s.S", ASSEMBLY)
        [part] = self.report("verify", "s.S", *self.SEEK, *QUICK)["left_out"]
        self.assertEqual(part["where"], "s.S:10")
        finding = self.finding("s.S", *self.SEEK, "--repro", "r", "--", "-DAHEAD")
        self.assertEqual((finding["kind"], finding["where"]), ("out-of-bounds", "s.S:10"))
        self.run_command("sh", finding["repro"], status=1)
        self.run_command("sh", finding["repro"], "-UAHEAD")

    def test_what_is_wrong_with_the_file_is_said(self):
        self.write("s.s", "seek: nonsense\n")
        self.assert_refused("nonsense", "verify", "s.s", *self.SEEK)
        self.write("s.s", ".globl other\nother: ret\n")
        self.assert_refused("has no function seek", "verify", "s.s", *self.SEEK)


class Refusals(Subject):
    def test_a_source_for_another_cpu_says_which(self):
        body = "n += vmaxvq_u8(vld1q_u8((const void *)text)) * 0;"
        self.write("s.c", "#include <arm_neon.h>\n" + HEADERS + c_search("find", first=body))
        for compiler in ("gcc", "clang"):
            self.assert_refused("give --target aarch64", "verify", "s.c", env={"CC": compiler})
        self.write("s.c", f"{HEADERS}#ifdef __riscv\n{c_search('find')}#endif\n")
        self.assert_refused("--target riscv64", "verify", "s.c", "--symbol", "find")

    def test_missing_tools_are_named_with_their_packages(self):
        (self.folder / "bin").mkdir()
        os.symlink(shutil.which("gcc"), self.folder / "bin/gcc")
        bare = {"PATH": str(self.folder / "bin")}
        packages = "gcc-s390x-linux-gnu libc6-dev-s390x-cross qemu-user"
        self.assert_refused(packages, "verify", self.source(), "--target", "s390x", env=bare)

    def test_a_search_that_fits_no_call_is_shown_one_that_went_wrong(self):
        self.write("s.c", HEADERS + c_search("find").replace("-1", "4294967295"))
        self.assert_refused("it gave 4294967295", "verify", "s.c")

    def test_what_has_no_target(self):
        self.assert_refused("one of aarch64", "verify", self.source(), "--target", "mips")
        self.write("s.py", "")
        self.assert_refused("--target and --cpu are for", "verify", "s.py", "--target", "i686")
        library = self.library(self.source())
        self.assert_refused("built for x86_64", "verify", library, "--target", "i686")
