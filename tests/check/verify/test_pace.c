/* The thinning that keeps a slow subject's run short. */
#include "check/verify/pace.h"
#include "tests/unit.h"

/* Batches that were admitted earlier are thinned only by what this returns. */
TEST(every_overrun_thins_what_is_waiting)
{
    Pace pace = pace_start(false);
    pace_begin_stage(&pace);
    assert_int_equal(pace_spend(&pace, pace.allowance), 1);
    for (int overrun = 0; overrun < 40; overrun++)
        assert_int_equal(pace_spend(&pace, 2 * PACE_SLICE), 4);
    assert_int_equal(pace.stride, MIB);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_overrun_thins_what_is_waiting)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
