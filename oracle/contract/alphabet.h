/* Wide text is kept as bytes, each of which stands for a unit. So all that makes, shrinks and searches
 * cases works on it unchanged, and only what hands a case over or shows it needs the units. */
#ifndef ORACLE_CONTRACT_ALPHABET_H
#define ORACLE_CONTRACT_ALPHABET_H

#include "base/buffer.h"

enum { ALPHABET_SIZE = 256, LARGEST_CHARACTER = 0x10ffff };

/* No two are equal, and byte 0 stands for unit 0. */
typedef struct {
    uint32_t units[ALPHABET_SIZE];
} Alphabet;

/* Where one is read, NULL is the alphabet in which each byte stands for its own value. */
static inline uint32_t unit_of(const Alphabet *alphabet, uint8_t byte)
{
    return alphabet ? alphabet->units[byte] : byte;
}

uint32_t largest_unit(const Alphabet *alphabet);

/* The byte that stands for the unit, or ALPHABET_SIZE. */
size_t byte_of_unit(const Alphabet *alphabet, uint32_t unit);

/* Makes each byte stand for its own value. */
void alphabet_reset(Alphabet *alphabet);

/* A byte that had this unit gets the other's in exchange. Does nothing if either is 0. */
void alphabet_assign(Alphabet *alphabet, uint8_t byte, uint32_t unit);

/* Appends the units, of `unit` bytes each and with the low byte first, as hex digits. */
void buffer_print_units(Buffer *out, const uint8_t *data, size_t size, const Alphabet *alphabet,
                        size_t unit);

#endif
