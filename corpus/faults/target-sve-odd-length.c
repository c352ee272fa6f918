/* Kind: target
 * Options: --target aarch64
 * An SVE filter rounds the number of starts down to whole vectors with a mask, which is right only
 * where a vector's length is a power of two. Elsewhere its last load passes the text's end. */
#include "twin.h"

#ifdef __aarch64__
#include <arm_sve.h>
#endif

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    size_t i = 0;
#ifdef __aarch64__
    size_t lanes = svcntb();
    size_t starts = m && m <= n ? n - m + 1 : 0;
    svbool_t all = svptrue_b8();
    for (size_t whole = TWIN(starts & ~(lanes - 1), starts / lanes * lanes); i < whole;
         i += lanes) {
        svbool_t hits = svcmpeq_n_u8(all, svld1_u8(all, t + i), p[0]);
        hits = svcmpeq_n_u8(hits, svld1_u8(all, t + i + m - 1), p[m - 1]);
        for (size_t lane = svcntp_b8(all, svbrkb_b_z(all, hits)); lane < lanes; lane++)
            if (i + lane < starts && same(t + i + lane, p, m))
                return pointer_to(t, i + lane);
    }
#endif
    return pointer_to(t, scan(t, n, p, m, i));
}
