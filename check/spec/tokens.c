#include "check/spec/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_in_name(char c)
{
    return isalnum((uint8_t)c) || c == '_' || c == '$' || (uint8_t)c > 127;
}

static const char *after(const char *at, const char *ending)
{
    const char *found = strstr(at, ending);
    return found ? found + strlen(ending) : at + strlen(at);
}

static const char *after_quoted(const char *at)
{
    char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += 1 + (*at == '\\' && at[1]);
    return at + (*at == quote);
}

static const char *after_word(const char *at)
{
    bool number = isdigit((uint8_t)*at);
    while (is_in_name(*at) || (number && *at == '\''))
        at++;
    if (*at != '"' || at[-1] != 'R')
        return at;
    char ending[24];
    DESCRIBE(ending, ")%.*s\"", (int)strcspn(at + 1, "("), at + 1);
    return after(at, ending);
}

/* Marks are single, except where a part would be taken for a colon or an angle bracket. */
static const char *after_mark(const char *at)
{
    static const char *const joined[] = {"::", "->", "<<", "<=>", "<="};
    for (size_t i = 0; i < COUNT_OF(joined); i++)
        if (*at == *joined[i] && strncmp(at, joined[i], strlen(joined[i])) == 0)
            return at + strlen(joined[i]);
    return at + 1;
}

static const char *after_blanks(const char *at)
{
    for (;;) {
        if (isspace((uint8_t)*at))
            at++;
        else if (at[0] == '/' && at[1] == '/')
            at = after(at + 2, "\n");
        else if (at[0] == '/' && at[1] == '*')
            at = after(at + 2, "*/");
        else
            return at;
    }
}

Token token_at(const char *at)
{
    at = after_blanks(at);
    const char *end = at;
    if (is_in_name(*at))
        end = after_word(at);
    else if (*at == '"' || *at == '\'')
        end = after_quoted(at);
    else if (*at == '#')
        end = at + strcspn(at, "\n");
    else if (*at)
        end = after_mark(at);
    return (Token){at, (size_t)(end - at)};
}

Token token_after(Token token)
{
    return token_at(token.start + token.length);
}

const char *token_text(Token token)
{
    return kept("%.*s", (int)token.length, token.start);
}

bool token_is(Token token, const char *spellings)
{
    return is_span_listed(token.start, token.length, spellings);
}

bool token_is_name(Token token)
{
    return token.length && is_in_name(*token.start) && !isdigit((uint8_t)*token.start);
}

static bool is_one_of(Token token, const char *marks)
{
    return token.length == 1 && strchr(marks, *token.start);
}

static Token closing_bracket(Token opening)
{
    size_t depth = 1;
    Token token = opening;
    while (depth > 0 && token.length) {
        token = token_after(token);
        if (is_one_of(token, "([{"))
            depth++;
        else if (is_one_of(token, ")]}"))
            depth--;
    }
    return token;
}

/* A < that is no bracket is shown up by the end of what it lies in. */
static Token closing_angle(Token opening)
{
    size_t depth = 1;
    Token token = opening;
    while (depth > 0) {
        token = token_after(token);
        if (!token.length || is_one_of(token, ";)]}"))
            return opening;
        if (is_one_of(token, "([{"))
            token = closing_bracket(token);
        else if (is_one_of(token, "<"))
            depth++;
        else if (is_one_of(token, ">"))
            depth--;
    }
    return token;
}

Token closing_token(Token opening)
{
    return is_one_of(opening, "<") ? closing_angle(opening) : closing_bracket(opening);
}

Token block_at(Token opening)
{
    Token closing = closing_token(opening);
    return (Token){opening.start, (size_t)(closing.start + closing.length - opening.start)};
}

Token end_of_item(Token first)
{
    Token token = first;
    for (; token.length && !is_one_of(token, ",)]}"); token = token_after(token))
        if (is_one_of(token, "([{<"))
            token = closing_token(token);
    return token;
}

bool has_word(const char *code, const char *word)
{
    Token token = token_at(code);
    while (token.length && !token_is(token, word))
        token = token_after(token);
    return token.length;
}

bool has_name(const char *code, const char *name)
{
    Token previous = {"", 0};
    for (Token token = token_at(code); token.length; token = token_after(token)) {
        if (token_is(token, name) && !token_is(previous, ". ->"))
            return true;
        previous = token;
    }
    return false;
}

char read_literal_byte(const char **at)
{
    const char *escape = *at + 1;
    if (**at != '\\' || !*escape)
        return **at;
    bool is_hex = *escape == 'x' && isxdigit((uint8_t)escape[1]) && isxdigit((uint8_t)escape[2]);
    bool is_octal = strspn(escape, "01234567") >= 3;
    *at += is_hex || is_octal ? 3 : 1;
    if (is_hex)
        return (char)strtoul(kept("%.2s", escape + 1), NULL, 16);
    if (is_octal)
        return (char)strtoul(kept("%.3s", escape), NULL, 8);
    static const char meanings[128] = {['n'] = '\n', ['r'] = '\r', ['t'] = '\t'};
    return *(strchr("nrt0", *escape) ? &meanings[(uint8_t)*escape] : escape);
}
