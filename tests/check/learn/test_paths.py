"""What verify learns from a search's path, and sees under MemorySanitizer."""

import json

from support import FAULTS, HEADERS, Subject, c_search, expand, integration

# The first shard has these stages whole, and this one has hardly any other case.
LEARNED = ["--shard", "1/1000", "--fail-fast"]
SHORT = ["--max-pattern", "12", "--max-text", "60"]

ROLLED = """#include <stdint.h>
#include <string.h>
long find(const unsigned char *t, size_t n, const unsigned char *p, size_t m)
{{
    {hash} wanted = 0, hash = 0, power = 1;
    for (size_t i = 0; i < m; i++, power *= 0x9e3779b1)
        wanted = wanted * 0x9e3779b1 + (p[i] ^ 0x55u) * 0x85ebca6bu % 4099;
    for (size_t i = 0; i <= n; i++) {{
        if (i >= m && {agrees})
            return (long)(i - m);
        if (i < n)
            hash = hash * 0x9e3779b1 + (t[i] ^ 0x55u) * 0x85ebca6bu % 4099;
        if (i < n && i >= m)
            hash -= power * ((t[i - m] ^ 0x55u) * 0x85ebca6bu % 4099);
    }}
    return -1;
}}
"""


def stage(report, name):
    return next(s for s in report["stages"] if s["name"] == name)


class Hashes(Subject):
    compiler = "gcc"

    def verify(self, status, hash="uint32_t", agrees="hash == wanted"):
        self.write("s.c", ROLLED.format(hash=hash, agrees=agrees))
        # A longer pattern would collide as Thue-Morse words do.
        limits = ["--min-pattern", "10", "--max-pattern", "400"]
        return self.report("verify", "s.c", *LEARNED, *limits, status=status)

    def test_a_trusted_hash_is_collided_also_behind_a_check_of_one_byte(self):
        for agrees in ["hash == wanted", "t[i - m] == p[0] && hash == wanted"]:
            finding = self.verify(1, agrees=agrees)["finding"]
            self.assertIn("stage hashes", finding["found_by"])
            self.assertNotIn(expand(finding["pattern"]), expand(finding["text"]))

    def test_a_checked_hash_gets_its_collisions_and_no_caution(self):
        report = self.verify(0, agrees="hash == wanted && !memcmp(t + i - m, p, m)")
        self.assertGreater(stage(report, "hashes")["cases"], 8)
        self.assertNotIn("caution", report)

    def test_a_wide_hash_passes_with_a_caution(self):
        self.assertIn("equal hashes", self.verify(0, hash="uint64_t")["caution"])


class Sizes(Subject):
    def test_an_edge_that_is_worked_out_is_found_under_either_compiler(self):
        for compiler in ("gcc", "clang"):
            source = FAULTS / "computed-hand-over.c"
            report = self.report("verify", source, *LEARNED, status=1, env={"CC": compiler})
            self.assertIn("stage sizes", report["finding"]["found_by"])

    def test_a_built_in_learns_and_a_library_says_that_it_cannot(self):
        sizes = stage(self.report("verify", "two-way", *LEARNED), "sizes")
        self.assertGreater(sizes["longest_text"], 2**17)
        shown = self.kmpcheck("verify", self.library(self.source()), *LEARNED, *SHORT).stdout
        self.assertRegex(shown, r"sizes,\s+hashes,\s+guided,\s+unset\s+\(it\s+needs\s+a\s+source")

    @integration
    def test_fuzz_starts_from_the_learned_sizes(self):
        self.kmpcheck("fuzz", FAULTS / "computed-block.c", "--seconds", "1", status=1)


class Unset(Subject):
    compiler = "clang"
    # Whatever it reads, the answer is right.
    READS = "char *own = malloc(64); {} volatile int skip = 0; if (own[m % 64]) skip++; free(own);"

    def verify(self, fill, *options, status=0, before="", **more):
        self.write("s.c", HEADERS + c_search("find", before=before, first=self.READS.format(fill)))
        return self.report("verify", "s.c", *LEARNED, *SHORT, *options, status=status, **more)

    def test_a_harmless_read_is_found_saved_shown_and_allowed(self):
        report = self.verify("", "--save", "v.json", "--repro", "out", status=1)
        finding = report["finding"]
        self.assertEqual((finding["where"], finding["option"]), ("s.c:5", "--allow uninitialized"))
        self.assertEqual(json.loads((self.folder / "v.json").read_text())["format"], 3)
        self.run_command("sh", finding["repro"], status=1)
        self.assertEqual(self.kinds_in_file("s.c"), ["sanitizer-report"])
        self.assertEqual(self.kinds_in_file("s.c", "--allow", "uninitialized"), [])
        replay = ["vectors", "v.json", "--subject", "s.c"]
        self.assertIn("skipped", self.kmpcheck(*replay, env={"CC": "gcc"}, status=2).stdout)

    def test_memory_that_libc_has_set_passes(self):
        report = self.verify('memset(own, 1, 60); snprintf(own + 60, 4, "%d", 123);')
        self.assertGreater(stage(report, "unset")["cases"], 500)

    def test_code_that_it_cannot_see_into_is_never_accused(self):
        self.write("fill.c", "void fill(char *at) { for (int i = 0; i < 64; i++) at[i] = 1; }")
        self.run_command("cc", "-fPIC", "-c", "fill.c")
        rep = '{ void *to = own; long k = 64; __asm__ volatile("rep stosb" : "+D"(to), "+c"(k)'
        for fill, cause, options in [
            ("void fill(char *); fill(own);", "fill.o", ["--", "fill.o"]),
            ("explicit_bzero(own, 64);", "explicit_bzero", []),
            (rep + ' : "a"(0) : "memory"); }', "inline assembly", []),
        ]:
            with self.subTest(cause):
                self.assertIn(cause, stage(self.verify(fill, *options), "unset")["reason"])
