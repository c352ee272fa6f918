"""Each executed invariant fails on a fault planted for it, and the library carries none of them."""

from support import ROOT, Test, integration

SHIFT = "i += j - fs[j] + 1;\n            j = fs[j] > 0 ? fs[j] - 1 : 0;"
FALL_BACK = "nxt[j]);\n            j = nxt[j];"
MATCH = "if (EQUAL(p, i, p, j)) {"

# For each algorithm: what must be named, the text to replace, and what replaces it.
PLANTS = {
    "kmp-isabelle": [
        ("I_out_cb", "fs[j] = i;", "fs[j] = i + 1;"),
        ("I_in_cb", "i = fs[i - 1];", "i = 0;"),
        ("I_outer", "cursor->i = pos + m - fs[m - 1];", "cursor->i = pos + m;"),
        ("I_in_na", "j++;\n            if (j == m)", "j += 2;\n            if (j == m)"),
        ("shift_safe", SHIFT, "i += j + 1; j = 0;"),
        ("reuse_matches", SHIFT, "i += j - fs[j] + 1; j = fs[j];"),
        # Safe but too short, and then forgetful: every answer stays right.
        ("the assignment i' =", SHIFT, "i++; j = 0;"),
        ("the length f j - 1", SHIFT, "i += j - fs[j] + 1; j = 0;"),
        ("kmp_SPEC", "return pos;", "return pos == NONE ? pos : pos + 1;"),
        ("ASSERT(m != 0)", "if (m == 0)\n        return cursor", "if (0)\n        return cursor"),
        ("ASSERT(i + m <= n)", "i + m <= n && pos == NONE)", "i + m <= n + 1 && pos == NONE)"),
        ("ASSERT(pos == NONE)", "i + m <= n && pos == NONE)", "i + m <= n)"),
        ("ASSERT(j < m)", ".table = fs), j < m)", ".table = fs), j <= m)"),
        ("ASSERT(i - 1 < m)", "ASSERT(i - 1 < m);", "i += m; ASSERT(i - 1 < m);"),
        ("ASSERT(j < m)", "i++;\n        ASSERT", "j += m;\n        ASSERT"),
        ("ASSERT(j < m)", "if (pos == NONE) {", "{"),
    ],
    "kmp-paulson": [
        ("buildtab_invariant", "i++;\n            nxt[i] = 0;", "i++; j++; nxt[i] = 0;"),
        ("buildtab_invariant", "} else {\n            j = nxt[j];", "} else { j = 0;"),
        ("is_next", "nxt[i] = j;", "nxt[i] = j - 1;"),
        ("T_buildtab_linear", MATCH, "if (EQUAL(p, i, p, j) & EQUAL(p, i, p, j)) {"),
        ("KMP_invariant", FALL_BACK, "nxt[j]);\nj = 0;"),
        ("the bound of 2n", FALL_BACK, "nxt[j]);\ni -= j - 1; j = 0;"),
    ],
    "kmp-morris": [
        ("MPS's invariant q.i = mx.i", "return q[i] + 1;", "return 1;"),
        ("the invariant m = my.n", "return i + 1;", "return i + (i < 2);"),
    ],
    "horspool-fstar": [
        ("update_bc", "bc[c] = -1;", "bc[c] = 0;"),
        ("zero_to_k_then_all_indices_are_equal", "k = 0;\n        }", "}"),
        ("bmh_belongs_false_if_less_than_shiftbc", "(size_t)shiftbc : 1", "(size_t)shiftbc : 2"),
        ("the shift by maximum 1 shiftbc", "(size_t)shiftbc : 1", "1 : 1"),
    ],
    "horspool": [
        ("Horspool's rule that no shift passes", "i += shift[t[i + m - 1]];", "i += m;"),
        ("Horspool's shift on the last byte", "i += shift[t[i + m - 1]];", "i++;"),
    ],
}


class Invariants(Test):
    def violations(self, algorithm, source):
        """The planted object comes first, so the archive's own copy is never linked."""
        flags = ["-std=c11", f"-I{ROOT}/impl", f"-I{ROOT}"]
        if not (self.folder / "watch.o").exists():
            self.run_command("cc", *flags, "-c", ROOT / "tests/oracle/watch.c")
        self.run_command(
            "cc",
            *flags,
            "-DWATCHING",
            "-include",
            "oracle/steps.h",
            "watch.o",
            self.write("planted.c", source),
            ROOT / "build/harness.a",
            "-o",
            "watch",
        )
        return self.run_command("./watch", algorithm).stdout

    @integration
    def test_each_check_fails_on_its_fault(self):
        for algorithm, plants in PLANTS.items():
            source = (ROOT / "impl" / (algorithm.replace("-", "_") + ".c")).read_text()
            self.assertEqual(self.violations(algorithm, source), "")
            for name, old, new in plants:
                with self.subTest(f"{algorithm}: {name}"):
                    lines = self.violations(algorithm, self.planted(source, old, new)).splitlines()
                    named = [line for line in lines if line.startswith(name)]
                    self.assertTrue(named, set(lines))
                    self.assertRegex(named[0], r"fails at [in] = \d+, [jkm] = \d+$")

    def test_the_library_pays_nothing(self):
        needed = self.run_command("nm", "-u", ROOT / "build/libkmpcheck.a").stdout
        self.assertIn("malloc", needed)
        self.assertNotRegex(needed, "report_|printf|exit|abort")
