/* `fast` on AVX-512BW. With KMPCHECK_EMULATE_AVX512 it is built over SIMDe, to be tested on a CPU
 * that lacks the instructions. */
#include "fast.h"

#ifdef FAST_X86
#ifdef KMPCHECK_EMULATE_AVX512
#pragma GCC diagnostic ignored "-Wpsabi" /* No vector is passed to another file. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512/cmpeq.h>
#include <simde/x86/avx512/set1.h>
#define TARGET
#else
#include <immintrin.h>
#define TARGET __attribute__((target("avx512bw")))
#define masked_load _mm512_maskz_loadu_epi8
#endif
#define LOADS_PARTS true

typedef __m512i Vector;
typedef uint64_t Lanes;

TARGET static Vector splat(u8 byte)
{
    return _mm512_set1_epi8((char)byte);
}

TARGET static Lanes same(Vector a, Vector b)
{
    return _mm512_cmpeq_epi8_mask(a, b);
}

TARGET static uint64_t bits(Lanes lanes)
{
    return lanes;
}

#include "fast_loop.h"

const kmpcheck_algorithm kmpcheck_fast_avx512 = {
    .name = "fast-avx512",
    .summary = "fast on AVX-512BW, 64 bytes a vector",
    .supported = has_avx512,
    FAST_HOOKS,
};
#endif
