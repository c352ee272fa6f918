"""--repro: each program fails while its fault is there, and passes once that is mended."""

import json
import os
import re
import shutil

from support import HEADERS, Searches, c_search, integration, python_search

# BAD is 1 in the faulty file, and 0 in the mended one.
C_SEARCH = (
    HEADERS
    + """{before}
{result} find({parameters})
{{
    {slip};
    for (size_t i = {start}; i + m <= n; i++)
        if (!memcmp(text + i, pat, m * sizeof *pat))
            return {found};
    return {none};
}}
"""
)
PLAIN = dict(
    before="",
    result="long",
    parameters="const char *text, size_t n, const char *pat, size_t m",
    slip="if (BAD && m == 2) n--",
    start="0",
    found="i",
    none="-1",
)
AIDS = ["mmap", "-fsanitize", "FAILING", "pthread", "timeout", "repeat(", "fill_the_stack"]
# It has every character that ends or begins something in one of the languages.
ODD_NAME = "a b'\"$(touch hit)`*/\\??/\n@text@\udcff"


def c_source(**parts):
    return C_SEARCH.format(**{**PLAIN, **parts})


class Programs(Searches):
    def case(self, pattern="ab", text="xab", first=1, **more):
        case = {"id": "x", "pattern": pattern, "text": text, "first": first, **more}
        self.write("v.json", json.dumps({"format": 2, "cases": [case]}))

    def run_program(self, status, number=1):
        script = self.folder / "out" / str(number) / "run.sh"
        return self.run_command(script, status=status, cwd="/").stdout

    def texts(self, number=1):
        files = sorted((self.folder / "out" / str(number)).iterdir())
        self.assertEqual([file.stem for file in files], ["repro", "run"])
        return [file.read_text() for file in files]

    def shown(self, name, code, *options, aids=(), kind="wrong-answer", build=lambda: None):
        """Gives the program's source. `code` has BAD where the fault is switched on."""
        if not (self.folder / "v.json").exists():
            self.case()
        self.write(name, code.replace("BAD", "1"))
        subject = [] if "--exec" in options else ["--subject", build() or name]
        report = self.report("vectors", "v.json", "--repro", "out", *subject, *options, status=1)
        (failure,) = report["failures"]
        self.assertEqual((failure["kind"], failure.get("repro")), (kind, "out/1/run.sh"), failure)
        self.run_program(1)
        self.write(name, code.replace("BAD", "0"))
        build()
        self.run_program(0)
        source, script = self.texts()
        self.assertEqual([aid for aid in AIDS if aid in source + script], list(aids))
        self.assertNotIn("kmpcheck", source.replace(str(self.folder), ""))
        return source


