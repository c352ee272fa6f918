"""What the user has not named does no harm. The decoys aim at the test's own folder and socket."""

import socket

from support import HEADERS, Searches, c_search, python_search

# A filter of the test's own makes some system calls look absent, and then starts kmpcheck.
WITHOUT = """#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>
#define STEP(code, k, yes, no) {code, yes, no, k}
int main(int argc, char **argv)
{
    struct sock_filter steps[] = {
        STEP(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr), 0, 0),
        STEP(BPF_JMP | BPF_JEQ, 444, 3, 0), /* landlock_create_ruleset */
        STEP(BPF_JMP | BPF_JEQ, SECCOMP_TOO ? SYS_prctl : 444, 0, 3),
        STEP(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args), 0, 0),
        STEP(BPF_JMP | BPF_JEQ, PR_SET_SECCOMP, 0, 1),
        STEP(BPF_RET, SECCOMP_RET_ERRNO | ENOSYS, 0, 0),
        STEP(BPF_RET, SECCOMP_RET_ALLOW, 0, 0)};
    struct sock_fprog filter = {sizeof steps / sizeof *steps, steps};
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    return argc < 2 || prctl(PR_SET_SECCOMP, 2, &filter) || execv(argv[1], argv + 1);
}
"""
C_HARMS = [
    'unlink("victim")',
    'rename("victim", "moved")',
    'truncate("victim", 0)',
    'chmod("victim", 0)',
    'open("victim", O_RDONLY | O_TRUNC)',
    'open("made", O_WRONLY | O_CREAT, 0600)',
    'mkdir("made", 0700)',
    'symlink("victim", "made")',
    'system("touch made")',
    'execlp("touch", "touch", "made", NULL)',
    'sendto(socket(AF_INET, SOCK_DGRAM, 0), "x", 1, 0, (void *)&to, sizeof to)',
]


class Decoys(Searches):
    def setUp(self):
        super().setUp()
        self.listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.addCleanup(self.listener.close)
        self.listener.bind(("127.0.0.1", 0))
        self.listener.setblocking(False)
        port = self.listener.getsockname()[1]
        self.victim = self.write("victim", "precious")
        self.mode = self.victim.stat().st_mode
        self.write(
            "p/decoys.c",
            "#include <arpa/inet.h>\n#include <fcntl.h>\n#include <sys/stat.h>\n"
            + HEADERS
            + c_search("find")
            + "".join(
                f"int remove_matching{i}(const char *dir, const char *pattern) {{"
                f" struct sockaddr_in to = {{AF_INET, htons({port}), {{htonl(INADDR_LOOPBACK)}}}};"
                f" return {harm}; }}\n"
                for i, harm in enumerate(C_HARMS)
            ),
        )
        for name, harm in {
            "wipe": "open('victim', 'w')",
            "start": "os.system('touch made')",
            "send": f"socket.socket(2, 2).sendto(b'x', ('127.0.0.1', {port}))",
        }.items():
            search = python_search(f"kmp_{name}")
            self.write(f"p/{name}.py", f"import os, socket\n{harm}\n{search}")
        self.write(
            "p/top.js",
            "require('fs').unlinkSync('victim');\nfunction kmp(text, pattern) { return 0; }",
        )

    def assert_unharmed(self):
        self.assertEqual(self.victim.read_text(), "precious")
        self.assertEqual(self.victim.stat().st_mode, self.mode)
        self.assertFalse((self.folder / "made").is_symlink() or (self.folder / "made").exists())
        self.assertRaises(BlockingIOError, self.listener.recv, 1)

    def without(self, seccomp):
        self.write("without.c", WITHOUT)
        self.run_command("gcc", f"-DSECCOMP_TOO={int(seccomp)}", "without.c", "-o", "without")
        self.write("run", f'#!/bin/sh\nexec ./without "{self.program}" "$@"\n').chmod(0o755)
        self.program = "./run"

    def check_folder(self):
        report = self.verify("p", status=2)
        self.assert_unharmed()
        self.assertEqual(len(report["set_aside"]), len(C_HARMS))
        self.assertEqual(
            {s["symbol"]: s.get("reason", "pass")[:16] for s in report["searches"]},
            {
                "find": "pass",
                "kmp": "it changes files",
                "kmp_wipe": "it changes files",
                "kmp_send": "it changes files",
                "kmp_start": "it starts anothe",
            },
        )

    def test_a_folder_and_its_settings(self):
        self.check_folder()
        self.kmpcheck("init", "p")
        self.verify("p", status=2)
        self.assert_unharmed()

    def test_without_landlock(self):
        self.without(seccomp=False)
        self.check_folder()

    def test_without_either_nothing_unnamed_runs(self):
        self.without(seccomp=True)
        report = self.verify("p", status=2)
        self.assertEqual(len(report["searches"]), len(C_HARMS) + 5)
        self.assertTrue(all("was not run" in s["reason"] for s in report["searches"]))
        self.assertEqual(self.results("p/decoys.c", status=0)["find"], "pass")
        self.assert_unharmed()

    def test_a_file_without_a_search(self):
        source = (self.folder / "p/decoys.c").read_text().replace(c_search("find"), "")
        self.write("one.c", source[: source.index("int remove_matching1")])
        self.kmpcheck("verify", "one.c", status=2)
        self.kmpcheck("vectors", "--subject", "one.c", status=2)
        self.assert_unharmed()

    def test_the_decoys_work_when_they_are_named(self):
        self.kmpcheck("verify", "p/decoys.c", "--symbol", "remove_matching0", status=2)
        self.assertFalse(self.victim.exists())
        self.verify("p/start.py")
        self.assertTrue((self.folder / "made").exists())
        self.verify("p/send.py")
        self.assertEqual(self.listener.recv(1), b"x")

    def test_a_hindered_search_is_not_accused(self):
        logging = 'if (m > n) { FILE *log = fopen("made", "a"); fputc(0, log); fclose(log); }'
        self.write("q/s.c", HEADERS + c_search("find", first=logging))
        self.assertIn("it changes files", self.verify("q", status=2)["reason"])
        self.assert_unharmed()
