"""kmpcheck fuzz in short runs, and what of `make fuzz` needs no other tree."""

import json

from support import FAULTS, HARNESSES, ROOT, Subject, Test, integration

ENGINES = ["libfuzzer", "afl"]


class MakeFuzz(Test):
    def test_the_seeds_are_small_and_replay(self):
        self.assertLess(sum(p.stat().st_size for p in ROOT.glob("corpus/seeds/*/*")), 10**6)
        for target in [*HARNESSES, "readers"]:
            seeds = sorted((ROOT / "corpus/seeds" / target).iterdir())
            done = self.run_command(ROOT / "build/libfuzzer" / target, *seeds, cwd=ROOT)
            self.assertGreaterEqual(len(seeds), 4)
            self.assertEqual(done.stderr.count("Executed "), len(seeds))

    def test_an_unknown_engine_is_no_pass(self):
        done = self.run_command("make", "-s", "fuzz", "ENGINE=radamsa", cwd=ROOT, status=2)
        self.assertIn("libfuzzer or afl", done.stderr)


class FuzzSubject(Subject):
    def test_both_engines_find_a_fault_and_pass_its_twin(self):
        subject = [FAULTS / "edges-no-back-up.c", "--shape", "strstr"]
        for engine in ENGINES:
            self.kmpcheck(
                "fuzz", *subject, "--engine", engine, "--save", f"{engine}.json", status=1
            )
            (case,) = json.loads((self.folder / f"{engine}.json").read_text())["cases"]
            self.assertEqual((case["pattern"], case["text"]), ("aab", "aaab"))
            brief = ["--engine", engine, "--seconds=1", "--min-pattern=3", "--max-text=999"]
            done = self.kmpcheck("fuzz", *subject, *brief, "--jobs=1", "--", "-DRIGHT")
            self.assertRegex(done.stdout, r"PASS(.|\n)* in \d{3,} runs")

    @integration
    def test_the_user_s_sanitizer_options_change_nothing(self):
        options = "detect_leaks=0:allow_user_poisoning=0:poison_heap=0:suppressions=/no/such/file"
        env = {f"{tool}SAN_OPTIONS": options for tool in ("A", "L", "M", "T", "UB")}
        for engine in ENGINES:
            arguments = [self.source(), "--engine", engine, "--seconds=1", "--max-text=99"]
            self.kmpcheck("fuzz", *arguments, "--jobs=1", env=env)
        self.kmpcheck("verify", self.source(), "--threads", "--shard=2/900", env=env)
        overflow = self.source("char *volatile table = malloc(3); table[3] = 0; free(table)")
        self.assertEqual(self.kinds(overflow, **env), ["sanitizer-report"])
        self.assertEqual(self.finding(overflow, env=env)["kind"], "sanitizer-report")

    def test_only_a_source_can_be_fuzzed(self):
        self.assert_refused("verify", "fuzz", "libc.so.6", "--symbol", "memmem")


class Pitfalls(Test):
    def test_all_eight_are_caught(self):
        shown = self.run_command("make", "-s", "pitfalls", cwd=ROOT).stdout
        self.assertTrue(shown.endswith("8 passed, 0 failed\n"))
