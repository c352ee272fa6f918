"""Forms of real searches that need no option, and what is said when a build fails."""

import json

from support import HEADERS, Searches, c_search

OBJECT = """struct buf { int cap, len; char *data; };
int buf_find(const struct buf *hay, const struct buf *needle) {
    for (int i = 0; i <= hay->len - needle->len; i++)
        if (!memcmp(hay->data + i, needle->data, needle->len)) return i;
    return -1;
}"""
VIEW = """typedef struct { const char *data; int size; } view;
view view_find(view hay, view needle) {
    for (int i = 0; i <= hay.size - needle.size; i++)
        if (!memcmp(hay.data + i, needle.data, needle.size)) return (view){hay.data + i, 0};
    return (view){0, 0};
}"""
STANDARD_VIEW = """#include <string_view>
std::string_view find(std::string_view text, std::string_view pattern) {
    for (size_t i = 0; i + pattern.size() <= text.size(); i++)
        if (text.substr(i, pattern.size()) == pattern) return text.substr(i);
    return {};
}"""
REFERENCES = """template <class T> long find(T &text, T &pattern) {
    for (size_t i = 0; i + pattern.size() <= text.size(); i++)
        if (!text.compare(i, pattern.size(), pattern)) return (long)i;
    return -1;
}"""

PRINTING = """#include <stdio.h>
void search(const char *text, const char *pat) {
    size_t n = strlen(text), m = strlen(pat);
    for (size_t i = 0; i + m <= n; i++)
        if (!memcmp(text + i, pat, m)) printf(%s);
}"""


class Forms(Searches):
    def right_and_wrong(self, file, source):
        self.write(file, HEADERS + source)
        self.assertEqual(self.verify(file)["result"], "pass")
        self.write(file, HEADERS + self.planted(source, "<=", "<"))
        self.assertEqual(self.verify(file, status=1)["finding"]["kind"], "wrong-answer")

    def test_a_string_object(self):
        self.right_and_wrong("s.c", OBJECT)

    def test_a_view_as_the_result(self):
        self.right_and_wrong("s.c", VIEW)
        self.right_and_wrong("s.cpp", STANDARD_VIEW)

    def test_a_template_that_takes_references(self):
        self.right_and_wrong("s.cpp", REFERENCES)

    def test_an_object_that_counts_on_a_nul_is_not_accused(self):
        for members, subject in [("int cap, len;", "p/s.c"), ("int len;", "p")]:
            self.write(
                "p/s.c",
                f"{HEADERS}struct buf {{ {members} char *data; }};\n"
                "char *buf_find(struct buf *a, struct buf *b) { return strstr(a->data, b->data); }",
            )
            done = self.kmpcheck("verify", subject, status=2)
            self.assertIn("does not work as the text's length", done.stdout + done.stderr)

    def test_an_end_beside_strings_is_no_length(self):
        source = """long find(const char *text, const char *pattern, size_t end) {
            const char *at = strstr(text, pattern);
            return at && at + strlen(pattern) <= text + end ? at - text : -1; }"""
        self.right_and_wrong("s.c", source)
        self.assertIn("since it takes an end", self.verify("s.c", status=1)["basis"])

    def test_what_a_search_echoes_is_no_offset(self):
        for printed in [
            '"Pattern %s found at index %zu\\n", pat, i',
            '"found at %zu in %s\\n", i, text',
            '"matched at index %zu: %s\\n", i, pat',
        ]:
            with self.subTest(printed):
                self.right_and_wrong("s.c", PRINTING % printed)
                self.write("s.c", HEADERS + PRINTING % printed)
                cases = [
                    {"id": "label", "pattern": "at 7", "text": "cat 7", "first": 1},
                    {"id": "digit", "pattern": "7", "text": "a7", "first": 1},
                ]
                self.write("v.json", json.dumps({"format": 1, "cases": cases}))
                self.kmpcheck("vectors", "v.json", "--subject", "s.c")

    def test_an_echo_that_cannot_be_told_from_an_offset_gets_no_verdict(self):
        self.write("s.c", HEADERS + PRINTING % '"%zu %s\\n", i, pat')
        for options in [], ["--shape", "printed"]:
            self.assert_refused("cannot be told from its offsets", "verify", "s.c", *options)

    def test_a_message_that_easy_calls_do_not_show_is_no_offset(self):
        source = PRINTING % '"at %zu\\n", i'
        message = 'i); else if (text[i] == *pat) printf("Spurious hit at %zu\\n", i);'
        self.right_and_wrong("s.c", self.planted(source, "i);", message))

    def test_a_false_match_in_other_words_is_not_passed_over(self):
        source = PRINTING % '"at %zu\\n", i'
        whole = 'if (m && m == n) { if (*text == *pat) puts("all of it, at 0"); } else for'
        self.write("s.c", HEADERS + self.planted(source, "for", whole))
        self.assertEqual(self.verify("s.c", status=1)["finding"]["kind"], "wrong-answer")

    def test_printing_one_match_is_a_fault_only_if_all_are_meant(self):
        source = PRINTING % '"at %zu\\n", i'
        self.write("s.c", HEADERS + self.planted(source, "i);", "i), i = n;"))
        self.assert_refused("prints only one offset", "verify", "s.c")
        report = self.verify("s.c", "--shape", "printed", status=1)
        self.assertEqual(report["finding"]["kind"], "wrong-answer")

    def test_a_long_array_is_printed_whole(self):
        self.write(
            "s.js",
            "function search(t, p) { const all = [];"
            " for (let i = 0; i <= t.length; i++) if (t.startsWith(p, i)) all.push(i);"
            " console.log(all); }",
        )
        case = {"id": "many", "pattern": "a", "text": "a" * 101, "first": 0}
        self.write("v.json", json.dumps({"format": 1, "cases": [case]}))
        self.kmpcheck("vectors", "v.json", "--subject", "s.js")

    def test_a_global_n_in_a_call_is_not_the_length(self):
        self.write("s.cpp", HEADERS + "size_t n, m;\n" + c_search("find"))
        call = "find(text, ::n = strlen(text), pattern, ::m = strlen(pattern))"
        self.assertEqual(self.verify("s.cpp", "--call", call)["result"], "pass")

    def test_a_flag_in_an_object_is_not_given_a_length(self):
        self.write("s.c", HEADERS + OBJECT.replace("cap", "flags"))
        self.assert_refused("--call", "verify", "s.c")


