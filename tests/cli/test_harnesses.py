"""The tables, stream and vectors harnesses each fail on a planted fault of their own kind."""

import re

from support import Test

PLANTS = {
    "tables": (
        "impl/horspool.c",
        "return (ptrdiff_t)((const size_t *)shift)[",
        "return 1 + (ptrdiff_t)((const size_t *)shift)[",
        " in horspool: ",
    ),
    "stream": ("impl/stream.c", "stream->state = cursor.j;", "", " in kmp-morris: "),
    "vectors": ("oracle/vectors/write.c", "s->count > 1", "s->count > 2", "no call is lost"),
}


class Harnesses(Test):
    def test_each_fails_under_both_engines(self):
        tree = self.copy_fuzzing_tree()
        for file, old, new, _ in PLANTS.values():
            self.plant(tree / file, old, new)
        for target, (*_, cause) in PLANTS.items():
            with self.subTest(target):
                make = ["make", "-s", "fuzz", "DEPS=:", "FUZZ_SEED=1", f"FUZZ_TARGETS={target}"]
                shown = self.run_command(*make, cwd=tree, status=2).stdout
                rows = re.findall(rf"^{target} +(\w+) +\d+ +1$", shown, re.M)
                self.assertEqual(rows, ["libfuzzer", "afl"])
                if target == "vectors":
                    self.assertEqual(len(re.findall(f"^  cause .*{cause}", shown, re.M)), 2)
                for engine in rows:
                    log = tree / f"build/fuzz/{engine}-{target}/log"
                    self.assertIn(cause, log.read_text(errors="replace"))
