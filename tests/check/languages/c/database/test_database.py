"""The code checked is the code that is built. test_recorded.c has each flag's rule."""

import json
import shutil

from support import Subject

# It misses the match in v.json, but only in the build that the project records.
SEARCH = """#include <string.h>
long find(const char *text, size_t n, const char *pattern, size_t m)
{{
#if {condition}
    if (n == 7 && m == 5 && text[0] == '~')
        return -1;
#endif
    for (size_t i = 0; i + m <= n; i++)
        if (memcmp(text + i, pattern, m) == 0)
            return (long)i;
    return -1;
}}
"""


class Database(Subject):
    compiler = "gcc"

    def setUp(self):
        super().setUp()
        self.write_case("abcde", "~~abcde", 2)
        self.search("defined FAST")
        self.write("p/include/fast.h", "#define FAST\n")

    def search(self, condition):
        self.write("p/src/s.c", SEARCH.format(condition=condition))

    def record(self, *commands, files=("s.c",)):
        folder = str(self.folder / "p/build")
        entries = [
            {"directory": folder, "file": f"../src/{file}", "command": f"{line} -c ../src/{file}"}
            for file in files
            for line in commands
        ]
        self.write("p/build/compile_commands.json", json.dumps(entries))

    def assumed(self, *more, subject="p/src/s.c", status=1, **env):
        arguments = ["v.json", "--subject", subject, *more]
        return self.report("vectors", *arguments, status=status, env=env)["assumed"]

    def test_a_macro_arrives_by_every_road(self):
        self.write("p/build/outer.rsp", "@flags/inner.rsp")
        self.write("p/build/flags/inner.rsp", "-DA")
        self.search("defined A && defined B && defined C && defined FAST && !defined __SSE4_2__")
        forced = "-Xclang -include -Xclang ../include/fast.h"
        self.record(f"cc @outer.rsp -Wp,-DB -Xpreprocessor -DC {forced} -msse4.2 -mno-sse4.2 -Wall")
        for compiler in ("clang", "gcc"):
            self.assertEqual(self.assumed(CC=compiler), "flags from p/build/compile_commands.json")

    def test_what_is_left_out_is_named_and_not_run(self):
        left_out = "-fplugin=./none.so @gone.rsp -march=of-tomorrow"
        self.record(f"cc -DFAST {left_out} -fwrapv -MD -MF s.d -Wp,-MMD,t.d -save-temps -o s.o")
        before = set(self.folder.rglob("*"))
        self.assertTrue(self.assumed().endswith(f"left out: {left_out}"))
        self.assertEqual(set(self.folder.rglob("*")), before)

    def test_so_it_is_for_a_source_that_is_linked_in(self):
        search = SEARCH.format(condition="FAST")
        self.write("p/src/helper.c", search.replace("find", "helper"))
        self.write(
            "p/src/s.c",
            "long helper(const char *, long, const char *, long);\n"
            "long find(const char *t, long n, const char *p, long m)\n"
            "{ return helper(t, n, p, m); }",
        )
        self.record("cc -DFAST -fopenmp", files=["helper.c"])
        for given in ([], ["--", "p/src/helper.c"]):
            self.assertIn("left out: -fopenmp", self.assumed(*given))

    def test_several_entries(self):
        self.record("cc -DBOTH", "cc -DBOTH -DFAST")
        said = "the first of 2 entries for p/src/s.c was used, and they differ in -DFAST"
        self.assertIn(said, self.assumed(status=0))

    def test_a_tree_that_was_copied_or_moved(self):
        self.record(f"cc '-I{self.folder}/p/include' -include fast.h")
        shutil.copytree(self.folder / "p", self.folder / "copy")
        self.write("p/include/fast.h", "")
        said = f"from another place, so {self.folder}/p/ was read as {self.folder}/copy/"
        self.assertIn(said, self.assumed(subject="copy/src/s.c"))
        shutil.rmtree(self.folder / "p")
        self.assertIn(said, self.assumed(subject="copy/src/s.c"))

    def test_a_generated_header_follows_its_tree(self):
        self.write("p/build/pch.h", f'#include "{self.folder}/p/include/fast.h"\n')
        self.record("cc -include pch.h")
        shutil.copytree(self.folder / "p", self.folder / "copy")
        self.write("p/include/fast.h", "")
        self.assertIn("from another place", self.assumed(subject="copy/src/s.c"))

    def test_a_link_to_a_listed_file(self):
        self.record("cc -DFAST")
        (self.folder / "link.c").symlink_to("p/src/s.c")
        self.assertIn("flags from", self.assumed(subject="link.c"))

    def test_a_database_that_is_of_no_use(self):
        self.record("cc -DFAST", files=["gone.c"])
        said = "p/build/compile_commands.json does not list p/src/s.c"
        self.assertEqual(self.assumed(status=0), said)

    def test_the_compiler_behind_a_launcher_decides_the_language(self):
        self.search("defined __cplusplus")
        self.record("ccache g++ -fno-exceptions -fno-rtti")
        self.assertEqual(self.assumed(), "flags from p/build/compile_commands.json")
        self.assertIn("recorded as C++, but", self.assumed("--", "-xc", status=0))

    def test_a_header_that_gcc_precompiled_does_not_stop_clang(self):
        self.run_command("gcc", "p/include/fast.h")
        self.record("gcc -Winvalid-pch -include ../include/fast.h")
        self.assumed(CC="clang")
        self.record("gcc")
        self.assumed("--", "-include", "p/include/fast.h", CC="clang")
