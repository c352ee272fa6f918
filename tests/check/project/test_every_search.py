"""Every search of one file gets a verdict, and nothing else does."""

import json

from support import HEADERS, Searches, c_search, python_search

NO_SEARCH = "does not answer as a search"


class OneFile(Searches):
    def test_a_wrong_search_beside_a_right_one_fails_and_replays(self):
        wrong = c_search("scan", wrong=True, before="static")
        self.write("s.c", HEADERS + c_search("find") + wrong)
        report = self.verify("s.c", "--save", "found.json", status=1)
        self.assertEqual(
            [(s["file"], s["symbol"], s["line"], s["result"]) for s in report["searches"]],
            [("s.c", "find", 5, "pass"), ("s.c", "scan", 6, "fail")],
        )
        self.assertEqual(report["finding"], report["searches"][1]["finding"])
        self.assertIn("--symbol scan", report["finding"]["replay"])
        replayed = self.report("vectors", "--subject", "s.c", "found.json", status=1)
        self.assertEqual({failure["symbol"] for failure in replayed["failures"]}, {"scan"})

    def test_overloads_are_checked_each(self):
        self.write(
            "s.cpp",
            HEADERS
            + c_search("find", before="inline")
            + "inline long find(const char *t, const char *p)"
            " { return *t ? find(t, strlen(t) - 1, p, strlen(p)) : -1; }\n",
        )
        self.assertEqual(
            self.results("s.cpp", status=1),
            {
                "long int find(const char *text, size_t n, const char *pat, size_t m)": "pass",
                "long int find(const char *t, const char *p)": "fail",
            },
        )

    def test_helpers_are_checked_through_their_search(self):
        needs_bytes = "if (!m) abort();"
        self.write(
            "s.c",
            HEADERS
            + c_search("short_search", before="static", first=needs_bytes)
            + c_search("long_search", before="static", first=needs_bytes)
            + "static long (*chosen)(const char *, size_t, const char *, size_t) = long_search;\n"
            "long search_at(const char *text, size_t n, const char *pat, size_t m, long *calls)"
            " { ++*calls; return (m < 3 ? short_search : chosen)(text, n, pat, m); }\n"
            "long find(const char *text, size_t n, const char *pat, size_t m)"
            " { long calls = 0; return m ? search_at(text, n, pat, m, &calls) : 0; }\n",
        )
        results = self.results("s.c")
        self.assertEqual(results.pop("find"), "pass")
        self.assertEqual(set(results), {"short_search", "long_search", "search_at"})
        self.assertEqual(set(results.values()), {"a helper of find"})

    def test_a_private_search_of_something_else_is_checked(self):
        self.write(
            "s.py",
            python_search("find")
            + python_search("_locate", wrong=True)
            + "def shout(a, b):\n    return _locate(a, b) * 0 + 7\n",
        )
        self.assertEqual(
            self.results("s.py", status=1), {"find": "pass", "_locate": "fail", "shout": NO_SEARCH}
        )

    def test_other_jobs_are_not_accused(self):
        self.write(
            "s.c",
            "#define _GNU_SOURCE\n"
            + HEADERS
            + c_search("find")
            + "void *exchange(void *a, void *b, size_t n) { return memcpy(a, b, n); }\n"
            "char *one_of(const char *a, const char *b) { return strpbrk(a, b); }\n"
            "char *past(const char *a, const char *b)"
            " { char *at = strstr(a, b); return at ? at + strlen(b) : 0; }\n"
            "char *in_line(const char *a, const char *b)"
            " { return memmem(a, strcspn(a, \"\\n\"), b, strlen(b)); }\n"
            "char *find_first_of(const char *a, const char *b) { return strpbrk(a, b); }\n"
            "char *find_byte(const char *a, const char *b) { return strchr(a, *b); }\n"
            "char *folded(const char *a, const char *b) { return strcasestr(a, b); }\n",
        )
        self.assertEqual(
            self.results("s.c"),
            {
                "find": "pass",
                "exchange": NO_SEARCH,
                "one_of": "finds any one of the pattern's letters",
                "past": NO_SEARCH,
                "in_line": "stops at the end of a line",
                "find_first_of": "unchecked",
                "find_byte": "unchecked",
                "folded": "unchecked",
            },
        )

    def test_a_file_with_only_other_jobs_has_no_search(self):
        self.write(
            "s.c",
            HEADERS + "char *one_of(const char *a, const char *b) { return strpbrk(a, b); }\n"
            "static int order(const char *a, const char *b) { return *a - *b; }\n",
        )
        self.assert_refused("one_of, finds any one of the pattern's letters", "verify", "s.c")

    def test_what_only_resembles_a_search_in_a_script(self):
        jobs = {
            "assert_contains": "assert pattern in text; return True",
            "line_has": "return any(pattern in line for line in text.splitlines())",
            "find_unique": "return text.find(pattern) if text.count(pattern) == 1 else -1",
            "find_circular": "return (text + text[: len(pattern) - 1]).find(pattern)",
            "repeats": "return (pattern in text) + (2 * pattern in text)",
        }
        others = "".join(f"def {name}(text, pattern):\n    {jobs[name]}\n" for name in jobs)
        self.write("s.py", python_search("find") + others)
        report = self.verify("s.py", status=2)
        self.assertEqual([s["symbol"] for s in report["searches"] if "cases" in s], ["find"])

    def test_which_functions_of_a_script_are_helpers(self):
        self.write(
            "s.py",
            "__all__ = ['search']\n"
            + "".join(python_search(name, wrong=True) for name in ["_a", "b", "_kmp", "_naive"])
            + "_table = {1: _a}\n"
            "def search(text, pattern, algorithm=0):\n"
            "    return (_table, b, _kmp) if algorithm else text.find(pattern)\n"
            "def selftest(text, pattern):\n    return _naive(text, pattern) > -2\n",
        )
        self.assertEqual(
            self.results("s.py", status=1),
            {
                "search": "pass",
                "_a": "a helper of search",
                "b": "a helper of search",
                "_kmp": "fail",
                "_naive": "fail",
                "selftest": "unchecked",
            },
        )

    def test_a_suspect_is_cleared_only_by_its_answers(self):
        self.write(
            "s.c",
            HEADERS
            + c_search("find")
            + "long elsewhere(const char *, const char *);\n"
            "long first(const char *a, const char *b) { return elsewhere(a, b); }\n"
            "long second(const char *a, const char *b) { return strstr(a, b) != 0; }\n",
        )
        results = self.results("s.c")
        self.assertEqual(results["first"], "could not be tried: the search in s.c needs more code")
        self.assertEqual(results["second"], "unchecked")

    def test_a_search_in_an_odd_form_is_named(self):
        wrong = "text[:-1].find(pattern)"
        self.write(
            "s.py",
            python_search("find")
            + "def timed(f): return lambda *given: f(*given)\n"
            f"@timed\ndef kmp(text, pattern): return {wrong}\n"
            f"def naive(*, text, pattern): return {wrong}\n"
            f"def horspool(): return {wrong}\n"
            f"ALL = {{'brute': lambda text, pattern: {wrong}}}\n"
            "class Text:\n    def __init__(self, text): self.text = text\n"
            "    def __contains__(self, pattern): return pattern in self.text[:-1]\n",
        )
        failing = dict.fromkeys(["kmp", "ALL.brute", "Text.__contains__"], "fail")
        self.assertEqual(
            self.results("s.py", status=1),
            {"find": "pass", "naive": "unchecked", "horspool": "unchecked", **failing},
        )
        self.assert_refused("must use text and pattern", "verify", "s.py", "--call", "horspool()")
        # They do not vie with the plain one for what the file's name stands for.
        case = {"id": "end", "pattern": "b", "text": "ab", "first": 1}
        self.write("v.json", json.dumps({"format": 1, "cases": [case]}))
        self.kmpcheck("vectors", "v.json", "--subject", "s.py")
        self.write(
            "s.js",
            "function find(text, pattern) { return text.indexOf(pattern); }\n"
            "const timed = (f) => (...given) => f(...given);\n"
            "const locate = timed((text, pattern) => { return 0; });\n"
            "function make(pattern) { return { search(text) { return 0; } }; }\n",
        )
        self.assertEqual(
            self.results("s.js"), {"find": "pass", "locate": "unchecked", "search": "unchecked"}
        )

    def test_a_plain_name_does_not_excuse_a_wildcard(self):
        rest = "(a, b):\n    found = re.search(b, a)\n    return found.start() if found else -1\n"
        self.write("s.py", f"import re\ndef search{rest}def grep{rest}" + python_search("kmp"))
        self.assertEqual(
            self.results("s.py", status=1),
            {"search": "fail", "grep": "takes a mark in the pattern for a wildcard", "kmp": "pass"},
        )

    def test_what_cannot_be_checked_is_named(self):
        prepared = "def kmp_search(text, pattern, table):\n    return 0\n"
        self.write("s.py", python_search("find") + prepared)
        printed = self.kmpcheck("verify", "s.py", *self.FEW).stdout
        self.assertIn("NOT CHECKED s.py (kmp_search)", printed)
        self.assertRegex(printed, r"s.py +find +PASS\ns.py +kmp_search +not checked\n$")
        # This one is as likely to be the search that is meant.
        self.write("s.py", python_search("find") + prepared.replace(", table", ""))
        report = self.verify("s.py", status=2)
        self.assertEqual((report["result"], report["symbol"]), ("unchecked", "kmp_search"))

    def test_the_options_pick_the_searches_that_fit(self):
        folding = "(text, pattern):\n    return text.lower().find(pattern.lower())\n"
        folding = folding.replace("text,", "text: bytes,")
        unfit = "does not fit the options"
        for name in ["find_nocase", "locate"]:
            self.write("s.py", python_search("find") + f"def {name}{folding}")
            self.assertEqual(self.results("s.py", "--ignore-case"), {"find": unfit, name: "pass"})

    def test_macros_that_hide_or_rename_a_search(self):
        hidden = c_search("hidden_find", wrong=True)
        self.write(
            "s.c",
            f"{HEADERS}#define find find_v2\n{c_search('find', before='static')}"
            f"#ifdef WITH_IT\n{hidden}#endif\n#ifdef _WIN32\n{c_search('search')}#endif\n",
        )
        self.assertEqual(
            self.results("s.c", status=1),
            {"find_v2": "pass", "hidden_find": "fail", "search": "unchecked"},
        )
        self.assertEqual(self.verify("s.c", "--symbol", "find")["call"][:8], "find_v2(")
        self.assert_refused("stands behind #ifdef _WIN32", "verify", "s.c", "--symbol", "search")

    def test_a_search_that_does_not_compile_leaves_the_others(self):
        self.write("s.c", HEADERS + c_search("find", wrong=True) + c_search("kmp", first="x++;"))
        self.assertEqual(self.results("s.c", status=1), {"find": "fail", "kmp": "unchecked"})


