#include "check/learn/constants.h"

#include <string.h>

enum { MOST_NUMBERS = 96, MOST_LITERALS = 256, LONGEST_LITERAL = 256, LONGEST_SPELLING = 72 };

/* Comparisons that are at most this many instructions apart may spell one word. */
enum { NEIGHBOURS = 12 };

#define LARGEST_NUMBER (8 * MIB)

void constants_add_number(Constants *constants, uint64_t number)
{
    size_t count = constants->numbers.count;
    if (number < 3 || number > LARGEST_NUMBER || count == MOST_NUMBERS)
        return;
    /* Other stages try every small size, so those must not crowd out the rest. */
    if (number < 256 && count >= MOST_NUMBERS / 2)
        return;
    EACH (const size_t, known, &constants->numbers)
        if (*known == number)
            return;
    APPEND(&constants->numbers, (size_t)number);
}

void constants_add_literal(Constants *constants, Bytes literal)
{
    literal.size = smaller(literal.size, LONGEST_LITERAL);
    if (literal.size == 0 || constants->literals.count == MOST_LITERALS)
        return;
    EACH (const Bytes, known, &constants->literals)
        if (bytes_equal(known, &literal))
            return;
    literal.data = keep_copy(literal.data, literal.size);
    APPEND(&constants->literals, literal);
}

uint64_t magnitude_of_constant(int64_t constant)
{
    return constant < 0 ? -(uint64_t)constant : (uint64_t)constant;
}

/* A negative one needs its sign bit. */
static bool fits_in(int64_t constant, size_t size)
{
    if (constant < 0)
        return constant >> (8 * size - 1) == -1;
    return constant >> 8 * size == 0;
}

size_t bytes_of_constant(int64_t constant, uint8_t bytes[8])
{
    size_t size = 1;
    while (size < 8 && !fits_in(constant, size))
        size++;
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)((uint64_t)constant >> 8 * i);
    return size;
}

static void add_in_both_orders(Constants *constants, const uint8_t *bytes, size_t size)
{
    uint8_t reversed[8];
    for (size_t i = 0; i < size; i++)
        reversed[i] = bytes[size - 1 - i];
    constants_add_literal(constants, bytes_of(bytes, size));
    constants_add_literal(constants, bytes_of(reversed, size));
}

/* A word may be loaded in either order, and its high bytes may be NULs. */
static void add_word_of(Constants *constants, int64_t constant)
{
    uint8_t bytes[8] = {0};
    size_t least = bytes_of_constant(constant, bytes);
    if (least == 1)
        return;
    add_in_both_orders(constants, bytes, least);
    add_in_both_orders(constants, bytes, least <= 4 ? 4 : 8);
}

static void add_data(void *constants, Bytes data, bool is_whole)
{
    size_t length = strnlen((const char *)data.data, smaller(data.size, LONGEST_LITERAL));
    constants_add_literal(constants, bytes_of(data.data, length));
    size_t raw_size = smaller(data.size, is_whole ? 64 : 8);
    if (is_whole || length < 2)
        constants_add_literal(constants, bytes_of(data.data, raw_size));
    if (!is_whole && length >= 3)
        return;
    /* It may as well be a variable, or a short table of thresholds. */
    size_t table_size = smaller(data.size, is_whole ? 64 : 4);
    for (size_t at = 0; at + 4 <= table_size; at += 4) {
        uint32_t number;
        memcpy(&number, data.data + at, sizeof number);
        constants_add_number(constants, number);
    }
}

/* The word that a row of comparisons spells, such as p[0] == 'G' && p[1] == 'E'. */
typedef struct {
    uint8_t bytes[LONGEST_SPELLING + 8];
    size_t size, since;
} Spelling;

static void end_spelling(Constants *constants, Spelling *word)
{
    if (word->size > 1)
        constants_add_literal(constants, bytes_of(word->bytes, word->size));
    *word = (Spelling){0};
}

static void spell(Constants *constants, Spelling *word, const Instruction *in)
{
    bool is_over = word->since > NEIGHBOURS || word->size > LONGEST_SPELLING;
    bool starts_another = in->starts_function || (in->compares && in->at == 0);
    if (is_over || starts_another)
        end_spelling(constants, word);
    else
        word->since++;
    if (!in->compares || (!in->constant && in->at < 0))
        return;
    size_t at = in->at < 0 ? word->size : (size_t)in->at;
    word->size = larger(word->size, at + bytes_of_constant(in->constant, word->bytes + at));
    word->since = 0;
}

void constants_of_code(Constants *constants, const Code *code)
{
    Spelling word = {0};
    EACH (const size_t, index, &code->order) {
        const Instruction *in = &code->listing.list[*index];
        if (code->has_lines && !in->file)
            continue;
        constants_add_number(constants, magnitude_of_constant(in->constant));
        if (in->compares || in->constant > UINT16_MAX)
            add_word_of(constants, in->constant);
        spell(constants, &word, in);
        if (in->target)
            code_visit_data(code, in->target, add_data, constants);
    }
    end_spelling(constants, &word);
}

Learned constants_sorted(Constants *constants)
{
    SORT(&constants->numbers, by_size);
    return (Learned){.numbers = constants->numbers.list,
                     .number_count = constants->numbers.count,
                     .literals = constants->literals.list,
                     .literal_count = constants->literals.count};
}
