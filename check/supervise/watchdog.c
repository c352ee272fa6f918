/* What a worker does for each batch: fork a child, collect what it prints, and watch its limits. */
#include "check/supervise/shared_state.h"

#include "base/fatal.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 4 };

typedef struct {
    clockid_t clock;
    size_t calls;
    double call_began, call_began_on_wall, last_seen;
    unsigned idle_polls;
    size_t memory, memory_before, grown; /* the most by which it has grown in this call */
} Watchdog;

/* Limits are in CPU time, so that a busy machine makes no search look hung, but threads that spin
 * side by side are charged no more than the time that has passed. A child that uses none at all is
 * asleep, and a third of its time is charged. */
static double seconds_in_call(Watchdog *dog, SharedState *shared)
{
    struct timespec time;
    if (clock_gettime(dog->clock, &time) != 0)
        return 0;
    double now = (double)time.tv_sec + (double)time.tv_nsec / 1e9;
    if (shared->child.calls != dog->calls)
        *dog = (Watchdog){dog->clock,    shared->child.calls, now,
                          seconds_now(), dog->last_seen,      .memory_before = dog->memory};
    dog->idle_polls += now - dog->last_seen < 1e-4;
    dog->last_seen = now;
    if (shared->settings.slice > 0 && now > shared->settings.slice)
        shared->pause = true;
    double passed = seconds_now() - dog->call_began_on_wall;
    double busy = now - dog->call_began < passed ? now - dog->call_began : passed;
    double asleep = (dog->idle_polls * POLL_MILLISECONDS / 1000.0 - 0.2) / 3;
    return busy > asleep ? busy : asleep;
}

/* Only what it has touched counts, so thread stacks and large, sparse tables cost nothing. */
static size_t memory_in_use(int statm)
{
    char text[128] = "";
    if (pread(statm, text, sizeof text - 1, 0) <= 0)
        return 0;
    char *rest = text + strcspn(text, " ");
    size_t resident = strtoul(rest, &rest, 10);
    size_t shared = strtoul(rest, NULL, 10);
    return (resident - smaller(shared, resident)) * (size_t)sysconf(_SC_PAGESIZE);
}

static bool must_be_stopped(Watchdog *dog, SharedState *shared, int statm, size_t inherited)
{
    double seconds = seconds_in_call(dog, shared);
    dog->memory = larger(memory_in_use(statm), inherited) - inherited;
    dog->grown = larger(dog->grown, dog->memory - smaller(dog->memory_before, dog->memory));
    bool full = dog->memory - smaller(shared->child.marks, dog->memory) > shared->memory;
    /* New pages take the system long, so filling a large table earns up to five times the time. A
     * loop that is still allocating after all of the memory has had its chance. */
    double grace = full && shared->memory == MOST_MEMORY
                       ? 0
                       : (double)smaller(dog->grown, 512 * MIB) / (double)(128 * MIB);
    shared->timed_out =
        seconds > shared->child.seconds * patience_if(shared->is_emulated) * (1 + grace);
    shared->over_memory = full && !shared->timed_out;
    return full || shared->timed_out;
}

/* Keeps the end of the child's output. False once there is no more. */
static bool collect(int file, SharedState *shared, size_t *size)
{
    size_t half = sizeof shared->errors / 2;
    if (*size > half + half / 2) {
        memmove(shared->errors, shared->errors + *size - half, half);
        *size = half;
    }
    ssize_t got = read(file, shared->errors + *size, sizeof shared->errors - 1 - *size);
    for (ssize_t i = 0; i < got; i++, ++*size)
        if (shared->errors[*size] == '\0')
            shared->errors[*size] = ' ';
    shared->errors[*size] = '\0';
    return got > 0;
}

void kill_child(pid_t child)
{
    sigqueue(child, SIGKILL, (union sigval){0});
}

static int open_statm(pid_t process)
{
    char path[40];
    DESCRIBE(path, "/proc/%ld/statm", (long)process);
    return open(path, O_RDONLY | O_CLOEXEC);
}

/* An emulator's own tables may take hundreds of megabytes, and a child has those too. */
static size_t memory_of_emulator(const SharedState *shared)
{
    if (!shared->is_emulated)
        return 0;
    int statm = open_statm(getpid());
    size_t memory = memory_in_use(statm);
    close(statm);
    return memory;
}

static void supervise(SharedState *shared, pid_t child, int errors, Pulse *heartbeat)
{
    Watchdog dog = {.call_began_on_wall = seconds_now()};
    int statm = open_statm(child);
    size_t inherited = memory_of_emulator(shared);
    if (clock_getcpuclockid(child, &dog.clock) != 0)
        dog.clock = CLOCK_MONOTONIC;
    size_t size = 0;
    struct rusage usage;
    struct pollfd output = {.fd = errors, .events = POLLIN};
    for (int quick_polls = 0; wait4(child, &shared->status, WNOHANG, &usage) == 0;) {
        /* The pipe closes a moment before the child can be collected. */
        if (output.fd < 0 && quick_polls++ < 200) {
            nanosleep(&(struct timespec){.tv_nsec = 30000}, NULL);
            continue;
        }
        if (poll(&output, 1, POLL_MILLISECONDS) > 0) {
            output.fd = collect(errors, shared, &size) ? errors : -1;
            dog.last_seen = -1;
        }
        ++*heartbeat;
        if (!shared->timed_out && !shared->over_memory &&
            must_be_stopped(&dog, shared, statm, inherited))
            kill_child(child);
    }
    close(statm);
    for (int reads = 0; reads < 64 && poll(&output, 1, 0) > 0 && collect(errors, shared, &size);)
        reads++;
    shared->seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                      (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

void run_batch(SharedState *shared, void (*work)(SharedState *shared), Pulse *heartbeat)
{
    int errors[2];
    if (pipe(errors) != 0)
        die("cannot make a pipe: %s", last_error());
    pid_t child = fork();
    if (child < 0)
        die("cannot start a process: %s", last_error());
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(errors[1], STDERR_FILENO);
        close(errors[0]);
        close(errors[1]);
        close(WORKER_SOCKET);
        work(shared);
    }
    close(errors[1]);
    if (shared->map >= 0)
        close(shared->map);
    supervise(shared, child, errors[0], heartbeat);
    close(errors[0]);
}
