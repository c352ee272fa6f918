"""make faults: each wrong search must be caught, and its right twin must pass."""

import argparse
import sys
import tempfile
from typing import Any

from fault_corpus import FAULTS, RIGHT, Fault, kmpcheck, read_faults, verify

ROW = "{:<36} {:<12} {:<17} {:>6} {:>6}"


def catcher(report: dict[str, Any]) -> tuple[str, str]:
    """The stage that failed, and the kind of its finding."""
    if "finding" not in report:
        return "growth", "quadratic"
    stage = next(s["name"] for s in report["stages"] if s["result"] == "fail")
    return stage, report["finding"]["kind"]


def replay_problems(fault: Fault, saved: str) -> list[str]:
    replay = ["vectors", "--subject", fault.subject, *fault.subject_options, saved]
    problems = []
    if kmpcheck(*replay).returncode != 1:
        problems.append("the saved vector does not fail on it")
    if kmpcheck(*replay, *RIGHT).returncode != 0:
        problems.append("the saved vector does not pass on its twin")
    return problems


def check(fault: Fault, with_twin: bool) -> list[str]:
    with tempfile.NamedTemporaryFile(suffix=".json") as saved:
        report = verify(fault, *fault.options, "--save", saved.name)
        problems = replay_problems(fault, saved.name) if "finding" in report else []
    caught = report["result"] == "fail"
    if not caught:
        problems.append("escaped")
    elif ("finding" in report) == (fault.kind == "quadratic"):
        problems.append("caught for another reason than its own")
    twin_seconds = "-"
    if with_twin:
        twin = verify(fault, *(o for o in fault.options if o != "--deep"), *RIGHT)
        twin_seconds = f"{twin['seconds']:.1f}"
        if twin["result"] != "pass":
            problems.append(f"false alarm on its twin: {twin.get('finding', twin['growth'])}")
    stage, kind = catcher(report) if caught else ("ESCAPED", "-")
    print(ROW.format(fault.path.stem, stage, kind, f"{report['seconds']:.2f}", twin_seconds))
    for problem in problems:
        print(f"  FAIL: {problem}")
    sys.stdout.flush()
    return problems


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="parts of the names to run")
    parser.add_argument("--no-twins", action="store_true", help="do not verify the right twins")
    arguments = parser.parse_args()
    faults = read_faults(FAULTS, arguments.only)
    print(ROW.format("fault", "stage", "finding", "in s", "twin s"))
    failed = sum(bool(check(fault, not arguments.no_twins)) for fault in faults)
    print(f"{len(faults) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
