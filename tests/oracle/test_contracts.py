"""Searches that ignore case, are bounded or wide, take a start, skip overlaps or share threads."""

import json
import os
import random
import shlex
import sys

import jsonschema

from support import FAULTS, ROOT, SANITIZED, Subject, integration

# Shard 1 would also run the stages that take longest.
SHORT = ["--max-pattern", "12", "--max-text", "100", "--shard", "2/6"]
SHORT_FUZZ = ["--seconds", "1", "--jobs", "1", "--max-text", "200"]
# The bundled vectors, but for those of megabytes, whose records take seconds to confirm.
RECORDS = [ROOT / "corpus/vectors" / name for name in ("contracts.json", "edges.json")]

# Right for every contract, by what its macros are set to.
SEARCH = """#include <ctype.h>
#include <stddef.h>
#include <stdint.h>
#include <uchar.h>
#include <wchar.h>
#define FOLD(c) ((c) >= 'A' && (c) <= 'Z' ? (c) + 32 : (c))
long {name}(const {unit} *t, size_t n, const {unit} *p, size_t m{more})
{{
    long found = {none};
    for (size_t i = {begin}; i <= n && m <= n - i; i++) {{
        size_t j = 0;
        while (j < m && {equal})
            j++;
        if (j == m)
            {hit};
    }}
    return found;
}}
"""
PLAIN = dict(
    name="search",
    unit="char",
    more="",
    none="-1",
    begin="0",
    equal="t[i + j] == p[j]",
    hit="return i",
)
FOLDING = dict(equal="FOLD(t[i + j]) == FOLD(p[j])")
LAST = dict(hit="found = i")
APART = dict(none="0", hit="found++, i += m - (m > 0)")
FROM = dict(more=", size_t start", begin="start")

STRNSTR = """#include <string.h>
char *{name}({parameters})
{{
    size_t m = strlen(p), length = {length};
    for (size_t i = 0; i + m <= length; i++)
        if (memcmp(t + i, p, m) == 0)
            return (char *)t + i;
    return NULL;
}}
"""

COMMAND = """import sys
for line in sys.stdin:
    p, t, bound, start = line.split()
    p, t = (bytes.fromhex(x.strip("-")) for x in (p, t))
    p, t = ("".join(chr(x[i] + 256 * x[i + 1]) for i in range(0, len(x), 2)) for x in (p, t))
    t = t[: int(bound)].partition("\\0")[0]
    print(t.rfind(p, 0, int(start) + {reach}), flush=True)
"""


def answers(pattern, text, terms):
    """From Python's own searches, with one character for each unit."""
    if "bound" in terms:
        text = text[: terms["bound"]].partition("\0")[0]
    if terms.get("ignore_case"):
        small = {code: code + 32 for code in range(ord("A"), ord("Z") + 1)}
        pattern, text = pattern.translate(small), text.translate(small)
    first = text.find(pattern, terms.get("from", 0))
    last = text.rfind(pattern, 0, terms.get("from", len(text)) + len(pattern))
    result = {"first": None if first < 0 else first, "last": None if last < 0 else last}
    if terms.get("no_overlap"):
        result["count"] = text.count(pattern, terms.get("from", 0))
    elif len(text) < 100:
        starts = range(terms.get("from", 0), len(text) + 1)
        result["all"] = [i for i in starts if text.startswith(pattern, i)]
    return result


def spelled(text, unit):
    return {"hex": "".join(ord(c).to_bytes(unit, "little").hex() for c in text)}


def units_of(value, unit):
    encoding = {1: "utf-8", 2: "utf-16-le", 4: "utf-32-le"}[unit]
    data = value.encode(encoding) if isinstance(value, str) else bytes.fromhex(value["hex"])
    starts = range(0, len(data), unit)
    return "".join(chr(int.from_bytes(data[i:][:unit], "little")) for i in starts)


