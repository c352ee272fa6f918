"""make fuzz-score: how many known faults the fuzzers find in their usual time."""

import argparse
import os
import random
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterator

from fault_corpus import FAULTS, ROOT, kmpcheck, read_faults
from mutants import calibrate, fate, plans, read_equivalent
from mutate import Mutant, mutants
from time_verify import LIMIT, cell, plain_harness, timed

FINDING = "An input fails"
VERIFY_ONLY = ("drawn", "allocation", "computed-fall-back", "hash-", "unset-")
# The settings of the make that runs this script must not change the default run.
MAKE_SETTINGS = ("MAKE", "MFLAGS", "FUZZ_", "ENGINE", "JOBS", "SUBJECT", "OPTIONS")


def killed_mutants(objects: list[str], seed: int) -> Iterator[tuple[str, Mutant]]:
    """Those that `make mutants` kills, with their files, in a seeded order."""
    listed = read_equivalent()
    pool = [
        (plan, mutant)
        for plan in plans(objects)
        for mutant in mutants(plan.file, (ROOT / plan.file).read_text())
        if mutant.name not in listed
    ]
    random.Random(seed).shuffle(pool)
    calibrated = {}
    for plan, mutant in pool:
        if plan.file not in calibrated:
            calibrated[plan.file] = calibrate(plan)
        if fate((*calibrated[plan.file], mutant)) == "killed":
            yield plan.file, mutant


def default_fuzz(tree: Path, seed: int) -> str:
    """From the seeds alone up to the first finding. Says what found that, or how the run ended."""
    shutil.rmtree(tree / "build/fuzz", ignore_errors=True)
    with subprocess.Popen(
        ["make", "-s", "fuzz", "DEPS=:", f"FUZZ_SEED={seed}"],
        cwd=tree,
        env={k: v for k, v in os.environ.items() if not k.startswith(MAKE_SETTINGS)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        start_new_session=True,
    ) as run:
        lines: list[str] = []
        try:
            for line in run.stdout or []:
                if line.startswith(FINDING):
                    return "caught by " + lines[-1].removeprefix("Fuzzing ").split(" for ")[0]
                lines.append(line.strip())
            return "missed" if run.wait() == 0 else "no finding, but: " + " ".join(lines[-2:])
        finally:
            if run.poll() is None:
                os.killpg(run.pid, signal.SIGTERM)
                run.communicate()


def share(caught: int, total: int) -> str:
    return f"{caught} of {total}, {100 * caught / total:.1f}%"


def score_mutants(objects: list[str], count: int, seed: int) -> str:
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder, "tree")
        shutil.copytree(ROOT, tree, symlinks=True, ignore=shutil.ignore_patterns(".git"))
        # If the unchanged tree failed, every mutant would seem to be caught.
        if (outcome := default_fuzz(tree, seed)) != "missed":
            raise SystemExit(f"make fuzz fails on the unchanged tree: {outcome}")
        shutil.copytree(tree, Path(folder, "unchanged"), symlinks=True)
        for _, (file, mutant) in zip(range(count), killed_mutants(objects, seed)):
            (tree / file).write_text(mutant.source)
            began = time.monotonic()
            outcomes.append(default_fuzz(tree, seed))
            print(f"{time.monotonic() - began:4.0f} s  {outcomes[-1]}: {mutant.name}", flush=True)
            shutil.rmtree(tree)
            shutil.copytree(Path(folder, "unchanged"), tree, symlinks=True)
    caught = sum(outcome.startswith("caught") for outcome in outcomes)
    return f"make fuzz on mutants, seed {seed}: {share(caught, len(outcomes))}"


def score_faults(seed: int) -> str:
    row = "{:<36} {:>8} {:>8}"
    # The others are made for stages that only verify has, or have a contract that a plain harness
    # lacks.
    faults = [
        f
        for f in read_faults(FAULTS, [])
        if f.options == f.subject_options
        and f.has_plain_contract
        and not f.needs_other_cpu
        and not f.path.name.startswith(VERIFY_ONLY)
    ]
    ours, plain = [], []
    print(row.format("seconds", "fuzz", "plain"))
    for fault in faults:
        command = ["fuzz", fault.subject, f"--seconds={LIMIT}", f"--seed={seed}", *fault.options]
        ours.append(timed(lambda: kmpcheck(*command).returncode == 1))
        plain.append(timed(lambda: plain_harness(fault)))
        print(row.format(fault.path.stem, cell(*ours[-1]), cell(*plain[-1])), flush=True)
    return "\n".join(
        f"{name} on corpus/faults, {LIMIT} s: {share(sum(ok for _, ok in runs), len(runs))}"
        for name, runs in [("kmpcheck fuzz", ours), ("the plain harness", plain)]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutants", type=int, default=100, help="the size of the sample")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--no-faults", action="store_true", help="leave corpus/faults out")
    parser.add_argument("objects", nargs="+", help="the unchanged suite, as for mutants.py")
    options = parser.parse_args()
    scores = []
    if options.mutants > 0:
        scores.append(score_mutants(options.objects, options.mutants, options.seed))
    if not options.no_faults:
        scores.append(score_faults(options.seed))
    if not scores:
        raise SystemExit("nothing is left to score")
    print("", *scores, sep="\n")


if __name__ == "__main__":
    main()
