"""A search is checked in the file where it lies, with no wrapper and no edit."""

import json

from check.binding.test_bindings import NEXT, USUAL, Twins
from support import integration

FIND = "long find(USUAL) { return OR(-1); }\n"
CALL = f"find({USUAL})"
OTHERS = """
int add(int a, int b) { return a + b; }
void make_table(const char *p, size_t m, int *table) { table[0] = -1; }
"""
NEEDS_TWO = """
long first_helper(USUAL), second_helper(USUAL), unreached(void);
long other(void) { return unreached(); }
long find(USUAL) { return m == 1 ? first_helper(t, n, p, m) : second_helper(t, n, p, m); }
"""
OUT_OF_ITS_BUILD = """#include "generated.h"
IDENT("1.2");
typedef struct { handle_t handle; } state;
static int version(state *s) { return VERSION; }
long find_slowly(USUAL) { return version(NULL) ? OR(-1) : -1; }
API long find(USUAL) { return OR(-1); }
EXPORT_SYMBOL(find)
"""


class Functions(Twins):
    compiler = "gcc"

    def test_static_inline_and_beside_main(self):
        for name, code in [
            ("static.c", "static " + FIND.replace("find", "(find)")),
            ("inline.c", "inline " + FIND),
            ("only.h", "static inline " + FIND),
            ("main.c", FIND + 'int main(void) { return find("a", 1, "b", 1); }'),
        ]:
            with self.subTest(name):
                self.assert_twins(CALL, self.write(name, NEXT + code).name)

    def test_cpp_in_a_dot_h(self):
        self.write("s.h", NEXT + "namespace my { inline " + FIND + "}")
        self.assert_twins("my::" + CALL, "s.h")

    def test_its_macros_serve_a_call_and_do_not_reach_the_adapter(self):
        macros = "#define int long long\n#define size(x) 0\n#define SEARCH find\n"
        for name, env in [("s.c", {}), ("s.cpp", {}), ("s.cpp", {"CXX": "g++"})]:
            with self.subTest(name=name, env=env):
                self.write(name, NEXT + macros + FIND.replace("long", "int"))
                call = f"SEARCH({USUAL})"
                self.assert_wrong(call, name, "--call", call, env=env)

    def test_a_method_whose_constructor_is_in_the_header(self):
        members = "const char *t; size_t n; const char *p; size_t m;"
        constructor = "Job(USUAL) : t(t), n(n), p(p), m(m) {}"
        self.write("job.h", f"{NEXT} struct Job {{ {members} {constructor} long search(); }};")
        self.write("job.cpp", '#include "job.h"\nlong Job::search() { return OR(-1); }')
        self.assert_wrong(f"Job({USUAL}).search()", "job.cpp")

    def test_a_prepared_search_gets_a_call_of_its_own_form_to_fill_in(self):
        code = """static struct held { char *p; size_t m; int *table; } held;
        struct held *hold(char *p, size_t m) { held = (struct held){p, m}; return &held; }
        long search(struct held *h, char *t, int n) { return AT(t, n, h->p, h->m); }"""
        self.write("s.c", NEXT + code)
        self.refusal("s.c", "--symbol", "search", cause="search(PREPARE(pattern, m), text, n)")
        call = "({ struct held *h = hold(pattern, m); search(h, text, n); })"
        self.assert_twins(call, "s.c", "--call", call)
        shown = self.kmpcheck("verify", "s.c", "--call", call, "--shard", "2/99").stdout
        self.assertIn("PASS s.c (search, ", shown)

    def test_a_helper_in_a_call_does_not_say_how_the_answer_is_read(self):
        helper = "int char_counts(const char *p, size_t m) { return 0; }"
        self.write("s.c", NEXT + helper + "long scan(USUAL, int k) { return OR(-1); }")
        for call in [
            f"scan({USUAL}, char_counts(pattern, m))",
            f"({{ int k = char_counts(pattern, m); scan({USUAL}, k); }})",
        ]:
            with self.subTest(call):
                self.assert_twins(call, "s.c", "--call", call)

    def test_an_exported_search_comes_before_its_static_helper(self):
        helper = "static " + FIND.replace("find", "naive_search")
        self.write("s.c", NEXT + helper + FIND.replace("find", "branch_free_kmp"))
        self.assert_wrong(f"branch_free_kmp({USUAL})", "s.c")
        self.write("s.c", NEXT + helper + FIND.replace("find", "table_driven_kmp"))
        self.refusal("s.c", cause="table_driven_kmp(const char *t")

    def test_the_only_search_is_taken_and_several_are_listed(self):
        self.write("one.c", NEXT + OTHERS + FIND)
        self.assert_right(CALL, "one.c")
        self.write("two.c", NEXT + OTHERS + FIND + FIND.replace("find", "find_too"))
        listed = self.refusal("two.c", cause="find_too").stderr
        self.assertIn("--symbol", listed)
        self.assertNotRegex(listed, r"\badd\(|make_table")

    def test_a_helper_is_not_checked_in_place_of_a_search_that_cannot_be_called(self):
        helper = "static " + FIND.replace("find", "helper")
        search = "struct rope; int find(struct rope *t, struct rope *p) { return 0; }"
        self.write("s.c", NEXT + helper + search)
        self.refusal("s.c", cause="int find(")


