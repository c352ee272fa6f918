/* Someone else's search, which `kmpcheck fuzz` has compiled and names in the environment. */
#include "fuzz/harnesses/harness.h"
#include "oracle/loading/load.h"

#include <stdlib.h>
#include <string.h>

static Subject subject;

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
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Case c;
    if (harness_decode(data, size, &c))
        harness_judge(&subject, 1, &c);
    return 0;
}
