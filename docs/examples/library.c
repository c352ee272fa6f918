/* Uses the library, from C or C++:  cc library.c $(pkg-config --cflags --libs kmpcheck) */
#include <kmpcheck.h>
#include <stdio.h>

int main(void)
{
    kmpcheck_pattern *pattern = kmpcheck_prepare(kmpcheck_algorithm_named("kmp-paulson"), "ana", 3);
    if (!pattern)
        return 1; /* out of memory */
    printf("first %zu, count %zu\n", kmpcheck_first(pattern, "bananas", 7),
           kmpcheck_count(pattern, "bananas", 7));
    kmpcheck_free(pattern);
    puts((const char *)kmpcheck_memmem("bananas", 7, "nas", 3));
    return 0;
}
