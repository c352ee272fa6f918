"""kmpcheck vectors, the format, and the corpus."""

import json
from xml.etree import ElementTree

import jsonschema

from support import FAULTS, KMPCHECK, ROOT, SANITIZED, Test, expand, occurrences

CASE = {"id": "one", "pattern": "é", "text": "café", "first": 3}
SCHEMA = jsonschema.Draft202012Validator(
    json.loads((ROOT / "corpus/vectors.schema.json").read_text())
)


def file_of(*cases):
    return {"format": 1, "cases": list(cases)}


def with_keys(**keys):
    return file_of({k: v for k, v in {**CASE, **keys}.items() if v != "absent"})


class Corpus(Test):
    FILES = sorted((ROOT / "corpus/vectors").glob("*.json"))

    def cases(self):
        return [case for path in self.FILES for case in json.loads(path.read_text())["cases"]]

    def plain_cases(self):
        terms = {"ignore_case", "no_overlap", "from", "bound", "unit", "threads"}
        return [case for case in self.cases() if not terms & case.keys()]

    def test_it_keeps_to_the_schema(self):
        self.assertGreaterEqual(len(self.FILES), 3)
        for path in self.FILES:
            SCHEMA.validate(json.loads(path.read_text()))

    def test_python_agrees_with_every_record(self):
        for case in self.plain_cases():
            found = occurrences(expand(case["pattern"]), expand(case["text"]))
            answers = {
                "first": found[0] if found else None,
                "last": found[-1] if found else None,
                "all": found,
                "count": len(found),
            }
            for key in answers.keys() & case.keys():
                self.assertEqual(case[key], answers[key], case["id"])

    def test_it_passes_under_sanitizers(self):
        done = self.run_command("make", "-s", "vectors", cwd=ROOT)
        self.assertEqual(done.stdout, f"{len(self.cases())} passed, 0 failed\n")

    def test_it_is_bundled(self):
        report = self.report("vectors", "--subject", "fast")
        self.assertEqual(report["passed"], len(self.plain_cases()))
        self.assertEqual(report["skipped"], len(self.cases()) - report["passed"])


