"""make fuzz on a copy of the tree. Each harness fails on a planted fault of its own kind."""

import re
import shutil

from support import HARNESSES, Test

ENGINES = ["libfuzzer", "afl"]

# A fault stays for the harnesses below it, none of which meets it.
PLANTS = {
    "long": ("impl/kmp_paulson.c", "nxt[i] = j;", "nxt[i] = j & 0xffff;", " in kmp-paulson: "),
    "stream": ("impl/stream.c", "stream->state = cursor.j;", "", " in kmp-morris: "),
    # Every answer and every table stays right.
    "invariants": ("impl/horspool.c", "i += shift[t[i + m - 1]];", "i++;", "Horspool's shift"),
    "tables": (
        "impl/horspool.c",
        "return (ptrdiff_t)((const size_t *)shift)[",
        "return 1 + (ptrdiff_t)((const size_t *)shift)[",
        " in horspool: ",
    ),
    "vectors": ("oracle/vectors/write.c", "s->count > 1", "s->count > 2", "no call is lost"),
    "readers": (
        "check/languages/c/database/flag_rules.c",
        "-fwrapv ",
        "-fplugin=* ",
        "runs a program",
    ),
}


class MakeFuzz(Test):
    def fuzz(self, tree, *settings, status=0):
        # `make integration` has checked the packages already.
        make = ["make", "-s", "fuzz", "FUZZ_SEED=1", "DEPS=:"]
        return self.run_command(*make, *settings, cwd=tree, status=status)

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

    def test_a_window_that_fast_drops_where_it_changes_strategy_is_learned(self):
        tree = self.copy_fuzzing_tree()
        hand_over = "i < OPENING ? NONE : search_for_one(pattern, t, n, i"
        self.plant(tree / "impl/fast_loop.h", hand_over, hand_over + " + 1")
        shown = self.fuzz(tree, "ENGINE=libfuzzer", "FUZZ_TARGETS=long", status=2).stdout
        self.assertRegex(shown, r"FAIL \S+ in fast")
        verify = [tree / "build/kmpcheck", "verify", "fast", "--shard", "1/1000", "--fail-fast"]
        self.assertIn("stage sizes", self.run_command(*verify, status=1).stdout)

    def test_a_harness_for_afl_has_fixed_addresses(self):
        self.assert_has_fixed_addresses("afl/search")

    def test_each_other_harness_fails_under_both_engines(self):
        tree = self.copy_fuzzing_tree()
        for target, (file, old, new, cause) in PLANTS.items():
            self.plant(tree / file, old, new)
            with self.subTest(target):
                shown = self.fuzz(tree, f"FUZZ_TARGETS={target}", status=2).stdout
                rows = re.findall(rf"^{target} +(\w+) +\d+ +1$", shown, re.M)
                self.assertEqual(rows, ["libfuzzer", "afl"])
                if target in ("vectors", "readers"):
                    self.assertEqual(len(re.findall(f"^  cause .*{cause}", shown, re.M)), 2)
                elif target == "long":
                    # Shrinking these takes seconds, so a busy machine may leave two cases.
                    reports = re.findall(r"^(FAIL .* in kmp-paulson|The same .*)$", shown, re.M)
                    self.assertEqual(len(reports), 2, shown)
                else:
                    self.assertRegex(shown, r"^FAIL (.|\n)*\nThe same .* as above\.\n")
                for engine in rows:
                    # Each job has a log, and the first to find the fault stops the others.
                    logs = (tree / f"build/fuzz/{engine}-{target}").glob("log*")
                    self.assertIn(cause, "".join(log.read_text(errors="replace") for log in logs))
