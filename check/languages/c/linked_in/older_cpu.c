/* Linked into a subject, not into kmpcheck: hides features from __builtin_cpu_supports. It goes with
 * -Wl,--wrap=__cpu_indicator_init, since an ifunc's resolver runs before any constructor. */
#include "check/supervise/cpu_features.h"

#if defined __x86_64__ || defined __i386__

#pragma weak kmpcheck_cpu_features

extern struct {
    uint32_t vendor, type, subtype, features;
} __cpu_model;

extern uint32_t __cpu_features2[] __attribute__((weak, visibility("hidden")));

int __real___cpu_indicator_init(void);

/* That varies with the compiler, so the build reads it off the symbol. */
#ifndef LATER_WORDS
#define LATER_WORDS 1
#endif

__attribute__((constructor(101), visibility("hidden"))) int __wrap___cpu_indicator_init(void)
{
    int result = __real___cpu_indicator_init();
    uint32_t features = &kmpcheck_cpu_features ? kmpcheck_cpu_features : 0;
    if (!features)
        return result;
    __cpu_model.type = __cpu_model.subtype = 0;
    __cpu_model.features &= features;
    for (unsigned word = 0; __cpu_features2 && word < LATER_WORDS; word++)
        __cpu_features2[word] &= later_features(features, word);
    return result;
}

#endif
