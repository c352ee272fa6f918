"""The benchmark's results as Markdown and as an SVG chart."""
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from html import escape
from itertools import product
from statistics import geometric_mean

from contenders import LIMIT, REFERENCE

COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"]


@dataclass(frozen=True)
class Result:
    group: str
    name: str
    backward: bool
    m: int
    n: int
    speeds: dict[str, float]  # GB/s
    capped: set[str]
    peers: set[str]

    @property
    def ratio(self) -> float:
        """fast over the fastest peer."""
        return self.speeds["fast"] / max(self.speeds[name] for name in self.peers)

    def with_best_of(self, other: "Result") -> "Result":
        speeds = {name: max(own, other.speeds.get(name, 0)) for name, own in self.speeds.items()}
        return replace(self, speeds=speeds, capped=self.capped | other.capped)

    @property
    def label(self) -> str:
        prefix = "64 bytes of " if self.group == "64-byte texts" else ""
        return f"{prefix}{self.name}, m = {self.m}{', backward' * self.backward}"

    @property
    def loses(self) -> bool:
        return round(self.ratio, 2) < 1

    @property
    def family(self) -> str:
        return self.group + ", backward" * self.backward


def size(n: int) -> str:
    return f"{n / 1e6:g} MB"


def figure(value: float) -> str:
    digits = max(0, 1 - math.floor(math.log10(value)))
    return f"{value:.{digits}f}"


def by_size(results: list[Result]) -> dict[int, list[Result]]:
    return {
        n: [each for each in results if each.n == n] for n in sorted({each.n for each in results})
    }


def table(head: list[str], body: list[list[str]]) -> list[str]:
    rule = ["---"] + ["--:"] * (len(head) - 1)
    return [f"| {' | '.join(line)} |" for line in (head, rule, *body)] + [""]


def listed(results: list[Result]) -> str:
    return (
        "; ".join(f"{each.label}, {size(each.n)} ({each.ratio:.2f})" for each in results) or "none"
    )


def near_the_limit(results: list[Result]) -> Iterator[str]:
    for family, words in ("real data", ""), ("real data, backward", ", backward"):
        shares = [
            each.speeds["fast"] / each.speeds[LIMIT]
            for each in results
            if each.family == family and each.name == "English" and each.m >= 8
        ]
        if shares:
            yield (
                f"- On English with m >= 8{words}, `fast` reaches {geometric_mean(shares):.0%} of "
                f"the {LIMIT}, and {min(shares):.0%} at worst."
            )


def summary(results: list[Result], notes: list[str]) -> str:
    groups = {
        group: [each for each in results if each.family == group]
        for group in dict.fromkeys(each.family for each in results)
    }
    body = [
        [
            name,
            str(len(rows)),
            f"{geometric_mean(each.ratio for each in rows):.2f}",
            f"{min(each.ratio for each in rows):.2f}",
        ]
        for name, rows in {**groups, "**all**": results}.items()
    ]
    slow = [each for each in results if each.speeds["fast"] < each.speeds[REFERENCE]]
    lines = [
        *(f"- {note}" for note in notes),
        "",
        *table(["`fast` over the fastest peer", "Rows", "Geometric mean", "Worst"], body),
        *near_the_limit(results),
        f"- Slower than a peer: {listed([r for r in results if r.loses])}.",
        f"- Slower than `{REFERENCE}`: {listed(slow)}.",
    ]
    return "\n".join(lines) + "\n"


def full_table(results: list[Result]) -> str:
    lines = [""]
    for (n, sized), backward in product(by_size(results).items(), (False, True)):
        rows = [row for row in sized if row.backward == backward]
        if not rows:
            continue
        lines += [f"### GB/s on {size(n)}{', backward' * backward}", ""]
        lines += table(
            ["Workload", "Ratio", *rows[0].speeds],
            [
                [
                    row.label.replace("*", r"\*"),
                    f"**{row.ratio:.2f}**",
                    *(
                        figure(speed) + "†" * (name in row.capped)
                        for name, speed in row.speeds.items()
                    ),
                ]
                for row in rows
            ],
        )
    lines.append("† Too slow for the whole text: timed and checked on a " "prefix.")
    return "\n".join(lines) + "\n"


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return (
        f'<text x="{x:.0f}" y="{y + 4:.0f}" text-anchor="{anchor}"'
        f"{style}>{escape(words)}</text>"
    )


def mark(x: float, y: float, index: int) -> str:
    """A disc for fast, a ring for each peer, and a bar for the limit."""
    if index < 0:
        return f'<path d="M{x:.0f} {y - 6}v12" stroke="#555"/>'
    colour = COLOURS[index and 1 + (index - 1) % (len(COLOURS) - 1)]
    return (
        f'<circle cx="{x:.0f}" cy="{y}" r="4" stroke="{colour}" '
        f'stroke-width="1.5" fill="{"none" if index else colour}"/>'
    )


def chart(results: list[Result], peers: list[str]) -> str:
    """A panel for each size, with speed on a log scale from 0.1 GB/s."""
    left, top, step, decade, panel = 290, 74, 17, 76, 380
    panels = by_size(results)
    first = next(iter(panels.values()))
    width, bottom = left + panel * len(panels), top + step * len(first)
    series = {"fast": 0, **{name: k + 1 for k, name in enumerate(peers)}, LIMIT: -1}
    bold = ' font-weight="bold"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" '
        f'height="{bottom + 24}" font-family="sans-serif" '
        'font-size="11">',
        "<title>Search speed of fast and its peers</title>",
        '<rect width="100%" height="100%" fill="#fff"/>',
    ]
    at = 16
    for name, index in series.items():
        parts += [mark(at, 16, index), text(at + 9, 16, name, "start")]
        at += 32 + 6 * len(name)
    for k, row in enumerate(first):
        y = top + step * k
        if k % 2 == 0:
            parts.append(f'<rect y="{y - 8}" width="100%" height="{step}" ' 'fill="#f3f3f3"/>')
        parts.append(text(left - 12, y, row.label, "end"))
    for column, (n, rows) in enumerate(panels.items()):
        origin = left + panel * column
        parts += [
            text(origin + 2 * decade, 40, f"GB/s on {size(n)}", style=bold),
            text(origin + panel - 22, 56, "ratio", "end", bold),
        ]
        for k, tick in enumerate(["≤ 0.1", "1", "10", "100", "1000"]):
            x = origin + decade * k
            parts += [f'<path d="M{x} {top - 8}V{bottom - 8}" stroke="#ccc"/>', text(x, 56, tick)]
        for k, row in enumerate(rows):
            y = top + step * k
            for name, index in reversed(series.items()):
                if name in row.speeds:
                    place = min(4, max(0, math.log10(row.speeds[name]) + 1))
                    parts.append(mark(origin + decade * place, y, index))
            losing = f'{bold} fill="#b00"' if row.loses else ""
            parts.append(text(origin + panel - 22, y, f"{row.ratio:.2f}", "end", losing))
    parts.append(
        text(
            left,
            bottom + 8,
            "Further right is faster. The ratio " "is fast over the fastest peer.",
            "start",
        )
    )
    return "\n".join(parts) + "\n</svg>\n"
