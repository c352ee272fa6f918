/* The public API, where the judge does not reach: odd arguments, failed allocations, the registry. */
#include "fuzz/builder.h"
#include "impl/kmpcheck.h"
#include "oracle/naive.h"
#include "tests/unit.h"

#include <stdlib.h>
#include <sys/mman.h>

#define EACH_ALGORITHM(algorithm)                                                                  \
    const kmpcheck_algorithm *algorithm;                                                           \
    for (size_t index_ = 0; ((algorithm) = kmpcheck_algorithm_at(index_)); index_++)

/* This program is linked with malloc and free wrapped. */
static int allocations_until_failure = -1;
static long live_blocks;
static size_t last_request;

void *__real_malloc(size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size)
{
    last_request = size;
    if (allocations_until_failure >= 0 && allocations_until_failure-- == 0)
        return NULL;
    live_blocks++;
    return __real_malloc(size);
}

void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}

static void collect(void *buffer, uint64_t offset)
{
    buffer_print(buffer, "%d ", (int)offset);
}

TEST(names_lead_to_algorithms)
{
    static const char *const everywhere[] = {"kmp-isabelle",   "kmp-paulson",  "kmp-morris",
                                             "horspool-fstar", "horspool",     "two-way",
                                             "fast",           "fast-portable"};
    for (size_t i = 0; i < COUNT_OF(everywhere); i++)
        assert_string_equal(kmpcheck_algorithm_name(kmpcheck_algorithm_at(i)), everywhere[i]);
    EACH_ALGORITHM (algorithm) {
        assert_ptr_equal(kmpcheck_algorithm_named(kmpcheck_algorithm_name(algorithm)), algorithm);
        assert_in_range(strlen(kmpcheck_algorithm_summary(algorithm)), 20, 63);
    }
    assert_null(kmpcheck_algorithm_named("kmp"));
    assert_null(kmpcheck_algorithm_at(SIZE_MAX));
#if defined(__x86_64__) && !defined(KMPCHECK_EMULATE_AVX512)
    assert_int_equal(!kmpcheck_algorithm_named("fast-avx2"), !__builtin_cpu_supports("avx2"));
    assert_int_equal(!kmpcheck_algorithm_named("fast-avx512"), !__builtin_cpu_supports("avx512bw"));
#endif
}

TEST(null_is_a_valid_empty_argument)
{
    EACH_ALGORITHM (algorithm) {
        kmpcheck_pattern *empty = kmpcheck_prepare(algorithm, NULL, 0);
        kmpcheck_pattern *a = kmpcheck_prepare(algorithm, "a", 1);
        assert_int_equal(kmpcheck_first(empty, NULL, 0), 0);
        assert_int_equal(kmpcheck_last(empty, "abc", 3), 3);
        assert_int_equal(kmpcheck_count(empty, NULL, 0), 1);
        assert_int_equal(kmpcheck_first(a, NULL, 0), KMPCHECK_NONE);
        assert_int_equal(kmpcheck_count(a, NULL, 0), 0);
        kmpcheck_free(empty);
        kmpcheck_free(a);
    }
    assert_null(kmpcheck_memmem(NULL, 0, NULL, 0));
    assert_null(kmpcheck_memmem(NULL, 0, "a", 1));
    assert_null(kmpcheck_memrmem(NULL, 0, NULL, 0));
    assert_null(kmpcheck_memrmem(NULL, 0, "a", 1));
    kmpcheck_free(NULL);
    kmpcheck_stream_close(NULL);
}

TEST(a_prepared_pattern_serves_many_texts)
{
    EACH_ALGORITHM (algorithm) {
        kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, "abab", 4);
        assert_int_equal(kmpcheck_first(pattern, "xxaba", 5), KMPCHECK_NONE);
        assert_int_equal(kmpcheck_first(pattern, "bxabab", 6), 2);
        assert_int_equal(kmpcheck_count(pattern, "abababab", 8), 3);
        assert_int_equal(kmpcheck_last(pattern, "ababx", 5), 0);
        kmpcheck_free(pattern);
    }
}

TEST(tables_are_copied_only_as_far_as_there_is_room)
{
    const kmpcheck_algorithm *paulson = kmpcheck_algorithm_named("kmp-paulson");
    kmpcheck_pattern *pattern = kmpcheck_prepare(paulson, "aabaabaa", 8);
    ptrdiff_t entries[10] = {9, 9, 9, 9, 9, 9, 9, 9, 9, 9};
    assert_string_equal(kmpcheck_table_name(paulson), "next");
    assert_int_equal(kmpcheck_table(pattern, entries, 3), 8);
    assert_memory_equal(entries, ((ptrdiff_t[]){0, 0, 1, 9}), 4 * sizeof *entries);
    assert_int_equal(kmpcheck_table(pattern, entries, 10), 8);
    assert_memory_equal(entries, ((ptrdiff_t[]){0, 0, 1, 0, 1, 2, 3, 4, 9, 9}), sizeof entries);
    kmpcheck_free(pattern);

    pattern = kmpcheck_prepare(kmpcheck_algorithm_named("two-way"), "ab", 2);
    assert_int_equal(kmpcheck_table(pattern, entries, 10), 0);
    kmpcheck_free(pattern);
}

