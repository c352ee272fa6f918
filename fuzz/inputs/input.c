#include "fuzz/inputs/input.h"

#include "fuzz/inputs/decode.h"
#include "fuzz/terms/dress.h"

#include <string.h>

/* Matching bytes are counted a word at a time, and a word costs as much as this many bytes of text. */
enum { WORD = 8, WORD_WORK = 2 };
enum { ENCORE_ODDS = 4 };

static bool same_word(const uint8_t *a, const uint8_t *b)
{
    return memcmp(a, b, WORD) == 0;
}

/* Takes the case's work out of the allowance, or says as early as it can that it does not fit. */
static bool afford(FuzzInput *input, const Case *c)
{
    const uint8_t *p = c->pattern.data;
    size_t m = c->pattern.size;
    size_t words = m / WORD;
    size_t work = m + c->text.size;
    input->depth = 0;
    for (size_t i = 0; words && i + m <= c->text.size && work <= input->allowance; i++) {
        const uint8_t *window = c->text.data + i;
        size_t front = 0;
        size_t back = 0;
        while (front < words && same_word(window + front * WORD, p + front * WORD))
            front++;
        while (back < words && same_word(window + m - (back + 1) * WORD, p + m - (back + 1) * WORD))
            back++;
        if (front + back == 0)
            continue;
        work += (front + back) * WORD_WORK;
        if (front + back < 2 * words)
            input->depth = larger(input->depth, larger(front, back) * WORD);
    }
    if (work > input->allowance)
        return false;
    input->allowance -= work;
    return true;
}

bool is_recipe(InputFormat format, Bytes bytes)
{
    return format == RECIPE_FORMAT || (format == EITHER_FORMAT && bytes.size && bytes.data[0] % 2);
}

FuzzInput input_begin(InputFormat format, Bytes bytes, CaseBuilder *builder, size_t allowance)
{
    uint64_t seed = fingerprint(bytes.data, bytes.size);
    if (is_recipe(format, bytes))
        return (FuzzInput){true, .recipe = recipe_open(bytes.data, bytes.size, builder),
                           .allowance = smaller(allowance, MOST_WORK), .seed = seed};
    if (format == EITHER_FORMAT && bytes.size)
        bytes = bytes_of(bytes.data + 1, bytes.size - 1);
    return (FuzzInput){false, bytes, {.builder = builder}, .allowance = allowance, .seed = seed};
}

bool input_next_call(FuzzInput *input, Case *c)
{
    Bytes bytes = input->bytes;
    input->bytes.size = 0;
    CaseBuilder *b = input->recipe.builder;
    if (!(input->is_recipe ? recipe_next(&input->recipe, input->allowance, c)
                           : decode_case(bytes.data, bytes.size, b, c)) ||
        !afford(input, c))
        return false;
    /* One seed serves all calls, so that a later one stays like those before it. */
    if (input->claims)
        *c = dress(b, input->claims, &(Learned){0}, *c, input->seed);
    return true;
}

bool input_next_call_or_encore(FuzzInput *input, Case *c)
{
    static const Claims plain = {NO_LIMITS};
    if (input->has_encore) {
        input->has_encore = false;
        *c = with_shared_memory(input->recipe.builder, input->claims ? input->claims : &plain,
                                input->last, input->seed);
        return c->placement.is_shared && afford(input, c);
    }
    if (!input_next_call(input, c))
        return false;
    input->last = *c;
    input->has_encore = !input->recipe.steps.size && input->seed / 8 % ENCORE_ODDS == 0;
    return true;
}
