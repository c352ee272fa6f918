"""No verdict rests on a guess from a name, a parameter or an answer that could mean two things."""

import json
import re
import shlex
import subprocess

from support import KMPCHECK, SANITIZED, Subject, occurrences

CASES = [("ab", "abcab"), ("b", "abbc"), ("x", "ab"), ("", "ab"), ("c", "ab\0c"), ("a", "Aa")]

IN_C = """#include <stdio.h>
#include <string.h>
#include <strings.h>
#define USUAL const char *t, size_t n, const char *p, size_t m
#define STRINGS const char *t, const char *p
#define MEASURE size_t n = strlen(t), m = strlen(p)
#define FROM(start) for (size_t i = start; i + m <= n; i++) if (!memcmp(t + i, p, m))
#define EACH FROM(0)
#define FIRST { EACH return i; return -1; }
#define LAST { long at = -1; EACH at = i; return at; }
#define ANY { EACH return 1; return 0; }
#define POINTER(t, n, p, m) { for (size_t i = 0; i + m <= n; i++) \\
    if (!memcmp((char *)t + i, p, m)) return (char *)t + i; return 0; }

long scalar_memmem(USUAL) FIRST
long fallback_memmem(USUAL) LAST
long search_backward(USUAL) LAST
long search_last_char_first(USUAL) FIRST
long first_from_the_right(USUAL) LAST
long rfind(USUAL) FIRST
long find_nocase(USUAL) FIRST
long my_strnstr(const char *t, size_t n, const char *p) { size_t m = strlen(p); FIRST }
long reverse_from(USUAL, size_t pos) { long at = -1; EACH if (i <= pos) at = i; return at; }

void *misnamed(const void *from, size_t start, const void *text, size_t text_size)
    POINTER(from, start, text, text_size)
void *memmem(const void *a, size_t an, const void *b, size_t bn) POINTER(b, bn, a, an)
long pattern_first(const char *p, size_t m, const char *t, size_t n) FIRST
int unmeasured(const char *p, const char *t) { MEASURE; int c = 0; EACH c++; return c; }

int hashed(STRINGS, int d, int q) { MEASURE; EACH return i + d % q * 0; return -1; }
int modulus(STRINGS, int size) { MEASURE; EACH return i + 1 % size * 0; return -1; }
int grouped(STRINGS, int n, int m) FIRST
int one_too_far(STRINGS, int n, int m) { n++; FIRST }
long in_chunk(USUAL, long offset) { EACH return offset + i; return -1; }
long relative(USUAL, size_t start) { FROM(start) return i - start; return -1; }
int one_based(STRINGS) { MEASURE; EACH return i + 1; return 0; }

int search(USUAL) ANY
size_t contains(USUAL) ANY
size_t wide(USUAL) ANY
size_t wide_turned(const char *p, size_t m, const char *t, size_t n) ANY
int num_occurrences(USUAL) ANY
int count(USUAL) ANY
long find_all(USUAL) FIRST
const char *find_all_pointer(USUAL) POINTER(t, n, p, m)
int status(USUAL) { EACH printf("at %zu\\n", i); return 0; }
int count_and_show(USUAL) { return status(t, n, p, m); }
int two_answers(USUAL) { int at = -1; EACH { printf("at %zu\\n", i); at = i + 1; } return at; }
int both(USUAL) { int any = 0; EACH { printf("at %zu\\n", i); any = 1; } return any; }
"""

IN_CPP = """#include <stdexcept>
#include <string>
#define STRINGS const std::string &t, const std::string &p
size_t shifted(STRINGS, size_t offset = 0)
{ size_t at = t.find(p); return at == t.npos ? at : at + offset; }
size_t throwing(STRINGS)
{ size_t at = t.find(p); if (at == t.npos) throw std::out_of_range("no"); return at; }
size_t overrun(STRINGS)
{ size_t at = 0; while (t.compare(at, p.size(), p)) at++; return at; }
long twice(const char *a, size_t b, const char *c, size_t d)
{ return std::string(c, d).find(a, 0, b); }
long twice(STRINGS) { return t.find(p); }
class Hidden { static long find(const char *t, size_t n, const char *p, size_t m);
long in(STRINGS); };
long Hidden::in(STRINGS) { return t.find(p); }
long Hidden::find(const char *t, size_t n, const char *p, size_t m)
{ return std::string(t, n).find(p, 0, m); }
"""

