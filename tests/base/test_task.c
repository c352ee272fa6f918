/* What a task owns, and why it is refused. LeakSanitizer sees what one fails to free. */
#include "base/task.h"
#include "tests/unit.h"

static char released[16];

static void release(void *name)
{
    size_t length = strlen(released);
    describe(released + length, sizeof released - length, "%s", (const char *)name);
}

static int forget(void **state)
{
    (void)state;
    *released = '\0';
    return 0;
}

TEST(the_newest_is_released_first)
{
    task_begin();
    /* Each name is older than what reads it, and so is still there. */
    keep_with(release, kept("a"));
    keep_with(release, keep_copy("b", 2));
    keep_with(release, kept("%c", 'c'));
    assert_string_equal(released, "");
    task_end();
    assert_string_equal(released, "cba");
}

static void release_and_keep(void *name)
{
    release(name);
    keep_with(release, kept("k"));
}

TEST(what_a_release_keeps_goes_with_the_same_task)
{
    task_begin();
    keep_with(release, kept("a"));
    keep_with(release_and_keep, kept("b"));
    task_end();
    assert_string_equal(released, "bka");
}

TEST(an_inner_task_releases_only_its_own)
{
    task_begin();
    keep_with(release, kept("a"));
    task_begin();
    keep_with(release, kept("i"));
    task_end();
    assert_string_equal(released, "i");
    keep_with(release, kept("b"));
    task_end();
    assert_string_equal(released, "iba");
}

TEST(the_first_refusal_stands_until_it_is_taken)
{
    task_begin();
    assert_null(refusal());
    assert_false(refuse("reason %d", 1));
    assert_false(refuse("reason %d", 2));
    assert_string_equal(refusal(), "reason 1");
    const char *taken = take_refusal();
    assert_null(refusal());
    assert_null(take_refusal());
    refuse("reason 3");
    assert_string_equal(refusal(), "reason 3");
    assert_string_equal(taken, "reason 1");
    task_end();
    assert_null(refusal());
}

TEST(a_refusal_is_only_its_own_tasks)
{
    task_begin();
    task_begin();
    refuse("first inner");
    task_end();
    assert_null(refusal());
    refuse("outer");
    task_begin();
    assert_null(refusal());
    refuse("second inner");
    assert_string_equal(refusal(), "second inner");
    task_end();
    assert_string_equal(refusal(), "outer");
    task_end();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_newest_is_released_first, forget),
        cmocka_unit_test_setup(what_a_release_keeps_goes_with_the_same_task, forget),
        cmocka_unit_test_setup(an_inner_task_releases_only_its_own, forget),
        cmocka_unit_test(the_first_refusal_stands_until_it_is_taken),
        cmocka_unit_test(a_refusal_is_only_its_own_tasks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
