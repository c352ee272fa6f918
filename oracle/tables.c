#include "oracle/tables.h"

#include <string.h>

bool is_border(const uint8_t *p, size_t m, size_t length)
{
    for (size_t k = 0; k < length; k++)
        if (p[k] != p[m - length + k])
            return false;
    return true;
}

size_t longest_border(const uint8_t *p, size_t m)
{
    for (size_t length = m; length > 1; length--)
        if (is_border(p, m, length - 1))
            return length - 1;
    return 0;
}

static ptrdiff_t border_of_prefix(const uint8_t *p, size_t m, size_t j)
{
    (void)m;
    return (ptrdiff_t)longest_border(p, j);
}

static ptrdiff_t border_plus_one(const uint8_t *p, size_t m, size_t j)
{
    return j == 0 ? 0 : border_of_prefix(p, m, j) + 1;
}

static ptrdiff_t last_position(const uint8_t *p, size_t m, size_t byte)
{
    ptrdiff_t at = (ptrdiff_t)m - 1;
    while (at >= 0 && p[at] != byte)
        at--;
    return at;
}

/* The least shift that puts an equal byte of the pattern, or none, under the window's last byte. */
static ptrdiff_t least_shift(const uint8_t *p, size_t m, size_t byte)
{
    for (size_t shift = 1; shift < m; shift++)
        if (p[m - 1 - shift] == byte)
            return (ptrdiff_t)shift;
    return (ptrdiff_t)m;
}

static const TableDefinition definitions[] = {
    {.name = "f", .unbuilt = 1, .value = border_plus_one},
    {.name = "next", .value = border_of_prefix},
    {.name = "q", .first_index = 1, .value = border_of_prefix},
    {.name = "bc", .by_byte = true, .value = last_position},
    {.name = "shift", .by_byte = true, .value = least_shift},
};

const TableDefinition *table_definition(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(definitions); i++)
        if (strcmp(definitions[i].name, name) == 0)
            return &definitions[i];
    return NULL;
}

size_t table_length(const TableDefinition *table, size_t m)
{
    return table->by_byte ? BYTE_VALUES : m + table->unbuilt;
}