TEST(every_allocation_may_fail_and_nothing_leaks)
{
    long before = live_blocks;
    EACH_ALGORITHM (algorithm) {
        allocations_until_failure = 0;
        assert_null(kmpcheck_prepare(algorithm, "ab", 2));
        kmpcheck_free(kmpcheck_prepare(algorithm, "ab", 2));
    }
    for (int successes = 0; successes < 2; successes++) {
        allocations_until_failure = successes;
        assert_null(kmpcheck_stream_open("ab", 2));
    }
    kmpcheck_stream_close(kmpcheck_stream_open("ab", 2));
    assert_int_equal(live_blocks, before);
}

TEST(a_table_size_never_wraps)
{
    const kmpcheck_algorithm *morris = kmpcheck_algorithm_named("kmp-morris");
    size_t asked = 0;
    for (size_t m = PTRDIFF_MAX / sizeof(size_t) - 16; m < PTRDIFF_MAX / sizeof(size_t) + 16; m++) {
        allocations_until_failure = 0;
        last_request = 0;
        assert_null(kmpcheck_prepare(morris, "", m));
        asked = larger(asked, last_request);
    }
    assert_in_range(asked, PTRDIFF_MAX - sizeof(size_t) + 1, PTRDIFF_MAX);
    allocations_until_failure = -1;
    assert_null(kmpcheck_prepare(morris, "", SIZE_MAX / sizeof(size_t) + 2));
}

TEST(a_stream_reports_each_match_as_it_ends)
{
    Buffer seen = {0};
    kmpcheck_stream *stream = kmpcheck_stream_open("aba", 3);
    kmpcheck_stream_feed(stream, "xab", 3, collect, &seen);
    kmpcheck_stream_feed(stream, NULL, 0, collect, &seen);
    assert_string_equal(buffer_text(&seen), "");
    kmpcheck_stream_feed(stream, "a", 1, collect, &seen);
    assert_string_equal(buffer_text(&seen), "1 ");
    kmpcheck_stream_feed(stream, "baba", 4, collect, &seen);
    assert_string_equal(buffer_text(&seen), "1 3 5 ");
    kmpcheck_stream_close(stream);
    buffer_free(&seen);
}

/* `fast` changes its ways after long stretches without a candidate. */
TEST(matches_far_apart_are_counted)
{
    CaseBuilder b = {.random = 2};
    use_plain_letters(&b);
    for (size_t m = 1; m <= 64; m *= 8) {
        buffer_cut(&b.pattern, 0);
        buffer_cut(&b.text, 0);
        add_word(&b, &b.pattern, WORD_DNA, m);
        for (int i = 0; i < 30; i++) {
            add_foreign(&b, 100 + draw(&b, 4000));
            if (i % 3)
                add_near_miss(&b, draw(&b, m));
            else
                add_slice(&b, 0, m);
        }
        EACH_ALGORITHM (algorithm) {
            kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, b.pattern.data, m);
            assert_int_equal(kmpcheck_count(pattern, b.text.data, b.text.size), 10);
            kmpcheck_free(pattern);
        }
    }
    builder_free(&b);
}

static bool searches_backward(const kmpcheck_algorithm *algorithm)
{
    const char *name = kmpcheck_algorithm_name(algorithm);
    return strstr(name, "fast") || strcmp(name, "two-way") == 0;
}

/* The text has a block of its own, so that ASan sees a read past either end. */
TEST(a_lone_byte_is_found_at_every_place_of_a_gap)
{
    for (size_t n = 250; n < 900; n += n % 64 < 2 ? 1 : 31) {
        char *text = calloc(n, 1);
        assert_non_null(text);
        EACH_ALGORITHM (algorithm) {
            if (strncmp(kmpcheck_algorithm_name(algorithm), "fast", 4) != 0)
                continue;
            kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, "x", 1);
            assert_int_equal(kmpcheck_first(pattern, text, n), KMPCHECK_NONE);
            assert_int_equal(kmpcheck_last(pattern, text, n), KMPCHECK_NONE);
            for (size_t at = 0; at < n; text[at++] = 0) {
                text[at] = 'x';
                assert_int_equal(kmpcheck_first(pattern, text, n), at);
                assert_int_equal(kmpcheck_last(pattern, text, n), at);
            }
            kmpcheck_free(pattern);
        }
        free(text);
    }
}

