"""The scripts that judge the project fail when they should."""

import os
import re
import shutil
import sys
from dataclasses import replace
from unittest import mock

from support import BUNDLED, ROOT, Test

CHECKS = ROOT / "ci/checks"
sys.path += [str(CHECKS), str(ROOT / "ci/bench")]
import contenders  # noqa: E402
import faults  # noqa: E402
import fuzz_score  # noqa: E402
import report  # noqa: E402
import search  # noqa: E402
import survey  # noqa: E402
import workloads  # noqa: E402

UNUSED = "static int unused;\n"
# Only clang's optimiser warns of this.
CANNOT_UNROLL = """int next(int);
void walk(int i)
{
#pragma clang loop unroll(full)
    while (i)
        i = next(i);
}
"""


def only_if(macro, code):
    return f"#if {macro}\n{code}#endif\n"


# A file, a fault that one tool alone objects to, and what that tool says.
LINT_PLANTS = [
    ("oracle/a.h", '#include "fuzz/builder.h"\n', "points upward"),
    ("check/spec/a.h", '#include "check/report/report.h"\n', "points upward"),
    ("oracle/contract/a.h", '#include "oracle/case.h"\n', "points upward"),
    ("base/a.h", '#include "base/system/paths.h"\n', "points upward"),
    ("check/verify/a.h", '#include "check/languages/c/native.h"\n', "another language"),
    ("impl/a.h", '#include "base/text.h"\n', "points upward"),
    ("oracle/a.h", "#include <cjson/cJSON.h>\n", "points upward"),
    ("cli/a.h", '#include "options.h"\n', "named from the top"),
    ("cli/a.h", "int  a;\n", "clang-format-violations"),
    ("docs/a.cpp", "int  a;\n", "clang-format-violations"),
    ("ci/a.sh", "#!/bin/sh\necho $1\n", "SC2086"),
    (".ci/run", "#!/bin/sh\necho $1\n", "SC2086"),
    ("tests/a.py", "import os\n", "F401"),
    ("ci/bench/a.py", "def f():\n    pass\n", "no-untyped-def"),
    ("cli/a.c", only_if("!__clang__", UNUSED), "-Werror=unused-variable"),
    ("cli/a.c", only_if("__clang__", UNUSED), "-Werror,-Wunused-variable"),
    ("cli/a.c", only_if("__clang__", CANNOT_UNROLL), "-Wpass-failed"),
    ("corpus/a.c", "/* TWIN */\n" + only_if("RIGHT", UNUSED), "-Werror=unused-variable"),
    ("impl/a.c", "/* WATCHED */\n" + only_if("WATCHING", UNUSED), "-Werror=unused-variable"),
    ("docs/a.cpp", "long a;\nint b = a;\n", "-Werror=conversion"),
    ("cli/a.c", "#define TWICE(a) 2 * a\n", "bugprone-macro-parentheses"),
    ("docs/a.cpp", "#define TWICE(a) 2 * a\n", "bugprone-macro-parentheses"),
]


class Lint(Test):
    def lint(self, status):
        done = self.run_command("sh", CHECKS / "lint.sh", "-Wall", env=self.env, status=status)
        return done.stdout + done.stderr

    def setUp(self):
        super().setUp()
        for name in (".clang-format", ".clang-tidy", ".flake8"):
            shutil.copy(ROOT / name, self.folder)
        self.write("oracle/steps.h", "")
        # As pyenv leaves them when the current version lacks the tool.
        for shim in ("flake8", "mypy"):
            self.write(f"shims/{shim}", "#!/bin/sh\nexit 127\n").chmod(0o755)
        self.env = {"PATH": f"{self.folder}/shims:{os.environ['PATH']}"}

    def test_each_tool_fails_on_its_fault(self):
        self.assertIn("Lint is clean.", self.lint(0))
        for name, content, complaint in LINT_PLANTS:
            path = self.write(name, content)
            with self.subTest(f"{name}: {complaint}"):
                self.assertIn(complaint, self.lint(123))  # the status of xargs
            path.unlink()


