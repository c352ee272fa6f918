"""verify goes on after a fault, and options say what is meant."""

import json
import subprocess
from xml.etree import ElementTree

from support import KMPCHECK, QUICK, SANITIZED, Subject, expand, integration

# Right, until a part is replaced. Each part has a line of its own.
SEARCH = """#include <stdint.h>
#include <stdlib.h>
void *search(const void *text, size_t n, const void *pattern, size_t m)
{{
    const char *t = text, *p = pattern;
    {first};
    {second};
    {third};
    {fourth};
    for (size_t i = 0; {bound}; i++) {{
        size_t j = 0;
        while (j < m && {equal})
            j++;
        if (j == m)
            return (void *)(t + i);
    }}
    return NULL;
}}
"""
RIGHT = dict(first="", second="", third="", fourth="", bound="i + m <= n", equal="t[i + j] == p[j]")
SHORT = ["--max-pattern", "40", "--max-text", "300", "--shard", "2/8"]

NO_EMPTY = "if (m == 0) return NULL"
UNALIGNED = "if (n > 8) { volatile uint32_t word = *(const uint32_t *)(t + 1); (void)word; }"
LEAK = "char *volatile lost = malloc(9); (void)lost"
PEEK = "if (n) (void)*(volatile const char *)(t + n + 2)"
OVERFLOW = "char *volatile table = malloc(m + 1); table[m + 1] = 0; free(table)"
NOT_LAST = "i + m < n + (n == m)"
BLOCKS = """for (const char *at = (char *)((uintptr_t)t & -16); n && at < t + n; at += 16)
        for (int k = 0; k < 16; k++) (void)*(volatile const char *)(at + k)"""


def lines_of(finding):
    return {int(place.split(":")[1]) for place in [finding["where"], *finding.get("also_at", [])]}


class Faulty(Subject):
    compiler = "gcc"

    def search(self, *parts, **more):
        named = dict(zip(["first", "second", "third", "fourth"], parts))
        self.write("s.c", SEARCH.format(**{**RIGHT, **named, **more}))
        return "s.c"

    def findings(self, *arguments, **options):
        report = self.report("verify", *SHORT, *arguments, status=1, **options)
        self.assertEqual(report["finding"], report["findings"][0])
        return report["findings"]

    def assert_found(self, findings, *expected):
        found = [(f["kind"], f.get("option", "")) for f in findings]
        self.assertCountEqual(found, expected, json.dumps(findings, indent=1))


