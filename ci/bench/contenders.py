"""Builds and loads the searches that the benchmark compares."""
import ctypes
import itertools
import os
import platform
import re
import shlex
import shutil
import subprocess
from ctypes import c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass
from pathlib import Path

from workloads import Row

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
OUT = ROOT / "build" / "bench"
CRATES = Path("/usr/share/cargo/registry")
LIMIT = "memchr limit"
REFERENCE = "kmp-paulson"


class CannotRun(Exception):
    """Something that was asked for could not be built or loaded."""


@dataclass(frozen=True)
class Contender:
    name: str
    engine: int
    context: int = 0
    peer: bool = False
    backward: bool = False


def run(*command: str | Path) -> str:
    try:
        done = subprocess.run(command, capture_output=True, text=True)
    except OSError as error:
        raise CannotRun(str(error)) from error
    if done.returncode:
        raise CannotRun(f"{command[0]} failed:\n{done.stderr.strip()}")
    return done.stdout


def compiler() -> list[str]:
    return shlex.split(os.environ.get("CC") or "cc")


def build_c(name: str, *inputs: str | Path) -> ctypes.CDLL:
    library = OUT / f"{name}.so"
    run(
        *compiler(),
        "-std=c11",
        "-D_GNU_SOURCE",
        f"-I{ROOT}",
        "-O2",
        "-fPIC",
        "-shared",
        "-Wl,-Bsymbolic",
        "-o",
        library,
        HERE / f"{name}.c",
        *inputs,
    )
    return ctypes.CDLL(str(library))


def address(library: ctypes.CDLL, symbol: str) -> int:
    return ctypes.addressof(ctypes.c_char.in_dll(library, symbol))


def hyperscan() -> list[Contender]:
    library = build_c("hyperscan", "-lhs")
    library.hs_version.restype = c_char_p
    version = library.hs_version().decode().split()[0]
    return [Contender(f"Hyperscan {version}", address(library, "engine"), peer=True)]


def memchr_crate() -> list[Contender]:
    crates = sorted(
        CRATES.glob("memchr-2*"), key=lambda path: list(map(int, re.findall(r"\d+", path.name)))
    )
    if not crates or not shutil.which("rustc"):
        raise CannotRun("rustc or the crate is missing")
    flags = ["-Copt-level=3", "-Ccodegen-units=1", "-Cpanic=abort"]
    # What cargo and the crate's build script would turn on.
    settings = ['feature="std"', 'feature="alloc"']
    if platform.machine() == "x86_64":
        settings += [f"memchr_runtime_{unit}" for unit in ("simd", "sse2", "sse42", "avx")]
    rlib, library = OUT / "libmemchr.rlib", OUT / "memchr.so"
    run(
        "rustc",
        *flags,
        "--edition=2021",
        "--crate-type=rlib",
        "--crate-name=memchr",
        "--cap-lints=allow",
        *(f"--cfg={each}" for each in settings),
        "-o",
        rlib,
        crates[-1] / "src" / "lib.rs",
    )
    run(
        "rustc",
        *flags,
        "--edition=2021",
        "--crate-type=cdylib",
        "-Clto",
        "--crate-name=engine",
        f"--extern=memchr={rlib}",
        "-o",
        library,
        HERE / "memchr.rs",
    )
    name, engines = crates[-1].name.replace("-", " crate "), ctypes.CDLL(str(library))
    return [
        Contender(name, address(engines, "engine"), peer=True),
        Contender(name, address(engines, "backward"), peer=True, backward=True),
    ]


def named_functions(peers: str) -> list[tuple[str, str]]:
    """A symbol ends each entry, so a library's path may hold spaces."""
    entry = r"\s*(\S.*?):([^\s:/]+)(?:\s+|$)"
    if rest := re.sub(entry, "", peers).strip():
        raise CannotRun(f"PEER has {rest!r}, not library.so:symbol")
    return list(dict.fromkeys(re.findall(entry, peers)))


def searches_backward(library: ctypes.CDLL, symbol: str) -> bool:
    text = ctypes.create_string_buffer(b"ab ab")
    function = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_size_t, c_char_p, c_size_t)
    found = function(address(library, symbol))(text, 5, b"ab", 2)
    return bool(found == ctypes.addressof(text) + 3)