class Contracts(Subject):
    def search(self, *parts, file="s.c", **more):
        settings = dict(PLAIN)
        for part in (*parts, more):
            settings.update(part)
        self.write(file, SEARCH.format(**settings))
        return file

    def strnstr(self, name="search", length="strnlen(t, n)", bound_first=False):
        order = "size_t n, const char *p" if bound_first else "const char *p, size_t n"
        parameters = "const char *t, " + order
        self.write("s.c", STRNSTR.format(name=name, parameters=parameters, length=length))
        return "s.c"

    def assert_passes(self, contract, *arguments):
        report = self.report("verify", *SHORT, *arguments)
        self.assertEqual(report.get("contract", ""), contract)
        self.assertGreater(report["cases"], 2000)
        return report

    def assert_declares(self, contract, subject, *options):
        """For another way to declare a contract that `assert_passes` has verified elsewhere."""
        report = self.report("vectors", *RECORDS, "--subject", subject, *options)
        self.assertEqual(report.get("contract", ""), contract)
        self.assertGreater(report["passed"], 10)
        return report

    def findings(self, *arguments):
        return self.report("verify", *SHORT, *arguments, status=1)["findings"]

    def assert_shows(self, finding, **expected):
        self.assertEqual({key: finding.get(key) for key in expected}, expected, finding)

    def assert_replays(self, finding):
        self.run_command("sh", "-c", finding["replay"], status=1)


class Definitions(Contracts):
    program = SANITIZED

    def random_case(self, rng, number):
        unit = rng.choice([1, 2, 4])
        letters = "aAbB@`\0" + {1: "\xe1\xc1", 2: "\u0161\u0141\ud83d", 4: "\U00010061\u6100"}[unit]
        letters = rng.sample(letters, 2) + ["a"] * 2 + ["A"]
        pattern, before, after = (
            "".join(rng.choices(letters, k=rng.randrange(k))) for k in (4, 7, 7)
        )
        huge = number % 40 == 0 and pattern != ""
        run, times = rng.choice(letters), (1 << 20) + 3 if huge else rng.randrange(4)
        text = before + run * times + after
        terms = {key: True for key in ("ignore_case", "no_overlap") if rng.random() < 0.5}
        for key in ("from", "bound"):
            if rng.random() < 0.5:
                near = [rng.randrange(9), max(len(text) + 2 - rng.randrange(9), 0)]
                terms[key] = rng.choice([*near, rng.randrange(len(text) + 1)])
        repeat = {"repeat": spelled(run, unit), "times": times}
        return {
            "id": str(number),
            "unit": unit,
            "huge": huge,
            "pattern": spelled(pattern, unit),
            "text": [spelled(before, unit), repeat, spelled(after, unit)],
            **terms,
            **answers(pattern, text, terms),
        }

    def test_the_oracle_agrees_with_python_in_every_combination(self):
        rng = random.Random(14)
        file = {"format": 2, "cases": [self.random_case(rng, i) for i in range(1200)]}
        schema = json.loads((ROOT / "corpus/vectors.schema.json").read_text())
        jsonschema.validate({**file, "cases": file["cases"][:50]}, schema)
        self.write("v.json", json.dumps(file))
        self.assertEqual(self.report("vectors", "v.json")["passed"], 1200)
        self.assertRaises(
            jsonschema.ValidationError,
            jsonschema.validate,
            {"format": 1, "cases": file["cases"][:1]},
            schema,
        )

    def test_python_agrees_with_the_bundled_records(self):
        for case in json.loads((ROOT / "corpus/vectors/contracts.json").read_text())["cases"]:
            pattern, text = (
                units_of(case[key], case.get("unit", 1)) for key in ("pattern", "text")
            )
            right = answers(pattern, text, case)
            shared = right.keys() & case.keys()
            self.assertTrue(shared)
            self.assert_shows(case, **{key: right[key] for key in shared})

    def test_a_record_of_the_plain_answer_is_wrong(self):
        plain = {"id": "x", "pattern": "aa", "text": "Aaaaa", "first": 1, "count": 3}
        for terms in [{"ignore_case": True}, {"no_overlap": True}, {"from": 2}, {"bound": 4}]:
            self.write("v.json", json.dumps({"format": 2, "cases": [{**plain, **terms}]}))
            failure = self.report("vectors", "v.json", status=1)["failures"][0]
            self.assertEqual(failure["kind"], "wrong-record")

    def test_bad_keys_name_their_cause(self):
        many = "".join(map(chr, range(1000, 1256)))
        for version, keys, cause in [
            (1, {"from": 0}, '"from" needs "format": 2'),
            (
                1,
                {"earlier": [{"pattern": "", "text": "", "bound": 0}]},
                '"bound" needs "format": 2',
            ),
            (2, {"unit": 3}, '"unit" must be 1, 2 or 4'),
            (2, {"threads": 1}, '"threads" must be true or false'),
            (2, {"from": -1}, '"from" must be at least 0'),
            (2, {"from": str(2**64)}, "below 2^64"),
            (2, {"bound": "0x10"}, "below 2^64"),
            (2, {"unit": 2, "text": {"hex": "616263"}}, "no whole number of units"),
            (2, {"unit": 2, "text": many}, "255 different units"),
            (2, {"unit": 2, "tables": {"q": [0]}}, "exact searches of bytes"),
        ]:
            case = {"id": "x", "pattern": "a", "text": "a", "first": 0, **keys}
            self.write("v.json", json.dumps({"format": version, "cases": [case]}))
            self.assert_refused(cause, "vectors", "v.json")


