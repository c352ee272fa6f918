/* Someone else's search, which `kmpcheck fuzz` has compiled and names in the environment. */
#include "base/fatal.h"
#include "fuzz/harnesses/harness.h"
#include "oracle/loading/load.h"

#include <stdlib.h>
#include <string.h>

static Subject subject;
static bool without_recipes;

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    if (!value)
        die("%s is not set; run this harness through kmpcheck fuzz", name);
    return value;
}

static Claims claims_from_hex(const char *hex)
{
    Claims claims;
    Buffer bytes = {0};
    if (buffer_add_hex(&bytes, hex) || bytes.size != sizeof claims)
        die("the claims are not this harness's; run it through kmpcheck fuzz");
    memcpy(&claims, bytes.data, sizeof claims);
    buffer_free(&bytes);
    return claims;
}

/* The subject is linked to call these instead of the exits that run no handler. */
_Noreturn void __wrap__exit(int status)
{
    quick_exit(status);
}

_Noreturn void __wrap__Exit(int status)
{
    quick_exit(status);
}

int LLVMFuzzerInitialize(int *argc, char ***argv) // NOLINT(readability-non-const-parameter)
{
    (void)argc, (void)argv;
    Claims claims = claims_from_hex(setting("KMPCHECK_CLAIMS"));
    if (claims.shape == SHAPE_BUILT_IN)
        subject = builtin_named(setting("KMPCHECK_SYMBOL"));
    else
        subject_load(&subject, setting("KMPCHECK_LIBRARY"), NULL, setting("KMPCHECK_SYMBOL"),
                     claims);
    subject.claims = claims;
    without_recipes = getenv("KMPCHECK_WITHOUT_RECIPES");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!(without_recipes && is_recipe(EITHER_FORMAT, bytes_of(data, size))))
        harness_run(&(Harness){EITHER_FORMAT, .usual_work = 2 * KIB, .subject = &subject}, data,
                    size);
    return 0;
}
