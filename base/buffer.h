/* Growing bytes, and whole files. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/task.h"

/* All zeros is an empty one. Once touched, it has a NUL after its end. */
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} Buffer;

/* Adds `size` unset bytes and returns the first of them. */
uint8_t *buffer_extend(Buffer *buffer, size_t size);
void buffer_add(Buffer *buffer, const void *data, size_t size);
void buffer_fill(Buffer *buffer, uint8_t byte, size_t times);
#define buffer_print(buffer, ...) buffer_take(buffer, format(__VA_ARGS__))
void buffer_take(Buffer *buffer, char *text);
void buffer_cut(Buffer *buffer, size_t size);
char *buffer_text(Buffer *buffer);
void buffer_free(Buffer *buffer);

/* Empties the buffer, and gives its content, which lasts as long as the task. */
void *buffer_keep(Buffer *buffer);

/* Appends a whole file, or standard input for "-". On failure errno says why. */
bool buffer_read_file(Buffer *buffer, const char *path);

/* A whole file as a text that lasts as long as the task; "" if it cannot be read. */
char *read_text(const char *path);

/* The same with its size, and not to be added to. Its data is NULL if it cannot be read. */
Buffer kept_file(const char *path);

/* Over what an open file has there. On failure errno says why. */
bool write_at_start(int file, const uint8_t *data, size_t size);

/* If it fails, the second refuses the task. */
bool write_file(const char *path, const void *data, size_t size);
void require_written(const char *path, const void *data, size_t size);

#endif
