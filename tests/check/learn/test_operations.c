/* Instructions of other CPUs, as objdump writes them. The rows are model-labelled. */
#include "check/learn/code.h"
#include "tests/check/rows.h"

TEST(flow_target_and_constant)
{
    static const char *const flows[] = {"onward", "branch", "jump", "table", "end", "probe"};
    static const char *const rows[][3] = {
        {"aarch64", "bl\t7d4 <__sanitizer_cov_trace_pc>", "probe 0 0"},
        {"aarch64", "bl\t5a0 <memcmp@plt>", "onward 5a0 0"},
        {"aarch64", "b.hi\t8f0 <find+0x40>  // b.pmore", "branch 8f0 0"},
        {"aarch64", "tbz\tw0, #3, 8f0 <find+0x40>", "branch 8f0 0"},
        {"aarch64", "b\t8f0 <find+0x40>", "jump 8f0 0"},
        {"aarch64", "br\tx17", "table 0 0"},
        {"aarch64", "bic\tx0, x1, x2", "onward 0 0"},
        {"aarch64", "adrp\tx0, 1f000 <table>", "onward 0 0"},
        {"aarch64", "cmp\tx3, #0x12c", "onward 0 300"},
        {"aarch64", "ret", "end 0 0"},
        {"riscv64", "jal\tra,7d4 <__sanitizer_cov_trace_pc>", "probe 0 0"},
        {"riscv64", "bltu\ta0,a1,6be <.LBB0_3>", "branch 6be 0"},
        {"riscv64", "j\t6be <.LBB0_3>", "jump 6be 0"},
        {"riscv64", "li\ta5,300", "onward 0 300"},
        {"riscv64", "addiw\ta0,a0,437 # e1b5 <end+0xc1a5>", "onward 0 57781"},
        {"s390x", "algfi\t%r1,57781", "onward 0 57781"},
        {"s390x", "brasl\t%r14,7d4 <__sanitizer_cov_trace_pc>", "probe 0 0"},
        {"s390x", "clgrjh\t%r1,%r2,9a0 <find+0x80>", "branch 9a0 0"},
        {"s390x", "jne\t9a0 <find+0x80>", "branch 9a0 0"},
        {"s390x", "jg\t9a0 <find+0x80>", "jump 9a0 0"},
        {"s390x", "br\t%r14", "end 0 0"},
        {"s390x", "br\t%r1", "table 0 0"},
        {"s390x", "clgfi\t%r1,300", "onward 0 300"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Instruction in = {0};
        read_other_operation(target_named(rows[i][0]), rows[i][1], &in);
        const char *seen =
            kept("%s %jx %jd", flows[in.flow], (uintmax_t)in.target, (intmax_t)in.constant);
        expect_row(rows[i][1], seen, rows[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TABLE(flow_target_and_constant)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