class Mutants(Test):
    def test_the_list_of_survivors_must_be_exact(self):
        tree = self.copy_tree("release", "mutant", *BUNDLED, "kmpcheck")
        name = "impl/horspool.c kmpcheck_horspool: .table_bytes = {} * sizeof(size_t),".format
        self.write("tree/ci/checks/equivalent-mutants.txt", f"Why.\n {name(255)}\n {name(9)}\n")
        only = "ONLY=kmpcheck_horspool: .table_bytes ="
        make = ["make", "-s", "mutants", "DEPS=:", only, "RECHECK=1"]
        done = self.run_command(*make, cwd=tree, status=2)
        self.assertEqual(
            re.findall(r"^  ([A-Z, ]+)  (.*)", done.stdout, re.M),
            [
                ("LISTED, BUT GONE", name(9)),
                ("LISTED, BUT KILLED", name(255)),
                ("NEW SURVIVOR", name(257)),
            ],
        )


class Seeds(Test):
    def test_a_branch_that_they_miss_fails_unless_it_needs_a_failed_allocation(self):
        self.write("few/tables/one", (ROOT / "corpus/seeds/tables/knuth").read_bytes())
        harness = shutil.copy(ROOT / "build/cover/tables", self.folder)
        tools = self.run_command("clang", "-print-resource-dir").stdout.strip() + "/../../../bin"
        check = [sys.executable, CHECKS / "coverage.py", "--inputs", "few/", tools, harness]
        shown = self.run_command(*check, status=1).stdout
        self.assertRegex(shown, r"\nimpl/fast_loop.h:\d+:\d+: never true\n")
        self.assertEqual(shown.count("never true (needs a failed allocation)"), 2)


class FuzzScore(Test):
    def test_only_a_finding_is_a_catch(self):
        for recipe, outcome in [
            ("echo Fuzzing long for 1 s; echo An input fails: x; sleep 600", "caught by long"),
            ("echo Fuzzing long for 1 s", "missed"),
            ("echo it does not build; false", "no finding, but: it does not build make"),
        ]:
            self.write("Makefile", f"fuzz:\n\t{recipe}\n")
            self.assertRegex(fuzz_score.default_fuzz(self.folder, 1), f"^{outcome}")


class Bench(Test):
    PEERS = """#include <string.h>
        void *memmem(const void *, size_t, const void *, size_t);
        void *ahead(char *t, size_t n, char *p, size_t m) { return memmem(t, n, p, m); }
        void *back(char *t, size_t n, char *p, size_t m) {
            for (size_t end = n; end >= m + SKIPPED; end--)
                if (!memcmp(t + end - m, p, m))
                    return t + end - m;
            return 0;
        }"""

    def test_peers_race_in_their_own_direction_and_a_wrong_one_is_named(self):
        source = self.write("peers.c", self.PEERS)
        right, wrong = self.folder / "my peers.so", self.folder / "wrong.so"
        for skipped, library in enumerate([right, wrong]):
            flags = ["-shared", "-fPIC", f"-DSKIPPED={skipped}"]
            self.run_command("cc", *flags, source, "-o", library)
        with mock.patch("contenders.OUT", self.folder):
            driver = contenders.Driver()
        ahead, back, flawed = driver.outside(f"{right}:ahead  {right}:back\n{wrong}:back")
        self.assertEqual([who.backward for who in (ahead, back, flawed)], [False, True, True])
        self.assertEqual([ahead.name, flawed.name], ["PEER ahead", f"PEER {wrong}:back"])

        row = workloads.Row("real data", "runs", 2, b"aaab" * 99, [b"aa"], backward=True)
        result = search.race(driver, [*driver.built_in(), ahead, back], row, search.QUICK)
        self.assertEqual([name for name in result.speeds if "PEER" in name], [back.name])
        with self.assertRaisesRegex(search.Disagreement, "wrong.so:back disagrees.*backward"):
            search.race(driver, [*driver.built_in(), flawed], row, search.QUICK)
        for peers, cause in [(f"{right}:ahead stray", "'stray'"), (f"{right}:absent", "absent")]:
            with self.assertRaisesRegex(contenders.CannotRun, cause):
                driver.outside(peers)

    def test_each_contender_keeps_its_best_lap(self):
        def lap(**speeds):
            return report.Result("real data", "", False, 1, 1, speeds, set(), {"peer"})

        field = [contenders.Contender(name, 0, peer=name == "peer") for name in ("fast", "peer")]
        effort = replace(search.QUICK, laps=3)
        raced = [lap(fast=2, peer=4, rest=1), lap(fast=6, peer=3), lap(fast=5, peer=1)]
        with mock.patch("search.race", side_effect=raced):
            [result] = search.laps(None, field, [None], effort)
        self.assertEqual((result.speeds, result.ratio), ({"fast": 6, "peer": 4, "rest": 1}, 1.5))

    def test_a_pass_is_timed_even_while_the_cpu_clock_stands_still(self):
        source = self.write("idle.c", "int usleep(unsigned);\nlong idle() { return usleep(5000); }")
        self.run_command("cc", "-shared", "-fPIC", source, "-o", self.folder / "idle.so")
        with mock.patch("contenders.OUT", self.folder):
            driver = contenders.Driver()
        [idle] = driver.outside(f"{self.folder}/idle.so:idle")
        seconds, _ = driver.measure(idle, workloads.Row("real data", "", 1, b"a", [b"b"]), 1, 0)
        self.assertGreaterEqual(seconds, 0.005)


