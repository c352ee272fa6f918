/* Stores a program. Each file ends with a checksum, by which a later run knows that it may replace it. */
#include "check/repro/repro.h"

#include "base/system/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MARK "A later run replaces this file only while its checksum is "

/* With the file's name, so that a copy under another one is the user's. */
static const char *mark_for(const char *path, const char *text, size_t size)
{
    const char *name = file_name(path);
    return kept(MARK "%016" PRIx64 ".", fingerprint(name, strlen(name)) ^ fingerprint(text, size));
}

static const char *with_mark(const char *path, const char *text, const char *comment)
{
    const char *body = kept("%s\n\n", text);
    return kept("%s%s\n", body, kept(comment, mark_for(path, body, strlen(body))));
}

bool is_untouched_program(const char *path)
{
    struct stat status;
    if (!fits_pattern(file_name(path), "repro.* run.sh") || lstat(path, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return false;
    Buffer file = kept_file(path);
    const char *text = (const char *)file.data;
    const char *end = file.size ? memrchr(text, '\n', file.size - 1) : NULL;
    if (!end)
        return false;
    const char *mark = mark_for(path, text, (size_t)(end + 1 - text));
    size_t rest = file.size - (size_t)(end + 1 - text);
    return rest <= strlen(mark) + strlen("/*  */\n") && strstr(end, mark);
}

static bool exists(const char *path)
{
    return lstat(path, &(struct stat){0}) == 0;
}

const char *obstacle_to_folder(const char *top)
{
    const char *nearest = path_from(NULL, top);
    while (!exists(nearest) && parent_folder(nearest))
        nearest = parent_folder(nearest);
    if (!is_folder(nearest, true))
        return kept("%s is not a folder", short_path(nearest));
    return access(nearest, W_OK | X_OK) == 0 ? NULL : kept("%s", last_error());
}

static bool make_folders(const char *path)
{
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));)
        mkdir(kept("%.*s", (int)(slash - path), path), 0777);
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

static const char *create(const char *path, const char *text, mode_t mode)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file < 0)
        return kept("%s: %s", path, last_error());
    close(file);
    if (write_file(path, text, strlen(text)))
        return NULL;
    const char *error = kept("%s: %s", path, last_error());
    unlink(path);
    return error;
}

const char *store_reproducer(const char *folder, const Author *author, Reproducer program)
{
    const char *script = kept("%s/run.sh", folder);
    const char *source = program.source ? kept("%s/%s", folder, author->source) : NULL;
    const char *wanted[] = {script, source};
    for (size_t i = 0; source && i < COUNT_OF(wanted); i++)
        if (exists(wanted[i]) && !is_untouched_program(wanted[i]))
            return kept("%s holds something else, and is left as it is", wanted[i]);

    /* An earlier program must not be taken for this finding's. One that has been edited stays whole. */
    Words earlier = {0};
    words_add_folder(&earlier, folder, "repro.");
    ADD_WORDS(&earlier, script);
    bool is_whole = true;
    EACH_WORD (path, &earlier)
        is_whole = is_whole && is_untouched_program(path);
    EACH_WORD (path, &earlier)
        if ((source || is_whole) && is_untouched_program(path))
            unlink(path);
    if (!source)
        return NULL;
    if (!make_folders(folder))
        return kept("%s: %s", folder, last_error());
    const char *error = create(source, with_mark(source, program.source, author->comment), 0666);
    return error ? error : create(script, with_mark(script, program.script, "# %s"), 0777);
}
