"""make fuzz and kmpcheck fuzz: both engines run, and both fail on a planted fault."""

import json
import re
import shutil

from support import FAULTS, HARNESSES, ROOT, Subject, Test

ENGINES = ["libfuzzer", "afl"]


class MakeFuzz(Test):
    def fuzz(self, tree, *settings, status=0):
        # `make test` has checked the packages already.
        make = ["make", "-s", "fuzz", "FUZZ_SEED=1", *["DEPS=:"] * (tree != ROOT)]
        return self.run_command(*make, *settings, cwd=tree, status=status)

    def test_the_seeds_are_small_and_replay(self):
        self.assertLess(sum(p.stat().st_size for p in ROOT.glob("corpus/seeds/*/*")), 10**6)
        for target in [*HARNESSES, "readers"]:
            seeds = sorted((ROOT / "corpus/seeds" / target).iterdir())
            done = self.run_command(ROOT / "build/libfuzzer" / target, *seeds, cwd=ROOT)
            self.assertGreaterEqual(len(seeds), 4)
            self.assertEqual(done.stderr.count("Executed "), len(seeds))

    def test_a_short_run_covers_every_harness_and_writes_only_in_build(self):
        tree = self.copy_fuzzing_tree()

        def sources():
            return {
                path: path.stat().st_mtime_ns
                for path in tree.rglob("*")
                if "build" not in path.relative_to(tree).parts
            }

        before = sources()
        shown = self.fuzz(tree, "FUZZ_SECONDS=1").stdout
        rows = re.findall(r"^(\w+) +(\w+) +(\d+) +0$", shown, re.M)
        self.assertEqual([row[:2] for row in rows], [(t, e) for e in ENGINES for t in HARNESSES])
        self.assertTrue(all(int(runs) > 10 for *_, runs in rows), rows)
        self.assertRegex(shown, r"\njudged +[1-9]\d{3,} pairs")
        taken, branches = map(int, re.search(r"\nimpl/ +(\d+) of (\d+) branches", shown).groups())
        self.assertTrue(0.9 * branches < taken < branches, shown)
        self.assertEqual(sources(), before)

    def test_a_planted_fault_fails_both_engines_from_a_seed_or_by_search(self):
        tree = self.copy_fuzzing_tree()
        self.plant(
            tree / "impl/kmp_paulson.c",
            "i++;\n            nxt[i] = 0;",
            "i++;\n            j++;\n            nxt[i] = 0;",
        )
        seeds = tree / "corpus/seeds/search"
        for seed_fails in (True, False):
            for engine in ENGINES:
                shutil.rmtree(tree / "build/fuzz", ignore_errors=True)
                shutil.rmtree(seeds)
                seeds.mkdir()
                (seeds / "harmless").write_bytes(b"\0\0\0\4aaaaaaaaaaaa")
                if seed_fails:
                    (seeds / "failing").write_bytes(b"\0\0\0\4abbaabbba")
                shown = self.fuzz(
                    tree,
                    f"ENGINE={engine}",
                    "FUZZ_TARGETS=search",
                    f"JOBS={2 if seed_fails else 1}",
                    status=2,
                ).stdout
                self.assertRegex(shown, r'pattern +"\w+"(.|\n)*disagree +kmp-paulson\n')
                self.assertRegex(shown, rf"search +{engine} +\d+ +1\n")
                saved = tree / "build/fuzz/findings.json"
                self.run_command(tree / "build/kmpcheck", "vectors", saved, status=1)
                self.kmpcheck("vectors", saved)

        shown = self.fuzz(
            tree, "ENGINE=libfuzzer", "FUZZ_TARGETS=search stream", "FUZZ_SECONDS=8", status=2
        ).stdout
        self.assertRegex(shown, r"\nsearch .* 1\nstream .* 0\n.*\nimpl/ .* taken, by: stream\n")

    def test_an_unknown_engine_is_no_pass(self):
        self.assertIn("libfuzzer or afl", self.fuzz(ROOT, "ENGINE=radamsa", status=2).stderr)


