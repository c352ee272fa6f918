/* The map of a traced build: for each block, the stamp of the first case that ran it, or 0. It lies in
 * a file beside the library, so that it outlasts every process. */
#ifndef CHECK_SUPERVISE_TRACE_H
#define CHECK_SUPERVISE_TRACE_H

#include <stddef.h>
#include <stdint.h>

/* A block is known by where its call of the tracer returns to. No call is shorter than four bytes. */
#define TRACE_SLOT(address) ((size_t)(address) / 4)
#define ADDRESS_IN_PROBE(slot) ((uint64_t)(slot)*4 - 1)
#define TRACE_FILE "%s.trace"

/* From this stamp on, each block that is new to the map gets the next. They then tell its order. */
#define STAMP_IN_ORDER 0x80000000U

/* To or from the order of a map, which has the lowest byte first on any CPU. */
static inline uint32_t in_map_order(uint32_t stamp)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap32(stamp) : stamp;
}

typedef void TraceFunction(uint32_t *map, size_t slots, uint32_t stamp);

#endif
