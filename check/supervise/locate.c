/* From the stack that a sanitizer printed to a line of the subject's. */
#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/places.h"
#include "check/supervise/shared_state.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_FRAMES = 16, REMEMBERED = 64 };

uintptr_t hex_after(const char *text, const char *label)
{
    const char *at = text ? strstr(text, label) : NULL;
    return at ? (uintptr_t)strtoull(at + strlen(label), NULL, 16) : 0;
}

static const char *first_own_line(const Words *command)
{
    Buffer output = {0};
    const char *place = "";
    if (program_exists("addr2line"))
        run_captured(command, NULL, &output);
    for (char *rest = buffer_text(&output), *line; !*place && (line = strsep(&rest, "\n"));) {
        char *colon = strrchr(line, ':');
        if (colon && colon[1] > '0' && colon[1] <= '9' && is_subjects_own(line))
            place =
                short_path(kept("%.*s", (int)((size_t)(colon - line) + strcspn(colon, " ")), line));
    }
    buffer_free(&output);
    return place;
}

/* Shrinking meets the same stack hundreds of times. */
static const char *remembered_line(const Words *command)
{
    static struct {
        uint64_t key;
        const char *place;
    } memory[REMEMBERED];
    uint64_t key = 0;
    for (char **word = words_list(command); *word; word++)
        key = key * 31 + fingerprint(*word, strlen(*word));
    size_t slot = (size_t)(key >> 8) % REMEMBERED;
    if (!memory[slot].place || memory[slot].key != key) {
        memory[slot].key = key;
        memory[slot].place = first_own_line(command);
    }
    return memory[slot].place;
}

/* Frames look like "(module+0x1f)". */
void locate(const SharedState *shared, const char *stack, Finding *finding)
{
    char module[PATH_MAX] = "";
    if (shared->builtin == NONE)
        DESCRIBE(module, "%s", shared->library);
    else if (readlink("/proc/self/exe", module, sizeof module - 1) < 0)
        return;
    const char *name = strrchr(module, '/');
    char *marker = format("%s+0x", name ? name : module);
    Words command = {0};
    words_add_each(&command, "addr2line -i -e");
    words_add(&command, "%s", module);
    size_t frames = 0;
    for (const char *at = stack; frames < MOST_FRAMES && (at = strstr(at, marker)); at++, frames++)
        words_add(&command, "%jx", (uintmax_t)hex_after(at, marker));
    if (frames)
        DESCRIBE(finding->where, "%s", remembered_line(&command));
    words_free(&command);
    free(marker);
}
