/* The worker's loop: fork a child for each batch, collect what it prints, and watch its clock. */
#include "worker.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 4 };

typedef struct {
    clockid_t clock;
    size_t calls;
    double call_began, last_seen;
    unsigned idle_polls;
} Watchdog;

/* Limits are in CPU time, so that a busy machine makes no search look hung. A child that uses none
 * at all is asleep, and gets three times its limit. */
static bool is_overdue(Watchdog *dog, Desk *desk)
{
    struct timespec time;
    if (clock_gettime(dog->clock, &time) != 0)
        return false;
    double now = (double)time.tv_sec + (double)time.tv_nsec / 1e9;
    if (desk->child.calls != dog->calls) {
        dog->calls = desk->child.calls;
        dog->call_began = now;
        dog->idle_polls = 0;
    }
    dog->idle_polls += now - dog->last_seen < 1e-4;
    dog->last_seen = now;
    if (desk->job.slice > 0 && now > desk->job.slice)
        desk->pause = true;
    double limit = desk->child.seconds;
    return now - dog->call_began > limit ||
           dog->idle_polls * POLL_MILLISECONDS / 1000.0 > 3 * limit + 0.2;
}

/* Keeps the end of the child's output. False once there is no more. */
static bool collect(int file, Desk *desk, size_t *size)
{
    size_t half = sizeof desk->errors / 2;
    if (*size > half + half / 2) {
        memmove(desk->errors, desk->errors + *size - half, half);
        *size = half;
    }
    ssize_t got = read(file, desk->errors + *size, sizeof desk->errors - 1 - *size);
    for (ssize_t i = 0; i < got; i++, ++*size)
        if (desk->errors[*size] == '\0')
            desk->errors[*size] = ' ';
    desk->errors[*size] = '\0';
    return got > 0;
}

static void supervise(Desk *desk, pid_t child, int errors)
{
    Watchdog dog = {0};
    if (clock_getcpuclockid(child, &dog.clock) != 0)
        dog.clock = CLOCK_MONOTONIC;
    size_t size = 0;
    struct rusage usage;
    struct pollfd output = {.fd = errors, .events = POLLIN};
    for (int quick_polls = 0; wait4(child, &desk->status, WNOHANG, &usage) == 0;) {
        /* The pipe closes a moment before the child can be collected. */
        if (output.fd < 0 && quick_polls++ < 200) {
            nanosleep(&(struct timespec){.tv_nsec = 30000}, NULL);
            continue;
        }
        if (poll(&output, 1, POLL_MILLISECONDS) > 0) {
            output.fd = collect(errors, desk, &size) ? errors : -1;
            dog.last_seen = -1;
        }
        if (!desk->timed_out && is_overdue(&dog, desk)) {
            desk->timed_out = true;
            kill(child, SIGKILL);
        }
    }
    for (int reads = 0; reads < 64 && poll(&output, 1, 0) > 0 && collect(errors, desk, &size);)
        reads++;
    desk->seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                    (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

static void run_batch(Desk *desk)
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
        hear_batch(desk);
    }
    close(errors[1]);
    supervise(desk, child, errors[0]);
    close(errors[0]);
}

void serve_if_worker(int argc, char **argv)
{
    if (argc != 2 || strcmp(argv[1], WORKER_ARGUMENT) != 0)
        return;
    Desk *desk = mmap(NULL, sizeof *desk, PROT_READ | PROT_WRITE, MAP_SHARED, WORKER_DESK, 0);
    if (desk == MAP_FAILED)
        die("%s is for kmpcheck's own use", WORKER_ARGUMENT);
    close(WORKER_DESK);
    unsetenv("LD_PRELOAD");
    for (char token; read(WORKER_SOCKET, &token, 1) == 1;) {
        run_batch(desk);
        if (write(WORKER_SOCKET, &token, 1) != 1)
            break;
    }
    _exit(0);
}
