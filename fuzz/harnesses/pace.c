#include "fuzz/harnesses/pace.h"

#include "base/fatal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define MOST_SHARE_OF_LONG 0.7 /* of the time */

enum { SHORT_DOUBLINGS = 3, MOST_DOUBLINGS = 16 };

static SharedPace *shared;
static double first_began, long_began, seconds_on_long;

static SharedPace *open_shared(void)
{
    static SharedPace alone = {UINT64_MAX, 0};
    const char *path = getenv(PACE_VARIABLE);
    if (!path)
        return &alone;
    int file = open(path, O_RDWR | O_CLOEXEC);
    void *mapped = mmap(NULL, sizeof alone, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (mapped == MAP_FAILED)
        die("cannot map %s: %s", path, last_error());
    close(file);
    return mapped;
}

size_t pace_begin(Bytes input, size_t usual, bool by_the_clock)
{
    static uint64_t inputs;
    if (!shared) {
        shared = open_shared();
        first_began = seconds_now();
    }
    if (inputs++ < shared->unpaced)
        return SIZE_MAX;
    /* The product carries a change in the last byte to the top bits. */
    uint64_t hash = fingerprint(input.data, input.size) * 0x9e3779b97f4a7c15U;
    size_t doublings = smaller((size_t)__builtin_clzll(hash | 1), MOST_DOUBLINGS);
    if (by_the_clock && doublings > SHORT_DOUBLINGS) {
        long_began = seconds_now();
        if (seconds_on_long > MOST_SHARE_OF_LONG * (long_began - first_began)) {
            doublings = SHORT_DOUBLINGS;
            long_began = 0;
        }
    }
    return usual << doublings;
}

void pace_end(uint64_t pairs)
{
    if (long_began > 0)
        seconds_on_long += seconds_now() - long_began;
    long_began = 0;
    __atomic_fetch_add(&shared->pairs, pairs, __ATOMIC_RELAXED);
}
