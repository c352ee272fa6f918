"""make survey: verifies the searches that are installed here, and prints a table for the docs."""

import glob
import json
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from typing import Iterator

from fault_corpus import ROOT, kmpcheck

OUT = ROOT / "build" / "survey"
SEARCHERS = "ci/bench/searchers.cpp"
CROSS_TARGETS = {"aarch64": "arm64", "riscv64": "riscv64", "s390x": "s390x", "i686": "i386"}


@dataclass(frozen=True)
class Search:
    name: str
    version: str  # Empty if it is not installed.
    arguments: list[str]


def output(*command: str, stdin: str = "") -> str:
    if not shutil.which(command[0]):
        return ""
    done = subprocess.run(command, input=stdin, text=True, capture_output=True)
    return (done.stdout + done.stderr).strip()


def macro(header: str, name: str) -> str:
    """The number that a C++ header defines, or nothing."""
    expanded = output("g++", "-E", "-P", "-x", "c++", "-", stdin=f"#include <{header}>\n{name}\n")
    return found[0] if (found := re.search(r"^\d+$(?!\n)", expanded, re.MULTILINE)) else ""


def libcs() -> Iterator[Search]:
    # musl's libc cannot be loaded beside glibc, so its two object files are linked on their own.
    archives = glob.glob("/usr/lib/*-linux-musl/libc.a")
    found = re.search(r"Version (\S+)", output("musl-ldd"))
    musl = found[1] if found and archives else ""
    if musl:
        subprocess.run(["ar", "x", archives[0], "memmem.lo", "strstr.lo"], cwd=OUT, check=True)
        subprocess.run(
            ["cc", "-shared", "memmem.lo", "strstr.lo", "-o", "musl.so"], cwd=OUT, check=True
        )
    for name, version, library in [
        ("glibc", platform.libc_ver()[1], "libc.so.6"),
        ("musl", musl, str(OUT / "musl.so")),
    ]:
        for symbol in ("memmem", "strstr"):
            yield Search(f"{name} `{symbol}`", version, [library, "--symbol", symbol])


def cross_libcs() -> Iterator[Search]:
    for target, debian in CROSS_TARGETS.items():
        version = package_version(f"libc6-{debian}-cross")
        for symbol in ("memmem", "strstr"):
            arguments = ["libc.so.6", "--symbol", symbol, "--target", target]
            yield Search(f"glibc `{symbol}` for {target}", version, arguments)


def searchers() -> Iterator[Search]:
    libstdcxx = macro("cstddef", "_GLIBCXX_RELEASE")
    boost = macro("boost/version.hpp", "BOOST_VERSION")
    boost = boost and f"{int(boost) // 100000}.{int(boost) // 100 % 1000}"
    for name, version, symbol in [
        ("libstdc++ `boyer_moore_searcher`", libstdcxx, "boyer_moore"),
        ("libstdc++ `boyer_moore_horspool_searcher`", libstdcxx, "horspool"),
        ("Boost `knuth_morris_pratt`", boost, "boost_kmp"),
    ]:
        yield Search(name, version, [SEARCHERS, "--symbol", symbol, "--shape", "index"])


def interpreters() -> Iterator[Search]:
    for method, shape in [("find", "index"), ("rfind", "rindex")]:
        command = f"{shlex.quote(sys.executable)} docs/examples/adapter.py {method}"
        yield Search(
            f"CPython `bytes.{method}`",
            platform.python_version(),
            ["--exec", command, "--shape", shape],
        )
    for kind in ("Buffer", "String"):
        for method, shape in [("indexOf", "index"), ("lastIndexOf", "rindex")]:
            command = f"node docs/examples/adapter.js {method} {kind.lower()}"
            yield Search(
                f"Node.js `{kind}.{method}`",
                output("node", "--version").lstrip("v"),
                ["--exec", command, "--shape", shape],
            )


def package_version(name: str) -> str:
    """Debian's version of a package, without what Debian adds to it; or nothing."""
    status = output("dpkg-query", "-W", "-f", "${Status} ${Version}", name)
    return found[1] if (found := re.search(r"ok installed (?:\d+:)?([\d.]+)", status)) else ""


def other_contracts() -> Iterator[Search]:
    icu = package_version("libicu-dev")
    major = icu.partition(".")[0]
    int32 = str(2**31 - 1)
    libraries: list[tuple[str, str, str, str, list[str]]] = [
        ("glibc", platform.libc_ver()[1], "libc.so.6", "strcasestr", []),
        ("glibc", platform.libc_ver()[1], "libc.so.6", "wcsstr", []),
        ("libbsd", package_version("libbsd0"), "libbsd.so.0", "strnstr", []),
        ("GLib", package_version("libglib2.0-0"), "libglib-2.0.so.0", "g_strstr_len", []),
        ("GLib", package_version("libglib2.0-0"), "libglib-2.0.so.0", "g_strrstr", []),
        (
            "ICU",
            icu,
            f"libicuuc.so.{major}",
            f"u_strFindFirst_{major}",
            ["--unit", "2", "--max-text", int32, "--max-pattern", int32],
        ),
    ]
    for name, version, library, symbol, options in libraries:
        arguments = [library, "--symbol", symbol, "--threads", *options]
        yield Search(f"{name} `{symbol}`", version, arguments)

    # The calls need nothing but the language.
    python, node = OUT / "empty.py", OUT / "empty.js"
    python.touch()
    node.touch()
    for method, call, options in [
        ("find", "text.find(pattern, from)", ["--any-start"]),
        ("rfind", "text.rfind(pattern, 0, from + m)", ["--any-start"]),
        ("count", "text.count(pattern, from)", ["--any-start", "--no-overlap"]),
    ]:
        version = output("python3", "--version").removeprefix("Python ")
        yield Search(f"CPython `str.{method}`", version, [str(python), "--call", call, *options])
    for method in ("indexOf", "lastIndexOf"):
        yield Search(
            f"Node.js `String.{method}` with a start",
            output("node", "--version").lstrip("v"),
            [str(node), "--call", f"text.{method}(pattern, from)", "--any-start"],
        )


def survey(search: Search) -> bool:
    """Prints a row. Returns whether the search was checked or is absent."""
    if not search.version:
        print(f"| {search.name} | not installed | skipped | | | |")
        return True
    done = kmpcheck("verify", "--json", *search.arguments)
    if done.returncode not in (0, 1):
        print(f"| {search.name} | {search.version} | could not check | | | |\n{done.stderr}")
        return False
    (OUT / (re.sub(r"\W+", "-", search.name).strip("-") + ".json")).write_text(done.stdout)
    report = json.loads(done.stdout)
    verdict = report["finding"]["kind"] if "finding" in report else "pass"
    slow = sum(stage["skipped"]["slow"] for stage in report["stages"])
    print(
        f"| {search.name} | {search.version} | {verdict} | {report['growth']['result']} "
        f"| {report['cases']:,} | {slow:,} |",
        flush=True,
    )
    return True


def main() -> int:
    OUT.mkdir(parents=True, exist_ok=True)
    print("| Search | Version | Verdict | Growth | Cases | Skipped as slow |")
    print("|---|---|---|---|--:|--:|")
    searches = [*libcs(), *cross_libcs(), *searchers(), *interpreters(), *other_contracts()]
    checked = [survey(search) for search in searches]
    print(f"\nThe reports, with each finding and quadratic input, are in {os.path.relpath(OUT)}.")
    return 0 if all(checked) else 2


if __name__ == "__main__":
    sys.exit(main())
