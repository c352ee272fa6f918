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

    def test_a_program_must_fail_and_then_pass_on_the_twin(self):
        for body, problems in [
            ('[ "$1" = -DRIGHT ]', []),
            ("exit 0", ["its program passes: exit 0"]),
            ("exit 1", ["its program fails its twin: exit 1"]),
            ('[ "$1" = -DRIGHT ] || exit 125', ["its program passes: exit 125"]),
        ]:
            script = self.write("run.sh", f"#!/bin/sh\n{body}\n")
            script.chmod(0o755)
            self.assertEqual(faults.program_problems({"repro": str(script)}), problems)
        self.assertEqual(faults.program_problems({"no_repro": "why"}), ["why"])

    def test_lines_that_are_far_from_the_fault_are_noticed(self):
        fault = faults.Fault(self.write("f.c", "\n" * 9 + "TWIN(1, 2)\n"), "edges", [])
        places = [f"{fault.subject}:13", f"{fault.subject}:14", "other.h:10"]
        hints = [faults.points_to_twin(fault, [place]) for place in places]
        self.assertEqual(hints, [True, False, False])
        with redirect_stdout(io.StringIO()):
            self.assertEqual(faults.hint_problems(hints), ["that is under two thirds"])
            self.assertEqual(faults.hint_problems([True, True, False]), [])

    def test_no_twin_is_left_out(self):
        with mock.patch("faults.check", return_value=[]) as check, redirect_stdout(io.StringIO()):
            for which in ([], ["--cross"]):
                with mock.patch("sys.argv", ["faults.py", "--brief", *which]):
                    faults.main()
        calls = [call.args for call in check.call_args_list]
        verified = [fault.path for fault, with_twin, *_ in calls if with_twin]
        self.assertGreater(len(verified), 80)
        self.assertEqual(sorted(verified), sorted(FAULTS.glob("*.c")))