class Folders(Searches):
    def files(self, *arguments, **options):
        return {s["file"]: s["result"] for s in self.verify(*arguments, **options)["searches"]}

    def test_submissions_end_in_a_table(self):
        self.write("class/ann/s.c", HEADERS + c_search("find"))
        self.write("class/bo b/s.py", python_search("find", wrong=True))
        self.write("class/cy/s.c", HEADERS + c_search("find", first="x++;"))
        self.write("class/di/s.js", "const find = (text, pattern) => text.indexOf(pattern);")
        self.write("class/di/other.c", "int f(char *a, char *b) { for (;;) while (a != b) x; }")
        self.write("class/di/plain.c", "#error is never compiled\n")
        printed = self.kmpcheck("verify", "class/", *self.FEW, status=1).stdout
        self.assertIn("6 read, 5 opened, 1 of those not built", printed)
        self.assertEqual(
            printed.splitlines()[-5:],
            [
                "file             function  verdict",
                "class/ann/s.c    find      PASS",
                "class/bo b/s.py  find      FAIL: wrong-answer",
                "class/cy/s.c     find      not checked",
                "class/di/s.js    find      PASS",
            ],
        )
        self.assertEqual(
            self.files("class/ann", "class/cy/s.c", status=2),
            {"class/cy/s.c": "unchecked", "class/ann/s.c": "pass"},
        )

    def test_a_search_that_is_no_plain_function_is_not_dropped(self):
        self.write("p/A.PY", "\ufeffsearch = lambda text, pattern: text[:-1].find(pattern)\r\n")
        self.write("p/b.js", "exports.kmpSearch = text => pattern => 0;")
        self.write("p/kmp.c", "int main(void) { return 0; }")
        self.assertEqual(
            self.files("p", status=1),
            {"p/A.PY": "fail", "p/b.js": "unchecked", "p/kmp.c": "unchecked"},
        )

    def test_a_constructor_does_not_hide_a_search_on_its_line(self):
        self.write(
            "p/s.cpp",
            "#include <string>\nstruct KmpSearcher { std::string p;"
            " KmpSearcher(std::string pattern) : p(pattern) {}"
            " long operator()(const std::string &text) const { return (long)text.find(p); } };\n",
        )
        self.assertEqual(self.files("p", status=2), {"p/s.cpp": "unchecked"})

    def test_no_search_is_no_pass(self):
        self.write("p/a.c", "int f(void) { return 0; }")
        self.assert_refused("no search was found in p", "verify", "p", "--junit", "r.xml")
        self.assertIn("<error", (self.folder / "r.xml").read_text())
        self.assert_refused("q: No such file", "verify", "p", "q")

    def test_what_is_ignored_is_left_out(self):
        self.write(".git/info/exclude", "local.py\n")
        self.write(".gitignore", "/p/out/\nold_*\n")
        self.write("p/sub/.gitignore", "!old_kept.py\n")
        self.write("p/env/pyvenv.cfg", "")
        for name in "out/s old_s local .hidden/s node_modules/s env/s".split():
            self.write(f"p/{name}.py", python_search("find", wrong=True))
        self.write("p/sub/old_kept.py", python_search("find"))
        (self.folder / "p/again").symlink_to(".")
        self.assertEqual(self.files("p", "p/sub"), {"p/sub/old_kept.py": "pass"})
        self.assertEqual(self.files("p/out", status=1), {"p/out/s.py": "fail"})

    def test_a_database_and_a_header_of_helpers(self):
        helper = c_search("two_way", before="static", first="if (!m) abort();")
        self.write("p/inner/two_way.h", HEADERS + helper)
        self.write(
            "p/s.c",
            '#include "two_way.h"\nlong find(const char *t, size_t n, const char *p, size_t m)'
            " { return m ? two_way(t, n, p, m) : AT_START; }\n",
        )
        command = "cc -Iinner -DAT_START=0 -c s.c"
        entry = {"directory": str(self.folder / "p"), "file": "s.c", "command": command}
        self.write("p/compile_commands.json", json.dumps([entry]))
        self.assertEqual(
            self.results("p"), {"find": "pass", "two_way": "a helper of a search in another file"}
        )
        self.kmpcheck("init", "p")
        (self.folder / "p/compile_commands.json").unlink()
        self.assertEqual(self.results("p"), {"find": "pass"})

    def test_options_speak_of_each_submission(self):
        self.write("p/a.py", python_search("find").replace("text.find", "text.rfind"))
        self.write("p/b.py", python_search("find"))
        expected = {"p/a.py": "pass", "p/b.py": "fail"}
        self.assertEqual(self.files("p", "--last", "--", "-O2", status=1), expected)
        self.write("p/c.py", python_search("other"))
        self.assertEqual(self.files("p", "--last", "--symbol", "find", status=1), expected)


