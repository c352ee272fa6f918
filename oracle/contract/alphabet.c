#include "oracle/contract/alphabet.h"

#include "base/text.h"

#include <string.h>

uint32_t largest_unit(const Alphabet *alphabet)
{
    uint32_t largest = alphabet ? 0 : UINT8_MAX;
    for (size_t i = 0; alphabet && i < ALPHABET_SIZE; i++)
        largest = alphabet->units[i] > largest ? alphabet->units[i] : largest;
    return largest;
}

size_t byte_of_unit(const Alphabet *alphabet, uint32_t unit)
{
    if (unit < ALPHABET_SIZE && unit_of(alphabet, (uint8_t)unit) == unit)
        return unit;
    size_t byte = 0;
    while (byte < ALPHABET_SIZE && unit_of(alphabet, (uint8_t)byte) != unit)
        byte++;
    return byte;
}

void alphabet_reset(Alphabet *alphabet)
{
    for (uint32_t i = 0; i < ALPHABET_SIZE; i++)
        alphabet->units[i] = i;
}

void alphabet_assign(Alphabet *alphabet, uint8_t byte, uint32_t unit)
{
    if (!byte || !unit)
        return;
    size_t holder = byte_of_unit(alphabet, unit);
    if (holder < ALPHABET_SIZE)
        alphabet->units[holder] = alphabet->units[byte];
    alphabet->units[byte] = unit;
}

void buffer_print_units(Buffer *out, const uint8_t *data, size_t size, const Alphabet *alphabet,
                        size_t unit)
{
    if (unit == 1) {
        buffer_print_hex(out, data, size);
        return;
    }
    uint8_t block[4 * KIB];
    for (size_t done = 0; done < size;) {
        size_t used = 0;
        for (; done < size && used + 4 <= sizeof block; done++, used += unit) {
            uint32_t value = unit_of(alphabet, data[done]);
            uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16),
                               (uint8_t)(value >> 24)};
            memcpy(block + used, bytes, sizeof bytes);
        }
        buffer_print_hex(out, block, used);
    }
}
