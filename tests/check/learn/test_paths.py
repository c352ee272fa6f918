"""What verify learns from a search's path, and sees under MemorySanitizer."""

import json

from support import FAULTS, HEADERS, Subject, c_search, expand, integration

# The first shard has these stages whole, and this one has hardly any other case.
LEARNED = ["--shard", "1/1000", "--fail-fast"]
SHORT = ["--max-pattern", "12", "--max-text", "60"]
SSE2 = "#include <emmintrin.h>\n"

ROLLED = """#define _GNU_SOURCE
#include <stdint.h>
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

BY_WORDS = """#include <stdint.h>
#include <string.h>
static uint64_t word(const char *at) { uint64_t w; memcpy(&w, at, 8); return w; }
long find(const char *t, size_t n, const char *p, size_t m)
{
    uint64_t mixed[50];
    for (size_t j = 0; j + 8 <= m; j += 8)
        mixed[j / 8] = ~word(p + j) * 3;
    for (size_t i = 0, j; i + m <= n; i++) {
        for (j = 0; j + 8 <= m && AGREES;)
            j += 8;
        if (j + 8 > m && !memcmp(t + i + j, p + j, m - j))
            return (long)i;
    }
    return -1;
}
"""

# Its blocks overlap by one byte too few, and only a text of over 300,000 bytes has it look at m.
COUNTS_IN_BLOCKS = """#include <string.h>
size_t count(const char *t, size_t n, const char *p, size_t m)
{
    size_t block = n / 7 < 511 * m || 511 * m / 1024 != 44 ? n : 511 * m, found = 0;
    for (size_t at = 0, end = 0; at == 0 || end < n; at = end - m + 2) {
        end = n - at < block ? n : at + block;
        for (size_t i = at; i + m <= end; i++)
            found += !m || (t[i] == p[0] && !memcmp(t + i, p, m));
        if (end == n)
            break;
    }
    return found;
}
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

    def test_a_trusted_hash_is_collided_however_it_is_compared(self):
        for agrees in [
            "hash == wanted",
            "t[i - m] == p[0] && hash == wanted",
            "!memcmp(&hash, &wanted, sizeof hash)",
            "hash == wanted && !memcmp(t + i - m, p, 10)",
        ]:
            finding = self.verify(1, agrees=agrees)["finding"]
            self.assertIn("stage hashes", finding["found_by"])
            self.assertNotIn(expand(finding["pattern"]), expand(finding["text"]))

    def test_collisions_at_several_lengths_are_one_fault_and_blame_no_alphabet(self):
        arguments = [FAULTS / "hash-rolled.c", "--shard", "1/1000", "--", "-DSEED=11"]
        findings = self.report("verify", *arguments, status=1)["findings"]
        self.assertEqual([finding.get("option") for finding in findings], [None])

    def test_a_checked_hash_gets_its_collisions_and_no_caution(self):
        for check in ["!memcmp(t + i - m, p, m)", "memmem(t + i - m, m, p, m)"]:
            report = self.verify(0, agrees=f"hash == wanted && {check}")
            self.assertGreater(stage(report, "hashes")["cases"], 8)
            self.assertNotIn("caution", report)

    def test_words_of_the_text_are_no_hash(self):
        for agrees in ["word(t + i + j) == word(p + j)", "~word(t + i + j) * 3 == mixed[j / 8]"]:
            self.write("s.c", BY_WORDS.replace("AGREES", agrees))
            report = self.report("verify", "s.c", *LEARNED, "--max-pattern", "400")
            self.assertNotIn("caution", report)

    def test_a_wide_hash_passes_with_a_caution(self):
        self.assertIn("equal hashes", self.verify(0, hash="uint64_t")["caution"])


class Sizes(Subject):
    def test_an_edge_that_is_worked_out_is_found_under_either_compiler(self):
        for compiler in ("gcc", "clang"):
            source = FAULTS / "computed-hand-over.c"
            report = self.report("verify", source, *LEARNED, status=1, env={"CC": compiler})
            self.assertIn("stage sizes", report["finding"]["found_by"])

    def test_a_band_that_only_a_long_text_reaches_is_found_in_a_count(self):
        report = self.report("verify", self.write("s.c", COUNTS_IN_BLOCKS), *LEARNED, status=1)
        self.assertIn(len(expand(report["finding"]["pattern"])), (89, 90))

    def test_a_class_of_long_texts_gets_shared_memory(self):
        shortcut = "if (n > 99000 && m <= n && (size_t)pat - (size_t)text <= n - m)"
        self.write("s.c", HEADERS + c_search("find", first=f"{shortcut} return pat - text;"))
        finding = self.report("verify", "s.c", *LEARNED, status=1)["finding"]
        self.assertIn("pattern_at", finding["vector"]["memory"])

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

    def test_one_unset_entry_of_a_table_for_long_patterns_is_found(self):
        table = "char *own = malloc(256); if (own) memset(own, 0, 201), memset(own + 202, 0, 54);"
        skips = "for (size_t i = m - 1; own && m > 900 && i < n; i += m)"
        reads = f"{table} volatile int odd = 0; {skips} if (own[text[i] & 255]) odd++; free(own);"
        self.write("s.c", HEADERS + c_search("find", first=reads))
        finding = self.report("verify", "s.c", *LEARNED, status=1)["finding"]
        self.assertEqual(finding["option"], "--allow uninitialized")

    def test_unset_lanes_that_are_masked_off_pass(self):
        lanes = "memset(own, 1, 64); char tail[16]; tail[0] = (char)m; volatile int odd = 0;"
        mask = "_mm_movemask_epi8(_mm_loadu_si128((__m128i *)tail)) & ((1 << own[n % 2]) - 1)"
        report = self.verify(f"{lanes} if ({mask}) odd++;", before=SSE2)
        self.assertGreater(stage(report, "unset")["cases"], 500)

    def test_code_that_it_cannot_see_into_is_never_accused(self):
        self.write("fill.c", "void fill(char *at) { for (int i = 0; i < 64; i++) at[i] = 1; }")
        self.run_command("cc", "-fPIC", "-c", "fill.c")
        rep = '{ void *to = own; long k = 64; __asm__ volatile("rep stosb" : "+D"(to), "+c"(k)'
        masked = "_mm_maskmoveu_si128(_mm_set1_epi8(1), _mm_set1_epi8(-1), own + i)"
        for fill, cause, options in [
            ("void fill(char *); fill(own);", "fill.o", ["--", "fill.o"]),
            ("explicit_bzero(own, 64);", "explicit_bzero", []),
            ("static _Thread_local char fill; memset(own, fill++, 64);", "thread-local", []),
            (f"for (int i = 0; i < 64; i += 16) {masked};", "intrinsics", []),
            (rep + ' : "a"(0) : "memory"); }', "inline assembly", []),
        ]:
            with self.subTest(cause):
                report = self.verify(fill, *options, before=SSE2)
                self.assertIn(cause, stage(report, "unset")["reason"])
