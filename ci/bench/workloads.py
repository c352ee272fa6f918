"""The rows of the benchmark: texts, patterns and the question asked."""
import gzip
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from pathlib import Path

GCIDE = Path("/usr/share/dictd/gcide.dict.dz")
READS = Path("/usr/share/doc/bowtie2/examples/reads")
PIECE = 64
SAMPLES = 5


class Question(IntEnum):
    ALL = 0
    COUNT = 1
    SHORT = 2


@dataclass(frozen=True)
class Row:
    """With SHORT, the one entry of `patterns` holds m bytes for each piece."""

    group: str
    name: str
    m: int
    text: bytes
    patterns: list[bytes]
    question: Question = Question.ALL
    backward: bool = False


def repeat(unit: bytes, n: int) -> bytes:
    return (unit * (n // len(unit) + 1))[:n]


def english(n: int) -> bytes:
    with gzip.open(GCIDE) as file:
        file.seek(1 << 20)  # Past the licence and the preface.
        return file.read(n)


def dna(n: int) -> bytes:
    lines = []
    for name in "longreads", "reads_1", "reads_2":
        with gzip.open(READS / f"{name}.fq.gz") as file:
            lines += file.read().splitlines()[1::4]
    return repeat(b"".join(lines), n)


def binary(n: int) -> bytes:
    """BAM records: integers, packed bases, qualities and names."""
    packed = (READS / "combined_reads.bam.gz").read_bytes()
    return repeat(gzip.decompress(gzip.decompress(packed)), n)


SOURCES: list[tuple[str, str, Callable[[int], bytes], list[int]]] = [
    ("English", "dict-gcide", english, [1, 2, 4, 8, 16, 64, 256, 1000]),
    ("DNA", "bowtie2-examples", dna, [4, 16, 64, 1000]),
    ("binary", "bowtie2-examples", binary, [1, 4, 16, 64, 1000]),
]


def read_texts(n: int, skipped: list[str]) -> dict[str, bytes]:
    texts = {}
    for name, package, read, _ in SOURCES:
        try:
            texts[name] = read(n)
        except FileNotFoundError:
            skipped.append(f"{name} rows: {package} is not installed")
    return texts


def sample(rng: random.Random, text: bytes, m: int) -> bytes:
    at = rng.randrange(len(text) - m + 1)
    return text[at : at + m]


def short(rng: random.Random, name: str, text: bytes, m: int) -> Row:
    """Half the patterns come from their own piece, half from anywhere."""
    patterns = b"".join(
        sample(rng, text[at : at + PIECE] if rng.random() < 0.5 else text, m)
        for at in range(0, len(text), PIECE)
    )
    return Row("64-byte texts", name, m, text, [patterns], Question.SHORT)


def flawed(rng: random.Random, pattern: bytes, n: int) -> bytes:
    """Copies of the pattern, each with one byte changed, anywhere."""
    text = bytearray(repeat(pattern, n))
    for start in range(0, n - len(pattern) + 1, len(pattern)):
        text[start + rng.randrange(len(pattern))] ^= 3  # a for b, b for a
    return bytes(text)


def hostile(rng: random.Random, n: int) -> Iterator[tuple[str, bytes, bytes]]:
    a, b = b"a", b"b"
    yield "a^999 b in a*", a * 999 + b, a * n
    yield "b a^999 in a*", b + a * 999, a * n
    yield "a^999 b in (a^998 b)*", a * 999 + b, repeat(a * 998 + b, n)
    ab = (a + b) * 166 + b + b + (a + b) * 333
    yield "flawed (ab)^500 in (ab)*", ab, repeat(a + b, n)
    older, word = a, a + b
    while len(word) < n:
        older, word = word, word + older
    yield "flawed Fibonacci", word[:255] + bytes([word[255] ^ 3]), word[:n]
    # Aimed at fast: whichever bytes it probes, most near misses have them.
    # A search that skips need not read the broken runs in full, so there are uneven ones too.
    for m in 32, 1000:
        yield "anti-filter: broken runs", a * m, repeat(a * (m - 1) + b, n)
    for m in 32, 1000:
        runs = (a * rng.randrange(m // 2, m) for _ in range(2 * n // m))
        yield "anti-filter: uneven runs", a * m, b.join(runs)[:n]
    for m in 32, 256:
        pattern = bytes(rng.choices(a + b, k=m))
        yield "anti-filter: near misses", pattern, flawed(rng, pattern, n)


def forward_rows(texts: dict[str, bytes], n: int, least: int) -> Iterator[Row]:
    """Patterns come from the first `least` bytes, the same at every size."""
    for name, _, _, lengths in SOURCES:
        if name in texts:
            text = texts[name][:n]
            for m in lengths:
                rng = random.Random(f"{name} {m}")
                found = [sample(rng, text[:least], m) for _ in range(SAMPLES)]
                yield Row("real data", name, m, text, found)
    if "English" in texts:
        text = texts["English"][:n]
        yield Row("real data", "English, absent byte", 1, text, [b"\x01"])
    for name, m in ("English", 4), ("English", 16), ("English", 40), ("DNA", 8):
        if name in texts:
            yield short(random.Random(m), name, texts[name][:n], m)
    if "English" in texts:
        yield Row("dense", "count e in English", 1, texts["English"][:n], [b"e"], Question.COUNT)
    for m in 1, 16:
        yield Row("dense", "a^m in a*", m, b"a" * n, [b"a" * m])
    yield Row("dense", "count a^m in a*", 1000, b"a" * n, [b"a" * 1000], Question.COUNT)
    for name, pattern, text in hostile(random.Random(0), n):
        yield Row("hostile", name, len(pattern), text, [pattern])


def rows(texts: dict[str, bytes], n: int, least: int) -> Iterator[Row]:
    forward = list(forward_rows(texts, n, least))
    yield from forward
    # Going backward there is only `last`, which says nothing of counting or of dense matches.
    for row in (each for each in forward if each.group != "dense"):
        if row.group == "hostile":
            row = replace(row, text=row.text[::-1], patterns=[row.patterns[0][::-1]])
        yield replace(row, backward=True)
