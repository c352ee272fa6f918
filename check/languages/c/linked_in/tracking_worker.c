/* MemorySanitizer cannot be preloaded, so its runtime is linked with this and the judge to make a worker. */
#include "check/supervise/shared_state.h"

void __msan_scoped_disable_interceptor_checks(void);

/* It does not see the judge set its own memory, and so checks calls of libc only within the subject. */
int main(int argc, char **argv)
{
    __msan_scoped_disable_interceptor_checks();
    serve_if_worker(argc, argv);
    return EXIT_CANNOT_CHECK;
}
