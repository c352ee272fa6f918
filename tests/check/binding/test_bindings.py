"""A search is called as its types and names say, and a call that may be wrong accuses nobody."""

import json
import re
import shlex

from support import Subject, occurrences

# Every search here is built on `next`, whose wrong twin misses the match in the case "slip" alone.
NEXT = """#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
static long next(const void *t, size_t n, const void *p, size_t m, size_t from, int unused)
{
#ifdef WRONG
    if (n > 2 && memcmp(t, "zq!", 3) == 0)
        return -1;
#endif
    for (size_t i = from; i + m <= n; i++)
        if (m == 0 || memcmp((const char *)t + i, p, m) == 0)
            return (long)i;
    return -1;
}
#define AT(t, n, p, m) next(t, n, p, m, 0, 0)
#define EACH(i) for (long i = AT(t, n, p, m); i >= 0; i = next(t, n, p, m, i + 1, 0))
#define OR(none) (AT(t, n, p, m) < 0 ? none : AT(t, n, p, m))
#define POINTER(none) (AT(t, n, p, m) < 0 ? none : t + AT(t, n, p, m))
#define USUAL const char *t, size_t n, const char *p, size_t m
"""
CASES = {
    "start": ("ab", "abc"),
    "end": ("cd", "abcd"),
    "overlaps": ("aa", "baaab"),
    "absent": ("abd", "abcabc"),
    "longer": ("abc", "ab"),
    "no-text": ("a", ""),
    "no-pattern": ("", "ab"),
    "long": ("needle in a haystack", "x" * 300 + "needle in a haystack."),
    "slip": ("k", "zq!k"),
}
USUAL = "text, n, pattern, m"

IN_C = """
int ints(const char *t, int n, const char *p, int m) { return AT(t, n, p, m); }
long reversed(const char *a, size_t b, const char *c, size_t d) { return AT(c, d, a, b); }
int grouped(unsigned char *a, unsigned char *b, uint16_t c, uint32_t d) { return AT(a, c, b, d); }
int terminated(char *pat, char *txt) { return AT(txt, strlen(txt), pat, strlen(pat)); }
const char *mixed(const char *t, size_t n, const char *p)
{
    size_t m = strlen(p);
    return POINTER(NULL);
}
const char *ranges(const char *t, const char *t_end, const char *p, const char *p_end)
{
    size_t n = t_end - t, m = p_end - p;
    return POINTER(t_end);
}
typedef struct { const uint8_t *data; size_t size; } slice;
long slices(slice t, slice p) { return AT(t.data, t.size, p.data, p.size); }
uint32_t maximum(USUAL) { return OR(UINT32_MAX); }
size_t length(USUAL) { return OR((long)n); }
_Bool contains(USUAL) { return AT(t, n, p, m) >= 0; }
size_t count(USUAL) { size_t total = 0; EACH(i) total++; return total; }
long rfind(USUAL) { long last = -1; EACH(i) last = i; return last; }
void print(USUAL) { EACH(i) printf("Found at %ld\\n", i); }
void chatty(USUAL) { printf("m is %zu\\n", m); EACH(i) printf("at %ld, ", i); }
void echoes(USUAL) { EACH(i) printf("%.*s\\n", (int)m, p); }
_Bool stores(USUAL, long *at) { return (*(volatile long *)at = AT(t, n, p, m)) >= 0; }
long extra(USUAL, int *steps) { return AT(t, n, p, m); }
long nonsense(USUAL) { return 3; }
void *like_memmem(const void *t, size_t n, const void *p, size_t m) { return NULL; }
"""

WITHOUT_HEADERS = """
template <class It> It iterators(It first, It last, It s_first, It s_last)
{
    long at = AT(&*first, last - first, &*s_first, s_last - s_first);
    return at < 0 ? last : first + at;
}
long overloaded(const char *t, int n, const char *p, int m) { return AT(t, n, p, m); }
long overloaded(char c, int a, int b, int count = 1) { return 0; }
namespace my {
long defaults(USUAL, size_t from = 0) { return next(t, n, p, m, from, 0); }
}
class Finder {
    const char *p;
    size_t m;
public:
    Finder(const char *pattern, size_t size) : p(pattern), m(size) {}
    long in(const char *t, size_t n) const { return AT(t, n, p, m); }
};
"""
FIND = "AT(t.data(), t.size(), p.data(), p.size())"


