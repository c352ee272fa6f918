#include "support.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static const char *limit_on(unsigned resource, char option, rlim_t unit)
{
    static char text[40];
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return NULL;
    DESCRIBE(text, "ulimit -%c %ju", option, (uintmax_t)(limit.rlim_cur / unit));
    return text;
}

const char *memory_limit(void)
{
    const char *limit = limit_on(RLIMIT_AS, 'v', KIB);
    return limit ? limit : limit_on(RLIMIT_DATA, 'd', KIB);
}

const char *last_error(void)
{
    static char text[160];
    int error = errno;
    const char *limit = error == ENOMEM   ? memory_limit()
                        : error == EMFILE ? limit_on(RLIMIT_NOFILE, 'n', 1)
                        : error == EAGAIN ? limit_on(RLIMIT_NPROC, 'u', 1)
                                          : NULL;
    DESCRIBE(text, "%s%s%s", strerror(error), limit ? ", under " : "", limit ? limit : "");
    errno = error;
    return text;
}

static void *checked(void *memory)
{
    if (!memory) {
        const char *limit = memory_limit();
        fprintf(stderr, "kmpcheck: out of memory%s%s\n", limit ? ", under " : "",
                limit ? limit : "");
        exit(EXIT_CANNOT_CHECK);
    }
    return memory;
}

char *format_list(const char *message, va_list values)
{
    char *text = NULL;
    return checked(vasprintf(&text, message, values) < 0 ? NULL : text);
}

void die(const char *message, ...)
{
    va_list values;
    va_start(values, message);
    char *text = format_list(message, values);
    va_end(values);
    Buffer safe = {0};
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        buffer_print_safely(&safe, line);
        buffer_add(&safe, "\n", 1);
    }
    /* A progress line may be waiting to be overwritten. */
    fprintf(stderr, "%skmpcheck: %s", isatty(STDERR_FILENO) ? "\r\033[K" : "", buffer_text(&safe));
    free(text);
    buffer_free(&safe);
    exit(EXIT_CANNOT_CHECK);
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(larger(count, 1), size));
}

char *format(const char *message, ...)
{
    va_list values;
    va_start(values, message);
    char *text = format_list(message, values);
    va_end(values);
    return text;
}

void describe(char *out, size_t size, const char *message, ...)
{
    va_list values;
    va_start(values, message);
    vsnprintf(out, size, message, values);
    va_end(values);
}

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

void buffer_print(Buffer *buffer, const char *message, ...)
{
    va_list values;
    va_start(values, message);
    char *text = format_list(message, values);
    va_end(values);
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

bool write_file(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        return false;
    bool written = size == 0 || fwrite(data, 1, size, file) == size;
    return fclose(file) == 0 && written;
}

static int hex_value(char digit)
{
    return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

const char *buffer_add_hex(Buffer *buffer, const char *digits)
{
    for (const char *at = digits; *at; at++) {
        if (isspace((uint8_t)*at))
            continue;
        if (isxdigit((uint8_t)at[0]) && (!at[1] || isspace((uint8_t)at[1])))
            return "each byte needs two hex digits";
        if (!isxdigit((uint8_t)at[0]) || !isxdigit((uint8_t)at[1]))
            return "only hex digits and blanks are allowed";
        buffer_fill(buffer, (uint8_t)(hex_value(at[0]) * 16 + hex_value(at[1])), 1);
        at++;
    }
    return NULL;
}

void buffer_print_hex(Buffer *buffer, const uint8_t *data, size_t size)
{
    static const uint8_t digits[] = "0123456789abcdef";
    uint8_t *out = buffer_extend(buffer, 2 * size);
    for (size_t i = 0; i < size; i++) {
        out[2 * i] = digits[data[i] >> 4];
        out[2 * i + 1] = digits[data[i] & 15];
    }
}

size_t utf8_length(const uint8_t *data, size_t size)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (data[0] < 0x80)
        return 1;
    size_t length = data[0] >= 0xf0 ? 4 : data[0] >= 0xe0 ? 3 : 2;
    if (data[0] < 0xc0 || data[0] > 0xf4 || length > size)
        return 0;
    uint32_t code = data[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((data[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (data[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

const char *marked_encoding(const uint8_t *data, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *name;
    } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (size >= marks[i].size && memcmp(data, marks[i].mark, marks[i].size) == 0)
            return marks[i].name;
    return NULL;
}

void buffer_print_safely(Buffer *buffer, const char *text)
{
    const uint8_t *at = (const uint8_t *)text;
    for (const uint8_t *end = at + strlen(text); at < end;) {
        size_t length = utf8_length(at, (size_t)(end - at));
        bool control = at[0] < 0x20 || at[0] == 0x7f || (at[0] == 0xc2 && at[1] < 0xa0);
        bool barred_from_xml = length == 3 && at[0] == 0xef && at[1] == 0xbf && at[2] >= 0xbe;
        if (length == 0 || control || barred_from_xml) {
            buffer_print(buffer, "\\x%02x", *at++);
        } else {
            buffer_add(buffer, at, length);
            at += length;
        }
    }
}

uint64_t fingerprint(const void *data, size_t size)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)data)[i]) * 0x100000001b3U;
    return hash;
}
