"""Times every implementation beside its peers, and compares their answers.

Environment: CC, LIBRARY (the static library) and PEER="library.so:symbol ...",
further functions of memmem's shape that find the first match or the last.
Results go to build/bench/.
Exit status: 0 all answers agree, 1 one differs, 2 could not run.
"""
import argparse
import platform
import random
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import report
import workloads
from contenders import LIMIT, OUT, REFERENCE, ROOT, CannotRun, Contender, Driver, compiler, run
from report import Result
from workloads import Row

PAGE = ROOT / "docs" / "performance.md"
BEGIN, END = "<!-- bench:begin -->\n", "<!-- bench:end -->\n"


@dataclass(frozen=True)
class Effort:
    n: int
    laps: int  # Times through all the rows, since a busy spell can outlast a row.
    rounds: int  # Of a row, in a lap.
    window: float  # Seconds for which a pass is repeated within a round.
    cap: float  # Seconds that a contender may expect to spend on a pass.


FULL = Effort(n=1_000_000, laps=5, rounds=8, window=0.0002, cap=0.15)
QUICK = Effort(n=32_000, laps=1, rounds=1, window=0, cap=0.02)


class Disagreement(Exception):
    """A contender's answer is not the reference's."""


def affordable(driver: Driver, who: Contender, row: Row, cap: float) -> int:
    """The whole text's length, or that of a prefix that takes about `cap`."""
    n = max(1024, 4 * row.m)
    while n < len(row.text):
        seconds, _ = driver.measure(who, row, n, 0)
        if seconds > cap / 50:
            if seconds * len(row.text) / n > cap:
                pieces = int(n * max(1, cap / 4 / seconds)) // workloads.PIECE
                return pieces * workloads.PIECE
            break
        n *= 8
    return len(row.text)


def is_rated(who: Contender) -> bool:
    """Most of the time goes to those that the chart shows."""
    return who.peer or who.name in ("fast", LIMIT)


def race(driver: Driver, field: list[Contender], row: Row, effort: Effort) -> Result:
    """Takes turns, round after round, and keeps each one's best time."""
    field = [who for who in field if who.backward == row.backward]
    reference = next(who for who in field if who.name == REFERENCE)
    lengths = {who: affordable(driver, who, row, effort.cap) for who in field}
    expected = {n: driver.measure(reference, row, n, 0)[1] for n in set(lengths.values())}
    times: dict[Contender, list[float]] = {who: [] for who in field}
    for turn in range(effort.rounds):
        # In a fixed order, the same one would always follow the slowest.
        for who in random.Random(turn).sample(field, len(field)):
            n = lengths[who]
            budget = effort.cap / (effort.laps if is_rated(who) else 10)
            if turn >= 2 and sum(times[who]) > budget:
                continue
            seconds, answers = driver.measure(who, row, n, effort.window)
            if who.name != LIMIT and answers != expected[n]:
                raise Disagreement(
                    f"{who.name} disagrees with {REFERENCE} on {row.name} "
                    f"({row.group}{', backward' * row.backward}), m = {row.m}, n = {n}"
                )
            times[who].append(seconds)
    speeds = {who.name: n * len(row.patterns) / min(times[who]) / 1e9 for who, n in lengths.items()}
    capped = {who.name for who, n in lengths.items() if n < len(row.text)}
    peers = {who.name for who in field if who.peer}
    return Result(row.group, row.name, row.backward, row.m, len(row.text), speeds, capped, peers)


def laps(driver: Driver, field: list[Contender], rows: list[Row], effort: Effort) -> list[Result]:
    best: dict[int, Result] = {}
    for lap in range(effort.laps):
        runners = [who for who in field if lap == 0 or is_rated(who) or who.name == REFERENCE]
        for k, row in enumerate(rows):
            result = race(driver, runners, row, effort)
            best[k] = best.get(k, result).with_best_of(result)
            if sys.stderr.isatty():
                print(f"Lap {lap + 1}, {report.size(result.n)}: {result.label}", file=sys.stderr)
    return list(best.values())


def machine(path: str) -> str:
    """A virtual machine's model name says little, so the family and model numbers go with it."""
    info = Path("/proc/cpuinfo")
    fields = dict(re.findall(r"^(.*?)\s*: (.*)", info.read_text() if info.exists() else "", re.M))
    cpu = fields.get("model name", platform.machine())
    if "cpu family" in fields:
        cpu += f" (family {fields['cpu family']}, model {fields['model']})"
    version = run(*compiler(), "--version").splitlines()[0]
    return f"Measured on {cpu}, whose widest path is `{path}`, with {version}."


def write_docs(summary: str, chart: str) -> None:
    head, begin, rest = PAGE.read_text("utf-8").partition(BEGIN)
    _, end, tail = rest.partition(END)
    if not end:
        raise CannotRun(f"{PAGE} lacks its markers")
    PAGE.write_text(head + begin + summary + end + tail, "utf-8")
    PAGE.with_suffix(".svg").write_text(chart, "utf-8")


def bench(effort: Effort, docs: bool) -> None:
    skipped: list[str] = []
    driver = Driver()
    field = driver.contenders(skipped)
    texts = workloads.read_texts(10 * effort.n, skipped)
    races_backward = any(who.peer and who.backward for who in field)
    if not races_backward:
        skipped.append("backward rows: no peer searches backward")
    peers = list(dict.fromkeys(who.name for who in field if who.peer))
    widest = next(who.name for who in field if who.name.startswith("fast-"))
    notes = [machine(widest), f"Peers: {', '.join(peers)}."]
    notes += [f"Skipped {each}." for each in skipped]
    if effort is QUICK:
        notes.append("A quick run checks answers; its speeds are rough.")
    rows = [row for n in (effort.n, 10 * effort.n) for row in workloads.rows(texts, n, effort.n)]
    results = laps(driver, field, [r for r in rows if races_backward or not r.backward], effort)
    summary = report.summary(results, notes)
    table = summary + report.full_table(results)
    chart = report.chart(results, peers)
    (OUT / "results.md").write_text(table, "utf-8")
    (OUT / "results.svg").write_text(chart, "utf-8")
    if docs:
        write_docs(summary, chart)
    print(table)
    print(
        f"All answers agree on {len(results)} rows.",
        *(f"Skipped {each}." for each in skipped),
        sep="\n",
        file=sys.stderr,
    )


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--quick", action="store_true", help="small texts and one round, to check the answers"
    )
    mode.add_argument(
        "--docs", action="store_true", help="also rewrite the summary and the chart in docs/"
    )
    options = parser.parse_args()
    try:
        bench(QUICK if options.quick else FULL, options.docs)
    except (Disagreement, CannotRun) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 1 if isinstance(error, Disagreement) else 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
