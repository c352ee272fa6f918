/* A subject is loaded again for every batch, and under gcc it brings in all of libstdc++. */
#include "tests/unit.h"

#include <dlfcn.h>

static size_t owners_sought;

#define print_error print_our_error /* cmocka has one too. */
#define dladdr1(...) (owners_sought++, dladdr1(__VA_ARGS__))
#define _dl_find_object(...) (owners_sought++, _dl_find_object(__VA_ARGS__))
#include "oracle/loading/own_symbols.c" // NOLINT(bugprone-suspicious-include)

TEST(a_large_library_is_not_read_once_for_each_of_its_symbols)
{
    void *library = open_self_bound("libstdc++.so.6");
    assert_non_null(library);
    /* It has over 5,000 relocations, of which a few hundred lead to libc. */
    assert_in_range(owners_sought, 1, 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_library_is_not_read_once_for_each_of_its_symbols)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
