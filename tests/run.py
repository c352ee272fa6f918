"""Runs cmocka programs and unittest modules side by side, and counts the results.

Each Python test runs in a process of its own, so that no core waits for a long module. The times
are CPU seconds, which say what a test costs however busy the machine is.
"""

import argparse
import importlib.util
import os
import re
import subprocess
import sys
import tempfile
import traceback
import unittest
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable

TESTS = Path(__file__).resolve().parent

# The tests start makes of their own, which are not part of this one: `make test install LIBDIR=x`
# must not send their installations to x.
MAKE_SETTINGS = re.compile(
    r"MAKE.*|MFLAGS|PREFIX|LIBDIR|DESTDIR|SUBJECT|OPTIONS|VECTORS|ENGINE|JOBS|FUZZ_.*|ONLY|RECHECK"
    r"|SAMPLE|TESTS|AFL_CC"
)


@dataclass
class Job:
    """Its `run` writes results as TAP, and returns an exit status."""

    file: str
    name: str
    run: Callable[[], int]
    is_marked: bool = False  # for integration


@dataclass
class Result:
    passed: int
    failed: int
    seconds: float


def run_program(program):
    return subprocess.run([program], env={**os.environ, "CMOCKA_MESSAGE_OUTPUT": "TAP"}).returncode


def run_test(test):
    result = unittest.TestResult()
    unittest.TestSuite([test]).run(result)
    problems = result.errors + result.failures + result.skipped + result.expectedFailures
    for which, why in problems:
        print(f"# {which}\n" + re.sub("(?m)^", "#   ", why.rstrip()))
    good = result.testsRun == 1 and result.wasSuccessful() and not problems
    print(f"{'ok' if good else 'not ok'} 1 - {test.id()}")
    return 0


def fail(why):
    print(why)
    return 1


def is_marked(test):
    method = getattr(test, test.id().rpartition(".")[2])
    return hasattr(test, "is_integration") or hasattr(method, "is_integration")


def jobs_of_module(path):
    """A module that cannot be imported, or that has no tests, is one job that fails."""
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit):
        return [Job(str(path), path.stem, partial(fail, traceback.format_exc()))]
    classes = unittest.defaultTestLoader.loadTestsFromModule(module)
    tests = [test for of_class in classes for test in of_class]
    jobs = [Job(str(path), test.id(), partial(run_test, test), is_marked(test)) for test in tests]
    return jobs or [Job(str(path), path.stem, partial(fail, f"no tests in {path}"))]


def find_jobs(paths):
    folders = [path for path in paths if path.is_dir()]
    modules = [module for folder in folders for module in sorted(folder.rglob("test_*.py"))]
    if folders and not modules:
        sys.exit(f"no tests in {' '.join(map(str, folders))}")
    modules += [path for path in paths if path.suffix == ".py"]
    programs = [path for path in paths if path not in folders + modules]
    jobs = [Job(str(path), path.name, partial(run_program, path.absolute())) for path in programs]
    return jobs + [job for module in modules for job in jobs_of_module(module)]


def is_named(job, pattern):
    return re.search(pattern, f"{job.file} {job.name}")


def is_of_kind(job, kind):
    is_integration = job.is_marked or "tests/integration/" in job.file
    return kind is None or is_integration == (kind == "integration")


def start(job, log):
    sys.stdout.flush()
    if pid := os.fork():
        return pid
    status = 1
    try:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
        status = job.run()
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        os._exit(status != 0)


def count(output, status):
    """A skip counts as a failure, and so does silence, so that nothing goes unchecked unseen."""
    results = re.findall(r"^(?:not )?ok .*", output, re.M)
    passed = sum(line.startswith("ok") and "# SKIP" not in line for line in results)
    return passed, max(len(results) - passed, int(status != 0 or passed == 0))


def run_all(jobs):
    """Yields each job with its result as it ends, after printing the output of one that failed."""
    at_once = min(len(os.sched_getaffinity(0)) + 1, 8)  # One more, since some tests wait.
    waiting, running = jobs[::-1], {}
    while waiting or running:
        while waiting and len(running) < at_once:
            job, log = waiting.pop(), tempfile.TemporaryFile("w+", errors="replace")
            running[start(job, log)] = job, log
        pid, status, usage = os.wait4(-1, 0)
        job, log = running.pop(pid)
        with log:
            log.seek(0)
            output = log.read()
        result = Result(*count(output, status), usage.ru_utime + usage.ru_stime)
        if result.failed:
            print(f"--- {job.name}\n{output}", flush=True)
        yield job, result


def total(results):
    return Result(*(sum(column) for column in zip(*(vars(r).values() for r in results))))


def print_file(file, result):
    name = re.sub("^(.*/)?tests/", "", file)
    counts = f"{result.passed:>3} of {result.passed + result.failed:<3}"
    verdict = "FAIL" if result.failed else "ok"
    print(f"{verdict:<5}{name:<44}{counts}{result.seconds:>5.0f} s", flush=True)


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", metavar="REGEX", help="by file or by name")
    parser.add_argument("--kind", choices=["everyday", "integration"], help="default: both")
    parser.add_argument("--slowest", type=int, default=0, metavar="N", help="name the N slowest")
    parser.add_argument("paths", type=Path, nargs="+", help="folders, modules and programs")
    return parser.parse_args()


def prepare_environment(programs):
    for name in list(filter(MAKE_SETTINGS.fullmatch, os.environ)):
        del os.environ[name]
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
    sys.dont_write_bytecode = True
    # kmpcheck runs the python3 on PATH. A shim of pyenv's takes ten times as long to start.
    Path(programs, "python3").symlink_to(sys.executable)
    os.environ["PATH"] = programs + os.pathsep + os.environ["PATH"]


def run_and_report(options):
    jobs = [job for job in find_jobs(options.paths) if is_named(job, options.only)]
    jobs = [job for job in jobs if is_of_kind(job, options.kind)]
    if not jobs:
        sys.exit(f"no test is named like {options.only}")
    expected = Counter(job.file for job in jobs)
    by_file, times = defaultdict(list), []
    for job, result in run_all(jobs):
        times.append((result.seconds, job.name))
        by_file[job.file].append(result)
        if len(by_file[job.file]) == expected[job.file]:
            print_file(job.file, total(by_file[job.file]))
    for seconds, name in sorted(times, reverse=True)[: options.slowest]:
        print(f"{seconds:>6.1f} s  {name}")
    result = total(map(total, by_file.values()))
    print(f"{result.seconds:.0f} s of CPU time")
    print(f"{result.passed} passed, {result.failed} failed")
    return 1 if result.failed else 0


def main():
    if not sys.flags.utf8_mode:
        os.execve(sys.executable, [sys.executable, *sys.argv], {**os.environ, "PYTHONUTF8": "1"})
    with tempfile.TemporaryDirectory() as programs:
        prepare_environment(programs)
        return run_and_report(parse_arguments())


if __name__ == "__main__":
    sys.exit(main())
