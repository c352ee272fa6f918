/* Cases in a claimed alphabet, and in shared memory. */
#include "fuzz/inputs/input.h"
#include "fuzz/stages/generator.h"
#include "oracle/judge.h"
#include "tests/unit.h"

enum { HEARD = 1500 };

static Claims claims_in(const char *alphabet, unsigned contract)
{
    Claims claims = {.shape = SHAPE_INDEX, NO_LIMITS, .contract = contract};
    assert_true(!alphabet || charset_parse(&claims.charset, alphabet));
    return claims;
}

TEST(a_class_holds_what_it_lists)
{
    static const struct {
        const char *name, *has, *lacks;
    } rows[] = {
        {"ascii", "a\x7f\n", "\x80\xff"},
        {"[ACGT]", "ACGT", "aB["},
        {"[a-z]", "amz", "`{A-"},
        {"[^#]", "a\"$\xff", "#"},
        {"[a-]", "a-", "b"},
        {"[\\]\\\\^]", "]\\^", "[a"},
        {"[\\x80-\\xfF\\n]", "\x80\xff\n", "xn"},
        {"[^\\t\\r ]", "tr\n", "\t\r "},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Charset charset = claims_in(rows[i].name, 0).charset;
        for (const char *at = rows[i].has; *at; at++)
            assert_true(charset_has(&charset, (uint8_t)*at));
        for (const char *at = rows[i].lacks; *at; at++)
            assert_false(charset_has(&charset, (uint8_t)*at));
        assert_int_equal(charset_has(&charset, 0x4e2d), rows[i].name[1] == '^');
    }
    Charset without_nul = claims_in("[^\\x00]", 0).charset;
    assert_false(charset_has(&without_nul, 0));
}

TEST(a_bad_alphabet_is_refused_with_its_cause)
{
    static const char *const rows[][2] = {
        {"", "takes ascii"},    {"UTF8", "takes ascii"},      {"[ab", "no closing"},
        {"[ab\\]", "may hold"}, {"[]", "lists nothing"},      {"[z-a]", "backward"},
        {"[\\w]", "may hold"},  {"[\\x4]", "may hold"},       {"[\xc3\xa9x]", "may hold"},
        {"[ab]c", "follows"},   {"[a\\0]", "two characters"}, {"[[:alpha:]]", "follows"},
        {"[a-\\]", "backward"}, {"[\\012a]", "may hold"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_false(charset_parse(&(Charset){0}, rows[i][0]));
        const char *said = take_refusal();
        if (!strstr(said, rows[i][1]))
            fail_msg("%s", said);
    }
}

TEST(utf8_is_whole_characters_and_a_start_cuts_none)
{
    static const struct {
        const char *text;
        uint64_t from;
        bool is_covered;
    } rows[] = {{"a\xc3\xa9\xf0\x9f\x98\x80", 3, true},
                {"a\xc3\xa9", 2, false},
                {"\xc3", 0, false},
                {"\xa9", 0, false},
                {"\xc0\x80", 0, false},
                {"\xed\xa0\x80", 0, false},
                {"\xf4\x90\x80\x80", 0, false}};
    Claims claims = claims_in("utf8", FROM_START);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Case c = {LITERAL("a"), bytes_of(rows[i].text, strlen(rows[i].text)),
                  .terms = {FROM_START, .from = rows[i].from}};
        assert_int_equal(claims_cover(&claims, &c), rows[i].is_covered);
    }
}

typedef struct {
    Generator generator;
    size_t count, unclaimed, with_match;
    size_t of_length[5]; /* cases with a character of so many bytes */
    size_t before, same_address, inside, across_end, around;
} Listener;

static void count_sharing(Listener *l, const Case *c)
{
    int64_t at = c->placement.pattern_at;
    int64_t past = at + (int64_t)c->pattern.size - (int64_t)c->text.size;
    l->before += at < 0 && past < 0;
    l->same_address += at == 0;
    l->inside += at > 0 && past < 0;
    l->across_end += at > 0 && past > 0;
    l->around += at < 0 && past > 0;
}

static void listen(Generator *self, const Case *c)
{
    Listener *l = (Listener *)self;
    bool is_claimed = claims_cover(&self->claims, c);
    l->unclaimed += !is_claimed;
    if (is_claimed && c->text.size < KIB && !case_is_huge(c) && c->pattern.size)
        l->with_match += right_answer(c, FIRST) != NONE;
    if (c->text.size)
        l->of_length[utf8_length(c->text.data, c->text.size)]++;
    if (c->placement.is_shared)
        count_sharing(l, c);
    self->stopped = ++l->count == HEARD;
}

static Listener hear(const char *stage, Claims claims)
{
    Listener listener = {.generator = {.claims = claims, .take = listen}};
    for (size_t index = 0; stage_at(index); index++)
        if (strcmp(stage_at(index)->name, stage) == 0)
            stage_run(stage_at(index), &listener.generator, 1);
    assert_true(listener.count > 0);
    return listener;
}

TEST(stages_are_mapped_into_an_alphabet_and_not_skipped)
{
    static const char *const alphabets[] = {"utf8", "[ACGT]", "[01]", "[a-z]", "[^a]"};
    static const char *const stages[] = {"huge", "shared", "bytes", "near-misses", "structured"};
    static const unsigned contracts[] = {0, IGNORE_CASE | BOUNDED | FROM_START, UNIT_16};
    for (size_t a = 0; a < COUNT_OF(alphabets); a++)
        for (size_t s = 0; s < COUNT_OF(stages); s++)
            for (size_t k = 0; k < COUNT_OF(contracts); k++) {
                Claims claims = claims_in(alphabets[a], contracts[k]);
                claims.max_unit = UINT16_MAX;
                Listener heard = hear(stages[s], claims);
                assert_int_equal(heard.unclaimed, 0);
                assert_true(s == 0 || (heard.with_match && heard.with_match < heard.count));
            }
}

