"""The known-wrong searches in corpus/faults, and running kmpcheck on them."""

import json
import os
import random
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
KMPCHECK = Path(os.environ.get("KMPCHECK_UNDER_TEST") or ROOT / "build" / "kmpcheck")
FAULTS = ROOT / "corpus" / "faults"
RIGHT = ["--", "-DRIGHT"]
OTHER_CONTRACTS = "ignoring-case bounded units start no-overlap threads combined".split()

# The thresholds of the drawn faults come from this as they are compiled.
SEED = int(os.environ.get("FAULT_SEED") or random.randrange(1, 10**6))
SEED_NOTE = f"Thresholds are drawn from FAULT_SEED={SEED}."


@dataclass(frozen=True)
class Fault:
    path: Path
    kind: str
    options: list[str]

    @property
    def subject(self) -> str:
        return os.path.relpath(self.path, ROOT)

    @property
    def has_plain_contract(self) -> bool:
        return self.kind not in OTHER_CONTRACTS

    @property
    def needs_other_cpu(self) -> bool:
        """So it shows to no fuzzer, nor on the first CPU that `verify` tries."""
        return self.kind in ("target", "dispatch")

    @property
    def subject_options(self) -> list[str]:
        """The options that `vectors` and `fuzz` take too."""
        return [o for o in self.options if o not in ("--deep", "--linear")]


def read_faults(folder: Path, only: list[str], cross: bool = False) -> list[Fault]:
    """The folder's faults whose names hold any of `only`; all if that is empty.

    With `cross` they are those that need a cross compiler or qemu, and otherwise the rest.
    """
    faults = []
    for path in sorted(folder.glob("*.c")):
        header = re.match(r"/\* Kind: (\S+)\n(?: \* Options: (.*)\n)?", path.read_text())
        if not header:
            raise SystemExit(f"{path} does not open with its Kind")
        is_named = not only or any(name in path.stem for name in only)
        if is_named and (header[1] == "target") == cross:
            faults.append(Fault(path, header[1], (header[2] or "").split()))
    if not faults:
        raise SystemExit(f"no faults in {folder}")
    return faults


def kmpcheck(*arguments: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([str(KMPCHECK), *arguments], cwd=ROOT, text=True, capture_output=True)


def drawn(*arguments: str) -> list[str]:
    """The arguments, and this run's seed for the compiler."""
    return [*arguments, *["--"] * ("--" not in arguments), f"-DSEED={SEED}"]


def verify(fault: Fault, *more: str) -> dict[str, Any]:
    """The JSON report. Failing to check is an error, never a catch or a pass."""
    done = kmpcheck("verify", fault.subject, "--json", *drawn(*more))
    if done.returncode not in (0, 1):
        raise SystemExit(f"{fault.subject}: exit {done.returncode}\n{done.stderr}")
    report: dict[str, Any] = json.loads(done.stdout)
    return report
