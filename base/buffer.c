#include "base/buffer.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

uint8_t *buffer_extend(Buffer *buffer, size_t size)
{
    size_t needed = buffer->size + size + 1;
    if (needed > buffer->capacity || !buffer->data) {
        buffer->capacity = larger(needed, 2 * buffer->capacity);
        buffer->data = checked(realloc(buffer->data, buffer->capacity));
    }
    buffer->size += size;
    buffer->data[buffer->size] = 0;
    return buffer->data + buffer->size - size;
}

void buffer_add(Buffer *buffer, const void *data, size_t size)
{
    uint8_t *end = buffer_extend(buffer, size);
    if (size)
        memcpy(end, data, size);
}

void buffer_fill(Buffer *buffer, uint8_t byte, size_t times)
{
    memset(buffer_extend(buffer, times), byte, times);
}

void buffer_take(Buffer *buffer, char *text)
{
    buffer_add(buffer, text, strlen(text));
    free(text);
}

void buffer_cut(Buffer *buffer, size_t size)
{
    buffer->size = smaller(size, buffer->size);
    buffer_extend(buffer, 0);
}

char *buffer_text(Buffer *buffer)
{
    buffer_extend(buffer, 0);
    return (char *)buffer->data;
}

void *buffer_keep(Buffer *buffer)
{
    void *content = keep(buffer_text(buffer));
    *buffer = (Buffer){0};
    return content;
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}

bool buffer_read_file(Buffer *buffer, const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? fdopen(dup(STDIN_FILENO), "rb") : fopen(path, "rbe");
    if (!file)
        return false;
    uint8_t block[16 * KIB];
    size_t got;
    do {
        got = fread(block, 1, sizeof block, file);
        buffer_add(buffer, block, got);
    } while (got == sizeof block);
    bool whole = !ferror(file);
    int cause = errno;
    fclose(file);
    errno = cause;
    return whole;
}

char *read_text(const char *path)
{
    Buffer text = {0};
    buffer_read_file(&text, path);
    return buffer_keep(&text);
}

Buffer kept_file(const char *path)
{
    Buffer content = {0};
    if (buffer_read_file(&content, path))
        keep(buffer_text(&content));
    else
        buffer_free(&content);
    return content;
}

bool write_at_start(int file, const uint8_t *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t wrote = pwrite(file, data + done, size - done, (off_t)done);
        if (wrote < 0)
            return false;
        done += (size_t)wrote;
    }
    return true;
}

bool write_file(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        return false;
    bool written = size == 0 || fwrite(data, 1, size, file) == size;
    return fclose(file) == 0 && written;
}

void require_written(const char *path, const void *data, size_t size)
{
    if (!write_file(path, data, size))
        refuse("cannot write %s: %s", path, last_error());
}
