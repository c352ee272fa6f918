"""make mutants: the suite must kill every mutant of impl/ and of the oracle's search.

Usage: mutants.py OBJECT...   (the unchanged suite)
ONLY=text in the environment picks the mutants with that in their name, and SAMPLE=N every Nth.
A survivor must be listed, with its reason, in equivalent-mutants.txt. Those are run only with
RECHECK=1, which fails if one of them is killed after all.
"""

import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

from fault_corpus import ROOT
from mutate import Mutant, mutants

EQUIVALENT = ROOT / "ci/checks/equivalent-mutants.txt"
UNITS = ["oracle/naive.c", *sorted(f"impl/{path.name}" for path in ROOT.glob("impl/*.c"))]
LOOP = sorted(f"impl/{path.name}" for path in ROOT.glob("impl/fast_*.h"))  # Each path includes it.
FILES = [*UNITS, *LOOP]
SANITIZE = ["-fsanitize=address,shift,bool,nonnull-attribute", "-fno-sanitize-recover=all"]
COMPILE = [
    "gcc",
    "-std=c11",
    "-Og",
    *SANITIZE,
    "-Werror=return-type",
    "-pipe",
    f"-include{ROOT}/tests/fake_cpu/cpu.h",
    "-I.",
    f"-I{ROOT}",
    "-c",
]
# These run over SIMDe, and the rest as on a CPU with SSE2 alone, whatever this one has.
EMULATED = ("impl/fast_avx2.c", "impl/fast_avx512.c")
EMULATE = [f"-I{ROOT}/tests/fake_cpu", "-DKMPCHECK_EMULATE_AVX512"]
LINKER = ["-fuse-ld=gold"] if shutil.which("ld.gold") else []  # It is quicker.
# These include fast.c and the loop, so they are compiled with each mutant of those.
PATHS_TEST, WORK_TEST = "tests/impl/test_paths.c", "tests/impl/test_work.c"
PROGRAMS: dict[str, list[str]] = {
    "test_paths": ["-lcmocka"],
    "test_library": ["-Wl,--wrap=malloc,--wrap=free", "-lcmocka"],
    "test_work": ["-lcmocka"],
    "sweep": [],
}


@dataclass(frozen=True)
class Plan:
    """How the mutants of one file are built and tried."""

    file: str
    units: list[str]  # What is compiled again.
    subjects: list[str]  # What the sweep is run on.
    objects: list[str]
    programs: tuple[str, ...] = ("test_library", "sweep")
    # The CPU time after which each program counts as hung.
    seconds: dict[str, float] = field(default_factory=dict)


def plans(objects: list[str]) -> list[Plan]:
    present = subprocess.run(
        [str(ROOT / "build/kmpcheck"), "list"], text=True, check=True, capture_output=True
    ).stdout.split()
    special = {
        "oracle/naive.c": ["horspool"],
        "impl/pattern.c": ["kmp-morris", "horspool", "fast"],
        "impl/registry.c": ["horspool"],
        "impl/stream.c": ["kmp-morris"],
        "impl/two_way.c": ["two-way", "fast-portable"],
    }
    found = []
    for file in UNITS:
        subjects = special.get(file, [Path(file).stem.replace("_", "-")])
        if file in EMULATED and "fast-sse2" in present:
            # test_library would object to a path that the CPU lacks.
            found.append(Plan(file, [file], subjects, objects, ("sweep",)))
        elif file == "impl/fast.c":
            programs = ("test_paths", "test_library", "sweep")
            found.append(Plan(file, [file, PATHS_TEST], subjects, objects, programs))
        elif subjects[0] in present:
            found.append(Plan(file, [file], subjects, objects))
        else:
            print(f"{file} is left out: it is for another architecture")
    # The shared loop is tried on wide vectors that count its work, on words, and on the real
    # vectors that are quickest to compile.
    paths = [name for name in ("fast-portable", "fast-sse2", "fast-neon") if name in present]
    units = [f"impl/{name.replace('-', '_')}.c" for name in paths]
    programs = ("test_work", "test_library", "sweep")
    return found + [
        Plan(file, [WORK_TEST, *units], ["fast", *paths], objects, programs) for file in LOOP
    ]


def lay_out(plan: Plan, source: str, folder: Path) -> None:
    shutil.copytree(ROOT / "impl", folder / "impl", ignore=shutil.ignore_patterns("proofs"))
    (folder / "oracle").mkdir()
    (folder / "tests").symlink_to(ROOT / "tests")
    (folder / plan.file).write_text(source)


def compile_unit(plan: Plan, unit: str, folder: Path) -> dict[str, bytes]:
    """The new objects, by the names of those that they replace; none if it does not compile."""
    flags = COMPILE + EMULATE * (plan.file in EMULATED)
    flags += ["-D_GNU_SOURCE"] * unit.startswith("tests/")
    copies = {f"mutant/{unit[:-2]}.o": flags}
    if "WATCHED" in (folder / unit).read_text():
        copies[f"watched/{unit[:-2]}.o"] = [*flags, "-DWATCHING", "-include", "oracle/steps.h"]
    built = {}
    for name, command in copies.items():
        output = folder / name.replace("/", "-")
        done = subprocess.run([*command, unit, "-o", str(output)], cwd=folder, capture_output=True)
        if done.returncode != 0:
            return {}
        built[name] = output.read_bytes()
    return built