class InC(Programs):
    def test_a_wrong_answer_takes_a_few_plain_lines(self):
        source = self.shown("s.c", c_source())
        self.assertLess(len(source.splitlines()), 25)
        self.write("s.c", "does not compile")
        self.run_program(125)

    def test_each_way_to_answer(self):
        for parts, case in [
            (dict(result="const char *", found="text + i", none="NULL"), {}),
            (dict(result="const char *", found="text + i", none="text + n"), {}),
            (dict(result="unsigned", none="-1", slip="if (BAD && m == 2) return 0"), {"text": "x"}),
            (dict(result="_Bool", found="1", none="0"), {}),
        ]:
            with self.subTest(parts):
                self.case(**case, first=None if case else 1)
                self.shown("s.c", c_source(**parts))

    def test_wide_text_with_a_start(self):
        wide = "const unsigned *text, size_t n, const unsigned *pat, size_t m, size_t start"
        units = {"hex": "0001000061000000"}
        self.case(units, {"repeat": units, "times": 2}, 2, unit=4, **{"from": 1})
        self.shown("s.c", c_source(parameters=wide, start="start"))

    def test_long_input_is_built_by_a_loop(self):
        self.case(text=[{"repeat": "xy", "times": 500000}, "ab"], first=1000000)
        self.assertLess(len(self.shown("s.c", c_source(), aids=["repeat("])), 1500)

    def test_every_byte_stays_itself(self):
        every = {"hex": bytes(range(256)).hex() + b"\x01a??/".hex()}
        self.case(every, every, 0)
        self.shown("s.c", c_source(slip="n -= BAD && m > 99 && text[0] == 0"), "--", "-trigraphs")

    def test_each_kind_gets_only_the_aid_that_it_needs(self):
        for kind, aids, slip in [
            ("out-of-bounds", ["mmap"], "(void)*(volatile char *)(text + n)"),
            ("out-of-bounds", ["mmap"], "size_t j = 0; while (pat[j] && j < m) j++; n += j < m"),
            ("write-to-argument", ["mmap"], "*(volatile char *)text = *text"),
            ("sanitizer-report", ["-fsanitize"], "volatile int a = 1 << (16 * m)"),
            ("sanitizer-report", ["-fsanitize"], "char *volatile a = malloc(m); a[m] = 0; free(a)"),
            ("crash", [], "abort()"),
            ("exit", [], "_exit(0)"),
            ("leak", [], "char *volatile lost = malloc(9)"),
        ]:
            with self.subTest(slip):
                code = c_source(slip=f"if (BAD && m == 2) {{ {slip}; }}")
                self.shown("s.c", code, kind=kind, aids=aids)

    def test_a_read_before_every_text(self):
        code = c_source(slip="if (BAD) (void)*(volatile char *)(text - 1)")
        self.shown("s.c", code, kind="out-of-bounds", aids=["mmap"])

    @integration
    def test_a_hang_gets_a_time_limit(self):
        self.shown("s.c", c_source(slip="while (BAD && m == 2)"), kind="hang", aids=["timeout"])

    def test_a_search_that_is_refused_memory_may_stop_once_it_is_mended(self):
        self.case(memory={"failed_allocation": 1})
        slip = "void *room = malloc(m); if (!room && BAD) return 0; if (!room) abort(); free(room)"
        self.shown("s.c", c_source(slip=slip), aids=["FAILING"])

    def test_earlier_calls(self):
        self.case(earlier=[{"pattern": "q", "text": "q"}] * 99)
        slip = "static int seen; seen += m && *pat == 'q'; n -= BAD && seen == 99 && m == 2"
        self.assertIn("i < 99;", self.shown("s.c", c_source(slip=slip)))

    def test_a_file_that_clashes_with_the_headers_or_lacks_code(self):
        before = "int getline(void); int main(void) { return getline(); } int answer;"
        code = c_source(before=before).replace(HEADERS, '#include <string.h>\n#include "gone.h"\n')
        self.assertIn("SEARCH_PART", self.shown("s.c", code))

    def test_further_sources_and_flags(self):
        self.write("more/two.c", "int two(void) { return TWO; } int main(void) { return 7; }")
        code = c_source(before="int two(void);", slip="n -= BAD && m == two()")
        self.shown("s.c", code, "--", "more/two.c", "-D", "TWO=1 + 1")

    def test_a_search_that_prints(self):
        code = c_source(result="void", found='(void)printf("%zu bytes at %zu\\n", m, i)', none="")
        self.shown("s.c", code.replace("return (void)", ""))
        self.case({"hex": "0000"}, {"hex": "610000"}, 1)
        self.shown("s.c", code.replace("return (void)", "fwrite(pat, !*pat, 1, stdout), "))

    def test_a_recursion_gets_a_margin(self):
        self.case(text={"repeat": "x", "times": 995}, first=None)
        code = "def find(text, pattern, at=0):\n    if not BAD or text.startswith(pattern, at):\n"
        code += "        return text.find(pattern)\n"
        code += "    return -1 if at > len(text) else find(text, pattern, at + 1)\n"
        self.shown("s.py", code, "--call=find(text, pattern)", kind="exception")

    @integration
    def test_a_leak_in_a_library_with_sanitizers(self):
        code = c_source(slip="if (BAD && m == 2) { char *volatile lost = malloc(9); }")
        flags = ["s.c", "-fsanitize=address"]
        self.shown("s.c", code, kind="leak", build=lambda: self.library(*flags, cc="gcc"))

    def test_a_library(self):
        for flags, options in [([], []), (["-g0"], ["--shape=index"])]:
            self.shown("s.c", c_source(), *options, build=lambda: self.library("s.c", *flags))

    def test_what_cannot_be_shown_is_not_offered(self):
        self.shown("s.c", c_source())
        # Only kmpcheck's own process has this variable.
        self.write("s.c", c_source(slip='n -= m == 2 && getenv("MSAN_OPTIONS")'))
        shown = self.kmpcheck("vectors", "v.json", "--repro=out", "--subject=s.c", status=1).stdout
        self.assertIn("could not be shown apart from kmpcheck", shown)
        self.assertEqual(list((self.folder / "out/1").iterdir()), [])


