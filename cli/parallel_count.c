#include "cli/parallel_count.h"

#include "base/system/process.h"

#include <pthread.h>

enum { MOST_THREADS = 4 };
#define LEAST_PART (2 * MIB)

typedef struct {
    const Prepared *prepared;
    Bytes text;
    size_t count;
    pthread_t thread;
    bool started;
} Share;

static void *count_part(void *argument)
{
    Share *part = argument;
    part->count = ask(part->prepared, COUNT, part->text);
    return NULL;
}

size_t parallel_count(const Prepared *prepared, Bytes text)
{
    size_t m = prepared->pattern.size;
    size_t starts = text.size + 1 - smaller(m, text.size + 1);
    size_t parts = starts / larger(LEAST_PART, m);
    if (parts < 2)
        return ask(prepared, COUNT, text);
    parts = smaller(smaller(parts, MOST_THREADS), usable_cpus());

    /* Each part has its share of the starts, and the m - 1 bytes that its last window needs. */
    Share part[MOST_THREADS];
    for (size_t i = 0; i < parts; i++) {
        size_t from = starts / parts * i;
        size_t to = i + 1 < parts ? from + starts / parts : starts;
        part[i] = (Share){prepared, .text = bytes_of(text.data + from, to - from + m - 1)};
        part[i].started = i > 0 && pthread_create(&part[i].thread, NULL, count_part, &part[i]) == 0;
    }
    size_t count = 0;
    for (size_t i = 0; i < parts; i++) {
        if (part[i].started)
            pthread_join(part[i].thread, NULL);
        else
            count_part(&part[i]);
        count += part[i].count;
    }
    return count;
}
