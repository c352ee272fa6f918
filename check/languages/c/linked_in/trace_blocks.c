/* Linked into a subject, not into kmpcheck: notes which case first ran each of its blocks. It calls
 * nothing, since the subject may have its own version of any function. */
#include "check/supervise/trace.h"

extern const char __ehdr_start[] __attribute__((visibility("hidden")));

static uint64_t work;
static uint32_t *stamps;
static size_t stamp_count;
static uint32_t current;

/* Those of constructors, which run before there is a map. */
static size_t early[256];
static size_t early_count;

uint64_t kmpcheck_work(void)
{
    return work;
}

static void note(size_t slot)
{
    if (slot >= stamp_count || stamps[slot])
        return;
    stamps[slot] = in_map_order(current);
    if (current >= STAMP_IN_ORDER)
        current++;
}

void kmpcheck_trace(uint32_t *map, size_t slots, uint32_t stamp)
{
    stamps = map;
    stamp_count = slots;
    current = stamp;
    while (early_count)
        note(early[--early_count]);
}

static void note_early(size_t slot)
{
    size_t i = 0;
    while (i < early_count && early[i] != slot)
        i++;
    if (i == early_count && i < sizeof early / sizeof *early)
        early[early_count++] = slot;
}

void __sanitizer_cov_trace_pc(void)
{
    size_t slot = TRACE_SLOT((uintptr_t)__builtin_return_address(0) - (uintptr_t)__ehdr_start);
    work++;
    if (stamps)
        note(slot);
    else
        note_early(slot);
}