class Company(Searches):
    """Searches with the same claims get their cases together."""

    FEW = ["--max-pattern", "300", "--max-text", "400", "--shard", "2/20"]

    def test_each_gets_what_it_would_get_alone(self):
        slips = {
            "find_a": "",
            "find_b": "if (m == 3 && n > 200) return -1;",
            "find_c": "",
            "find_d": "if (n == 11) return text[n];",
            "find_e": "",
        }
        self.write("s.c", HEADERS + "".join(c_search(f, first=slip) for f, slip in slips.items()))

        def seen(report):
            stages = [(each["name"], each["cases"], each["result"]) for each in report["stages"]]
            return report["result"], report.get("finding", {}).get("text"), stages

        together = {s["symbol"]: seen(s) for s in self.verify("s.c", status=1)["searches"]}
        for name, status in [("find_b", 1), ("find_d", 1), ("find_e", 0)]:
            alone = self.verify("s.c", "--symbol", name, status=status)
            self.assertEqual(together[name], seen(alone))
        self.assertEqual([together["find_a"], together["find_c"]], [together["find_e"]] * 2)

    def test_a_leak_is_laid_at_the_right_door(self):
        leak = "if (n == 9) { char *volatile lost = malloc(9); lost = 0; }"
        self.write("s.c", HEADERS + c_search("find_a") + c_search("find_b", first=leak))
        self.assertEqual(self.results("s.c", status=1), {"find_a": "pass", "find_b": "fail"})
