"""kmpcheck find, explain and list, and the command line itself."""

import os
import pty
import random
import subprocess

from support import KMPCHECK, ROOT, SANITIZED, Test, integration, occurrences


class Find(Test):
    program = SANITIZED

    def test_each_question(self):
        self.write("text", "bananas")
        for option, answer in [
            ([], "1\n"),
            (["--last"], "3\n"),
            (["--count"], "2\n"),
            (["--all"], "1\n3\n"),
        ]:
            for source in (["text"], ["-t", "bananas"], ["-"], []):
                done = self.kmpcheck("find", *option, "ana", *source, stdin=b"bananas")
                self.assertEqual((done.stdout, done.stderr), (answer, ""))

    def test_not_found(self):
        self.assertEqual(self.kmpcheck("find", "x", "-t", "abc", status=1).stdout, "")
        self.assertEqual(
            self.kmpcheck("find", "--count", "abcd", "-t", "abc", status=1).stdout, "0\n"
        )

    def test_a_miss_in_wide_text_says_that_bytes_are_searched(self):
        for encoding in ("utf-16-le", "utf-16-be", "utf-32-le"):
            text = "\ufeffbananas".encode(encoding)
            for source in (self.write("text", text), "-"):
                done = self.kmpcheck("find", "nas", source, stdin=text, status=1)
                self.assertEqual(done.stdout, "")
                self.assertRegex(done.stderr, f"{encoding[:6].upper()}.* searches bytes")
            self.assertEqual(self.kmpcheck("find", "s", "text").stderr, "")
        self.assertEqual(self.kmpcheck("find", "x", stdin=b"\xffab", status=1).stderr, "")

    def test_json(self):
        self.assertEqual(self.report("find", "--all", "aa", "-t", "aaa"), {"all": [0, 1]})
        self.assertEqual(self.report("find", "--all", "b", "-t", "a", status=1), {"all": []})
        self.assertEqual(self.report("find", "b", "-t", "a", status=1), {"first": None})
        self.assertEqual(self.report("find", "--count", "", "-t", ""), {"count": 1})

    def test_any_bytes_can_be_a_pattern(self):
        self.write("pattern", b"\0\n")
        self.write("text", b"\0\xff\0\n-x")
        self.assertEqual(self.kmpcheck("find", "-f", "pattern", "text").stdout, "2\n")
        self.assertEqual(self.kmpcheck("find", "--hex", "FF 00", "text").stdout, "1\n")
        self.assertEqual(self.kmpcheck("find", "--hex", "00", "-t", "6100").stdout, "1\n")
        self.assertEqual(self.kmpcheck("find", "--", "-x", "text").stdout, "4\n")

    def test_windows_lose_and_repeat_no_match(self):
        source = random.Random(1)
        text = bytes(source.choices(b"ab", k=400_000))
        self.write("text", text)
        for pattern in (b"", b"a", b"abaab", text[131_000:131_200], text[100_000:300_000]):
            self.write("pattern", pattern)
            expected = occurrences(pattern, text)
            for name, stdin in [("text", b""), ("-", text)]:
                found = self.kmpcheck("find", "--all", "-f", "pattern", name, stdin=stdin)
                self.assertEqual(list(map(int, found.stdout.split())), expected)
            for option, answer in [("--count", len(expected)), ("--last", expected[-1])]:
                self.assertEqual(
                    int(self.kmpcheck("find", option, "-f", "pattern", "text").stdout), answer
                )

    def test_a_mapped_file_loses_no_match_and_may_be_cut_short(self):
        size = 20 * 2**20
        self.write("text", b"a" * size)
        for m in (0, 1, 300, 3 * 2**20):
            self.write("pattern", b"a" * m)
            done = self.kmpcheck("find", "--impl", "fast", "--count", "-f", "pattern", "text")
            self.assertEqual(int(done.stdout), size - m + 1)
        command = [KMPCHECK, "find", "--all", "a", "text"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=self.folder, **pipes) as run:
            run.stdout.readline()
            self.write("text", "")
            self.assertIn(b"cut short", run.communicate()[1])
        self.assertEqual(run.returncode, 2)

    def test_windows_from_the_end_lose_no_match(self):
        size, window = 40 * 2**20, 2**17
        for m in (1, 7, 3 * window):
            self.write("pattern", b"a" * m)
            first_base = size - (max(window, m - 1) + m - 1)
            for at in (size - m, first_base, first_base - 1, first_base - m, 21 * 2**20 - 1, 0):
                with open(self.folder / "text", "wb") as file:
                    file.truncate(size)
                    for offset in (0, at):
                        os.pwrite(file.fileno(), b"a" * m, offset)
                done = self.kmpcheck("find", "--last", "--impl", "fast", "-f", "pattern", "text")
                self.assertEqual(int(done.stdout), at)
        self.assertEqual(int(self.kmpcheck("find", "--last", "", "text").stdout), size)
        self.kmpcheck("find", "--last", "--impl", "fast", "b", "text", status=1)
        self.write("text", "\ufeff".encode("utf-16-le") + bytes(2**21))
        missed = self.kmpcheck("find", "--last", "--impl", "fast", "b", "text", status=1)
        self.assertIn("UTF-16", missed.stderr)

    def test_the_last_match_of_a_file_is_sought_from_its_end(self):
        with open(self.folder / "sparse", "wb") as file:
            file.seek(2**33)
            file.write(b"needle" + bytes(1000))
        for options in (["--impl", "fast"], []):
            command = [KMPCHECK, "find", "--last", *options, "needle", "sparse"]
            with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE) as run:
                self.assertEqual(int(run.stdout.read()), 2**33)
                usage = os.wait4(run.pid, 0)[2]
            # Even in pages of 2 MiB, the whole file would take more.
            self.assertLess(usage.ru_minflt + usage.ru_majflt, 4000)

    def test_an_endless_pipe_is_left_at_the_first_match(self):
        done = self.run_command("sh", "-c", '(echo no; yes) | "$0" find y', self.program)
        self.assertEqual(done.stdout, "3\n")

    @integration
    def test_offsets_past_4_gib_in_bounded_memory(self):
        with open(self.folder / "sparse", "wb") as file:
            file.seek(2**32 + 7)
            file.write(b"needle")
        done = self.run_command(
            "sh", "-c", 'ulimit -v 60000; "$0" find --impl fast needle sparse', KMPCHECK
        )
        self.assertEqual(int(done.stdout), 2**32 + 7)

    def test_trouble_is_never_not_found(self):
        self.assert_refused("No such file", "find", "a", "missing")
        self.assert_refused("Is a directory", "find", "a", ".")
        self.assert_refused("Is a directory", "find", "", ".")
        self.assert_refused("Is a directory", "find", "-f", ".", "-t", "a")
        for redirection, cause in [("-t a >/dev/full", "cannot write"), ("<&-", "cannot read")]:
            done = self.run_command(
                "sh", "-c", f'"$0" find a {redirection}', self.program, status=2
            )
            self.assertIn(cause, done.stderr)

    @integration
    def test_a_disagreement_shows_each_answer(self):
        tree = self.copy_tree("release")
        self.plant(
            tree / "impl/kmp_paulson.c",
            "i++;\n            nxt[i] = 0;",
            "i++;\n            j++;\n            nxt[i] = 0;",
        )
        self.run_command("make", "-s", "build/kmpcheck", cwd=tree)
        for option, right, wrong in [([], "none", "1"), (["--all"], r"\(0 in", r"1 \(1 in")]:
            done = self.run_command(
                tree / "build/kmpcheck", "find", *option, "abba", "-t", "abbba", status=3
            )
            self.assertEqual(done.stdout, "")
            self.assertRegex(done.stderr, rf"naive +{right}(.|\n)*kmp-paulson +{wrong}")


