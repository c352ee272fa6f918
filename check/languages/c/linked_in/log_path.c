/* Linked into a subject, not into kmpcheck: counts the blocks that it runs, and on request logs those and its
 * comparisons. It calls nothing, since the subject may have its own version of any function. */
#include "check/supervise/path_log.h"

#include <stdbool.h>

enum { PLACES = 1 << 20, OUTCOME_BITS = 8, LEAST_STRUCT = 2, LARGEST_STRUCT = 32 };

extern const char __ehdr_start[] __attribute__((visibility("hidden")));
__attribute__((visibility("hidden"))) uint64_t kmpcheck_steps;

static PathLog *path_log;
static uint64_t watched, room, steps_before, patience, last_step = UINT64_MAX;
static bool logs_all;

/* For each slot, the last call that reached it, and below that a bit for each outcome which it had there. */
static uint32_t seen[PLACES];
static uint32_t call;

uint64_t kmpcheck_work(void)
{
    return kmpcheck_steps;
}

static void log_event(uint64_t what, int64_t left, int64_t right)
{
    last_step = patience ? kmpcheck_steps + patience : UINT64_MAX;
    uint64_t index = in_log_order(path_log->count);
    if (index >= room)
        return;
    Event *event = &path_log->events[index];
    event->what = in_log_order(what);
    event->left = in_log_order((uint64_t)left);
    event->right = in_log_order((uint64_t)right);
    event->steps = in_log_order(kmpcheck_steps - steps_before);
    path_log->count = in_log_order(index + 1);
}

void kmpcheck_trace(uint32_t *map, size_t slots, uint32_t stamp)
{
    path_log = (PathLog *)(void *)map;
    room = (slots * sizeof *map - sizeof *path_log) / sizeof(Event);
    watched = in_log_order(path_log->watched);
    logs_all = !watched;
    call = stamp << OUTCOME_BITS;
    steps_before = kmpcheck_steps;
    patience = in_log_order(path_log->patience);
    log_event(CALL_BEGAN, stamp, 0);
}

static inline size_t slot_of(const void *caller)
{
    return TRACE_SLOT((uintptr_t)caller - (uintptr_t)__ehdr_start);
}

static inline bool is_new(size_t slot, Outcome outcome)
{
    uint32_t *place = &seen[slot % PLACES];
    uint32_t old = (*place ^ call) >> OUTCOME_BITS ? call : *place;
    if (old >> outcome & 1)
        return false;
    *place = old | 1U << outcome;
    return true;
}

void __sanitizer_cov_trace_pc(void)
{
    kmpcheck_steps++;
    size_t slot = slot_of(__builtin_return_address(0));
    if (!logs_all)
        return;
    if (is_new(slot, BLOCK_RAN)) {
        log_event((uint64_t)slot << SLOT_SHIFT | BLOCK_RAN, 0, 0);
    } else if (kmpcheck_steps > last_step) {
        path_log->was_cut = 1;
        __builtin_trap();
    }
}

static inline Outcome outcome_of(int64_t left, int64_t right)
{
    if ((left ^ right) < 0)
        return left < 0 ? WAS_BELOW_ZERO : MET_BELOW_ZERO;
    if (left == right)
        return WERE_EQUAL;
    return left < right ? WAS_LESS : WAS_GREATER;
}

static inline void note(const void *caller, unsigned flags, int64_t left, int64_t right)
{
    if (!path_log)
        return;
    size_t slot = slot_of(caller);
    Outcome outcome = outcome_of(left, right);
    if (logs_all ? is_new(slot, outcome) : slot == watched)
        log_event((uint64_t)slot << SLOT_SHIFT | flags | outcome, left, right);
}

/* The bits of small words stay apart, so that the value is about as wide as they are together. */
static int64_t folded(const char *bytes, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        size_t shift = (8 * i + i / 8 * 32 + i / 16 * 16) % 64;
        value ^= (uint64_t)(uint8_t)bytes[i] << shift;
    }
    return (int64_t)value;
}

/* A memcmp of two small things that stay where they are may be one of hashes. A window of the text moves. */
__attribute__((visibility("hidden"))) void kmpcheck_compared(const void *caller, const char *a,
                                                             const char *b, size_t size)
{
    static uintptr_t last_a;
    static uintptr_t last_b;
    if (!path_log || !a || !b || size < LEAST_STRUCT || size > LARGEST_STRUCT)
        return;
    if ((uintptr_t)a == last_a && (uintptr_t)b == last_b)
        note(caller, 0, folded(a, size), folded(b, size));
    last_a = (uintptr_t)a;
    last_b = (uintptr_t)b;
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define HOOK(name, type, flags)                                                                    \
    void __sanitizer_cov_trace_##name(type left, type right)                                       \
    {                                                                                              \
        note(__builtin_return_address(0), flags, left, right);                                     \
    }
#define IGNORED(name, type)                                                                        \
    void __sanitizer_cov_trace_##name(type left, type right)                                       \
    {                                                                                              \
        (void)left, (void)right;                                                                   \
    }
// NOLINTEND(bugprone-macro-parentheses)

HOOK(cmp2, uint16_t, 0)
HOOK(cmp4, int32_t, 0)
HOOK(cmp8, int64_t, 0)
HOOK(const_cmp2, uint16_t, LEFT_IS_CONSTANT)
HOOK(const_cmp4, int32_t, LEFT_IS_CONSTANT)
HOOK(const_cmp8, int64_t, LEFT_IS_CONSTANT)

/* Bytes are no sizes and no hashes, and a switch's cases show as blocks. */
IGNORED(cmp1, uint8_t)
IGNORED(const_cmp1, uint8_t)
IGNORED(cmpf, float)
IGNORED(cmpd, double)

void __sanitizer_cov_trace_switch(uint64_t value, const uint64_t *cases)
{
    (void)value, (void)cases;
}
