/* Preloaded into kmpcheck, to stand for machines that a test cannot set up without being root.
 * MOCK names what differs, and MOCK_LOG is a file that gets a letter for each event. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static bool mocks(const char *what)
{
    const char *mock = getenv("MOCK");
    return mock && strstr(mock, what);
}

static int fail_with(int error)
{
    errno = error;
    return -1;
}

/* Returns how many events there have been. */
static long note(char letter)
{
    const char *log = getenv("MOCK_LOG");
    int file = log ? open(log, O_WRONLY | O_CREAT | O_APPEND, 0666) : -1;
    long count = write(file, &letter, 1) == 1 ? (long)lseek(file, 0, SEEK_CUR) : 0;
    close(file);
    return count;
}

int rename(const char *from, const char *to)
{
    if (mocks("mounted"))
        return fail_with(EBUSY);
    note('r');
    /* Long enough for any other run to read the old file, unless it is made to wait. */
    if (mocks("slow"))
        sleep(1);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int fsync(int file)
{
    struct stat status;
    if (mocks("full"))
        return fail_with(ENOSPC);
    note(fstat(file, &status) == 0 && S_ISDIR(status.st_mode) ? 'd' : 'f');
    return 0;
}

int fcntl(int file, int command, ...)
{
    va_list values;
    va_start(values, command);
    long argument = va_arg(values, long);
    va_end(values);
    if (command == F_OFD_SETLKW && mocks("no-locks"))
        return fail_with(ENOLCK);
    return (int)syscall(SYS_fcntl, file, command, argument);
}

int statvfs(const char *path, struct statvfs *status)
{
    (void)path;
    *status = (struct statvfs){.f_flag = mocks("noexec") ? ST_NOEXEC : 0};
    return 0;
}

int personality(unsigned long persona)
{
    return mocks("docker") ? fail_with(EPERM) : (int)syscall(SYS_personality, persona);
}

/* As on a machine so busy that kmpcheck is held up each time that it looks at the clock. Its workers keep
 * the true time. */
int clock_gettime(clockid_t clock, struct timespec *now)
{
    enum { LOOKS_A_SECOND = 10 };
    static time_t looks;
    int result = (int)syscall(SYS_clock_gettime, clock, now);
    bool is_worker = strcmp(program_invocation_short_name, "exe") == 0;
    if (clock == CLOCK_MONOTONIC && mocks("hurried") && !is_worker)
        now->tv_sec += looks++ / LOOKS_A_SECOND;
    return result;
}

/* The three ways in which an old ASan fails to start. */
__attribute__((constructor)) static void start_badly(int argc, char **argv)
{
    if (!mocks("docker") || argc != 2 || strcmp(argv[1], "--worker") != 0)
        return;
    long start = mocks("always") ? 2 : note('s');
    if (start == 1)
        raise(SIGSEGV);
    if (start == 2)
        for (;;)
            fputs("AddressSanitizer:DEADLYSIGNAL\n", stderr);
    if (start == 3)
        pause();
}
