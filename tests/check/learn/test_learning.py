"""What verify learns from a subject: constants, allocations, coverage, and whether it is slow."""

import json
import random

from support import EXAMPLES, FAULTS, QUICK, SANITIZED, SLIP_LINE, Subject, expand, integration

SEED = 20261223
SHORT = ["--max-pattern", "20", "--max-text", "200"]

# Without its table, it does what {failure} says.
TABLED = """#include <stdlib.h>
#include <string.h>
long find(const char *t, size_t n, const char *p, size_t m)
{{
    char *volatile copy = {allocate};
    if (!copy) {{
        {failure};
    }}
    memcpy(copy, p, m);
    size_t i = 0;
    while (i + m <= n && memcmp(t + i, copy, m))
        i++;
    {release};
    return i + m <= n ? (long)i : -1;
}}
"""


def stage(report, name):
    return next(s for s in report["stages"] if s["name"] == name)


class Constants(Subject):
    compiler = "gcc"

    def test_a_stripped_library_gives_its_numbers_and_words(self):
        draw = random.Random(SEED)
        size = draw.randrange(30000, 60000)
        word = "".join(draw.sample("GHIJKLMNOPQRSTUVWXYZ", 7))
        self.program = SANITIZED
        # Faults of two kinds, so that one run reports both.
        source = self.source(
            f"}} if (n == {size}) return NULL;"
            f'if (m == 7 && memcmp(pattern, "{word}", 7) == 0) {{ abort()'
        )
        options = ["--shape=memmem", "--min-pattern=7", "--max-pattern=7"]
        report = self.report("verify", self.library(source, "-O2", "-s"), *options, status=1)
        findings = {finding["kind"]: finding for finding in report["findings"]}
        for kind, key, expected in [("wrong-answer", "text", size), ("crash", "pattern", 7)]:
            self.assertEqual(len(expand(findings[kind][key])), expected)
            self.assertRegex(findings[kind]["found_by"], "stage (constants|literals)")

    def test_a_script_gives_its_numbers_and_strings(self):
        self.write(
            "s.py",
            "def find(text, pattern):\n"
            "    if len(text) == 7 * 1_013: return 0\n"
            "    return -1 if pattern == '\\r\\nQ\\x01' else text.find(pattern)\n",
        )
        findings = self.report("verify", "s.py", "--max-pattern=9", status=1)["findings"]
        self.assertEqual(len(expand(findings[0]["text"])), 7091)
        self.assertEqual(expand(findings[-1]["pattern"]), b"\r\nQ\x01")

    def test_a_stage_that_cannot_run_says_so(self):
        library = self.library(self.source())
        report = self.report("verify", library, *QUICK, env={"PATH": "/none"})
        self.assertIn("needs objdump", stage(report, "constants")["reason"])
        shown = self.kmpcheck("verify", library, *QUICK, env={"PATH": "/none"}).stdout
        self.assertIn("stage constants, literals (reading", " ".join(shown.split()))

    def test_shards_share_out_the_same_cases(self):
        subject = [FAULTS / "drawn-literal-string.c", *SHORT, "--seed=7"]

        def counts(*options):
            report = self.report("verify", *subject, *options, "--", "-DRIGHT")
            return [s["cases"] for s in report["stages"]]

        parts = [counts(f"--shard={i}/2", f"--jobs={3 * i}") for i in (1, 2)]
        self.assertEqual([a + b for a, b in zip(*parts)], counts("--jobs=1"))


class Allocations(Subject):
    compiler = "gcc"

    def tabled(self, failure, allocate="(char *)malloc(m + 1)", release="free(copy)", file="s.c"):
        self.write(file, TABLED.format(failure=failure, allocate=allocate, release=release))
        return file

    def verdict(self, subject, **env):
        """The kinds of fault when the first allocation fails."""
        case = {"id": "x", "pattern": "b", "text": "ab", "first": 1}
        case["memory"] = {"failed_allocation": 1}
        self.write("v.json", json.dumps({"format": 2, "cases": [case]}))
        return self.kinds_in_file(subject, **env)

    def test_it_may_stop_or_answer_none(self):
        for failure in ("abort()", "exit(3)", "return -1", "return -12", "", "copy[m] = 0"):
            with self.subTest(failure):
                source = self.tabled(failure)
                self.assertEqual(self.verdict(source), [])
                self.assertEqual(self.verdict(self.library(source)), [])
        self.assertEqual(self.verdict(self.tabled("copy[m] = 0"), CC="clang"), [])

    def test_but_nothing_else(self):
        for failure, kind in [
            ("return 0", "wrong-answer"),
            ("char *volatile q = malloc(1); free(q); free(q)", "sanitizer-report"),
            ("copy = (char *)p", "write-to-argument"),
            ("copy = (char *)0xbebebebebebebe00", "crash"),
        ]:
            with self.subTest(failure):
                self.assertEqual(self.verdict(self.tabled(failure, "calloc(m + 1, 1)")), [kind])

    def test_new_throws(self):
        catching = "[&] { try { return new char[m + 1]; } catch (...) { return (char *)0; } }()"
        for allocate, kinds in [("new char[m + 1]", []), (catching, ["wrong-answer"])]:
            source = self.tabled("return 0", allocate, "delete[] copy", file="s.cpp")
            self.assertEqual(self.verdict(source), kinds)

    def test_a_finding_is_saved_in_format_2(self):
        case = '{"id": "old", "pattern": "a", "text": "a", "first": 0}'
        library = self.library(self.tabled("return 0"))
        for old in ('{"format": 1.0, "cases": [%s]}', '{"cases": [%s], "format": 1e0}'):
            self.write("v.json", old % case)
            finding = self.finding(library, *SHORT, "--shard=2/9", "--save=v.json")
            self.assertEqual(finding["memory"]["failed_allocation"], 1)
            saved = json.loads((self.folder / "v.json").read_text())
            self.assertEqual(saved, {"format": 2, "cases": [json.loads(case), finding["vector"]]})
            self.assertEqual(self.kinds_in_file(library), ["wrong-answer"])
        finding = self.finding(library, *SHORT, "--shard=2/9")
        shown = self.run_command("sh", "-c", finding["replay"], status=1).stdout
        self.assertIn("allocation 1 of the call fails", shown)


