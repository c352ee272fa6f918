/* Forced into the mutation build, so that the same mutants survive on CPUs with AVX-512 and without. */
#define __builtin_cpu_supports(feature)                                                            \
    (__builtin_strcmp(feature, "avx512bw") != 0 && __builtin_cpu_supports(feature))
