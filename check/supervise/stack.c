/* In the child: where a signal came from, if no sanitizer is there to tell. */
#include "check/supervise/shared_state.h"

#include <dlfcn.h>
#include <string.h>
#include <ucontext.h>
#include <unistd.h>
#include <unwind.h>

enum { MOST_FRAMES = 24 };

/* As a sanitizer would write it. It allocates nothing, since the heap may be what is broken. */
static void print_frame(uintptr_t address)
{
    Dl_info place;
    char line[PATH_MAX];
    if (!dladdr((void *)address, &place))
        return;
    DESCRIBE(line, "    (%s+0x%jx)\n", place.dli_fname,
             (uintmax_t)(address - (uintptr_t)place.dli_fbase));
    if (write(STDERR_FILENO, line, strlen(line)) < 0)
        _exit(1);
}

static _Unwind_Reason_Code print_each(struct _Unwind_Context *frame, void *count)
{
    int is_interrupted;
    uintptr_t address = (uintptr_t)_Unwind_GetIPInfo(frame, &is_interrupted);
    print_frame(is_interrupted ? address : address - 1);
    return ++*(size_t *)count < MOST_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void print_stack(const void *context)
{
    if (write(STDERR_FILENO, STACK_FOLLOWS, strlen(STACK_FOLLOWS)) < 0)
        return;
    _Unwind_Backtrace(print_each, &(size_t){0});
#ifdef __riscv
    /* Its libc has no tables to unwind by, but memcmp and its kin leave their caller in a register. */
    print_frame(((const ucontext_t *)context)->uc_mcontext.__gregs[REG_RA] - 1);
#else
    (void)context;
#endif
}

bool is_trap(const siginfo_t *info)
{
    if (info->si_signo != SIGILL || info->si_code <= 0)
        return info->si_signo == SIGTRAP;
    const uint8_t *code = info->si_addr;
#if defined __x86_64__ || defined __i386__
    code += *code == 0x67;
    return code[0] == 0x0f && (code[1] == 0x0b || code[1] == 0xb9); /* ud2, ud1 */
#elif defined __riscv
    return (code[0] == 0 && code[1] == 0) || memcmp(code, "\x73\x10\x00\xc0", 4) == 0; /* unimp */
#else
    return code[0] == 0;
#endif
}
