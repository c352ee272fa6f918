"""Installed from a clone, from the tarball and from the package, with the source tree then gone."""

import os
import re
import shutil

from support import EXAMPLES, ROOT, Test

JOBS = f"-j{os.cpu_count()}"


class Installed(Test):
    def clone(self):
        """A git clone of the files as they are now, committed or not."""
        tree = self.copy_tree()
        self.run_command(
            "sh",
            "-c",
            "git init -q && git add -A && "
            "git -c user.name=test -c user.email=test@example.invalid commit -qm test",
            cwd=tree,
        )
        self.run_command("git", "clone", "-q", tree, "my clone")
        shutil.rmtree(tree)
        return self.folder / "my clone"

    def assert_works(self, prefix, libdir, *pkg_config):
        self.program = prefix / "bin/kmpcheck"
        shutil.copy(EXAMPLES / "my_memmem.c", self.folder)
        self.assertEqual(self.kmpcheck("find", "nas", "-t", "bananas").stdout, "4\n")
        report = self.report("vectors", "--subject", "fast")
        bundled = report["passed"] + report["skipped"]
        self.assertGreater(bundled, 80)
        self.assertEqual(self.report("vectors", prefix / "share/kmpcheck")["passed"], bundled)
        self.assertIn('"a" * 257', self.kmpcheck("verify", "my_memmem.c", status=1).stdout)
        for engine in ("libfuzzer", "afl"):
            self.assertIn(
                "wrong-answer",
                self.kmpcheck("fuzz", "my_memmem.c", "--engine", engine, status=1).stdout,
            )
        for name in (
            "share/kmpcheck/settings.schema.json",
            "share/kmpcheck/vectors.schema.json",
            "share/bash-completion/completions/kmpcheck",
        ):
            self.assertTrue((prefix / name).is_file(), name)
        self.assert_links_resolve(prefix.glob("share/doc/kmpcheck/*.md"))
        self.assertEqual(len(list(prefix.glob("share/man/man1/kmpcheck.1*"))), 1)

        found = {"PKG_CONFIG_PATH": str(libdir / "pkgconfig"), "LD_LIBRARY_PATH": str(libdir)}
        flags = self.run_command(
            "pkg-config", *pkg_config, "--cflags", "--libs", "kmpcheck", env=found
        )
        for compiler in ("cc", "cc -static", "c++ -x c++"):
            self.run_command(
                "sh",
                "-c",
                f'{compiler} "$0" {flags.stdout.strip()} -o program',
                EXAMPLES / "library.c",
            )
            self.assertEqual(
                self.run_command("./program", env=found).stdout, "first 1, count 2\nnas\n"
            )

        header = (prefix / "include/kmpcheck.h").read_text()
        for options in (["-D", libdir / "libkmpcheck.so"], ["-g", libdir / "libkmpcheck.a"]):
            listing = self.run_command("nm", "--defined-only", *options).stdout
            names = [line.split()[2] for line in listing.splitlines() if len(line.split()) == 3]
            self.assertIn("kmpcheck_memmem", names)
            self.assertEqual([name for name in names if f"{name}(" not in header], [])

    def test_from_a_clone_and_from_its_package(self):
        clone, prefix = self.clone(), self.folder / "my 'own' #prefix"
        self.run_command("make", JOBS, "install", "deb", f"PREFIX={prefix}", cwd=clone)
        self.assertEqual(self.run_command("git", "status", "--porcelain", cwd=clone).stdout, "")
        (package,) = clone.glob("build/*.deb")
        self.assertIn("libcjson1", self.run_command("dpkg-deb", "-f", package, "Depends").stdout)
        self.assertRegex(
            self.run_command("dpkg-deb", "-I", package, "shlibs").stdout,
            r"^libkmpcheck 0 kmpcheck \(>= [\d.]+\)\n$",
        )
        self.run_command("dpkg-deb", "-x", package, "unpacked")
        shutil.rmtree(clone)
        self.assert_works(prefix, prefix / "lib")

        self.run_command("make", "uninstall", f"PREFIX={prefix}", cwd=ROOT)
        self.assertEqual([path for path in prefix.rglob("*") if not path.is_dir()], [])

        usr = self.folder / "unpacked/usr"
        (libdir,) = (path.parent for path in usr.glob("lib/*/pkgconfig"))
        self.assert_works(
            usr,
            libdir,
            *(
                f"--define-variable={name}=" + str(path).replace(" ", "\\ ")
                for name, path in [("prefix", usr), ("libdir", libdir)]
            ),
        )

    def test_from_the_tarball_with_clang_and_destdir(self):
        clone = self.clone()
        self.run_command("make", "dist", cwd=clone)
        (tarball,) = clone.glob("build/*.tar.gz")
        self.run_command("tar", "xf", tarball)
        (source,) = self.folder.glob("kmpcheck-*")
        shipped = sorted(
            str(path.relative_to(source)) for path in source.rglob("*") if path.is_file()
        )
        self.assertEqual(
            shipped, sorted(self.run_command("git", "ls-files", cwd=clone).stdout.split())
        )
        prefix = self.folder / "prefix"
        self.run_command(
            "make",
            JOBS,
            "install",
            "CC=clang",
            f"PREFIX={prefix}",
            f"DESTDIR={self.folder}/stage",
            cwd=source,
        )
        self.assertFalse(prefix.exists())
        shutil.move(f"{self.folder}/stage{prefix}", prefix)
        shutil.rmtree(clone)
        shutil.rmtree(source)
        self.assert_works(prefix, prefix / "lib")

    def test_the_manual_page_has_no_errors(self):
        done = self.run_command("groff", "-man", "-ww", "-Tascii", ROOT / "docs/kmpcheck.1")
        self.assertEqual(done.stderr, "")
        self.assertIn("memrmem", done.stdout)

    def test_clusterfuzzlite_builds_and_runs_on_one_pinned_system(self):
        folder = ROOT / ".clusterfuzzlite"
        (tag,) = re.findall(r"^FROM \S+:(\S+)$", (folder / "Dockerfile").read_text(), re.M)
        self.assertIn(f"\nbase_os_version: {tag}\n", (folder / "project.yaml").read_text())

    def test_completion(self):
        script = (
            'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _kmpcheck; '
            'echo "${COMPREPLY[@]}"'
        )
        for words, completions in [
            (["ve"], "vectors verify"),
            (["verify", "--sh"], "--shape --shard"),
            (["find", "--impl", "kmp-p"], "kmp-paulson"),
        ]:
            done = self.run_command(
                "bash", "-c", script, ROOT / "cli/kmpcheck.bash", self.program, *words
            )
            self.assertEqual(done.stdout.strip(), completions)
