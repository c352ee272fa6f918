"""make bench-cli: `find` beside ripgrep on 1 GB, and `vectors` at two sizes. Best of several."""

import gzip
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

from fault_corpus import KMPCHECK, ROOT

ENGLISH = Path("/usr/share/dictd/gcide.dict.dz")
SIZE = 10**9
PATTERNS = ["Sherlock Holmes", "photosynthesis", "zebra", "the"]


def best(commands: list[list[str]], rounds: int) -> list[float]:
    """The commands take turns, so that all meet the same machine."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(rounds):
        for command, own in zip(commands, times):
            began = time.monotonic()
            done = subprocess.run(command, capture_output=True)
            own.append(time.monotonic() - began)
            if done.returncode > 1:
                raise SystemExit(done.stderr.decode())
    return [min(own) for own in times]


def time_find(folder: Path) -> None:
    english = gzip.decompress(ENGLISH.read_bytes())
    path = folder / "english"
    with path.open("wb") as file:
        for done in range(0, SIZE, len(english)):
            file.write(english[: SIZE - done])
    print("| Pattern | `find --impl fast --count` | The same on one core | `rg -F -c` |")
    print("|---|--:|--:|--:|")
    for pattern in PATTERNS:
        find = [str(KMPCHECK), "find", "--impl", "fast", "--count", pattern, str(path)]
        one_core = ["taskset", "-c", str(min(os.sched_getaffinity(0))), *find]
        times = best([find, one_core, ["rg", "-F", "-c", pattern, str(path)]], 9)
        print(f"| {pattern} | " + " | ".join(f"{seconds:.3f} s" for seconds in times) + " |")


def time_vectors(folder: Path) -> None:
    commands = []
    for count in (10_000, 100_000):
        cases = [
            {"id": f"case-{i}", "pattern": f"<{i}>", "text": f"..<{i}>..", "first": 2}
            for i in range(count)
        ]
        path = folder / f"{count}.json"
        path.write_text(json.dumps({"format": 1, "cases": cases}))
        commands.append([str(KMPCHECK), "vectors", str(path)])
    small, large = best(commands, 3)
    print(
        f"\nvectors: {small:.2f} s for 10,000 cases and {large:.2f} s for 100,000, "
        f"{large / small:.1f} times as long"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as scratch:
        time_find(Path(scratch))
        time_vectors(Path(scratch))
