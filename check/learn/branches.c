#include "check/learn/branches.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/elf/debug_file.h"
#include "check/places.h"
#include "check/supervise/trace.h"

#include <string.h>
#include <unistd.h>

/* Each takes a process, since the map only tells which blocks any case has run. */
enum { MOST_FAILING = 16, CASES_TO_A_STRAY = 4 };

/* For a small case. One that hangs has run its branches long before. */
#define TRACED_SECONDS 0.1

static int by_stamp(const void *a, const void *b)
{
    const RunBlock *x = a;
    const RunBlock *y = b;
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
    return slot < map->size / sizeof(uint32_t)
               ? in_map_order(((const uint32_t *)(void *)map->data)[slot])
               : 0;
}

static RunBlocks blocks_in(Buffer map)
{
    RunBlocks blocks = {0};
    for (uint32_t slot = 0; slot < map.size / sizeof slot; slot++)
        if (stamp_at(&map, slot))
            APPEND(&blocks, (RunBlock){slot, .stamp = stamp_at(&map, slot)});
    SORT(&blocks, by_stamp);
    buffer_free(&map);
    return blocks;
}

/* Counts against each block that the map lacks. */
static void count_absences(RunBlocks *blocks, Buffer map)
{
    EACH (RunBlock, each, blocks)
        each->absences += !stamp_at(&map, each->slot);
    buffer_free(&map);
}

/* A neighbour may fail through another fault, so a few may go another way. */
static RunBlocks shared_blocks(Runner *runner, const Setup *setup, const Calls *failing)
{
    RunBlocks first = blocks_in(trace(runner, setup, failing->cases, 1));
    size_t traced = 1;
    for (size_t i = 1; i < failing->count; i += failing->count / MOST_FAILING + 1, traced++)
        count_absences(&first, trace(runner, setup, &failing->cases[i], 1));
    RunBlocks shared = {0};
    EACH (const RunBlock, each, &first)
        if (each->absences <= traced / CASES_TO_A_STRAY)
            APPEND(&shared, *each);
    return shared;
}

static RunBlocks not_in(const RunBlocks *blocks, Buffer map)
{
    RunBlocks absent = {0};
    EACH (const RunBlock, each, blocks)
        if (!stamp_at(&map, each->slot))
            APPEND(&absent, *each);
    buffer_free(&map);
    return absent;
}

static void add_telling(FaultPath *path, const RunBlocks *blocks, const char *library)
{
    DebugFile file = debug_file_open(library);
    EACH (const RunBlock, block, blocks) {
        Words places = {0};
        add_source_lines(&file, ADDRESS_IN_PROBE(block->slot), &places);
        const char *place = places.count ? places.list[0] : NULL;
        if (place && !is_subjects_own(place))
            continue;
        if (!path->branch)
            path->branch = block->slot;
        /* A block that only joins two ways has no line. */
        if (place && !has_ending(place, ":0"))
            words_add_once(&path->lines, short_path(place));
    }
    dwfl_end(file.session);
}

FaultPath trace_fault(const Setup *traced, const Calls *failing, const Calls *passing)
{
    FaultPath path = {0};
    if (!failing->count)
        return path;
    /* Coverage is being measured in the build's own map. */
    Program program = *traced->program;
    program.trace = temporary_path("branches.trace");
    Setup setup = *traced;
    setup.program = &program;
    Runner *runner = runner_open(&program);
    path.shared = shared_blocks(runner, &setup, failing);
    RunBlocks telling = {0};
    if (passing->count)
        telling = not_in(&path.shared, trace(runner, &setup, passing->cases, passing->count));
    runner->close(runner);
    if (telling.count)
        add_telling(&path, &telling, program.library);
    return path;
}

bool path_has(const FaultPath *path, uint32_t branch)
{
    EACH (const RunBlock, each, &path->shared)
        if (each->slot == branch)
            return true;
    return false;
}
