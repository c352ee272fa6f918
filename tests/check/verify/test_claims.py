"""--alphabet and --allow long-pattern, and searches whose arguments share their memory."""

import json

import jsonschema

from support import HEADERS, ROOT, Subject, c_search, expand, integration

FEW = ["--max-pattern", "12", "--max-text", "80", "--shard", "2/6"]
EACH_BYTE = "for (size_t k = 0; k < n + m; k++) { unsigned char c = k < n ? text[k] : pat[k - n]; "


class Claims(Subject):
    compiler = "gcc"

    def search(self, first, wrong=False):
        self.write("s.c", HEADERS + c_search("find", wrong, first=first))
        return "s.c"

    def aborting(self, condition, wrong=False):
        return self.search(f"{EACH_BYTE} if ({condition}) abort(); }}", wrong)

    def test_a_finding_names_the_claim_under_which_the_search_passes(self):
        for source, option in [
            (lambda: self.aborting("c == '#'"), ["--alphabet", "[^#]"]),
            (lambda: self.aborting("c == 0"), ["--alphabet", "[^\\x00]"]),
            (lambda: self.aborting("c >= 0xf8"), ["--alphabet", "utf8"]),
            (lambda: self.aborting("c >= 0x80"), ["--alphabet", "ascii"]),
            (lambda: self.aborting("c < 'a' || c > 'z'"), ["--alphabet", "[a-z]"]),
            (lambda: self.search("if (m > n) abort();"), ["--allow", "long-pattern"]),
        ]:
            with self.subTest(option):
                finding = self.finding(source(), *FEW[2:], "--min-pattern", "1")
                self.assertEqual(finding["option"].replace("'", "").split(), option)
                self.report("verify", "s.c", *FEW, *option)

    def test_a_fault_within_the_alphabet_is_shrunk_within_it_and_names_none(self):
        source = self.aborting("!c || !strchr(\"ACGT\", c)", wrong=True)
        options = ["--alphabet", "[ACGT]", "--allow", "empty-pattern"]
        (finding,) = self.report("verify", source, *FEW, *options, status=1)["findings"]
        self.assertEqual((finding["pattern"], finding["text"]), ("A", "A"))
        self.assertNotIn("option", finding)
        self.run_command("sh", "-c", finding["replay"], status=1)

    def test_a_script_gets_only_valid_text_with_long_characters(self):
        body = "def find(text: bytes, pattern: bytes):\n    pattern.decode()\n"
        body += "    return {}\n"
        self.write("s.py", body.format("text.decode().encode().find(pattern)"))
        self.assertEqual(self.report("verify", "s.py", *FEW, "--alphabet=utf8")["alphabet"], "utf8")
        self.write("s.py", body.format("text.decode().find(pattern.decode())"))
        finding = self.finding("s.py", *FEW[2:], "--alphabet=utf8")
        self.assertGreater(len(expand(finding["text"])), len(expand(finding["text"]).decode()))

    @integration
    def test_fuzz_keeps_to_the_alphabet(self):
        source = self.aborting("!c || !strchr(\"ACGT\", c)")
        self.kmpcheck("fuzz", source, "--alphabet", "[ACGT]", "--seconds", "1")


class SharedMemory(Subject):
    compiler = "gcc"
    SCHEMA = json.loads((ROOT / "corpus/vectors.schema.json").read_text())

    def test_a_finding_is_shrunk_saved_and_shown(self):
        slip = "if (m && m <= n && pat < text && pat + m > text) return 0;"
        self.write("s.c", HEADERS + c_search("find", first=slip))
        self.write_case("a", "ba", 1)
        finding = self.finding("s.c", *FEW[2:], "--save", "v.json", "--repro", "out")
        sizes = len(finding["pattern"]), len(finding["text"]), finding["memory"]["pattern_at"]
        self.assertEqual(sizes, (2, 2, -1))
        saved = json.loads((self.folder / "v.json").read_text())
        jsonschema.validate(saved, self.SCHEMA)
        self.assertEqual((saved["format"], len(saved["cases"])), (3, 2))
        self.assertEqual(self.kinds_in_file("s.c"), ["wrong-answer"])
        self.run_command("sh", finding["repro"], status=1)

    def test_a_bad_placement_is_refused(self):
        for version, memory, cause in [
            (2, {"pattern_at": 1}, '"pattern_at" needs "format": 3'),
            (2, {"track_unset": True}, '"track_unset" needs "format": 3'),
            (3, {"pattern_at": 1, "pattern": 0}, "not both"),
            (3, {"pattern_at": 0.5}, "pattern_at"),
            (3, {"track_unset": 1}, "true or false"),
            (3, {"pattern_at": 0}, "must touch the text and agree"),
            (3, {"pattern_at": 3}, "must touch the text and agree"),
            (3, {"pattern_at": -2}, "must touch the text and agree"),
        ]:
            case = {"id": "x", "pattern": "a", "text": "ba", "first": 1, "memory": memory}
            file = {"format": version, "cases": [case]}
            self.write("v.json", json.dumps(file))
            self.assert_refused(cause, "vectors", "v.json")
            is_valid = jsonschema.Draft202012Validator(self.SCHEMA).is_valid(file)
            self.assertEqual(is_valid, "agree" in cause)