class Explain(Test):
    program = SANITIZED

    def test_tables_stand_under_the_pattern(self):
        lines = self.kmpcheck("explain", "aabaabaa").stdout.splitlines()
        for line in [
            "  borders   0 1 2 5 8",
            "  period    3",
            "pattern              a  a  b  a  a  b  a  a",
            "kmp-isabelle f       0  1  2  1  2  3  4  5",
            "kmp-paulson next     0  0  1  0  1  2  3  4",
            "kmp-morris q         0  1  0  1  2  3  4  5",
            "horspool shift       1  1  2  1  1  2  1  1",
        ]:
            self.assertIn(line, lines)

    def test_a_search_is_drawn(self):
        drawn = self.kmpcheck("explain", "--impl", "kmp-morris", "aab", "-t", "aaab").stdout
        self.assertIn(
            "  text  aaab\n"
            "     0  aab\n"
            "        ==x  mismatch, shift 1\n"
            "     1   aab\n"
            "         .==  match\n",
            drawn,
        )

    def test_comparisons_are_each_algorithms_own(self):
        runs = self.report("explain", "aab", "-t", "aaaaab")["implementations"]
        self.assertEqual(
            {run["name"]: run["comparisons"] for run in runs if run["name"] != "two-way"},
            {
                "naive": 12,
                "kmp-isabelle": 9,
                "kmp-paulson": 11,
                "kmp-morris": 9,
                "horspool-fstar": 6,
                "horspool": 6,
            },
        )
        self.assertTrue(all(run["matches"] == [3] for run in runs))

    def test_odd_and_long_input_fits_a_terminal(self):
        for arguments in (
            ["\x1b[2J", "-t", "a\x1b[2J\n"],
            ["", "-t", ""],
            ["ab" * 60],
            ["abc", "-t", "ab" * 200],
            ["--impl", "fast", "a", "-t", "a"],
        ):
            drawn = self.kmpcheck("explain", *arguments).stdout
            self.assertNotIn("\x1b", drawn)
            self.assertLessEqual(max(map(len, drawn.splitlines())), 80)