class GoingOn(Faulty):
    def test_five_faults_in_one_run(self):
        source = self.search(NO_EMPTY, UNALIGNED, LEAK, PEEK, bound=NOT_LAST)
        findings = self.findings(source, "--save", "v.json", "--junit", "out.xml", "--jobs", "1")
        self.assert_found(
            findings,
            ("wrong-answer", "--allow empty-pattern"),
            ("sanitizer-report", "--allow alignment"),
            ("leak", "--allow leak"),
            ("out-of-bounds", "--padding 3"),
            ("wrong-answer", ""),
        )
        saved = json.loads((self.folder / "v.json").read_text())
        self.assertEqual((saved["format"], saved["cases"]), (1, [f["vector"] for f in findings]))
        failures = ElementTree.parse(self.folder / "out.xml").findall(".//testcase[failure]")
        self.assertEqual(len({case.get("name") for case in failures}), 5)

        others = self.findings(source, "--jobs", "5")
        for key in ("vector", "found_by"):
            self.assertEqual([f[key] for f in others], [f[key] for f in findings])
        for finding in others:
            shown = self.run_command("sh", "-c", finding["replay"], status=1).stdout
            self.assertIn(f"fault     {finding['kind']} in", shown)
        (first,) = self.findings(source, "--fail-fast")
        self.assertEqual(first["vector"], findings[0]["vector"])

    def test_one_fault_is_reported_once(self):
        # It reads past the text, and finds matches there too.
        source = self.search(bound="i + m <= n + (m > 0)")
        findings = self.findings(source)
        self.assert_found(findings, ("out-of-bounds", "--padding 1"))
        false_match = findings[0]["symptoms"][0]
        self.assertEqual((false_match["kind"], false_match["expected"]), ("wrong-answer", None))
        finding = self.finding(source, "--padding", "1")
        self.assertEqual((finding["kind"], finding["expected"]), ("wrong-answer", None))

    def test_a_scan_that_reads_on_without_end_is_one_fault(self):
        report = self.report("verify", *SHORT, self.search(bound="i <= n - m"), status=1)
        self.assert_found(report["findings"], ("out-of-bounds", "--allow long-pattern"))

    def test_a_leak_may_hide_another_and_a_cache_is_none(self):
        report = self.report("verify", *SHORT, self.search(LEAK), status=1)
        self.assertIn("let through", report["may_be_more"])
        ring = "static char *slots[999]; static int at; free(slots[at]); slots[at] = malloc(9)"
        self.report("verify", *SHORT, self.search(ring, "at = (at + 1) % 999"))
        large = ring.replace("malloc(9)", "malloc(m == 40 ? 1 << 20 : 9)")
        self.write_case("a" * 40, "b", None)
        self.assertEqual(self.kinds_in_file(self.search(large, "at = (at + 1) % 64")), [])
        self.assertEqual(self.kinds_in_file(self.search(large, "slots[0] = 0")), ["leak"])
        hoard = "static void *all; void **new = malloc(%s); *new = all; all = new"
        for size in ("1 << 16", "1 << 23"):
            self.assertEqual(self.kinds_in_file(self.search(hoard % size)), ["leak"])

    def test_wrong_answers_are_told_apart_by_their_branches(self):
        lengths = [3, 5, 7, 9, 11, 13, 17, 19, 21, 23, 29]
        misses = ";\n".join(f"if (m == {m}) return NULL" for m in lengths)
        report = self.report("verify", *SHORT, self.search(NO_EMPTY, misses), status=1)
        empty, *others = sorted(report["findings"], key=lambda f: "option" not in f)
        # The empty pattern takes none of the ten places.
        self.assertEqual((empty["option"], len(others)), ("--allow empty-pattern", 10))
        self.assertIn("as many faults", report["may_be_more"])
        for finding in others:
            line = 7 + lengths.index(len(expand(finding["pattern"])))
            self.assertEqual(finding["look_at"], [f"s.c:{line}"])

    def test_a_fault_without_a_branch_names_no_line_and_may_hide_others(self):
        shown = self.kmpcheck("verify", *SHORT, self.search(bound=NOT_LAST), status=1).stdout
        self.assertNotIn("look at", shown)
        self.assertRegex(shown, r"1 fault\n  note +there may be more: \d+ cases")

    def test_a_later_obstacle_loses_no_finding(self):
        source = self.search(NO_EMPTY, "void absent(void); if (m == 23 && n == 77) absent()")
        report = self.report("verify", source, *SHORT, "--shard=1/1", status=1)
        self.assertEqual(report["finding"]["option"], "--allow empty-pattern")
        self.assertIn("undefined symbol: absent", report["ended_early"])


