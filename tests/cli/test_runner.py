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
