/* Memory and text helpers for the whole suite. The library in impl/ uses none of them. */
#ifndef ORACLE_SUPPORT_H
#define ORACLE_SUPPORT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])
#define PRINTF_LIKE(index) __attribute__((format(printf, (index), (index) + 1)))
#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

enum { EXIT_CANNOT_CHECK = 2 };

/* Prints the message and exits with EXIT_CANNOT_CHECK. */
_Noreturn void die(const char *message, ...) PRINTF_LIKE(1);

/* Such as "ulimit -v 4000000", or NULL if this process's memory has no limit. */
const char *memory_limit(void);

/* What errno says, with the limit that may lie behind it. It lasts until the next call. */
const char *last_error(void);

/* These end the program when memory runs out. `allocate` gives zeros. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) char *format(const char *message, ...) PRINTF_LIKE(1);
__attribute__((returns_nonnull, format(printf, 1, 0))) char *format_list(const char *message,
                                                                         va_list values);

/* snprintf for messages that may be cut short. */
void describe(char *out, size_t size, const char *message, ...) PRINTF_LIKE(3);
#define DESCRIBE(array, ...) describe(array, sizeof(array), __VA_ARGS__)

/* Growing bytes; all zeros is an empty one. Once touched, it has a NUL after its end. */
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} Buffer;

/* Adds `size` unset bytes and returns the first of them. */
uint8_t *buffer_extend(Buffer *buffer, size_t size);
void buffer_add(Buffer *buffer, const void *data, size_t size);
void buffer_fill(Buffer *buffer, uint8_t byte, size_t times);
void buffer_print(Buffer *buffer, const char *message, ...) PRINTF_LIKE(2);
void buffer_cut(Buffer *buffer, size_t size);
char *buffer_text(Buffer *buffer);
void buffer_free(Buffer *buffer);

/* Appends a whole file, or standard input for "-". On failure errno says why. */
bool buffer_read_file(Buffer *buffer, const char *path);
bool write_file(const char *path, const void *data, size_t size);

/* Appends the bytes that hex digits of either case stand for, with blanks allowed between bytes.
 * Returns NULL, or what is wrong. */
const char *buffer_add_hex(Buffer *buffer, const char *digits);
void buffer_print_hex(Buffer *buffer, const uint8_t *data, size_t size);

/* The length of the valid UTF-8 character at `data`, or 0. */
size_t utf8_length(const uint8_t *data, size_t size);

/* Such as "UTF-16LE", if the bytes start with the mark of a wide encoding; otherwise NULL. */
const char *marked_encoding(const uint8_t *data, size_t size);

/* Appends text with control characters and invalid UTF-8 as \xNN, safe in a terminal or in XML. */
void buffer_print_safely(Buffer *buffer, const char *text);

/* FNV-1a, for naming things after their content. */
uint64_t fingerprint(const void *data, size_t size);

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