IN_PYTHON = """
def rfind(text, pattern): return text.find(pattern)
def fallback(text, pattern): return text.rfind(pattern)
def misnamed(buf, text): return buf.find(text)
def shifted(text, pattern, offset=0):
    return text.find(pattern) + offset if pattern in text else -1
def relative(text, pattern, start=0): return text[start:].find(pattern)
def modulus(text, pattern, m): return text.find(pattern) + 1 % m * 0
def sliced(text, pattern, n, m):
    return next((i for i in range(n - m + 1) if text[i:i + m] == pattern), -1)
def find_all(text, pattern): return text.find(pattern)
def tally(text, pattern): return int(pattern in text)
def two_answers(text, pattern):
    for i in range(len(text) + 1):
        if text.startswith(pattern, i): print("at", i)
    return text.find(pattern) + 1
def indexing(text, pattern, start=0): return text.index(pattern, start)
def raising(text, pattern):
    if pattern not in text: raise IndexError("absent")
    return text.find(pattern)
def overrun(text, pattern):
    at = 0
    while not text.startswith(pattern, at): at += len(text[at])
    return at
def sometimes(text, pattern):
    return text.index(pattern) if len(text) > 2 else text.find(pattern)
def contains(text, pattern): return text.index(pattern) >= 0
def ignoring(text, pattern, start=0): return text.find(pattern)
def first_char_search(text, pattern):
    return [i for i in range(len(text) + 1) if text.startswith(pattern, i)]
def unset(text, pattern):
    if pattern in text: at = text.find(pattern)
    return at
"""

IN_JAVASCRIPT = """
function throwing(text, pattern) {
    if (!text.includes(pattern)) throw new RangeError("absent");
    return text.indexOf(pattern);
}
function slipping(text, pattern)
{ return (text.includes(pattern) ? [text] : [])[0].indexOf(pattern); }
function printing(text, pattern) {
    for (let i = 0; i <= text.length; i++) if (text.startsWith(pattern, i)) console.log("at", i);
}
"""


class Guesses(Subject):
    compiler = "gcc"

    def setUp(self):
        super().setUp()
        cases = [
            {"id": str(i), "pattern": pattern, "text": text, "all": occurrences(pattern, text)}
            for i, (pattern, text) in enumerate(CASES)
        ]
        self.write("v.json", json.dumps({"format": 1, "cases": cases}))

    def arguments(self, words):
        return ["vectors", "v.json", "--subject", self.subject, "--symbol", *shlex.split(words)]

    def assert_rows(self, *rows):
        """Each is the function with its options, the exit status, and what the report must hold."""
        for words, status, *parts in rows:
            with self.subTest(words):
                done = self.kmpcheck(*self.arguments(words), status=status)
                shown = " ".join((done.stdout + done.stderr).split())
                for part in parts:
                    self.assertIn(part, shown)
                for advice in re.findall(r"--call '.*'", done.stderr):
                    pasted = ["verify", self.subject, *shlex.split(advice)]
                    self.assert_refused("has the blank", *pasted)


