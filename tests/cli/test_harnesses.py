"""Each harness fails on a planted fault of its own kind. test_engines.py has the one for search."""

import re

from support import Test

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
    "readers": ("check/languages/c/database/flag_rules.c", "-fwrapv ", "-fplugin=* ", "runs a program"),
}


class Harnesses(Test):
    def test_each_fails_under_both_engines(self):
        tree = self.copy_fuzzing_tree()
        for target, (file, old, new, cause) in PLANTS.items():
            self.plant(tree / file, old, new)
            with self.subTest(target):
                make = ["make", "-s", "fuzz", "DEPS=:", "FUZZ_SEED=1", f"FUZZ_TARGETS={target}"]
                shown = self.run_command(*make, cwd=tree, status=2).stdout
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