class Declaring(Contracts):
    compiler = "gcc"

    def test_by_name(self):
        folding = "ignoring the case of ASCII letters"
        self.assert_passes(folding, self.search(FOLDING, name="memcasemem"))
        report = self.assert_passes("", self.search(LAST, name="rfind"))
        self.assertEqual(report["shape"], "rindex")
        report = self.assert_passes(
            "within the first n and before any NUL", self.strnstr(name="my_strnstr")
        )
        self.assertEqual(report["shape"], "strnstr")

    def test_a_name_that_only_has_the_letters_of_one_declares_nothing(self):
        for name in ["lowercase_memmem", "asciicase_sensitive_find"]:
            self.assert_declares("", self.search(name=name))

    def test_a_nul_ends_the_text_of_a_strnstr_with_an_end_pointer(self):
        parameters = "const char *t, const char *end, const char *p"
        length = "strnlen(t, (size_t)(end - t))"
        self.write("s.c", STRNSTR.format(name="my_strnstr", parameters=parameters, length=length))
        self.assert_passes("", "s.c")

    def test_by_types(self):
        for unit, bits in [("wchar_t", 32), ("char16_t", 16)]:
            self.assert_passes(f"in {bits}-bit units", self.search(unit=unit))
        self.assert_declares("in 32-bit units", self.search(unit="uint32_t"))
        report = self.assert_passes("from a start offset", self.search(FROM))
        self.assertEqual(report["call"], "search(text, n, pattern, m, from)")

    def test_by_a_call(self):
        source = self.search(FROM, unit="char16_t", more=", int flags, size_t start")
        call = ["--call", "search(text, n, pattern, m, 0, from)"]
        self.assert_passes("in 16-bit units, from a start offset", source, *call)
        own = "({ size_t from = 0; search(text, n, pattern, m, 0, from); })"
        self.assert_declares("in 16-bit units", source, "--call", own)

    def test_wide_strings_of_cpp_with_a_default_start(self):
        self.write(
            "s.cpp",
            """#include <string>
            size_t rfind(const std::u16string &text, const std::u16string &pat, size_t pos = -1)
            { return text.rfind(pat, pos - (pos > text.size() ? 0 : text[pos] == 0xffff)); }""",
        )
        finding = self.findings("s.cpp", "--fail-fast")[0]
        self.assertEqual((finding["unit"], finding["question"]), (2, "last"))
        self.assertIn("ffff", finding["text"]["hex"])

    def test_by_options_on_a_library_without_types(self):
        def untyped(source):
            return self.library(source, "-g0")

        source = self.search(FOLDING, LAST, unit="uint16_t")
        options = ["--shape", "index", "--last", "--ignore-case", "--unit", "2"]
        words = "the last match, ignoring the case of ASCII letters, in 16-bit units"
        self.assert_passes(words, untyped(source), *options)
        options = ["--shape", "count", "--no-overlap", "--any-start"]
        words = "without overlaps, from the left, from a start offset, which may lie past the end"
        self.assert_passes(words, untyped(self.search(APART, FROM)), *options)
        for bound_first, call in [(False, "text, pattern, n"), (True, "text, n, pattern")]:
            library = untyped(self.strnstr(bound_first=bound_first))
            words = "within the first n and before any NUL"
            report = self.assert_passes(words, library, "--shape", "strnstr")
            self.assertEqual(report["call"], f"search({call})")

    def test_a_library_of_strings_whose_name_hints_at_the_last(self):
        source = STRNSTR.format(
            name="str_back", parameters="const char *t, const char *p", length="strlen(t)"
        )
        source = self.planted(
            source, "i = 0; i + m <= length; i++", "i = length - m + 1; m <= length && i--;"
        )
        self.write("s.c", source)
        self.assertEqual(self.assert_passes("", self.library("s.c"))["shape"], "memrmem")

    def test_a_start_without_a_telling_name(self):
        source = self.search(more=", unsigned k", begin="k")
        self.assert_refused("If that is a start offset, give --start", "verify", source)
        self.assert_declares("from a start offset", source, "--start")

    def test_a_call_takes_its_units_from_the_function_that_it_names(self):
        parts = [dict(name="f", unit="uint32_t"), {**FROM, "unit": "uint16_t"}]
        self.write("s.c", "".join(SEARCH.format(**{**PLAIN, **part}) for part in parts))
        call = ["--call", "search(text, n, pattern, m, from)"]
        self.assert_declares("in 16-bit units, from a start offset", self.library("s.c"), *call)

    def test_the_plain_search_is_chosen_unless_another_is_declared(self):
        parts = [
            {},
            {**FOLDING, "name": "search_nocase"},
            {"unit": "wchar_t", "name": "wide_search"},
            {**FROM, "name": "search_from"},
        ]
        self.write("s.c", "".join(SEARCH.format(**{**PLAIN, **part}) for part in parts))
        for options, name in [
            ([], "search"),
            (["--ignore-case"], "search_nocase"),
            (["--unit", "4"], "wide_search"),
            (["--start"], "search_from"),
        ]:
            call = self.report("vectors", *RECORDS, "--subject", "s.c", *options)["call"]
            self.assertEqual(call.partition("(")[0], name)

    def test_a_record_of_another_contract_serves_only_if_the_answer_is_the_same(self):
        cases = [
            {"id": "same", "pattern": "b", "text": "ab", "first": 1},
            {"id": "differs", "pattern": "a", "text": "Aa", "first": 1},
            {"id": "start", "pattern": "a", "text": "aa", "from": 1, "first": 1},
            {"id": "wide", "pattern": "\u0100", "text": "", "unit": 2, "first": None},
        ]
        self.write("v.json", json.dumps({"format": 2, "cases": cases}))
        report = self.report(
            "vectors", "v.json", "--subject", self.search(FOLDING), "--ignore-case"
        )
        self.assertEqual((report["passed"], report["skipped"]), (1, 3))

    def test_contradictions_are_refused(self):
        source = self.search()
        self.write("s.py", "def find(text, pattern): return text.find(pattern)")
        for cause, *arguments in [
            ("contradicts --unit 2", source, "--unit", "2"),
            ("contradicts --start", source, "--start"),
            ("--shape count contradicts --last", source, "--shape", "count", "--last"),
            ("--no-overlap is for a count or a list", source, "--last", "--no-overlap"),
            ("a stream takes no start", source, "--shape", "stream", "--start"),
            ("takes no --ignore-case", "fast", "--ignore-case"),
            ("--threads is for a source", "--exec", "cat", "--threads"),
            ("contradicts --unit 2", "s.py", "--unit", "2"),
            ("contradicts --start", "s.py", "--any-start"),
            ("--unit", source, "--unit", "3"),
        ]:
            self.assert_refused(cause, "verify", *arguments)