@integration
class InCUnderClang(InC):
    compiler = "clang"

    def test_a_race_shows_when_the_second_thread_comes_late_and_only_reads(self):
        self.case("a", "g", None, threads=True)
        table = """#include <sys/syscall.h>
            static char same[128];
            static void fill(void) { for (int i = 0; i < 128; i++) same[i] = (char)i; }
            __attribute__((constructor)) static void early(void) { if (!BAD) fill(); }"""
        slip = """if (syscall(SYS_gettid) != getpid()) usleep(9000);
            if (!same['a']) fill();
            if (n == 1 && m == 1) return same[*text & 127] == *pat ? 0 : -1"""
        code = c_source(before=table, slip=slip)
        self.shown("s.c", code, "--threads", aids=["-fsanitize", "pthread"], kind="data-race")


class InCpp(Programs):
    HEADERS = "#include <algorithm>\n#include <optional>\n#include <string>\n#include <vector>\n"

    def test_a_list_from_strings_by_reference(self):
        self.case("a", "aaa", 0)
        body = "for (size_t i = 0; i + BAD + pat.size() <= text.size(); i++)"
        body += " if (!text.compare(i, pat.size(), pat)) all.push_back(i); return all;"
        code = "std::vector<int> find(std::string &text, std::string &pat) { std::vector<int> all;"
        source = self.shown("s.cpp", f"{self.HEADERS}{code} {body} }}")
        self.assertLess(len(source.splitlines()), 36)

    @integration
    def test_other_answers(self):
        text = "std::string text, const std::string &pat"
        at = "size_t at = text.substr(0, text.size() - (BAD && pat == \"ab\")).find(pat);"
        it = "std::vector<char>::iterator"
        for code in [
            f"std::optional<size_t> find({text}) {{ {at} if (at + 1) return at; return {{}}; }}",
            f"int find({text}) {{ {at} if (at + 1) return at; throw 1; }}",
            f"{it} find({it} text, {it} text_end, {it} pat, {it} pat_end) {{"
            " if (BAD && pat_end - pat == 2) return text_end;"
            " return std::search(text, text_end, pat, pat_end); }",
            f"#define int long long\nint find({text}) {{ {at} return at; }}\nsigned main() {{}}",
        ]:
            with self.subTest(code):
                self.shown("s.cpp", self.HEADERS + code)


class InScripts(Programs):
    PYTHON = (
        "def find(text, pattern):\n"
        "    return text[: len(text) - BAD * (len(pattern) == 2)].find(pattern)\n"
    )
    FIND = "text.slice(0, text.length - BAD * (pattern.length == 2)).indexOf(pattern)"

    def test_python(self):
        self.assertLess(len(self.shown("s.py", self.PYTHON).splitlines()), 25)
        self.shown("s.py", "name = input()\n" + self.PYTHON)
        self.shown("s.py", self.PYTHON, "--call", "find(text[from:], pattern) # no start")
        self.write("p/__init__.py", "")
        self.write("p/other.py", "")
        self.shown("p/s.py", "from . import other\n" + self.PYTHON)

    def test_python_that_raises_or_exits(self):
        for slip in ("[][0]", "__import__('sys').exit(0)"):
            line = f"BAD and len(pattern) == 2 and {slip}"
            code = python_search("find").replace("return", f"{line}\n    return")
            self.shown("s.py", code, kind="exception")

    def test_python_that_lists_or_prints(self):
        self.case("a", {"repeat": "a", "times": 50}, 0)
        code = (
            "def find_all(text, pattern):\n"
            "    for i in range(len(text) - BAD * (len(text) > 40)):\n"
            "        if text.startswith(pattern, i):\n"
        )
        for report in ("yield i", "print('found at', i)"):
            self.shown("s.py", f"{code}            {report}\n")

    def test_javascript(self):
        self.shown("s.js", f"function find(text, pattern) {{ return {self.FIND}; }}")
        self.shown("s.mjs", f"const find = (text, pattern) => {self.FIND};\nexport default find;")

    def test_a_command(self):
        code = "import sys\n" + self.PYTHON + "for line in sys.stdin:\n"
        code += "    print(find(*[bytes.fromhex(x) for x in line.split()[::-1]]), flush=True)\n"
        self.shown("s.py", code, "--exec", "python3 's.py'")


