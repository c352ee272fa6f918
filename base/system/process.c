#include "base/system/process.h"

#include "base/fatal.h"
#include "base/system/keeper.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MOST_CHILDREN = 256 };

static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/* The signal handler needs these. */
static volatile pid_t children[MOST_CHILDREN];
static char *volatile temporary_folder;
static pid_t owner;

static void pause_briefly(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

static void collect(pid_t child, int *status)
{
    while (waitpid(child, status, 0) < 0 && errno == EINTR)
        continue;
    for (size_t i = 0; i < MOST_CHILDREN; i++)
        if (children[i] == child)
            children[i] = 0;
}

static bool has_ended(pid_t child, bool block)
{
    siginfo_t info = {0};
    int failed = waitid(P_PID, (id_t)child, &info, WEXITED | WNOWAIT | (block ? 0 : WNOHANG));
    return failed ? errno != EINTR : info.si_pid != 0;
}

void stop(pid_t child)
{
    if (child == NO_CHILD)
        return;
    kill(child, END_NOW);
    collect(child, NULL);
}

/* Safe in a signal handler, which nftw is not. */
void remove_tree(const char *path)
{
    pid_t child = fork();
    if (child == 0) {
        execl("/bin/rm", "rm", "-rf", "--", path, (char *)NULL);
        execlp("rm", "rm", "-rf", "--", path, (char *)NULL);
        _exit(127);
    }
    if (child > 0)
        waitpid(child, NULL, 0);
}

static void block_fatal_signals(int how)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaddset(&set, fatal_signals[i]);
    sigprocmask(how, &set, NULL);
}

static void clean_up(void)
{
    if (getpid() != owner)
        return;
    block_fatal_signals(SIG_BLOCK);
    for (size_t i = 0; i < MOST_CHILDREN; i++)
        if (children[i])
            stop(children[i]);
    if (temporary_folder)
        remove_tree(temporary_folder);
}

static void clean_up_and_die(int number)
{
    clean_up();
    signal(number, SIG_DFL);
    raise(number);
    block_fatal_signals(SIG_UNBLOCK);
}

static void arrange_clean_up(void)
{
    if (owner)
        return;
    owner = getpid();
    atexit(clean_up);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        struct sigaction old;
        sigaction(fatal_signals[i], NULL, &old);
        /* Under nohup, a hang-up stays ignored. */
        if (fatal_signals[i] != SIGHUP || old.sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &(struct sigaction){.sa_handler = clean_up_and_die}, NULL);
    }
}

static void remove_temporary_folder(void *folder)
{
    remove_tree(folder);
    temporary_folder = NULL;
}

static char *make_temporary_folder(void)
{
    const char *given = getenv("TMPDIR");
    const char *parent = given && *given ? given : "/tmp";
    /* A whole path is taken for no option, and outlasts a subject's chdir. */
    char whole[PATH_MAX];
    char *folder = kept("%s/kmpcheck-XXXXXX", realpath(parent, whole) ? whole : parent);
    arrange_clean_up();
    block_fatal_signals(SIG_BLOCK);
    if (mkdtemp(folder)) {
        temporary_folder = folder;
        keep_with(remove_temporary_folder, folder);
    } else {
        refuse("cannot make a folder in %s: %s; set TMPDIR", parent, last_error());
    }
    block_fatal_signals(SIG_UNBLOCK);
    return folder;
}

char *temporary_path(const char *name)
{
    return kept("%s/%s", temporary_folder ? temporary_folder : make_temporary_folder(), name);
}

const char *write_temporary(const char *name, const char *text)
{
    char *path = temporary_path(name);
    require_written(path, text, strlen(text));
    return path;
}

void make_folder(const char *path)
{
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        refuse("cannot make %s: %s", path, last_error());
}

bool require_executable_temporaries(void)
{
    const char *folder = temporary_path("");
    struct statvfs status;
    if (statvfs(folder, &status) == 0 && (status.f_flag & ST_NOEXEC))
        return refuse("%.*s is mounted noexec, so what is compiled there cannot run; set TMPDIR to "
                      "another folder",
                      (int)(strrchr(temporary_folder, '/') - temporary_folder), temporary_folder);
    return !refusal();
}

static bool layout_is_fixed(void)
{
    int persona = personality(0xffffffff);
    return persona != -1 && (persona & ADDR_NO_RANDOMIZE);
}

const char *sanitizer_obstacle(void)
{
    if (memory_limit())
        return kept("Sanitizers reserve terabytes of address space, which %s does not allow.\n"
                    "Lift that limit, or check a shared library built without them.",
                    memory_limit());
    if (layout_is_fixed())
        return "";
    return "personality() is refused here, as under Docker's defaults, and older sanitizers "
           "cannot\n"
           "start at random addresses. Use a newer compiler, or --security-opt seccomp=unconfined.";
}

void fix_memory_layout(void)
{
    struct rlimit stack;
    getrlimit(RLIMIT_STACK, &stack);
    stack.rlim_cur = stack.rlim_max < CHILD_STACK ? stack.rlim_max : CHILD_STACK;
    setrlimit(RLIMIT_STACK, &stack);
    personality((unsigned long)personality(0xffffffff) | ADDR_NO_RANDOMIZE);
}

