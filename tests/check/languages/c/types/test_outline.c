/* Tokens and the outline on text that is odd, long or deep. The long ones would never end, or run out
 * of stack, if brackets were tried twice or followed by recursion. */
#include "check/languages/c/types/outline.h"
#include "check/spec/tokens.h"
#include "tests/unit.h"

#define FIND " long find(const char *text, const char *pattern) { return 0; }"

enum { DEEP = 100000 };

static const char *repeated(const char *text, size_t times)
{
    Buffer all = {0};
    for (size_t i = 0; i < times; i++)
        buffer_add(&all, text, strlen(text));
    return buffer_keep(&all);
}

/* The text must end with FIND. */
static void expect_find_last(const char *text)
{
    Outline outline = read_outline(text, "s.cpp", NULL);
    assert_true(outline.count > 0);
    const Function *last = &outline.list[outline.count - 1].function;
    assert_string_equal(last->name, "find");
    assert_int_equal(last->count, 2);
}

TEST(brackets_are_closed)
{
    /* A text, and what is left of it from the closing token on. */
    static const char *const rows[][2] = {
        {"(a, (b), [c]) d", ") d"},   {"{ \"}\" '}' /* } */ } d", "} d"},
        {"(a < b) d", ") d"},         {"(a", ""},
        {"<a<b>, c<d<e>>> f", "> f"}, {"<(a > b), c[1 > 2]> d", "> d"},
        {"<a->b> c", "> c"},          {"<1 << 4> a", "> a"},
        {"<a <= b> c", "> c"},        {"< b; c > d", "< b; c > d"},
        {"< b) > d", "< b) > d"},     {"< b < c > d", "< b < c > d"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_string_equal(closing_token(token_at(rows[i][0])).start, rows[i][1]);
}

TEST(a_declaration_may_begin_with_the_global_scope)
{
    Outline outline = read_outline("::a::Finder::Finder(int m) {}", "s.cpp", NULL);
    assert_int_equal(outline.count, 1);
    assert_string_equal(outline.list[0].function.name, "a::Finder::Finder");
}

TEST(markers_name_their_file)
{
    static const char *const rows[][2] = {
        {"# 1 \"a\\303\\251\\n\\\\\\\"\" 3", "a\303\251\n\\\""},
        {"# 1 \"\\1\"", "1"},
        {"# 1 \"\\19z\"", "19z"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Marker marker;
        assert_true(read_marker(token_at(rows[i][0]), &marker));
        assert_string_equal(marker.file, rows[i][1]);
    }
}

TEST(many_shifts_and_comparisons)
{
    expect_find_last(kept("bitset<32> marks(%s 0);" FIND, repeated("1u << 3 | ", 10000)));
    expect_find_last(kept("bitset<32> marks(%s 0);" FIND, repeated("a < b || ", 200)));
}

TEST(deep_nesting)
{
    static const char *const rows[][2] = {
        {"(", ")"}, {"a<", ">"}, {"namespace a {", "}"}, {"extern \"C\" {", "}"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_find_last(
            kept("%s%s;" FIND, repeated(rows[i][0], DEEP), repeated(rows[i][1], DEEP)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(brackets_are_closed),
        cmocka_unit_test(a_declaration_may_begin_with_the_global_scope),
        cmocka_unit_test(markers_name_their_file),
        cmocka_unit_test(many_shifts_and_comparisons),
        cmocka_unit_test(deep_nesting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