@integration
class SettingAside(Faulty):
    """test_triage.c has these rules. Here they meet the reports of real sanitizers."""

    def test_one_check_on_one_pointer_is_one_fault(self):
        on_pattern = UNALIGNED.replace("t + 1", "p + 1").replace("n > 8", "m > 8")
        source = self.search(UNALIGNED, UNALIGNED.replace("t + 1", "t + 2"), on_pattern)
        self.assertCountEqual(map(lines_of, self.findings(source)), [{6, 7}, {8}])

    def test_each_block_that_overflows_is_a_fault(self):
        blocks = "char *volatile a = malloc(9), *volatile b = malloc(9);\nif (m == 2) a[9] = 1"
        source = self.search(blocks, "if (m == 3) a[10] = 1", "if (m == 5) b[9] = 1")
        findings = self.findings(source, "--allow=leak")
        self.assertCountEqual(map(lines_of, findings), [{7, 8}, {9}])

    def test_what_a_bad_shift_leads_to_is_its_symptom(self):
        spin = "for (long bit = m == 35 ? 1L << m : 0; bit;) bit &= ~(1 << m)"
        (finding,) = self.findings(self.search(spin))
        self.assertEqual([each["kind"] for each in finding["symptoms"]], ["hang"])

    def test_a_report_in_every_call_hides_nothing(self):
        always = "volatile int most = INT32_MAX; most = most + 1"
        self.assert_found(
            self.findings(self.search(always, bound=NOT_LAST)),
            ("sanitizer-report", "--allow signed-integer-overflow"),
            ("wrong-answer", ""),
        )

    def test_what_an_option_could_allow_crowds_nothing_out(self):
        sums = ";\n".join(f"if (m == {m}) sum = most + {m}" for m in range(1, 13))
        source = self.search("volatile int most = INT32_MAX, sum", sums, "if (m == 33) abort()")
        report = self.report("verify", *SHORT, source, status=1)
        kinds = [f["kind"] for f in report["findings"]]
        self.assertCountEqual(kinds, ["crash", *["sanitizer-report"] * 10])
        self.assertIn("more faults that an option could allow", report["may_be_more"])

    def test_what_an_overflow_wrecks_is_no_other_fault(self):
        smash = "volatile char table[100]; for (size_t k = 0; k < m; k++) *(table + k) = 0"
        findings = self.findings(self.search(smash), "--max-pattern=9000", "--max-text=9000")
        self.assertEqual([len(expand(f["pattern"])) for f in findings], [101])

    def test_a_bad_write_in_every_call_hides_nothing(self):
        self.assert_found(
            self.findings(self.search(OVERFLOW, bound=NOT_LAST)),
            ("sanitizer-report", "--allow heap-buffer-overflow"),
            ("wrong-answer", ""),
        )

    def test_a_read_that_no_option_allows_hides_nothing(self):
        self.assert_found(
            self.findings(self.search("(void)*(volatile const char *)(t - 9)", bound=NOT_LAST)),
            ("out-of-bounds", ""),
            ("wrong-answer", ""),
        )

    def test_crashes_and_wrong_answers_are_told_apart(self):
        parts = ["if (m == 1) abort()", "if (m > n + 3) abort()"]
        seven_bits = "!((t[i + j] ^ p[j]) & 127)"
        findings = self.findings(self.search(*parts, bound=NOT_LAST, equal=seven_bits))
        crashes = [f["where"] for f in findings if f["kind"] == "crash"]
        self.assertCountEqual(crashes, ["s.c:6", "s.c:7"])
        missed = [f["actual"] is None for f in findings if f["kind"] == "wrong-answer"]
        self.assertCountEqual(missed, [True, False])


class WhatIsMeant(Faulty):
    def test_a_pass_lists_what_was_allowed(self):
        source = self.search(NO_EMPTY, UNALIGNED, LEAK, OVERFLOW)
        names = "empty-pattern,leak,alignment,heap-buffer-overflow"
        shown = self.kmpcheck("verify", source, *SHORT, "--allow", names).stdout
        self.assertIn(f"allowed   --allow {names}", shown)
        self.write_case("b", "aaaaaaaaaaab", 11)
        report = self.report("vectors", "v.json", "--subject", source, "--allow", names)
        self.assertEqual((report["passed"], report["allowed"]), (1, f"--allow {names}"))
        halting = ["--", "-fno-sanitize-recover=all", "-static-libubsan"]
        self.report("vectors", "v.json", "--subject", source, "--allow", names, *halting)
        failure = self.report("vectors", "v.json", "--subject", source, status=1)["failures"][0]
        self.assertEqual(failure["option"], "--allow alignment")
        self.assert_found(
            self.findings(source, "--allow", names.replace("alignment", "shift")),
            ("sanitizer-report", "--allow alignment"),
        )

    def test_a_library_that_has_sanitizers_takes_it_too(self):
        source = self.search(UNALIGNED)
        self.write_case("b", "aaaaaaaaaaab", 11)
        for sanitizers in ("undefined", "address,undefined"):
            library = self.library(source, f"-fsanitize={sanitizers}", cc=self.compiler)
            self.assertEqual(self.kinds_in_file(library), ["sanitizer-report"])
            self.assertEqual(self.kinds_in_file(library, "--allow=alignment"), [])

    def test_a_large_leak_that_is_allowed_does_not_fill_the_memory(self):
        source = self.search("char *volatile lost = malloc(1 << 20); lost[0] = 0")
        report = self.report("verify", source, "--allow=leak", *QUICK, "--shard=2/900")
        self.assertEqual(report["unchecked"], 0)

    def test_aligned_reads(self):
        source = self.search(BLOCKS)
        self.assert_found(self.findings(source), ("out-of-bounds", "--aligned-reads 16"))
        self.assertEqual(self.finding(source, "--aligned-reads=8")["kind"], "out-of-bounds")
        report = self.report("verify", source, "--aligned-reads=16", *SHORT)
        self.assertEqual(report["allowed"], "--aligned-reads 16")

    def test_an_empty_argument_has_no_block(self):
        source = self.search(BLOCKS.replace("n && ", ""))
        self.assertEqual(self.finding(source, "--aligned-reads=16")["text"], "")

    def test_the_answer_may_not_depend_on_them(self):
        source = self.search(bound="i + m <= n + (n && m && (uintptr_t)(t + n) % 16)")
        self.assertEqual(self.finding(source, "--aligned-reads=16")["kind"], "wrong-answer")