class CommandLine(Test):
    program = SANITIZED
    COMMANDS = ["verify", "init", "fuzz", "vectors", "find", "explain", "list"]

    def test_list_begins_with_the_six(self):
        names = [line.split()[0] for line in self.kmpcheck("list").stdout.splitlines()]
        self.assertEqual(
            names[:6],
            ["naive", "kmp-isabelle", "kmp-paulson", "kmp-morris", "horspool-fstar", "horspool"],
        )

    def test_help_fits_and_the_manual_has_every_option(self):
        manual = (ROOT / "docs/kmpcheck.1").read_text().replace("\\-", "-")
        page = (ROOT / "docs/command-line.md").read_text()
        self.assertRegex(self.kmpcheck("--version").stdout, r"^kmpcheck \d+\.\d+\.\d+\n$")
        for command in self.COMMANDS:
            self.assertIn(command, self.kmpcheck("--help").stdout)
            text = self.kmpcheck(command, "--help").stdout
            self.assertLessEqual(max(map(len, text.splitlines())), 80)
            for option in (word.strip(",;") for word in text.split() if word[:2] == "--"):
                self.assertIn(option, manual)
                self.assertIn(option, page)

    def test_misuse_names_its_cause(self):
        for cause, *arguments in [
            ("Usage",),
            ("no command 'fnd'", "fnd"),
            ("needs a pattern", "find"),
            ("no option --deep", "find", "--deep", "a"),
            ("-t needs a value", "find", "a", "-t"),
            ("one text", "find", "a", "b", "-t", "c"),
            ("one of", "find", "--all", "--last", "a"),
            ("two hex digits", "find", "--hex", "abc"),
            ("'kmp'", "find", "--impl", "kmp", "a"),
            ("needs a subject", "verify"),
            ("not both", "verify", "s.c", "--symbol", "f", "--call", "f(text, pattern)"),
            ("memrmem", "verify", "naive", "--shape", "x"),
            ("from 1 to 4", "verify", "naive", "--shard", "0/4"),
            ("whole number", "verify", "naive", "--seed", "-1"),
            ("up to 1024", "explain", "a" * 1025),
            ("no command '\\x1b'", "\x1b"),
        ]:
            self.assertEqual(self.assert_refused(cause, *arguments).stdout, "")

    def on_terminal(self, environment):
        self.write(
            "wrong.json", '{"format":1,"cases":[{"id":"x","pattern":"","text":"","first":1}]}'
        )
        ours, theirs = pty.openpty()
        subprocess.run(
            [KMPCHECK, "vectors", "wrong.json"],
            cwd=self.folder,
            stdout=theirs,
            env={"TERM": "xterm", **environment},
        )
        shown = os.read(ours, 100)
        os.close(ours)
        os.close(theirs)
        return shown

    def test_colour_is_for_terminals_that_want_it(self):
        self.assertIn(b"\x1b[1;31mFAIL", self.on_terminal({}))
        self.assertTrue(self.on_terminal({"NO_COLOR": "1"}).startswith(b"FAIL"))
