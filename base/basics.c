#include "base/basics.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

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

void *checked(void *memory)
{
    if (!memory) {
        const char *limit = memory_limit();
        fprintf(stderr, "kmpcheck: out of memory%s%s\n", limit ? ", under " : "",
                limit ? limit : "");
        exit(EXIT_CANNOT_CHECK);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(larger(count, 1), size));
}

char *format(const char *message, ...)
{
    va_list values;
    va_start(values, message);
    char *text = NULL;
    int length = vasprintf(&text, message, values);
    va_end(values);
    return checked(length < 0 ? NULL : text);
}

bool describe(char *out, size_t size, const char *message, ...)
{
    va_list values;
    va_start(values, message);
    vsnprintf(out, size, message, values);
    va_end(values);
    return false;
}

uint64_t fingerprint(const void *data, size_t size)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)data)[i]) * 0x100000001b3U;
    return hash;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