class AnyCpu(Test):
    def test_mutants_and_coverage_neither_ask_the_cpu_nor_need_its_wide_vectors(self):
        asking = [f"build/{name}/impl/fast.o" for name in ("mutant", "cover-new", "cover-old")]
        emulated = [f"build/cover-new/impl/fast_{path}.o" for path in ("avx2", "avx512")]
        self.run_command("make", "-s", *asking, *emulated, cwd=ROOT)
        code = self.run_command("objdump", "-dr", *asking, *emulated, cwd=ROOT).stdout
        self.assertIn("kmpcheck_memmem", code)
        self.assertIsNone(re.search(r"__cpu_model|%[yz]mm", code))


class Survey(Test):
    def test_its_packages_leave_no_search_out(self):
        with mock.patch("survey.OUT", self.folder):
            searches = [*survey.libcs(), *survey.searchers(), *survey.interpreters()]
            searches += survey.other_contracts()
        self.assertEqual([search.name for search in searches if not search.version], [])
        (musl,) = (search for search in searches if search.name == "musl `memmem`")
        self.assertGreater(self.report("verify", *musl.arguments, "--shard", "2/99")["cases"], 1000)


class Twins(Test):
    """The reports are made up, since a real --deep run takes a minute."""

    def check(self, *twins, options=("--deep",)):
        finding = {"kind": "hang", "found_by": "", "pattern": ["ab", {"repeat": "c", "times": 3}]}
        caught = {"finding": finding, "stages": [{"name": "gigabytes", "result": "fail"}]}
        reports = [
            {
                "result": "pass",
                "seconds": 0,
                "stages": [{"name": "gigabytes", "cases": cases, "skipped": skipped}],
            }
            for cases, skipped in twins
        ]
        with mock.patch("faults.verify", side_effect=reports) as verify:
            _, problems = faults.check_twin(faults.Fault(ROOT, "", [*options]), caught)
        return problems, " ".join(verify.call_args.args[1:])

    def test_a_twin_is_held_to_one_pattern_length_only_if_need_be(self):
        narrow = "--min-pattern 5 --max-pattern 5 -- -DRIGHT"
        self.assertEqual(self.check((2, {}), options=[]), ([], "-- -DRIGHT"))
        self.assertEqual(self.check((0, {}), (2, {}), options=[]), ([], narrow))

    def test_a_twin_gets_the_stage_that_caught_its_fault(self):
        self.assertEqual(
            self.check((0, {}), (2, {"unclaimed": 4, "slow": 0})),
            ([], "--min-pattern 5 --max-pattern 5 --deep -- -DRIGHT"),
        )

    def test_a_twin_that_is_spared_any_of_it_fails(self):
        for spared in [(0, {}), (2, {"slow": 1}), (2, {"gigabytes": 1})]:
            problems, _ = self.check(spared, spared)
            self.assertEqual(problems, ["its twin skips cases of the stage gigabytes"])