class Reading(Test):
    program = SANITIZED

    def check(self, content, status=0):
        self.write("v.json", json.dumps(content) if isinstance(content, dict) else content)
        return self.kmpcheck("vectors", "v.json", status=status)

    def refuse(self, content, *causes):
        done = self.check(content, status=2)
        for cause in ("v.json", *causes):
            self.assertIn(cause, done.stderr)
        self.assertEqual(done.stdout, "")

    def test_files_as_people_save_them(self):
        text = json.dumps(with_keys(), ensure_ascii=False, indent="\t").replace("\n", "\r\n")
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
            self.assertEqual(self.check(text.encode(encoding)).stdout, "1 passed, 0 failed\n")
        self.check(b"\xfe\xff" + text.encode("utf-16-be"))
        self.check(text.replace(": 3", ": 0.3E+1").replace(": 1", ": 1.0"))

    def test_every_way_to_write_bytes(self):
        text = [
            "a\0",
            {"hex": "FF 00\n0a"},
            {"repeat": [{"repeat": "b", "times": 2}, "\\u0000"], "times": 2},
            "😀",
            {"repeat": "", "times": 10**14},
        ]
        patterns = [
            ("\0", [1, 3]),
            ({"hex": "fF00"}, [2]),
            ("\\u0000", [7, 15]),
            ("😀", [21]),
            ({"repeat": {"repeat": "x", "times": 10**14}, "times": 0}, list(range(26))),
        ]
        content = file_of(
            *(
                {"id": str(i), "pattern": pattern, "text": text, "all": found}
                for i, (pattern, found) in enumerate(patterns)
            )
        )
        SCHEMA.validate(content)
        self.assertEqual(self.check(content).stdout, "5 passed, 0 failed\n")

    def test_bad_text_is_refused_with_its_line(self):
        for piece, cause in [
            (rb'"a\uZZZZ"', "invalid escape"),
            (rb'"\x41"', "invalid escape"),
            (rb'"\ud800"', "surrogate"),
            (rb'"\udc00\udc00"', "surrogate"),
            (b'"caf\xe9"', "invalid UTF-8"),
            (b'"\xc0\x80"', "invalid UTF-8"),
            (b'"\xed\xa0\x80"', "invalid UTF-8"),
            (b'"\0"', "control character"),
            (b'"a', "does not end"),
            (b"01", "number"),
            (b"1.", "number"),
            (b"1.00000000000000001", "15 digits"),
            (b"[1, ]", "trailing comma"),
            (b"[],", "trailing comma"),
            (b"```json", "Markdown"),
            (b"'a'", "double quotes"),
            (b"// no", "comments"),
            (b"[" * 2000, "nested"),
            (b"NaN", "without quotes"),
            (b"[{} {}]", "comma, colon or bracket"),
        ]:
            self.refuse(b'{"format": 1,\r\n\r\n"cases": ' + piece + b"\n}", "line 3", cause)
        self.refuse(b"", "empty")
        self.refuse(b"Here's a file:\n```json\n{}\n```", "Markdown")
        self.refuse(b'{"format": 1', "ends too soon")
        self.refuse(json.dumps(with_keys()) + " {}", "invalid JSON")
        self.refuse(json.dumps(with_keys()).encode("utf-16")[:-1], "invalid UTF-16")

    def test_the_reader_and_the_schema_refuse_the_same(self):
        for content, *causes in [
            (with_keys(First=3), '"one"', 'unknown key "First"'),
            (with_keys(first=1.5), '"one"', "fractional"),
            (with_keys(first=-1), "null"),
            (with_keys(first="3"), "must be a number"),
            (with_keys(all=[0.5]), "fractional"),
            (with_keys(count=None), "must be a number"),
            (with_keys(first="absent"), "no expectation"),
            (with_keys(id="absent"), "case 1"),
            (with_keys(text="absent"), '"text" is missing'),
            (with_keys(text=5), "must be a string"),
            (with_keys(text={"hex": "abc"}), "two hex digits"),
            (with_keys(text={"hex": "0x61"}), "only hex digits"),
            (with_keys(text={"hex": "61", "times": 2}), 'unknown key "times"'),
            (with_keys(text={"repeat": "a", "times": -1}), "at least 0"),
            (with_keys(memory={"text": 4096}), "limit of 4095"),
            (with_keys(chunks=[0]), "above 0"),
            (with_keys(tables={}), "empty"),
            (with_keys(tags=[1]), "strings"),
            (file_of(), "no cases"),
            ({"cases": [CASE]}, '"format" is missing'),
            ({"format": 4, "novelty": 1}, "format 4 is newer"),
            (file_of({**CASE, "memory": {"failed_allocation": 1}}), 'needs "format": 2'),
        ]:
            self.refuse(content, *causes)
            self.assertFalse(SCHEMA.is_valid(content), content)

    def test_duplicates_are_refused(self):
        self.refuse(
            json.dumps(with_keys()).replace('"first"', '"first": 3, "first"'),
            '"one"',
            'duplicate key "first"',
        )
        self.refuse(file_of(CASE, CASE), '"one"', "duplicate id")

    def test_expansion_is_refused_before_it_is_allocated(self):
        wraps = {"repeat": {"repeat": "ab", "times": 2**32}, "times": 2**31}
        for keys in (
            {"text": {"repeat": "a", "times": 2**28}},
            {"text": wraps},
            {"text": wraps, "huge": True},
            {"text": {"repeat": "a", "times": 2**35}, "huge": True},
        ):
            self.write("v.json", json.dumps(with_keys(**keys)))
            self.assert_refused(
                "past the limit",
                "vectors",
                "v.json",
                env={"ASAN_OPTIONS": "max_allocation_size_mb=16"},
            )

    def test_the_limit_counts_every_byte_of_a_wide_unit(self):
        def run(times):
            return {"repeat": "a", "times": times}

        def refuse(cause, **keys):
            # The second case is refused only if the first is not, and then neither is expanded.
            cases = [{**CASE, "pattern": "", "text": "", **keys}, {"id": "two"}]
            self.refuse({"format": 2, "cases": cases}, cause)

        for unit in (1, 2, 4):
            most = 2**28 // unit
            half = {"pattern": "", "text": run(most // 2)}
            refuse('case "two"', unit=unit, text=run(most))
            refuse("256 MiB", unit=unit, text=run(most + 1))
            refuse("256 MiB", unit=unit, pattern=run(most), text="a")
            refuse("256 MiB", unit=unit, earlier=[half, half], text="a")
            refuse("256 MiB", unit=unit, huge=True, text=[run(2**32), run(most + 1)])
            # The stage `huge` saves runs of over 2^32 units, however wide they are.
            refuse('case "two"', unit=unit, huge=True, text=run(2**34))
            refuse("2^34 units", unit=unit, huge=True, text=run(2**34 + 1))

    def test_a_wrong_record_is_blamed_on_the_record(self):
        for keys in (
            {"first": 2},
            {"last": None},
            {"all": [3, 4]},
            {"all": []},
            {"count": 2},
            {"tables": {"next": [0, 1]}},
            {"tables": {"f": [0, 1]}},
        ):
            self.assertIn("wrong record", self.check(with_keys(**keys), status=1).stdout)

    def test_folders_are_searched_and_none_may_be_empty(self):
        for name in ("all/a.json", "all/deeper/b.JSON"):
            self.write(name, json.dumps(with_keys()))
        self.write("none/notes.txt", "")
        self.assertEqual(self.report("vectors", "all")["passed"], 2)
        self.assert_refused("no cases", "vectors", "all", "none")
        self.assert_refused("No such file", "vectors", "missing.json")

    def test_a_subject_that_claims_no_case_has_not_passed(self):
        self.write("v.json", json.dumps(with_keys()))
        self.assert_refused(
            "no case", "vectors", "--subject", "fast", "--max-pattern", "1", "v.json"
        )

    def test_the_run_goes_on_after_a_crash(self):
        self.write(
            "v.json",
            json.dumps(file_of({**CASE, "id": "crash"}, {**CASE, "pattern": "c", "first": 0})),
        )
        self.program = KMPCHECK
        report = self.report(
            "vectors",
            "--subject",
            FAULTS / "pitfalls/5-signed-index.c",
            "--shape",
            "index",
            "v.json",
            status=1,
        )
        self.assertEqual((report["passed"], [f["id"] for f in report["failures"]]), (1, ["crash"]))

    def test_reports_hold_any_bytes(self):
        name = 'a<b>&"]]>\x1b\0\uffff é'
        self.write("v.json", json.dumps(with_keys(id=name, text={"hex": "00ff1b3c26"})))
        shown = self.kmpcheck("vectors", "--junit", "out.xml", "v.json", status=1).stdout
        self.assertNotIn("\x1b", shown)
        case = ElementTree.parse(self.folder / "out.xml").find("testsuite/testcase")
        self.assertTrue(case.get("name").startswith('a<b>&"]]>\\x1b'))
        self.assertIn(r'"\x00\xff\x1b<&"', case.find("failure").text)
        (failure,) = self.report("vectors", "v.json", status=1)["failures"]
        self.assertEqual(expand(failure["text"]), b"\0\xff\x1b<&")

    def test_an_old_junit_report_does_not_outlive_a_run_that_could_not_check(self):
        self.write("out.xml", "<testsuites/>")
        self.assert_refused("No such file", "vectors", "--junit", "out.xml", "missing.json")
        self.assertIsNotNone(ElementTree.parse(self.folder / "out.xml").find(".//error"))