class Driver:
    """driver.c, linked with the library under test."""

    def __init__(self) -> None:
        OUT.mkdir(parents=True, exist_ok=True)
        archive = os.environ.get("LIBRARY") or ROOT / "build/libkmpcheck.a"
        self.c = build_c(
            "driver",
            ROOT / "oracle" / "naive.c",
            "-Wl,-u,kmpcheck_algorithm_at",
            archive,
        )
        self.c.kmpcheck_algorithm_at.argtypes = [c_size_t]
        self.c.kmpcheck_algorithm_at.restype = c_void_p
        self.c.kmpcheck_algorithm_name.argtypes = [c_void_p]
        self.c.kmpcheck_algorithm_name.restype = c_char_p
        self.c.measure.argtypes = [
            c_void_p,
            c_void_p,
            c_int,
            c_char_p,
            c_size_t,
            c_char_p,
            c_size_t,
            c_double,
            c_void_p,
        ]
        self.c.measure.restype = c_double
        self.functions: list[c_void_p] = []  # Contexts point into these.

    def function(
        self,
        name: str,
        library: ctypes.CDLL,
        symbol: str,
        peer: bool = False,
        backward: bool = False,
    ) -> Contender:
        self.functions.append(c_void_p(address(library, symbol)))
        engine = address(self.c, "memrmem_engine" if backward else "memmem_engine")
        return Contender(name, engine, ctypes.addressof(self.functions[-1]), peer, backward)

    def built_in(self) -> list[Contender]:
        found = []
        for index in itertools.count():
            algorithm = self.c.kmpcheck_algorithm_at(index)
            if not algorithm:
                break
            name = self.c.kmpcheck_algorithm_name(algorithm).decode()
            kind = {"fast": "fast", REFERENCE: "reference"}.get(name, "library")
            forward = "fast_engine" if name == "fast" else "library_engine"
            found.append(Contender(name, address(self.c, forward), algorithm))
            if name.startswith("fast") or name in ("two-way", REFERENCE):
                engine = address(self.c, f"{kind}_backward")
                found.append(Contender(name, engine, algorithm, backward=True))
        return found

    def outside(self, peers: str) -> list[Contender]:
        found = []
        entries = named_functions(peers)
        for path, symbol in entries:
            is_unique = sum(symbol == other for _, other in entries) == 1
            name = f"PEER {symbol}" if is_unique else f"PEER {path}:{symbol}"
            if os.path.exists(path):
                path = os.path.abspath(path)
            try:
                library = ctypes.CDLL(os.path.expanduser(path))
                backward = searches_backward(library, symbol)
            except (OSError, ValueError) as error:
                raise CannotRun(f"PEER: {error}") from error
            found.append(self.function(name, library, symbol, peer=True, backward=backward))
        return found

    def contenders(self, skipped: list[str]) -> list[Contender]:
        """In the order of the table: fast, the peers, the limit, the rest."""
        libc = " ".join(platform.libc_ver()).strip() or "libc"
        peers = [self.function(libc, ctypes.CDLL(None), "memmem", peer=True)]
        asked = self.outside(os.environ.get("PEER", ""))
        for name, needs, load in (
            ("Hyperscan", "libhyperscan-dev", hyperscan),
            ("memchr crate", "rustc, librust-memchr-dev", memchr_crate),
        ):
            try:
                peers += load()
            except CannotRun as error:
                log = OUT / f"{load.__name__}.log"
                log.write_text(f"{error}\n")
                skipped.append(f"{name}: needs {needs}; see " f"{log.relative_to(ROOT)}")
        ours = self.built_in()[::-1]
        return [
            *(each for each in ours if each.name == "fast"),
            *peers,
            *asked,
            self.function(LIMIT, self.c, "limit_memmem"),
            self.function(LIMIT, self.c, "limit_memrmem", backward=True),
            *(each for each in ours if each.name != "fast"),
            self.function("naive", self.c, "naive_memmem"),
        ]

    def measure(self, who: Contender, row: Row, n: int, window: float) -> tuple[float, list[int]]:
        """Seconds and answers for the row's patterns in its first n bytes."""
        text = row.text
        if who.name == LIMIT:
            text = text.replace(b"\xff", b"\xfe")
        total, answers = 0.0, []
        for pattern in row.patterns:
            answer = c_uint64()
            seconds = self.c.measure(
                who.engine,
                who.context,
                row.question,
                text,
                n,
                pattern,
                row.m,
                window,
                ctypes.byref(answer),
            )
            if seconds < 0:
                raise CannotRun(
                    f"{who.name} could not prepare a pattern of " f"{row.name}, m = {row.m}"
                )
            total += seconds
            answers.append(answer.value)
        return total, answers