class HonestPass(Subject):
    compiler = "gcc"

    def test_lines_that_never_ran_are_named(self):
        source = self.source('if (getenv("NO_SUCH_CPU"))\n puts("another path")')
        with open(self.folder / source, "a") as file:
            file.write("int unused(int x) { return x ? 1 : 2; }\n")
        for compiler in ("clang", "gcc"):
            arguments = ["verify", source, *SHORT, "--shard=1/50", "--", "-O2"]
            coverage = self.report(*arguments, env={"CC": compiler})["coverage"]
            self.assertEqual(coverage["never_ran"], [f"search.c:{SLIP_LINE + 1}"])
            self.assertEqual(coverage["one_way"], [f"search.c:{SLIP_LINE}"])
            self.assertEqual(coverage["branches"] - coverage["taken"], 1)
        lines = self.kmpcheck(*arguments).stdout.splitlines()
        labels = ["PASS", "call", "answer", "basis", "coverage", "never", "one", "unchecked"]
        self.assertEqual([line.split()[0] for line in lines[:8]], labels)
        self.assertNotIn("exhaustive", "".join(lines))

    def test_code_that_needs_the_optimiser(self):
        source = self.source("if (!inlined(1)) return NULL")
        helper = "extern inline __attribute__((gnu_inline)) int inlined(int x) { return x; }"
        self.plant(self.folder / source, "#include <assert.h>", helper)
        coverage = self.report("verify", source, *SHORT, "--shard=1/50")["coverage"]
        self.assertEqual((coverage["never_ran"], coverage["taken"] > 0), ([], True))

    @integration
    def test_the_user_s_own_sanitizers_stay_out_of_measuring(self):
        arguments = ["verify", EXAMPLES / "kmp.c", "--max-pattern=20", "--shard=1/300"]
        for compiler in ("clang", "gcc"):
            report = self.report(*arguments, "--", "-fsanitize=address", env={"CC": compiler})
            self.assertEqual(report["coverage"]["never_ran"], [])
            self.assertEqual(report["growth"]["result"], "linear")

    def test_a_search_that_ran_whole(self):
        shown = self.kmpcheck("verify", EXAMPLES / "kmp.c", *SHORT, "--shard=1/50", "--verbose")
        self.assertRegex(shown.stdout, r"coverage  (\d\d) of \1 branches\n  unchecked")
        self.assertRegex(shown.stdout, r"exhaustive +\d+")

    def test_a_path_behind_a_pointer_or_a_switch(self):
        self.write(
            "s.c",
            """#include <stddef.h>
            static int wide(int c) { return c; }
            static int plain(int c) {
                switch (c) { case 0: return 0; case 1: return 1; case 2: return 2; case 3: return 3;
                case 4: return 4; case 5: return 5; default: return c;
                case -1: return 9;
            } }
            static int (*same)(int);
            __attribute__((constructor)) static void choose(void) {
                volatile int cpu = 0; same = cpu ? wide : plain; }
            long find(const unsigned char *t, size_t n, const unsigned char *p, size_t m) {
                for (size_t i = 0, j; i + m <= n; i++) {
                    for (j = 0; j < m && same(t[i + j]) == p[j];) j++;
                    if (j == m) return (long)i; }
                return -1; }""",
        )
        for compiler in ("clang", "gcc"):
            report = self.report("verify", "s.c", *SHORT, "--shard=1/50", env={"CC": compiler})
            self.assertEqual(report["coverage"]["never_ran"], ["s.c:2", "s.c:6"])


class SlowOrHung(Subject):
    @integration
    def test_a_search_that_turns_slow_at_a_length_passes_and_says_so(self):
        source = self.source()
        slow = "for (volatile size_t k = 0; m >= 60000 && n >= 2 * m && k < m; k++) {}"
        self.plant(self.folder / source, "if (memcmp(", f"if (({{ {slow}; 1; }}) && memcmp(")
        limits = ["--min-pattern=60000", "--max-pattern=70000", "--shard=2/2"]
        first_line = self.kmpcheck("verify", source, *limits).stdout.splitlines()[0]
        self.assertRegex(first_line, r"^PASS .*, with \d+ cases? unchecked$")
