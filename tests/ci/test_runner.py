"""tests/run.py counts what went unchecked as failed."""

import sys

from support import ROOT, Test

MODULE = """import unittest
class T(unittest.TestCase):
    def test_one(self): pass
    def test_two(self): {body}
"""


class Runner(Test):
    def test_no_skip_passes(self):
        for body, line, counts, status in [
            ("pass", "ok 2 - two", "4 passed, 0 failed", 0),
            ("self.skipTest('no')", "ok 2 - two", "3 passed, 1 failed", 1),
            # cmocka has written a skip in both ways.
            ("pass", "ok 2 # SKIP two", "3 passed, 1 failed", 1),
            ("pass", "not ok 2 # SKIP two", "3 passed, 1 failed", 1),
        ]:
            with self.subTest(body=body, line=line):
                self.write("test_it.py", MODULE.format(body=body))
                self.write("unit", f"#!/bin/sh\necho 'ok 1 - one'; echo '{line}'").chmod(0o755)
                command = [sys.executable, ROOT / "tests/run.py", ".", "./unit"]
                self.assertIn(counts, self.run_command(*command, status=status).stdout)

    def run_folder(self, *options, status):
        command = [sys.executable, ROOT / "tests/run.py", ".", *options]
        done = self.run_command(*command, status=status)
        return done.stdout + done.stderr

    def test_each_way_to_go_wrong_fails_one_test_at_any_depth(self):
        for body in [
            "self.fail()",
            "raise KeyError",
            "__import__('os')._exit(0)",
            "__import__('os').abort()",
            "\n        with self.subTest(): self.fail()",
            "\n        with self.subTest(): self.skipTest('no')",
        ]:
            with self.subTest(body):
                self.write("a/b/test_it.py", MODULE.format(body=body))
                self.assertIn("\n1 passed, 1 failed\n", self.run_folder(status=1))

    def test_nothing_to_run_is_no_pass(self):
        self.assertIn("no tests in", self.run_folder(status=1))
        self.write("test_it.py", MODULE.format(body="pass"))
        self.assertIn("\n1 passed, 0 failed\n", self.run_folder("--only", "two", status=0))
        self.assertIn("no test is named", self.run_folder("--only", "three", status=1))
        for module in ("", "import absent", "raise SystemExit(0)"):
            self.write("test_other.py", module)
            self.assertIn("\n2 passed, 1 failed\n", self.run_folder(status=1))

    def test_each_test_is_of_just_one_kind(self):
        marked = MODULE.replace("    def test_two", "    @support.integration\n    def test_two")
        self.write("test_it.py", "import support\n" + marked.format(body="self.fail()"))
        self.write("tests/integration/test_more.py", MODULE.format(body="pass"))
        self.assertIn("\n1 passed, 0 failed\n", self.run_folder("--kind", "everyday", status=0))
        self.assertIn("\n2 passed, 1 failed\n", self.run_folder("--kind", "integration", status=1))
        self.assertIn("\n3 passed, 1 failed\n", self.run_folder(status=1))
