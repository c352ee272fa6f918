#include "check/learn/coverage.h"

#include "check/supervise/trace.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Instructions from a branch to the probe of its outcome, at most. */
enum { LONGEST_APPROACH = 24 };

/* Lines that never ran are named as one range across gaps without code of up to this many lines. */
enum { WIDEST_GAP = 4 };

static int by_probe(const void *probe, const void *block)
{
    const Instruction *other = ((const Block *)block)->probe;
    return ((const Instruction *)probe > other) - ((const Instruction *)probe < other);
}

/* The block that is entered from here without another decision, or NULL. */
static Block *block_after(const Blocks *b, const Instruction *in)
{
    const Instruction *end = b->code->list + b->code->count;
    for (size_t steps = 0; in && in < end && steps < LONGEST_APPROACH; steps++) {
        if (in->flow == PROBE)
            return bsearch(in, b->blocks, b->count, sizeof *b->blocks, by_probe);
        in = in->flow == JUMP ? code_at(b->code, in->target) : in->flow == ONWARD ? in + 1 : NULL;
    }
    return NULL;
}

/* A compiler may add jumps of its own within a block, and those lead the same way. */
static void note_outcomes(Blocks *b, const Instruction *decision, size_t before)
{
    Block *outcomes[] = {block_after(b, decision + 1),
                         block_after(b, code_at(b->code, decision->target))};
    for (size_t i = 0; i < 2 && outcomes[0] != outcomes[1]; i++)
        if (outcomes[i] && !outcomes[i]->decision) {
            outcomes[i]->decision = decision;
            outcomes[i]->before = before;
        }
}

static void walk(Blocks *b, const Instruction *in, bool *walked)
{
    const Instruction *list = b->code->list;
    for (; in && in < list + b->code->count && !walked[in - list]; in++) {
        walked[in - list] = true;
        if (in->flow == PROBE)
            block_after(b, in)->is_entered = true;
        if (in->flow == BRANCH || in->flow == JUMP)
            walk(b, code_at(b->code, in->target), walked);
        if (in->flow >= JUMP && in->flow <= END)
            return;
    }
}

/* Nothing is seen to lead to the cases of a switch, nor to what runs as an exception passes. */
static void find_outcomes(Blocks *b)
{
    const Code *code = b->code;
    bool *walked = allocate(code->count, sizeof *walked);
    const Instruction *table = NULL;
    size_t passed = 0;
    for (const Instruction *in = code->list; in < code->list + code->count; in++) {
        table = in->flow == TABLE ? in : in->starts_function ? NULL : table;
        bool is_case = table && in->flow == PROBE && !walked[in - code->list];
        if (is_case)
            b->blocks[passed].decision = table;
        if (is_case || in->starts_function)
            walk(b, in, walked);
        passed += in->flow == PROBE;
        if (in->keeps_condition && in->file && passed)
            b->blocks[passed - 1].comparison = in;
        if (in->flow == BRANCH)
            note_outcomes(b, in, passed ? passed - 1 : NONE);
    }
    free(walked);
}

Blocks blocks_open(Code *code)
{
    Blocks b = {.code = code};
    b.map = map_trace(code->image.path, &b.slots);
    Buffer list = {0};
    for (size_t i = 0; i < code->count; i++)
        if (code->list[i].flow == PROBE)
            buffer_add(&list, &(Block){&code->list[i], .before = NONE}, sizeof(Block));
    b.count = list.size / sizeof(Block);
    b.blocks = (Block *)(void *)buffer_text(&list);
    find_outcomes(&b);
    return b;
}

void blocks_close(Blocks *b)
{
    if (b->map)
        munmap(b->map, b->slots * sizeof *b->map);
    free(b->blocks);
}

void blocks_update(Blocks *b)
{
    for (Block *block = b->blocks; block < b->blocks + b->count; block++) {
        size_t slot =
            TRACE_SLOT(block->probe[block->probe + 1 < b->code->list + b->code->count].address);
        block->stamp = slot < b->slots ? b->map[slot] : 0;
        const Instruction *start = block->probe;
        if (!block->stamp || start->reached)
            continue;
        while (start > b->code->list && !start->starts_function)
            start--;
        code_reach(b->code, start->address);
    }
}

