/* A worker's child exports this. If it is not 0, __builtin_cpu_supports sees no other bits in the first word
 * of a subject's features, and none in the later words that lack an equal in that. */
#ifndef CHECK_SUPERVISE_CPU_FEATURES_H
#define CHECK_SUPERVISE_CPU_FEATURES_H

#include <stdint.h>

extern uint32_t kmpcheck_cpu_features;

/* Numbered as libgcc and compiler-rt have them. */
enum {
    HAS_CMOV = 1 << 0,
    HAS_MMX = 1 << 1,
    HAS_POPCNT = 1 << 2,
    HAS_SSE = 1 << 3,
    HAS_SSE2 = 1 << 4,
    HAS_SSE3 = 1 << 5,
    HAS_SSSE3 = 1 << 6,
    HAS_SSE4_1 = 1 << 7,
    HAS_SSE4_2 = 1 << 8,
    HAS_AVX = 1 << 9,
    HAS_AVX2 = 1 << 10,
    HAS_FMA = 1 << 14,
    HAS_BMI = 1 << 16,
    HAS_BMI2 = 1 << 17,
    HAS_AES = 1 << 18,
    HAS_PCLMUL = 1 << 19,
};

/* In the later words, counted from the first of them. Only gcc knows these. */
enum { LZCNT_BIT = 57 - 32, LEVEL_1_BIT = 95 - 32, LEVEL_2_BIT, LEVEL_3_BIT };

static inline uint32_t bit_in_word(unsigned bit, unsigned word, uint32_t is_set)
{
    return is_set && bit / 32 == word ? 1U << bit % 32 : 0;
}

static inline uint32_t later_features(uint32_t features, unsigned word)
{
    return bit_in_word(LZCNT_BIT, word, features & HAS_AVX2) |
           bit_in_word(LEVEL_1_BIT, word, features & HAS_SSE2) |
           bit_in_word(LEVEL_2_BIT, word, features & HAS_SSE4_2) |
           bit_in_word(LEVEL_3_BIT, word, features & HAS_AVX2);
}

#endif