class MissingCode(Searches):
    FEW = ["--max-pattern", "300", "--max-text", "400", "--shard", "2/7"]

    def search(self, first, wrong=False):
        declarations = "void oops(const char *); int log_it(const char *, ...); long other(void);"
        return self.write("s.c", HEADERS + declarations + c_search("find", wrong, first=first))

    def test_an_error_path_leaves_its_cases_unchecked(self):
        for path in [
            'if (m > 99) { oops("long"); return -1; }',
            'if (m > n) return log_it("%zu", m);',
            "char *copy = malloc(1); if (!copy) return other(); free(copy);",
        ]:
            self.search(path)
            report = self.verify("s.c")
            missed = sum(stage["skipped"]["missing_code"] for stage in report["stages"])
            self.assertEqual(report["unchecked"], missed)
            self.assertTrue(0 < missed < report["cases"], path)

    def test_the_empty_pattern_must_be_allowed(self):
        self.search('if (!m) oops("empty");')
        self.assert_refused("give --allow empty-pattern", "verify", "s.c", *self.FEW)
        self.assertEqual(self.verify("s.c", "--allow", "empty-pattern")["unchecked"], 0)
        self.search('if (!m) oops("empty");', wrong=True)
        self.assertEqual(self.verify("s.c", status=1)["finding"]["kind"], "wrong-answer")

    def test_missing_work_is_no_error_path(self):
        for path in ["if (m > 99) return other();", 'if (m && *pat != 103) oops("");']:
            self.search(path)
            self.assert_refused("needs more code", "verify", "s.c", *self.FEW)


class Builds(Searches):
    def test_repairs_reach_a_further_source_and_prefer_this_platform(self):
        self.write("LICENSE", "")
        self.write("a/win32/port.h", "#define NONE 0\n")
        self.write("z/far/linux/port.h", "#define NONE (-1)\n")
        self.write(
            "src/more.c",
            '#include "port.h"\n#include "made.h"\nlong none(void) { return NONE; }\n'
            "EXPORT_SYMBOL(none);\nmade_t unrelated(void) { return MADE; }\n",
        )
        search = c_search("find").replace("-1", "none()")
        self.write("src/s.c", HEADERS + "long none(void);" + search)
        assumed = self.verify("src/s.c", "--", "src/more.c")["assumed"]
        self.assertIn("port.h was found in z/far/linux", assumed)
        self.assertIn("EXPORT_SYMBOL(...) is not defined", assumed)

    def test_an_error_line_that_a_missing_header_explains(self):
        guard = '#ifndef SIZEOF_INT\n#error "not configured"\n#endif\n'
        self.write("s.c", HEADERS + guard + c_search("find"))
        self.assert_refused("not configured", "verify", "s.c")
        self.write("s.c", HEADERS + '#include "config.h"\n' + guard + c_search("find"))
        self.assertIn("#error lines were passed over (1)", self.verify("s.c")["assumed"])

    def test_a_failed_build_shows_one_cause(self):
        broken = "".join(f"int global{i} = unknown{i};\n" for i in range(30))
        self.write("s.c", HEADERS + broken + c_search("find"))
        said = self.assert_refused("unknown0", "verify", "s.c").stderr
        self.assertIn("(and 29 more errors)", said)
        self.assertLess(len(said.splitlines()), 12)
        call = ["--call", "find(text, n, pattern)"]
        said = self.assert_refused("the call does not compile", "verify", "s.c", *call).stderr
        self.assertNotIn("unknown", said)
