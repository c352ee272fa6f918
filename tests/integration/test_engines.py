"""How libFuzzer and AFL++ themselves end a run, meet a limit and reach long inputs."""

from support import Subject

ENGINES = ["libfuzzer", "afl"]


class FuzzSubject(Subject):
    def test_no_way_to_exit_passes(self):
        for engine, slip in [
            *((engine, f"{call}(0)") for engine in ENGINES for call in ("exit", "_exit")),
            ("afl", "syscall(SYS_exit_group, 0)"),
        ]:
            with self.subTest(engine=engine, slip=slip):
                source = self.source(f"}} if (m > 4) {{ {slip}")
                arguments = ["--engine", engine, "--seconds", "2", "--", "-include", "syscall.h"]
                shown = self.kmpcheck("fuzz", source, *arguments, status=1).stdout
                self.assertRegex(shown, 'FAIL exit.*\n +pattern +"aaaaa"')

    def test_an_engine_s_own_limit_is_no_finding(self):
        once = 'm == 1 && n == 0 && access("ran", F_OK) && !fclose(fopen("ran", "w"))'
        slow_once = f"}} if ({once}) {{ for (;;) pause()"
        self.assert_refused("its limit of time", "fuzz", self.source(slow_once), "--seconds", "9")

    def test_both_engines_reach_a_fault_that_needs_a_long_pattern(self):
        source = self.source("} if (m > 1 << 17 && m <= n) { return NULL")
        for engine in ENGINES:
            shown = self.kmpcheck("fuzz", source, "--engine", engine, status=1).stdout
            self.assertRegex(shown, r'pattern +"a" \* 131073 ')

    def test_a_search_that_long_inputs_are_too_much_for_passes_on_the_others(self):
        greedy = "} if (m > 9999) { char *volatile all = malloc(16 * m * m); assert(all); free(all)"
        shown = self.kmpcheck("fuzz", self.source(greedy), "--seconds", "1").stdout
        self.assertRegex(shown, r"in \d{3,} runs\n +note +long inputs were left out")

    def test_cpp_and_built_ins_can_be_fuzzed(self):
        self.write(
            "s.cpp",
            """#include <stdexcept>
            long find(const char *t, size_t n, const char *p, size_t m) {
                try { throw std::runtime_error(""); } catch (std::exception &e) { e.what(); }
                return (long)std::string(t, n).rfind(std::string(p, m)); }""",
        )
        shown = self.kmpcheck("fuzz", "s.cpp", "--shape", "index", status=1).stdout
        self.assertIn("wrong-answer", shown)
        self.assertRegex(self.kmpcheck("fuzz", "horspool", "--seconds", "1").stdout, r"\d{3,} runs")

    def test_a_limit_on_address_space_that_stops_the_engine_is_named(self):
        command = 'ulimit -v 4000000 && exec "$0" fuzz horspool'
        done = self.run_command("sh", "-c", command, self.program, status=2)
        self.assertIn("ulimit -v 4000000", done.stdout + done.stderr)
