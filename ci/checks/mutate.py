"""Makes mutants of a C file: one small mechanical change each."""

import re
from dataclasses import dataclass
from typing import Iterator

SWAPS = {
    "<": "<=",
    "<=": "<",
    ">": ">=",
    ">=": ">",
    "==": "!=",
    "!=": "==",
    "&&": "||",
    "||": "&&",
    "+": "-",
    "-": "+",
    "+=": "-=",
    "-=": "+=",
    "++": "--",
    "--": "++",
    "!": "",
    "true": "false",
    "false": "true",
}
TOKEN = re.compile(r"\w+|->|<<=?|>>=?|[-+<>=!]=|&&|\|\||\+\+|--|\S")
# Comments and their proof annotations, strings, directives, and the marks for the checks.
NOT_CODE = re.compile(
    r'/\*.*?\*/|//[^\n]*|"[^"\n]*"|^#(?:[^\n]*\\\n)*[^\n]*' r"|\b(?:STEP|ASSERT)\([^()]*\)",
    re.DOTALL | re.MULTILINE,
)
STATEMENT = re.compile(
    r"^ +((?:return\b|break\b|continue\b|[*+(]*\w+(?:\W| [^\w*]))[^\n]*?;|"
    r"(?:return|break|continue);) *$",
    re.MULTILINE,
)
DECLARATION = re.compile(r"(for|while|if|else|do)\b|(?!return)\w+ +[*\w]")


@dataclass(frozen=True)
class Mutant:
    name: str  # The file, the function, and the line as it reads after the change.
    source: str


def edits(code: str) -> Iterator[tuple[int, int, str]]:
    for token in TOKEN.finditer(code):
        if token[0] in SWAPS:
            yield token.start(), token.end(), SWAPS[token[0]]
        elif re.fullmatch(r"\d+|0x[0-9a-f]+", token[0]):
            value = int(token[0], 0)
            for other in [value + 1] + [value - 1] * (value > 0):
                yield token.start(), token.end(), str(other)
    for statement in STATEMENT.finditer(code):
        if not DECLARATION.match(statement[1]):
            yield statement.start(1), statement.end(1), ";"


def owner(code: str) -> str:
    """The name of the function or definition in which the code ends."""
    head = re.findall(r"^\w.*", code, re.MULTILINE)[-1]
    head = re.sub(r"__attribute__\(\(\w+\)\)|WATCHED\((\w+)\)", r"\1", head)
    return str(re.findall(r"(\w+) *(?:[(={[]|$)", head)[0])


def mutants(file: str, source: str) -> Iterator[Mutant]:
    code = NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), source)
    seen: dict[str, int] = {}
    for start, end, new in sorted(edits(code)):
        line_start, line_end = code.rfind("\n", 0, start) + 1, code.find("\n", end)
        line = (
            f"without {code[start:end]}"
            if new == ";"
            else code[line_start:start] + new + code[end:line_end]
        )
        name = f"{file} {owner(code[:line_end])}: {' '.join(line.split())}"
        seen[name] = seen.get(name, 0) + 1
        yield Mutant(
            name + (f" ({seen[name]})" if seen[name] > 1 else ""),
            source[:start] + new + source[end:],
        )
