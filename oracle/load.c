#include "load.h"

#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

void __sanitizer_print_stack_trace(void) __attribute__((weak));

const char *const stream_suffixes[3] = {"_open", "_feed", "_close"};

AnyFunction *library_function(void *library, const char *name)
{
    void *address = dlsym(library, name);
    void *own = NULL;
    void *holder = NULL;
    Dl_info ignored;
    if (!address || dlinfo(library, RTLD_DI_LINKMAP, &own) != 0 ||
        !dladdr1(address, &ignored, &holder, RTLD_DL_LINKMAP) || holder != own)
        return NULL;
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
    /* Deep binding keeps a library's calls to its own memmem from going to libc's. The sanitizers
     * forbid it; what the suite compiles for them is linked to the same effect. */
    void *library = dlopen(path, RTLD_NOW | (__sanitizer_print_stack_trace ? 0 : RTLD_DEEPBIND));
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
