"""The closing line of `make mutants` passes only what it ran."""

import sys
from collections import Counter
from contextlib import redirect_stdout

from support import ROOT, Test

sys.path.append(str(ROOT / "ci/checks"))
import mutants  # noqa: E402


class ClosingLine(Test):
    def test_each_fate(self):
        for name, result, line in [
            ("new", "killed", "1 passed, 0 failed"),
            ("new", "survived", "0 passed, 1 failed"),
            ("new", "not run", "0 passed, 0 failed, 1 not run"),
            ("new", "did not compile", "0 passed, 0 failed"),
            ("new", "same machine code", "0 passed, 0 failed"),
            ("listed", "not run", "0 passed, 0 failed, 1 not run"),
            ("listed", "survived", "1 passed, 0 failed"),
            ("listed", "killed", "0 passed, 1 failed"),
            ("listed", "gone", "0 passed, 1 failed"),
        ]:
            with self.subTest(name=name, result=result), redirect_stdout(None):
                fates = Counter([mutants.verdict(name, result, {"listed"})])
                self.assertEqual(mutants.closing_line(fates), line)
