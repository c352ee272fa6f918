"""make bench-verify: many searches in one run, and the scan of a large tree, beside a release."""

import random
import statistics
import tempfile
from pathlib import Path

from fault_corpus import KMPCHECK, ROOT
from time_verify import RELEASE, Run, build_release, run_command

SEARCHES = 10
SOURCES = 5000
ROW = "{:<52} {:>8} {:>8}"

# What a tree's other files hold: string helpers, lookups that are named like searches, and callers.
FILLERS = [
    "size_t NAME_length(const char *s) { size_t n = 0; while (s[n]) n++; return n; }",
    "int NAME_order(const char *a, const char *b)"
    " { while (*a && *a == *b) a++, b++; return *a - *b; }",
    "struct node *find_NAME(struct node *at, int key)"
    " { while (at && at->key != key) at = at->next; return at; }",
    'int NAME_is_text(const char *path) { return strstr(path, ".txt") != NULL; }',
    "void NAME_copy(char *to, const char *from, size_t n) { while (n--) *to++ = *from++; }",
    "int NAME_sum(int rows, int columns, int **cells) { int sum = 0; /* no search */"
    " for (int i = 0; i < rows; i++) for (int j = 0; j < columns; j++) sum += cells[i][j];"
    " return sum; }",
]


def textbook_search(name: str) -> str:
    source = (ROOT / "docs/examples/kmp.c").read_text()
    return source[: source.index("int main")].replace("static int kmp", f"int {name}")


def verify(program: Path, *arguments: object) -> Run:
    run = run_command([str(program), "verify", *map(str, arguments)])
    if run.status:
        raise SystemExit(f"verify {arguments} exited with {run.status}")
    return run


def time_searches(folder: Path, release: Path) -> None:
    names = [f"kmp{i}" for i in range(SEARCHES)]
    together = folder / "together.c"
    together.write_text("".join(map(textbook_search, names)))
    apart = folder / "apart"
    apart.mkdir()
    old, new = [], []
    for name in names:
        source = apart / f"{name}.c"
        source.write_text(textbook_search(name))
        old.append(verify(release, source).whole)
        new.append(verify(KMPCHECK, source).whole)
    print(ROW.format("", "seconds", "ratio"))
    for what, seconds, base in [
        (f"one search, {RELEASE}", statistics.median(old), statistics.median(old)),
        ("one search", statistics.median(new), statistics.median(old)),
        (f"{SEARCHES} runs, {RELEASE}", sum(old), sum(old)),
        (f"{SEARCHES} runs", sum(new), sum(old)),
        (f"{SEARCHES} searches of one file in one run", verify(KMPCHECK, together).whole, sum(old)),
        (f"{SEARCHES} files in one run", verify(KMPCHECK, apart).whole, sum(old)),
    ]:
        print(ROW.format(what, f"{seconds:.1f}", f"{seconds / base:.2f}"), flush=True)


def write_tree(tree: Path, sources: int) -> None:
    drawn = random.Random(1)
    for i in range(sources - 3):
        names = ["".join(drawn.choices("bcdfghjklmnpqrstvwxz", k=7)) for _ in range(24)]
        path = tree / f"part{i // 50}" / f"{names[0]}{i}.c"
        path.parent.mkdir(parents=True, exist_ok=True)
        functions = (drawn.choice(FILLERS).replace("NAME", name) + "\n" for name in names)
        head = "#include <string.h>\nstruct node { int key; struct node *next; };\n"
        path.write_text(head + "".join(functions))
    for i in range(3):
        (tree / f"part{i}" / "text.c").write_text(textbook_search("kmp"))


def time_trees(folder: Path) -> None:
    for sources in (SOURCES, 10 * SOURCES):
        tree = folder / f"tree{sources}"
        write_tree(tree, sources)
        run = verify(KMPCHECK, tree)
        what = f"{sources} sources, three searches checked"
        print(ROW.format(what, f"{run.whole:.1f}", f"{run.memory / 1024:.0f} MiB"), flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        time_searches(folder, build_release(folder / "release"))
        time_trees(folder)


if __name__ == "__main__":
    main()
