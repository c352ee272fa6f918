/* The judge and its parts, each shown to fail on something wrong. */
#include "fuzz/builder.h"
#include "oracle/judge.h"
#include "oracle/printed.h"
#include "oracle/tables.h"
#include "tests/unit.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static Finding verdict(Shape shape, AnyFunction *function, Case c)
{
    Judge judge = {0};
    Buffer offsets = {0};
    Truth truth = truth_of(&c, EVERY_QUESTION, &offsets);
    Subject subject = {.claims = {.shape = shape, NO_LIMITS}, .function = function};
    assert_int_equal(judge_case(&judge, &subject, &c, &truth), judge.finding.kind == NO_FINDING);
    judge_free(&judge);
    buffer_free(&offsets);
    return judge.finding;
}

static ptrdiff_t canned;

static ptrdiff_t canned_index(const void *text, size_t n, const void *pattern, size_t m)
{
    (void)text, (void)n, (void)pattern, (void)m;
    return canned;
}

static void *canned_pointer(const void *text, size_t n, const void *pattern, size_t m)
{
    (void)n, (void)pattern, (void)m;
    return (char *)text + canned;
}

TEST(each_shape_is_held_to_its_own_answer)
{
    Case c = {LITERAL("aa"), LITERAL("xaaaax"), .placement = {.text = {AT_OFFSET, 9}}};
    AnyFunction *index = (AnyFunction *)canned_index;
    AnyFunction *pointer = (AnyFunction *)canned_pointer;
    for (canned = -2; canned < 9; canned++) {
        Kind wrong = canned < 0 || canned > 6 ? STRAY_POINTER : WRONG_ANSWER;
        assert_int_equal(verdict(SHAPE_INDEX, index, c).kind, canned == 1 ? 0 : WRONG_ANSWER);
        assert_int_equal(verdict(SHAPE_RINDEX, index, c).kind, canned == 3 ? 0 : WRONG_ANSWER);
        assert_int_equal(verdict(SHAPE_MEMMEM, pointer, c).kind, canned == 1 ? 0 : wrong);
        assert_int_equal(verdict(SHAPE_MEMRMEM, pointer, c).kind, canned == 3 ? 0 : wrong);
    }
    canned = -2;
    Finding finding = verdict(SHAPE_INDEX, index, (Case){LITERAL("b"), .text = LITERAL("a")});
    assert_string_equal(finding.expected, "none");
    assert_string_equal(finding.actual, "-2");
}

static const char *list_verdict(const uint64_t *offsets, size_t count)
{
    static Finding finding;
    Truth truth = {EVERY_QUESTION, 1, 4, 2, (size_t[]){1, 4}, 2, 4};
    ListCheck check = {.truth = &truth, .finding = &finding};
    for (size_t i = 0; i < count; i++)
        check_offset(&check, offsets[i]);
    return list_is_right(&check) ? "right" : finding.question;
}

TEST(a_list_may_not_lack_add_or_reorder)
{
    assert_string_equal(list_verdict((uint64_t[]){1, 4}, 2), "right");
    assert_string_equal(list_verdict((uint64_t[]){1}, 1), "all[1]");
    assert_string_equal(list_verdict((uint64_t[]){4, 1}, 2), "all[0]");
    assert_string_equal(list_verdict((uint64_t[]){1, 4, 4}, 3), "all[2]");
    assert_string_equal(list_verdict((uint64_t[]){1, 4, UINT64_MAX}, 3), "all[2]");
}

TEST(tables_are_held_to_the_papers_values)
{
    Bytes p = LITERAL("1212121231");
    Finding finding;
    ptrdiff_t next[] = {0, 0, 0, 1, 2, 3, 4, 5, 6, 0};
    ptrdiff_t f[] = {0, 1, 1, 2, 3, 4, 5, 6, 7, 1, 2};
    ptrdiff_t q[] = {0, 0, 1, 2, 3, 4, 5, 6, 0, 1};
    assert_true(table_is_right("next", p, next, 10, true, &finding));
    assert_true(table_is_right("f", p, f, 11, true, &finding));
    assert_true(table_is_right("f", p, f, 10, false, &finding));
    assert_true(table_is_right("q", p, q, 10, true, &finding));
    assert_false(table_is_right("q", p, q, 9, true, &finding));
    q[9] = 0;
    assert_false(table_is_right("q", p, q, 10, true, &finding));
    assert_string_equal(finding.question, "q[10]");
}

