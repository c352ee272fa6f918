#include "base/system/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static char *folder_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return format("%.*s.", slash ? (int)(slash - path) + 1 : 0, path);
}

/* N for /proc/self/fd/N, where /dev/stdout and /dev/fd/N lead; otherwise -1. */
static int own_descriptor(const char *resolved)
{
    char folder[40];
    DESCRIBE(folder, "/proc/%ld/fd/", (long)getpid());
    size_t length = strlen(folder);
    if (strncmp(resolved, folder, length) != 0)
        return -1;
    char *end;
    long number = strtol(resolved + length, &end, 10);
    return *end || end == resolved + length || number > INT_MAX ? -1 : (int)number;
}

/* Unlike realpath, this finds a file that is yet to be made, and stops at an open one. */
static char *resolve(const char *given)
{
    char *path = format("%s", given);
    for (int links = 0; links < MOST_LINKS; links++) {
        char real[PATH_MAX];
        char link[PATH_MAX];
        char *folder = folder_of(path);
        bool exists = realpath(folder, real);
        char *whole = format("%s/%s", exists ? real : "", path + strlen(folder) - 1);
        free(folder);
        free(exists ? path : whole);
        if (!exists)
            break;
        path = whole;
        ssize_t size = own_descriptor(path) < 0 ? readlink(path, link, sizeof link) : -1;
        if (size <= 0)
            break;
        path = format("%s/%.*s", link[0] == '/' ? "" : real, (int)size, link);
        free(whole);
    }
    return path;
}

static bool is_same_node(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool is_same_file(const char *a, const char *b)
{
    struct stat status[2];
    if (stat(a, &status[0]) == 0)
        return S_ISREG(status[0].st_mode) && stat(b, &status[1]) == 0 &&
               is_same_node(&status[0], &status[1]);
    char *paths[] = {resolve(a), resolve(b)};
    bool same = strcmp(paths[0], paths[1]) == 0;
    free(paths[0]);
    free(paths[1]);
    return same;
}

/* Opening one of our own files again would start at its beginning, so its descriptor is used. */
static const char *open_stream(Output *output, OutputUse use)
{
    int own = own_descriptor(output->path);
    if (own >= 0 && (fcntl(own, F_GETFL) & O_ACCMODE) == O_RDONLY)
        return "it is open only for reading";
    if (own < 0 && use == OUTPUT_INSPECT)
        return access(output->path, W_OK) == 0 ? NULL : last_error();
    output->file =
        own >= 0 ? fcntl(own, F_DUPFD_CLOEXEC, 0) : open(output->path, O_WRONLY | O_CLOEXEC);
    return output->file < 0 ? last_error() : NULL;
}

static const char *open_locked(Output *output, OutputUse use)
{
    for (struct stat opened, named;; close(output->file)) {
        output->made = use != OUTPUT_INSPECT && access(output->path, F_OK) != 0;
        output->file =
            open(output->path, O_RDWR | O_CLOEXEC | (use == OUTPUT_INSPECT ? 0 : O_CREAT), 0666);
        if (output->file < 0)
            return last_error();
        if (fcntl(output->file, F_OFD_SETLKW, &(struct flock){.l_type = F_WRLCK}) != 0 &&
            use == OUTPUT_EXTEND)
            return "it cannot be locked against other runs that save to it";
        /* Whoever held the lock may have put a new file in this one's place. */
        if (fstat(output->file, &opened) == 0 && stat(output->path, &named) == 0 &&
            is_same_node(&opened, &named))
            return buffer_read_file(&output->content, output->path) ? NULL : last_error();
    }
}

const char *output_open(Output *output, const char *path, OutputUse use)
{
    *output = (Output){.path = resolve(path), .file = -1};
    struct stat status;
    bool exists = stat(output->path, &status) == 0;
    output->stream = own_descriptor(output->path) >= 0 ||
                     (exists && (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode)));
    if (output->stream)
        return open_stream(output, use);
    if (exists && !S_ISREG(status.st_mode))
        return S_ISDIR(status.st_mode) ? "it is a folder" : "it is a disk or a socket";
    if (exists || errno != ENOENT || use != OUTPUT_INSPECT)
        return open_locked(output, use);
    char *folder = folder_of(output->path);
    const char *cause = access(folder, W_OK) == 0 ? NULL : last_error();
    free(folder);
    return cause;
}

static bool write_all(int file, const Buffer *content)
{
    for (size_t done = 0; done < content->size;) {
        ssize_t wrote = write(file, content->data + done, content->size - done);
        if (wrote < 0 && errno != EINTR)
            return false;
        done += wrote > 0 ? (size_t)wrote : 0;
    }
    return true;
}

/* Some file systems cannot do that at all, which is no failure of this write. */
static bool reaches_disk(int file)
{
    return fsync(file) == 0 || errno == EINVAL;
}

/* Through a new file and a rename, so that not even a crash leaves half of either. */
static bool swap_in(const Output *output, const Buffer *content)
{
    struct stat old;
    if (fstat(output->file, &old) != 0 || old.st_nlink > 1)
        return false;
    char *folder = folder_of(output->path);
    char *draft = format("%s/.kmpcheck-XXXXXX", folder);
    int file = mkostemp(draft, O_CLOEXEC);
    bool swapped = file >= 0 && fchown(file, old.st_uid, old.st_gid) == 0 &&
                   fchmod(file, old.st_mode & 07777) == 0 && write_all(file, content) &&
                   reaches_disk(file) && rename(draft, output->path) == 0;
    if (file >= 0 && !swapped)
        unlink(draft);
    if (file >= 0)
        close(file);
    /* The content is safe under one name or the other, whether or not this succeeds. */
    if (swapped && (file = open(folder, O_RDONLY | O_CLOEXEC)) >= 0) {
        reaches_disk(file);
        close(file);
    }
    free(draft);
    free(folder);
    return swapped;
}

static bool overwrite(int file, const Buffer *content)
{
    return lseek(file, 0, SEEK_SET) == 0 && write_all(file, content) &&
           ftruncate(file, (off_t)content->size) == 0 && reaches_disk(file);
}

const char *output_write(Output *output, const Buffer *content)
{
    if (output->stream) {
        fflush(NULL);
        return write_all(output->file, content) ? NULL : last_error();
    }
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    /* A file that is mounted, has other names or another owner, or lies in a folder that we may not
     * change, must be written where it is. If the disk then fills, the old content goes back. */
    const char *cause = NULL;
    if (!swap_in(output, content) && !overwrite(output->file, content)) {
        cause = last_error();
        overwrite(output->file, &output->content);
    }
    output->made = output->made && cause;
    sigprocmask(SIG_SETMASK, &before, NULL);
    return cause;
}

void output_close(Output *output)
{
    if (output->made && output->file >= 0 && output->content.size == 0)
        unlink(output->path);
    if (output->file >= 0)
        close(output->file);
    buffer_free(&output->content);
    free(output->path);
}
