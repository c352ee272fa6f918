/* Forced into the builds whose results must not depend on the CPU. They see what every x86-64 has,
 * or, where the wider vectors are emulated, everything. */
#ifdef KMPCHECK_EMULATE_AVX512
#define __builtin_cpu_supports(feature) 1
#else
#define __builtin_cpu_supports(feature) (__builtin_strcmp(feature, "sse2") == 0)
#endif
