/* The vector format's numbers and bytes, for the reader of whole cases. */
#ifndef ORACLE_VECTORS_BYTES_H
#define ORACLE_VECTORS_BYTES_H

#include "oracle/case.h"
#include "oracle/vectors/json_text.h"

const cJSON *member(const cJSON *object, const char *key);

/* Whether it is an object with no key twice and none outside the NULL-ended list. */
bool check_keys(const cJSON *object, const char *what, const char *const *keys, Problem *problem);

bool check_whole(const cJSON *number, const char *what, double least, double most,
                 Problem *problem);

/* How many units BYTES would have, found without building them. Doubles cannot wrap, and are exact up to far
 * past every limit. */
typedef struct {
    double length;
    double run_length; /* of the longest repeat of one byte that is not inside another repeat */
    const cJSON *run;
} Extent;

/* Turns the units of one call into bytes that stand for them. */
typedef struct {
    size_t unit;
    Alphabet alphabet;
    bool taken[ALPHABET_SIZE];
} Speller;

void speller_begin(Speller *speller, size_t unit);

bool measure_bytes(const cJSON *node, const char *what, Speller *speller, Extent *extent,
                   Problem *problem);

/* Builds bytes that this speller has measured. `run`, if given, is left unexpanded. The caller frees
 * data. */
Bytes expand_bytes(const cJSON *node, Speller *speller, const cJSON *run);

#endif