class InC(Guesses):
    program = SANITIZED

    def setUp(self):
        super().setUp()
        self.write("all.c", IN_C)
        self.subject = self.library("all.c", "-fno-builtin")

    def test_names(self):
        self.assert_rows(
            ("scalar_memmem", 0, "the first match"),
            ("fallback_memmem", 1, "give --last"),
            ("search_backward", 0, "the last match: a guess from the name search_backward"),
            ("search_backward --plain", 1, "give --last"),
            ("search_last_char_first", 0, "easy calls did not show that"),
            ("first_from_the_right", 2, "Give --last"),
            ("first_from_the_right --last", 0, "the last match: from --last"),
            ("reverse_from", 0, "a guess from the name", "a guess from the parameter pos"),
        )

    def test_a_finding_that_a_name_caused_names_plain(self):
        options = ["--max-text", "9", "--shard", "2/4", self.subject, "--symbol"]
        for name in ["rfind", "find_nocase", "my_strnstr"]:
            (finding,) = self.report("verify", *options, name, status=1)["findings"]
            self.assertEqual(finding["option"], "--plain")
            self.assertNotIn("contract", self.report(*self.arguments(f"{name} --plain")))
            self.program = KMPCHECK  # Once under the sanitizers is enough.
        both = ["--plain", "--ignore-case", "--fail-fast"]
        report = self.report("verify", *options, "rfind", *both, status=1)
        self.assertIn("letters: from --ignore-case", report["basis"])
        self.assert_rows(("rfind", 1, "from the name rfind, unless --plain"))

    def test_the_first_line_of_a_pass_names_another_contract(self):
        self.program = KMPCHECK
        for words, ending in [
            ("scalar_memmem", "shape index)"),
            ("search_backward", "under a guessed contract: the last match"),
            ("fallback_memmem --last", "under another contract: the last match"),
        ]:
            quick = ["--max-text", "9", "--shard", "2/40", "--symbol", *words.split()]
            shown = self.kmpcheck("verify", self.subject, *quick).stdout
            self.assertTrue(shown.splitlines()[0].endswith(ending), shown)

    def test_plain_is_replayed(self):
        finding = self.finding(self.subject, "--symbol", "search_backward", "--plain")
        self.run_command("sh", "-c", finding["replay"], status=1)

    def test_the_order_of_arguments(self):
        self.assert_rows(
            ("misnamed --shape memmem", 0, "misnamed(text, n, pattern, m)"),
            ("memmem", 1, "memmem(text, n, pattern, m)", "libc's, from its name, unless --plain"),
            ("memmem --plain", 0, "memmem(pattern, m, text, n)"),
            ("pattern_first --shape index", 1, "pattern_first(text, n, pattern, m)"),
            ("unmeasured --shape count", 0, "unmeasured(pattern, text)"),
        )

    def test_lengths_and_starts_must_show_themselves(self):
        self.subject, self.program = "all.c", KMPCHECK
        self.assert_rows(
            ("hashed", 2, "does not work as", "hashed(text, pattern, <D>, <Q>)"),
            ("modulus", 2, "its parameter size does not work as"),
            ("grouped", 0, "grouped(text, pattern, n, m)"),
            ("one_too_far", 1, "out-of-bounds"),
            ("in_chunk", 2, "offset does not work as a start", "<OFFSET>"),
            ("relative", 2, "give --start"),
            ("relative --start", 0, "start offset: from --start"),
            ("one_based", 2, "one_based(<T>, <P>)"),
        )

    def test_no_answer_goes_unjudged(self):
        self.assert_rows(
            ("search", 0, "the reading: a guess"),
            ("contains", 0, "whether there is a match"),
            ("wide", 2, "--shape bool"),
            ("wide_turned", 2, "also give its call, wide_turned(pattern, m, text, n)"),
            ("wide --shape bool", 0, "the reading: from --shape"),
            ("num_occurrences", 2, "--shape count"),
            ("num_occurrences --shape count", 1, "count = 1"),
            ("count", 1, "the reading: from the name count"),
            ("find_all", 2, "every match"),
            ("find_all_pointer", 2, "every match"),
            ("find_all --plain", 0),
            ("status", 0, "printed", "taken for a status"),
            ("count_and_show", 2, "--shape printed"),
            ("two_answers", 2, "--shape printed"),
            ("two_answers --shape printed", 0, "printed"),
            ("two_answers --shape index", 1),
            ("both", 0, "the numbers that it prints are not judged"),
            ("search --shape list", 2, "contradicts --shape list"),
        )

    def test_shapes_without_types(self):
        self.library("all.c", "-g0", "-fno-builtin")
        self.assert_rows(
            ("search --shape bool", 0),
            ("status --shape printed", 0),
            ("one_based --shape bool", 2, "has no types"),
            ("status --shape list", 2, "needs the type"),
        )


