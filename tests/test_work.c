/* How much work `fast` does, which no answer shows. Its loop is compiled here once more, on vectors of
 * 32 bytes that any CPU can run and that count their uses. */
#include "fuzz/builder.h"
#include "tests/unit.h"

#undef NONE
#include "impl/fast.h"

#pragma GCC diagnostic ignored "-Wpsabi" /* No vector is passed to another file. */
#define TARGET
typedef uint64_t Vector __attribute__((vector_size(32)));
typedef uint64_t Lanes;

static size_t probed, compared; /* vectors */

#define splat(byte) (probed += (byte) != 0, (Vector){0} + (byte)*UINT64_C(0x0101010101010101))
#define zeros(v) zero_bytes((Vector[]){v})
#define bits(lanes) (lanes)

__attribute__((no_sanitize("address", "undefined"))) static Lanes zero_bytes(const Vector *v)
{
    Lanes lanes = 0;
    for (const u8 *byte = (const u8 *)(v + 1); byte > (const u8 *)v;)
        lanes = 2 * lanes + !*--byte;
    compared++;
    return lanes;
}

#include "impl/fast_loop.h"

typedef struct {
    double probed, compared; /* for each vector of the text */
} Work;

static void tally(void *count, uint64_t offset)
{
    (void)offset;
    ++*(size_t *)count;
}

/* The most that it takes to go through a text without a match, forward or in the mirror image. */
static Work work_of(CaseBuilder *b)
{
    Case c = builder_case(b);
    kmpcheck_pattern pattern = {.bytes = c.pattern.data, .m = c.pattern.size};
    size_t most_probed = 0, most_compared = 0;
    for (int turn = 0; turn < 2; turn++) {
        probed = compared = 0;
        assert_int_equal((turn ? last : first)(&pattern, c.text.data, c.text.size), NONE);
        most_probed = larger(most_probed, probed);
        most_compared = larger(most_compared, compared);
        case_mirror(&c);
    }
    double vectors = (double)c.text.size / WIDTH;
    builder_free(b);
    return (Work){(double)most_probed / vectors, (double)most_compared / vectors};
}

static void add_drawn(CaseBuilder *b, Buffer *out, const char *letters, size_t length)
{
    uint8_t *bytes = buffer_extend(out, length);
    for (size_t i = 0, size = strlen(letters); i < length; i++)
        bytes[i] = (uint8_t)letters[draw(b, size)];
}

TEST(a_flaw_is_seen_at_every_place_among_many_candidates)
{
    CaseBuilder b = {.random = 1};
    use_plain_letters(&b);
    for (size_t m = 1; m <= 70; m++) {
        buffer_cut(&b.pattern, 0);
        buffer_cut(&b.text, 0);
        add_drawn(&b, &b.pattern, "acgt", m);
        for (size_t place = 0; place < 2 * m + 80; place++) {
            if (place % 40 == 39)
                add_slice(&b, 0, m);
            add_near_miss(&b, place % m);
        }
        const u8 *p = b.pattern.data, *t = b.text.data;
        size_t n = b.text.size, matches = 0, earliest = NONE, latest = NONE, told = 0;
        for (size_t at = 0; at + m <= n; at++)
            if (memcmp(t + at, p, m) == 0)
                matches++, earliest = least(earliest, at), latest = at;
        kmpcheck_pattern pattern = {.bytes = p, .m = m};
        all(&pattern, t, n, tally, &told);
        assert_int_equal(told, matches);
        assert_int_equal(count(&pattern, t, n), matches);
        assert_int_equal(first(&pattern, t, n), earliest);
        assert_int_equal(last(&pattern, t, n), latest);
    }
    builder_free(&b);
}

/* Most windows pass any probes, and agree for long. */
TEST(the_work_for_a_byte_does_not_grow_with_the_pattern)
{
    for (size_t m = 64; m <= 16384; m *= 16) {
        CaseBuilder b = {.random = m};
        buffer_fill(&b.pattern, 'a', m);
        while (b.text.size < 256 * KIB) {
            buffer_fill(&b.text, 'a', m / 2 + draw(&b, m / 2));
            buffer_fill(&b.text, 'b', 1);
        }
        assert_true(work_of(&b).compared < 2.5);
    }
}

TEST(two_rare_bytes_become_the_only_probes)
{
    CaseBuilder b = {.random = 2};
    add_drawn(&b, &b.pattern, "acgt", 46);
    add_drawn(&b, &b.text, "acgt", 256 * KIB);
    b.pattern.data[12] = 'X';
    b.pattern.data[27] = 'Y';
    for (size_t i = 0; i < b.text.size / 50; i++)
        b.text.data[draw(&b, b.text.size)] = i % 2 ? 'X' : 'Y';
    Work work = work_of(&b);
    assert_true(work.probed < 2.8 && work.compared < 1.15);
}

TEST(four_letters_take_more_probes)
{
    CaseBuilder b = {.random = 3};
    add_drawn(&b, &b.pattern, "acgt", 40);
    add_drawn(&b, &b.text, "acgt", 256 * KIB);
    assert_true(work_of(&b).compared < 1.25);
}

TEST(the_byte_at_which_candidates_fail_becomes_a_probe)
{
    CaseBuilder b = {0};
    for (size_t i = 0; i < 128 * KIB; i++)
        buffer_add(&b.text, "ab", 2);
    buffer_add(&b.pattern, b.text.data, 1000);
    b.pattern.data[334] = 'b';
    Work work = work_of(&b);
    assert_true(work.probed < 3.5 && work.compared < 1.3);
}

TEST(a_match_teaches_nothing)
{
    CaseBuilder b = {.random = 4};
    buffer_print(&b.pattern, "match");
    for (int i = 0; i < 4000; i++) {
        add_slice(&b, 0, 5);
        add_drawn(&b, &b.text, "xyz", draw(&b, 100));
    }
    probed = 0;
    assert_int_equal(
        count(&(kmpcheck_pattern){.bytes = b.pattern.data, .m = 5}, b.text.data, b.text.size),
        4000);
    assert_in_range(probed, 1, 7 * b.text.size / WIDTH / 2);
    builder_free(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flaw_is_seen_at_every_place_among_many_candidates),
        cmocka_unit_test(the_work_for_a_byte_does_not_grow_with_the_pattern),
        cmocka_unit_test(two_rare_bytes_become_the_only_probes),
        cmocka_unit_test(four_letters_take_more_probes),
        cmocka_unit_test(the_byte_at_which_candidates_fail_becomes_a_probe),
        cmocka_unit_test(a_match_teaches_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