class NeverFromTheAnswers(Contracts):
    compiler = "gcc"

    def test_the_finding_names_the_option(self):
        for source, option in [
            (lambda: self.search(LAST), "--last"),
            (lambda: self.search(FOLDING), "--ignore-case"),
            (lambda: self.search(LAST, FOLDING), "--last --ignore-case"),
            (lambda: self.search(APART), "--no-overlap"),
            (self.strnstr, "--shape strnstr"),
        ]:
            findings = self.findings(source())
            self.assertEqual([f.get("option") for f in findings], [option])
            self.report("vectors", *RECORDS, "--subject", "s.c", *option.split())

    def test_no_contract_is_named_if_only_some_answers_fit(self):
        source = self.search(equal="(t[i + j] | 32) == (p[j] | 32)")
        self.assertEqual(self.findings(source, "--fail-fast")[0]["option"], "--alphabet '[a-z]'")

    def test_the_run_goes_on_under_the_contract_that_fits(self):
        source = self.search(LAST, begin="(n == 99 && m == 3 ? *(volatile char *)0 : 0)")
        first, second = self.findings(source, "--shard", "1/1")
        self.assertEqual((first["option"], second["question"]), ("--last", "last"))
        self.assertIn("--last", second["replay"])
        self.assert_replays(second)


