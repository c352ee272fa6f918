/* Finds a narrower claim that a fault lies outside of: no pattern longer than the text, or fewer characters. */
#include "check/spec/allowed.h"
#include "check/supervise/sample.h"
#include "oracle/terms.h"

#include <string.h>

enum { RENAMINGS = 6, MOST_ODD_BYTES = 2 };

static void add_padded(Sample *sample, const Case *c)
{
    size_t lacking = c->pattern.size - searched_length(c);
    Bytes text = searched_text(c);
    for (size_t turn = 0; turn < 8; turn++) {
        uint8_t filler = turn & 1 ? c->pattern.data[0] : 'x';
        size_t count = lacking + (turn & 2 ? 70 : 0);
        Buffer padded = {0};
        buffer_fill(&padded, filler, turn & 4 ? count : 0);
        buffer_add(&padded, text.data, text.size);
        buffer_fill(&padded, filler, turn & 4 ? 0 : count);
        Case longer = case_with(c, c->pattern, bytes_of(buffer_keep(&padded), text.size + count));
        longer = case_within(&sample->generator.claims, longer);
        sample_case(sample, &longer);
    }
}

static Bytes shifted(const Bytes *bytes, uint8_t by)
{
    Bytes copy = *bytes;
    copy.data = keep_copy(bytes->data, bytes->size);
    for (size_t i = 0; i < copy.size; i++)
        copy.data[i] = (uint8_t)(copy.data[i] + by);
    return copy;
}

/* A fault may need only how its bytes differ, as a hash's collision does. */
static void add_renamed(Sample *sample, const Case *c)
{
    static const uint8_t shifts[] = {1, 2, 0x20, 0x40, 0x60, 0x61, 0x80, 0xe0, 0xfe, 0xff};
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        Case moved = case_with(c, shifted(&c->pattern, shifts[i]), shifted(&c->text, shifts[i]));
        sample_case(sample, &moved);
    }
    CaseBuilder room = {0};
    for (uint64_t seed = 0; seed < RENAMINGS; seed++) {
        Case renamed = fitted(&room, &sample->generator.claims, *c, seed);
        sample_case(sample, &renamed);
    }
    builder_free(&room);
}

/* The case's nearest kin come first, since they settle it for most faults. */
static bool lies_outside(const Recheck *recheck, const Finding *finding, const Claims *narrower)
{
    const Case *c = calls_last(&finding->calls);
    if (claims_cover(narrower, c))
        return false;
    Sample sample = sample_under(narrower);
    sample.tracks_unset = c->placement.tracks_unset;
    if (charset_covers(&narrower->charset, c))
        add_padded(&sample, c);
    else
        add_renamed(&sample, c);
    bool is_outside = is_free_of_fault(recheck, &sample.batch, finding);
    if (is_outside) {
        batch_cut(&sample.batch, 0);
        sample_stage(&sample, generate_bytes);
        sample_stage(&sample, generate_guards);
        is_outside = sample.batch.count && is_free_of_fault(recheck, &sample.batch, finding);
    }
    batch_free(&sample.batch);
    return is_outside;
}

static void add_exclusions(Words *names, const Bytes *bytes, const Alphabet *alphabet)
{
    for (size_t i = 0; i < bytes->size && names->count <= MOST_ODD_BYTES; i++) {
        uint32_t unit = unit_of(alphabet, bytes->data[i]);
        bool is_plain = unit > ' ' && unit <= '~' && !strchr("\\]'", (int)unit);
        if (unit <= UINT8_MAX && (unit < 'a' || unit > 'z'))
            words_add_once(names, kept(is_plain ? "[^%c]" : "[^\\x%02x]", unit));
    }
}

/* From the widest. A case with many odd bytes is not owed to one of them. */
static Words alphabets_to_try(const Case *c)
{
    Words names = {0};
    add_exclusions(&names, &c->pattern, c->terms.alphabet);
    add_exclusions(&names, &c->text, c->terms.alphabet);
    if (names.count > MOST_ODD_BYTES)
        words_cut(&names, 0);
    ADD_WORDS(&names, "utf8", "ascii", "[a-z]");
    return names;
}

const char *find_narrower_claim(const Recheck *recheck, const Finding *finding)
{
    const Claims *claims = &recheck->setup->claims;
    const Case *c = calls_last(&finding->calls);
    bool has_own_cause = finding->remedy.contract & ~(unsigned)UNIT_8 || !c->pattern.size;
    if (claims->shape == SHAPE_BUILT_IN || finding->calls.count > 1 || case_is_huge(c) ||
        has_own_cause)
        return NULL;
    Claims narrower = *claims;
    narrower.allowed.names |= ALLOW_LONG_PATTERN;
    if (lies_outside(recheck, finding, &narrower))
        return allowed_options((Allowed){.names = ALLOW_LONG_PATTERN});
    /* Another alphabet would take the place of the user's, and might be no narrower. */
    Words names = claims->charset.is_given ? (Words){0} : alphabets_to_try(c);
    EACH_WORD (name, &names) {
        narrower = *claims;
        charset_parse(&narrower.charset, name);
        if (lies_outside(recheck, finding, &narrower))
            return kept("--" ALPHABET_OPTION " %s", shell_word(name));
    }
    return NULL;
}
