"""make coverage: between them, the given programs must take every branch in impl/ both ways.

Usage: coverage.py LLVM_BIN PROGRAM...
The programs are built with source-based coverage, by the clang whose tools are in LLVM_BIN.
"""

import json
import os
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from fault_corpus import ROOT

# A file, a line, a column, and what happened there: a branch's way, or that a region ran.
Point = tuple[str, int, int, str]
CODE_REGION = 0


def functions(tools: Path, program: str) -> list[Any]:
    raw, merged = f"{program}.profraw", f"{program}.profdata"
    done = subprocess.run(
        [program], env={**os.environ, "LLVM_PROFILE_FILE": raw}, text=True, capture_output=True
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


def main() -> int:
    # One source line is compiled several times, once a path and once watched; their counts add up.
    counts: dict[Point, int] = defaultdict(int)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        programs = pool.map(partial(functions, Path(sys.argv[1])), sys.argv[2:])
        for function in (f for found in programs for f in found):
            files = [os.path.relpath(name, ROOT) for name in function["filenames"]]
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
    for name, line, column, what in missed:
        print(f"{name}:{line}:{column}: never {what}")
    branches = [count for point, count in ours.items() if point[3] != "run"]
    print(f"{sum(map(bool, branches))} of {len(branches)} branches taken")
    return 1 if missed or not branches else 0


if __name__ == "__main__":
    sys.exit(main())