@integration
class GoingOnUnderClang(GoingOn, SettingAside):
    compiler = "clang"


@integration
class WhatIsMeantUnderClang(WhatIsMeant):
    compiler = "clang"


class WhateverTheCompiler(Faulty):
    """These do not depend on which compiler's sanitizers report, so one run is enough."""

    def test_shrinking_keeps_to_its_fault(self):
        source = self.search(NO_EMPTY, bound="i + m < n + (m < 3)")
        for shard in range(1, 5):
            findings = self.findings(source, "--shard", f"{shard}/9")
            self.assertCountEqual([len(expand(f["pattern"])) for f in findings], [0, 3])

    def test_shrinking_does_not_depend_on_the_clock(self):
        # No byte of this pattern can go, so the shrinker has many places to try.
        slip = "if (m > 200 && n > m && t[n - 1] == p[m / 2]) return NULL"
        arguments = ["--fail-fast", "--max-pattern=999", "--max-text=9999", self.search(slip)]
        (calm,) = self.findings(*arguments)
        (hurried,) = self.findings(*arguments, env=self.mock("hurried"))
        self.assertEqual(hurried["vector"], calm["vector"])

    def test_a_search_that_always_dies_is_not_tried_for_long(self):
        source = self.search("if (m != 4) *(volatile int *)8 = 0")
        report = self.report("verify", source, status=1)
        self.assertEqual([f["kind"] for f in report["findings"]], ["crash"])
        self.assertLess(sum(s["skipped"]["set_aside"] for s in report["stages"]), 300)
        self.assertIn("again and again", report["ended_early"])

    def test_a_fault_is_printed_before_the_run_ends(self):
        # Waiting out the second fault takes seconds, so the run cannot have ended.
        source = self.search(NO_EMPTY, "int pause(void); if (m == 1234) pause()")
        command = [KMPCHECK, "verify", source]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True) as run:
            first = run.stdout.readline()
            running = run.poll() is None
            run.terminate()
        self.assertEqual((first.split()[:2], running), (["FAIL", "wrong-answer"], True))

    def test_a_script_goes_on_from_an_exception(self):
        self.program = SANITIZED
        self.write(
            "s.py",
            "def find(text, pattern):\n"
            "    pattern[0]\n"
            "    assert len(text) != 7\n"
            "    return text.find(pattern, 1 if len(pattern) == 9 else 0)\n",
        )
        self.assert_found(
            self.findings("s.py"),
            ("exception", "--allow empty-pattern"),
            ("exception", ""),
            ("wrong-answer", ""),
        )

    @integration
    def test_the_fuzzer_takes_it_too(self):
        source = self.search(NO_EMPTY, UNALIGNED, LEAK)
        brief = ["--seconds=1", "--jobs=1", "--max-text=999"]
        allow = ["--allow=empty-pattern,leak", "--allow=alignment"]
        shown = self.kmpcheck("fuzz", source, *brief, *allow).stdout
        self.assertIn("allowed   --allow empty-pattern,leak,alignment", shown)
        self.assert_refused("cannot go on", "fuzz", source, "--allow=heap-buffer-overflow")

    def test_misuse(self):
        source = self.search()
        for cause, option in [
            ("does not know 'leaks'", "--allow=alignment,leaks"),
            ("does not know ''", "--allow="),
            ("power of two", "--aligned-reads=24"),
            ("--aligned-reads", "--aligned-reads=8192"),
            ("--jobs", "--jobs=0"),
        ]:
            self.assert_refused(cause, "verify", source, option)
        self.assert_refused("are for a source", "verify", "--exec=cat", "--allow=leak")
        self.assert_refused("need --subject", "vectors", "--allow=leak")
