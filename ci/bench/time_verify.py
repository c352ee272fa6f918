"""make bench-verify: times beside a release and a plain libFuzzer harness. Compiling is included.

Faults that need --deep or --linear are left out, since the harness has no way to see them.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from fault_corpus import FAULTS, KMPCHECK, RIGHT, ROOT, SEED, SEED_NOTE, Fault, drawn
from fault_corpus import read_faults

LIMIT = 10
RELEASE = "f0c0a46"
ROW = "{:<36} {:>8} {:>8} {:>8} {:>8} {:>8} {:>10}"


def build_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"commit {RELEASE} is needed to compare with; use a whole clone")
    folder.mkdir()
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    subprocess.run(["make", "-s", "-j2", "-C", folder, "build/kmpcheck"], check=True)
    return folder / "build/kmpcheck"


def option(fault: Fault, name: str, default: str) -> str:
    return fault.options[fault.options.index(name) + 1] if name in fault.options else default


def plain_harness(fault: Fault) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [
                "clang",
                "-O1",
                "-g",
                "-fsanitize=fuzzer,address,undefined",
                "-fno-sanitize-recover=all",
                f"-DSEED={SEED}",
                f"-DPADDING={option(fault, '--padding', '0')}",
                f"-DSHAPE_{option(fault, '--shape', 'memmem')}",
                str(ROOT / "ci/bench/plain_harness.c"),
                str(fault.path),
                "-o",
                "harness",
            ],
            cwd=folder,
            check=True,
        )
        command = ["./harness", f"-max_total_time={LIMIT}", "-timeout=2", "-seed=1"]
        return subprocess.run(command, cwd=folder, capture_output=True).returncode != 0


@dataclass
class Run:
    first_line: float  # seconds until it was printed
    whole: float
    status: int
    faults: int
    memory: int  # the most KiB that it and its processes held together


def memory_of(pid: str) -> int:
    """Of this process and those below it. Pages that they share count once."""
    try:
        rollup = Path("/proc", pid, "smaps_rollup").read_text().split()
        children = Path("/proc", pid, "task", pid, "children").read_text().split()
        return int(rollup[rollup.index("Pss:") + 1]) + sum(map(memory_of, children))
    except (OSError, ValueError):
        return 0


def peak_memory(process: "subprocess.Popen[str]") -> int:
    peak = 0
    while process.poll() is None:
        peak = max(peak, memory_of(str(process.pid)))
        time.sleep(0.1)
    return peak


def run_command(command: list[str]) -> Run:
    began = time.monotonic()
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        with ThreadPoolExecutor(1) as pool:
            memory = pool.submit(peak_memory, process)
            lines = [process.stdout.readline()]
            first_line = time.monotonic() - began
            lines += process.stdout.readlines()
            whole = time.monotonic() - began
    faults = sum(line.startswith("FAIL") for line in lines)
    return Run(first_line, whole, process.returncode, faults, memory.result())


def run_verify(*arguments: str, program: Path = KMPCHECK) -> Run:
    return run_command([str(program), "verify", *drawn(*arguments)])


def timed(run: Callable[[], bool]) -> tuple[float, bool]:
    began = time.monotonic()
    outcome = run()
    return time.monotonic() - began, outcome


def cell(seconds: float, as_expected: bool) -> str:
    return f"{seconds:.2f}" if as_expected else "missed"


def summarise(name: str, runs: list[tuple[float, bool]]) -> None:
    seconds = [s for s, _ in runs]
    print(
        f"{name}: {sum(ok for _, ok in runs)} of {len(runs)}; median "
        f"{statistics.median(seconds):.2f} s, longest {max(seconds):.1f} s, "
        f"total {sum(seconds):.0f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-plain", action="store_true", help="leave the plain harness out")
    parser.add_argument("--contracts", action="store_true", help="the faults of other contracts")
    arguments = parser.parse_args()
    with_plain = not arguments.no_plain and not arguments.contracts
    faults = [
        f
        for f in read_faults(FAULTS, [])
        if f.options == f.subject_options
        and f.has_plain_contract != arguments.contracts
        and not f.needs_other_cpu
    ]
    ours, twins, old_twins, plain = [], [], [], []
    folder = tempfile.TemporaryDirectory()
    release = build_release(Path(folder.name, "release"))
    print(SEED_NOTE)
    print(ROW.format("seconds", "first", "whole", "findings", "twin", RELEASE, "libFuzzer"))
    for fault in faults:
        ours.append(our := run_verify(fault.subject, *fault.options))
        twins.append(twin := run_verify(fault.subject, *fault.options, *RIGHT))
        old_twins.append(old := run_verify(fault.subject, *fault.options, *RIGHT, program=release))
        plain += [timed(lambda: plain_harness(fault))] if with_plain else []
        cells = [cell(our.first_line, our.status == 1), f"{our.whole:.2f}", str(our.faults)]
        cells += [cell(run.whole, run.status == 0) for run in (twin, old)]
        cells += [cell(*plain[-1]) if plain else "-"]
        print(ROW.format(fault.path.stem, *cells), flush=True)
    costly = run_verify("ci/bench/searchers.cpp", "--symbol", "boyer_moore")

    print()
    summarise("verify, to the first fault", [(r.first_line, r.status == 1) for r in ours])
    summarise("verify, to its end", [(r.whole, r.status == 1) for r in ours])
    summarise("twins", [(r.whole, r.status == 0) for r in twins])
    summarise(f"twins, {RELEASE}", [(r.whole, r.status == 0) for r in old_twins])
    summarise("libstdc++'s Boyer-Moore", [(costly.whole, costly.status == 0)])
    if plain:
        summarise(f"libFuzzer, {LIMIT} s at most", plain)
    print(f"reported exactly once: {sum(r.faults == 1 for r in ours)} of {len(ours)}")
    print(f"most memory: {max(r.memory for r in [*ours, *twins, costly]) / 1024:.0f} MiB")


if __name__ == "__main__":
    main()
