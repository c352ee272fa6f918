/* From the stack that a sanitizer printed to a line of the subject's. */
#include "base/system/paths.h"
#include "check/elf/debug_file.h"
#include "check/places.h"
#include "check/supervise/shared_state.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_FRAMES = 16, REMEMBERED = 64 };

typedef LIST_OF(uint64_t) Frames;

/* Those in the module, from the innermost outward. They look like "(module+0x1f)". */
static Frames read_frames(const char *module, const char *stack)
{
    const char *marker = kept("%s+0x", strchr(module, '/') ? strrchr(module, '/') : module);
    Frames frames = {0};
    for (const char *at = stack; frames.count < MOST_FRAMES && (at = strstr(at, marker)); at++)
        APPEND(&frames, hex_after(at, marker));
    return frames;
}

static const char *first_own_line(const char *module, const Frames *frames)
{
    DebugFile file = debug_file_open(module);
    Words places = {0};
    EACH (const uint64_t, address, frames)
        add_source_lines(&file, *address, &places);
    dwfl_end(file.session);
    EACH_WORD (place, &places)
        if (is_subjects_own(place))
            return short_path(place);
    return "";
}

/* Shrinking meets the same stack hundreds of times, and a large library takes 0.2 s to open. */
static const char *remembered_line(const char *module, const Frames *frames)
{
    static struct {
        uint64_t key;
        char place[sizeof((Finding *)0)->where];
    } memory[REMEMBERED];
    /* A later search may be built under the same name. */
    struct stat status = {0};
    stat(module, &status);
    uint64_t key = fingerprint(frames->list, frames->count * sizeof *frames->list) ^
                   fingerprint(module, strlen(module)) ^
                   fingerprint(&status.st_mtim, sizeof status.st_mtim);
    size_t slot = (size_t)(key >> 8) % REMEMBERED;
    if (memory[slot].key != key)
        DESCRIBE(memory[slot].place, "%s", first_own_line(module, frames));
    memory[slot].key = key;
    return memory[slot].place;
}

void locate(const SharedState *shared, const char *stack, Finding *finding)
{
    const char *module = *shared->library ? shared->library : real_path("/proc/self/exe");
    Frames frames = module ? read_frames(module, stack) : (Frames){0};
    if (frames.count)
        DESCRIBE(finding->where, "%s", remembered_line(module, &frames));
}