static void arrange_files(const int files[CHILD_FILES])
{
    /* Moved out of the way first, since a source may be another's destination. */
    int moved[CHILD_FILES];
    int null = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int i = 0; i < CHILD_FILES; i++) {
        moved[i] = -1;
        if ((files[i] || i < 3) &&
            (null < 0 ||
             (moved[i] = fcntl(files[i] ? files[i] : null, F_DUPFD_CLOEXEC, CHILD_FILES)) < 0))
            die("cannot pass files to a process: %s", last_error());
    }
    for (int i = 0; i < CHILD_FILES; i++)
        if (moved[i] >= 0)
            dup2(moved[i], i);
}

static _Noreturn void fail_to_run(const Words *command)
{
    char *message = format("cannot run %s: %s\n", command->list[0], last_error());
    _exit(write(STDERR_FILENO, message, strlen(message)) < 0 ? 126 : 127);
}

static _Noreturn void become(Confinement confinement, const Words *command,
                             const Words *environment)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGPIPE, SIG_DFL);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        signal(fatal_signals[i], SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);

    for (size_t i = 0; environment && i < environment->count; i++)
        putenv(environment->list[i]);
    if (confinement.scratch)
        confine_and_become(confinement, command->list);
    else
        execvp(command->list[0], command->list);
    fail_to_run(command);
}

/* As fork. The child is left with every signal blocked, and `before` has those that were. */
static pid_t fork_child(const char *name, sigset_t *before)
{
    arrange_clean_up();
    size_t slot = 0;
    while (slot < MOST_CHILDREN && children[slot])
        slot++;
    if (slot == MOST_CHILDREN)
        refuse("more than %d processes at once", MOST_CHILDREN);
    if (refusal())
        return -1;
    fflush(stdout);
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, before);
    pid_t child = fork();
    if (child == 0)
        return 0;
    if (child < 0)
        refuse("cannot start %s: %s", name, last_error());
    else
        children[slot] = child;
    sigprocmask(SIG_SETMASK, before, NULL);
    return child;
}

pid_t spawn_confined(Confinement confinement, const Words *command, const Words *environment,
                     const int files[CHILD_FILES])
{
    pid_t parent = getpid();
    sigset_t before;
    pid_t child = fork_child(command->count ? command->list[0] : "", &before);
    if (child == 0) {
        arrange_files(files);
        if (!fork_under_keeper(parent))
            fail_to_run(command);
        become(confinement, command, environment);
    }
    return child < 0 ? NO_CHILD : child;
}

pid_t spawn(const Words *command, const Words *environment, const int files[CHILD_FILES])
{
    return spawn_confined((Confinement){0}, command, environment, files);
}

bool is_new_copy(pid_t *child)
{
    pid_t parent = getpid();
    sigset_t before;
    pid_t forked = fork_child("a process", &before);
    *child = forked < 0 ? NO_CHILD : forked;
    if (forked != 0)
        return false;
    for (size_t i = 0; i < MOST_CHILDREN; i++)
        children[i] = 0;
    temporary_folder = NULL;
    owner = getpid();
    prctl(PR_SET_PDEATHSIG, END_NOW);
    if (getppid() != parent)
        _exit(EXIT_CANNOT_CHECK);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return true;
}

bool copy_has_ended(pid_t child, int *status)
{
    if (!has_ended(child, false))
        return false;
    collect(child, status);
    return true;
}

pid_t spawn_logged(const Words *command, const Words *environment, const char *log)
{
    int file = open(log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0) {
        refuse("cannot write %s: %s", log, last_error());
        return NO_CHILD;
    }
    /* What a killed compiler or engine leaves behind goes with the temporary folder. */
    Words settings = {0};
    char *folder = temporary_path("");
    words_add(&settings, "TMPDIR=%s", folder);
    if (environment)
        words_join(&settings, environment);
    pid_t child = spawn(command, &settings, (int[CHILD_FILES]){0, file, file});
    close(file);
    return child;
}

bool wait_for(pid_t child, double seconds, int *status)
{
    if (child == NO_CHILD)
        return true;
    kill(child, END_WITH_PROGRAM);
    for (double end = seconds_now() + seconds; !has_ended(child, seconds < 0); pause_briefly())
        if (seconds >= 0 && seconds_now() > end)
            return false;
    collect(child, status);
    return true;
}

Captured run_captured(const Words *command, const Words *environment)
{
    /* In memory, since on a full disk the output would be cut short unnoticed. */
    int file = memfd_create("output", MFD_CLOEXEC);
    if (file < 0)
        refuse("cannot keep the output of %s: %s", command->list[0], last_error());
    const char *log = kept("/proc/self/fd/%d", file);
    int status = -1;
    wait_for(spawn_logged(command, environment, log), -1, &status);
    Buffer output = {0};
    buffer_read_file(&output, log);
    close(file);
    size_t size = output.size;
    return (Captured){status == 0, buffer_keep(&output), size};
}

const char *program_path(const char *name)
{
    if (strchr(name, '/'))
        return access(name, X_OK) == 0 ? name : NULL;
    const char *path = getenv("PATH");
    Words folders = words_split(path ? path : "/usr/bin:/bin", ":");
    EACH_WORD (folder, &folders) {
        const char *candidate = kept("%s/%s", *folder ? folder : ".", name);
        if (access(candidate, X_OK) == 0)
            return candidate;
    }
    return NULL;
}

bool program_exists(const char *name)
{
    return program_path(name);
}

const char *status_in_words(int status)
{
    if (WIFSIGNALED(status))
        return kept("was killed by signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    return kept("exited with status %d", WEXITSTATUS(status));
}

size_t usable_cpus(void)
{
    cpu_set_t cpus;
    return sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? (size_t)CPU_COUNT(&cpus) : 1;
}