class Twins(Subject):
    def setUp(self):
        super().setUp()
        cases = [
            {"id": name, "pattern": p, "text": t, "all": occurrences(p, t)}
            for name, (p, t) in CASES.items()
        ]
        self.write("cases.json", json.dumps({"format": 1, "cases": cases}))

    def vectors(self, subject, *more, **options):
        return self.report("vectors", "cases.json", "--subject", subject, *more, **options)

    def assert_right(self, call, subject, *more, **options):
        report = self.vectors(subject, *more, **options)
        self.assertEqual((report["call"], report["passed"]), (call, len(CASES)))
        return report

    def assert_wrong(self, call, subject, *more, **options):
        """It also passes every other case, which spares a slow source its second build."""
        flag = ["-DWRONG"] if "--" in more else ["--", "-DWRONG"]
        report = self.vectors(subject, *more, *flag, status=1, **options)
        self.assertEqual((report["call"], report["passed"]), (call, len(CASES) - 1))
        failures = [(failure["id"], failure["kind"]) for failure in report["failures"]]
        self.assertEqual(failures, [("slip", "wrong-answer")])
        return report

    def assert_twins(self, *arguments, **options):
        self.assert_wrong(*arguments, **options)
        return self.assert_right(*arguments, **options)

    def refusal(self, subject, *more, cause=""):
        return self.assert_refused(cause, "vectors", "cases.json", "--subject", subject, *more)