/* Whether touching argument[index] kills a process, with no help from a sanitizer. */
__attribute__((no_sanitize("address", "undefined"))) static bool
is_deadly(const uint8_t *argument, ptrdiff_t index, bool write)
{
    pid_t child = fork();
    if (child == 0) {
        signal(SIGSEGV, SIG_DFL);
        volatile uint8_t *byte = (uint8_t *)argument + index;
        uint8_t value = *byte;
        if (write)
            *byte = value;
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return status != 0;
}

TEST(one_byte_outside_is_deadly_at_every_length)
{
    static const uint8_t data[9000];
    static const size_t lengths[] = {0, 1, 7, 4096, 9000};
    Arena arena = {0};
    for (size_t i = 0; i < 2 * COUNT_OF(lengths); i++) {
        Bytes bytes = bytes_of(data, lengths[i / 2]);
        bytes.run_length = i % 2 * 3 * MIB;
        ptrdiff_t length = (ptrdiff_t)bytes_length(&bytes);
        Surroundings around = {.pattern = &bytes, .padding = i % 3};
        ptrdiff_t end = length + (ptrdiff_t)around.padding;
        const uint8_t *at = arena_place(&arena, &bytes, (Spot){GUARD_AFTER, 0}, &around);
        assert_true(is_deadly(at, end, false));
        assert_false(is_deadly(at, end - 1, false));
        assert_true(is_deadly(at, end - 1, true));
        at = arena_place(&arena, &bytes, (Spot){GUARD_BEFORE, 0}, &around);
        assert_true(is_deadly(at, -1, false));
        assert_false(is_deadly(at, 0, false));
    }
    arena_free(&arena);
}

int __asan_address_is_poisoned(const volatile void *address);

TEST(aligned_reads_open_whole_blocks_and_close_them_again)
{
    static const uint8_t data[40];
    Arena arena = {0};
    Bytes bytes = bytes_of(data, sizeof data);
    Surroundings around = {.pattern = &bytes, .block = 32};
    const uint8_t *at = arena_place(&arena, &bytes, (Spot){AT_OFFSET, 64 + 27}, &around);
    assert_true(__asan_address_is_poisoned(at - 28));
    assert_false(__asan_address_is_poisoned(at - 27));
    assert_false(__asan_address_is_poisoned(at + 68));
    assert_true(__asan_address_is_poisoned(at + 69));
    bytes.size = 0;
    assert_ptr_equal(arena_place(&arena, &bytes, (Spot){AT_OFFSET, 64 + 27}, &around), at);
    assert_true(__asan_address_is_poisoned(at - 27));
    assert_true(__asan_address_is_poisoned(at));
    assert_true(__asan_address_is_poisoned(at + 68));
    arena_free(&arena);
}

__attribute__((no_sanitize("address"))) static void copy_unchecked(char *to, const uint8_t *from,
                                                                   size_t size)
{
    for (size_t i = 0; i < size; i++)
        to[i] = (char)((const volatile uint8_t *)from)[i];
}

TEST(bait_completes_a_match_on_both_sides)
{
    Arena arena = {0};
    Bytes pattern = LITERAL("abcde");
    Bytes text = LITERAL("cde-abc");
    Surroundings around = {.pattern = &pattern, .bait = 2};
    const uint8_t *at = arena_place(&arena, &text, (Spot){AT_OFFSET, 100}, &around);
    char seen[22] = "";
    copy_unchecked(seen, at - 7, 21);
    assert_string_equal(seen, "abcdeabcde-abcdeabcde");
    assert_int_equal((uintptr_t)at % SPOT_PAGE, 100);
    arena_free(&arena);
}

/* The oracle skips through a run, and must answer as if it had not. */
TEST(a_run_gives_the_answers_of_its_expansion)
{
    CaseBuilder b = {.random = 7};
    Buffer flat = {0};
    Buffer offsets[2] = {{0}};
    for (int round = 0; round < 20000; round++) {
        use_plain_letters(&b);
        draw_pattern(&b, draw(&b, 6));
        buffer_cut(&b.text, 0);
        add_word(&b, &b.text, WORD_BINARY, draw(&b, 10));
        Case c = builder_case(&b);
        c.text.run_at = draw(&b, c.text.size + 1);
        c.text.run_length = 1 + draw(&b, 20);
        c.text.run_byte = 'a';
        buffer_cut(&flat, 0);
        bytes_flatten(&c.text, c.text.run_length, &flat);
        Truth sparse = truth_of(&c, EVERY_QUESTION, &offsets[0]);
        c.text = bytes_of(flat.data, flat.size);
        Truth whole = truth_of(&c, EVERY_QUESTION, &offsets[1]);
        assert_int_equal(sparse.first, whole.first);
        assert_int_equal(sparse.last, whole.last);
        assert_int_equal(sparse.count, whole.count);
        assert_memory_equal(sparse.all, whole.all, whole.count * sizeof(size_t));
    }
    buffer_free(&flat);
    buffer_free(&offsets[0]);
    buffer_free(&offsets[1]);
    builder_free(&b);
}

TEST(a_mirrored_case_reads_backward_at_every_length)
{
    uint8_t text[50];
    for (size_t n = 0; n < sizeof text; n++) {
        for (size_t i = 0; i < sizeof text; i++)
            text[i] = (uint8_t)i;
        case_mirror(&(Case){.text = bytes_of(text, n)});
        for (size_t i = 0; i < sizeof text; i++)
            assert_int_equal(text[i], i < n ? n - 1 - i : i);
    }
}

TEST(a_stricter_style_must_leave_the_right_count)
{
    static const struct {
        const char *easy, *output;
        size_t matches;
        intmax_t count, first;
    } rows[] = {
        {"", "at 1,000", 1, 1, 1000},
        {"", "1,200", 2, 2, 1},
        {"", "1,2000", 1, 2, 1},
        {"", "7", 0, 1, 7},
        {"Hit at 2\nHit at 9\n", "False hit at 1\nHit at 5\n", 1, 1, 5},
        {"Hit at 2\nHit at 9\n", "Hit at 1\nHit at 5\n", 1, 2, 1},
        {"Hit at 2 9", "Hit at 7", 0, 1, 7},
        {"2\n9\n", "Total 1\n5\n", 1, 1, 5},
        {"2\n9\n", "Total 2\n5\n6\n", 1, 3, 2},
        {"First 2, then 9", "First 5, then 6", 1, 2, 5},
    };
    Buffer offsets = {0};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Claims claims = {.wording = read_printed((const uint8_t *)rows[i].easy,
                                                 strlen(rows[i].easy), (PrintStyle){0}, &offsets)};
        Reply reply = reply_of_printed((const uint8_t *)rows[i].output, strlen(rows[i].output),
                                       &claims, rows[i].matches, &offsets);
        assert_int_equal(reply.number, rows[i].count);
        assert_int_equal(reply.offsets[0], rows[i].first);
    }
    buffer_free(&offsets);
}

