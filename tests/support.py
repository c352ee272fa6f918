"""What the end-to-end tests share."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parent.parent
# `make check-coverage` names one program that stands in for both.
STAND_IN = os.environ.get("KMPCHECK_UNDER_TEST")
KMPCHECK = Path(STAND_IN or ROOT / "build" / "kmpcheck")
SANITIZED = Path(STAND_IN or ROOT / "build" / "asan" / "kmpcheck")
FAULTS = ROOT / "corpus" / "faults"
HARNESSES = ["search", "long", "tables", "stream", "invariants", "vectors"]
# What kmpcheck carries of build/.
BUNDLED = ["counted", "counted.so", "harness.a", "worker.a", "bundle.c"]
EXAMPLES = ROOT / "docs" / "examples"

# Right, but for what {slip} does when the text begins with "bb".
SEARCH = """#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
void *{name}(const void *text, size_t n, const void *pattern, size_t m)
{{
    char *t = (char *)text;
    if (n >= 2 && t[0] == 'b' && t[1] == 'b') {{
        {slip};
    }}
    for (size_t i = 0; i + m <= n; i++)
        if (memcmp(t + i, pattern, m) == 0)
            return t + i;
    return NULL;
}}
"""
SLIP_LINE = 10
QUICK = ["--max-pattern", "3", "--shard", "2/40"]


def integration(tests):
    """Marks a test or a class for `make integration`. It rebuilds the tree, waits out a time
    limit, or needs a further toolchain, an engine, the system's own libraries or gigabytes."""
    tests.is_integration = True
    return tests


def occurrences(pattern, text):
    """The right answer, from a program that shares nothing with ours."""
    found = [text.find(pattern)]
    while found[-1] >= 0:
        found.append(text.find(pattern, found[-1] + 1))
    return found[:-1]


def expand(value):
    """BYTES of the vector format."""
    if isinstance(value, str):
        return value.encode()
    if isinstance(value, list):
        return b"".join(map(expand, value))
    if "hex" in value:
        return bytes.fromhex(value["hex"])
    return expand(value["repeat"]) * value["times"]


