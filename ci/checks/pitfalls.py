"""make pitfalls: shows the suite catching each literal copy of a paper, and passing its mend."""

import sys

from fault_corpus import FAULTS, RIGHT, Fault, kmpcheck, read_faults

PITFALLS = 8


def is_caught(fault: Fault) -> bool:
    # The first shows a sanitizer at work under a fuzzer.
    by_fuzzer = fault.path.name.startswith("1-")
    command = ["fuzz"] if by_fuzzer else ["verify", "--fail-fast"]
    done = kmpcheck(*command, fault.subject, *fault.options)
    lines = (done.stdout + done.stderr).splitlines()
    print("\n".join(line for line in lines if not line.startswith("  replay")))
    caught = done.returncode == 1
    if by_fuzzer:
        caught = caught and "AddressSanitizer" in done.stdout and 'pattern   ""' in done.stdout
    mended = kmpcheck(
        "vectors",
        "--subject",
        fault.subject,
        *fault.options,
        "corpus/vectors/edges.json",
        "corpus/vectors/reported.json",
        *RIGHT,
    )
    if mended.returncode != 0:
        print(f"The mended copy fails too:\n{mended.stdout}{mended.stderr}")
    print("Caught.\n" if caught else "ESCAPED.\n", flush=True)
    return caught and mended.returncode == 0


def main() -> int:
    caught = sum(is_caught(fault) for fault in read_faults(FAULTS / "pitfalls", []))
    print(f"{caught} passed, {PITFALLS - caught} failed")
    return 0 if caught == PITFALLS else 1


if __name__ == "__main__":
    sys.exit(main())