class InCpp(Guesses):
    def setUp(self):
        super().setUp()
        self.subject = self.write("all.cpp", IN_CPP).name

    def test_a_parameter_that_is_no_start_keeps_its_default(self):
        self.assert_rows(("shifted", 0, "offset is left out"))

    def test_libraries(self):
        self.subject = self.library(self.subject, cc="g++")
        self.assert_rows(
            ("throwing", 0, "or an exception for none"),
            ("overrun", 1, "crash"),
            ("Hidden::find", 0),
            ("Hidden::in", 2, "check its source"),
        )

    def test_an_overload_is_chosen_by_the_line_that_is_advised(self):
        advice = self.kmpcheck(*self.arguments("twice"), status=2).stderr
        lines = re.findall(r"--symbol ('.*')", advice)
        self.assertEqual(len(lines), 2)
        self.assert_rows((lines[0], 0, "twice("))


class InScripts(Guesses):
    def test_python(self):
        self.subject = self.write("all.py", IN_PYTHON).name
        self.assert_rows(
            ("rfind", 1, "give --plain"),
            ("rfind --plain", 0),
            ("fallback", 1, "give --last"),
            ("misnamed --shape index", 0, "misnamed(text, pattern)"),
            ("shifted", 0, "offset is left out"),
            ("relative", 2, "does not work as a start"),
            ("relative --plain", 0, "relative(text, pattern)"),
            ("ignoring", 2, "give --start"),
            ("first_char_search", 0, "every match"),
            ("modulus", 2),
            ("sliced", 0, "sliced(text, pattern, n, m)"),
            ("find_all", 2, "every match"),
            ("find_all --shape list", 1),
            ("tally", 2, "--shape bool"),
            ("tally --shape bool", 0),
            ("two_answers", 2, "--shape printed"),
            ("two_answers --shape printed", 0),
        )

    def test_a_call_is_not_accused_of_another_kind_of_answer_than_its_name_says(self):
        self.write("s.py", "def search_with_count(text, pattern): return text.find(pattern)")
        call = ["vectors", "v.json", "--subject=s.py", "--call=search_with_count(text, pattern)"]
        self.assert_refused("give --plain", *call)
        self.kmpcheck(*call, "--plain")

    def test_an_exception_says_none_only_if_it_is_raised_on_purpose(self):
        self.subject, self.program = self.write("all.py", IN_PYTHON).name, SANITIZED
        self.assert_rows(
            ("indexing", 0, "the exception ValueError for none", "from a start offset"),
            ("raising", 0, "the exception IndexError for none"),
            ("overrun", 1, "IndexError"),
            ("sometimes", 1, "first = -1"),
            ("contains", 1, "ValueError"),
            ("unset", 1, "UnboundLocalError"),
        )
        self.subject = self.write("all.js", IN_JAVASCRIPT).name
        self.assert_rows(("throwing", 0, "RangeError for none"), ("slipping", 1, "TypeError"))

    def test_numbers_that_it_prints_before_it_raises_are_named_as_unjudged(self):
        source = "def find(text, pattern):\n    {}\n    return text.index(pattern)"
        for statement, is_named in [("print(text.find(pattern))", True), ("pass", False)]:
            self.write("s.py", source.format(statement))
            basis = self.report("vectors", "v.json", "--subject", "s.py")["basis"]
            self.assertEqual("numbers that it prints are not judged" in basis, is_named, basis)

    def test_an_annotation_decides_the_type_of_the_arguments(self):
        source = "def find(text: {0}, pattern: {0}): return 'x'.encode() and text.find(pattern)"
        for annotation, given in [("str", "str"), ("'str | bytes'", "str"), ("bytes", "bytes")]:
            self.write("s.py", source.format(annotation))
            for more in [[], ["--call", "find(text, pattern)"]]:
                report = self.report("vectors", "v.json", "--subject", "s.py", *more)
                self.assertEqual(report["assumed"], f"the arguments are {given}")

    def test_a_pool_of_fresh_processes_finds_the_scripts_functions(self):
        source = """import multiprocessing
def _at(text, pattern): return text.find(pattern)
pools = []
def find(text, pattern):
    if not pools: pools.append(multiprocessing.get_context("spawn").Pool(1))
    return pools[0].apply(_at, (text, pattern))"""
        self.report("vectors", "v.json", "--subject", self.write("s.py", source))

    def test_the_surroundings_of_a_script_do_not_stop_it(self):
        self.write("module/package.json", '{"type": "module"}')
        env = {"TMPDIR": str(self.folder / "module"), "FORCE_COLOR": "1"}
        self.subject = self.write("ALL.JS", IN_JAVASCRIPT).name
        self.kmpcheck(*self.arguments("printing"), env=env)
        self.subject = self.write("ALL.PY", IN_PYTHON).name
        self.kmpcheck(*self.arguments("sliced"), env=env)
        for encoding in ["utf-16", "utf-16-be"]:
            self.write(self.subject, IN_PYTHON.encode(encoding))
            self.assert_refused("is in UTF-16", *self.arguments("sliced"))