class Test(unittest.TestCase):
    """Each test works in a folder of its own, which has a blank in its name."""

    program = KMPCHECK
    # For CC. gcc starts in half of clang's time, so it serves where the compiler is not the point.
    compiler = None
    maxDiff = None

    def setUp(self):
        if self.compiler:
            environment = mock.patch.dict(os.environ, CC=self.compiler)
            environment.start()
            self.addCleanup(environment.stop)
        folder = tempfile.TemporaryDirectory(prefix="kmpcheck test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run_command(self, *command, status=0, stdin=b"", cwd=None, env=None):
        """Checks the exit status. The result's outputs are text."""
        done = subprocess.run(
            [c if isinstance(c, bytes) else str(c) for c in command],
            input=stdin,
            cwd=cwd or self.folder,
            env={**os.environ, **(env or {})},
            capture_output=True,
            timeout=900,
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode(errors="replace")
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}\n{done.stderr}")
        return done

    def kmpcheck(self, *arguments, **options):
        return self.run_command(self.program, *arguments, **options)

    def report(self, *arguments, status=0, **options):
        """The parsed --json output of a command."""
        return json.loads(
            self.kmpcheck(arguments[0], "--json", *arguments[1:], status=status, **options).stdout
        )

    def assert_refused(self, cause, *arguments, **options):
        done = self.kmpcheck(*arguments, status=2, **options)
        self.assertIn(cause, done.stderr)
        return done

    def assert_links_resolve(self, pages):
        link = r"\]\(([^)#:]+)[)#]"
        paths = [page.parent / to for page in pages for to in re.findall(link, page.read_text())]
        self.assertGreater(len(paths), 10)
        self.assertEqual([path for path in paths if not path.exists()], [])

    def assert_has_fixed_addresses(self, built):
        header = self.run_command("readelf", "-h", ROOT / "build" / built, env={"LC_ALL": "C"})
        self.assertRegex(header.stdout, r"Type: +EXEC")

    def copy_tree(self, *built):
        """The project with these parts of build/, times kept so that make redoes little."""
        tree = self.folder / "tree"
        left_out = {str(ROOT): ["build", ".git"]}  # Deeper down, build/ holds sources.
        shutil.copytree(ROOT, tree, ignore=lambda folder, _: left_out.get(str(folder), []))
        (tree / "build").mkdir()
        for name in built:
            self.run_command("cp", "-a", ROOT / "build" / name, tree / "build")
        return tree

    def copy_fuzzing_tree(self):
        variants = ["release", "asan", "libfuzzer", "afl", "cover"]
        return self.copy_tree(*variants, *BUNDLED)

    def planted(self, source, old, new):
        self.assertIn(old, source)
        return source.replace(old, new, 1)

    def plant(self, path, old, new):
        path.write_text(self.planted(path.read_text(), old, new))


class Subject(Test):
    def source(self, slip="", name="search", file="search.c"):
        self.write(file, SEARCH.format(name=name, slip=slip))
        return file

    def library(self, *arguments, cc="cc"):
        self.run_command(cc, "-O1", "-g", "-shared", "-fPIC", *arguments, "-o", "search.so")
        return "search.so"

    def finding(self, *arguments, **options):
        # Patterns of gigabytes would take ASan's memcmp seconds.
        limit = ["--max-pattern", "1000000", "--fail-fast"]
        return self.report("verify", *limit, *arguments, status=1, **options)["finding"]

    def write_case(self, pattern, text, first, **more):
        case = {"id": "x", "pattern": pattern, "text": text, "first": first, **more}
        return self.write("v.json", json.dumps({"format": 1, "cases": [case]}))

    def kinds(self, subject, *more, **env):
        """The kinds of fault on one case, in which a slip runs and "b" must differ from "c"."""
        self.write_case("c", "bbc", 2, memory={})
        return self.kinds_in_file(subject, *more, **env)

    def kinds_in_file(self, subject, *more, **env):
        command = [self.program, "vectors", "--json", "v.json", "--subject", subject, *more]
        done = subprocess.run(
            command, cwd=self.folder, env={**os.environ, **env}, capture_output=True, text=True
        )
        self.assertIn(done.returncode, (0, 1), done.stdout + done.stderr)
        return [failure["kind"] for failure in json.loads(done.stdout)["failures"]]

    def mock(self, what):
        """The environment for tests/mock_machine.c. LD_PRELOAD can hold no blank."""
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        library = f"{folder.name}/mock.so"
        flags = "-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -shared -fPIC".split()
        self.run_command("cc", *flags, ROOT / "tests/mock_machine.c", "-o", library)
        return {"LD_PRELOAD": library, "MOCK": what, "MOCK_LOG": str(self.folder / "mock.log")}


HEADERS = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#include <unistd.h>\n"


def c_search(name, wrong=False, before="", first=""):
    """One line. The wrong one misses a match at the very end."""
    return (
        f"{before} long {name}(const char *text, size_t n, const char *pat, size_t m) {{ {first}"
        f" for (size_t i = 0; i + m {'<' if wrong else '<='} n; i++)"
        " if (!memcmp(text + i, pat, m)) return (long)i; return -1; }\n"
    )


def python_search(name, wrong=False):
    end = ", 0, len(text) - 1" if wrong else ""
    return f"def {name}(text, pattern):\n    return text.find(pattern{end})\n"


class Searches(Subject):
    """For files and folders with several."""

    compiler = "gcc"
    FEW = ["--max-pattern", "8", "--max-text", "64", "--shard", "2/40", "--fail-fast"]

    def kmpcheck(self, *arguments, **options):
        """Under sanitizers where it can be: that build cannot load a subject's own runtime."""
        is_compiled = any(self.folder.rglob("*.c")) or any(self.folder.rglob("*.cpp"))
        program = self.program if is_compiled else SANITIZED
        return self.run_command(program, *arguments, **options)

    def verify(self, *arguments, **options):
        return self.report("verify", *self.FEW, *arguments, **options)

    def results(self, *arguments, **options):
        """By symbol, with the reason for those that were set aside."""
        report = self.verify(*arguments, **options)
        aside = {each["symbol"]: each["reason"] for each in report["set_aside"]}
        return {**aside, **{each["symbol"]: each["result"] for each in report["searches"]}}