def passes(plan: Plan, program: str, replaced: list[str], folder: Path) -> bool:
    objects = {o: str(ROOT / o) for o in plan.objects if not o.endswith(tuple(replaced))}
    objects.update({name: name.replace("/", "-") for name in replaced})
    linked = [
        path
        for name, path in objects.items()
        if "/tests/" not in name or name.endswith(f"/{program}.o")
    ]
    # See the Makefile for -no-pie.
    command = ["gcc", *SANITIZE, "-no-pie", *LINKER, *linked, *PROGRAMS[program], "-o", program]
    subprocess.run(command, cwd=folder, check=True)
    limit = plan.seconds.get(program, 600)
    done = subprocess.run(
        [f"./{program}", *(plan.subjects if program == "sweep" else [])],
        cwd=folder,
        capture_output=True,
        env={"ASAN_OPTIONS": "symbolize=0"},
        preexec_fn=lambda: signal.setitimer(signal.ITIMER_PROF, limit),
    )
    return done.returncode == 0


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def calibrate(plan: Plan) -> tuple[Plan, dict[str, bytes]]:
    """The unchanged file must pass, or every mutant would seem to be killed."""
    with tempfile.TemporaryDirectory() as folder:
        lay_out(plan, (ROOT / plan.file).read_text(), Path(folder))
        units = [compile_unit(plan, unit, Path(folder)) for unit in plan.units]
        original = {name: code for unit in units for name, code in unit.items()}
        seconds = {}
        for program in plan.programs:
            began = cpu_seconds()
            if not all(units) or not passes(plan, program, list(original), Path(folder)):
                raise SystemExit(f"{program} fails on the unchanged {plan.file}")
            seconds[program] = 3 * (cpu_seconds() - began) + 0.1
    return replace(plan, seconds=seconds), original


def fate(job: tuple[Plan, dict[str, bytes], Mutant]) -> str:
    plan, original, mutant = job
    with tempfile.TemporaryDirectory() as folder:
        lay_out(plan, mutant.source, Path(folder))
        built: dict[str, bytes] = {}
        for done, unit in enumerate(plan.units):
            # A path of the loop is slow to compile, and most mutants die on those before it.
            if plan.file in LOOP and not built.items() <= original.items():
                if not passes(plan, plan.programs[done - 1], list(built), Path(folder)):
                    return "killed"
            if not (objects := compile_unit(plan, unit, Path(folder))):
                return "did not compile"
            built |= objects
        if built == original:
            return "same machine code"
        verdicts = (passes(plan, program, list(built), Path(folder)) for program in plan.programs)
        return "survived" if all(verdicts) else "killed"


def read_equivalent() -> set[str]:
    """A reason stands at the margin, and its mutants are indented below it."""
    listed = set()
    reason = ""
    for line in EQUIVALENT.read_text().splitlines():
        if not line.startswith(" "):
            reason = "" if line.startswith("#") else line
        elif not reason:
            raise SystemExit(f"{EQUIVALENT.name} gives no reason for {line.strip()}")
        else:
            listed.add(line.strip())
    return listed


def verdict(name: str, result: str, listed: set[str]) -> str:
    if name in listed and result == "not run":
        return "listed as equivalent and not run"
    if name in listed and result == "survived":
        return "survived as listed"
    if name in listed or result == "survived":
        print(f"  {'LISTED, BUT ' + result.upper() if name in listed else 'NEW SURVIVOR'}  {name}")
        return "failed"
    return result


def summary(fates: Counter[str]) -> str:
    return ", ".join(f"{count} {what}" for what, count in fates.most_common())


def closing_line(fates: Counter[str]) -> str:
    """Only a mutant that was run can pass."""
    passed = fates["killed"] + fates["survived as listed"]
    not_run = fates["not run"] + fates["listed as equivalent and not run"]
    return f"{passed} passed, {fates['failed']} failed" + f", {not_run} not run" * (not_run > 0)


def main() -> int:
    only = os.environ.get("ONLY", "")
    stride = int(os.environ.get("SAMPLE") or 1)
    listed = read_equivalent()
    spared = set() if os.environ.get("RECHECK") else listed
    made = {
        file: [m for m in mutants(file, (ROOT / file).read_text()) if only in m.name]
        for file in FILES
    }
    wanted = [plan for plan in plans(sys.argv[1:]) if made[plan.file]]
    gone = {name for name in listed if only in name} - {m.name for f in FILES for m in made[f]}
    totals = Counter(verdict(name, "gone", listed) for name in sorted(gone))
    with ProcessPoolExecutor() as pool:
        for plan, original in list(pool.map(calibrate, wanted)):
            results = {mutant.name: "not run" for mutant in made[plan.file]}
            chosen = [m for m in made[plan.file] if m.name not in spared][::stride]
            jobs = [(plan, original, mutant) for mutant in chosen]
            results.update(zip((mutant.name for mutant in chosen), pool.map(fate, jobs)))
            fates = Counter(verdict(name, result, listed) for name, result in results.items())
            print(f"{plan.file}: {summary(fates)}", flush=True)
            totals += fates
    print(f"In all: {summary(totals)}")
    print(closing_line(totals))
    return 1 if totals["failed"] or not totals["killed"] else 0


if __name__ == "__main__":
    sys.exit(main())
