/* docs/fuzz-inputs.md has the layout. Inputs saved by any release must keep their meaning. */
#include "fuzz/inputs/decode.h"

enum { HEADER = 4, LONGEST_PATTERN = 1100, LONGEST_FILLER = 5000 };
enum { RAW, FEW_LETTERS, SPLICED, AFTER_A_RUN, MODE_MASK = 3, MIRRORED = 4 };

static void decode_raw(CaseBuilder *b, size_t m, bool few_letters)
{
    Bytes rest = b->script;
    b->script.size = 0;
    for (size_t i = 0; i < rest.size; i++)
        buffer_fill(i < m ? &b->pattern : &b->text,
                    few_letters ? b->letters[rest.data[i] % 3] : rest.data[i], 1);
}

static void decode_structured(CaseBuilder *b, bool after_a_run)
{
    draw_letters(b);
    size_t m = draw_length(b, LONGEST_PATTERN);
    size_t filler = after_a_run ? draw_length(b, LONGEST_FILLER) : 0;
    bool foreign_filler = one_in(b, 2);
    bool ends_in_match = one_in(b, 2);
    size_t spliced = draw_length(b, 4 * m + 64) - 1;
    draw_pattern(b, m);
    buffer_fill(&b->text, foreign_filler ? b->foreign : b->pattern.data[0], filler);
    add_splices(b, spliced);
    if (ends_in_match)
        add_slice(b, 0, m);
}

bool decode_case(const uint8_t *data, size_t size, CaseBuilder *b, Case *c)
{
    if (size < HEADER)
        return false;
    buffer_cut(&b->pattern, 0);
    buffer_cut(&b->text, 0);
    b->without_nul = false;
    use_plain_letters(b);
    b->script = bytes_of(data + HEADER, size - HEADER);
    b->random = data[3];
    unsigned mode = data[0] & MODE_MASK;
    if (mode == RAW || mode == FEW_LETTERS)
        decode_raw(b, data[3], mode == FEW_LETTERS);
    else
        decode_structured(b, mode == AFTER_A_RUN);

    /* Memory and chunks have a byte each, so that they change without changing the rest. */
    b->script.size = 0;
    b->placement = (Placement){0};
    if ((b->random = data[1]))
        draw_placement(b);
    if ((b->random = data[2]))
        draw_chunks(b);
    *c = builder_case(b);
    if (data[0] & MIRRORED)
        case_mirror(c);
    return true;
}
