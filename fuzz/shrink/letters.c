/* Passes that leave fewer and earlier letters. */
#include "fuzz/shrink/passes.h"

#include "oracle/terms.h"

#include <string.h>

enum { PREFERRED = 5 };

/* Letters in the order in which they are preferred. */
static size_t rank(const Shrinker *s, uint8_t byte)
{
    for (size_t i = 0; i < PREFERRED; i++)
        if (s->tester->letters[i] == byte)
            return i;
    return PREFERRED + (byte >= 'a' && byte <= 'z' ? (size_t)(byte - 'a') : 26 + (size_t)byte);
}

/* Less is simpler: fewer changes of letter first, then earlier letters. */
static uint64_t clutter(const Shrinker *s, const Case *c)
{
    size_t rank_of[256];
    for (size_t byte = 0; byte < 256; byte++)
        rank_of[byte] = rank(s, (uint8_t)byte);
    uint64_t changes = 0;
    uint64_t ranks = 0;
    for (int of_text = 0; of_text < 2; of_text++) {
        const Bytes *bytes = of_text ? &c->text : &c->pattern;
        for (size_t i = 0; i < bytes->size; i++) {
            changes += i > 0 && bytes->data[i] != bytes->data[i - 1];
            ranks += rank_of[bytes->data[i]];
        }
    }
    return (changes << 36) + ranks;
}

/* Takes back the last proposal unless it is simpler, so that shrinking ends. */
static void keep_if_simpler(Shrinker *s)
{
    Calls *calls = &s->group[s->grouped - 1];
    uint64_t before = 0;
    uint64_t after = 0;
    for (size_t i = 0; i < calls->count; i++) {
        const Case *old = &s->best->cases[i];
        if (!bytes_equal(&old->pattern, &calls->cases[i].pattern) ||
            !bytes_equal(&old->text, &calls->cases[i].text)) {
            before += clutter(s, old);
            after += clutter(s, &calls->cases[i]);
        }
    }
    if (after >= before)
        calls_free(&s->group[--s->grouped]);
}

/* Puts an early letter in the pattern, and in the window wherever that agreed with it. */
static void level_window(Case *c, size_t window, size_t at, size_t size, uint8_t letter)
{
    for (size_t i = at; i < at + size; i++) {
        uint8_t *own = &c->pattern.data[i];
        uint8_t *other =
            window != NONE && window + i < c->text.size ? &c->text.data[window + i] : own;
        /* Where the two differ only in case, they go on doing so. */
        bool twins =
            (c->terms.contract & IGNORE_CASE) && is_letter(*own) && (*own ^ *other) == CASE_BIT;
        if (twins || *other == *own)
            *other = twins && *other < *own ? letter ^ CASE_BIT : letter;
        *own = twins && *other == letter ? letter ^ CASE_BIT : letter;
    }
}

/* Puts one letter in all of the text that lies outside a window. */
static void level_outside(Case *c, size_t window, uint8_t letter)
{
    size_t end = smaller(window + c->pattern.size, c->text.size);
    memset(c->text.data, letter, window);
    memset(c->text.data + end, letter, c->text.size - end);
}

void level_wholesale(Shrinker *s, size_t unused)
{
    (void)unused;
    const uint8_t *letters = s->tester->letters;
    Places windows = likely_windows(s);
    for (size_t k = 0; k + 1 < windows.count; k++)
        for (unsigned turn = 0; turn < 9 && more(s); turn++) {
            /* The pattern becomes all "a" but for its first or last byte, or neither. */
            Case *c = propose(s);
            size_t spared = turn % 3 && c->pattern.size;
            if (turn < 6)
                level_window(c, windows.at[k], turn % 3 == 1 ? spared : 0, c->pattern.size - spared,
                             letters[0]);
            if (turn >= 3)
                level_outside(c, windows.at[k], letters[turn < 6 ? 1 : turn % 3]);
            keep_if_simpler(s);
        }
}