class Shrinking(Contracts):
    compiler = "gcc"

    def test_each_fault_comes_out_smallest_and_replays(self):
        for name, options, expected in [
            ("case-first-byte", [], dict(pattern="A", text="a", ignore_case=True, expected=0)),
            ("bounded-room", [], dict(pattern="aa", text="aa", bound=1, expected=None)),
            ("units-memcmp-count", [], dict(unit=4, expected=None, actual=0)),
            ("start-bounds-the-end", [], {"pattern": "a", "text": "a", "from": 0, "expected": 0}),
            ("start-sum-wraps", ["--any-start"], {"text": "", "from": str(2**64 - 1)}),
            ("overlap-window-end", ["--no-overlap"], dict(pattern="aa", text="aaa", expected=1)),
        ]:
            with self.subTest(name):
                arguments = [FAULTS / f"{name}.c", *options]
                finding = self.finding(*arguments, "--save", f"{name}.json")
                self.assert_shows(finding, **expected)
                self.assertEqual(
                    json.loads((self.folder / f"{name}.json").read_text())["format"], 2
                )
                self.assert_replays(finding)

    def test_a_plain_finding_is_still_saved_as_format_1(self):
        self.finding(self.search(LAST, begin="(n == 1)", name="rfind"), "--save", "v.json")
        self.write("s.py", "def find(text, pattern): return text.find(pattern, len(text) == 1)")
        self.finding("s.py", "--save", "v.json")
        saved = json.loads((self.folder / "v.json").read_text())
        self.assertEqual((saved["format"], len(saved["cases"])), (1, 2))

    def test_a_pointer_into_the_middle_of_a_unit(self):
        self.write(
            "s.c",
            """#include <string.h>
            void *search(const void *t, size_t n, const void *p, size_t m)
            { return memmem(t, 2 * n, p, 2 * m); }""",
        )
        finding = self.finding("s.c", "--unit", "2", "--", "-D_GNU_SOURCE")
        self.assert_shows(
            finding, kind="stray-pointer", actual="a pointer into the middle of text[0]"
        )

    def test_an_offset_cut_to_32_bits_shows_from_a_start_near_it(self):
        source = self.search(FROM, hit="return (uint32_t)i")
        finding = self.finding(source)
        self.assertGreaterEqual(finding["expected"], 2**32)
        self.assertEqual(finding["actual"], finding["expected"] - 2**32)

    def test_units_come_from_the_code_too(self):
        equal = "(t[i + j] == p[j] || (t[i + j] == 0x3b17 && p[j] == 0x2c))"
        finding = self.finding(
            self.search(unit="wchar_t", equal=equal), *SHORT[:4], "--shard", "1/2"
        )
        self.assert_shows(finding, pattern=",", text={"hex": "173b0000"})

    def test_reading_past_the_nul_within_the_bound(self):
        source = self.strnstr(name="my_strnstr", length="n < 50 ? n : strnlen(t, n)")
        kinds = {finding["kind"] for finding in self.findings(source)}
        self.assertEqual(kinds, {"wrong-answer", "out-of-bounds"})


