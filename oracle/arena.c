#include "oracle/arena.h"

#include "base/fatal.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Weak, because the same object code runs with and without ASan in the process. */
void __asan_poison_memory_region(const volatile void *start, size_t size) __attribute__((weak));
void __asan_unpoison_memory_region(const volatile void *start, size_t size) __attribute__((weak));

void AnnotateIgnoreReadsBegin(const char *file, int line) __attribute__((weak));
void AnnotateIgnoreReadsEnd(const char *file, int line) __attribute__((weak));

#define GUARD MIB
#define RUN_BLOCK (2 * MIB)

enum { POISONED_GUARD = 4096 };

static void poison(const uint8_t *start, size_t size, bool poisoned)
{
    if (__asan_poison_memory_region)
        (poisoned ? __asan_poison_memory_region : __asan_unpoison_memory_region)(start, size);
}

static size_t round_up(size_t size, size_t unit)
{
    return (size + unit - 1) / unit * unit;
}

static uint8_t *map(uint8_t *at, size_t size, int protection, int file)
{
    int flags = (at ? MAP_FIXED : 0) | (file < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED);
    void *mapped = mmap(at, size, protection, flags | MAP_NORESERVE, file, 0);
    if (mapped == MAP_FAILED)
        die("cannot map %zu bytes for an argument: %s", size, last_error());
    return mapped;
}

static void protect(uint8_t *start, size_t size, int protection)
{
    if (mprotect(start, size, protection) != 0)
        die("cannot protect an argument: %s", last_error());
}

static int memory_file(size_t size)
{
    int file = memfd_create("kmpcheck", MFD_CLOEXEC);
    if (file < 0 || ftruncate(file, (off_t)size) != 0)
        die("cannot make memory for an argument: %s", last_error());
    return file;
}

static void withdraw_argument(Arena *arena)
{
    if (arena->huge) {
        munmap(arena->huge, arena->huge_size);
    } else if (arena->argument) {
        /* ASan keeps its marks for groups of eight bytes. */
        size_t slack = arena->before + ((uintptr_t)arena->argument - arena->before) % 8;
        poison(arena->argument - slack, round_up(slack + arena->length + arena->after, 8), true);
    }
    arena->huge = NULL;
    arena->argument = NULL;
}

void arena_free(Arena *arena)
{
    withdraw_argument(arena);
    if (arena->capacity) {
        poison(arena->readable - POISONED_GUARD, arena->capacity + 2 * (size_t)POISONED_GUARD,
               false);
        munmap(arena->readable - GUARD, arena->capacity + 2 * GUARD);
        munmap(arena->writable, arena->capacity);
    }
    *arena = (Arena){0};
}

bool arena_has_room_for_gigabytes(size_t unit)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur >= (uint64_t)(10 * unit) << 30;
}

static void reserve(Arena *arena, size_t needed)
{
    if (needed <= arena->capacity)
        return;
    arena_free(arena);
    size_t capacity = round_up(needed + needed / 2, PAGE);
    int file = memory_file(capacity);
    uint8_t *guarded = map(NULL, capacity + 2 * GUARD, PROT_NONE, -1);
    arena->readable = map(guarded + GUARD, capacity, PROT_READ, file);
    arena->writable = map(NULL, capacity, PROT_READ | PROT_WRITE, file);
    arena->capacity = capacity;
    close(file);
    poison(arena->readable - POISONED_GUARD, capacity + 2 * (size_t)POISONED_GUARD, true);
}

static size_t unit_in(const Surroundings *around)
{
    return unit_size(around->terms.contract);
}

static size_t start_of(Spot spot, size_t length, size_t capacity, const Surroundings *around)
{
    if (spot.side == AT_OFFSET)
        return PAGE - SPOT_PAGE + (spot.offset & ~(unit_in(around) - 1));
    return spot.side == GUARD_AFTER ? capacity - length : around->lead;
}

/* Sets argument[index], in units, to what the byte stands for. */
static void put(uint8_t *argument, ptrdiff_t index, uint8_t byte, const Terms *terms)
{
    if (terms->contract & UNIT_32)
        ((uint32_t *)(void *)argument)[index] = unit_of(terms->alphabet, byte);
    else if (terms->contract & UNIT_16)
        ((uint16_t *)(void *)argument)[index] = (uint16_t)unit_of(terms->alphabet, byte);
    else
        argument[index] = byte;
}

static void copy(uint8_t *to, const uint8_t *bytes, size_t count, Terms terms)
{
    if (count && !(terms.contract & WIDE))
        memcpy(to, bytes, count);
    for (size_t i = 0; (terms.contract & WIDE) && i < count; i++)
        put(to, (ptrdiff_t)i, bytes[i], &terms);
}

/* `size` counts bytes. */
static void fill(uint8_t *to, uint8_t byte, size_t size, Terms terms)
{
    if (!byte || !(terms.contract & WIDE))
        memset(to, byte, size);
    for (size_t i = 0; byte && (terms.contract & WIDE) && i < size / unit_size(terms.contract); i++)
        put(to, (ptrdiff_t)i, byte, &terms);
}

/* A match that overhangs an argument has the pattern's first or last byte outside it. */
static uint8_t inert_byte(const Bytes *pattern)
{
    uint8_t byte = 1;
    while (pattern->size && (byte == pattern->data[0] || byte == pattern->data[pattern->size - 1]))
        byte++;
    return byte;
}

