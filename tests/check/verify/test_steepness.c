/* The rule that confirms quadratic growth from timings. */
#include "check/verify/steepness.h"
#include "tests/unit.h"

static const struct {
    char letter;
    double costs[SIZES_COMPARED];
} kinds_of_round[] = {
    {'l', {1, 2, 4}},    /* linear */
    {'q', {1, 4, 16}},   /* quadratic */
    {'Q', {1, 99, 1e4}}, /* linear, with a load that rose steeply meanwhile */
    {'a', {1, 9, 18}},   /* only the first doubling is steep */
    {'b', {1, 2, 18}},   /* only the second is */
    {'s', {9, 4, 16}},   /* quadratic, with the smallest size held up */
    {'m', {1, 20, 16}},  /* quadratic, with the middle one held up */
    {'n', {1, 2.8, 7.8}}, {'0', {0, 1, 4}},
};

static const double *costs_of(char letter)
{
    size_t i = 0;
    while (kinds_of_round[i].letter != letter)
        i++;
    return kinds_of_round[i].costs;
}

TEST(each_run_of_rounds_is_decided_by_its_last)
{
    static const struct {
        const char *rounds;
        SteepnessVerdict verdict;
    } runs[] = {
        {"qqqq", CONFIRMED},
        {"qsqqqq", CONFIRMED},
        {"smqqqq", CONFIRMED},
        {"lllqqqqqqq", CONFIRMED},
        {"llll", UNCONFIRMED},
        {"QQQlllllll", UNCONFIRMED},
        {"aaaa", UNCONFIRMED},
        {"bbbb", UNCONFIRMED},
        {"nnnn", UNCONFIRMED},
        {"0000", UNCONFIRMED},
        {"abababababababababab", UNCONFIRMED},
        {"QlQlQlQlQlQlQlQlQlQl", UNCONFIRMED},
    };
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        Steepness steepness = {0};
        for (const char *round = runs[i].rounds; *round; round++) {
            if (steepness_verdict(&steepness) != UNDECIDED)
                fail_msg("%s is decided before %s", runs[i].rounds, round);
            steepness_add_round(&steepness, costs_of(*round));
        }
        if (steepness_verdict(&steepness) != runs[i].verdict)
            fail_msg("%s has the wrong verdict", runs[i].rounds);
        if (runs[i].verdict == CONFIRMED)
            assert_true(steepness.factor == 4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_run_of_rounds_is_decided_by_its_last)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
