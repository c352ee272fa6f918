/* Which branches and lines of a traced build have run. */
#include "check/learn/study.h"

#include "check/supervise/trace.h"

#include <string.h>

/* Instructions from a branch to the probe of its outcome, at most. */
enum { LONGEST_APPROACH = 24 };

/* Lines that never ran are named as one range across gaps without code of up to this many lines. */
enum { WIDEST_GAP = 4 };

/* The block that is entered from here without another decision, or NULL. */
static TracedBlock *block_after(const Blocks *b, const Instruction *in)
{
    const Instruction *end = b->code->listing.list + b->code->listing.count;
    for (size_t steps = 0; in && in < end && steps < LONGEST_APPROACH; steps++) {
        if (in->flow == PROBE)
            return LOOK_UP(in, b, by_address);
        if (in->flow == JUMP)
            in = code_at(b->code, in->target);
        else if (in->flow == ONWARD)
            in++;
        else
            return NULL;
    }
    return NULL;
}

/* A compiler may add jumps of its own within a block, and those lead the same way. */
static void note_outcomes(Blocks *b, const Instruction *decision, size_t before)
{
    TracedBlock *outcomes[] = {block_after(b, decision + 1),
                               block_after(b, code_at(b->code, decision->target))};
    for (size_t i = 0; i < 2 && outcomes[0] != outcomes[1]; i++)
        if (outcomes[i] && !outcomes[i]->decision) {
            outcomes[i]->decision = decision;
            outcomes[i]->before = before;
        }
}

static void walk(Blocks *b, const Instruction *in, bool *walked)
{
    const Instruction *list = b->code->listing.list;
    for (; in && in < list + b->code->listing.count && !walked[in - list]; in++) {
        walked[in - list] = true;
        if (in->flow == PROBE)
            block_after(b, in)->is_entered = true;
        if (in->flow == BRANCH || in->flow == JUMP)
            walk(b, code_at(b->code, in->target), walked);
        if (never_goes_onward(in))
            return;
    }
}

/* Nothing is seen to lead to the cases of a switch, nor to what runs as an exception passes. */
static void find_outcomes(Blocks *b)
{
    const Code *code = b->code;
    bool *walked = keep(allocate(code->listing.count, sizeof *walked));
    const Instruction *table = NULL;
    size_t passed = 0;
    EACH (const Instruction, in, &code->listing) {
        if (in->starts_function)
            table = NULL;
        if (in->flow == TABLE)
            table = in;
        bool is_case = table && in->flow == PROBE && !walked[in - code->listing.list];
        if (is_case)
            b->list[passed].decision = table;
        if (is_case || in->starts_function)
            walk(b, in, walked);
        if (in->flow == PROBE)
            passed++;
        if (in->keeps_condition && in->file && passed)
            b->list[passed - 1].comparison = in;
        if (in->flow == BRANCH)
            note_outcomes(b, in, passed ? passed - 1 : NONE);
    }
}

Blocks blocks_open(Code *code)
{
    Blocks b = {.code = code};
    EACH (const Instruction, in, &code->listing)
        if (in->flow == PROBE)
            APPEND(&b, (TracedBlock){in->address, in, .before = NONE});
    if (b.list)
        find_outcomes(&b);
    return b;
}

void blocks_update(Blocks *b)
{
    Buffer trace = {0};
    buffer_read_file(&trace, kept(TRACE_FILE, b->code->image.path));
    const uint32_t *stamps = (void *)trace.data;
    EACH (TracedBlock, block, b) {
        /* The tracer knows a block by the address that its call returns to. */
        const Instruction *after = block->probe;
        if (after + 1 < b->code->listing.list + b->code->listing.count)
            after++;
        size_t slot = TRACE_SLOT(after->address);
        block->stamp = slot < trace.size / sizeof *stamps ? in_map_order(stamps[slot]) : 0;
        const Instruction *start = block->probe;
        if (!block->stamp || start->reached)
            continue;
        while (start > b->code->listing.list && !start->starts_function)
            start--;
        code_reach(b->code, start->address);
    }
    buffer_free(&trace);
}

