"""make faults: each wrong search must be caught, and its right twin must pass.

So must the stand-alone program of each finding fail on the one, and pass on the other.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from fault_corpus import FAULTS, RIGHT, SEED_NOTE, Fault, drawn, kmpcheck, read_faults, verify

ROW = "{:<36} {:<12} {:<17} {:>8} {:>6} {:>6}"
BRIEF_STRIDE = 15
# Only the first shard has the stages that cannot be dealt out, and measures growth.
BRIEF_SHARD = "1/8"
MOST_FACES = 2
NEAR_LINES = 3
LEAST_HINTS = 3


def catcher(report: dict[str, Any]) -> tuple[str, str]:
    """The stage that failed, and the kind of its finding."""
    if "finding" not in report:
        return "growth", "quadratic"
    stage = next(s["name"] for s in report["stages"] if s["result"] == "fail")
    return stage, report["finding"]["kind"]


def replay_problems(fault: Fault, saved: str) -> list[str]:
    replay = ["vectors", "--subject", fault.subject, *fault.subject_options, saved]
    problems = []
    if kmpcheck(*drawn(*replay)).returncode != 1:
        problems.append("the saved vector does not fail on it")
    if kmpcheck(*drawn(*replay, *RIGHT)).returncode != 0:
        problems.append("the saved vector does not pass on its twin")
    return problems


def program_problems(finding: dict[str, Any]) -> list[str]:
    """kmpcheck has seen the program fail, but that is what is under test."""
    if "repro" not in finding:
        return [finding["no_repro"]]
    problems = []
    for flag, status, problem in [("-URIGHT", 1, "passes"), ("-DRIGHT", 0, "fails its twin")]:
        done = subprocess.run([finding["repro"], flag], capture_output=True)
        if done.returncode != status:
            problems.append(f"its program {problem}: exit {done.returncode}")
    return problems


def points_to_twin(fault: Fault, places: list[str]) -> bool:
    lines = enumerate(fault.path.read_text().splitlines(), 1)
    twins = [number for number, line in lines if "TWIN(" in line]
    named = [int(p.rpartition(":")[2]) for p in places if p.startswith(f"{fault.subject}:")]
    return any(abs(line - twin) <= NEAR_LINES for line in named for twin in twins)


def hint_problems(hints: list[bool]) -> list[str]:
    print(f"Of {len(hints)} findings that say where to look, {sum(hints)} are near the fault.")
    if len(hints) >= LEAST_HINTS and 3 * sum(hints) < 2 * len(hints):
        return ["that is under two thirds"]
    return []


def length(value: Any) -> int:
    """Of BYTES in the vector format."""
    if isinstance(value, str):
        return len(value.encode())
    if isinstance(value, list):
        return sum(map(length, value))
    if "hex" in value:
        return len(bytes.fromhex(value["hex"]))
    return length(value["repeat"]) * int(value["times"])


def ran_whole(twin: dict[str, Any], name: str) -> bool:
    """Whether the stage had cases, and none that the search claims was left out."""
    if name in ("growth", "hostile"):
        return bool(twin["growth"]["result"] != "not measured")
    stage = next(s for s in twin["stages"] if s["name"] == name)
    skipped = sum(count for why, count in stage["skipped"].items() if why != "unclaimed")
    return bool(stage["cases"]) and not skipped


def twin_runs(fault: Fault, report: dict[str, Any]) -> list[list[str]]:
    """Options for the twin, to try until one gives it the stage that caught the fault.

    The narrow ones have only the pattern length that failed, and the last has no haste.
    """
    plain = [o for o in fault.options if o != "--deep"]
    if "finding" not in report:
        return [plain]
    shrunk = re.search(r"shrunk from m = (\d+)", report["finding"]["found_by"])
    m = shrunk[1] if shrunk else str(length(report["finding"]["pattern"]))
    narrow = [*plain, "--min-pattern", m, "--max-pattern", m]
    return [plain, *[narrow] * (plain == fault.options), [*narrow, "--deep"]]


def false_alarms(twin: dict[str, Any]) -> list[str]:
    if twin["result"] == "pass":
        return []
    return [f"false alarm on its twin: {twin.get('finding') or twin['growth']}"]


def check_twin_briefly(fault: Fault) -> tuple[float, list[str]]:
    plain = [o for o in fault.options if o != "--deep"]
    twin = verify(fault, *plain, "--fail-fast", "--shard", BRIEF_SHARD, *RIGHT)
    return twin["seconds"], false_alarms(twin)


def check_twin(fault: Fault, report: dict[str, Any]) -> tuple[float, list[str]]:
    """A twin that is spared the fault's stage would show nothing about that stage."""
    stage, _ = catcher(report)
    seconds = 0.0
    for options in twin_runs(fault, report):
        twin = verify(fault, *options, *RIGHT)
        seconds += twin["seconds"]
        if false_alarms(twin) or ran_whole(twin, stage):
            return seconds, false_alarms(twin)
    return seconds, [f"its twin skips cases of the stage {stage}"]


