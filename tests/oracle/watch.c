/* For test_invariants.py: runs one algorithm's invariants on every small pair, and prints each
 * violation. No answer is judged, so whatever is printed was seen in the steps alone. */
#include "base/fatal.h"
#include "oracle/invariants.h"
#include "oracle/steps.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    const kmpcheck_algorithm *watched =
        argc == 2 ? watched_kmpcheck_algorithm_named(argv[1]) : NULL;
    if (!watched)
        die("name an algorithm");
    for (size_t total = 0; total <= 12; total++)
        for (size_t word = 0; word >> total == 0; word++)
            for (size_t m = 0; m <= total; m++) {
                uint8_t letters[32] = {0};
                for (size_t i = 0; i < total; i++)
                    letters[8 + i] = (uint8_t)('a' + (word >> i & 1));
                char violation[200];
                if (!invariants_hold(watched, bytes_of(letters + 8, m),
                                     bytes_of(letters + 8 + m, total - m), violation,
                                     sizeof violation))
                    puts(violation);
            }
    return 0;
}
