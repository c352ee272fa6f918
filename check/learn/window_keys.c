#include "check/learn/window_keys.h"

#ifdef __SIZEOF_INT128__
typedef __int128 Product;
#else
typedef int64_t Product;
#endif

enum { SAMPLED = 200, FEWEST_SAMPLED = 16, MOST_FACTOR_BITS = 4 * sizeof(Product) - 2 };

static unsigned width_of(uint64_t value)
{
    if ((int64_t)value < 0)
        return 1 + width_of(~value);
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

static int64_t operand(const Events *comparisons, size_t index, bool is_left)
{
    const Event *event = &comparisons->list[index];
    return (int64_t)(is_left ? event->left : event->right);
}

static Product common_divisor(Product a, Product b)
{
    if (b)
        return common_divisor(b, a % b);
    return a < 0 ? -a : a;
}

/* If each value is the one before it times some base, b² and ac differ by a multiple of the modulus. 0 if they
 * are not so, or all the same. */
static uint64_t modulus_of_powers(const Events *comparisons, size_t count, bool is_left)
{
    Product divisor = 0;
    for (size_t i = 0; i < count; i++)
        if (width_of((uint64_t)operand(comparisons, i, is_left)) > MOST_FACTOR_BITS)
            return 0;
    for (size_t i = 2; i < count; i++) {
        Product a = operand(comparisons, i - 2, is_left);
        Product b = operand(comparisons, i - 1, is_left);
        divisor = common_divisor(divisor, b * b - a * operand(comparisons, i, is_left));
    }
    bool holds_all = divisor >> MOST_FACTOR_BITS == 0;
    for (size_t i = 0; i < count; i++)
        holds_all = holds_all && operand(comparisons, i, is_left) < divisor;
    return holds_all ? (uint64_t)divisor : 0;
}

/* A count or an address only rises or falls. */
static unsigned bits_in_disorder(const Keying *keying, const Events *comparisons, size_t count)
{
    uint64_t varying = 0;
    unsigned widest = 0;
    size_t rises = 0;
    for (size_t i = 1; i < count; i++) {
        uint64_t key = window_key(keying, comparisons, i);
        uint64_t before = window_key(keying, comparisons, i - 1);
        varying |= key ^ before;
        widest = (unsigned)larger(widest, width_of(key));
        rises += key > before;
    }
    if (rises < count / 8 || rises > count - count / 8)
        return 0;
    return (unsigned)smaller(widest, (size_t)__builtin_popcountll(varying));
}

Keying keying_of(const Events *comparisons)
{
    Keying keying = {0};
    size_t count = smaller(comparisons->count, SAMPLED);
    if (count < FEWEST_SAMPLED)
        return keying;
    keying.modulus = modulus_of_powers(comparisons, count, true);
    keying.is_left_fixed =
        keying.modulus || operand(comparisons, 0, true) == operand(comparisons, count - 1, true);
    if (!keying.is_left_fixed)
        keying.modulus = modulus_of_powers(comparisons, count, false);
    keying.bits = bits_in_disorder(&keying, comparisons, count);
    return keying;
}

/* With powers, the factor from as far before the end makes the power the same for all windows. */
uint64_t window_key(const Keying *keying, const Events *comparisons, size_t index)
{
    int64_t own = operand(comparisons, index, !keying->is_left_fixed);
    if (!keying->modulus)
        return (uint64_t)own;
    Product factor = operand(comparisons, comparisons->count - 1 - index, keying->is_left_fixed);
    Product key = own * factor % (Product)keying->modulus;
    return (uint64_t)(key < 0 ? key + (Product)keying->modulus : key);
}
