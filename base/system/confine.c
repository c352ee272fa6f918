#include "base/system/confine.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined __x86_64__
#define ARCHITECTURE AUDIT_ARCH_X86_64
#elif defined __AARCH64EL__
#define ARCHITECTURE AUDIT_ARCH_AARCH64
#endif

/* An execve with this in a register that it has no use for is our own. */
enum { OWN_EXECVE = 0x6b6d7063 };

#ifdef ARCHITECTURE

/* These have one number on every architecture, and older headers lack them. */
enum {
    PIDFD_SEND_SIGNAL = 424,
    IO_URING_SETUP = 425,
    CLONE3 = 435,
    OPENAT2 = 437,
    CREATE_RULESET = 444,
    ADD_RULE = 445,
    RESTRICT_SELF = 446,
    FIRST_UNKNOWN_CALL = 451,
};

/* Landlock's rights: to write, to truncate, and all that make, remove or move a name. */
enum { TO_WRITE = 1 << 1, TO_TRUNCATE = 1 << 14, TO_CHANGE = TO_WRITE | TO_TRUNCATE | 0x3ff0 };

static bool allow_beneath(long rules, const char *path, uint64_t rights)
{
    enum { PATH_BENEATH = 1 };
    struct __attribute__((packed)) {
        uint64_t rights;
        int32_t file;
    } rule = {rights, open(path, O_PATH | O_CLOEXEC)};
    bool added = syscall(ADD_RULE, rules, PATH_BENEATH, &rule, 0) == 0;
    close(rule.file);
    return added;
}

/* A Landlock too old to know of truncating refuses these rights. */
static bool limit_changes_to(const char *scratch)
{
    uint64_t handled = TO_CHANGE;
    long rules = syscall(CREATE_RULESET, &handled, sizeof handled, 0);
    if (rules < 0)
        return false;
    bool is_limited = allow_beneath(rules, scratch, TO_CHANGE) &&
                      allow_beneath(rules, "/dev/null", TO_WRITE | TO_TRUNCATE) &&
                      syscall(RESTRICT_SELF, rules, 0) == 0;
    close((int)rules);
    return is_limited;
}

/* Those that Landlock would judge by their path. */
static const int changing_names[] = {
    SYS_unlinkat, SYS_renameat, SYS_renameat2, SYS_mkdirat,
    SYS_mknodat,  SYS_linkat,   SYS_symlinkat, SYS_truncate,
#ifdef SYS_creat
    SYS_creat,    SYS_unlink,   SYS_rename,    SYS_mkdir,
    SYS_rmdir,    SYS_mknod,    SYS_link,      SYS_symlink,
#endif
};

static const int always_denied[] = {
    SYS_fchmod,    SYS_fchmodat,    SYS_fchown,       SYS_fchownat,      SYS_utimensat,
    SYS_setxattr,  SYS_lsetxattr,   SYS_fsetxattr,    SYS_removexattr,   SYS_lremovexattr,
    SYS_socket,    SYS_connect,     SYS_fremovexattr, SYS_mount,         SYS_umount2,
    SYS_reboot,    SYS_sethostname, SYS_settimeofday, SYS_clock_settime, PIDFD_SEND_SIGNAL,
#ifdef SYS_creat
    SYS_chmod,     SYS_chown,       SYS_lchown,       SYS_utime,         SYS_utimes,
    SYS_futimesat,
#endif
};

/* A filter cannot see what these are asked to do. Their callers fall back on older ones. */
static const int opaque_calls[] = {IO_URING_SETUP, CLONE3, OPENAT2};

static const int starting_calls[] = {
    SYS_execveat,
#ifdef SYS_fork
    SYS_fork,
    SYS_vfork,
#endif
};

#define ALLOW SECCOMP_RET_ALLOW
#define DENY (SECCOMP_RET_ERRNO | EACCES)
#define UNKNOWN (SECCOMP_RET_ERRNO | ENOSYS)
#define KILL SECCOMP_RET_KILL_PROCESS

typedef struct {
    struct sock_filter steps[192];
    unsigned short count;
} Filter;

static void load(Filter *f, size_t offset)
{
    f->steps[f->count++] = (struct sock_filter)BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (uint32_t)offset);
}

/* Passes over so many steps if the test holds, and so many if it does not. */
static void jump(Filter *f, uint16_t test, uint32_t value, uint8_t if_so, uint8_t if_not)
{
    f->steps[f->count++] =
        (struct sock_filter)BPF_JUMP((uint16_t)(BPF_JMP | test | BPF_K), value, if_so, if_not);
}

