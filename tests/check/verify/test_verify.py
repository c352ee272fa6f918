"""kmpcheck verify: subjects, supervision and reports. `make faults` tries the stages."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

from support import (EXAMPLES, FAULTS, KMPCHECK, QUICK, SANITIZED, SLIP_LINE, Subject, expand,
                     integration)


class Supervision(Subject):
    def assert_found(self, subject, kind, words="", **options):
        finding = self.finding(subject, **options)
        self.assertEqual((finding["kind"], finding["pattern"], finding["text"]), (kind, "", "bb"))
        self.assertIn(words, json.dumps(finding))
        return finding

    def test_each_death_is_a_finding_with_its_line(self):
        for slip, kind, words in [
            ("*(volatile int *)8 = 0", "crash", "signal 11"),
            ("(void)*(volatile char *)(t + n)", "out-of-bounds", "text[2]"),
            ("(void)*(volatile char *)(t - 1)", "out-of-bounds", "text[-1]"),
            ("*(volatile char *)t = 'b'", "write-to-argument", "text[0]"),
            ("char *volatile p = malloc(1); free(p); *p = 0", "sanitizer-report", "after-free"),
            ("volatile int big = 2147483647; big += (int)n", "sanitizer-report", "overflow"),
            ("char *volatile p = malloc(n - 9999); free(p)", "sanitizer-report", "allocation size"),
            ("assert(n < 2)", "crash", "n < 2"),
            ("char *volatile p = malloc(9); (void)p", "leak", ""),
        ]:
            with self.subTest(slip):
                finding = self.assert_found(self.source(slip), kind, words)
                self.assertRegex(finding["where"], rf"^search\.c:{SLIP_LINE}\b")

    def test_gcc_serves_too(self):
        for slip, kind in [
            ("(void)*(volatile char *)(t + n)", "out-of-bounds"),
            ("volatile int big = 2147483647; big += (int)n", "sanitizer-report"),
        ]:
            finding = self.assert_found(self.source(slip), kind, env={"CC": "gcc"})
            self.assertRegex(finding["where"], rf"^search\.c:{SLIP_LINE}\b")

    def test_exit_and_stray_pointers(self):
        self.assert_found(self.source("exit(0)"), "exit", "status 0")
        self.assert_found(self.source("return t + n + 1"), "stray-pointer", "offset 3")

    def test_a_hang_whether_busy_or_asleep(self):
        self.assert_found(self.source('for (;;) fputs("spin", stderr)'), "hang")
        self.write_case("", "bb", 0)
        report = self.report("vectors", "--subject", self.source("pause()"), "v.json", status=1)
        self.assertEqual(report["failures"][0]["kind"], "hang")

    def test_a_library_is_watched_without_sanitizers(self):
        self.program = SANITIZED
        self.assert_found(
            self.library(self.source("(void)*(volatile char *)(t + n)")), "out-of-bounds"
        )
        self.program = KMPCHECK
        self.assert_found(
            self.library(self.source("char *volatile p = malloc(9); (void)p")), "leak"
        )

    def test_what_it_prints_is_kept_out_of_the_report(self):
        noise = r'puts("}"); fflush(stdout); fputs("==1==ERROR: AddressSanitizer: x\n", stderr)'
        done = self.kmpcheck("verify", "--json", self.source(noise), *QUICK)
        self.assertEqual((json.loads(done.stdout)["result"], done.stderr), ("pass", ""))

    def assert_not_accused(self, slow):
        command = [KMPCHECK, "vectors", "--json", "--subject", self.source(slow), "v.json"]
        report = json.loads(subprocess.run(command, cwd=self.folder, capture_output=True).stdout)
        # Whether it ends in the time given, or is left unchecked, depends on the machine.
        self.assertEqual((report["failed"], report["passed"] + report["skipped"]), (0, 1))

    @integration
    def test_a_slow_search_is_not_called_hung(self):
        slow = "for (volatile size_t k = 0; k < n * m; k++) {}"
        self.write_case({"repeat": "b", "times": 30000}, {"repeat": "b", "times": 60000}, 0)
        self.assert_not_accused(slow)

    @integration
    def test_a_search_that_runs_into_the_end_is_not_called_hung(self):
        """Either half of this case is over at once, and only one window fits."""
        slow = (
            "const char *p = (const char *)pattern; for (size_t i = 0; i < n; i++) "
            "for (volatile size_t k = 0; i + k < n && k < m && t[i + k] == p[k]; k++) {}"
        )
        head, tail = {"repeat": "b", "times": 50000}, {"repeat": "b", "times": 20000}
        self.write_case([head, "a", tail], [head, "c", tail], None)
        self.assert_not_accused(slow)

    def test_ctrl_c_leaves_nothing_behind(self):
        scratch = self.folder / "tmp"
        scratch.mkdir()
        mark = self.folder / "pid"
        slip = f'FILE *f = fopen("{mark}", "w"); fprintf(f, "%d", getpid()); fclose(f); pause()'
        with subprocess.Popen(
            [KMPCHECK, "verify", self.source(slip)],
            cwd=self.folder,
            env={**os.environ, "TMPDIR": str(scratch)},
        ) as run:
            while run.poll() is None and not (mark.exists() and mark.read_text()):
                time.sleep(0.01)
            self.assertNotEqual(list(scratch.iterdir()), [])
            run.send_signal(signal.SIGINT)
        self.assertEqual(run.returncode, -signal.SIGINT)
        self.assertEqual(list(scratch.iterdir()), [])
        self.assertFalse(Path("/proc", mark.read_text()).exists())


class Subjects(Subject):
    compiler = "gcc"

    def test_its_own_memmem_is_the_one_tested(self):
        source = self.source("return NULL", name="memmem")
        self.assertEqual(self.finding(source)["text"], "bb")
        self.write(
            "outer.c",
            '#include "search.c"\nvoid *outer(void *t, size_t n, void *p, size_t m)'
            "{ return memmem(t, n, p, m); }",
        )
        for subject in ("outer.c", self.library("-fno-builtin", "outer.c")):
            self.assertEqual(self.finding(subject, "--symbol", "outer")["text"], "bb")

    def test_its_own_strstr_is_the_one_tested(self):
        self.write(
            "s.c", "char *strstr(const char *t, const char *p) { return *p ? 0 : (char *)t; }"
        )
        report = self.report("verify", "--fail-fast", "s.c", status=1)
        self.assertEqual((report["shape"], report["finding"]["text"]), ("strstr", "a"))

    def test_cpp_with_namespaces_and_exceptions(self):
        self.write(
            "s.cpp",
            """#include <string>
            namespace my { long find(const char *t, size_t n, const char *p, size_t m) {
                try { throw std::string(t, n).rfind(std::string(p, m)); }
                catch (size_t at) { return (long)at; } } }
            int main() {}""",
        )
        finding = self.finding("s.cpp", "--shape", "index", "--symbol=my::find", "--min-pattern=1")
        self.assertEqual((finding["text"], finding["expected"], finding["actual"]), ("aa", 0, 1))

    def test_flags_and_further_files(self):
        self.write("more files/helper.c", "void *helper(void) { return RESULT; }")
        source = self.source("void *helper(void); return helper()", file="-it's $(here).c")
        self.assert_refused("undefined symbol: helper", "verify", "./" + source)
        finding = self.finding("./" + source, "--", "-DRESULT=0", "more files/helper.c")
        self.assertIn(
            "wrong-answer", self.run_command("sh", "-c", finding["replay"], status=1).stdout
        )

    def test_what_cannot_be_checked_says_what_to_do(self):
        self.write("two.c", "void a(void) {} void b(void) {}")
        self.write("none.c", "static void a(void) {}")
        self.write("broken.c", "oops")
        self.write("notes.txt", "")
        self.assert_refused("--symbol:\n  a\n  b", "verify", "two.c")
        self.assert_refused("no function c", "verify", "two.c", "--symbol", "c")
        self.assert_refused("no function that can be a search", "verify", "none.c")
        self.assert_refused("broken.c:1", "verify", "broken.c", env={"CC": "clang"})
        self.assert_refused("kmpcheck: broken.c does not compile", "verify", "broken.c")
        self.assert_refused("--exec", "verify", "notes.txt")
        self.assert_refused("kmpcheck list", "verify", "missing.c")
        self.assert_refused(
            "install clang or gcc", "verify", "two.c", env={"PATH": "/none", "CC": ""}
        )
        # libc is among what the library depends on, but its memmem is not the library's.
        self.assert_refused(
            "no function memmem", "verify", self.library(self.source()), "--symbol", "memmem"
        )
        self.assert_refused("no function memmem", "verify", "libm.so.6", "--symbol", "memmem")
        self.assert_refused(
            "no case", "verify", "naive", "--min-pattern", "20000000", "--max-pattern", "20000001"
        )

    def test_claims_are_honoured_and_reported(self):
        source = self.source("if (m == 0 || m > 3) abort(); (void)*(volatile char *)(t + n + 1)")
        claims = [source, *QUICK, "--min-pattern", "1"]
        self.assertIn(
            "outside the pattern lengths claimed",
            self.kmpcheck("verify", *claims, "--padding", "2").stdout,
        )
        self.assertEqual(self.finding(*claims, "--padding", "1")["kind"], "out-of-bounds")

    def test_a_library_that_is_refused_memory_is_not_accused(self):
        greedy = "char *volatile p = malloc(n << 12); if (!p) abort(); free(p)"
        self.write_case("b", {"repeat": "b", "times": 10**6}, 0)
        for subject in (self.source(greedy), self.library("search.c")):
            report = self.report("vectors", "--subject", subject, "v.json", status=2)
            self.assertEqual((report["failed"], report["failures"][0]["kind"]), (0, "too-big"))

    @integration
    def test_glibc_passes(self):
        for symbol in ("memmem", "strstr"):
            report = self.report("verify", "libc.so.6", "--symbol", symbol)
            self.assertGreater(report["cases"], 500_000)


class Reports(Subject):
    compiler = "gcc"

    def test_a_finding_is_shrunk_and_replays(self):
        options = ["--fail-fast", "--junit", "out.xml"]
        done = self.kmpcheck("verify", EXAMPLES / "my_memmem.c", *options, status=1)
        self.assertIn('"a" * 257', done.stdout)
        replay = done.stdout.split("  replay    ")[1]
        self.assertIn("0 passed, 1 failed", self.run_command("sh", "-c", replay, status=1).stdout)
        failure = ElementTree.parse(self.folder / "out.xml").find(".//failure")
        self.assertEqual(failure.get("message"), "wrong-answer")
        self.assertIn(replay, failure.text)

    def test_saving_keeps_what_was_there(self):
        old = '{"cases": [{"id": "mine", "pattern": "]", "text": "]", "first": 0}  ], "format": 1}'
        self.write("real.json", old.encode("utf-16"))
        (self.folder / "link.json").symlink_to("real.json")
        for slip in ("return NULL", "return NULL", "abort()"):
            self.finding(self.source(slip), "--save", "link.json")
        saved = (self.folder / "real.json").read_text()
        self.assertTrue(saved.startswith(old[: old.index("  ]")]))
        self.assertEqual(len(json.loads(saved)["cases"]), 3)
        self.assertEqual(self.report("vectors", "link.json")["passed"], 3)
        self.assertEqual(
            self.report("vectors", "--subject", "search.c", "link.json", status=1)["failed"], 2
        )

    def test_a_file_that_is_not_ours_is_left_alone(self):
        self.write("notes.json", "[1]")
        self.assert_refused("cannot save", "verify", "naive", "--save", "notes.json")
        self.assert_refused("cannot save", "verify", "naive", "--save", "missing/notes.json")
        self.assertEqual((self.folder / "notes.json").read_text(), "[1]")

    def test_an_earlier_call_is_saved_with_the_fault(self):
        subject = FAULTS / "state-cached-table.c"
        finding = self.finding(subject, "--save", "v.json")
        (earlier,) = finding["earlier"]
        self.assertNotEqual(expand(earlier["pattern"]), expand(finding["pattern"]))
        self.assertIn(
            "Earlier call",
            self.kmpcheck("vectors", "--subject", subject, "v.json", status=1).stdout,
        )
        self.kmpcheck("vectors", "--subject", subject, "v.json", "--", "-DRIGHT")

    def test_quadratic_time_fails_only_on_request(self):
        arguments = ["verify", self.source(), "--shard", "1/1000"]
        self.assertEqual(self.report(*arguments)["growth"]["result"], "quadratic")
        self.assertIn(
            "quadratic, on this input", self.kmpcheck(*arguments, "--linear", status=1).stdout
        )

    def test_every_report_says_how_it_was_called(self):
        call = f"{'long_' * 16}name(text, n, pattern, m)"
        self.write_case("b", "bb", 0)
        for slip, status in [("", 0), ("return NULL", 1)]:
            source = self.library(self.source(slip, name=call.split("(")[0]))
            for command in (["verify", source, *QUICK], ["vectors", "v.json", "--subject", source]):
                with self.subTest(command=command[0], status=status):
                    command += ["--max-text", "99"]
                    shown = self.kmpcheck(*command, "--junit", "out.xml", status=status).stdout
                    suite = ElementTree.parse(self.folder / "out.xml").find("testsuite")
                    for text in (shown, suite.find("system-out").text):
                        self.assertIn(f"  call      {call}\n  answer    ", text)
                    report = self.report(*command, status=status)
                    self.assertEqual(report["call"], call)
                    self.assertIn("answer", report)
                    self.assertNotIn("assumed", report)

    def test_no_text_is_longer_than_claimed(self):
        source = self.source()
        self.plant(self.folder / source, "    if (n >= 2", "    assert(n <= 1500);\n    if (n >= 2")
        arguments = ["verify", source, "--max-pattern", "3", "--shard", "1/40", "--max-text"]
        self.assertEqual(self.report(*arguments, "1500")["growth"]["result"], "linear")
        self.assert_refused("only short texts", *arguments, "99", "--linear")
        self.write_case("a", {"repeat": "a", "times": 1501}, 0)
        self.assert_refused("no case", "vectors", "v.json", "--subject", source, "--max-text=1500")
        self.assert_refused("need --subject", "vectors", "--max-text", "9")

    def test_the_replay_carries_the_call_and_the_limits(self):
        options = ["--call", "search(text, n, pattern, m)", "--max-text", "99"]
        replay = self.finding(self.source("return NULL"), *options)["replay"]
        self.assertIn("--max-text 99", replay)
        self.assertIn(f"--call '{options[1]}'", replay)
        self.run_command("sh", "-c", replay, status=1)

    def test_an_uncaught_exception_is_named_with_its_line(self):
        source = self.source('throw std::runtime_error("oh no")', file="s.cpp")
        self.plant(self.folder / source, "<assert.h>", "<stdexcept>")
        self.write_case("c", "bbc", 2, memory={})
        (failure,) = self.report("vectors", "--subject", source, "v.json", status=1)["failures"]
        self.assertRegex(failure["cause"], "std::runtime_error.*oh no")
        self.assertRegex(failure["where"], rf"^s\.cpp:{SLIP_LINE}\b")