class FuzzSubject(Subject):
    def test_no_way_to_exit_passes(self):
        for engine, slip in [
            *((engine, f"{call}(0)") for engine in ENGINES for call in ("exit", "_exit")),
            ("afl", "syscall(SYS_exit_group, 0)"),
        ]:
            with self.subTest(engine=engine, slip=slip):
                source = self.source(f"}} if (m > 4) {{ {slip}")
                arguments = ["--engine", engine, "--seconds", "2", "--", "-include", "syscall.h"]
                shown = self.kmpcheck("fuzz", source, *arguments, status=1).stdout
                self.assertRegex(shown, 'FAIL exit.*\n +pattern +"aaaaa"')

    def test_an_engine_s_own_limit_is_no_finding(self):
        once = 'm == 1 && access("ran", F_OK) && !fclose(fopen("ran", "w"))'
        slow_once = f"}} if ({once}) {{ for (;;) pause()"
        self.assert_refused("its limit of time", "fuzz", self.source(slow_once), "--seconds", "9")

    def test_both_engines_find_a_fault_and_pass_its_twin(self):
        subject = [FAULTS / "edges-no-back-up.c", "--shape", "strstr"]
        for engine in ENGINES:
            self.kmpcheck(
                "fuzz", *subject, "--engine", engine, "--save", f"{engine}.json", status=1
            )
            (case,) = json.loads((self.folder / f"{engine}.json").read_text())["cases"]
            self.assertEqual((case["pattern"], case["text"]), ("aab", "aaab"))
            done = self.kmpcheck(
                "fuzz",
                *subject,
                "--engine",
                engine,
                "--seconds",
                "1",
                "--min-pattern",
                "3",
                "--",
                "-DRIGHT",
            )
            self.assertRegex(done.stdout, r"PASS(.|\n)* in \d{3,} runs")

    def test_both_engines_reach_a_fault_that_needs_a_long_pattern(self):
        source = self.source("} if (m > 1 << 17 && m <= n) { return NULL")
        for engine in ENGINES:
            shown = self.kmpcheck("fuzz", source, "--engine", engine, status=1).stdout
            self.assertRegex(shown, r'pattern +"a" \* 131073 ')

    def test_a_search_that_long_inputs_are_too_much_for_passes_on_the_others(self):
        greedy = "} if (m > 9999) { char *volatile all = malloc(16 * m * m); assert(all); free(all)"
        shown = self.kmpcheck("fuzz", self.source(greedy), "--seconds", "1").stdout
        self.assertRegex(shown, r"in \d{3,} runs\n +note +long inputs were left out")

    def test_cpp_and_built_ins_can_be_fuzzed(self):
        self.write(
            "s.cpp",
            """#include <stdexcept>
            long find(const char *t, size_t n, const char *p, size_t m) {
                try { throw std::runtime_error(""); } catch (std::exception &e) { e.what(); }
                return (long)std::string(t, n).rfind(std::string(p, m)); }""",
        )
        shown = self.kmpcheck("fuzz", "s.cpp", "--shape", "index", status=1).stdout
        self.assertIn("wrong-answer", shown)
        self.assertRegex(self.kmpcheck("fuzz", "horspool", "--seconds", "1").stdout, r"\d{3,} runs")

    def test_the_user_s_sanitizer_options_change_nothing(self):
        options = "detect_leaks=0:allow_user_poisoning=0:poison_heap=0:suppressions=/no/such/file"
        env = {f"{tool}SAN_OPTIONS": options for tool in ("A", "L", "M", "T", "UB")}
        for engine in ENGINES:
            arguments = [self.source(), "--engine", engine, "--seconds=1", "--max-text=99"]
            self.kmpcheck("fuzz", *arguments, env=env)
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
