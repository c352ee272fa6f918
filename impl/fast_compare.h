/* Comparing bytes with the vectors of one path of `fast`, in either direction.
 *
 * The file that includes fast_loop.h defines:
 *   TARGET        the attribute that lets a function use the instructions
 *   Vector        8 to 64 bytes, with ^ and |
 *   Lanes         a truth value for each of those bytes, with & and |
 *   splat(byte)   the Vector with that byte everywhere
 *   same(a, b)    the Lanes that tell which bytes of a are those of b
 *   bits(lanes)   a mask with bit k for the byte at the k-th address
 * If the CPU can load part of a vector without touching the rest, it also defines:
 *   LOADS_PARTS   as true
 *   masked_load   that instruction, except in an emulated build */
#include <string.h>

#if defined(__has_feature) && !defined(__SANITIZE_ADDRESS__)
#define UNDER_ASAN __has_feature(address_sanitizer)
#else
#define UNDER_ASAN __SANITIZE_ADDRESS__
#endif
/* ASan would instrument every copy, which takes four times as long to compile. */
#if UNDER_ASAN
#define INLINE TARGET static inline
#else
#define INLINE TARGET static inline __attribute__((always_inline))
#endif
#define APART TARGET static __attribute__((noinline))
#define WIDTH sizeof(Vector)
#ifndef LOADS_PARTS
#define LOADS_PARTS false
#endif

INLINE size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Indices count in the direction of the search, and offsets from the lowest address. This turns the
 * index of `width` things among `size` into their offset, and back. */
INLINE size_t turn(size_t index, size_t width, size_t size, bool backward)
{
    return backward ? size - width - index : index;
}

INLINE size_t population(uint64_t mask)
{
    return (size_t)__builtin_popcountll(mask);
}

/* The offset of the bit that the search meets first. Needs mask != 0. */
INLINE size_t nearest(uint64_t mask, bool backward)
{
    return (unsigned)(backward ? __builtin_clzll(mask) ^ 63 : __builtin_ctzll(mask));
}

INLINE uint64_t without_nearest(uint64_t mask, bool backward)
{
    return backward ? mask ^ UINT64_C(1) << nearest(mask, true) : mask & (mask - 1);
}

/* Clears the `passed` places, of `width`, that the search meets first. Needs passed < width. */
INLINE uint64_t beyond(uint64_t mask, size_t passed, size_t width, bool backward)
{
    return mask & (backward ? UINT64_MAX >> (64 - width + passed) : UINT64_MAX << passed);
}

INLINE Vector load(const u8 *bytes)
{
    Vector v;
    memcpy(&v, bytes, WIDTH);
    return v;
}

INLINE uint64_t unequal(Vector a, Vector b)
{
    return bits(same(a, b)) ^ UINT64_MAX >> (64 - WIDTH);
}

INLINE uint64_t differing_bytes(const u8 *a, const u8 *b)
{
    return unequal(load(a), load(b));
}

/* So many bytes, with zeros after them. Needs 0 < size <= WIDTH. */
INLINE Vector load_part(const u8 *bytes, size_t size)
{
    uint64_t wanted = UINT64_MAX >> (64 - size);
#ifdef masked_load
    return masked_load(wanted, bytes);
#else
    Vector v = {0};
    memcpy(&v, bytes, population(wanted));
    return v;
#endif
}

/* Needs 0 < size <= WIDTH. */
INLINE uint64_t differing_in_part(const u8 *a, const u8 *b, size_t size)
{
    return unequal(load_part(a, size), load_part(b, size));
}

/* Needs size <= 8. */
INLINE uint64_t differing_bits(const u8 *a, const u8 *b, size_t size)
{
    uint64_t x = 0, y = 0;
    memcpy(&x, a, size);
    memcpy(&y, b, size);
    return x ^ y;
}

/* The least index in [from, to) at which a[0..size) and b[0..size) differ. If there is none, a
 * number in [to, size]. Needs from <= size and to <= size. */
INLINE size_t mismatch(const u8 *a, const u8 *b, size_t size, size_t from, size_t to, bool backward)
{
    if (LOADS_PARTS && size < WIDTH && from < to) {
        uint64_t differ = beyond(differing_in_part(a, b, size), from, size, backward);
        return differ ? turn(nearest(differ, backward), 1, size, backward) : to;
    }
    if (size < WIDTH) {
        while (from < to && a[turn(from, 1, size, backward)] == b[turn(from, 1, size, backward)])
            from++;
        return from;
    }
    for (; from < to; from += WIDTH) {
        /* In bounds: k + WIDTH <= size. */
        size_t k = least(from, size - WIDTH), at = turn(k, WIDTH, size, backward);
        uint64_t differ = beyond(differing_bytes(a + at, b + at), from - k, WIDTH, backward);
        if (differ)
            return turn(at + nearest(differ, backward), 1, size, backward);
    }
    return to;
}

/* m if a[0..m) and b[0..m) are equal. If not, the bytes that were compared before the vector that
 * told. Needs m >= 4. In bounds: the last load ends at m, and overlaps the one before it. */
INLINE size_t compare(const u8 *a, const u8 *b, size_t m)
{
    size_t k = 0;
    if (LOADS_PARTS && m < WIDTH)
        return differing_in_part(a, b, m) ? 0 : m;
    if (m < 8)
        return differing_bits(a, b, 4) | differing_bits(a + m - 4, b + m - 4, 4) ? 0 : m;
    if (m < WIDTH) {
        uint64_t differ = differing_bits(a + m - 8, b + m - 8, 8);
        for (; k + 8 < m; k += 8)
            differ |= differing_bits(a + k, b + k, 8);
        return differ ? 0 : m;
    }
    for (; k + WIDTH < m; k += WIDTH)
        if (differing_bytes(a + k, b + k))
            return k;
    return differing_bytes(a + m - WIDTH, b + m - WIDTH) ? k : m;
}
