/* Stands in for the compiler's header, so that impl/fast_avx2.c runs on a CPU without AVX2. */
#pragma GCC diagnostic ignored "-Wpsabi" /* No vector is passed to another file. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx2.h>

/* Or the compiler would use the instructions after all. */
#define target(features)
