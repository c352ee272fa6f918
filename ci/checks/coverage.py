"""make coverage: between them, the given programs must take every branch in impl/ both ways.

The programs are built with source-based coverage, by the clang whose tools are in LLVM_BIN.
"""

import argparse
import json
import os
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, Optional

from fault_corpus import ROOT

# A file, a line, a column, and what happened there: a branch's way, or that a region ran.
Point = tuple[str, int, int, str]
CODE_REGION = 0


def functions(tools: Path, inputs: Optional[str], program: str) -> list[Any]:
    raw, merged = f"{program}.profraw", f"{program}.profdata"
    command = [program, inputs + Path(program).name] if inputs else [program]
    done = subprocess.run(
        command, env={**os.environ, "LLVM_PROFILE_FILE": raw}, text=True, capture_output=True
    )
    if done.returncode != 0:
        raise SystemExit(f"{program} failed:\n{done.stdout}{done.stderr}")
    subprocess.run([tools / "llvm-profdata", "merge", raw, "-o", merged], check=True)
    exported = subprocess.run(
        [tools / "llvm-cov", "export", program, f"-instr-profile={merged}"],
        check=True,
        capture_output=True,
    ).stdout
    found: list[Any] = json.loads(exported)["data"][0]["functions"]
    return found


def needs_failed_allocation(point: Point) -> bool:
    """Whether it is the test that follows a call of malloc, or the line that this guards."""
    name, line, _, what = point
    above = (ROOT / name).read_text().splitlines()[line - (3 if what == "run" else 2)]
    return "malloc(" in above and what != "false"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--inputs",
        metavar="PREFIX",
        help="each program is a fuzz harness, and replays the folder PREFIX + its name;"
        " it need not fail an allocation",
    )
    parser.add_argument("--only-tell", action="store_true", help="a missed branch is no failure")
    parser.add_argument("tools", metavar="LLVM_BIN", type=Path)
    parser.add_argument("programs", metavar="PROGRAM", nargs="+")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    # One source line is compiled several times, once a path and once watched; their counts add up.
    counts: dict[Point, int] = defaultdict(int)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        programs = pool.map(partial(functions, options.tools, options.inputs), options.programs)
        for function in (f for found in programs for f in found):
            files = [os.path.relpath(ROOT / name, ROOT) for name in function["filenames"]]
            for line, column, _, _, true, false, file, *_ in function["branches"]:
                counts[files[file], line, column, "true"] += true
                counts[files[file], line, column, "false"] += false
            for line, column, _, _, count, file, _, kind in function["regions"]:
                if kind == CODE_REGION and file == 0:
                    counts[files[file], line, column, "run"] += count
    ours = {point: count for point, count in counts.items() if point[0].startswith("impl/")}

    print(f"{'file':<24}{'branches':>9}{'taken':>7}")
    for name in sorted({point[0] for point in ours}):
        ways = [count for point, count in ours.items() if point[0] == name and point[3] != "run"]
        print(f"{name:<24}{len(ways):>9}{sum(map(bool, ways)):>7}")
    for path in sorted(Path(ROOT, "impl").glob("*.c")):
        if not any(point[0] == f"impl/{path.name}" for point in ours):
            print(f"impl/{path.name} has no code on this architecture")
    missed = sorted(point for point, count in ours.items() if count == 0)
    excused = [point for point in missed if options.inputs and needs_failed_allocation(point)]
    for point in missed:
        excuse = " (needs a failed allocation)" if point in excused else ""
        print("{}:{}:{}: never {}".format(*point) + excuse)
    branches = [count for point, count in ours.items() if point[3] != "run"]
    print(f"{sum(map(bool, branches))} of {len(branches)} branches taken")
    return 1 if (missed != excused and not options.only_tell) or not branches else 0


if __name__ == "__main__":
    sys.exit(main())
