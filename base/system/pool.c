#include "base/system/pool.h"

#include "base/system/process.h"
#include "base/system/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* A copy only ever changes its own from AT_WORK to WAITING or IN_LINE. */
typedef enum { AT_WORK, WAITING, HAS_MET, IN_LINE, ENDED } Phase;

static volatile Phase *own_phase;

enum { POLL_MICROSECONDS = 5000, MOST_IN_LINE = 64 };

typedef struct {
    volatile Phase *phase;
    pid_t child; /* NO_CHILD once it has ended */
    int file;    /* what it prints, then a NUL and its result */
    int status;
    Buffer output;
} Piece;

typedef struct {
    void *start;
    size_t size;
} Mapping;

static void unmap(void *mapping)
{
    munmap(((Mapping *)mapping)->start, ((Mapping *)mapping)->size);
}

void *shared_memory(size_t size)
{
    void *start = mmap(NULL, size + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    keep_with(unmap, KEPT(Mapping, checked(start == MAP_FAILED ? NULL : start), size + 1));
    return start;
}

static void wait_in(Phase phase)
{
    for (*own_phase = phase; *own_phase != AT_WORK;)
        usleep(4 * POLL_MICROSECONDS);
}

void pool_meet(void)
{
    wait_in(WAITING);
}

void pool_await_turn(void)
{
    wait_in(IN_LINE);
}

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
    if (!is_new_copy(&piece->child))
        return;
    own_phase = piece->phase;
    work(pool, index, piece->file);
}

/* Its file is closed at once, since very many may end while the oldest is still at work. */
static void note_end(Piece *piece)
{
    if (piece->child == NO_CHILD || !copy_has_ended(piece->child, &piece->status))
        return;
    piece->child = NO_CHILD;
    *piece->phase = ENDED;
    buffer_read_file(&piece->output, kept("/proc/self/fd/%d", piece->file));
    close(piece->file);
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

/* Those from `oldest` to before `begun` are under way, or have ended out of turn. */
typedef struct {
    Pool *pool;
    Piece *pieces;
    size_t oldest, begun;
} Schedule;

static size_t count_in(const Schedule *s, Phase phase)
{
    size_t count = 0;
    for (size_t i = s->oldest; i < s->begun; i++)
        count += *s->pieces[i].phase == phase;
    return count;
}

/* Up to so many, from the oldest. */
static void move_on(const Schedule *s, Phase from, Phase to, size_t most)
{
    for (size_t i = s->oldest; i < s->begun && most; i++)
        if (*s->pieces[i].phase == from) {
            *s->pieces[i].phase = to;
            most--;
        }
}

static void take_step(Schedule *s)
{
    Pool *pool = s->pool;
    size_t at_work = count_in(s, AT_WORK);
    size_t waiting = count_in(s, WAITING);
    bool has_room = at_work < pool->at_once;
    bool is_meeting_full = waiting && waiting + at_work >= pool->most_waiting;
    if (s->oldest < s->begun && *s->pieces[s->oldest].phase == ENDED) {
        hand_on(pool, s->oldest, &s->pieces[s->oldest]);
        s->oldest++;
    } else if (s->oldest < s->begun && *s->pieces[s->oldest].phase == IN_LINE) {
        move_on(s, IN_LINE, AT_WORK, 1);
    } else if (has_room && count_in(s, HAS_MET)) {
        move_on(s, HAS_MET, AT_WORK, 1);
    } else if (has_room && s->begun < pool->count && !is_meeting_full &&
               count_in(s, IN_LINE) < MOST_IN_LINE) {
        begin(pool, s->begun, &s->pieces[s->begun]);
        s->begun++;
    } else if (waiting && !at_work) {
        pool->meet(pool);
        move_on(s, WAITING, HAS_MET, SIZE_MAX);
    } else {
        progress("%zu of %zu: %s", s->oldest + 1, pool->count, pool->describe(pool, s->oldest));
        usleep(POLL_MICROSECONDS);
        for (size_t i = s->oldest; i < s->begun; i++)
            note_end(&s->pieces[i]);
    }
}

bool pool_run(Pool *pool)
{
    Schedule s = {pool, .pieces = keep(allocate(pool->count + 1, sizeof(Piece)))};
    Phase *phases = shared_memory(pool->count * sizeof *phases);
    for (size_t i = 0; i < pool->count; i++)
        s.pieces[i].phase = &phases[i];
    while (s.oldest < pool->count && !refusal())
        take_step(&s);
    for (size_t i = s.oldest; i < s.begun; i++) {
        stop(s.pieces[i].child);
        buffer_free(&s.pieces[i].output);
    }
    return !refusal();
}
