"""`make check-coverage` reports by file, and names the functions that never ran."""

import sys

from support import ROOT, Test

# The counts must outlast _exit, as a worker's do.
SOURCE = """#include <unistd.h>
int idle(void) { return 0; }
static void leave(int words) { _exit(words > 1 ? 1 : 0); }
int main(int argc, char **argv) { leave(argc); }
"""


class CheckCoverage(Test):
    def report(self, *options, status=0):
        tools = self.run_command("clang", "-print-resource-dir").stdout.strip() + "/../../../bin"
        script = [sys.executable, ROOT / "ci/checks/check_coverage.py"]
        return self.run_command(*script, *options, tools, "counts", "program", status=status)

    def test_a_program_that_leaves_by_exit(self):
        self.write("check/a.c", SOURCE)
        build = "program: ; $(cover-check_CC) check/a.c -o $@"
        (self.folder / "ci").symlink_to(ROOT / "ci")
        self.run_command("make", "-f", ROOT / "Makefile", "--eval", build, "program")
        self.assertIn("no program left its counts", self.report(status=1).stderr)

        self.run_command("./program", env={"LLVM_PROFILE_FILE": "counts/%c%m.profraw"})
        shown = self.report("--never-ran").stdout
        self.assertRegex(shown, r"\ncheck/a\.c +2 +1 +50%\n")
        self.assertTrue(shown.endswith("\ncheck/a.c:2: idle\nFunctions that never ran: 1\n"), shown)
