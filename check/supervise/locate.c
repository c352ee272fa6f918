/* From the stack that a sanitizer printed to a line of the subject's. */
#include "base/system/paths.h"
#include "check/elf/debug_file.h"
#include "check/places.h"
#include "check/supervise/shared_state.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_FRAMES = 16, REMEMBERED = 64 };

/* The frames that lie in one module, from the innermost outward. */
typedef struct {
    char module[PATH_MAX];
    uint64_t addresses[MOST_FRAMES];
    size_t count;
    struct timespec written; /* a later search may be built under the same name */
} ModuleFrames;

uintptr_t hex_after(const char *text, const char *label)
{
    const char *at = strstr(text, label);
    return at ? (uintptr_t)strtoull(at + strlen(label), NULL, 16) : 0;
}

/* Frames look like "(module+0x1f)". */
static void read_frames(const char *stack, ModuleFrames *frames)
{
    const char *name = strrchr(frames->module, '/');
    char *marker = format("%s+0x", name ? name : frames->module);
    const char *at = strstr(stack, marker);
    for (; at && frames->count < MOST_FRAMES; at = strstr(at + 1, marker))
        frames->addresses[frames->count++] = hex_after(at, marker);
    free(marker);
}

static const char *first_own_line(const ModuleFrames *frames)
{
    DebugFile file = debug_file_open(frames->module);
    for (size_t i = 0; i < frames->count; i++) {
        Words places = {0};
        add_source_lines(&file, frames->addresses[i], &places);
        EACH_WORD (place, &places)
            if (is_subjects_own(place))
                return short_path(place);
    }
    return "";
}

/* Shrinking meets the same stack hundreds of times. */
static const char *remembered_line(const ModuleFrames *frames)
{
    static struct {
        uint64_t key;
        char place[sizeof((Finding *)0)->where];
    } memory[REMEMBERED];
    uint64_t key = fingerprint(frames, sizeof *frames);
    size_t slot = (size_t)(key >> 8) % REMEMBERED;
    if (memory[slot].key != key) {
        memory[slot].key = key;
        task_begin(); /* so that the file is closed again */
        DESCRIBE(memory[slot].place, "%s", first_own_line(frames));
        task_end();
    }
    return memory[slot].place;
}

void locate(const SharedState *shared, const char *stack, Finding *finding)
{
    ModuleFrames frames;
    memset(&frames, 0, sizeof frames); /* with its padding, for the fingerprint */
    if (shared->builtin == NONE)
        DESCRIBE(frames.module, "%s", shared->library);
    else if (readlink("/proc/self/exe", frames.module, sizeof frames.module - 1) < 0)
        return;
    struct stat status;
    if (stat(frames.module, &status) == 0)
        frames.written = status.st_mtim;
    read_frames(stack, &frames);
    if (frames.count)
        DESCRIBE(finding->where, "%s", remembered_line(&frames));
}
