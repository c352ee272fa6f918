/* Allocation and messages for the whole suite. The library in impl/ uses none of them. */
#ifndef BASE_BASICS_H
#define BASE_BASICS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])
#define PRINTF_LIKE(index) __attribute__((format(printf, (index), (index) + 1)))
#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

enum { EXIT_CANNOT_CHECK = 2 };

/* Such as "ulimit -v 4000000", or NULL if this process's memory has no limit. */
const char *memory_limit(void);

/* What errno says, with the limit that may lie behind it. It lasts until the next call. */
const char *last_error(void);

/* These end the program when memory runs out. `allocate` gives zeros. What is built on `format` is a
 * macro that hands its text to a function, which frees or keeps it. */
__attribute__((returns_nonnull)) void *checked(void *memory);
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) char *format(const char *message, ...) PRINTF_LIKE(1);

/* snprintf for messages that may be cut short. Returns false, so that it can end a failed check. */
bool describe(char *out, size_t size, const char *message, ...) PRINTF_LIKE(3);
#define DESCRIBE(array, ...) describe(array, sizeof(array), __VA_ARGS__)

/* FNV-1a, for naming things after their content. */
uint64_t fingerprint(const void *data, size_t size);

/* Since some fixed moment. */
double seconds_now(void);

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
