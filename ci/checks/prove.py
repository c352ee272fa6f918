#!/usr/bin/env python3
"""Prove the shipped searches with Frama-C, then plant faults in copies.

docs/proofs.md says what is proved. Logs go under build/prove/.
SAMPLE=N in the environment plants only every Nth fault; all the proofs still run.
Exit status: 0 all passed, 1 a proof or a self-test failed, 2 could not check.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OUT = ROOT / "build" / "prove"

LEMMAS = "impl/proofs/lemmas.h"
NAIVE = "oracle/naive.c"
ISABELLE = "impl/kmp_isabelle.c"
PAULSON = "impl/kmp_paulson.c"
MORRIS = "impl/kmp_morris.c"
FSTAR = "impl/horspool_fstar.c"
HORSPOOL = "impl/horspool.c"
TWO_WAY = "impl/two_way.c"

# What each file must state, as functions and their named postconditions. With one deleted, all that
# is left would still be proved.
ALL = ("theorem_all", "exactly")
THEOREMS = {
    TWO_WAY: (ALL, ("theorem_last", "greatest")),
    MORRIS: (ALL, ("theorem_chunk", "exactly"), ("theorem_chunk", "state")),
    **dict.fromkeys((ISABELLE, PAULSON, FSTAR, HORSPOOL), (ALL,)),
    LEMMAS: (),
    NAIVE: (("naive_search", "found"), ("naive_search", "least")),
}
FILES = tuple(THEOREMS)
HEADERS = (
    "impl/algorithm.h",
    "impl/kmpcheck.h",
    "impl/two_way.h",
    "impl/proofs/*.h",
    "oracle/naive.h",
)

# Functions that may go without a proof. docs/proofs.md must name each.
TRUSTED: frozenset[str] = frozenset()

# The prover is limited by steps, so that no result depends on the load; the
# time-out only stops a prover that hangs. A smoke test passes by using up its
# steps, so it gets fewer.
STEPS = 500_000
SMOKE_STEPS = 30_000
WP = """-machdep x86_64 -warn-unsigned-overflow -warn-unsigned-downcast
    -warn-signed-downcast -wp -wp-rte -wp-definitions-terminate
    -wp-model Typed+cast -wp-prover cvc4 -wp-par 1 -wp-cache none
    -wp-timeout 300 -wp-smoke-timeout 300""".split()
ONLY_SMOKE = (
    "-wp-prop=-@requires,-@ensures,-@assigns,-@assert,-@invariant," "-@variant,-@terminates"
)

# Any other warning may mean that WP assumed something, and fails the run.
# The casts are those from `void *table` to its entries.
EXPECTED_WARNING = re.compile(
    r"Missing terminates clause for \w+, populates 'terminates \\true'"
    r"|implicit conversion from void \* to (size_t|ptrdiff_t|Factors) (const )?\*"
    r"|Cast with incompatible pointers types"
    r" \(source: sint8\*\) \(target: ([su]int64|__anonstruct_Factors_\d+)\*\)"
)

# Every function must end, so a `terminates` clause could only weaken that.
ASSUMPTION = r"\b(?:admit|axiom|axiomatic|inductive)\b|\bterminates\b[^;.]*;"
INCLUDE_PROOF = r'#ifdef __FRAMAC__\n#include "proofs/.*"\n#endif'
CONTRACT = ("postcondition", "assigns clause", "termination clause")


class CannotCheck(Exception):
    """A tool is missing or stopped, or a plant no longer fits the source."""


class Rejected(Exception):
    """The source is not proved. The message starts with the reason."""


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def run(command: Sequence[str], root: Path, log: Path) -> str:
    # Frama-C resolves relative paths against $PWD, not the working directory.
    env = os.environ | {"PWD": str(root), "WHY3CONFIG": str(OUT / "why3.conf")}
    env["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1"  # Huge pages save about a tenth of the time.
    with log.open("w") as out:
        if subprocess.call(command, cwd=root, env=env, stdout=out, stderr=out):
            raise CannotCheck(f"{command[0]} stopped; {log} ends:\n{read(log)[-800:]}")
    return read(log)


def reject_any(reason: str, items: Sequence[str]) -> None:
    if items:
        raise Rejected(f"{reason}: " + "\n    ".join(items))


@dataclass(frozen=True)
class Proof:
    """The checks of one file of the tree at `root`, with logs in `out`."""

    root: Path
    file: str
    out: Path

    def wp(self, log: str, options: Sequence[str]) -> str:
        command = ["frama-c", self.file, *WP]
        if self.file not in (LEMMAS, NAIVE):
            # The shared lemmas are proved once, as a file of their own.
            names = re.findall(r"void (lemma_\w+)\(", read(self.root / LEMMAS))
            command += ["-wp-skip-fct", ",".join(names)]
        return run([*command, *options], self.root, self.out / log)

    def scan(self) -> None:
        for glob in (self.file, *HEADERS):
            for path in sorted(self.root.glob(glob)):
                text, name = read(path), path.relative_to(self.root)
                words = re.findall(ASSUMPTION, text)
                reject_any("assumption", [f"{w} in {name}" for w in words])
                if "__FRAMAC__" in re.sub(INCLUDE_PROOF, "", text):
                    raise Rejected(f"hidden code: {name} tests __FRAMAC__")

    def theorems(self) -> None:
        """As Frama-C reads the file, so that a comment or an `#if 0` does not count."""
        printed = run(["frama-c", self.file, "-print"], self.root, self.out / "printed.c")
        stated = {
            (function, name)
            for contract, function in re.findall(
                r"^/\*@((?:(?!\*/).)*)\*/\n[\w ]+ (\w+)\([^;{]*\{", printed, re.M | re.S
            )
            for name in re.findall(r"ensures\s+(\w+):", contract)
        }
        missing = [pair for pair in THEOREMS[self.file] if pair not in stated]
        reject_any("no theorem", [f"{function} must ensure '{name}'" for function, name in missing])

    def goals(self, only: Sequence[str] = ()) -> int:
        """Prove the goals and count them. WP exits 0 when some are left."""
        report = os.path.relpath(self.out / "properties.tsv", self.root)
        log = self.wp(
            "goals.log",
            [
                "-wp-steps",
                str(STEPS),
                *only,
                "-then",
                "-metrics",
                "-metrics-by-function",
                "-report-untried",
                "-report-csv",
                report,
            ],
        )
        total = re.search(r"Proved goals: +(\d+) / ([1-9]\d*)", log)
        if not total:
            raise Rejected("no goals")
        left = re.findall(r"Goal typed_cast_(\w+ : (?!Valid).*)", log)
        if any(": Failed" in goal for goal in left):
            raise CannotCheck(f"cvc4 broke down; see {self.out}/goals.log")
        if total[1] != total[2]:
            reject_any("unproved", left or [total[0]])
        warnings = [" ".join(text.split()) for text in re.findall(r"Warning:(.*(?:\n .*)*)", log)]
        reject_any("warning", [text for text in warnings if not EXPECTED_WARNING.fullmatch(text)])
        return int(total[1])

    def audit(self) -> None:
        """After `goals`: each function has a whole contract, all proved."""
        listed = re.findall(r"Stats for function <(.*)/(\w+)>", read(self.out / "goals.log"))
        if not listed:
            raise CannotCheck(f"{self.out}/goals.log lists no functions")
        exempt = TRUSTED | {name for file, name in listed if file == LEMMAS and self.file != LEMMAS}
        lines = read(self.out / "properties.tsv").splitlines()[1:]
        rows = {tuple(line.split("\t")[3:6]) for line in lines}
        # A precondition is proved at each call, where it has a row of its own.
        reject_any(
            "left out",
            [
                f"{name}: {kind} is {status}"
                for name, kind, status in sorted(rows)
                if name not in exempt and kind != "precondition" and status != "Valid"
            ],
        )
        reject_any(
            "left out",
            [
                f"{name} has no {kind}"
                for _, name in listed
                for kind in CONTRACT
                if name not in exempt and (name, kind, "Valid") not in rows
            ],
        )

    def smoke(self) -> int:
        """Look for contradictions, from which anything could be proved."""
        log = self.wp("smoke.log", ["-wp-smoke-tests", "-wp-steps", str(SMOKE_STEPS), ONLY_SMOKE])
        results = re.findall(r"\[(\w+)\] Smoke-test typed_cast_(\w+)", log)
        reject_any("smoke test", [name for result, name in results if result != "Passed"])
        if not results:
            raise Rejected("no smoke tests")
        return len(results)

    def check(self) -> str:
        self.scan()
        self.theorems()
        goals = self.goals()
        self.audit()
        return f"{goals:4} goals proved, {self.smoke():3} smoke tests passed"


@dataclass(frozen=True)
class Plant:
    """A change to a copy of `file`, which must be rejected for `reason`."""

    name: str
    file: str
    old: str
    new: str
    reason: str = "unproved"
    only: str = ""  # picks the goals that should break, to save time
    header: str = ""  # is changed in place of `file`, which includes it


def addition(name: str, text: str, reason: str) -> Plant:
    return Plant(name, NAIVE, "#ifndef STEP", text + "\n#ifndef STEP", reason)


PROMISE = "//@ assigns \\nothing; ensures x > 0;\n"
PLANTS = (
    Plant(
        "naive-misses-last-window",
        NAIVE,
        "i + m <= n; i++",
        "i + m < n; i++",
        only="-wp-fct naive_search -wp-prop=@ensures",
    ),
    Plant(
        "isabelle-resumes-too-far",
        ISABELLE,
        "pos + m - fs[m - 1];",
        "pos + m;",
        only="-wp-fct kmp2 -wp-prop=skips_none",
    ),
    Plant(
        "paulson-forgets-border",
        PAULSON,
        "j = nxt[j];\n        }\n    }\n    if",
        "j = 0;\n        }\n    }\n    if",
        only="-wp-fct search -wp-prop=@invariant",
    ),
    Plant(
        "morris-stops-early",
        MORRIS,
        "N - n >= M - m",
        "N - n > M - m",
        only="-wp-fct kmp -wp-prop=@ensures",
    ),
    Plant(
        "fstar-shifts-too-far",
        FSTAR,
        "(ptrdiff_t)(m - k - 1) -",
        "(ptrdiff_t)(m - k) -",
        only="-wp-fct boyer_moore_horspool -wp-prop=@invariant",
    ),
    Plant(
        "horspool-never-ends",
        HORSPOOL,
        "i += shift[t[i + m - 1]];",
        "i += shift[t[i + m - 1]] - 1;",
        only="-wp-fct horspool -wp-prop=@variant",
    ),
    Plant(
        "two-way-uses-one-order",
        TWO_WAY,
        "greatest_suffix(p, m, backward, true)",
        "greatest_suffix(p, m, backward, false)",
        only="-wp-fct kmpcheck_factorize -wp-prop=both_orders",
    ),
    Plant(
        "two-way-shifts-too-far",
        TWO_WAY,
        "i += right - f.split + 1;",
        "i += right - f.split + 2;",
        only="-wp-fct two_way -wp-prop=passed",
    ),
    Plant(
        "two-way-never-forgets",
        TWO_WAY,
        "j = 0;\n            continue;",
        "continue;",
        only="-wp-fct two_way -wp-prop=remembered",
    ),
    Plant(
        "two-way-backward-table",
        TWO_WAY,
        "(pattern, m, true)",
        "(pattern, m, false)",
        only="-wp-fct build -wp-prop=definition",
    ),
    Plant(
        "read-past-the-end",
        NAIVE,
        "j < m; j++",
        "j <= m; j++",
        only="-wp-fct sublist_at -wp-prop=@assert",
    ),
    Plant(
        "wraparound",
        NAIVE,
        "i + m <= n; i++",
        "i <= n - m; i++",
        only="-wp-fct naive_search -wp-prop=@assert",
    ),
    Plant("loop-without-variant", NAIVE, " loop variant m - j;", ""),
    Plant(
        "contradictory-precondition",
        NAIVE,
        "requires m <= PTRDIFF_MAX",
        "requires m < n && n < m && m <= PTRDIFF_MAX",
        "smoke test",
    ),
    Plant(
        "no-goals", NAIVE, "ensures found:", "ensures renamed:", "no goals", only="-wp-prop=found"
    ),
    Plant(
        "admit", NAIVE, "    return true;", "    //@ admit i > 0;\n    return true;", "assumption"
    ),
    addition("axiom", "//@ axiomatic A { axiom a: 0 == 1; }", "assumption"),
    addition(
        "function-without-contract", "//@ assigns \\nothing;\nvoid extra(void) {}", "left out"
    ),
    addition(
        "contract-without-function",
        PROMISE + "void assumed(int x);\n" + PROMISE + "void extra(int x) { assumed(x); }",
        "unproved",
    ),
    addition("code-hidden-from-prover", "#ifndef __FRAMAC__\n#endif", "hidden code"),
    Plant(
        "theorem-all-gone",
        HORSPOOL,
        "size_t theorem_all(",
        "size_t other(",
        "no theorem: theorem_all",
        header="impl/proofs/interface.h",
    ),
    Plant(
        "theorem-chunk-gone",
        MORRIS,
        "size_t theorem_chunk(",
        "size_t other(",
        "no theorem: theorem_chunk",
        header="impl/proofs/kmp_morris.h",
    ),
    Plant(
        "theorem-last-gone",
        TWO_WAY,
        "size_t theorem_last(",
        "size_t other(",
        "no theorem: theorem_last",
        header="impl/proofs/two_way.h",
    ),
    Plant(
        "theorem-cut-short",
        MORRIS,
        "ensures state: is_my(stream, at + N, x, M, c->j);",
        "",
        "no theorem: theorem_chunk must ensure 'state'",
        header="impl/proofs/kmp_morris.h",
    ),
)


def folder(name: str) -> Path:
    path = OUT / name
    path.mkdir(parents=True)
    return path


def prove(file: str) -> str:
    return Proof(ROOT, file, folder(Path(file).stem)).check()


def self_test(plant: Plant) -> str:
    copy = folder(f"planted/{plant.name}")
    for part in ("impl", "oracle"):
        shutil.copytree(ROOT / part, copy / part)
    changed = plant.header or plant.file
    source = read(copy / changed)
    if source.count(plant.old) != 1:
        raise CannotCheck(f"{changed} must hold {plant.old!r} exactly once")
    (copy / changed).write_text(source.replace(plant.old, plant.new))
    run(["frama-c", plant.file], copy, copy / "parse.log")
    proof = Proof(copy, plant.file, copy)
    try:
        if plant.only:
            proof.goals(plant.only.split())
        else:
            proof.check()
    except Rejected as why:
        if not str(why).startswith(plant.reason):
            raise Rejected(f"expected '{plant.reason}', got {why}") from None
        return f"rejected ({plant.reason})"
    raise Rejected("the planted fault was accepted")


def set_up() -> None:
    tools = ("frama-c", "why3", "cvc4", "gcc")
    missing = [tool for tool in tools if not shutil.which(tool)]
    if missing:
        raise CannotCheck(
            f"missing {', '.join(missing)}; on Debian: "
            "apt-get install frama-c-base why3 cvc4 gcc"
        )
    shutil.rmtree(OUT, ignore_errors=True)
    OUT.mkdir(parents=True)
    log = OUT / "why3.log"
    if "Found prover CVC4" not in run(["why3", "config", "detect"], ROOT, log):
        raise CannotCheck(f"why3 does not recognise cvc4; see {log}")


def outcome(job: Callable[[], str]) -> tuple[int, str]:
    try:
        return 0, job()
    except Rejected as why:
        return 1, f"FAILED, {why}"
    except (CannotCheck, OSError) as error:
        return 2, f"ERROR, {error}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="prove only these, and plant nothing"
    )
    chosen = parser.parse_args().files
    for file in chosen:
        if file not in FILES:
            parser.error(f"{file} has no proof; these do: {' '.join(FILES)}")
    sample = os.environ.get("SAMPLE") or "1"
    if not re.fullmatch(r"[1-9][0-9]*", sample):
        parser.error(f"SAMPLE must be a positive whole number, not {sample!r}")
    plants = () if chosen else PLANTS[:: int(sample)]
    began = time.monotonic()
    try:
        set_up()
    except (CannotCheck, OSError) as error:
        print(f"prove: {error}", file=sys.stderr)
        return 2
    jobs = {file: partial(prove, file) for file in chosen or FILES}
    jobs |= {f"planted {p.name}": partial(self_test, p) for p in plants}
    worst = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        outcomes = pool.map(outcome, jobs.values())
        for name, (status, message) in zip(jobs, outcomes):
            print(f"{name:36} {message}", flush=True)
            worst = max(worst, status)
    sampled = ""
    if 0 < len(plants) < len(PLANTS):
        sampled = f", with only {len(plants)} of {len(PLANTS)} faults planted (SAMPLE={sample})"
    print(
        f"prove: {'FAILED' if worst else 'passed'} in "
        f"{time.monotonic() - began:.0f} s{sampled}; logs are in build/prove/"
    )
    return worst


if __name__ == "__main__":
    sys.exit(main())