TEST(labels_are_seen_in_input)
{
    static const struct {
        const char *text;
        bool holds;
    } rows[] = {{"cAt", true},  {"\x01poS7", true}, {"\032t", true}, {"indices", true},
                {"a t", false}, {"jt 12", false},   {"po", false},   {"", false}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Bytes bytes = bytes_of(rows[i].text, strlen(rows[i].text));
        assert_int_equal(case_holds_label(&(Case){.text = bytes}), rows[i].holds);
        assert_int_equal(case_holds_label(&(Case){.pattern = bytes}), rows[i].holds);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_shape_is_held_to_its_own_answer),
        cmocka_unit_test(a_list_may_not_lack_add_or_reorder),
        cmocka_unit_test(tables_are_held_to_the_papers_values),
        cmocka_unit_test(one_byte_outside_is_deadly_at_every_length),
        cmocka_unit_test(aligned_reads_open_whole_blocks_and_close_them_again),
        cmocka_unit_test(bait_completes_a_match_on_both_sides),
        cmocka_unit_test(a_run_gives_the_answers_of_its_expansion),
        cmocka_unit_test(a_mirrored_case_reads_backward_at_every_length),
        cmocka_unit_test(a_stricter_style_must_leave_the_right_count),
        cmocka_unit_test(labels_are_seen_in_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
