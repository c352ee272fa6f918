"""make check-coverage: which branches of check/ the tests took, by file. It only reports.

Run it from the top folder. The programs have run already, and have left their counts in PROFILES.
They were built by the clang whose tools are in LLVM_BIN.
"""

import argparse
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any


def export(tools: Path, profiles: Path, programs: list[str]) -> Any:
    raw = sorted(profiles.glob("*.profraw"))
    if not raw:
        raise SystemExit(f"no program left its counts in {profiles}")
    merged = profiles / "all.profdata"
    subprocess.run([tools / "llvm-profdata", "merge", *raw, "-o", merged], check=True)
    others = [f"-object={program}" for program in programs[1:]]
    exported = subprocess.run(
        [tools / "llvm-cov", "export", programs[0], *others, f"-instr-profile={merged}"],
        check=True,
        stdout=subprocess.PIPE,
    ).stdout
    return json.loads(exported)["data"][0]


def relative(name: str) -> str:
    return os.path.relpath(name)


def never_ran(functions: list[Any]) -> list[str]:
    """A function in a header has a copy in each file that uses it, and any of them may run."""
    calls: Counter[tuple[str, int, str]] = Counter()
    for function in functions:
        name = function["name"].rpartition(":")[2]  # A static one has its file's name in front.
        line = function["regions"][0][0]
        calls[relative(function["filenames"][0]), line, name] += function["count"]
    idle = sorted(place for place, count in calls.items() if count == 0)
    return [f"{file}:{line}: {name}" for file, line, name in idle if file.startswith("check/")]


def print_row(name: str, summaries: list[Any]) -> None:
    branches = sum(summary["branches"]["count"] for summary in summaries)
    taken = sum(summary["branches"]["covered"] for summary in summaries)
    share = f"{100 * taken // branches}%" if branches else "-"
    print(f"{name:<50}{branches:>9}{taken:>7}{share:>7}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--never-ran", action="store_true", help="list the functions that did not")
    parser.add_argument("tools", metavar="LLVM_BIN", type=Path)
    parser.add_argument("profiles", metavar="PROFILES", type=Path)
    parser.add_argument("programs", metavar="PROGRAM", nargs="+")
    options = parser.parse_args()

    data = export(options.tools, options.profiles, options.programs)
    files = {relative(file["filename"]): file["summary"] for file in data["files"]}
    ours = {name: summary for name, summary in files.items() if name.startswith("check/")}
    if not ours:
        raise SystemExit("nothing of check/ was measured")
    print(f"{'file':<50}{'branches':>9}{'taken':>7}{'share':>7}")
    for name in sorted(ours):
        print_row(name, [ours[name]])
    print_row("check/", list(ours.values()))

    idle = never_ran(data["functions"])
    if options.never_ran:
        print(*idle, sep="\n")
    hint = "" if options.never_ran or not idle else "; OPTIONS=--never-ran lists them"
    print(f"Functions that never ran: {len(idle)}{hint}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
