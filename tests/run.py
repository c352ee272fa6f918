"""Runs cmocka programs and a folder of unittest modules side by side, and counts the results.

Usage: run.py FOLDER PROGRAM...
"""

import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TESTS = Path(__file__).resolve().parent

# The tests start makes of their own, which are not part of this one: `make test install LIBDIR=x`
# must not send their installations to x.
MAKE_SETTINGS = re.compile(
    r"MAKE.*|MFLAGS|PREFIX|LIBDIR|DESTDIR|SUBJECT|OPTIONS|VECTORS|ENGINE|JOBS|FUZZ_.*|ONLY|RECHECK"
    r"|SAMPLE|AFL_CC"
)


# Both count a skip as a failure, so that nothing goes unchecked in silence.
def count_cmocka(output):
    results = re.findall(r"^(?:not )?ok .*", output, re.M)
    passed = sum(line.startswith("ok") and "# SKIP" not in line for line in results)
    return passed, len(results) - passed


def count_unittest(output):
    ran = re.search(r"^Ran (\d+) tests?", output, re.M)
    bad = sum(map(int, re.findall(r"(?:failures|errors|skipped)=(\d+)", output.splitlines()[-1])))
    return max(int(ran[1]) - bad, 0) if ran else 0, bad


def run(job):
    name, command, count = job
    environment = {k: v for k, v in os.environ.items() if not MAKE_SETTINGS.fullmatch(k)}
    environment.update(
        CMOCKA_MESSAGE_OUTPUT="TAP",
        PYTHONPATH=str(TESTS),
        PYTHONUTF8="1",
        PYTHONDONTWRITEBYTECODE="1",
    )
    began = time.monotonic()
    done = subprocess.run(
        command,
        env=environment,
        stdin=subprocess.DEVNULL,
        errors="replace",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    passed, failed = count(done.stdout or "\n")
    if done.returncode != 0 or passed == 0:
        failed = max(failed, 1)
    summary = f"{'FAIL' if failed else 'ok':<5}{name:<22}{passed:>3} of {passed + failed:<3}"
    print(f"{done.stdout if failed else ''}{summary}{time.monotonic() - began:>5.0f} s", flush=True)
    return passed, failed


def main(folder, *programs):
    # The largest mostly take longest, and should not be left to run alone at the end.
    modules = sorted(Path(folder).glob("test_*.py"), key=lambda path: -path.stat().st_size)
    if not modules:
        sys.exit(f"no tests in {folder}")
    jobs = [
        (path.name, [sys.executable, "-m", "unittest", str(path)], count_unittest)
        for path in modules
    ]
    jobs += [(Path(program).name, [program], count_cmocka) for program in programs]
    with ThreadPoolExecutor(min(len(os.sched_getaffinity(0)), 4)) as pool:
        passed, failed = map(sum, zip(*pool.map(run, jobs)))
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