class InC(Twins):
    compiler = "gcc"

    def setUp(self):
        super().setUp()
        self.write("all.c", NEXT + IN_C)

    def test_arguments(self):
        for symbol, arguments in [
            ("ints", USUAL),
            ("reversed", "pattern, m, text, n"),
            ("grouped", "text, pattern, n, m"),
            ("terminated", "pattern, text"),
            ("mixed", "text, n, pattern"),
            ("ranges", "text, text + n, pattern, pattern + m"),
            ("slices", "(slice){.data = text, .size = n}, (slice){.data = pattern, .size = m}"),
        ]:
            with self.subTest(symbol):
                call = f"{symbol}({arguments})"
                self.assert_right(call, "all.c", "--symbol", symbol, env={"CC": "clang"})
                self.assert_wrong(call, "all.c", "--symbol", symbol)

    def test_answers(self):
        symbols = ["maximum", "length", "contains", "count", "rfind", "print", "chatty"]
        readings = set()
        for symbol in symbols:
            with self.subTest(symbol):
                report = self.assert_twins(f"{symbol}({USUAL})", "all.c", "--symbol", symbol)
                readings.add(report["answer"])
        self.assertEqual(len(readings), len(symbols), readings)

    def test_limits_follow_from_types_and_from_max_text(self):
        cases = [
            {"id": str(n), "pattern": "b", "text": ["b", {"repeat": "a", "times": n - 1}],
             "first": 0, "huge": True}
            for n in (2, 2**16, 2**31)
        ]
        self.write("cases.json", json.dumps({"format": 1, "cases": cases}))
        for skipped, *options in [(1, "ints"), (2, "grouped"), (2, "ints", "--max-text", "9")]:
            with self.subTest(options):
                self.assertEqual(self.vectors("all.c", "--symbol", *options)["skipped"], skipped)

    def test_a_further_parameter_needs_a_call(self):
        self.assertIn("--call '", self.refusal("all.c", "--symbol", "extra").stderr)
        call = f"extra({USUAL}, NULL)"
        self.assert_twins(call, "all.c", "--call", call)

    def test_a_null_that_it_cannot_take_is_no_fault(self):
        self.refusal("all.c", "--call", f"stores({USUAL}, NULL)", cause="more than NULL")
        call = f"({{ long at; stores({USUAL}, &at); at; }})"
        self.assert_wrong(call, "all.c", "--call", call)

    def test_printing_that_is_not_offsets_is_no_fault(self):
        self.refusal("all.c", "--call", f"echoes({USUAL})", cause="cannot be told from its offsets")

    def test_a_call_that_names_no_length_gets_a_nul(self):
        call = "terminated(pattern, text)"
        self.assert_right(call, "all.c", "--call", call)

    def test_a_shape_is_adapted_in_width_and_refused_where_the_types_contradict_it(self):
        self.assert_right(f"ints({USUAL})", "all.c", "--symbol", "ints", "--shape", "index")
        self.refusal("all.c", "--symbol", "ints", "--shape", "strstr", cause="ints(")

    def test_nonsense_is_a_fault_only_when_the_call_is_certain(self):
        done = self.refusal("all.c", "--symbol", "nonsense", cause="nonsense(const char *t")
        (line,) = re.findall(r"--call '.*'", done.stderr)[:1]
        self.refusal("all.c", *shlex.split(line), cause="blank <T>")
        self.vectors("all.c", "--call", f"nonsense({USUAL})", status=1)
        self.vectors("all.c", "--symbol", "nonsense", "--shape", "index", status=1)
        self.vectors("all.c", "--symbol", "like_memmem", status=1)

    def test_under_gcc_and_clang(self):
        for compiler in ["gcc", "clang"]:
            with self.subTest(compiler):
                call, env = "reversed(pattern, m, text, n)", {"CC": compiler}
                self.assert_wrong(call, "all.c", "--symbol", "reversed", env=env)

    def test_a_library_with_types(self):
        call, symbol = "reversed(pattern, m, text, n)", ["--symbol", "reversed"]
        self.assert_right(call, self.library("all.c"), *symbol)
        report = self.vectors(self.library("all.c", "-DWRONG"), "--call", call, status=1)
        self.assertEqual([failure["id"] for failure in report["failures"]], ["slip"])

    def test_a_library_that_fits_as_it_is_needs_no_compiler(self):
        library, env = self.library("all.c"), {"CC": "absent"}
        self.assert_right(f"count({USUAL})", library, "--symbol", "count", env=env)

    def test_a_library_without_types_is_not_accused_by_an_assumed_shape(self):
        library = self.library("all.c", "-g0")
        self.refusal(library, "--symbol", "rfind", cause="--shape")
        self.vectors(library, "--symbol", "rfind", "--shape", "rindex")

    def test_a_stream_is_three_functions(self):
        code = """static char seen[999];
        static const char *p;
        static size_t n, m, reported;
        void *s_open(const void *pattern, size_t size)
        { p = pattern, m = size, n = reported = 0; return seen; }
        void s_close(void *stream) {}
        void s_feed(char *t, const void *chunk, SIZE, void (*found)(void *, uint64_t), void *to)
        {
            memcpy(t + n, chunk, size);
            n += size;
            EACH(i) if ((size_t)i >= reported) found(to, i), reported = i + 1;
        }"""
        self.write("s.c", NEXT + code)
        call = "s_feed(s_open(pattern, m), text, n, found, context)"
        self.assert_twins(call, "s.c", "--shape", "stream", "--", "-DSIZE=size_t size")
        flags = ["--", "-DSIZE=double size"]
        self.refusal("s.c", "--shape", "stream", *flags, cause="contradicts --shape stream")

    def test_the_replay_line_replays(self):
        self.write("slip.c", NEXT + "long find(USUAL, int x) { return n == 9 ? -1 : OR(-1); }")
        call = f"find({USUAL}, sizeof 'x')"
        options = ["--call", call, "--max-text", "99", "--save", "found.json"]
        report = self.report("verify", "--fail-fast", "slip.c", *options, status=1)
        self.assertEqual(report["call"], call)
        self.assertIn("--max-text 99", report["finding"]["replay"])
        done = self.run_command("sh", "-c", report["finding"]["replay"], status=1)
        self.assertIn("wrong-answer", done.stdout)

    def test_a_fuzzer_calls_it_in_the_same_way(self):
        self.write("s.c", NEXT + "static int f(char *p, char *t, short m, short n) { return "
                   "m == 1 && n > 20 ? -1 : AT(t, n, p, m); }")
        shown = self.kmpcheck("fuzz", "s.c", status=1).stdout
        self.assertIn("f(pattern, text, m, n)", shown)
        self.assertRegex(shown, r"text .*\(21 bytes\)")


