"""kmpcheck init, and the file that it writes."""

import json

import jsonschema

from support import HEADERS, ROOT, Searches, c_search, python_search

SCHEMA = json.loads((ROOT / "corpus/settings.schema.json").read_text())
EVERY_KEY = {
    "file": "s.py",
    "symbol": "find",
    "call": "find(text, pattern)",
    "shape": "index",
    "min_pattern": 1,
    "max_pattern": 9,
    "max_text": 99,
    "allow": ["empty-pattern"],
    "padding": 0,
    "plain": True,
    "last": False,
    "ignore_case": False,
    "no_overlap": False,
    "strnstr": False,
    "unit": 1,
    "start": False,
    "any_start": False,
    "threads": False,
    "flags": [],
    "confined": True,
    "comment": "",
}


class Settings(Searches):
    def settings(self, *entries, encoding="utf-8"):
        text = json.dumps({"format": 1, "searches": entries}, indent=1)
        self.write("p/kmpcheck.json", text.replace("\n", "\r\n").encode(encoding))

    def test_what_was_worked_out_holds_after_a_move(self):
        self.write("p/LICENSE", "")
        self.write("p/far/away/none.h", "#define NONE (-1)\n")
        self.write(
            "p/src/s.c",
            f'{HEADERS}#include "none.h"\n#ifdef WITH_IT\n'
            "int search_back(const char *pat, int m, const char *text, int n) {"
            " for (int i = n - m; i >= 0; i--) if (!memcmp(text + i, pat, m)) return i;"
            " return NONE; }\n#endif\n",
        )
        self.kmpcheck("init", "p")
        written = (self.folder / "p/kmpcheck.json").read_text()
        jsonschema.validate(json.loads(written), SCHEMA)
        self.assertEqual(
            json.loads(written)["searches"],
            [
                {
                    "file": "src/s.c",
                    "symbol": "search_back",
                    "call": "search_back(pattern, m, text, n)",
                    "shape": "rindex",
                    "last": True,
                    "flags": ["-idirafterfar/away", "-DWITH_IT"],
                    "confined": True,
                }
            ],
        )
        self.assert_refused("exists already", "init", "p")
        self.assertEqual((self.folder / "p/kmpcheck.json").read_text(), written)
        (self.folder / "p").rename(self.folder / "new place")
        self.write("new place/later.py", python_search("find", wrong=True))
        report = self.verify("new place")
        self.assertEqual([s["file"] for s in report["searches"]], ["new place/src/s.c"])
        self.assertNotIn("guess", report["basis"])
        self.assertNotIn("assumed", report)
        # Its name alone would now be taken for a search for the first match.
        self.plant(
            self.folder / "new place/src/s.c",
            "int i = n - m; i >= 0; i--",
            "int i = 0; i <= n - m; i++",
        )
        finding = self.verify("new place", status=1)["finding"]
        self.run_command("sh", "-c", finding["replay"], status=1)

    def test_a_user_allows_the_empty_pattern_and_gives_a_call(self):
        self.write(
            "p/s.py",
            "def find(text, pattern):\n    return text.find(pattern) if pattern else -1\n"
            "def kmp(text, pattern, table):\n    return text.find(pattern)\n"
            "def find_first_of(text, pattern):\n"
            "    return next((i for i, c in enumerate(text) if c in pattern), -1)\n",
        )
        self.kmpcheck("init", "p")
        self.assertEqual(
            self.results("p", status=1),
            {"find": "fail", "kmp": "unchecked", "find_first_of": "unchecked"},
        )
        find, kmp, _ = json.loads((self.folder / "p/kmpcheck.json").read_text())["searches"]
        self.assertIn("--call", kmp["comment"])
        picked = self.results("p", "--symbol=find", "--allow=empty-pattern")
        self.assertEqual(picked, {"find": "pass"})
        find["allow"], kmp["call"] = ["empty-pattern"], "kmp(text, pattern, 0)"
        self.settings(find, kmp)
        self.assertEqual(self.results("p"), {"find": "pass", "kmp": "pass"})

    def test_a_function_that_has_gone_is_not_taken_from_libc(self):
        self.write("p/s.c", HEADERS + c_search("find"))
        self.settings(
            {"file": "s.c", "symbol": "strstr", "call": "strstr(text, pattern)"},
            {"file": "s.c", "symbol": "search"},
            {"file": "gone.c"},
        )
        reasons = [s["reason"] for s in self.verify("p", status=2)["searches"]]
        for reason, cause in zip(reasons, ["no longer has", "no function search", "No such file"]):
            self.assertIn(cause, reason)
        self.assertEqual(len(reasons), 3)

    def test_nothing_is_written_without_a_search(self):
        self.write("p/a.py", "x = 1\n")
        self.assert_refused("no search was found", "init", "p")
        self.assertFalse((self.folder / "p/kmpcheck.json").exists())

    def test_every_key_of_format_1_in_any_encoding(self):
        self.write("p/s.py", python_search("find"))
        keys = set(SCHEMA["$defs"]["search"]["properties"])
        self.assertEqual(keys, {*EVERY_KEY, "aligned_reads", "target", "cpu", "alphabet"})
        jsonschema.validate({"format": 1, "searches": [EVERY_KEY]}, SCHEMA)
        for encoding in ["utf-8-sig", "utf-16"]:
            self.settings(EVERY_KEY, encoding=encoding)
            spec = self.verify("p/kmpcheck.json")["spec"]
            self.assertEqual((spec["file"], spec["unit"], spec["plain"]), ("p/s.py", 1, True))

    def test_a_mistake_gets_its_line(self):
        for cause, entry in [
            ('line 9: unknown key "max-patern"; the nearest is "max_pattern"', {"max-patern": 1}),
            ('line 9: unknown key "Symbol"; the nearest is "symbol"', {"Symbol": "f"}),
            ('line 9: unknown key "exec"', {"exec": "true"}),
            ('line 9: "last" must be true or false', {"last": "yes"}),
            ('line 9: "max_text" must be a number', {"max_text": "9"}),
            ('line 9: "allow" must be a list of strings', {"allow": "leak"}),
            ('line 9: "flags" must be a list of strings', {"flags": [1]}),
            ('line 9: "call" must be a string', {"call": "a\0b"}),
            ("line 9: --shape cannot be 'first'", {"shape": "first"}),
            ("line 9: --aligned-reads takes a power of two", {"aligned_reads": 3}),
            ("line 8: --min-pattern is above", {"min_pattern": 2, "max_pattern": 1}),
        ]:
            self.settings({"file": 'a":\\.c'}, {"file": "s.c", **entry})
            self.assert_refused(f"p/kmpcheck.json: {cause}", "verify", "p")
        for cause, text in [
            ("line 2: format 2 is newer", '{"new": 1,\n"format": 2}'),
            ('line 1: "format" is missing', '{"searches": []}'),
            ('line 1: "searches" must be a list with', '{"format": 1, "searches": []}'),
            ('line 2: this entry has no "file"', '{"format": 1, "searches": [\n{"last": true}]}'),
            ('line 2: duplicate key "format"', '{"format": 1,\n"format": 1}'),
            ("line 2: invalid JSON: a trailing comma", '{\n"format": 1,}'),
            ("line 1: it must be an object", "[]"),
        ]:
            self.write("p/kmpcheck.json", text)
            self.assert_refused(f"p/kmpcheck.json: {cause}", "verify", "p")
