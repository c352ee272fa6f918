/* For `make fuzz`: adds seeds for the harness `long`, at the sizes where a built-in changes its path. They are
 * learned from the code as it is now, so they follow every edit.
 *
 * Usage: fuzz_seeds */
#include "base/fatal.h"
#include "check/engines/engines.h"
#include "check/languages/language.h"
#include "check/supervise/shared_state.h"
#include "cli/make_fuzz.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    serve_if_worker(argc, argv);
    if (argc != 1)
        die("this program is for `make fuzz` to run");
    size_t count;
    const Search *builtins = open_builtins(&count);
    /* The first is the oracle, and the paths of one algorithm follow it and share its loop. */
    const char *last = builtins->program.name;
    for (const Search *each = builtins + 1; each < builtins + count; each++) {
        if (starts_with(each->program.name, kept("%s-", last)))
            continue;
        last = each->program.name;
        Setup setup = setup_of(each);
        const char *obstacle =
            add_learned_seeds(&setup, kept(CORPUS_FOLDER, "long"), RECIPE_FORMAT);
        if (obstacle)
            fprintf(stderr, "No sizes were learned of %s: %s\n", last, obstacle);
    }
    die_if_refused();
    return 0;
}
