/* What a case's terms mean. */
#ifndef ORACLE_TERMS_H
#define ORACLE_TERMS_H

#include "oracle/case.h"

static inline bool is_letter(uint32_t unit)
{
    return (unit >= 'a' && unit <= 'z') || (unit >= 'A' && unit <= 'Z');
}

enum { CASE_BIT = 'a' - 'A' };

/* How much of the text a match may lie in: all of it, unless it is bounded. */
size_t searched_length(const Case *c);
Bytes searched_text(const Case *c);

/* The same case with only that much text, and without capitals if it ignores case, so that a match is
 * a match of bytes. It may point into `room`. */
Case case_as_searched(const Case *c, Buffer *room);

/* Puts a case under another contract. A start or a bound that it gains takes nothing from the text, for
 * a search for the `last` match or another. False if it has something that the contract lacks. */
bool case_adopt(Case *c, unsigned contract, bool last);

/* A case like this one but for its bytes. A start or bound at the text's end stays there. */
Case case_with(const Case *like, Bytes pattern, Bytes text);

/* With so many copies of each byte, which last as long as the task. */
Case case_stretched(const Case *c, size_t times);

/* Moves the start and the bound as the text loses `count` bytes at `at`, or gains them at its front. */
void terms_after_erasing(Case *c, size_t at, size_t count);
void terms_after_prepending(Case *c, size_t count);

#endif
