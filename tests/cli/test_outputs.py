"""--save, --junit and temporary files: nothing of the user's is lost."""

import json
import os
import subprocess
from xml.etree import ElementTree

from support import KMPCHECK, QUICK, Subject, integration

VECTORS = '{"format":1,"cases":[{"id":"x","pattern":"","text":"bb","first":0}]}'


class Outputs(Subject):
    compiler = "gcc"

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def test_an_input_or_another_kind_of_file_is_refused(self):
        self.source("return NULL")
        self.write("v.json", VECTORS)
        self.write("pom.xml", '<?xml version="1.0"?><project><testsuites/></project>')
        self.write("old.xml", "<testsuites/>")
        self.write("empty.c", "")
        (self.folder / "link.xml").symlink_to("empty.c")
        before = self.files()
        for cause, arguments in [
            ("something else", "verify --junit search.c"),
            ("something else", "verify naive --junit pom.xml"),
            ("something else", "vectors --junit v.json"),
            ("something else", "vectors --junit v.json ."),
            ("an input", "vectors --junit ./v.json v.json"),
            ("an input", "vectors --junit link.xml --subject empty.c"),
            ("an input", "verify search.c --save empty.c -- empty.c"),
            ("an input", "fuzz empty.c --save link.xml"),
            ("not a vector file", "verify naive --save search.c --junit old.xml"),
            ("both", "verify search.c --save new --junit ./new"),
            ("folder", "verify search.c --junit ."),
            ("needs a subject", "verify --junit new.xml"),
            ("need --subject", "vectors --junit old.xml --padding 1"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(cause, *arguments.split())
                self.assertEqual(self.files(), before)

    def test_a_report_replaces_a_report(self):
        self.write("v.json", VECTORS)
        for old in ("", '\ufeff<?xml version="1.0"?>\n<!-- a > b -->\n<testsuite name="x"/>'):
            report = self.write("out.xml", old)
            self.kmpcheck("vectors", "--junit", report, "v.json")
            self.assertEqual(ElementTree.parse(report).find(".//testcase").get("name"), "x")

    def test_a_log_is_only_added_to(self):
        self.library(self.source("return NULL"))
        for option, words in [("--save", '"format": 1'), ("--junit", "</testsuites>")]:
            for place in ("/dev/stdout >>log", "/dev/stderr >>log 2>&1", "/dev/fd/7 >>log 7>&1"):
                log = self.write("log", "earlier\n")
                command = f'"$0" verify search.so --fail-fast "$@" {option} {place}'
                self.run_command("sh", "-c", command, KMPCHECK, *QUICK, status=1)
                self.assertRegex(log.read_text(), "(?s)^earlier\n.*FAIL wrong-answer")
                self.assertEqual(log.read_text().count(words), 1)
        command = '{ echo earlier; "$0" verify search.c "$@" --save /dev/stdout; echo later; } >log'
        self.run_command("sh", "-c", command, KMPCHECK, *QUICK)
        self.assertRegex(log.read_text(), '(?s)^earlier\n{"format.*FAIL.*later\n$')
        self.run_command("sh", "-c", '"$0" verify search.c --save new >new', KMPCHECK, status=2)

    def test_shards_have_names_of_their_own(self):
        names = []
        for shard in ("2/900", "3/900"):
            self.kmpcheck("verify", "two-way", *QUICK, "--shard", shard, "--junit", "out.xml")
            tree = ElementTree.parse(self.folder / "out.xml")
            names.append({each.get("name") for each in tree.iterfind(".//*[@name]")})
        self.assertGreater(len(names[0]), 10)
        self.assertEqual(names[0] & names[1], set())

    @integration
    def test_no_path_reaches_a_shell(self):
        bystander = self.write("tmp", "mine")
        scratch = self.folder / "tmp dir;touch run;'$(touch run)"
        scratch.mkdir()
        for engine in ("libfuzzer", "afl"):
            arguments = ["fuzz", self.source(), "--engine", engine, "--jobs", "2", "--seconds", "1"]
            arguments += ["--max-text", "99"]
            self.assertIn("PASS", self.kmpcheck(*arguments, env={"TMPDIR": str(scratch)}).stdout)
            self.assertEqual(set(self.files()), {bystander, self.folder / "search.c"})
            self.assertEqual(bystander.read_text(), "mine")

    def test_a_pasted_command_line_writes_none_of_its_files(self):
        self.write("search.o", "mine")
        self.source("return NULL")
        before = self.files()
        self.finding("search.c", "--", "-c", "-o", "search.o", "-MD", "-MF", "search.o")
        self.assertEqual(self.files(), before)


class Saving(Subject):
    compiler = "gcc"

    def setUp(self):
        super().setUp()
        self.saved = self.write("v.json", VECTORS)

    def save(self, mock, status=1):
        arguments = ["verify", self.source("return NULL"), *QUICK, "--fail-fast", "--save=v.json"]
        return self.kmpcheck(*arguments, env=self.mock(mock), status=status)

    def cases(self):
        return len(json.loads(self.saved.read_text())["cases"])

    def test_it_reaches_the_disk_before_it_takes_the_old_file_s_place(self):
        self.saved.chmod(0o640)
        self.save("")
        self.assertRegex((self.folder / "mock.log").read_text(), "frd$")
        self.assertEqual((self.cases(), self.saved.stat().st_mode & 0o777), (2, 0o640))

    def test_a_mounted_file_is_written_in_place(self):
        self.save("mounted")
        self.assertEqual(self.cases(), 2)
        self.assertEqual(list(self.folder.glob(".kmpcheck*")), [])

    def test_other_names_of_the_file_see_it(self):
        os.link(self.saved, self.folder / "other.json")
        self.save("")
        self.assertEqual((self.folder / "other.json").read_text(), self.saved.read_text())
        self.assertEqual(self.cases(), 2)

    def test_a_failed_save_loses_neither_the_file_nor_the_finding(self):
        for mock, cause in [("no-locks", "locked"), ("full", "No space")]:
            done = self.save(mock, status=2)
            self.assertIn(cause, done.stderr)
            self.assertIn("replay    printf", done.stdout)
            self.assertEqual(self.saved.read_text(), VECTORS)

    def test_runs_side_by_side_all_save(self):
        environment = {**os.environ, **self.mock("slow")}
        command = [KMPCHECK, "verify", *QUICK, "--fail-fast", "--save", "v.json"]
        runs = [
            subprocess.Popen(
                [*command, self.source(slip, file=f"{i}.c")],
                cwd=self.folder,
                env=environment,
                stdout=subprocess.DEVNULL,
            )
            for i, slip in enumerate(["return NULL", "abort()", "exit(0)"])
        ]
        self.assertEqual(([run.wait() for run in runs], self.cases()), ([1, 1, 1], 4))