/* A block that only joins two ways has no line, and goes by that of its decision. */
static const Instruction *place_of(const TracedBlock *block)
{
    return block->decision && block->decision->file ? block->decision : block->probe;
}

static bool is_reachable(const TracedBlock *block)
{
    return block->probe->reached && (block->is_entered || block->stamp);
}

static bool counts(const TracedBlock *block)
{
    return is_reachable(block) && place_of(block)->file;
}

bool block_is_missed(const TracedBlock *block)
{
    return counts(block) && !block->stamp;
}

typedef enum { MISSED = 1, RAN = 2, UNTAKEN = 4 } Mark;

typedef struct {
    const char *file;
    unsigned line, marks;
} Line;

typedef LIST_OF(Line) Lines;

static int by_place(const void *a, const void *b)
{
    const Line *x = a;
    const Line *y = b;
    int files = strcmp(x->file, y->file);
    return files ? files : (x->line > y->line) - (x->line < y->line);
}

static void mark_line(Lines *lines, const Instruction *in, Mark mark)
{
    if (in->file)
        APPEND(lines, (Line){in->file, in->line, mark});
}

/* Its last jump is left out, which may have the line of the place that it leads to. */
static void mark_block(const Code *code, const TracedBlock *block, Lines *lines)
{
    for (const Instruction *in = block->probe + 1; in < code->listing.list + code->listing.count;
         in++) {
        if (in->starts_function || in->flow == PROBE || never_goes_onward(in))
            break;
        mark_line(lines, in, block->stamp ? RAN : MISSED);
        if (in->flow == BRANCH)
            break;
    }
    if (block->decision && !block->stamp)
        mark_line(lines, place_of(block), UNTAKEN);
}

/* One for each line that has code, in order. */
static Lines marked_lines(const Blocks *b)
{
    Lines marks = {0};
    EACH (const TracedBlock, block, b)
        if (is_reachable(block))
            mark_block(b->code, block, &marks);
    SORT(&marks, by_place);
    Lines lines = {0};
    EACH (const Line, mark, &marks)
        if (lines.count && by_place(&lines.list[lines.count - 1], mark) == 0)
            lines.list[lines.count - 1].marks |= mark->marks;
        else
            APPEND(&lines, *mark);
    return lines;
}

static bool continues_range(const Line *line, const Line *next)
{
    if (next->marks & RAN)
        return false;
    return strcmp(next->file, line->file) == 0 && next->line - line->line <= WIDEST_GAP;
}

static void name_lines(const Line *list, size_t count, Coverage *coverage)
{
    for (size_t i = 0; i < count; i++) {
        const Line *first = &list[i];
        if (first->marks & RAN) {
            if (first->marks & UNTAKEN)
                words_add(&coverage->partly_ran, "%s:%u", first->file, first->line);
            continue;
        }
        while (i + 1 < count && continues_range(&list[i], &list[i + 1]))
            i++;
        if (first == &list[i])
            words_add(&coverage->never_ran, "%s:%u", first->file, first->line);
        else
            words_add(&coverage->never_ran, "%s:%u-%u", first->file, first->line, list[i].line);
    }
}

Coverage coverage_of(const Blocks *b)
{
    Coverage coverage = {.obstacle = "none of its own lines was seen to run"};
    EACH (const TracedBlock, block, b) {
        if (!counts(block))
            continue;
        if (block->stamp)
            coverage.obstacle = NULL;
        if (block->decision)
            coverage.branches++;
        if (block->decision && block->stamp)
            coverage.taken++;
    }
    Lines lines = coverage.obstacle ? (Lines){0} : marked_lines(b);
    name_lines(lines.list, lines.count, &coverage);
    return coverage;
}