class OtherLanguages(Contracts):
    def test_a_command_gets_units_a_bound_and_a_start(self):
        options = ["--unit", "2", "--shape", "strnstr", "--any-start", "--last"]
        command = ["--exec", f"{shlex.quote(sys.executable)} a.py", *options]
        self.write("a.py", COMMAND.format(reach="len(p)"))
        self.assertGreater(self.report("verify", *SHORT, *command)["cases"], 2000)
        self.write("a.py", COMMAND.format(reach="0"))
        finding = self.findings(*command, "--fail-fast")[0]
        self.assert_shows(finding, pattern="a", text="a", bound=1, expected=0, actual=None)
        self.assert_replays(finding)

    def test_python_counts_characters(self):
        self.write("s.py", "def find(text, pattern, start=0): return text.find(pattern, start)")
        self.assert_passes("in 32-bit units, from a start offset", "s.py")
        self.assert_passes(
            "in 32-bit units, from a start offset",
            "s.py",
            "--call",
            "text.rfind(pattern, 0, from + m)",
        )
        self.write(
            "s.py",
            "def find(text, pattern):\n"
            "    at = text.find(pattern)\n"
            "    return at + sum(c > '\\uffff' for c in text[: max(at, 0)])\n",
        )
        (finding,) = self.findings("s.py")
        self.assert_shows(finding, unit=4, expected=1, actual=2, option="--unit 1")
        self.assert_passes("", "s.py", "--unit", "1")

    def test_javascript_counts_halves_of_pairs(self):
        self.write(
            "s.js", "const lastIndexOf = (s, word, from = 1 / 0) => s.lastIndexOf(word, from);"
        )
        words = "in 16-bit units, from a start offset, which may lie past the end"
        self.assert_passes(words, "s.js", "--any-start")
        self.write(
            "s.js",
            """function find(text, pattern) {
                const at = text.indexOf(pattern);
                return at < 0 ? at : Array.from(text.slice(0, at)).length;
            }""",
        )
        (finding,) = self.findings("s.js")
        self.assert_shows(finding, unit=2, expected=2, actual=1)
        self.assert_replays(finding)

    @integration
    def test_fuzz(self):
        source = FAULTS / "combined-last-wide-case.c"
        options = ["--last", "--ignore-case", "--seconds", "60", "--save", "v.json"]
        self.kmpcheck("fuzz", source, *options, status=1)
        (case,) = json.loads((self.folder / "v.json").read_text())["cases"]
        self.assert_shows(case, unit=2, ignore_case=True, last=None)
        self.kmpcheck("fuzz", source, "--last", "--ignore-case", *SHORT_FUZZ, "--", "-DRIGHT")


