/* Kind: target
 * Options: --target aarch64
 * A NEON filter on the first and last bytes loads a whole block where only 15 starts are left. The lane
 * is masked off, so every answer is right, but it has read past the text. */
#include "twin.h"

#ifdef __aarch64__
#include <arm_neon.h>
#endif

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    size_t i = 0;
#ifdef __aarch64__
    for (; m && i + m + TWIN(14, 15) <= n; i += 16) {
        uint8x16_t firsts = vceqq_u8(vld1q_u8(t + i), vdupq_n_u8(p[0]));
        uint8x16_t lasts = vceqq_u8(vld1q_u8(t + i + m - 1), vdupq_n_u8(p[m - 1]));
        uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(vandq_u8(firsts, lasts)), 4);
        uint64_t lanes = vget_lane_u64(vreinterpret_u64_u8(nibbles), 0) & 0x1111111111111111U;
        for (; lanes; lanes &= lanes - 1) {
            size_t at = i + (size_t)__builtin_ctzll(lanes) / 4;
            if (at + m <= n && same(t + at, p, m))
                return pointer_to(t, at);
        }
    }
#endif
    return pointer_to(t, scan(t, n, p, m, i));
}
