/* Which target a command or a header names. The rows are model-labelled. */
#include "tests/check/rows.h"

static const char *name_of(const Target *target)
{
    return target ? target->name : "none";
}

TEST(a_command_names_its_target)
{
    static const char *const rows[][2] = {
        {"cc -O2 -c s.c", "none"},
        {"ccache /usr/bin/aarch64-linux-gnu-gcc-12 -c s.c", "aarch64"},
        {"aarch64-none-elf-g++ s.cpp", "aarch64"},
        {"s390x-ibm-linux-cc", "s390x"},
        {"i586-linux-gnu-gcc", "i686"},
        {"clang --target=riscv64-unknown-linux-gnu", "riscv64"},
        {"clang -target arm64-apple-macos", "aarch64"},
        {"x86_64-linux-gnu-gcc -m32", "i686"},
        {"aarch64-linux-gnu-gcc -m32", "aarch64"},
        {"aarch64_be-linux-gnu-gcc", "none"},
        {"arm-linux-gnueabihf-gcc", "none"},
        {"clang --target=wasm32", "none"},
        {"afl-clang", "none"},
        {"cc -I aarch64-linux-gnu-gcc", "none"},
        {"c++ aarch64-find.cc", "none"},
        {"c++ aarch64-find.c++", "none"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Words command = words_of(rows[i][0]);
        expect_row(rows[i][0], name_of(target_of_command(&command)), rows[i][1]);
    }
}

TEST(a_header_names_another_target)
{
    static const char *const rows[][3] = {
        {"/usr/lib/clang/include/arm_neon.h:28:2: error", "x86_64", "aarch64"},
        {"arm_sve.h", "aarch64", "none"},
        {"'riscv_vector.h' file not found", "aarch64", "riscv64"},
        {"immintrin.h", "s390x", "x86_64"},
        {"emmintrin.h", "i686", "none"},
        {"vecintrin.h", "x86_64", "s390x"},
        {"vecintrin.h", "s390x", "none"},
        {"my_arm_neon.h config.h", "x86_64", "none"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *header;
        const Target *other = target_of_headers(rows[i][0], target_named(rows[i][1]), &header);
        expect_row(rows[i][0], name_of(other), rows[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TABLE(a_command_names_its_target),
                                       TABLE(a_header_names_another_target)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
