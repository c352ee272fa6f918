/* Each algorithm's table, computed straight from its definition. Cubic time at worst. */
#ifndef ORACLE_TABLES_H
#define ORACLE_TABLES_H

#include "base/text.h"

enum { BYTE_VALUES = 256 };

typedef struct {
    const char *name;
    bool by_byte;       /* indexed by byte value, not by a length of prefix */
    size_t first_index; /* the index that the paper gives to entry 0 */
    size_t unbuilt;     /* entries at the end that the search has no use for */
    ptrdiff_t (*value)(const uint8_t *p, size_t m, size_t index);
} TableDefinition;

/* NULL for an unknown name. */
const TableDefinition *table_definition(const char *name);
size_t table_length(const TableDefinition *table, size_t m);

/* Whether the first `length` bytes of p[0..m) are also its last. */
bool is_border(const uint8_t *p, size_t m, size_t length);

/* The length of the longest border of p[0..m) other than itself; 0 for m = 0. */
size_t longest_border(const uint8_t *p, size_t m);

#endif
