"""The shipped adapters and examples pass as they are, and fail with a fault planted in them."""

import shutil

from support import EXAMPLES, Test


class Languages(Test):
    def check(self, name, old, new, build, *subject):
        shutil.copy(EXAMPLES / name, self.folder)
        self.run_command(*build)
        self.assertGreater(self.report("verify", *subject)["cases"], 100_000)
        self.plant(self.folder / name, old, new)
        self.run_command(*build)
        finding = self.report("verify", "--fail-fast", *subject, status=1)["finding"]
        self.assertEqual(finding["kind"], "wrong-answer")
        return finding["pattern"], finding["text"]

    def test_python(self):
        self.assertEqual(
            self.check(
                "adapter.py",
                "text.find(pattern)",
                "text.find(pattern, 1)",
                ["true"],
                "--exec",
                "python3 adapter.py",
            ),
            ("a", "a"),
        )

    def test_node(self):
        self.assertEqual(
            self.check(
                "adapter.js",
                "text[method](pattern)",
                "text.indexOf(pattern)",
                ["true"],
                "--exec",
                "node adapter.js lastIndexOf",
                "--shape",
                "rindex",
            ),
            ("a", "aa"),
        )

    def test_rust(self):
        self.assertEqual(
            self.check(
                "search.rs",
                ".position(",
                ".rposition(",
                ["rustc", "-O", "--crate-type", "cdylib", "search.rs"],
                "./libsearch.so",
                "--symbol",
                "rust_index",
                "--shape",
                "index",
            ),
            ("a", "aa"),
        )

    def test_cpp(self):
        build = ["g++", "-O2", "-std=c++17", "-shared", "-fPIC", "search.cpp", "-o", "libsearch.so"]
        self.assertEqual(
            self.check(
                "search.cpp", ").find(", ").rfind(", build, "./libsearch.so", "--shape", "index"
            ),
            ("a", "aa"),
        )
