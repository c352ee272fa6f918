#include "check/learn/code.h"

#include <stdlib.h>

/* A library may be far too large to list, so it is read in stretches as they are reached. */
enum { STRETCH = 16 * 1024, MOST_STRETCHES = 16, MOST_POINTERS = 64, DEEPEST_POINTER = 2 };

static bool add_listing(Code *code, uint64_t from, uint64_t to, const char *own)
{
    size_t size = code->count * sizeof *code->list;
    Buffer more = {0};
    bool listed = list_instructions(code->image.path, from, to, own, &more);
    Buffer all = {0};
    buffer_add(&all, code->list, size);
    buffer_add(&all, more.data, more.size);
    buffer_free(&more);
    free(code->list);
    code->list = (Instruction *)(void *)all.data;
    code->count = all.size / sizeof *code->list;
    return listed;
}

bool code_open(Code *code, const char *path, const char *own)
{
    *code = (Code){.has_lines = own};
    return image_open(&code->image, path) && (!own || add_listing(code, 0, 0, own));
}

void code_close(Code *code)
{
    image_close(&code->image);
    free(code->list);
    buffer_free(&code->order);
}

static int by_address(const void *address, const void *instruction)
{
    uint64_t x = *(const uint64_t *)address;
    uint64_t y = ((const Instruction *)instruction)->address;
    return (x > y) - (x < y);
}

Instruction *code_at(const Code *code, uint64_t address)
{
    return code->count ? bsearch(&address, code->list, code->count, sizeof *code->list, by_address)
                       : NULL;
}

static size_t index_of(Code *code, uint64_t address)
{
    if (code->has_lines)
        return code_at(code, address) ? (size_t)(code_at(code, address) - code->list) : NONE;
    size_t known = code->count;
    for (size_t i = 0; i < known; i++)
        if (code->list[i].address == address)
            return i;
    bool listed =
        code->stretches++ < MOST_STRETCHES && add_listing(code, address, address + STRETCH, NULL);
    return listed && code->count > known ? known : NONE;
}

/* Follows pointers, and tables of them, to code and to plain data. Either of those may be unwanted. */
static void follow(const Code *code, uint64_t address, size_t depth, Buffer *functions,
                   DataVisitor *visit, void *context)
{
    bool is_code;
    Bytes bytes = image_bytes_at(&code->image, address, &is_code);
    size_t size = (size_t)image_object_size(&code->image, address);
    bool points = false;
    for (size_t i = 0; !is_code && depth < DEEPEST_POINTER + 1 &&
                       i < smaller(larger(size / sizeof address, 1), MOST_POINTERS);
         i++) {
        uint64_t target = image_pointer_at(&code->image, address + i * sizeof address);
        points = points || target;
        if (target)
            follow(code, target, depth + 1, functions, visit, context);
    }
    if (is_code && functions)
        buffer_add(functions, &address, sizeof address);
    if (!is_code && !points && bytes.size && visit)
        visit(context, bytes_of(bytes.data, size ? smaller(size, bytes.size) : bytes.size), size);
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
        if (!code->image.names_every_function && in->flow >= JUMP && in->flow <= END &&
            in->address >= furthest)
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
