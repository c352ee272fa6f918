"""No process outlives the kmpcheck that started it."""

import os
import select
import signal
import subprocess

from support import KMPCHECK, Subject

# Each says its pid on the pipe `alive`, which reads as ended only when all of them are gone.
BUSY = "exec 9>alive; echo $$ >&9; while :; do :; done"
DEAF = "trap '' TERM HUP; exec 9>alive; echo $$ >&9; exec sleep 60"
PATIENCE = 30


class Processes(Subject):
    def setUp(self):
        super().setUp()
        self.write("busy", BUSY)
        self.write("deaf", DEAF)
        os.mkfifo(self.folder / "alive")

    def assert_none_is_left(self, arguments, count, end):
        alive = open(os.open(self.folder / "alive", os.O_RDONLY | os.O_NONBLOCK), "rb", 0)
        with alive, subprocess.Popen(
            [KMPCHECK, *arguments],
            cwd=self.folder,
            env={**os.environ, "TMPDIR": str(self.folder)},
            start_new_session=True,
        ) as run:
            pids = []
            with open(self.folder / "alive", "wb"):
                while len(pids) < count and select.select([alive], [], [], PATIENCE)[0]:
                    pids += alive.read().split()
            end(run.pid)
            left = [] if select.select([alive], [], [], PATIENCE)[0] else pids
            for pid in left:
                if os.path.exists(b"/proc/" + pid):
                    os.kill(int(pid), signal.SIGKILL)
        self.assertEqual((len(pids), left), (count, []))

    def test_a_pipeline_with_parts_that_are_deaf_or_leave_its_group(self):
        command = "(setsid sh deaf &); sh busy | sh deaf | timeout 60 sh busy"
        for name, end in [
            ("SIGKILL", lambda pid: os.kill(pid, signal.SIGKILL)),
            ("SIGKILL to the group", lambda pid: os.killpg(pid, signal.SIGKILL)),
            ("SIGTERM", lambda pid: os.kill(pid, signal.SIGTERM)),
        ]:
            with self.subTest(name):
                self.assert_none_is_left(["verify", "--exec", command], 4, end)

    def test_what_a_script_or_a_library_starts(self):
        self.write("s.py", "import os; os.system('sh deaf')")
        library = self.library(self.source('if (system("sh deaf")) abort()'))
        for subject in ("s.py", library):
            with self.subTest(subject):
                arguments = ["verify", subject, "--jobs", "1"]
                self.assert_none_is_left(arguments, 1, lambda pid: os.kill(pid, signal.SIGKILL))

    def test_a_run_that_ends_by_itself(self):
        command = "setsid sleep 60 >&- 2>&- & echo $! >pid; sleep 0.1"
        self.assert_refused("exited with status 0", "verify", "--exec", command)
        self.assertFalse(os.path.exists(f"/proc/{int((self.folder / 'pid').read_text())}"))
