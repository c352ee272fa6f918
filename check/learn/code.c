#include "check/learn/code.h"

#include <stdlib.h>

/* A library may be far too large to list, so it is read in stretches as they are reached. */
enum { STRETCH = 16 * 1024, MOST_STRETCHES = 16, MOST_POINTERS = 64, DEEPEST_POINTER = 2 };

static bool add_listing(Code *code, uint64_t from, uint64_t to, const char *own)
{
    bool listed = list_instructions(code->image.path, from, to, own, &code->listing);
    code->list = (Instruction *)(void *)buffer_text(&code->listing);
    code->count = code->listing.size / sizeof *code->list;
    return listed;
}

bool code_open(Code *code, const char *path, const char *own)
{
    *code = (Code){.has_lines = own};
    if (!image_open(&code->image, path))
        return false;
    return !code->has_lines || add_listing(code, 0, 0, own);
}

void code_close(Code *code)
{
    image_close(&code->image);
    buffer_free(&code->listing);
    buffer_free(&code->order);
}

Instruction *code_at(const Code *code, uint64_t address)
{
    return bsearch(&address, code->list, code->count, sizeof *code->list, by_address);
}

static size_t index_of(Code *code, uint64_t address)
{
    if (code->has_lines) {
        const Instruction *in = code_at(code, address);
        return in ? (size_t)(in - code->list) : NONE;
    }
    size_t known = code->count;
    for (size_t i = 0; i < known; i++)
        if (code->list[i].address == address)
            return i;
    if (code->stretches == MOST_STRETCHES)
        return NONE;
    code->stretches++;
    bool listed = add_listing(code, address, address + STRETCH, NULL);
    return listed && code->count > known ? known : NONE;
}

/* Follows pointers, and tables of them, to code and to plain data. Either of those may be unwanted. */
static void follow(const Code *code, uint64_t address, size_t depth, Buffer *functions,
                   DataVisitor *visit, void *context)
{
    bool is_code;
    Bytes bytes = image_bytes_at(&code->image, address, &is_code);
    if (is_code) {
        if (functions)
            buffer_add(functions, &address, sizeof address);
        return;
    }
    size_t size = (size_t)image_object_size(&code->image, address);
    size_t slots = smaller(larger(size / sizeof address, 1), MOST_POINTERS);
    bool points = false;
    for (size_t i = 0; depth <= DEEPEST_POINTER && i < slots; i++) {
        uint64_t target = image_pointer_at(&code->image, address + i * sizeof address);
        if (target) {
            points = true;
            follow(code, target, depth + 1, functions, visit, context);
        }
    }
    if (points || bytes.size == 0 || !visit)
        return;
    bool is_whole = size > 0;
    if (is_whole)
        bytes.size = smaller(size, bytes.size);
    visit(context, bytes, is_whole);
}

void code_visit_data(const Code *code, uint64_t address, DataVisitor *visit, void *context)
{
    follow(code, address, 0, NULL, visit, context);
}

/* Without symbols, a function is taken to end where nothing before it jumps further. */
static void mark_function(Code *code, size_t first, Buffer *queue)
{
    uint64_t furthest = 0;
    for (size_t i = first; i < code->count && !code->list[i].reached; i++) {
        Instruction *in = &code->list[i];
        if (i > first && in->starts_function)
            return;
        in->reached = true;
        buffer_add(&code->order, &i, sizeof i);
        if (in->target)
            follow(code, in->target, 0, queue, NULL, NULL);
        if (in->flow == BRANCH && in->target > furthest && in->target - in->address < STRETCH)
            furthest = in->target;
        if (!code->image.names_every_function && never_goes_onward(in) && in->address >= furthest)
            return;
    }
}

void code_reach(Code *code, uint64_t address)
{
    Buffer queue = {0};
    buffer_add(&queue, &address, sizeof address);
    for (size_t i = 0; i < queue.size / sizeof address; i++) {
        size_t first = index_of(code, ((const uint64_t *)(void *)queue.data)[i]);
        if (first != NONE)
            mark_function(code, first, &queue);
    }
    buffer_free(&queue);
}