class Folders(Programs):
    def test_names_stay_text(self):
        for ending, code in [(".c", c_source()), (".py", InScripts.PYTHON)]:
            self.shown(ODD_NAME.replace("/", "") + ending, code)
        self.assertEqual(list(self.folder.rglob("hit")), [])

    def test_nothing_of_the_users_is_replaced(self):
        self.write("out/1/notes.txt", "mine")
        self.write("s.py", python_search("find", wrong=True))
        arguments = ["verify", "s.py", *self.FEW, "--repro", "out"]
        for _ in range(2):
            self.assertIn("repro     sh out/1/run.sh", self.kmpcheck(*arguments, status=1).stdout)
        copy = shutil.copy(self.folder / "out/1/repro.py", self.folder / "out/1/repro.old")
        self.kmpcheck(*arguments, status=1)
        self.assertTrue(os.path.exists(copy))
        edited = "# mine\n" + (self.folder / "out/1/repro.py").read_text()
        self.write("out/1/repro.py", edited)
        self.assert_refused("out/1/repro.py holds something else", *arguments)
        self.assertEqual((self.folder / "out/1/repro.py").read_text(), edited)
        self.assertEqual((self.folder / "out/1/notes.txt").read_text(), "mine")
        shutil.rmtree(self.folder / "out/1")
        (self.folder / "out/1").mkdir()
        os.symlink("../../absent", self.folder / "out/1/run.sh")
        self.assert_refused("holds something else", *arguments)
        self.assert_refused("s.py is not a folder", "verify", "s.py", "--repro", "s.py/out")

    def test_a_run_numbers_its_findings_through_and_does_not_check_its_own_programs(self):
        for name in "abc":
            self.write(f"{name}.py", python_search(f"find_{name}", wrong=name != "b"))
        self.write("d.c", c_search("find_d", wrong=True))
        for _ in range(2):
            searches = self.verify(".", "--repro", "out", "--jobs=4", status=1)["searches"]
            programs = {s["symbol"]: s.get("finding", {}).get("repro") for s in searches}
            numbers = [p and re.sub(r"\D", "", p) for p in programs.values()]
            self.assertEqual(numbers, ["1", None, "2", "3"])
        self.assertIn("subject.find_c(", self.texts(2)[0])

    def test_a_file_that_a_program_was_pasted_into_is_still_checked(self):
        wrong = python_search("find", wrong=True)
        self.write("p/s.py", wrong)
        self.verify("p", "--repro", "out", status=1)
        self.write("p/s.py", wrong + self.texts()[0].splitlines()[-1] + "\n")
        self.write("p/t.py", python_search("search"))
        self.assertEqual(self.results("p", status=1), {"find": "fail", "search": "pass"})

    def test_a_search_that_was_not_named_stays_confined_in_its_program(self):
        harm = "import os\ntry:\n    os.remove('victim')\nexcept OSError:\n    pass\n"
        self.write("p/s.py", harm + python_search("find", wrong=True))
        victim = self.write("victim", "")
        self.assertIn("repro", self.verify("p", "--repro", "out", status=1)["finding"])
        self.assertTrue(victim.exists())

    @integration
    def test_fuzz_writes_one_too(self):
        subject = self.write("s.c", c_search("find", wrong=True))
        self.kmpcheck("fuzz", subject, "--seconds=20", "--repro=out", status=1)
        self.assertIn("wrong answer: expected", self.run_program(1))
