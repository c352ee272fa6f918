/* docs/fuzzing.md has the layout. Inputs saved by any release must keep their meaning. */
#include "decode.h"

enum { HEADER = 4, LONGEST_PATTERN = 1100, LONGEST_FILLER = 5000 };
enum { RAW, FEW_LETTERS, SPLICED, AFTER_A_RUN, MODE_MASK = 3, MIRRORED = 4 };

static void decode_raw(Draft *d, size_t m, bool few_letters)
{
    Bytes rest = d->script;
    d->script.size = 0;
    for (size_t i = 0; i < rest.size; i++)
        buffer_fill(i < m ? &d->pattern : &d->text,
                    few_letters ? d->letters[rest.data[i] % 3] : rest.data[i], 1);
}

static void decode_structured(Draft *d, bool after_a_run)
{
    draw_letters(d);
    size_t m = draw_length(d, LONGEST_PATTERN);
    size_t filler = after_a_run ? draw_length(d, LONGEST_FILLER) : 0;
    bool foreign_filler = one_in(d, 2);
    bool ends_in_match = one_in(d, 2);
    size_t spliced = draw_length(d, 4 * m + 64) - 1;
    draw_pattern(d, m);
    buffer_fill(&d->text, foreign_filler ? d->foreign : d->pattern.data[0], filler);
    add_splices(d, spliced);
    if (ends_in_match)
        add_slice(d, 0, m);
}

bool decode_case(const uint8_t *data, size_t size, Draft *d, Case *c)
{
    if (size < HEADER)
        return false;
    buffer_cut(&d->pattern, 0);
    buffer_cut(&d->text, 0);
    d->without_nul = false;
    use_plain_letters(d);
    d->script = bytes_of(data + HEADER, size - HEADER);
    d->random = data[3];
    unsigned mode = data[0] & MODE_MASK;
    if (mode == RAW || mode == FEW_LETTERS)
        decode_raw(d, data[3], mode == FEW_LETTERS);
    else
        decode_structured(d, mode == AFTER_A_RUN);

    /* Memory and chunks have a byte each, so that they change without changing the rest. */
    d->script.size = 0;
    d->placement = (Placement){0};
    if ((d->random = data[1]))
        draw_placement(d);
    if ((d->random = data[2]))
        draw_chunks(d);
    *c = draft_case(d);
    if (data[0] & MIRRORED)
        case_mirror(c);
    return true;
}
