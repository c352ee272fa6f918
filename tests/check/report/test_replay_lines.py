"""A replay line is one line of POSIX sh, whatever bytes its words hold."""

import json
import os
import shlex
import sys
from xml.etree import ElementTree

from support import QUICK, Subject

# Python's file names stand for the byte 0xe9, which is no UTF-8, by \udce9.
ODD = "\n\t\x01\x7f\x1b1\udce9\u0085\uffff é'\"\\n\\c%s$x`!"
WRONG = """import sys
for line in sys.stdin:
    pattern, text = (bytes.fromhex(field.strip("-")) for field in line.split())
    print(-1 if text.startswith(b"bb") else text.find(pattern), flush=True)
"""


class ReplayLines(Subject):
    def replay_line(self, *arguments, **options):
        """It is the same in the text, in JSON and in JUnit."""
        command = ["verify", "--fail-fast", *QUICK, "--junit", "out.xml", *arguments]
        shown = self.kmpcheck(*command, status=1, **options).stdout
        (line,) = shown.split("  replay    ")[1].splitlines()
        self.assertEqual(self.report(*command, status=1, **options)["finding"]["replay"], line)
        self.assertIn(line, ElementTree.parse(self.folder / "out.xml").find(".//failure").text)
        return line

    def assert_replays(self, line):
        self.assertIn("wrong-answer", self.run_command("sh", "-c", line, status=1).stdout)

    def test_a_command_comes_back_byte_for_byte(self):
        self.write("wrong.py", WRONG)
        self.write("echo.py", "import json, sys; print(json.dumps(sys.argv[1:]))")
        python = f"{shlex.quote(sys.executable)} -E -S"
        every_byte = os.fsdecode(bytes(range(1, 256)))
        for ending in ("\n", "\n\n\n", f" {shlex.quote(every_byte)}", f" {shlex.quote(ODD)}\n"):
            command = f"{python} wrong.py{ending}"
            line = self.replay_line("--exec", command)
            self.assert_replays(line)
            echo = self.planted(line, f"{self.program} vectors", f"{python} echo.py")
            for shell in ("sh", "bash"):
                words = json.loads(self.run_command(shell, "-c", echo).stdout)
                self.assertEqual(words[:2], ["--exec", command])

    def test_a_source_with_its_call_flags_compiler_and_saved_file(self):
        source = self.source("return RESULT", file=f"s{ODD}.c")
        compiler = self.write("c\nc", '#!/bin/sh\nexec gcc "$@"')
        compiler.chmod(0o755)
        self.write(f"{ODD}\n/result.h", "#define RESULT NULL\n")
        call = "search(text, n,\n\tpattern, m)\n"
        flags = ["-I", f"{ODD}\n", "-include", "result.h"]
        arguments = [source, "--call", call, "--save", f"saved{ODD}\n", "--", *flags]
        self.assert_replays(self.replay_line(*arguments, env={"CC": str(compiler)}))

    def test_a_script_and_its_call(self):
        script = f"s{ODD}.py"
        self.write(script, "def find(t, p): return -1 if t[:2] in ('bb', b'bb') else t.find(p)")
        self.assert_replays(self.replay_line(script, "--call", "find(text,\n\tpattern)\n"))
