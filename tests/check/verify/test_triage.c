/* Telling faults apart, with a runner that answers from functions of this file. */
#include "check/spec/allowed.h"
#include "check/verify/triage.h"
#include "tests/check/rows.h"

static Case case_of(const char *pattern, const char *text)
{
    return (Case){bytes_of(pattern, strlen(pattern)), .text = bytes_of(text, strlen(text))};
}

static const char *times(size_t count, char letter)
{
    Buffer out = {0};
    buffer_fill(&out, (uint8_t)letter, count);
    return buffer_keep(&out);
}

static Truth truth_for(const Case *c, Question question)
{
    Buffer offsets = {0};
    Truth truth = truth_of(c, ASKING(question), &offsets);
    buffer_keep(&offsets);
    return truth;
}

TEST(a_case_has_traits)
{
    static const struct {
        const char *pattern, *text;
        Traits traits;
        Question asked;
        Terms terms;
    } rows[] = {
        {"ab", "xyz", 0, .asked = FIRST},
        {"ab", "xabx", 0, .asked = FIRST},
        {"ab", "abx", MATCH_AT_START, .asked = FIRST},
        {"ab", "xab", MATCH_AT_END, .asked = FIRST},
        {"ab", "xab", MATCH_AT_END, .asked = LAST},
        {"ab", "ab", MATCH_AT_START | MATCH_AT_END, .asked = FIRST},
        {"ab", "aabx", FALSE_START, .asked = FIRST},
        {"ab", "xabbx", FALSE_START, .asked = FIRST},
        {"ab", "xbx", FALSE_START, .asked = FIRST},
        {"ab", "x", NO_ROOM, .asked = FIRST},
        {"", "", 0, .asked = FIRST},
        {"a", "x", ONE_BYTE, .asked = FIRST},
        {"ab", "x\x7f", ODD_BYTE, .asked = FIRST},
        {"a\x80", "xy", ODD_BYTE | HIGH_BYTE, .asked = FIRST},
        {"ab", "ABx", ODD_BYTE, .asked = FIRST},
        {"ab", "ABx", OTHER_CASE | MATCH_AT_START, .terms.contract = IGNORE_CASE},
        {"ab", "xabx", 0, .terms = {FROM_START, .from = 0}},
        {"ab", "xabx", INNER_START, .terms = {FROM_START, .from = 1}},
        {"ab", "xyz", 0, LAST, {FROM_START, .from = 3}},
        {"ab", "xyz", INNER_START, LAST, {FROM_START, .from = 0}},
        {"ab", "xabx", 0, .terms = {BOUNDED, .bound = 4}},
        {"ab", "xabx", INNER_BOUND | MATCH_AT_END, .terms = {BOUNDED, .bound = 3}},
        {"ab", "xabx", INNER_BOUND | NO_ROOM, .terms = {BOUNDED, .bound = 1}},
        {"ab", "xabx", FAR_BOUND, .terms = {BOUNDED, .bound = 5}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Case c = case_of(rows[i].pattern, rows[i].text);
        c.terms = rows[i].terms;
        Truth truth = truth_for(&c, rows[i].asked);
        expect_row(kept("row %zu, %s in %s", i, rows[i].pattern, rows[i].text),
                   kept("%#jx", (uintmax_t)traits_of(&c, &truth)),
                   kept("%#jx", (uintmax_t)rows[i].traits));
    }

    Alphabet alphabet;
    alphabet_reset(&alphabet);
    alphabet_assign(&alphabet, 'x', 0x100);
    Case c = {LITERAL("ab"), LITERAL("y\0z"), .placement.failed_allocation = 1};
    Truth truth = truth_for(&c, FIRST);
    assert_int_equal(traits_of(&c, &truth), NUL_BYTE | ODD_BYTE | FAILED_ALLOCATION);
    c = (Case){LITERAL("ab"), LITERAL("xy"), .terms = {UNIT_16, .alphabet = &alphabet}};
    assert_int_equal(traits_of(&c, &truth), WIDE_UNIT | HIGH_BYTE | ODD_BYTE);
}

TEST(a_wrong_answer_gets_a_symptom)
{
    static const struct {
        const char *symptom, *pattern, *text;
        Question asked;
        unsigned contract;
        Answer given;
    } rows[] = {
        {"missed", "ab", "xabab", FIRST, .given = {ANSWER_NONE, 0}},
        {"missed", "ab", "xabab", FIRST, .given = {ANSWER_NUMBER, 3}},
        {"missed", "ab", "xabab", LAST, .given = {ANSWER_NUMBER, 1}},
        {"missed", "", "xabab", FIRST, .given = {ANSWER_NUMBER, 5}},
        {"missed", "ab", "xabAB", FIRST, IGNORE_CASE, {ANSWER_NUMBER, 3}},
        {"false", "ab", "xabAB", FIRST, .given = {ANSWER_NUMBER, 3}},
        {"false", "ab", "xabab", FIRST, .given = {ANSWER_NUMBER, 2}},
        {"overhang", "ab", "xabab", FIRST, .given = {ANSWER_NUMBER, 4}},
        {"overhang", "ab", "a", FIRST, .given = {ANSWER_NUMBER, 0}},
        {"missed", "ab", "xabab", COUNT, .given = {ANSWER_NUMBER, 1}},
        {"false", "ab", "xabab", COUNT, .given = {ANSWER_NUMBER, 9}},
        {"missed", "ab", "xabab", FIRST, .given = {ANSWER_BOOLEAN, 0}},
        {"false", "ab", "xyz", FIRST, .given = {ANSWER_BOOLEAN, 1}},
        {"", "ab", "xabab", FIRST, THREADS, {ANSWER_NUMBER, 2}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Case c = case_of(rows[i].pattern, rows[i].text);
        c.terms.contract = rows[i].contract;
        Truth truth = truth_for(&c, rows[i].asked);
        Finding finding = {WRONG_ANSWER, rows[i].asked, .given = rows[i].given,
                           .right = answer_of_offset(truth_answer(&truth, rows[i].asked))};
        assert_false(excuse(NULL, &c, &truth, NULL, &finding));
        expect_row(kept("row %zu, %s in %s", i, rows[i].pattern, rows[i].text), finding.symptom,
                   rows[i].symptom);
    }
}

static bool runs_branch_7(const Case *c, const Truth *truth, uint32_t branch)
{
    (void)c;
    (void)truth;
    return branch == 7;
}

static Case case_of_lengths(size_t m, size_t n)
{
    const char *pattern = times(m, 'a');
    return case_of(pattern, kept("%s%s", times(n - m, 'x'), pattern));
}

/* Each case has a match at its end, which the search misses. */
TEST(a_known_wrong_answer_is_excused_and_a_known_death_is_not_run)
{
    static const struct {
        const char *name, *right;
        Scope scope;
        size_t m, n;
        size_t long_m, long_n; /* of a case whose length traits the scope has too */
    } rows[] = {
        {"its traits",
         "excused",
         {WRONG_ANSWER, "missed", MATCH_AT_END, NONE, NONE, 0},
         2,
         5,
         0,
         0},
        {"any symptom", "excused", {WRONG_ANSWER, "", 0, NONE, NONE, 0}, 2, 5, 0, 0},
        {"another symptom", "new", {WRONG_ANSWER, "false", 0, NONE, NONE, 0}, 2, 5, 0, 0},
        {"another kind", "new", {STRAY_POINTER, "", 0, NONE, NONE, 0}, 2, 5, 0, 0},
        {"one trait of two",
         "new",
         {WRONG_ANSWER, "", MATCH_AT_END | ONE_BYTE, NONE, NONE, 0},
         2,
         5,
         0,
         0},
        {"its branch", "excused", {WRONG_ANSWER, "", 0, NONE, NONE, 7}, 2, 5, 0, 0},
        {"another branch", "new", {WRONG_ANSWER, "", 0, NONE, NONE, 8}, 2, 5, 0, 0},
        {"a length that may be chance",
         "excused",
         {WRONG_ANSWER, "", 0, NONE, NONE, 0},
         2,
         5,
         31,
         127},
        {"as long a pattern", "excused", {WRONG_ANSWER, "", 0, NONE, NONE, 0}, 256, 256, 300, 300},
        {"a shorter one", "new", {WRONG_ANSWER, "", 0, NONE, NONE, 0}, 255, 300, 300, 300},
        {"as long a text", "excused", {WRONG_ANSWER, "", 0, NONE, NONE, 0}, 2, 512, 2, 1000},
        {"a shorter one", "new", {WRONG_ANSWER, "", 0, NONE, NONE, 0}, 2, 511, 2, 1000},
        {"a crash's traits", "not run", {CRASH, "", MATCH_AT_END, NONE, NONE, 0}, 2, 5, 0, 0},
        {"other traits", "new", {CRASH, "", NO_ROOM, NONE, NONE, 0}, 2, 5, 0, 0},
        {"a crash's one m", "not run", {CRASH, "", 0, 2, NONE, 0}, 2, 5, 0, 0},
        {"another m", "new", {CRASH, "", 0, 3, NONE, 0}, 2, 5, 0, 0},
        {"a crash's one n", "not run", {CRASH, "", 0, NONE, 5, 0}, 2, 5, 0, 0},
        {"a crash on any input", "new", {CRASH, "", 0, NONE, NONE, 0}, 2, 5, 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        KnownFaults aside = {{rows[i].scope}, .scope_count = 1};
        Case c = case_of_lengths(rows[i].long_m, rows[i].long_n);
        Truth truth = truth_for(&c, FIRST);
        aside.scopes[0].traits |= traits_of(&c, &truth) & LENGTH_TRAITS;
        c = case_of_lengths(rows[i].m, rows[i].n);
        truth = truth_for(&c, FIRST);
        Finding finding = {WRONG_ANSWER, .given.form = ANSWER_NONE};
        bool excused = excuse(&aside, &c, &truth, runs_branch_7, &finding);
        assert_int_equal(finding.kind, excused ? NO_FINDING : WRONG_ANSWER);
        Words seen = {0};
        note_if(&seen, excused, "excused");
        note_if(&seen, case_is_aside(&aside, &c, &truth), "not run");
        expect_row(kept("row %zu, %s", i, rows[i].name),
                   seen.count ? words_joined(&seen, " ") : "new", rows[i].right);
    }
}

/* The mock search has a set of these. The first that a case sets off ends its call. */
typedef enum {
    OVERFLOWS_ON_HIGH = 1 << 0, /* a table, which it can go on from */
    CRASHES_WITHOUT_ROOM = 1 << 1,
    MISSES_AT_END = 1 << 2,
    MISSES_AT_START = 1 << 3,
    MISSES_HIGH = 1 << 4,
    MISSES_LONG = 1 << 5, /* patterns of over 256 bytes */
    INVENTS_LONG = 1 << 6,
    SEES_FIRST_BYTE_ONLY = 1 << 7,
    SHIFTS_ON_Q = 1 << 8, /* a bad step that it can go on from, in a pattern with a q */
    SHIFTS_ALWAYS = 1 << 9,
    MISSES_Q = 1 << 10,
    CRASHES_AT_FIVE = 1 << 11, /* bytes of pattern */
    TAKES_BAIT = 1 << 12,      /* it reads past the text, and finds matches there */
} Fault;

typedef struct {
    Runner runner;
    unsigned faults;
    BatchResult result;
} Mock;

enum { TABLE_SITE = 5, SHIFT_SITE };

static size_t answer_of(unsigned faults, const Case *c, size_t first)
{
    size_t m = c->pattern.size;
    if ((faults & SEES_FIRST_BYTE_ONLY) && m) {
        const uint8_t *at = memchr(c->text.data, c->pattern.data[0], c->text.size);
        first = at ? (size_t)(at - c->text.data) : NONE;
    }
    if ((faults & INVENTS_LONG) && m > 256 && m <= c->text.size && first == NONE)
        return 0;
    bool misses = ((faults & MISSES_AT_END) && first + m == c->text.size) ||
                  ((faults & MISSES_AT_START) && first == 0) ||
                  ((faults & MISSES_HIGH) && bytes_contain(&c->pattern, 0x80)) ||
                  ((faults & MISSES_Q) && bytes_contain(&c->pattern, 'q')) ||
                  ((faults & MISSES_LONG) && m > 256);
    return misses ? NONE : first;
}

static Finding report_of(const char *check, uint64_t site)
{
    Finding finding = {SANITIZER_REPORT, .site = site, .remedy.names = names_covering(check)};
    DESCRIBE(finding.symptom, "%s", check);
    DESCRIBE(finding.where, "s.c:%ju", (uintmax_t)site);
    return finding;
}

static Finding call_mock(unsigned faults, const Setup *setup, const Case *c, size_t *excused)
{
    const KnownFaults *aside = setup->aside;
    Truth truth = truth_for(c, FIRST);
    bool shifts =
        (faults & SHIFTS_ALWAYS) || ((faults & SHIFTS_ON_Q) && bytes_contain(&c->pattern, 'q'));
    bool overhangs = (faults & TAKES_BAIT) && c->pattern.size > c->text.size;
    if ((faults & OVERFLOWS_ON_HIGH) && bytes_contain(&c->pattern, 0x80) &&
        !site_is_aside(aside, TABLE_SITE))
        return report_of("stack-buffer-overflow", TABLE_SITE);
    if (shifts && !site_is_aside(aside, SHIFT_SITE))
        return report_of("invalid-shift-base", SHIFT_SITE);
    if (overhangs && !setup->claims.allowed.padding)
        return (Finding){READ_OUTSIDE, .symptom = "after", .remedy.padding = 1};
    if ((faults & CRASHES_WITHOUT_ROOM) && c->pattern.size > c->text.size)
        return (Finding){CRASH, .where = "s.c:9"};
    if ((faults & CRASHES_AT_FIVE) && c->pattern.size == 5)
        return (Finding){CRASH, .where = "s.c:10"};
    size_t given = overhangs && !aside->inert ? 0 : answer_of(faults, c, truth.first);
    Finding finding = {given == truth.first ? NO_FINDING : WRONG_ANSWER,
                       .given = answer_of_offset(given)};
    *excused += excuse(aside, c, &truth, NULL, &finding);
    return finding;
}

static void start_mock(Runner *self, const Setup *setup, const Batch *batch, size_t from,
                       BatchSettings settings)
{
    Mock *mock = (Mock *)self;
    mock->result = (BatchResult){.settings = settings};
    for (size_t i = from; i < batch->count && !mock->result.finding.kind; i++) {
        Case c = batch_case(batch, i, NULL);
        mock->result.finding = call_mock(mock->faults, setup, &c, &mock->result.excused);
        mock->result.passed += mock->result.finding.kind == NO_FINDING;
    }
}

static BatchResult finish_mock(Runner *self)
{
    return ((Mock *)self)->result;
}

typedef struct {
    Mock mock;
    Program program;
    Triage triage;
    Recheck recheck;
    size_t faults;
} Trial;

static Trial *trial_of(unsigned faults)
{
    Trial *t = keep(allocate(1, sizeof *t));
    t->mock = (Mock){{start_mock, .finish = finish_mock}, .faults = faults};
    t->program = program_named("mock");
    triage_begin(&t->triage, &(Setup){&t->program, .claims = {SHAPE_INDEX, NO_LIMITS}});
    t->recheck = (Recheck){&t->mock.runner, .setup = &t->triage.setup};
    return t;
}

/* Gives the number of its fault, from 1. */
static size_t add_finding(Trial *t, Finding finding, Case c)
{
    finding.calls = (Calls){keep_copy(&c, sizeof c), 1};
    size_t fault = triage_add(&t->triage, &t->recheck, &finding, t->faults + 1).fault;
    t->faults = larger(t->faults, fault);
    return fault;
}

/* What verify would make of the case, if it were shrunk already. */
static const char *meet(Trial *t, Case c)
{
    Truth truth = truth_for(&c, FIRST);
    if (!claims_cover(&t->triage.setup.claims, &c) || case_is_aside(&t->triage.aside, &c, &truth))
        return "skipped";
    size_t excused = 0;
    Finding finding = call_mock(t->mock.faults, &t->triage.setup, &c, &excused);
    if (!finding.kind)
        return excused ? "excused" : "right";
    if (triage_recognise(&t->triage, &finding, &c))
        return "known";
    return kept("%zu", add_finding(t, finding, c));
}

/* A case is PATTERN/TEXT, in which each * stands for 300 letters. */
static Case case_spelled(const char *spelling)
{
    Words pieces = words_split(spelling, "*");
    Words sides = words_split(words_joined(&pieces, times(300, 'a')), "/");
    return case_of(sides.list[0], sides.list[1]);
}

TEST(one_fault_seen_twice_is_one_and_two_are_two)
{
    static const struct {
        unsigned faults;
        const char *cases, *right;
    } rows[] = {
        {MISSES_AT_END, "a/a abc/xxabc \x80/x\x80 */x* a/ax", "1 excused excused excused right"},
        {MISSES_AT_START, "a/a abc/abcxx a/xa", "1 excused right"},
        {MISSES_HIGH, "\x80/\x80 a\x80/xa\x80x a/a", "1 excused right"},
        {MISSES_LONG, "*/* **/x**x a/a", "1 excused right"},
        {MISSES_AT_END | MISSES_HIGH, "a/a \x80/\x80x \x80/x\x80x", "1 2 excused"},
        {MISSES_AT_END | MISSES_AT_START, "a/xa a/ax b/bxx b/xxb", "1 2 excused excused"},
        {MISSES_HIGH | MISSES_LONG, "\x80/\x80 */*", "1 2"},
        {MISSES_HIGH | MISSES_LONG, "*/* \x80/\x80", "1 2"},
        {MISSES_AT_END | SEES_FIRST_BYTE_ONLY, "a/a ab/axx ab/xaxx", "1 2 excused"},
        /* The first was shrunk badly, and its neighbours show that the fault needs no capital. */
        {MISSES_AT_END, "A/xA a/xa b/xb", "1 excused excused"},
        /* Its false matches and its misses begin at the same length. */
        {MISSES_LONG | INVENTS_LONG, "*/* *B/*c", "1 1"},
        /* A crash is spared its own lengths, and then what its repeats have in common. */
        {CRASHES_WITHOUT_ROOM, "ab/x cd/y abc/ abcd/xy a/a", "1 skipped known skipped right"},
        {CRASHES_AT_FIVE, "abcde/ abcde/xyzzyx abcde/abcde abcdef/", "1 known skipped right"},
        {CRASHES_WITHOUT_ROOM | MISSES_AT_END, "ab/x a/a", "1 2"},
        /* A wrong answer is put down to a bad step that comes with it, and not to one that always comes. */
        {OVERFLOWS_ON_HIGH | MISSES_HIGH, "\x80/x \x80/\x80", "1 1"},
        {OVERFLOWS_ON_HIGH | MISSES_AT_END, "\x80/x a/a", "1 2"},
        {SHIFTS_ON_Q | MISSES_Q, "q/x q/q", "1 1"},
        {SHIFTS_ALWAYS | MISSES_Q, "q/x q/q", "1 2"},
        {SHIFTS_ON_Q | MISSES_AT_END, "q/x q/q", "1 2"},
        /* The false match of an over-read is shown once. */
        {TAKES_BAIT, "aa/a aa/a aaa/a", "1 1 right"},
        {TAKES_BAIT | MISSES_AT_END, "aa/a a/a", "1 2"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Trial *t = trial_of(rows[i].faults);
        Words cases = words_of(rows[i].cases);
        Words seen = {0};
        EACH_WORD (spelling, &cases)
            words_add(&seen, "%s", meet(t, case_spelled(spelling)));
        expect_row(kept("row %zu, %s", i, rows[i].cases), words_joined(&seen, " "), rows[i].right);
    }
}

typedef struct {
    Kind kind;
    const char *symptom, *where;
    uint64_t object, operation;
} Sighting;

static Finding finding_of(Sighting sighting)
{
    Finding finding = {sighting.kind, .object = sighting.object, .operation = sighting.operation};
    DESCRIBE(finding.symptom, "%s", sighting.symptom);
    DESCRIBE(finding.where, "%s", sighting.where);
    return finding;
}

#define HEAP(where) SANITIZER_REPORT, "heap-buffer-overflow", where
#define SHIFT(what, where) SANITIZER_REPORT, "invalid-shift-" what, where
#define MISALIGNED(where) SANITIZER_REPORT, "misaligned-pointer-use", where

TEST(other_faults_are_known_by_their_line_or_their_memory)
{
    static const struct {
        Sighting known, seen;
        const char *right;
    } rows[] = {
        {{CRASH, "", "s.c:4", 0, 0}, {CRASH, "", "s.c:4", 0, 0}, "known"},
        {{CRASH, "", "s.c:4", 0, 0}, {CRASH, "", "s.c:5", 0, 0}, "new"},
        {{CRASH, "", "s.c:4", 0, 0}, {HANG, "", "s.c:4", 0, 0}, "new"},
        {{EXCEPTION, "IndexError", "s.py:4", 0, 0},
         {EXCEPTION, "IndexError", "s.py:4", 0, 0},
         "known"},
        {{EXCEPTION, "IndexError", "s.py:4", 0, 0}, {EXCEPTION, "KeyError", "s.py:4", 0, 0}, "new"},
        {{STACK_OVERFLOW, "", "s.c:4", 0, 0}, {STACK_OVERFLOW, "", "s.c:5", 0, 0}, "known"},
        {{WRONG_ANSWER, "missed", "", 0, 0}, {WRONG_ANSWER, "missed", "", 0, 0}, "new"},
        {{MISALIGNED("s.c:4:7"), TEXT_OBJECT, 1}, {MISALIGNED("s.c:8:7"), TEXT_OBJECT, 2}, "known"},
        {{MISALIGNED("s.c:4:7"), TEXT_OBJECT, 1},
         {MISALIGNED("s.c:8:7"), PATTERN_OBJECT, 2},
         "new"},
        {{MISALIGNED("s.c:4:7"), TEXT_OBJECT, 1}, {HEAP("s.c:4"), TEXT_OBJECT, 0}, "new"},
        {{SHIFT("base", "s.c:4:7"), 0, 1}, {SHIFT("exponent", "s.c:4:7"), 0, 1}, "known"},
        {{SHIFT("base", "s.c:4:7"), 0, 1}, {SHIFT("base", "s.c:8:7"), 0, 2}, "new"},
        {{HEAP("s.c:4"), 77, 0}, {HEAP("s.c:8"), 77, 0}, "known"},
        {{HEAP("s.c:4"), 77, 0}, {HEAP("s.c:8"), 78, 0}, "new"},
        {{HEAP("s.c:4"), 0, 0}, {LEAK, "", "s.c:4", 0, 0}, "new"},
        {{READ_OUTSIDE, "after", "s.c:4", 0, 0}, {READ_OUTSIDE, "after", "s.c:8", 0, 0}, "known"},
        {{READ_OUTSIDE, "after", "s.c:4", 0, 0}, {CRASH, "", "s.c:4", 0, 0}, "known"},
        {{READ_OUTSIDE, "after", "s.c:4", 0, 0}, {CRASH, "", "s.c:8", 0, 0}, "new"},
        {{READ_OUTSIDE, "after", "s.c:4", 0, 0}, {HEAP("s.c:4"), 77, 0}, "new"},
        {{READ_OUTSIDE, "after", "s.c:4", 0, 0}, {READ_OUTSIDE, "before", "s.c:8", 0, 0}, "new"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Finding known = finding_of(rows[i].known);
        Finding seen = finding_of(rows[i].seen);
        expect_row(kept("row %zu, %s at %s", i, kind_name(seen.kind), seen.where),
                   is_same_misuse(&seen, &known) ? "known" : "new", rows[i].right);
    }
}

TEST(a_read_outside_gets_its_padding_and_then_a_page)
{
    Trial *t = trial_of(0);
    Finding after = {READ_OUTSIDE, .symptom = "after", .remedy.padding = 1};
    Finding before = {READ_OUTSIDE, .symptom = "before"};
    add_finding(t, after, case_of("a", "x"));
    assert_int_equal(t->triage.setup.claims.allowed.padding, 1);
    assert_true(triage_recognise(&t->triage, &after, NULL));
    assert_int_equal(t->triage.setup.claims.allowed.padding, SPOT_PAGE);
    add_finding(t, before, case_of("a", "x"));
    assert_true(triage_recognise(&t->triage, &before, NULL));
    assert_int_equal(t->triage.aside.lead, SPOT_PAGE);
    /* The report still has what the user claimed. */
    assert_int_equal(t->triage.claimed.allowed.padding, 0);
}

TEST(the_run_goes_on_under_what_may_be_meant)
{
    Trial *t = trial_of(0);
    add_finding(t, (Finding){CRASH, .remedy.names = ALLOW_EMPTY_PATTERN}, case_of("", "x"));
    assert_string_equal(meet(t, case_of("", "xyz")), "skipped");
    assert_string_equal(meet(t, case_of("x", "xyz")), "right");

    add_finding(t, (Finding){LEAK, .remedy.names = ALLOW_LEAK}, case_of("a", "x"));
    assert_int_equal(t->triage.setup.claims.allowed.names, ALLOW_LEAK);
    assert_true(triage_knows(&t->triage, LEAK));
    assert_false(triage_knows(&t->triage, HANG));

    add_finding(t, (Finding){WRONG_ANSWER, .remedy.contract = LAST_MATCH}, case_of("a", "aa"));
    assert_int_equal(t->triage.setup.claims.shape, SHAPE_RINDEX);
    assert_int_equal(t->triage.claimed.shape, SHAPE_RINDEX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TABLE(a_case_has_traits),
        TABLE(a_wrong_answer_gets_a_symptom),
        TABLE(a_known_wrong_answer_is_excused_and_a_known_death_is_not_run),
        TABLE(one_fault_seen_twice_is_one_and_two_are_two),
        TABLE(other_faults_are_known_by_their_line_or_their_memory),
        TABLE(a_read_outside_gets_its_padding_and_then_a_page),
        TABLE(the_run_goes_on_under_what_may_be_meant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