class Evidence(Subject):
    compiler = "gcc"

    def test_a_run_in_which_no_case_could_match_is_no_pass(self):
        cause = "no case could match"
        self.write("s.c", "void *f(const void *t, long n, const void *p, long m) { return 0; }")
        self.assert_refused(cause, "verify", "s.c", "--min-pattern", "9", "--max-text", "8")
        few = ["verify", self.library("s.c"), "--min-pattern", "1", "--max-text", "1", "--shard"]
        runs = [subprocess.run([self.program, *few, f"{shard}/99999"], cwd=self.folder, text=True,
                               capture_output=True) for shard in range(2, 9)]
        self.assertNotIn(0, [run.returncode for run in runs])
        self.assertIn(cause, "".join(run.stderr for run in runs))
        miss = {"id": "miss", "pattern": "ab", "text": "b", "first": None}
        hit = {"id": "hit", "pattern": "b", "text": "b", "first": 0}
        self.write("v.json", json.dumps({"format": 1, "cases": [miss, hit]}))
        self.assert_refused(cause, "vectors", "v.json", "--subject", "s.c", "--min-pattern", "2")
        self.write("v.json", json.dumps({"format": 1, "cases": [miss]}))
        self.kmpcheck("vectors", "v.json", "--subject", "s.c", "--min-pattern", "2")

    def test_padding_is_advised_only_for_a_read_that_has_a_bound(self):
        source = """#include <stddef.h>
        #include <string.h>
        const char *find(const char *t, size_t n, const char *p, size_t m) {{
            for (size_t i = 0; i {}; i++) {{
                size_t j = 0;
                while (j < m && t[i + j] == p[j]) j++;
                if ({}) return t + i;
            }}
            return m ? NULL : t;
        }}"""
        for loop, test, option in [
            ("< n", "j == m && i + m <= n", None),
            ("< n", "!memcmp(t + i, p, m) && i + m <= n", None),
            ("+ m <= n", "((volatile char *)t)[i + m + 2] + 999 && j == m", "--padding 3"),
        ]:
            self.write("s.c", source.format(loop, test))
            finding = self.finding("s.c", "--allow", "empty-pattern")
            self.assertEqual((finding["kind"], finding.get("option")), ("out-of-bounds", option))