/* A block that only joins two ways has no line, and goes by that of its decision. */
static const Instruction *place_of(const Block *block)
{
    return block->decision && block->decision->file ? block->decision : block->probe;
}

static bool is_reachable(const Block *block)
{
    return block->probe->reached && (block->is_entered || block->stamp);
}

static bool counts(const Block *block)
{
    return is_reachable(block) && place_of(block)->file;
}

bool block_is_missed(const Block *block)
{
    return counts(block) && !block->stamp;
}

typedef enum { NOT_RUN = 1, RUN = 2, UNTAKEN = 4 } Mark;

typedef struct {
    const char *file;
    unsigned line, marks;
} Line;

static int by_place(const void *a, const void *b)
{
    const Line *x = a;
    const Line *y = b;
    int files = strcmp(x->file, y->file);
    return files ? files : (x->line > y->line) - (x->line < y->line);
}

static void mark_line(Buffer *lines, const Instruction *in, Mark mark)
{
    if (in->file)
        buffer_add(lines, &(Line){in->file, in->line, mark}, sizeof(Line));
}

/* One for each line that has code, in order. Returns how many. */
static size_t mark_lines(const Blocks *b, Buffer *lines)
{
    const Instruction *end = b->code->list + b->code->count;
    for (const Block *block = b->blocks; block < b->blocks + b->count; block++) {
        if (!is_reachable(block))
            continue;
        /* Its last jump may have the line of the place that it leads to. */
        for (const Instruction *in = block->probe + 1;
             in < end && (in->flow == ONWARD || in->flow == BRANCH) && !in->starts_function; in++) {
            mark_line(lines, in, block->stamp ? RUN : NOT_RUN);
            if (in->flow == BRANCH)
                break;
        }
        if (block->decision && !block->stamp)
            mark_line(lines, place_of(block), UNTAKEN);
    }
    Line *list = (Line *)(void *)buffer_text(lines);
    size_t count = 0;
    qsort(list, lines->size / sizeof *list, sizeof *list, by_place);
    for (size_t i = 0; i < lines->size / sizeof *list; i++)
        if (count && by_place(&list[count - 1], &list[i]) == 0)
            list[count - 1].marks |= list[i].marks;
        else
            list[count++] = list[i];
    return count;
}

Coverage coverage_of(const Blocks *b)
{
    Coverage coverage = {.obstacle = "none of its own lines was seen to run"};
    for (const Block *block = b->blocks; block < b->blocks + b->count; block++) {
        if (counts(block) && block->stamp)
            coverage.obstacle = NULL;
        coverage.branches += block->decision && counts(block);
        coverage.taken += block->decision && counts(block) && block->stamp;
    }
    if (coverage.obstacle)
        return coverage;
    Buffer lines = {0};
    size_t count = mark_lines(b, &lines);
    const Line *list = (const Line *)(void *)lines.data;
    for (size_t i = 0, last; i < count; i = last + 1) {
        const Line *first = &list[last = i];
        while (!(first->marks & RUN) && last + 1 < count && !(list[last + 1].marks & RUN) &&
               strcmp(list[last + 1].file, first->file) == 0 &&
               list[last + 1].line - list[last].line <= WIDEST_GAP)
            last++;
        if (last > i)
            words_add(&coverage.never_ran, "%s:%u-%u", first->file, first->line, list[last].line);
        else if (!(first->marks & RUN) || (first->marks & UNTAKEN))
            words_add(first->marks & RUN ? &coverage.partly_ran : &coverage.never_ran, "%s:%u",
                      first->file, first->line);
    }
    buffer_free(&lines);
    return coverage;
}

void coverage_free(Coverage *coverage)
{
    words_free(&coverage->never_ran);
    words_free(&coverage->partly_ran);
}
