"""The Makefile and its scripts check the tools that they use, and run none of a user's text."""

import os
import pwd
import re
import shlex
import shutil
import sys

from support import ROOT, Test, integration

HOSTILE = "it's a \"b\"; touch ran; `touch ran` #\\c"


class Scripted(Test):
    def script(self, name, body):
        path = self.write(name, f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return shlex.quote(str(path))


@integration
class Dependencies(Scripted):
    """apt is a stand-in here, which installs nothing."""

    def setUp(self):
        super().setUp()
        self.script("bin/apt-get", 'echo "$*" >>"$HOME/apt.log"')
        self.script("bin/dpkg-query", "exit 1")
        self.script("bin/sudo", 'exec "$@"')
        self.env = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "HOME": str(self.folder)}

    def deps(self, *arguments, status=0, **tools):
        return self.run_command(
            "sh", ROOT / "ci/deps.sh", *arguments, env={**self.env, **tools}, status=status
        ).stderr

    def installed(self):
        return re.findall(r"recommends (.*)", (self.folder / "apt.log").read_text())

    def test_the_tools_that_make_was_given_are_asked_and_not_those_on_path(self):
        self.script("bin/python3", "exit 0")
        for runtime in ("fuzzer", "asan"):
            self.write(f"resources/lib/linux/libclang_rt.{runtime}-vax.a", "")
        resources = shlex.quote(f"-resource-dir={self.folder}/resources")
        lacks_cmocka = f'case "$*" in *-E*) ! grep cmocka;; *) exec clang {resources} "$@";; esac'
        self.run_command(
            "make",
            "deps",
            f"PYTHON={shlex.quote(sys.executable)} -I -S",
            f"CLANG={self.script('my clang', lacks_cmocka)}",
            "AFL_CC=false",
            "CC=env gcc -nostdinc",
            cwd=ROOT,
            env=self.env,
            status=2,
        )
        self.assertEqual(
            self.installed(),
            [
                "afl++ libc6-dev libcjson-dev libclang-rt-dev libcmocka-dev libdw-dev"
                " python3-jsonschema"
            ],
        )

    def test_a_tool_may_be_several_words(self):
        launcher = self.script("my cache", 'exec "$@"')
        for compiler in (f"{launcher} gcc", "env gcc", "gcc -pipe"):
            self.assertEqual(self.deps("--check", "build", CC=compiler), "")
        self.assertIn(" gcc ", self.deps("--check", "build", CC=f"{launcher} none", status=2))

    def test_a_shim_that_does_not_run_is_named(self):
        self.script("bin/dpkg-query", "echo install ok installed")
        self.script("bin/objcopy", "echo shim: no version is set >&2; exit 127")
        self.assertRegex(
            self.deps("build", status=2), r"not usable: binutils(.|\n)*objcopy.*\n +shim: no"
        )
        self.assertFalse((self.folder / "apt.log").exists())

    def test_what_an_installation_brings_to_light_is_installed_too(self):
        self.script("bin/objcopy", 'test -e "$HOME/apt.log"')
        self.script("bin/dpkg-shlibdeps", 'test "$(grep -cs install "$HOME/apt.log")" != 1')
        self.deps("build", "deb")
        self.assertEqual(self.installed(), ["binutils", "dpkg-dev"])

    def test_afl_cc_does_not_reach_the_wrapper_that_it_names(self):
        tree = self.copy_tree()
        wrapper = self.script("wrapper", 'test -z "$AFL_CC" && exec afl-clang-fast "$@"')
        self.run_command("make", "build/afl/impl/stream.o", f"AFL_CC={wrapper}", cwd=tree)
        self.assertIn(b"__afl_area_ptr", (tree / "build/afl/impl/stream.o").read_bytes())


