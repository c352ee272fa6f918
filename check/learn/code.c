#include "check/learn/code.h"

/* A library may be far too large to list, so it is read in stretches as they are reached. */
enum { STRETCH = 16 * 1024, MOST_STRETCHES = 16, MOST_POINTERS = 64, DEEPEST_POINTER = 2 };

typedef LIST_OF(uint64_t) Addresses;

bool code_open(Code *code, const char *path, const char *own)
{
    *code = (Code){image_open(path), .has_lines = own};
    return code->image.elf && (!own || list_instructions(&code->image, 0, 0, own, &code->listing));
}

Instruction *code_at(const Code *code, uint64_t address)
{
    return LOOK_UP(&address, &code->listing, by_address);
}

static size_t index_of(Code *code, uint64_t address)
{
    if (code->has_lines) {
        const Instruction *in = code_at(code, address);
        return in ? (size_t)(in - code->listing.list) : NONE;
    }
    size_t known = code->listing.count;
    for (size_t i = 0; i < known; i++)
        if (code->listing.list[i].address == address)
            return i;
    if (code->stretches == MOST_STRETCHES)
        return NONE;
    code->stretches++;
    bool listed = list_instructions(&code->image, address, address + STRETCH, NULL, &code->listing);
    return listed && code->listing.count > known ? known : NONE;
}

/* Follows pointers, and tables of them, to code and to plain data. Either of those may be unwanted. */
static void follow(const Code *code, uint64_t address, size_t depth, Addresses *functions,
                   DataVisitor *visit, void *context)
{
    bool is_code;
    Bytes bytes = image_bytes_at(&code->image, address, &is_code);
    if (is_code) {
        if (functions)
            APPEND(functions, address);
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
static void mark_function(Code *code, size_t first, Addresses *queue)
{
    uint64_t furthest = 0;
    for (size_t i = first; i < code->listing.count && !code->listing.list[i].reached; i++) {
        Instruction *in = &code->listing.list[i];
        if (i > first && in->starts_function)
            return;
        in->reached = true;
        APPEND(&code->order, i);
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
    Addresses queue = {0};
    APPEND(&queue, address);
    for (size_t i = 0; i < queue.count; i++) {
        size_t first = index_of(code, queue.list[i]);
        if (first != NONE)
            mark_function(code, first, &queue);
    }
}
