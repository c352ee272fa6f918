/* The kmpcheck search library.
 *
 * Patterns and texts are bytes with a length. A pattern of length m occurs at i when i + m <= n and
 * the m bytes are equal, so the empty pattern occurs at each of 0..n, and matches may overlap.
 * A pointer may be NULL when its length is 0. Nothing here reads outside its arguments, writes to
 * them, prints, exits or keeps global state. */
#ifndef KMPCHECK_H
#define KMPCHECK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define KMPCHECK_VERSION "0.1.0"

/* The offset that means "not found". */
#define KMPCHECK_NONE SIZE_MAX

typedef struct kmpcheck_algorithm kmpcheck_algorithm;
typedef struct kmpcheck_pattern kmpcheck_pattern;
typedef struct kmpcheck_stream kmpcheck_stream;

/* Takes each match in rising order. Offsets in a stream can pass SIZE_MAX, hence 64 bits. */
typedef void kmpcheck_found(void *context, uint64_t offset);

/* memmem(3) in linear time and without allocation, and the same for the last match, which is
 * searched for from the end of the text. */
void *kmpcheck_memmem(const void *text, size_t n, const void *pattern, size_t m);
void *kmpcheck_memrmem(const void *text, size_t n, const void *pattern, size_t m);

/* The algorithms that this CPU can run. NULL past the last one, or for an unknown name. */
const kmpcheck_algorithm *kmpcheck_algorithm_at(size_t index);
const kmpcheck_algorithm *kmpcheck_algorithm_named(const char *name);
const char *kmpcheck_algorithm_name(const kmpcheck_algorithm *algorithm);
const char *kmpcheck_algorithm_summary(const kmpcheck_algorithm *algorithm);

/* NULL means out of memory; no search can fail after this. The bytes are not copied and must
 * outlive the result, which any number of searches and threads may share. */
kmpcheck_pattern *kmpcheck_prepare(const kmpcheck_algorithm *algorithm, const void *bytes,
                                   size_t m);
void kmpcheck_free(kmpcheck_pattern *pattern);

size_t kmpcheck_first(const kmpcheck_pattern *pattern, const void *text, size_t n);
size_t kmpcheck_last(const kmpcheck_pattern *pattern, const void *text, size_t n);
size_t kmpcheck_count(const kmpcheck_pattern *pattern, const void *text, size_t n);
void kmpcheck_all(const kmpcheck_pattern *pattern, const void *text, size_t n,
                  kmpcheck_found *found, void *context);

/* The table that the algorithm's paper defines; its name is NULL where there is none.
 * kmpcheck_table copies at most `capacity` entries and returns how many there are. */
const char *kmpcheck_table_name(const kmpcheck_algorithm *algorithm);
size_t kmpcheck_table(const kmpcheck_pattern *pattern, ptrdiff_t *entries, size_t capacity);

/* A text in chunks, searched by kmp-morris in O(m) memory. NULL means out of memory. The pattern
 * must outlive the stream. A feed reports every match, not reported before, in all the text so far,
 * by its offset from the start of the stream. */
kmpcheck_stream *kmpcheck_stream_open(const void *pattern, size_t m);
void kmpcheck_stream_feed(kmpcheck_stream *stream, const void *chunk, size_t n,
                          kmpcheck_found *found, void *context);
void kmpcheck_stream_close(kmpcheck_stream *stream);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
