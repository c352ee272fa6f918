"""make bench-verify: time to first fault, beside a plain libFuzzer harness. Compiling is included.

Faults that need --deep or --linear are left out, since the harness has no way to see them.
"""

import resource
import statistics
import subprocess
import tempfile
import time
from typing import Callable

from fault_corpus import FAULTS, RIGHT, ROOT, Fault, read_faults, verify

LIMIT = 10
ROW = "{:<36} {:>8} {:>10} {:>8}"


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


def result(fault: Fault, *more: str) -> str:
    return str(verify(fault, *fault.options, *more)["result"])


def timed(run: Callable[[], bool]) -> tuple[float, bool]:
    began = time.monotonic()
    outcome = run()
    return time.monotonic() - began, outcome


def cell(seconds: float, as_expected: bool) -> str:
    return f"{seconds:.2f}" if as_expected else "missed"


def main() -> None:
    faults = [f for f in read_faults(FAULTS, []) if f.options == f.subject_options]
    ours, plain, twins = [], [], []
    print(ROW.format("seconds", "verify", "libFuzzer", "twin"))
    for fault in faults:
        ours.append(timed(lambda: result(fault) == "fail"))
        twins.append(timed(lambda: result(fault, *RIGHT) == "pass"))
    # Read before the other harness runs, whose memory would be counted too.
    largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    for fault, our, twin in zip(faults, ours, twins):
        plain.append(timed(lambda: plain_harness(fault)))
        print(ROW.format(fault.path.stem, cell(*our), cell(*plain[-1]), cell(*twin)), flush=True)

    print()
    totals = []
    for name, runs in [
        ("verify", ours),
        (f"libFuzzer, {LIMIT} s at most", plain),
        ("twins", twins),
    ]:
        seconds = [s for s, _ in runs]
        totals.append(sum(seconds))
        print(
            f"{name}: {sum(ok for _, ok in runs)} of {len(runs)}; median "
            f"{statistics.median(seconds):.2f} s, longest {max(seconds):.1f} s, "
            f"total {totals[-1]:.0f} s"
        )
    print(f"verify's total over libFuzzer's: {totals[0] / totals[1]:.2f}")
    print(f"largest process of verify: {largest / 1024:.0f} MiB")


if __name__ == "__main__":
    main()