class Settings(Scripted):
    """Nothing is built here, and the programs only print their arguments."""

    def setUp(self):
        super().setUp()
        self.tree = self.copy_tree()
        for program in ("kmpcheck", "asan/kmpcheck", "release/make_fuzz"):
            self.script(f"tree/build/{program}", "printf '%s\\n' \"$@\"")

    def make(self, *arguments, status=0, **env):
        env["HOME"] = str(self.folder / "home")
        command = ["make", "-s", "-o", "all", "BUILD=:", "DEPS=:", *arguments]
        done = self.run_command(*command, cwd=self.tree, env=env, status=status)
        self.assertEqual([*self.tree.glob("ran*"), *self.tree.glob("~*")], [])
        return (done.stderr if status else done.stdout).splitlines()

    def test_installing(self):
        for library in ROOT.glob("build/libkmpcheck.*"):
            shutil.copy(library, self.tree / "build")
        home, odd = self.folder / "home", self.folder / HOSTILE
        for settings, stage, prefix, libdir in [
            (["PREFIX=~/.local"], "", home / ".local", home / ".local/lib"),
            (["DESTDIR=~", "PREFIX=/p", "LIBDIR=~/l"], home, "/p", home / "l"),
            ([f"PREFIX={odd}"], "", odd, odd / "lib"),
        ]:
            self.make("install", *settings)
            installed = [f"{stage}{prefix}/bin/kmpcheck", f"{stage}{libdir}/pkgconfig/kmpcheck.pc"]
            self.assertTrue(all(map(os.path.isfile, installed)), installed)
            with open(installed[1]) as file:
                words = shlex.split(file.readline() + file.readline(), comments=True)
            self.assertEqual(words, [f"prefix={prefix}", f"libdir={libdir}"])
            self.make("uninstall", *settings)
            self.assertFalse(any(map(os.path.exists, installed)))

    def test_vectors(self):
        for name in ("a.json", "b.json", "my dir/c.json", "[a].json", HOSTILE):
            self.write(f"tree/{name}", "")
        own = str(self.write("home/d.json", ""))
        for given, paths in [
            ("", ["corpus/vectors"]),
            (HOSTILE, [HOSTILE]),
            ("[a].json", ["[a].json"]),
            ("my dir/*.json", ["my dir/c.json"]),
            ("?.json ~/*.json", ["a.json", "b.json", own]),
            ("'my dir/c.json' my\\ dir", ["my dir/c.json", "my dir"]),
            ("~/d.json", [own]),
            ("~root/none", [pwd.getpwnam("root").pw_dir + "/none"]),
            ("a.json;touch ran", ["a.json;touch", "ran"]),
            ("it's none", ["it's none"]),
        ]:
            with self.subTest(given):
                self.assertEqual(self.make("vectors", f"VECTORS={given}"), ["vectors", *paths])

    def test_fuzzing(self):
        names = ["ENGINE", "FUZZ_TARGETS", "FUZZ_SECONDS", "JOBS", "FUZZ_SEED"]
        settings = [f"{name}={HOSTILE}" for name in names]
        self.assertEqual(self.make("fuzz", *settings)[1:], [HOSTILE] * len(names))
        self.assertIn("not a harness", self.make("fuzz-minimize", *settings, status=2)[0])

    def test_fuzzing_a_subject(self):
        settings = [f"JOBS={HOSTILE}", f"FUZZ_SEED={HOSTILE}", "OPTIONS=-- '-DA=b c'"]
        self.assertEqual(
            self.make("fuzz", "SUBJECT=~/my s.c", "ENGINE=afl", "FUZZ_SECONDS=09", *settings),
            ["fuzz", f"{self.folder}/home/my s.c", "--engine", "afl", "--jobs", HOSTILE]
            + ["--seed", HOSTILE, "--seconds", "9", "--save", "build/fuzz/findings.json"]
            + ["--", "-DA=b c"],
        )
        for setting, cause in [(f"FUZZ_SECONDS={HOSTILE}", "a number"), ("ENGINE=", "no engine")]:
            self.assertIn(cause, self.make("fuzz", "SUBJECT=s.c", setting, status=2)[0])

    def test_minimizing_under_any_tmpdir(self):
        (self.tree / "build/libfuzzer").symlink_to(ROOT / "build/libfuzzer")
        corpus = self.tree / "build/fuzz/corpus-stream"
        shutil.copytree(ROOT / "corpus/seeds/stream", corpus)
        shutil.copy(corpus / "overlap", corpus / "the-same")
        temporary = self.folder / "a;touch ran;b"
        temporary.mkdir()
        (line,) = self.make("fuzz-minimize", "FUZZ_TARGETS=stream", TMPDIR=str(temporary))
        before, after = map(int, re.findall(r"\d+", line))
        self.assertTrue(0 < after < before, line)


class Programs(Test):
    def test_the_sanitized_ones_have_fixed_addresses(self):
        for name in ("asan/kmpcheck", "asan/tests/oracle/test_judge", "libfuzzer/search"):
            self.assert_has_fixed_addresses(name)