class Threads(Contracts):
    compiler = "gcc"
    TABLE = FAULTS / "threads-static-table.c"
    OPTIONS = ["--threads", "--max-pattern", "80", "--max-text", "200", "--shard", "1/1000"]

    @integration
    def test_a_race_has_its_line_under_either_compiler(self):
        line = self.TABLE.read_text().split("\n").index("        shift[i] = m;") + 1
        for compiler in ("gcc", "clang"):
            report = self.report(
                "verify", self.TABLE, *self.OPTIONS, status=1, env={"CC": compiler}
            )
            (finding,) = report["findings"]
            self.assert_shows(finding, kind="data-race", threads=True)
            self.assertTrue(finding["where"].endswith(f"threads-static-table.c:{line}"), finding)
        self.assert_replays(finding)

    @integration
    def test_a_library_is_held_to_its_answers(self):
        source = self.TABLE
        if len(os.sched_getaffinity(0)) == 1:
            # There the threads meet too seldom for a test, unless one gives way within its call.
            scan = "    for (size_t i = 0; i <= n - m;"
            yielding = self.planted(source.read_text(), scan, "    sched_yield();\n" + scan)
            source = self.write("s.c", "#include <sched.h>\n" + yielding)
        library = self.library("-I", FAULTS, source)
        lengths = ["--min-pattern", "60", "--max-pattern", "200", "--max-text", "600"]
        report = self.report("verify", library, *self.OPTIONS, *lengths, status=1)
        (finding,) = report["findings"]
        self.assert_shows(finding, kind="wrong-answer", threads=True)

    def test_the_second_thread_is_kept_off_the_core_of_the_first(self):
        source = self.write(
            "s.c",
            """#define _GNU_SOURCE
            #include <sched.h>
            #include <string.h>
            #include <sys/stat.h>
            #include <unistd.h>
            void *search(const void *text, size_t n, const void *pattern, size_t m)
            {
                static _Atomic int first_core = -1;
                cpu_set_t own;
                if (gettid() == getpid())
                    first_core = sched_getcpu();
                else if (first_core >= 0 && !sched_getaffinity(0, sizeof own, &own) &&
                         !CPU_ISSET(first_core, &own))
                    mkdir("apart", 0700);
                return memmem(text, n, pattern, m);
            }""",
        )
        self.report("verify", self.library(source), *self.OPTIONS, "--max-text", "8")
        # On one core the run must pass all the same, with both threads there.
        self.assertEqual((self.folder / "apart").exists(), len(os.sched_getaffinity(0)) > 1)

    def test_threads_are_not_blamed_for_a_plain_fault(self):
        # With so many shards, it is the stage of threads that meets the fault first.
        source = self.search(hit="return m > 40 && (uintptr_t)t % 64 ? -1 : (long)i")
        report = self.report("verify", source, *self.OPTIONS, "--shard", "1/1000000", status=1)
        (finding,) = report["findings"]
        self.assertIn("stage threads", finding["found_by"])
        self.assert_shows(finding, kind="wrong-answer", threads=None)

    @integration
    def test_locks_and_copies_of_strings_are_no_race(self):
        self.write(
            "s.cpp",
            """#include <mutex>
            #include <string>
            size_t find(std::string &text, std::string &pattern)
            {
                static std::mutex lock;
                static std::string kept;
                std::lock_guard<std::mutex> held(lock);
                kept = pattern;
                return text.find(kept);
            }""",
        )
        report = self.report("verify", "s.cpp", *self.OPTIONS, "--allow", "leak")
        stage = next(s for s in report["stages"] if s["name"] == "threads")
        self.assertGreater(stage["cases"], 100)

    @integration
    def test_fuzz_runs_its_corpus_in_threads(self):
        done = self.kmpcheck("fuzz", self.TABLE, "--threads", *SHORT_FUZZ, status=1)
        self.assertIn("data-race", done.stdout)
