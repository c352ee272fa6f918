"""The README's examples and the docs' recipes, run as they are written."""

import json
import os
import re
import shutil
from xml.etree import ElementTree

from support import EXAMPLES, FAULTS, HARNESSES, ROOT, Test

ON_PATH = {"PATH": f"{ROOT / 'build'}:{os.environ['PATH']}"}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


class Docs(Test):
    def test_the_readme_shows_what_its_commands_print(self):
        pages = ["README.md", "docs/contracts.md", "docs/findings.md", "docs/programs.md"]
        shown = [block for page in pages for block in blocks(page, "console")]
        examples = [example for block in shown for example in block.split("$ ")[1:]]
        self.assertGreaterEqual(len(examples), 4)
        for example in examples:
            command, _, shown = example.partition("\n")
            printed = self.run_command(
                "sh", "-c", command, cwd=ROOT, status=int(shown.startswith(("FAIL", "wrong")))
            ).stdout
            pattern = ".*".join(map(re.escape, re.split(r" *\.\.\.\n", shown)))
            self.assertRegex(printed, f"(?s)^{pattern}$")

    def test_pages_are_short_and_their_links_lead_somewhere(self):
        pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
        self.assert_links_resolve(pages)
        self.assertEqual([page for page in pages if page.stat().st_size > 12000], [])

    def test_the_settings_example_passes(self):
        shutil.copytree(EXAMPLES / "project", self.folder / "p")
        self.write("p/kmpcheck.json", blocks("docs/settings.md", "json")[0])
        searches = self.report("verify", "p", "--shard", "2/40")["searches"]
        self.assertEqual([search["symbol"] for search in searches], ["text_rfind", "contains"])

    def test_the_vector_example_passes(self):
        self.write("v.json", blocks("docs/vectors.md", "json")[0])
        self.assertEqual(self.report("vectors", "v.json")["passed"], 3)
        self.write("v.json", blocks("docs/vectors.md", "json")[1])
        self.assertEqual(self.report("vectors", "v.json")["passed"], 1)


class Recipes(Test):
    PAGE = "docs/your-search.md"

    def setUp(self):
        super().setUp()
        shutil.copy(EXAMPLES / "my_memmem.c", self.folder)

    def mend(self):
        self.plant(self.folder / "my_memmem.c", "unsigned char last", "size_t last")
        self.plant(self.folder / "my_memmem.c", "(unsigned char)j", "j")

    def test_make(self):
        self.write("Makefile", blocks(self.PAGE, "make")[0])
        self.run_command("make", "check-search", env=ON_PATH, status=2)
        self.assertIsNotNone(ElementTree.parse(self.folder / "kmpcheck.xml").find(".//failure"))
        self.mend()
        self.run_command("make", "check-search", env=ON_PATH)

    def test_ctest(self):
        self.write(
            "CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.20)\nproject(mine NONE)\n"
            + blocks(self.PAGE, "cmake")[0],
        )
        self.run_command("cmake", "-B", "out", env=ON_PATH)
        self.assertIn(
            "wrong-answer",
            self.run_command("ctest", "--test-dir", "out", "--output-on-failure", status=8).stdout,
        )
        self.mend()
        self.run_command("ctest", "--test-dir", "out", "--no-tests=error")

    def test_gnu_parallel(self):
        (recipe,) = (block for block in blocks(self.PAGE, "sh") if "parallel" in block)
        self.run_command("sh", "-c", recipe, env={**ON_PATH, "HOME": str(self.folder)}, status=1)
        self.assertGreaterEqual(
            len(json.loads((self.folder / "found.json").read_text())["cases"]), 1
        )

    def test_deep_shards_add_up(self):
        def cases(*shard):
            report = self.report(
                "verify",
                "libc.so.6",
                "--symbol",
                "memmem",
                "--deep",
                "--min-pattern",
                "300",
                "--max-pattern",
                "300",
                *shard,
            )
            return [stage["cases"] + sum(stage["skipped"].values()) for stage in report["stages"]]

        halves = zip(cases("--shard", "1/2"), cases("--shard", "2/2"))
        self.assertEqual([first + second for first, second in halves], cases())


class Fuzzing(Test):
    def test_jobs_resume_and_minimize(self):
        tree = self.copy_fuzzing_tree()
        corpus = tree / "build/fuzz/corpus-stream"
        make = ["make", "-s", "DEPS=:", "FUZZ_TARGETS=stream", "FUZZ_SECONDS=4", "JOBS=2"]
        self.run_command(*make, "fuzz", cwd=tree)
        first = set(corpus.iterdir())
        self.assertGreater(len(first), 20)
        self.assertTrue((tree / "build/fuzz/afl-stream/1/fuzzer_stats").exists())
        self.assertIn("DONE", (tree / "build/fuzz/libfuzzer-stream/log.1").read_text())
        self.run_command(*make, "fuzz", "ENGINE=afl", cwd=tree)
        second = set(corpus.iterdir())
        self.assertLessEqual(first, second)
        self.run_command(*make, "fuzz-minimize", cwd=tree)
        self.assertLess(len(list(corpus.iterdir())), len(second))

        done = self.run_command(
            *make,
            "fuzz",
            f"SUBJECT={FAULTS}/edges-no-back-up.c",
            "OPTIONS=--shape strstr",
            cwd=tree,
            status=2,
        )
        self.assertIn('"aaab"', done.stdout)

    def test_clusterfuzzlite_build_script(self):
        tree, out = self.copy_tree(), self.folder / "out"
        out.mkdir()
        flags = "-O1 -gline-tables-only -fsanitize=address -fsanitize=fuzzer-no-link -DFROM_CFLAGS"
        self.run_command(
            "bash",
            "-eu",
            ".clusterfuzzlite/build.sh",
            cwd=tree,
            env={
                "CC": "clang",
                "CXX": "clang++",
                "CFLAGS": flags,
                "CXXFLAGS": flags,
                "OUT": str(out),
                "LIB_FUZZING_ENGINE": "-fsanitize=fuzzer",
                "SANITIZER": "address",
            },
        )
        self.assertIn("-DFROM_CFLAGS", (tree / "build/clusterfuzz/flags").read_text())
        shutil.rmtree(tree)
        self.assertIn(str(out / "lib"), self.run_command("ldd", out / "vectors_fuzzer").stdout)
        for target in HARNESSES:
            shutil.unpack_archive(out / f"{target}_fuzzer_seed_corpus.zip", self.folder / target)
            done = self.run_command(out / f"{target}_fuzzer", "-runs=500", "-seed=1", target)
            self.assertRegex(done.stderr, r"DONE +cov: \d{2,}")