TEST(a_last_match_near_the_end_is_found_without_reading_the_start)
{
    const size_t n = 16 * MIB, readable = 64 * KIB, at = n - 1000;
    char *text = mmap(NULL, n, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(text, MAP_FAILED);
    assert_int_equal(mprotect(text + n - readable, readable, PROT_READ | PROT_WRITE), 0);
    for (size_t m = 1; m <= 256; m *= 2) {
        /* Runs that are one byte too short, so that `fast` falls back on two-way. */
        for (size_t k = 0; k < readable; k++)
            text[n - 1 - k] = k % m ? 'a' : 'b';
        memset(text + at, 'a', m);
        text[at + m] = 'b';
        assert_ptr_equal(kmpcheck_memrmem(text, n, text + at, m), text + at);
        EACH_ALGORITHM (algorithm) {
            kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, text + at, m);
            if (searches_backward(algorithm))
                assert_int_equal(kmpcheck_last(pattern, text, n), at);
            kmpcheck_free(pattern);
        }
    }
    munmap(text, n);
}

/* `fast` surveys a long text again and again, and changes its probes as the text changes. */
TEST(a_changing_text_is_searched_from_both_ends)
{
    CaseBuilder b = {.random = 3};
    use_plain_letters(&b);
    for (size_t m = 2; m <= 70; m = 2 * m + 1) {
        buffer_cut(&b.pattern, 0);
        buffer_cut(&b.text, 0);
        add_word(&b, &b.pattern, WORD_DNA, m);
        for (int i = 0; i < 12; i++) {
            add_foreign(&b, draw(&b, 100000));
            for (size_t misses = draw_length(&b, 400); misses; misses--)
                add_near_miss(&b, draw(&b, m));
            if (i % 4 == 1)
                add_slice(&b, 0, m);
        }
        const uint8_t *p = b.pattern.data, *t = b.text.data;
        size_t n = b.text.size, count = 0, last = NONE;
        for (const uint8_t *at = t; (at = memmem(at, n - (size_t)(at - t), p, m)); at++)
            count++, last = (size_t)(at - t);
        assert_ptr_equal(kmpcheck_memmem(t, n, p, m), memmem(t, n, p, m));
        assert_ptr_equal(kmpcheck_memrmem(t, n, p, m), t + last);
        EACH_ALGORITHM (algorithm) {
            kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, p, m);
            if (strstr(kmpcheck_algorithm_name(algorithm), "fast")) {
                assert_int_equal(kmpcheck_count(pattern, t, n), count);
                assert_int_equal(kmpcheck_last(pattern, t, n), last);
            }
            kmpcheck_free(pattern);
        }
    }
    builder_free(&b);
}

/* A survey needs 32 Ki windows, so this is the shortest text that has one. */
TEST(a_text_that_just_holds_a_survey_is_counted)
{
    for (size_t gap = 37; gap < 100000; gap *= 1000) {
        size_t n = 32 * KIB + 3, matches = 0;
        char *text = malloc(n);
        memset(text, '.', n);
        for (size_t at = 0; at + 4 <= n; at += gap, matches++)
            memcpy(text + at, (char[]){1, 2, 3, 4}, 4);
        EACH_ALGORITHM (algorithm) {
            kmpcheck_pattern *pattern = kmpcheck_prepare(algorithm, "\1\2\3\4", 4);
            assert_int_equal(kmpcheck_count(pattern, text, n), matches);
            kmpcheck_free(pattern);
        }
        free(text);
    }
}

/* The naive search is the oracle, so it is held to something else: libc. */
TEST(the_oracle_agrees_with_libc)
{
    CaseBuilder b = {.random = 1};
    size_t found = 0;
    for (int round = 0; round < 20000; round++) {
        draw_letters(&b);
        draw_pattern(&b, draw_length(&b, 40) - 1);
        buffer_cut(&b.text, 0);
        add_splices(&b, draw(&b, 100));
        Case c = builder_case(&b);
        size_t from = draw(&b, c.text.size / 2);
        const uint8_t *at =
            memmem(c.text.data + from, c.text.size - from, c.pattern.data, c.pattern.size);
        assert_int_equal(
            naive_search(c.pattern.data, c.pattern.size, c.text.data, c.text.size, from),
            at ? (size_t)(at - c.text.data) : NONE);
        found += at != NULL;
    }
    assert_in_range(found, 5000, 15000);
    builder_free(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_lead_to_algorithms),
        cmocka_unit_test(null_is_a_valid_empty_argument),
        cmocka_unit_test(a_prepared_pattern_serves_many_texts),
        cmocka_unit_test(tables_are_copied_only_as_far_as_there_is_room),
        cmocka_unit_test(every_allocation_may_fail_and_nothing_leaks),
        cmocka_unit_test(a_table_size_never_wraps),
        cmocka_unit_test(a_stream_reports_each_match_as_it_ends),
        cmocka_unit_test(matches_far_apart_are_counted),
        cmocka_unit_test(a_lone_byte_is_found_at_every_place_of_a_gap),
        cmocka_unit_test(a_last_match_near_the_end_is_found_without_reading_the_start),
        cmocka_unit_test(a_changing_text_is_searched_from_both_ends),
        cmocka_unit_test(a_text_that_just_holds_a_survey_is_counted),
        cmocka_unit_test(the_oracle_agrees_with_libc),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
