/* Kind: target
 * Options: --target riscv64
 * An RVV filter keeps the number of the first lane that passes in a signed byte. Only long vectors
 * have more than 128 lanes. */
#include "twin.h"

#ifdef __riscv
#include <riscv_vector.h>
#endif

void *search(const void *text, size_t n, const void *pat, size_t m)
{
    const u8 *t = text, *p = pat;
    size_t i = 0;
#ifdef __riscv
    for (size_t lanes; m && i + m <= n; i += lanes) {
        lanes = __riscv_vsetvl_e8m2(n - m + 1 - i);
        vbool4_t firsts = __riscv_vmseq_vx_u8m2_b4(__riscv_vle8_v_u8m2(t + i, lanes), p[0], lanes);
        TWIN(int8_t, long) first = __riscv_vfirst_m_b4(firsts, lanes);
        for (size_t lane = (size_t)first; first >= 0 && lane < lanes; lane++)
            if (same(t + i + lane, p, m))
                return pointer_to(t, i + lane);
    }
#endif
    return pointer_to(t, scan(t, n, p, m, i));
}
