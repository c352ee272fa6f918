/* Comparisons that are made once a window, read as hashes. */
#include "check/learn/window_keys.h"
#include "tests/unit.h"

enum { WINDOWS = 300, TWIN = 250, BASE = 7654321 };

typedef enum { FIXED_LEFT, FIXED_RIGHT, POWERS_LEFT, POWERS_RIGHT, COUNTER } Form;

/* Window TWIN has the hash of window 3, and all others differ. */
static Events comparisons_in(Form form, uint64_t modulus, bool is_signed)
{
    static Event list[WINDOWS];
    uint64_t power = 1;
    for (uint64_t i = 0; i < WINDOWS; i++) {
        uint64_t seed = i == TWIN ? 3 : i;
        uint64_t sides[] = {987654321 % modulus, fingerprint(&seed, sizeof seed) % modulus};
        for (size_t k = 0; k < 2; k++) {
            sides[k] = (uint64_t)((unsigned __int128)sides[k] * power % modulus);
            sides[k] = is_signed ? (uint64_t)(int32_t)sides[k] : sides[k];
        }
        bool is_left = form == FIXED_LEFT || form == POWERS_LEFT;
        list[i] = (Event){.left = sides[!is_left], sides[is_left]};
        if (form == COUNTER)
            list[i] = (Event){.left = 4096 * i, 4096 * (uint64_t)WINDOWS};
        if (form == POWERS_LEFT || form == POWERS_RIGHT)
            power = power * BASE % modulus;
    }
    return (Events){list, WINDOWS};
}

TEST(windows_with_one_hash_get_one_key)
{
    static const struct {
        uint64_t modulus;
        unsigned bits;
        bool is_signed;
    } rows[] = {{972663749, 30, false},
                {1099511627689, 40, false},
                {0x100000000, 32, false},
                {0x100000000, 32, true}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        for (Form form = FIXED_LEFT; form < COUNTER; form++) {
            Events all = comparisons_in(form, rows[i].modulus, rows[i].is_signed);
            Keying keying = keying_of(&all);
            assert_in_range(keying.bits, rows[i].bits - 1, rows[i].bits + 8);
            for (size_t k = 4; k < WINDOWS; k++)
                assert_int_equal(window_key(&keying, &all, k) == window_key(&keying, &all, 3),
                                 k == TWIN);
        }
}

TEST(a_counter_is_no_hash)
{
    Events all = comparisons_in(COUNTER, 972663749, false);
    assert_int_equal(keying_of(&all).bits, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(windows_with_one_hash_get_one_key),
                                       cmocka_unit_test(a_counter_is_no_hash)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
