#include "base/system/keeper.h"

#include "base/system/descendants.h"

#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define GRACE_SECONDS 1.0

enum { MOST_OPEN_FILES = 4096 };

/* In a group of its own, it is spared a signal that is sent to its parent's group. */
static void follow_parent(pid_t parent)
{
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, END_NOW);
    if (getppid() != parent)
        _exit(EXIT_CANNOT_CHECK);
}

/* A pipe that the keeper held open would never be seen to end. */
static void close_all_files(void)
{
    if (syscall(SYS_close_range, 0, ~0U, 0) == 0)
        return;
    for (int file = 0; file < MOST_OPEN_FILES; file++)
        close(file);
}

/* Collects orphans on the way, but not the program, so that its group's number stays its own. */
static bool has_ended(pid_t program)
{
    for (;;) {
        siginfo_t ended = {0};
        if (waitid(P_ALL, 0, &ended, WEXITED | WNOWAIT | WNOHANG) != 0 || ended.si_pid == program)
            return true;
        if (ended.si_pid == 0)
            return false;
        waitpid(ended.si_pid, NULL, 0);
    }
}

/* Returns -1 if none came. With no limit it waits for ever. */
static int next_signal(const struct timespec *limit)
{
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, END_NOW);
    sigaddset(&awaited, END_WITH_PROGRAM);
    return sigtimedwait(&awaited, NULL, limit);
}

/* It is asked first, because AFL++ must remove its shared memory. */
static void ask_to_end(pid_t program)
{
    kill(-program, SIGTERM);
    double end = seconds_now() + GRACE_SECONDS;
    while (!has_ended(program) && seconds_now() < end)
        next_signal(&(struct timespec){.tv_nsec = 10000000});
}

/* The children of each that dies come to the keeper, and are killed in the next round. */
static void kill_orphans(void)
{
    for (pid_t ended; (ended = waitpid(-1, NULL, WNOHANG)) >= 0;) {
        if (ended > 0)
            continue;
        if (!kill_children())
            return;
        wait(NULL);
    }
}

static _Noreturn void end_with(int status)
{
    if (WIFSIGNALED(status)) {
        sigset_t fatal;
        sigemptyset(&fatal);
        sigaddset(&fatal, WTERMSIG(status));
        prctl(PR_SET_DUMPABLE, 0); /* it is not the keeper that crashed */
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
        sigprocmask(SIG_UNBLOCK, &fatal, NULL);
    }
    _exit(WEXITSTATUS(status));
}

static _Noreturn void watch_over(pid_t program)
{
    setpgid(program, program);
    close_all_files();
    for (bool awaited = false; !has_ended(program) || !awaited;) {
        int number = next_signal(NULL);
        if (number == END_WITH_PROGRAM)
            awaited = true;
        if (number == END_NOW) {
            ask_to_end(program);
            break;
        }
    }
    kill(-program, SIGKILL);
    kill(program, SIGKILL); /* it may have left its group */
    int status = 0;
    waitpid(program, &status, 0);
    kill_orphans();
    end_with(status);
}

bool fork_under_keeper(pid_t parent)
{
    follow_parent(parent);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    /* Under another name, it is still there to clean up after `killall -9 kmpcheck`. */
    prctl(PR_SET_NAME, "keeper");
    pid_t keeper = getpid();
    pid_t program = fork();
    if (program < 0)
        return false;
    if (program > 0)
        watch_over(program);
    follow_parent(keeper);
    return true;
}
