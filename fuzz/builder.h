/* A case in the making, and the words and texts that it is made of.
 *
 * Saved fuzz inputs decode through these functions, so what each draws, and in which order, is part
 * of a released format: add new functions rather than change one. Never draw twice in one expression,
 * since compilers differ on which comes first. */
#ifndef FUZZ_BUILDER_H
#define FUZZ_BUILDER_H

#include "oracle/case.h"

enum { LETTERS = 4 };

/* All zeros is ready for use. */
typedef struct {
    Bytes script;    /* choices are read from here while it lasts, */
    uint64_t random; /* and then come from this generator */
    bool without_nul;
    uint8_t letters[LETTERS];
    uint8_t foreign; /* a byte that no word holds */
    Buffer pattern, text;
    Placement placement;
    /* Room for the same case in the subject's alphabet, under its contract, and in shared memory. */
    Buffer mapped, spelt, dressed, overlaid;
    Alphabet alphabet;
} CaseBuilder;

typedef enum {
    WORD_RUN,
    WORD_PERIODIC,
    WORD_BORDERED,
    WORD_NESTED,
    WORD_FIBONACCI,
    WORD_THUE_MORSE,
    WORD_RUNS,
    WORD_BINARY,
    WORD_DNA,
    WORD_WIDE, /* most byte values: a search soon tells its windows from the pattern */
    WORD_FAMILIES
} Family;

/* A number below `bound`, or 0. */
size_t draw(CaseBuilder *b, size_t bound);
bool one_in(CaseBuilder *b, size_t chances);

/* From 1 to `most`, each order of magnitude as likely as the next. */
size_t draw_length(CaseBuilder *b, size_t most);

void use_plain_letters(CaseBuilder *b);
void draw_letters(CaseBuilder *b);
Spot draw_spot(CaseBuilder *b);
void draw_placement(CaseBuilder *b);
void draw_chunks(CaseBuilder *b);

void add_word(CaseBuilder *b, Buffer *out, Family family, size_t length);
/* Fills the word with its first `period` bytes, of which there must be some. */
void repeat_start(uint8_t *word, size_t period, size_t length);

void add_foreign(CaseBuilder *b, size_t times);

/* Changes one byte to another letter. */
void add_flaw(CaseBuilder *b, uint8_t *byte);

/* Sets the pattern to a word of any family, often with one flaw. */
void draw_pattern(CaseBuilder *b, size_t m);

/* Appends pattern[from..to) to the text. */
void add_slice(CaseBuilder *b, size_t from, size_t to);

/* Appends the pattern with one byte changed. */
void add_near_miss(CaseBuilder *b, size_t flaw);

/* Appends pieces of the pattern and foreign bytes until the text has grown by `length`. */
void add_splices(CaseBuilder *b, size_t length);

/* Valid until the builder changes. */
Case builder_case(CaseBuilder *b);
void builder_free(CaseBuilder *b);

#endif
