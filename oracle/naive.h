/* The oracle: the definition of a match, byte by byte. */
#ifndef ORACLE_NAIVE_H
#define ORACLE_NAIVE_H

#include <stddef.h>

/* The least i >= from at which s[0..m) occurs in t[0..n), or SIZE_MAX. */
size_t naive_search(const unsigned char *s, size_t m, const unsigned char *t, size_t n,
                    size_t from);

#endif
