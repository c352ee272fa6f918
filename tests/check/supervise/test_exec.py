"""--exec: a search in any language, and commands that misbehave."""

import json
import shlex
import sys
from collections import Counter

from support import SANITIZED, Test

ADAPTER = """import os, sys, time
for line in sys.stdin:
    pattern, text = (bytes.fromhex(field.strip("-")) for field in line.split())
    if text.startswith(b"bb"):
        {slip}
    print(text.find(pattern), flush={flush})
"""


class Exec(Test):
    program = SANITIZED

    def command(self, slip="pass", flush=True):
        self.write("adapter.py", ADAPTER.format(slip=slip, flush=flush))
        return ["--exec", f"{shlex.quote(sys.executable)} -E -S adapter.py"]

    def test_each_failure_is_shrunk(self):
        for slip, kind, words in [
            ("text = text[1:]", "wrong-answer", ""),
            ("raise KeyError('boom')", "exit", "KeyError: 'boom'"),
            ("os.abort()", "crash", ""),
            ("print('maybe')", "bad-reply", "maybe"),
        ]:
            finding = self.report("verify", "--fail-fast", *self.command(slip), status=1)["finding"]
            self.assertEqual(finding["kind"], kind)
            self.assertLessEqual(len(finding["pattern"] + finding["text"]), 4)
            self.assertIn(words, str(finding))
            self.run_command("sh", "-c", finding["replay"], status=1)

    def test_earlier_calls_are_the_first_that_a_process_gets(self):
        def call(text):
            return {"pattern": "", "text": text}

        cases = [
            {"id": "1", **call("a"), "first": 0},
            {"id": "2", **call("c"), "first": 0, "earlier": [call("b")]},
            {"id": "3", **call("d"), "first": 0},
        ]
        self.write("v.json", json.dumps({"format": 1, "cases": cases}))
        command = f"echo new >>log; tee -a log | {self.command()[1]}"
        self.kmpcheck("vectors", "--exec", command, "v.json")
        self.assertIn("new\n- 62\n- 63\nnew\n", (self.folder / "log").read_text())

    def test_a_fault_that_needs_the_greeting_is_saved_with_it(self):
        self.write("adapter.py", "for calls, line in enumerate(open(0)): print(-calls, flush=True)")
        arguments = ["--exec", f"{shlex.quote(sys.executable)} adapter.py", "--max-pattern", "0"]
        finding = self.report("verify", "--fail-fast", *arguments, status=1)["finding"]
        self.assertEqual(len(finding["earlier"]), 1)
        self.run_command("sh", "-c", finding["replay"], status=1)

    def test_a_launcher_may_end_before_the_search_that_it_started(self):
        self.write("v.json", '{"format":1,"cases":[{"id":"x","pattern":"","text":"a","first":0}]}')
        command = f"exec 7<&0; {self.command()[1]} <&7 &"
        self.assertEqual(self.report("vectors", "--exec", command, "v.json")["passed"], 1)

    def test_a_command_is_not_sent_more_than_it_has_shown_that_it_can_answer(self):
        source = """import os, sys
answered, unfinished = 0, b""
while block := os.read(0, 1 << 20):
    *lines, unfinished = (unfinished + block).split(b"\\n")
    assert len(lines) <= answered + 1
    for line in lines:
        pattern, text = (bytes.fromhex(field.strip("-")) for field in line.decode().split())
        print(text.find(pattern), flush=True)
        answered += 1
"""
        command = f"{shlex.quote(sys.executable)} {self.write('a.py', source).name}"
        report = self.report("verify", "--exec", command, "--max-text", "20", "--shard", "2/4")
        self.assertGreater(report["cases"], 1000)

    def test_a_stall_is_a_hang(self):
        self.write("v.json", '{"format":1,"cases":[{"id":"x","pattern":"","text":"bb","first":0}]}')
        report = self.report("vectors", *self.command("time.sleep(99)"), "v.json", status=1)
        self.assertEqual(report["failures"][0]["kind"], "hang")

    def test_a_command_that_does_not_speak_the_protocol_is_told_so(self):
        self.assert_refused("forgot to flush", "verify", *self.command(flush=False))
        self.assert_refused("not found", "verify", "--exec", "no-such-program")
        self.assert_refused("status 0", "verify", "--exec", "true")
        self.assert_refused("not a decimal number", "verify", "--exec", "cat")
        self.assert_refused(
            "index, rindex or count", "verify", "--exec", "cat", "--shape", "strstr"
        )

    def requests(self, *arguments):
        """The lines that a run sends, but for its greeting and the inputs that measure growth."""
        command = self.command()[1]
        report = self.report(
            "verify",
            "--exec",
            f"tee log | {command}",
            "--min-pattern",
            "7",
            "--max-pattern",
            "7",
            *arguments,
        )
        lines = (self.folder / "log").read_text().splitlines()
        return Counter(lines[1 : 1 + report["cases"]])

    def test_shards_have_no_gap_and_no_overlap(self):
        self.program = Test.program
        whole = self.requests()
        parts = [self.requests("--shard", f"{i}/3") for i in (1, 2, 3)]
        self.assertGreater(min(sum(part.values()) for part in parts), 500)
        self.assertEqual(sum(parts, Counter()), whole)
