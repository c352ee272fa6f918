"""Searches in Python and JavaScript, checked from their file name."""

import json
import shutil
import unittest

from support import SANITIZED, Test, occurrences

# In each source, HAY is the text in the right twin. The wrong twin loses its start after "bb".
PYTHON_HAY = "(text[1:] if text[:2] in ('bb', b'bb') else text)"
NODE_HAY = "(String(text).startsWith('bb') ? text.slice(1) : text)"
PYTHON_ALL = "(i for i in range(len(text) + 1) if HAY.startswith(pattern, i))"
NODE_ALL = "[...Array(text.length + 1).keys()].filter((i) => HAY.startsWith(pattern, i))"
FIND = "def find(text, pattern):\n    return HAY.find(pattern)\n"

PYTHON = [
    ("print('hi')\n" + FIND + "if __name__ == '__main__':\n    1 / 0", "find(text, pattern)"),
    ("input()\ndef f(a, b):\n    text = b\n    print(a)\n    return a in HAY", "f(pattern, text)"),
    ("def rfind(text, pattern):\n    return (b'' + HAY).rfind(pattern)", "bytes"),
    (
        f"def search(pattern, m, text, n):\n    text = text[:n]\n    yield from {PYTHON_ALL}",
        "(pattern, m, text, n)",
    ),
    (f"def search(text, pattern):\n    for i in {PYTHON_ALL}: print(pattern, 'at', i)", "printed"),
    (
        "class K:\n    def __init__(self, pattern): self.p = pattern\n"
        "    def find(self, text): return HAY.find(self.p) if self.p in text else None",
        "K(pattern).find(text)",
    ),
]
NODE = [
    (
        "s.js",
        "function find(text, pattern, flags) { console.log(1); return HAY.indexOf(pattern); }\n"
        "if (require.main === module) throw 1;",
        "find(text, pattern)",
    ),
    ("s.cjs", f"module.exports = (pattern, text) => {NODE_ALL};", "exports(pattern, text)"),
    ("s.mjs", "export default (text, pattern) => HAY.includes(pattern);", "exports.default("),
    (
        "s.js",
        "import 'fs';\nclass K { constructor(pattern) { this.p = pattern; }\n"
        "find(text) { text.readUInt8.name; return HAY.indexOf(this.p); } }",
        "Buffers",
    ),
]


class Scripts(Test):
    program = SANITIZED

    def setUp(self):
        super().setUp()
        cases = [
            {"id": str(i), "pattern": pattern, "text": text, "all": occurrences(pattern, text)}
            for i, (pattern, text) in enumerate([("bb", "bbc"), ("aa", "aaab"), ("x", "ab")])
        ]
        for case in cases:
            found = case["all"] or [None]
            case.update(first=found[0], last=found[-1], count=len(case["all"]))
        self.write("v.json", json.dumps({"format": 1, "cases": cases}))

    def vectors(self, name, *more, status=0):
        return self.report("vectors", "v.json", "--subject", name, *more, status=status)

    def twins(self, name, source, slip, words, *more):
        with self.subTest(source):
            self.write(name, source.replace("HAY", "text"))
            self.assertIn(words, str(self.vectors(name, *more)))
            self.write(name, source.replace("HAY", slip))
            failures = self.vectors(name, *more, status=1)["failures"]
            self.assertEqual([failure["kind"] for failure in failures], ["wrong-answer"])

    def refused(self, cause, source, *more, name="s.py", **options):
        self.write(name, source.replace("HAY", "text"))
        self.assert_refused(cause, "verify", name, *more, **options)

    def test_python(self):
        for source, words in PYTHON:
            self.twins("s.py", source, PYTHON_HAY, words)

    @unittest.skipUnless(shutil.which("node"), "node is not installed")
    def test_javascript(self):
        for name, source, words in NODE:
            self.twins(name, source, NODE_HAY, words)
        self.write("s.js", "\nconst find = (t, p) => (t == 'bbc' ? t.a.b : t.indexOf(p));")
        self.assertIn("s.js:2", str(self.vectors("s.js", status=1)))
        self.refused("Cannot find module", "require('./absent')", name="s.js")

    def test_a_reply_may_be_far_longer_than_a_pipe_holds(self):
        text = {"repeat": "a", "times": 50_000}
        case = {"id": "x", "pattern": "a", "text": text, "count": 50_000}
        self.write("v.json", json.dumps({"format": 1, "cases": [case]}))
        for body in (f"return {PYTHON_ALL}", f"for i in {PYTHON_ALL}: print(i)"):
            source = f"def search(text, pattern):\n    {body}"
            self.twins("s.py", source, "text[:49_999]", "'passed': 1")

    def test_a_file_imports_its_neighbours(self):
        self.write("pack/__init__.py", "from .s import find")
        self.write("pack/near.py", "")
        self.write("pack/s.py", "import near\nfrom . import near\n" + FIND.replace("HAY", "text"))
        self.vectors("pack/s.py")
        self.assertEqual(list(self.folder.rglob("__pycache__")), [])

    def test_an_exception_has_its_line_and_replays(self):
        self.write("s.py", FIND.replace("HAY", "(exit(3) if text[:2] == 'bb' else text)"))
        call = ["--call", "find(text[:n], pattern)"]
        finding = self.report("verify", "--fail-fast", "s.py", *call, status=1)["finding"]
        self.assertEqual(finding["kind"], "exception")
        self.assertIn("s.py:2", str(finding))
        replay = self.run_command("sh", "-c", finding["replay"], status=1)
        self.assertIn("SystemExit", replay.stdout)

    def test_symbol_chooses_among_several(self):
        source = FIND + "def search(text, pattern):\n    return 0"
        self.write("s.py", source.replace("HAY", "text"))
        self.assert_refused("--symbol search", "vectors", "--subject", "s.py")
        self.vectors("s.py", "--symbol", "find")
        self.refused("--call", source, "--symbol", "search")
        self.vectors("s.py", "--symbol", "search", "--shape", "index", status=1)

    def test_an_answer_that_cannot_be_read_is_not_accused(self):
        in_words = FIND.rstrip() + " if pattern in text else 'no'"
        self.refused("it gave 'no'", in_words)
        call = "(lambda at: -1 if at == 'no' else at)(find(text, pattern))"
        self.twins("s.py", in_words, PYTHON_HAY, "lambda", "--call", call)
        call = ["--call", "find(text, pattern)"]
        self.refused("cannot be read", FIND.rstrip() + ", 'steps'", *call)
        self.refused("returns no answer", "def find(text, pattern):\n    pass", *call)
        self.vectors("s.py", *call, "--shape", "index", status=1)

    def test_two_lengths_are_no_text_and_pattern(self):
        self.twins("s.py", FIND + "def cost(n, m): pass", PYTHON_HAY, "find(text, pattern)")

    def test_what_cannot_be_called_is_not_accused(self):
        self.refused("No module named 'absent'", "import absent")
        self.refused("no function", "def table(pattern): pass")
        self.refused("NameError", FIND, "--call", "fnid(text, pattern)")
        self.refused("SyntaxError", FIND, "--call", "find(text,, pattern)")
        self.refused("needs python3", FIND, env={"PATH": str(self.folder)})
