"""A machine's limits, and our own, give a verdict or name the cause. They never accuse."""

from support import KMPCHECK, QUICK, Subject, integration

THREADS = """
    int threads = 0;
    _Pragma("omp parallel num_threads(48) reduction(+:threads)") threads++;
    if (threads != 48) return NULL"""
TABLE = "char *volatile p = calloc({mib}, 1 << 20); if (!p) abort(); {use}; free(p)"


class OurLimits(Subject):
    compiler = "gcc"

    def assert_kinds(self, slip, kinds, *flags):
        source = self.source(slip)
        self.assertEqual(self.kinds(source, "--", *flags, CC="gcc"), kinds)
        self.assertEqual(self.kinds(self.library(source, *flags, cc="gcc")), kinds)

    def test_threads(self):
        self.assert_kinds(THREADS, [], "-fopenmp")

    def test_a_large_fixed_table(self):
        self.assert_kinds(TABLE.format(mib=512, use="p[n] = 1"), [])
        self.assert_kinds(TABLE.format(mib=512, use="p[n] = 1") + "; return NULL", ["wrong-answer"])

    def test_a_scan_of_our_gigabytes_is_not_its_memory(self):
        source = self.source("if (!memchr(t, 1, n)) return NULL")
        text = ["bb", {"repeat": {"hex": "00"}, "times": 3 << 30}]
        self.write_case("b", text, 0, huge=True)
        report = self.report("vectors", "--subject", source, "v.json", status=1)
        self.assertEqual(report["failures"][0]["kind"], "wrong-answer")

    def test_a_need_beyond_all_that_we_give_is_no_verdict(self):
        source = self.source(TABLE.format(mib=6000, use=""))
        self.assert_refused("it asks for 6000 MiB", "verify", source, *QUICK)

    @integration
    def test_a_loop_that_allocates_for_ever_is_still_a_hang(self):
        loop = "for (volatile long i = 0;; i++) if (!(i & 8191)) *(volatile int *)malloc(999) = 0"
        self.assertEqual(self.kinds(self.library(self.source(loop))), ["hang"])

    def test_a_size_that_wrapped_is_still_a_fault(self):
        source = self.source("*(volatile char *)malloc(n - 9999) = 0")
        self.assertEqual(self.kinds(self.library(source)), ["crash"])

    def test_a_terabyte_is_a_fault_unless_the_lengths_explain_it(self):
        source = self.source("char *volatile table = malloc(1ul << 41); free(table)")
        self.assertEqual(self.kinds(source), ["sanitizer-report"])
        self.write_case("c", {"repeat": "b", "times": 1 << 20}, None)
        done = self.kmpcheck("vectors", "v.json", "--subject", source, status=2)
        self.assertIn("asks for 2097152 MiB", done.stdout + done.stderr)


class MachineLimits(Subject):
    def limited(self, limit, *arguments, status):
        command = f'ulimit {limit} && exec "$0" "$@"'
        done = self.run_command("sh", "-c", command, KMPCHECK, *arguments, status=status)
        return done.stdout + done.stderr

    def test_address_space(self):
        limit = "-v 4000000"
        self.assertIn(f"ulimit {limit}", self.limited(limit, "verify", self.source(), status=2))
        shown = self.limited(limit, "verify", self.library("search.c"), *QUICK, status=0)
        self.assertRegex(shown, r"stage huge,\s+gigabytes\s+\(ulimit\s+-v")
        library = self.library(self.source(TABLE.format(mib=4000, use="")))
        self.assertIn(f"ulimit {limit}", self.limited(limit, "verify", library, status=2))

    @integration
    def test_open_files(self):
        source = self.source("return NULL")
        for command in (["verify", "--shard", "1/40"], ["fuzz"]):
            shown = self.limited("-n 64", *command, source, "--max-pattern", "9", status=1)
            self.assertIn("wrong-answer", shown)
        shown = self.limited("-n 64", "fuzz", source, "--engine", "afl", status=2)
        self.assertIn("ulimit -n 64", shown)
        self.assertIn("ulimit -n 9", self.limited("-n 9", "verify", "naive", status=2))

    def test_a_small_stack(self):
        library = self.library(self.source("volatile char big[2 << 20]; big[0] = 0"))
        self.assertIn("ulimit -s 1024", self.limited("-s 1024", "verify", library, status=2))

    def test_a_noexec_temporary_folder(self):
        for arguments in (["verify", self.source()], ["fuzz", "horspool"]):
            self.assert_refused("mounted noexec", *arguments, env=self.mock("noexec"))

    def test_a_worker_that_crashes_spins_or_stalls_at_its_start(self):
        library = self.library(self.source("return NULL"))
        self.assertEqual(self.kinds(library, **self.mock("docker")), ["wrong-answer"])
        # Three fail. Of those that start, one makes the easy calls and one runs the case.
        self.assertEqual((self.folder / "mock.log").read_text(), "sssss")
        self.assert_refused("DEADLYSIGNAL", "verify", library, env=self.mock("docker always"))

    def test_a_runtime_that_never_starts_is_put_down_to_personality(self):
        self.write("cc", '#!/bin/sh\ncase $* in -print*) echo "$RUNTIME";; *) gcc "$@";; esac')
        (self.folder / "cc").chmod(0o755)
        mock = self.mock("docker always")
        environment = {**mock, "CC": "./cc", "RUNTIME": mock["LD_PRELOAD"]}
        self.assert_refused("personality()", "verify", self.source(), env=environment)