/* The pattern over and over, from its byte `first` on. */
static void repeat(uint8_t *to, size_t count, const Bytes *pattern, size_t first, Terms terms)
{
    size_t unit = unit_size(terms.contract);
    size_t done = smaller(count, pattern->size - first);
    copy(to, pattern->data + first, done, terms);
    copy(to + done * unit, pattern->data, smaller(count - done, first), terms);
    for (done = pattern->size; done < count; done *= 2)
        memcpy(to + done * unit, to, smaller(done, count - done) * unit);
}

/* Fills what lies before argument[0] and from argument[size] on. */
static void surround(uint8_t *argument, size_t size, size_t room_before, size_t room_after,
                     const Surroundings *around)
{
    size_t m = around->pattern->size;
    size_t unit = unit_in(around);
    Terms terms = around->terms;
    bool baited = around->bait && m && !around->inert;
    size_t margin = baited ? bait_margin(m) : PLAIN_MARGIN;
    margin = larger(margin * unit, around->block);
    size_t before = smaller(margin + around->lead, room_before);
    size_t after = smaller(margin + around->padding, room_after);
    if (baited) {
        size_t bait = around->bait % m;
        size_t ahead = before / unit;
        repeat(argument + size, after / unit, around->pattern, (m - bait) % m, terms);
        repeat(argument - ahead * unit, ahead, around->pattern, (bait + m - ahead % m) % m, terms);
    } else {
        uint8_t byte = around->inert ? inert_byte(around->pattern) : 0;
        fill(argument - before, byte, before, terms);
        fill(argument + size, byte, after, terms);
    }
    if (around->terminated)
        put(argument + size, 0, 0, &terms);
}

/* Shows one small block over and over. Even fresh zeros would take real memory on some kernels. */
static void map_run(uint8_t *start, size_t size, uint8_t byte, Terms terms)
{
    /* Zeros need no filling, so they get a larger block and fewer mappings. */
    size_t step = byte ? RUN_BLOCK : 16 * RUN_BLOCK;
    int file = memory_file(step);
    uint8_t *block = map(NULL, step, PROT_READ | PROT_WRITE, file);
    fill(block, byte, byte ? step : 0, terms);
    munmap(block, step);
    for (size_t done = 0; done < size; done += step)
        map(start + done, smaller(step, size - done), PROT_READ, file);
    close(file);
}

static const uint8_t *place_huge(Arena *arena, const Bytes *bytes, Spot spot,
                                 const Surroundings *around)
{
    size_t capacity = round_up(arena->length + 3 * PAGE, PAGE);
    arena->huge_size = capacity + 2 * GUARD;
    arena->huge = map(NULL, arena->huge_size, PROT_NONE, -1);
    uint8_t *body = arena->huge + GUARD;
    size_t start = start_of(spot, arena->length, capacity, around);
    size_t run_start = start + bytes->run_at * unit_in(around);
    size_t run_end = run_start + bytes->run_length * unit_in(around);

    /* The middle, [low, high), is whole pages of the run that are never written. */
    size_t low = smaller(round_up(run_start + RUN_FRINGE, PAGE), capacity);
    size_t high = larger(low, (larger(run_end, RUN_FRINGE) - RUN_FRINGE) / PAGE * PAGE);
    protect(body, low, PROT_READ | PROT_WRITE);
    protect(body + high, capacity - high, PROT_READ | PROT_WRITE);
    copy(body + start, bytes->data, bytes->run_at, around->terms);
    fill(body + run_start, bytes->run_byte, smaller(low, run_end) - run_start, around->terms);
    if (run_end > high)
        fill(body + high, bytes->run_byte, run_end - high, around->terms);
    copy(body + run_end, bytes->data + bytes->run_at, bytes->size - bytes->run_at, around->terms);
    size_t length = bytes_length(bytes) * unit_in(around);
    surround(body + start, length, start, capacity - start - length, around);
    protect(body, low, PROT_READ);
    protect(body + high, capacity - high, PROT_READ);
    if (around->whole_run && high > low)
        map_run(body + low, high - low, bytes->run_byte, around->terms);
    return arena->argument = body + start;
}

static const uint8_t *place(Arena *arena, const Bytes *bytes, Spot spot, const Surroundings *around)
{
    withdraw_argument(arena);
    size_t unit = unit_in(around);
    size_t own = (bytes_length(bytes) + around->terminated) * unit;
    size_t length = own + ((around->padding + unit - 1) & ~(unit - 1));
    if (!bytes->run_length)
        reserve(arena, length + 2 * PAGE);
    arena->length = length;
    if (bytes->run_length)
        return place_huge(arena, bytes, spot, around);

    size_t start = start_of(spot, length, arena->capacity, around);
    size_t size = bytes->size * unit;
    copy(arena->writable + start, bytes->data, bytes->size, around->terms);
    surround(arena->writable + start, size, start, arena->capacity - start - size, around);
    size_t block = own && around->block ? around->block : 1;
    arena->before = larger(around->lead, start % block);
    arena->after = larger(round_up(start + own, block), start + length) - start - length;
    poison(arena->readable + start - arena->before, arena->before + length + arena->after, false);
    return arena->argument = arena->readable + start;
}

/* Two threads' arenas use the same file numbers in turn, which ThreadSanitizer would call a race. */
const uint8_t *arena_place(Arena *arena, const Bytes *bytes, Spot spot, const Surroundings *around)
{
    if (AnnotateIgnoreReadsBegin)
        AnnotateIgnoreReadsBegin("", 0);
    const uint8_t *argument = place(arena, bytes, spot, around);
    if (AnnotateIgnoreReadsEnd)
        AnnotateIgnoreReadsEnd("", 0);
    return argument;
}