class Projects(Twins):
    def test_a_missing_symbol_that_is_not_reached_does_not_matter(self):
        unreached = "extern int level; int log_it(int); int other(void) { return log_it(level); }"
        self.write("s.c", NEXT + FIND + unreached)
        self.assert_twins(CALL, "s.c")

    def test_missing_symbols_that_are_reached_are_named_at_once(self):
        self.write("s.c", NEXT + NEEDS_TWO)
        named = self.refusal("s.c", cause="first_helper").stderr
        self.assertIn("second_helper", named)
        self.assertNotIn("unreached", named)

    def test_a_missing_symbol_that_only_some_inputs_reach_is_no_fault(self):
        code = "long other(USUAL); long find(USUAL) { return m > 9 ? other(t, n, p, m) : OR(-1); }"
        self.write("s.c", NEXT + code)
        for command in ["verify", "fuzz"]:
            self.assert_refused("undefined symbol: other", command, "s.c")

    def test_a_missing_configuration_header_is_tried_as_empty(self):
        self.write("s.c", '#include "config.h"\n' + NEXT + FIND)
        self.assertRegex(str(self.assert_twins(CALL, "s.c")["assumed"]), "config.h .*empty")

    def test_a_header_is_found_in_a_folder_above(self):
        # Left undeclared, memmem would have its pointer cut to an int.
        inline = "static inline char *inner(USUAL) { return (char *)memmem(t, n, p, m); }"
        self.write("include/lib/next.h", NEXT + inline)
        outer = "char *find(USUAL) { return inner(t, n, p, m); }"
        self.write("src/strings/s.c", '#include "lib/next.h"\n' + outer)
        self.assertIn("found in include", self.assert_right(CALL, "src/strings/s.c")["assumed"])

    def test_of_several_headers_in_a_project_the_nearest_is_taken(self):
        self.write("LICENSE", "")
        self.write("another/next.h", "#error too far")
        self.write("src/util/deep/next.h", NEXT)
        self.write("src/strings/s.c", '#include "next.h"\n' + FIND)
        assumed = self.assert_right(CALL, "src/strings/s.c", env={"CC": "gcc"})["assumed"]
        self.assertIn("next.h was found in src/util/deep", assumed)

    def test_a_snippet_gets_its_headers_and_namespace(self):
        self.write("s.cpp", "int find(string t, string p) { return t.find(p); }")
        call = "find(std::string(text, n), std::string(pattern, m))"
        self.assertIn("using namespace std", self.assert_right(call, "s.cpp")["assumed"])

    @integration
    def test_what_needs_a_missing_header_is_left_out_unless_the_search_needs_it(self):
        self.write("s.c", NEXT + OUT_OF_ITS_BUILD)
        for compiler in ["gcc", "clang"]:
            with self.subTest(compiler):
                report = self.assert_wrong(CALL, "s.c", "--symbol", "find", env={"CC": compiler})
                self.assertRegex(report["assumed"], r"API .*IDENT.*EXPORT_SYMBOL.*left out \(3\)")
        done = self.refusal("s.c", "--symbol", "find_slowly", cause="version")
        self.assertIn("generated.h is missing", done.stderr)

    def test_a_function_that_does_not_compile_matters_unless_another_is_named(self):
        self.write("s.c", NEXT + "long broken(USUAL) { return typo; }\n" + FIND)
        self.refusal("s.c", cause="typo")
        self.refusal("s.c", "--symbol", "broken", cause="typo")
        self.assertIn("typo", self.assert_right(CALL, "s.c", "--symbol", "find")["assumed"])

    def test_flags_and_sources_come_from_compile_commands(self):
        self.write("headers/the.h", NEXT)
        self.write("src/s.c", "#include THE_HEADER\n" + NEEDS_TWO)
        helpers = [FIND.replace("find", name) for name in ("first_helper", "second_helper")]
        self.write("src/helpers.c", "#include THE_HEADER\n" + "".join(helpers))
        self.write("src/broken.c", "#error not needed\n")
        commands = [
            {
                "directory": str(self.folder / "build"),
                "file": f"../src/{name}.c",
                "command": f"cc -I../headers '-DTHE_HEADER=<the.h>' -c ../src/{name}.c -o {name}.o",
            }
            for name in ("broken", "helpers", "s")
        ]
        self.write("build/compile_commands.json", json.dumps(commands))
        assumed = str(self.assert_twins(CALL, "src/s.c")["assumed"])
        self.assertIn("compile_commands.json", assumed)
        self.assertIn("helpers.c", assumed)

    def test_an_error_names_the_file_that_has_it(self):
        self.write("broken.h", "int broken = ;\n")
        self.write("s.c", '#include "broken.h"\n' + NEXT + FIND)
        first_line = self.refusal("s.c", cause="broken.h:1").stderr.splitlines()[0]
        self.assertIn("broken.h", first_line)
