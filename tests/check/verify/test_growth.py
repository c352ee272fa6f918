"""--linear on subjects whose cost is planted, so that load cannot change which way it grows."""

import shlex
import sys

from support import Test

# The cost is planted only in the inputs that measure growth, whose text is 4 times the pattern.
SEARCH = """import sys, time
def burn(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        sum(range(100))
def search(text, pattern):
    if len(text) == 4 * len(pattern) >= 1024:
        {spend}(len(pattern) ** 2 * 1e-8)
    return text.find(pattern)
if __name__ == "__main__":
    for line in sys.stdin:
        pattern, text = (bytes.fromhex(field.strip("-")) for field in line.split())
        print(search(text, pattern), flush=True)
"""
COMMAND = f"{shlex.quote(sys.executable)} -E -S s.py"


class Growth(Test):
    def summary(self, spend, *subject):
        self.write("s.py", SEARCH.format(spend=spend))
        options = ["--linear", "--shard", "1/1000000", "--max-text", "16384"]
        report = self.report("verify", *subject, *options, status=1)
        self.assertEqual(report["growth"]["result"], "quadratic")
        return report["growth"]["summary"]

    def test_the_cpu_time_of_a_script_or_of_a_pipeline_is_read(self):
        self.assertIn("By CPU time", self.summary("burn", "s.py", "--symbol", "search"))
        self.assertIn("By CPU time", self.summary("burn", "--exec", f"cat | {COMMAND} | cat"))

    def test_work_that_takes_no_cpu_time_is_seen_by_the_clock(self):
        self.assertIn("By time to answer", self.summary("time.sleep", "--exec", COMMAND))


# Quadratic, and short of memory on the inputs that would show that.
HUNGRY = """#include <stdlib.h>
#include <string.h>
long search(const char *t, size_t n, const char *p, size_t m)
{
    char *volatile table = malloc(n == 4 * m && m >= 1024 ? 1UL << 36 : 1);
    free(table);
    for (size_t i = 0; i + m <= n; i++) {
        size_t j = 0;
        while (j < m && t[i + j] == p[j])
            j++;
        if (j == m)
            return (long)i;
    }
    return -1;
}
"""


class Memory(Test):
    def test_a_call_that_did_not_end_is_not_taken_for_a_quick_one(self):
        self.write("s.c", HUNGRY)
        library = ["-O1", "-g", "-fsanitize=address", "-shared", "-fPIC", "s.c", "-o", "s.so"]
        self.run_command("gcc", *library)
        options = ["--linear", "--shard", "1/1000000", "--min-pattern", "200"]
        self.assert_refused("a call needed too much memory", "verify", "s.so", *options)
