#include "oracle/loading/load.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

const char *const stream_suffixes[3] = {"_open", "_feed", "_close"};

AnyFunction *library_function(void *library, const char *name)
{
    void *address = own_symbol(library, name);
    AnyFunction *function;
    memcpy(&function, &address, sizeof function);
    return function;
}

static AnyFunction *required(void *library, const char *symbol, const char *suffix)
{
    char *name = format("%s%s", symbol, suffix);
    AnyFunction *function = library_function(library, name);
    if (!function)
        die("it exports no function %s; name one that it does with --symbol", name);
    free(name);
    return function;
}

void *subject_load(Subject *subject, const char *path, const char *symbol, Claims claims)
{
    void *library = open_self_bound(path);
    if (!library)
        die("%s", dlerror());
    *subject = (Subject){.name = symbol, .claims = claims};
    if (claims.shape == SHAPE_STREAM) {
        subject->open = (StreamOpen *)required(library, symbol, stream_suffixes[0]);
        subject->feed = (StreamFeed *)required(library, symbol, stream_suffixes[1]);
        subject->close = (StreamClose *)required(library, symbol, stream_suffixes[2]);
    } else {
        subject->function = required(library, symbol, "");
    }
    return library;
}
