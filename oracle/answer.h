/* Asking a built-in search, and comparing anyone's answer with the truth. */
#ifndef ORACLE_ANSWER_H
#define ORACLE_ANSWER_H

#include "oracle/finding.h"
#include "oracle/subject.h"

/* A built-in search with its pattern. */
typedef struct {
    Bytes pattern;
    kmpcheck_pattern *tables; /* NULL for the naive search, which has none */
} Prepared;

/* False when memory runs out. */
bool prepare(Prepared *prepared, const Subject *builtin, Bytes pattern);

/* For FIRST, LAST or COUNT. */
size_t ask(const Prepared *prepared, Question question, Bytes text);
void ask_all(const Prepared *prepared, Bytes text, kmpcheck_found *found, void *context);

/* Puts the question and its right answer in the finding. */
void name_question(const Truth *truth, Question question, Finding *finding);

/* The same for whether there is a match. */
void name_presence(const Truth *truth, Finding *finding);

/* Each of these returns false after filling in the finding. */
bool answer_is_right(const Truth *truth, Question question, size_t answer, Finding *finding);
bool prepared_is_right(const Prepared *prepared, Question question, Bytes text, const Truth *truth,
                       Finding *finding);

/* Compares offsets as they come: pass `check_offset` as the callback, then call `list_is_right`. */
typedef struct {
    const Truth *truth;
    Finding *finding;
    size_t seen;
    uint64_t last;
    bool wrong;
} ListCheck;

void check_offset(void *list_check, uint64_t offset);
bool list_is_right(const ListCheck *check);

/* Compares `count` entries with the table of that name, less those that no search builds unless
 * `whole` is set. */
bool table_is_right(const char *name, Bytes pattern, const ptrdiff_t *entries, size_t count,
                    bool whole, Finding *finding);

#endif