void level_bytes(Shrinker *s, size_t size)
{
    Places in_text = places_in(&current(s)->text, size);
    Places in_pattern = places_in(&current(s)->pattern, size);
    Places windows = in_pattern.count ? likely_windows(s) : in_pattern;
    for (size_t turn = 0; turn < 3; turn++) {
        uint8_t letter = s->tester->letters[turn];
        for (size_t i = 0; i < in_pattern.count; i++)
            for (size_t k = 0; k < windows.count && more(s); k++) {
                level_window(propose(s), windows.at[k], in_pattern.at[i], size, letter);
                keep_if_simpler(s);
            }
        for (size_t i = 0; i < in_text.count && more(s); i++) {
            memset(propose(s)->text.data + in_text.at[i], letter, size);
            keep_if_simpler(s);
        }
    }
}

static void translate(Bytes *bytes, const uint8_t map[256])
{
    for (size_t i = 0; i < bytes->size; i++)
        bytes->data[i] = map[bytes->data[i]];
}

static void propose_translation(Shrinker *s, const uint8_t map[256])
{
    propose(s);
    Calls *calls = &s->group[s->grouped - 1];
    for (size_t i = 0; i < calls->count; i++) {
        translate(&calls->cases[i].pattern, map);
        translate(&calls->cases[i].text, map);
    }
    keep_if_simpler(s);
}

/* Renames letters in every call at once, which keeps equal bytes equal. */
void rename_letters(Shrinker *s, size_t unused)
{
    (void)unused;
    const uint8_t *letters = s->tester->letters;
    bool used[256] = {false};
    const Case *c = current(s);
    for (size_t i = 0; i < c->pattern.size + c->text.size; i++)
        used[i < c->pattern.size ? c->pattern.data[i] : c->text.data[i - c->pattern.size]] = true;
    uint8_t map[256];
    for (size_t i = 0; i < 256; i++)
        map[i] = (uint8_t)i;

    /* First all but one to "a", which deals with a wide alphabet in one step. */
    for (size_t kept = 0, most = longer_argument(s) > LONG_INPUT ? 0 : 256; kept <= most && more(s);
         kept++) {
        uint8_t all[256];
        memset(all, letters[0], sizeof all);
        if (kept > 0 && (!used[kept - 1] || kept - 1 == letters[0]))
            continue;
        if (kept > 0)
            all[kept - 1] = letters[1];
        propose_translation(s, all);
    }
    /* Then each letter becomes an earlier one, or trades places with it. */
    uint8_t targets[] = {[PREFERRED] = 0, 0x80};
    memcpy(targets, letters, PREFERRED);
    for (size_t byte = 0; byte < 256; byte++)
        for (size_t k = 0; used[byte] && k < 2 * sizeof targets && more(s); k++) {
            uint8_t target = targets[k / 2];
            if (rank(s, target) >= rank(s, (uint8_t)byte) || (k % 2 && !used[target]))
                continue;
            map[byte] = target;
            map[target] = k % 2 ? (uint8_t)byte : target;
            propose_translation(s, map);
            map[byte] = (uint8_t)byte;
            map[target] = target;
        }
}

/* The same for both cases of a letter at once. */
void rename_both_cases(Shrinker *s, size_t unused)
{
    (void)unused;
    for (size_t turn = 0;
         turn < (size_t)26 * 3 && (current(s)->terms.contract & IGNORE_CASE) && more(s); turn++) {
        uint8_t letter = (uint8_t)('a' + turn / 3);
        uint8_t target = (uint8_t)('a' + turn % 3);
        uint8_t map[256];
        for (size_t i = 0; i < 256; i++)
            map[i] = (uint8_t)((i | CASE_BIT) == letter ? i ^ letter ^ target : i);
        propose_translation(s, map);
    }
}

/* Takes the capitals from the pattern, the text or both, or gives them all to one. */
void level_cases(Shrinker *s, size_t unused)
{
    (void)unused;
    for (unsigned turn = 0; turn < 5 && (current(s)->terms.contract & IGNORE_CASE) && more(s);
         turn++) {
        Case *c = propose(s);
        for (unsigned of_text = 0; of_text < 2; of_text++) {
            uint8_t map[256];
            for (size_t i = 0; i < 256; i++)
                map[i] = (uint8_t)(!is_letter((uint32_t)i) || turn == 3 + of_text ? i
                                   : turn == 1 + of_text ? i & ~(size_t)CASE_BIT
                                                         : i | CASE_BIT);
            translate(of_text ? &c->text : &c->pattern, map);
        }
        keep_if_simpler(s);
    }
}