def check(fault: Fault, with_twin: bool, brief: bool, hints: list[bool]) -> list[str]:
    """Adds to `hints` whether each finding that says where to look is right in that."""
    with tempfile.TemporaryDirectory() as folder:
        saved = str(Path(folder, "saved.json"))
        haste = ["--fail-fast"] * (brief or "--deep" in fault.options)
        report = verify(fault, *fault.options, *haste, "--save", saved, "--repro", folder)
        problems = replay_problems(fault, saved) if "finding" in report else []
        for finding in report["findings"]:
            problems += program_problems(finding)
    hints += [points_to_twin(fault, f["look_at"]) for f in report["findings"] if "look_at" in f]
    caught = report["result"] == "fail"
    if not caught:
        problems.append("escaped")
    elif ("finding" in report) == (fault.kind == "quadratic"):
        problems.append("caught for another reason than its own")
    elif len(report["findings"]) > MOST_FACES:
        problems.append(f"one fault is reported {len(report['findings'])} times")
    twin_seconds = "-"
    if with_twin:
        seconds, twin_problems = check_twin_briefly(fault) if brief else check_twin(fault, report)
        twin_seconds = f"{seconds:.1f}"
        problems += twin_problems
    stage, kind = catcher(report) if caught else ("ESCAPED", "-")
    count = "-" if haste else len(report["findings"])
    print(ROW.format(fault.path.stem, stage, kind, count, f"{report['seconds']:.2f}", twin_seconds))
    for problem in problems:
        print(f"  FAIL: {problem}")
    sys.stdout.flush()
    return problems


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="parts of the names to run")
    parser.add_argument("--no-twins", action="store_true", help="do not verify the right twins")
    parser.add_argument(
        "--brief",
        action="store_true",
        help="but for a few, stop at the fault, and verify the twin on one shard",
    )
    parser.add_argument("--cross", action="store_true", help="those for other CPUs instead")
    arguments = parser.parse_args()
    faults = read_faults(FAULTS, arguments.only, arguments.cross)
    whole = faults[::BRIEF_STRIDE] if arguments.brief else faults
    if arguments.brief:
        print(f"Brief: {len(whole)} of {len(faults)} run whole, the rest on shard {BRIEF_SHARD}.")
    print(SEED_NOTE)
    print(ROW.format("fault", "stage", "finding", "findings", "in s", "twin s"))
    hints: list[bool] = []
    failed = sum(bool(check(f, not arguments.no_twins, f not in whole, hints)) for f in faults)
    problems = hint_problems(hints)
    for problem in problems:
        print(f"  FAIL: {problem}")
    print(f"{len(faults) - failed} passed, {failed} failed")
    return 1 if failed or problems else 0


if __name__ == "__main__":
    sys.exit(main())
