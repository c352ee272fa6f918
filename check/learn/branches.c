#include "check/learn/branches.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/elf/debug_file.h"
#include "check/places.h"
#include "check/supervise/trace.h"

#include <string.h>
#include <unistd.h>

/* Each takes a process, since the map only tells which blocks any case has run. */
enum { MOST_FAILING = 24 };

/* For a small case. One that hangs has run its branches long before. */
#define TRACED_SECONDS 0.1

typedef struct {
    uint32_t slot, stamp;
} Block;

typedef LIST_OF(Block) Slots;

static int by_stamp(const void *a, const void *b)
{
    const Block *x = a;
    const Block *y = b;
    return (x->stamp > y->stamp) - (x->stamp < y->stamp);
}

/* The map after these cases, or an empty one. */
static Buffer trace(Runner *runner, const Setup *setup, const Case *cases, size_t count)
{
    Batch batch = {0};
    for (size_t i = 0; i < count; i++)
        batch_add_judged(&batch, &cases[i], shape_questions(setup->claims.shape));
    unlink(setup->program->trace);
    BatchSettings settings = {
        .seconds = TRACED_SECONDS, .observe = true, .first_stamp = STAMP_IN_ORDER};
    for (size_t from = 0; from < count && !refusal();) {
        BatchResult result = runner_run(runner, setup, &batch, from, settings);
        from += result.passed + (result.finding.kind != NO_FINDING);
    }
    batch_free(&batch);
    Buffer map = {0};
    buffer_read_file(&map, setup->program->trace);
    return map;
}

static uint32_t stamp_at(const Buffer *map, uint32_t slot)
{
    return slot < map->size / sizeof(uint32_t) ? ((const uint32_t *)(void *)map->data)[slot] : 0;
}

static void keep_where(Slots *slots, Buffer map, bool is_run)
{
    size_t count = 0;
    for (size_t i = 0; i < slots->count; i++)
        if ((stamp_at(&map, slots->list[i].slot) != 0) == is_run)
            slots->list[count++] = slots->list[i];
    slots->count = count;
    buffer_free(&map);
}

static Slots telling_slots(const Setup *setup, const Calls *failing, const Calls *passing)
{
    Runner *runner = runner_open(setup->program);
    Slots slots = {0};
    Buffer first = trace(runner, setup, failing->cases, 1);
    for (uint32_t slot = 0; slot < first.size / sizeof slot; slot++)
        if (stamp_at(&first, slot))
            APPEND(&slots, (Block){slot, stamp_at(&first, slot)});
    SORT(&slots, by_stamp);
    buffer_free(&first);
    keep_where(&slots, trace(runner, setup, passing->cases, passing->count), false);
    size_t stride = failing->count / MOST_FAILING + 1;
    for (size_t i = 1; i < failing->count && slots.count; i += stride)
        keep_where(&slots, trace(runner, setup, &failing->cases[i], 1), true);
    runner->close(runner);
    return slots;
}

Branches telling_branches(const Setup *traced, const Calls *failing, const Calls *passing,
                          Words *lines)
{
    Branches branches = {0};
    if (!failing->count || !passing->count)
        return branches;
    /* Coverage is being measured in the build's own map. */
    Program program = *traced->program;
    program.trace = temporary_path("branches.trace");
    Setup setup = *traced;
    setup.program = &program;
    Slots slots = telling_slots(&setup, failing, passing);
    if (!slots.count)
        return branches;
    DebugFile file = debug_file_open(program.library);
    EACH (const Block, block, &slots) {
        Words places = {0};
        add_source_lines(&file, ADDRESS_IN_PROBE(block->slot), &places);
        const char *place = places.count ? places.list[0] : NULL;
        if (place && !is_subjects_own(place))
            continue;
        if (branches.count < MOST_BRANCHES)
            branches.list[branches.count++] = block->slot;
        if (place && !has_ending(place, ":0"))
            words_add_once(lines, short_path(place));
    }
    dwfl_end(file.session);
    return branches;
}