static void decide(Filter *f, uint32_t verdict)
{
    f->steps[f->count++] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, verdict);
}

static void decide_calls(Filter *f, const int *calls, size_t count, uint32_t verdict)
{
    for (size_t i = 0; i < count; i++) {
        jump(f, BPF_JEQ, (uint32_t)calls[i], 0, 1);
        decide(f, verdict);
    }
}

typedef struct {
    uint32_t call;
    size_t argument; /* whose low half is tested */
    uint16_t test;
    uint32_t value, if_so, if_not;
} ArgumentRule;

static void decide_by_argument(Filter *f, ArgumentRule rule)
{
    jump(f, BPF_JEQ, rule.call, 0, 4);
    load(f, offsetof(struct seccomp_data, args) + rule.argument * sizeof(uint64_t));
    jump(f, rule.test, rule.value, 0, 1);
    decide(f, rule.if_so);
    decide(f, rule.if_not);
}

static void deny_all_changes(Filter *f)
{
    uint32_t changing = O_WRONLY | O_RDWR | O_CREAT | O_TRUNC;
    decide_calls(f, changing_names, COUNT_OF(changing_names), DENY);
    decide_by_argument(f, (ArgumentRule){SYS_openat, 2, BPF_JSET, changing, DENY, ALLOW});
#ifdef SYS_open
    decide_by_argument(f, (ArgumentRule){SYS_open, 1, BPF_JSET, changing, DENY, ALLOW});
#endif
}

static void deny_other_processes(Filter *f, bool may_fork)
{
    uint32_t self = (uint32_t)getpid();
    /* The leak checker's helper is no thread, but is marked as untraced. */
    uint32_t own_work = CLONE_THREAD | CLONE_UNTRACED;
    decide_calls(f, starting_calls, COUNT_OF(starting_calls), KILL);
    decide_by_argument(
        f, (ArgumentRule){SYS_clone, 0, BPF_JSET, own_work, ALLOW, may_fork ? ALLOW : KILL});
    decide_by_argument(f, (ArgumentRule){SYS_execve, 5, BPF_JEQ, OWN_EXECVE, ALLOW, KILL});
    decide_by_argument(f, (ArgumentRule){SYS_kill, 0, BPF_JEQ, self, ALLOW, DENY});
    decide_by_argument(f, (ArgumentRule){SYS_tgkill, 0, BPF_JEQ, self, ALLOW, DENY});
}

static bool confine_as(Confinement confinement)
{
    const char *scratch = confinement.scratch;
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 || setenv("TMPDIR", scratch, true) != 0)
        return false;
    Filter f = {0};
    load(&f, offsetof(struct seccomp_data, arch));
    jump(&f, BPF_JEQ, ARCHITECTURE, 1, 0);
    decide(&f, KILL);
    load(&f, offsetof(struct seccomp_data, nr));
    jump(&f, BPF_JGE, FIRST_UNKNOWN_CALL, 0, 1);
    decide(&f, UNKNOWN);
    decide_calls(&f, opaque_calls, COUNT_OF(opaque_calls), UNKNOWN);
    decide_calls(&f, always_denied, COUNT_OF(always_denied), DENY);
    deny_other_processes(&f, confinement.may_fork);
    if (!limit_changes_to(scratch))
        deny_all_changes(&f);
    decide(&f, ALLOW);
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){f.count, f.steps}) == 0;
}

#else

static bool confine_as(Confinement confinement)
{
    (void)confinement;
    errno = ENOSYS;
    return false;
}

#endif

bool confine(const char *scratch)
{
    return confine_as((Confinement){.scratch = scratch});
}

void confine_and_become(Confinement confinement, char *const *command)
{
    if (confine_as(confinement))
        syscall(SYS_execve, command[0], command, environ, 0, 0, OWN_EXECVE);
}

/* A kernel or container may accept a filter and ignore it, so one is tried. */
static bool filter_works(void)
{
    signal(SIGCHLD, SIG_DFL); /* or there would be no status */
    pid_t child = fork();
    if (child == 0)
        _exit(!confine("/nonexistent") || open("/dev/null", O_WRONLY | O_CLOEXEC) >= 0);
    int status = -1;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

bool can_confine(void)
{
    static bool is_known;
    static bool works;
    if (!is_known)
        works = filter_works();
    is_known = true;
    return works;
}