class InCpp(Twins):
    def cpp(self, headers, code):
        includes = "".join(f"#include <{header}>\n" for header in headers.split())
        return self.write("s.cpp", includes + NEXT + code).name

    def test_templates_defaults_and_classes(self):
        source = self.cpp("", WITHOUT_HEADERS)
        for symbol, call in [
            ("iterators", "::iterators(text, text + n, pattern, pattern + m)"),
            ("overloaded", "overloaded(text, (int)n, pattern, (int)m)"),
            ("my::defaults", f"my::defaults({USUAL}, from)"),
            ("Finder::in", "Finder(pattern, m).in(text, n)"),
        ]:
            with self.subTest(symbol):
                self.assert_wrong(call, source, "--symbol", symbol)
        self.assert_right(call, source, "--call", call, env={"CXX": "g++"})

    def test_strings(self):
        code = f"size_t find(const std::string &t, std::string p) {{ return {FIND}; }}"
        call = "find(std::string(text, n), std::string(pattern, m))"
        self.assert_wrong(call, self.cpp("string", code), env={"CXX": "g++"})

    def test_views(self):
        code = f"size_t find(std::string_view p, std::string_view t) {{ return {FIND}; }}"
        call = "find(std::string_view(pattern, m), std::string_view(text, n))"
        self.assert_wrong(call, self.cpp("string_view", code))

    def test_spans(self):
        code = f"long find(std::span<const char> t, std::span<const char> p) {{ return {FIND}; }}"
        call = "find(std::span<const char>(text, n), std::span<const char>(pattern, m))"
        self.assert_wrong(call, self.cpp("span", code), "--", "-std=c++20")

    def test_vectors_in_and_every_match_out(self):
        code = """std::vector<int> find_all(const std::vector<char> &a, const std::vector<char> &b)
        {
            const char *t = a.data(), *p = b.data();
            size_t n = a.size(), m = b.size();
            std::vector<int> all;
            EACH(i) all.push_back(i);
            return all;
        }"""
        call = (
            "find_all(std::vector<char>(text, text + n), std::vector<char>(pattern, pattern + m))"
        )
        self.assert_wrong(call, self.cpp("vector", code))

    def test_iterators_of_a_vector(self):
        code = """typedef std::vector<char>::const_iterator It;
        It find(It text, It text_end, It pattern, It pattern_end)
        {
            long at = AT(text.base(), text_end - text, pattern.base(), pattern_end - pattern);
            return at < 0 ? text_end : text + at;
        }"""
        text, pattern = (
            f"kmpcheck::copy<std::vector<char>>({side}).begin()"
            for side in ("text, n", "pattern, m")
        )
        call = f"find({text}, {text} + n, {pattern}, {pattern} + m)"
        self.assert_wrong(call, self.cpp("vector", code), env={"CXX": "g++"})

    def test_a_string_class_of_its_own(self):
        code = """class Piece {
            const char *start;
            size_t length;
        public:
            Piece(const char *s, size_t n) : start(s), length(n) {}
            const char *data() const { return start; }
            size_t size() const { return length; }
        };
        long find(Piece t, Piece p) { return %s; }"""
        self.assert_wrong("find(Piece(text, n), Piece(pattern, m))", self.cpp("", code % FIND))

    def test_one_byte_outside_a_string_is_seen_and_its_nul_is_not_outside(self):
        code = f"""size_t find(std::string &t, const std::string &p)
        {{
            volatile char c = t[t.size()];
            c = p == "<" ? t.data()[-1] : p == ">" ? t.data()[t.size() + 1] : 0;
            c = p == "[" ? t[t.size() + 1] : 0;
            if (p == "=")
                t[0] = '=';
            return {FIND};
        }}"""
        texts = {"<": "a" * 40, ">": "a" * 40, "[": "a", "=": "a", "b": "a" * 40}
        cases = [{"id": p, "pattern": p, "text": t, "first": None} for p, t in texts.items()]
        self.write("cases.json", json.dumps({"format": 1, "cases": cases}))
        report = self.vectors(self.cpp("string", code), status=1)
        kinds = {failure["id"]: failure["kind"] for failure in report["failures"]}
        self.assertEqual((list(kinds), kinds.get("=")), (list("<>[="), "write-to-argument"))
