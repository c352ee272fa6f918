#include "base/system/pool.h"

#include "base/system/process.h"
#include "base/system/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    pid_t child; /* NO_CHILD once it has ended */
    int file;    /* what it prints, then a NUL and its result */
    int status;
    Buffer output;
} Piece;

static _Noreturn void work(Pool *pool, size_t index, int file)
{
    divert_output(file);
    task_begin();
    Packet result = pool->work(pool, index);
    putchar('\0');
    size_t size = result.written.size;
    fwrite(buffer_keep(&result.written), 1, size, stdout);
    flush_output();
    task_end();
    exit(0);
}

static void begin(Pool *pool, size_t index, Piece *piece)
{
    piece->file = memfd_create("piece", MFD_CLOEXEC);
    if (piece->file < 0)
        refuse("cannot keep the output of a process: %s", last_error());
    if (is_new_copy(&piece->child))
        work(pool, index, piece->file);
}

/* Its file is closed at once, since very many may end while the oldest is still at work. */
static bool has_just_ended(Piece *piece)
{
    if (piece->child == NO_CHILD || !copy_has_ended(piece->child, &piece->status))
        return false;
    piece->child = NO_CHILD;
    buffer_read_file(&piece->output, kept("/proc/self/fd/%d", piece->file));
    close(piece->file);
    return true;
}

static void hand_on(Pool *pool, size_t index, Piece *piece)
{
    size_t size = piece->output.size;
    const char *printed = buffer_keep(&piece->output);
    progress_clear();
    fputs(printed, stdout);
    flush_output();
    if (piece->status == 0 && strlen(printed) < size)
        pool->collect(pool, index,
                      &(Packet){.unread = (const uint8_t *)printed + strlen(printed) + 1}, NULL);
    else
        pool->collect(pool, index, NULL, status_in_words(piece->status));
}

bool pool_run(Pool *pool)
{
    Piece *pieces = keep(allocate(pool->count + 1, sizeof *pieces));
    size_t oldest = 0;
    size_t begun = 0;
    size_t running = 0;
    while (oldest < pool->count && !refusal()) {
        if (begun < pool->count && running < pool->at_once) {
            begin(pool, begun, &pieces[begun]);
            begun++;
            running++;
        } else if (pieces[oldest].child == NO_CHILD) {
            hand_on(pool, oldest, &pieces[oldest]);
            oldest++;
        } else {
            progress("%zu of %zu: %s", oldest + 1, pool->count, pool->describe(pool, oldest));
            usleep(5000);
            for (size_t i = oldest; i < begun; i++)
                running -= has_just_ended(&pieces[i]);
        }
    }
    for (size_t i = oldest; i < begun; i++) {
        stop(pieces[i].child);
        buffer_free(&pieces[i].output);
    }
    return !refusal();
}
