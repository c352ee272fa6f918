#include "oracle/loading/load.h"

#include "base/fatal.h"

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

static void *load_adapter(const char *path, void *library)
{
    void *adapter = dlopen(path, RTLD_NOW);
    if (!adapter)
        die("%s", dlerror());
    for (Import *import = own_symbol(adapter, "kmpcheck_imports"); import->name; import++)
        if (!(import->address = own_symbol(library, import->name)))
            die("it exports no function %s", import->name);
    return adapter;
}

void *subject_load(Subject *subject, const char *path, const char *adapter, const char *symbol,
                   Claims claims)
{
    void *library = open_self_bound(path);
    if (!library)
        die("%s", dlerror());
    void *holder = adapter ? load_adapter(adapter, library) : library;
    *subject = (Subject){.name = symbol, .claims = claims};
    if (claims.shape == SHAPE_STREAM) {
        subject->open = (StreamOpen *)required(holder, symbol, stream_suffixes[0]);
        subject->feed = (StreamFeed *)required(holder, symbol, stream_suffixes[1]);
        subject->close = (StreamClose *)required(holder, symbol, stream_suffixes[2]);
    } else {
        subject->function = required(holder, symbol, "");
    }
    return library;
}
