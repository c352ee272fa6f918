"""`make faults` looks for false accusations of every right twin, even when it is brief."""

import io
import sys
from contextlib import redirect_stdout
from unittest import mock

from support import FAULTS, ROOT, Subject, integration

sys.path.append(str(ROOT / "ci/checks"))
import faults  # noqa: E402

# The fault shows on "bb", and its saved vector passes on the twin whatever {twin} does.
SLIPS = """
#ifndef RIGHT
        return NULL;
#endif
    }} if (n > 40) {{ {twin}"""


class Brief(Subject):
    def problems(self, twin):
        path = self.folder / self.source(SLIPS.format(twin=twin))
        fault = faults.Fault(path, "edges", ["--max-pattern", "3", "--max-text", "50"])
        with redirect_stdout(io.StringIO()):
            return faults.check(fault, with_twin=True, brief=True, hints=[])

    @integration
    def test_a_twin_that_is_wrong_elsewhere_is_noticed(self):
        self.assertEqual(self.problems(""), [])
        (problem,) = self.problems("return NULL")
        self.assertRegex(problem, "^false alarm on its twin: .*wrong-answer")

    def test_no_twin_is_left_out(self):
        with mock.patch("sys.argv", ["faults.py", "--brief"]), redirect_stdout(io.StringIO()):
            with mock.patch("faults.check", return_value=[]) as check:
                faults.main()
        calls = [call.args for call in check.call_args_list]
        verified = [fault.path for fault, with_twin, *_ in calls if with_twin]
        self.assertGreater(len(verified), 80)
        self.assertEqual(verified, sorted(FAULTS.glob("*.c")))
