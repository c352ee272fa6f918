/* What every cmocka test file needs. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include "oracle/case.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define LITERAL(text) bytes_of(text, sizeof(text) - 1)

static inline uint64_t digest_of(uint64_t digest, const Case *c)
{
    const Placement *p = &c->placement;
    uint64_t parts[] = {fingerprint(c->pattern.data, c->pattern.size),
                        fingerprint(c->text.data, c->text.size),
                        p->pattern.side,
                        p->pattern.offset,
                        p->text.side,
                        p->text.offset,
                        p->bait,
                        p->stack,
                        p->chunk_count,
                        p->chunks[0],
                        p->chunks[1],
                        p->chunks[2],
                        p->chunks[3]};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        digest = digest * 1000003 + parts[i];
    return digest;
}

#endif
