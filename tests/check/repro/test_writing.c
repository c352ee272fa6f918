/* The parts of a stand-alone program that need no compiler: templates, literals, and which aids are tried. */
#include "check/repro/literals.h"
#include "check/repro/repro.h"
#include "tests/check/rows.h"

TEST(a_template_is_filled_in)
{
    static const struct {
        const char *template, *right;
    } rows[] = {
        {"a @one@ b\n", "a 1 b"},
        {"@odd@\n", "@one@\n@if one"},
        {"  @lines@;\n", "  x\n  y;"},
        {"a\n  @absent@\n\nb\n", "a\n\nb"},
        {"\"$@\" \"$@\"\n", "\"$@\" \"$@\""},
        {"@if one !absent\na\n@else\nb\n@end\n", "a"},
        {"@if one absent\na\n@else\nb\n@end\n", "b"},
        {"@if absent|one\na\n@end\n", "a"},
        {"@if absent\n@if one\na\n@else\nb\n@end\n@end\nc\n", "c"},
    };
    Facts facts = {0};
    add_fact(&facts, "one", "0");
    add_fact(&facts, "one", "1");
    add_fact(&facts, "odd", "@one@\n@if one");
    add_fact(&facts, "lines", "x\ny");
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_row(rows[i].template, fill_in(rows[i].template, &facts), rows[i].right);
}

TEST(text_stays_text_in_a_literal)
{
    static const struct {
        const char *text, *in_c, *in_a_script;
    } rows[] = {
        {"a\"\\", "\"a\\\"\\\\\"", "\"a\\\"\\\\\""},
        {"\nag", "\"\\x0a\\x61g\"", "\"\\x0aag\""},
        {"?", "\"\\x3f\"", "\"?\""},
        {"\xc3\xa9", "\"\xc3\xa9\"", "\"\xc3\xa9\""},
        {"\xff", "\"\\xff\"", "\"\\udcff\""},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        expect_row(rows[i].text, literal_of_text(rows[i].text, true), rows[i].in_c);
        expect_row(rows[i].text, literal_of_text(rows[i].text, false), rows[i].in_a_script);
    }
}

TEST(the_plainest_program_is_tried_first)
{
    static const struct {
        const char *name;
        Kind kind;
        unsigned first;
        Placement placement;
    } rows[] = {
        {"a wrong answer", WRONG_ANSWER, .first = 0},
        {"bait", WRONG_ANSWER, PLACED, {.bait = 1}},
        {"an alignment", WRONG_ANSWER, PLACED, {.text = {AT_OFFSET, 3}}},
        {"a dirty stack", WRONG_ANSWER, GARBAGE, {.stack = 1}},
        {"an over-read", READ_OUTSIDE, .first = PLACED | AT_GUARDS | UNOPTIMISED},
        {"a write", WROTE_ARGUMENT, .first = PLACED},
        {"a report", SANITIZER_REPORT, .first = SANITIZED},
        {"an exit", CALLED_EXIT, .first = WATCHES_EXIT},
    };
    Program program = program_named("");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Finding finding = {rows[i].kind, .calls = {&(Case){.placement = rows[i].placement}, 1}};
        Attempts attempts = attempts_for(&finding, &program);
        expect_row(rows[i].name, kept("%#x", attempts.list[0]), kept("%#x", rows[i].first));
        assert_true(attempts.list[attempts.count - 1] & SANITIZED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TABLE(a_template_is_filled_in),
        TABLE(text_stays_text_in_a_literal),
        TABLE(the_plainest_program_is_tried_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
