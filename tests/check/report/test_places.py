"""SARIF and JUnit say where each finding lies."""

import json
from xml.etree import ElementTree

from support import HEADERS, Searches, c_search, python_search


class Places(Searches):
    def test_findings_have_their_file_and_line(self):
        overflow = "\nvolatile int top = 0x7fffffff; if (m > n) top++;"
        self.write("p/a #<é.c", HEADERS + c_search("find") + c_search("kmp", first=overflow))
        prepared = "def kmp(text, pattern, table):\n    pass\n"
        self.write("p/b.py", prepared + python_search("find", wrong=True))
        self.verify("p", "--sarif", "r.sarif", "--junit", "r.xml", status=1)
        log = json.loads((self.folder / "r.sarif").read_text())
        (run,) = log["runs"]
        self.assertEqual((log["version"], run["tool"]["driver"]["name"]), ("2.1.0", "kmpcheck"))
        places = [result["locations"][0]["physicalLocation"] for result in run["results"]]
        self.assertEqual(
            [
                (r["ruleId"], r["level"], p["artifactLocation"]["uri"], p["region"]["startLine"])
                for r, p in zip(run["results"], places)
            ],
            [
                ("sanitizer-report", "error", "p/a%20%23%3C%C3%A9.c", 7),
                ("not-checked", "warning", "p/b.py", 1),
                ("wrong-answer", "error", "p/b.py", 3),
            ],
        )
        rules = {rule["id"] for rule in run["tool"]["driver"]["rules"]}
        self.assertLessEqual({result["ruleId"] for result in run["results"]}, rules)
        self.assertEqual(
            [
                (case.get("classname"), case.get("file"), case.get("line"), case[0].tag)
                for case in ElementTree.parse(self.folder / "r.xml").iter("testcase")
                if case[0].tag in ("failure", "error")
            ],
            [
                ("p/a #<é.c (kmp)", "p/a #<é.c", "7", "failure"),
                ("p/b.py (kmp)", "p/b.py", "1", "error"),
                ("p/b.py (find)", "p/b.py", "3", "failure"),
            ],
        )

    def test_sarif_keeps_the_rules_for_output_files(self):
        self.write("s.py", python_search("find"))
        notes = self.write("notes.json", '{"version": "1"}')
        self.assert_refused("holds something else", "verify", "s.py", "--sarif", "notes.json")
        self.assertEqual(notes.read_text(), '{"version": "1"}')
        self.assert_refused("is an input", "verify", "s.py", "--sarif", "s.py")
        self.assert_refused("both lead to it", "verify", "s.py", "--sarif", "r", "--junit", "r")
        for subject, status, results in [("s.py", 0, []), ("gone.py", 2, None)]:
            self.kmpcheck("verify", subject, *self.FEW, "--sarif", "r", status=status)
            (run,) = json.loads((self.folder / "r").read_text())["runs"]
            self.assertEqual(run.get("results"), results)
            self.assertEqual(run["invocations"][0]["executionSuccessful"], status == 0)
