/* The numbers and strings of a source that has no machine code. Taking too much does no harm, so comments are read
 * like code. */
#include "check/learn/constants.h"
#include "check/spec/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static uint64_t read_integer(const char **at)
{
    char digits[32];
    size_t size = 0;
    for (; isalnum((uint8_t) * *at) || **at == '_'; ++*at)
        if (**at != '_' && size + 1 < sizeof digits)
            digits[size++] = **at;
    digits[size] = '\0';
    return strtoull(digits, NULL, 0);
}

/* The sign is *, << or **. */
static uint64_t apply(uint64_t value, const char *sign, size_t length, uint64_t operand)
{
    if (length == 1)
        return value * operand;
    if (*sign == '<')
        return value << operand % 64;
    uint64_t power = 1;
    for (uint64_t i = 0; i < operand % 64; i++)
        power *= value;
    return power;
}

/* Each number of a product such as 48 * 1024 or 1 << 15, and what they come to. */
static const char *read_product(Constants *constants, const char *at)
{
    uint64_t value = read_integer(&at);
    for (;;) {
        constants_add_number(constants, value);
        const char *sign = at + strspn(at, " ");
        size_t length = strspn(sign, "*<");
        const char *next = sign + length + strspn(sign + length, " ");
        if (length == 0 || !isdigit((uint8_t)*next) || (length == 1 && *sign == '<'))
            return at;
        uint64_t operand = read_integer(&next);
        value = apply(value, sign, length, operand);
        constants_add_number(constants, operand);
        at = next;
    }
}

static const char *read_string(Constants *constants, const char *opening)
{
    Buffer bytes = {0};
    const char *at = opening + 1;
    for (; *at && *at != *opening && *at != '\n'; at++)
        buffer_fill(&bytes, (uint8_t)read_literal_byte(&at), 1);
    bool closed = *at == *opening;
    if (closed)
        constants_add_literal(constants, bytes_of(bytes.data, bytes.size));
    buffer_free(&bytes);
    return closed ? at + 1 : opening + 1;
}

void constants_of_text(Constants *constants, const char *text)
{
    while (*text) {
        if (isdigit((uint8_t)*text))
            text = read_product(constants, text);
        else if (isalpha((uint8_t)*text) || *text == '_')
            read_integer(&text); /* a name, which may end in digits */
        else if (strchr("'\"`", *text))
            text = read_string(constants, text);
        else
            text++;
    }
}

void constants_of_source(Constants *constants, const char *text)
{
    Buffer code = {0};
    for (Token token = token_at(text); token.length; token = token_after(token))
        if (*token.start != '#' || token_is(token_at(token_text(token) + 1), "define"))
            buffer_print(&code, "%.*s%s", (int)token.length, token.start,
                         isspace((uint8_t)token.start[token.length]) ? " " : "");
    constants_of_text(constants, buffer_keep(&code));
}
