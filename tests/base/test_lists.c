/* Lists, and the texts that are made of them. */
#include "base/words.h"
#include "tests/unit.h"

static int by_value(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

TEST(an_empty_list_can_be_walked_sorted_and_searched)
{
    LIST_OF(int) numbers = {0};
    EACH (const int, number, &numbers)
        fail();
    SORT(&numbers, by_value);
    assert_null(LOOK_UP(&(int){1}, &numbers, by_value));
}

TEST(a_list_keeps_its_items_as_it_grows)
{
    LIST_OF(int) numbers = {0};
    for (int i = 0; i < 1000; i++)
        APPEND(&numbers, i * 7 % 1000);
    SORT(&numbers, by_value);
    int expected = 0;
    EACH (const int, number, &numbers)
        assert_int_equal(*number, expected++);
    assert_int_equal(expected, 1000);
    assert_ptr_equal(LOOK_UP(&(int){321}, &numbers, by_value), &numbers.list[321]);
}

TEST(words_end_in_null_at_every_size)
{
    Words words = WORDS("a b", NULL, "never");
    for (size_t count = 1; count < 40; count++) {
        assert_int_equal(words.count, count);
        assert_null(words.list[count]);
        ADD_WORDS(&words, "");
    }
    words_cut(&words, 2);
    assert_string_equal(words_framed(&words, "<", ">"), "<a b><>");
}

TEST(a_replacement_is_not_searched_again)
{
    static const char *const rows[][4] = {
        {"$p + $p", "$p", "($p)", "($p) + ($p)"}, {"aaa", "aa", "b", "ba"}, {"", "a", "b", ""}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_string_equal(replaced(rows[i][0], rows[i][1], rows[i][2]), rows[i][3]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_empty_list_can_be_walked_sorted_and_searched),
        cmocka_unit_test(a_list_keeps_its_items_as_it_grows),
        cmocka_unit_test(words_end_in_null_at_every_size),
        cmocka_unit_test(a_replacement_is_not_searched_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
