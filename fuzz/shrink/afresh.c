/* No chain of small edits need lead to the least failing case, so these passes start afresh, from the
 * shortest up. What they propose does not depend on where the shrinking began. */
#include "fuzz/shrink/passes.h"

#include "fuzz/builder.h"
#include "oracle/terms.h"

#include <string.h>

enum { LONGEST_TINY_PAIR = 11, LONGEST_TINY_PATTERN = 15, LONGEST_DRAWN = 64, DRAWS = 200 };

static void propose_afresh(Shrinker *s, Bytes pattern, Bytes text)
{
    Case c = case_with(current(s), pattern, text);
    s->group[s->grouped] = (Calls){0};
    calls_add(&s->group[s->grouped++], &c);
}

/* 0 if it is beyond these passes. */
static size_t length_to_beat(const Shrinker *s)
{
    const Case *c = current(s);
    return s->best->count > 1 || case_is_huge(c) ? 0 : c->pattern.size + c->text.size;
}

/* Every pair over two letters; or every pattern, if the fault needs no text. */
void try_tiny_pairs(Shrinker *s, size_t unused)
{
    (void)unused;
    size_t length = length_to_beat(s);
    bool alone = current(s)->text.size == 0;
    /* A long case mostly needs its length, so less is spent on it. */
    size_t most = length > (alone ? LONGEST_DRAWN : 24) ? 7
                  : alone                               ? LONGEST_TINY_PATTERN
                                                        : LONGEST_TINY_PAIR;
    for (size_t total = 0; total < length && total <= most; total++)
        for (size_t m = alone ? total : 0; m <= total && (alone || m <= total / 2 + 1); m++)
            for (size_t word = 0; word >> total == 0 && more(s); word++) {
                uint8_t letters[LONGEST_TINY_PATTERN] = {0};
                for (size_t i = 0; i < total; i++)
                    letters[i] = s->tester->letters[word >> (total - 1 - i) & 1];
                propose_afresh(s, bytes_of(letters, m), bytes_of(letters + m, total - m));
            }
}

/* Periodic and bordered patterns in texts spliced from them, at each length. */
void try_drawn_pairs(Shrinker *s, size_t unused)
{
    (void)unused;
    size_t length = length_to_beat(s);
    bool alone = current(s)->text.size == 0;
    CaseBuilder b = {.foreign = s->tester->letters[strlen(PLAINEST_LETTERS) - 1]};
    memcpy(b.letters, s->tester->letters, LETTERS);
    for (size_t total = LONGEST_TINY_PAIR + 1;
         length <= 4 * (size_t)LONGEST_DRAWN && total < length && total <= LONGEST_DRAWN; total++)
        for (size_t turn = 0; turn < (alone ? 4 * DRAWS : DRAWS) && more(s); turn++) {
            draw_pattern(&b, alone ? total : 1 + draw(&b, total / 2));
            size_t n = total - b.pattern.size;
            buffer_cut(&b.text, 0);
            add_splices(&b, n);
            if (n && one_in(&b, 2))
                add_slice(&b, 0, b.pattern.size);
            Case c = builder_case(&b);
            propose_afresh(s, c.pattern, bytes_of(c.text.data + c.text.size - n, n));
        }
    builder_free(&b);
}
