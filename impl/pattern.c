/* Prepared patterns: the public questions, put to any algorithm. */
#include "algorithm.h"

#include <limits.h>
#include <stdlib.h>

const char *kmpcheck_algorithm_name(const kmpcheck_algorithm *algorithm)
{
    return algorithm->name;
}

const char *kmpcheck_algorithm_summary(const kmpcheck_algorithm *algorithm)
{
    return algorithm->summary;
}

kmpcheck_pattern *kmpcheck_prepare(const kmpcheck_algorithm *algorithm, const void *bytes, size_t m)
{
    size_t fixed = sizeof(kmpcheck_pattern) + algorithm->table_bytes;
    size_t per_byte = algorithm->table_bytes_per_byte;
    if (per_byte && m > (PTRDIFF_MAX - fixed) / per_byte)
        return NULL;
    kmpcheck_pattern *pattern = malloc(fixed + m * per_byte);
    if (!pattern)
        return NULL;
    *pattern = (kmpcheck_pattern){algorithm, bytes, m, pattern + 1};
    algorithm->build(bytes, m, pattern->table);
    return pattern;
}

void kmpcheck_free(kmpcheck_pattern *pattern)
{
    free(pattern);
}

size_t kmpcheck_first(const kmpcheck_pattern *pattern, const void *text, size_t n)
{
    if (pattern->algorithm->first)
        return pattern->algorithm->first(pattern, text, n);
    Cursor cursor = {0, 0};
    return pattern->algorithm->next(pattern, text, n, &cursor);
}

void kmpcheck_all(const kmpcheck_pattern *pattern, const void *text, size_t n,
                  kmpcheck_found *found, void *context)
{
    if (pattern->algorithm->all) {
        pattern->algorithm->all(pattern, text, n, found, context);
        return;
    }
    Cursor cursor = {0, 0};
    for (size_t at; (at = pattern->algorithm->next(pattern, text, n, &cursor)) != NONE;)
        found(context, at);
}

static void remember(void *last, uint64_t offset)
{
    *(size_t *)last = (size_t)offset;
}

size_t kmpcheck_last(const kmpcheck_pattern *pattern, const void *text, size_t n)
{
    if (pattern->algorithm->last)
        return pattern->algorithm->last(pattern, text, n);
    size_t last = NONE;
    kmpcheck_all(pattern, text, n, remember, &last);
    return last;
}

static void tally(void *count, uint64_t offset)
{
    (void)offset;
    ++*(size_t *)count;
}

size_t kmpcheck_count(const kmpcheck_pattern *pattern, const void *text, size_t n)
{
    if (pattern->algorithm->count)
        return pattern->algorithm->count(pattern, text, n);
    size_t count = 0;
    kmpcheck_all(pattern, text, n, tally, &count);
    return count;
}

const char *kmpcheck_table_name(const kmpcheck_algorithm *algorithm)
{
    return algorithm->table_name;
}

size_t kmpcheck_table(const kmpcheck_pattern *pattern, ptrdiff_t *entries, size_t capacity)
{
    const kmpcheck_algorithm *algorithm = pattern->algorithm;
    if (!algorithm->table_name)
        return 0;
    size_t length = algorithm->table_bytes_per_byte ? pattern->m : UCHAR_MAX + 1;
    for (size_t index = 0; index < length && index < capacity; index++)
        entries[index] = algorithm->table_entry(pattern->table, index);
    return length;
}