TEST(utf8_has_characters_of_every_length)
{
    Listener heard = hear("structured", claims_in("utf8", 0));
    for (size_t length = 1; length <= 4; length++)
        assert_in_range(heard.of_length[length], HEARD / 20, HEARD);
}

TEST(the_pattern_shares_memory_in_every_way_that_its_claims_leave)
{
    Listener any = hear("shared", claims_in(NULL, 0));
    size_t ways[] = {any.before, any.same_address, any.inside, any.across_end, any.around};
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        assert_in_range(ways[i], 10, HEARD);
    Claims strings = claims_in(NULL, 0);
    strings.text_terminated = strings.pattern_terminated = true;
    Listener ended = hear("shared", strings);
    assert_true(ended.same_address > 0);
    assert_int_equal(ended.unclaimed + ended.before + ended.inside + ended.across_end, 0);
}

static ptrdiff_t distance;
static char seen[2][8];

static char *note_strings(const char *text, const char *pattern)
{
    distance = pattern - text;
    DESCRIBE(seen[0], "%s", text);
    DESCRIBE(seen[1], "%s", pattern);
    return strstr(text, pattern);
}

TEST(the_judge_lays_one_string_over_the_other_only_if_both_stay_whole)
{
    static const struct {
        const char *pattern, *text;
        int64_t at;
        bool is_laid;
    } rows[] = {{"ab", "xab", 1, true}, {"xab", "b", -2, true},  {"", "ab", 2, true},
                {"a", "ab", 0, false},  {"ab", "xaa", 1, false}, {"a", "b", 2, false}};
    Subject subject = {
        .function = (AnyFunction *)note_strings,
        .claims = {SHAPE_STRSTR, .text_terminated = true, .pattern_terminated = true, NO_LIMITS}};
    Judge judge = {0};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Case c = {bytes_of(rows[i].pattern, strlen(rows[i].pattern)),
                  bytes_of(rows[i].text, strlen(rows[i].text)),
                  .placement = {.is_shared = true, .pattern_at = rows[i].at}};
        Truth truth = truth_of(&c, ASKING(FIRST), NULL);
        assert_true(judge_case(&judge, &subject, &c, &truth));
        assert_int_equal(claims_cover(&subject.claims, &c), rows[i].is_laid);
        assert_int_equal(distance == rows[i].at, rows[i].is_laid);
        assert_string_equal(seen[0], rows[i].text);
        assert_string_equal(seen[1], rows[i].pattern);
    }
    judge_free(&judge);
}

TEST(a_fuzz_input_makes_its_own_calls_before_one_in_shared_memory)
{
    CaseBuilder plain = {0};
    CaseBuilder builder = {0};
    size_t encores = 0;
    for (unsigned last = 0; last < 200; last++) {
        uint8_t data[] = {0, 0, 0, 2, 'a', 'b', 'x', 'a', 'b', (uint8_t)last};
        FuzzInput own = input_begin(FIRST_FORMAT, bytes_of(data, sizeof data), &plain, SIZE_MAX);
        FuzzInput input =
            input_begin(FIRST_FORMAT, bytes_of(data, sizeof data), &builder, SIZE_MAX);
        Case expected;
        Case c;
        assert_true(input_next_call(&own, &expected));
        assert_true(input_next_call_or_encore(&input, &c));
        assert_int_equal(digest_of(0, &c), digest_of(0, &expected));
        assert_false(c.placement.is_shared);
        for (; input_next_call_or_encore(&input, &c); encores++)
            assert_true(c.placement.is_shared && can_overlay(&c, (Terminators){0}));
    }
    assert_in_range(encores, 25, 75);
    builder_free(&plain);
    builder_free(&builder);
}

TEST(a_written_recipe_has_its_match_at_the_offset)
{
    CaseBuilder builder = {0};
    for (unsigned turn = 0; turn < 4; turn++) {
        Buffer recipe = {0};
        assert_true(write_recipe(&recipe, 37, 70001, 135000, turn & 1, turn & 2));
        FuzzInput input =
            input_begin(RECIPE_FORMAT, bytes_of(recipe.data, recipe.size), &builder, SIZE_MAX);
        Case c;
        assert_true(input_next_call(&input, &c));
        assert_int_equal(c.text.size, 135000);
        assert_int_equal(right_answer(&c, FIRST), turn & 2 ? 135000 - 70001 - 37 : 70001);
        buffer_free(&recipe);
    }
    builder_free(&builder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_class_holds_what_it_lists),
        cmocka_unit_test(a_bad_alphabet_is_refused_with_its_cause),
        cmocka_unit_test(utf8_is_whole_characters_and_a_start_cuts_none),
        cmocka_unit_test(stages_are_mapped_into_an_alphabet_and_not_skipped),
        cmocka_unit_test(utf8_has_characters_of_every_length),
        cmocka_unit_test(the_pattern_shares_memory_in_every_way_that_its_claims_leave),
        cmocka_unit_test(the_judge_lays_one_string_over_the_other_only_if_both_stay_whole),
        cmocka_unit_test(a_fuzz_input_makes_its_own_calls_before_one_in_shared_memory),
        cmocka_unit_test(a_written_recipe_has_its_match_at_the_offset)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
