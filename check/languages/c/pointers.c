/* A search may reach its helpers through a table, a pointer or an ifunc, and so never name them. */
#include "check/languages/c/native.h"

#include <string.h>

static bool is_assignment(Token token)
{
    return token_is(token, "=") && !strchr("=!>", token.start[-1]) && token.start[1] != '=';
}

/* Up to the end of its statement. */
static Token assigned_value(Token sign)
{
    Token token = sign;
    while (token.length && !token_is(token, "; ) }"))
        token = token_after(token_is(token, "( [ {") ? closing_token(token) : token);
    return (Token){sign.start, (size_t)(token.start - sign.start)};
}

static bool takes_an_address(Token value, const Functions *functions)
{
    for (Token token = token_at(value.start); token.start < value.start + value.length;
         token = token_after(token)) {
        if (!token_is_name(token) || token_is(token_after(token), "("))
            continue;
        EACH (const Function, each, functions)
            if (*each->name == *token.start && token_is(token, each->name))
                return true;
    }
    return false;
}

/* The name in the brackets of (*name)(...), or else the last name outside any. */
static Token next_holder(Token holder, Token token)
{
    Token inner = token_after(token);
    if (!token_is(token, "(") || !token_is(inner, "*"))
        return token_is_name(token) ? token : holder;
    while (token_is(inner, "* const volatile"))
        inner = token_after(inner);
    return inner;
}

Functions pointers_to(const Functions *functions, const char *text)
{
    Functions holders = {0};
    Token holder = {"", 0};
    for (Token token = token_at(text); token.length; token = token_after(token)) {
        holder = next_holder(holder, token);
        if (token_is(token, "( ["))
            token = closing_token(token);
        if (!holder.length || !is_assignment(token))
            continue;
        Token value = assigned_value(token);
        if (takes_an_address(value, functions))
            APPEND(&holders, (Function){token_text(holder), "", .body = value});
    }
    return holders;
}

Token resolvers_in(const char *text)
{
    Words names = {0};
    for (Token token = token_at(text); token.length; token = token_after(token)) {
        Token name = token_is(token, "ifunc __ifunc__") ? token_after(token_after(token)) : token;
        if (name.start != token.start && *name.start == '"')
            words_add(&names, "%.*s", (int)strcspn(name.start + 1, "\""), name.start + 1);
    }
    const char *joined = words_joined(&names, " ");
    return (Token){joined, strlen(joined)};
}
