/* A case's bytes as string literals, in languages that write those much as C does. */
#ifndef CHECK_REPRO_LITERALS_H
#define CHECK_REPRO_LITERALS_H

#include "base/words.h"
#include "oracle/case.h"

typedef LIST_OF(Piece) Pieces;

/* They point into the bytes. */
void add_pieces_of(Pieces *pieces, const Bytes *bytes);

typedef struct {
    const char *prefix;  /* before each opening quote */
    const char *joint;   /* between the lines of a long one */
    bool has_greedy_hex; /* \x takes all the digits that follow, as in C */
} Quoting;

/* Of one of its repeats. */
const char *literal_of_piece(const Piece *piece, const Alphabet *alphabet, Quoting quoting);

/* A path or a piece of code. Characters that are safe to show stay as they are. */
const char *literal_of_text(const char *text, bool has_greedy_hex);

#endif
