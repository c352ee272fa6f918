#include "check/spec/call.h"

#include "check/spec/tokens.h"

#include <ctype.h>
#include <string.h>

const char *side_in_call(size_t side)
{
    return side == TEXT ? "text" : "pattern";
}

const char *number_in_call(const Call *call, size_t index)
{
    const Argument *argument = &call->arguments[index];
    if (argument->part == FROM)
        return "from";
    const char *length = argument->side == TEXT ? "n" : "m";
    Measure measure = call->measures[argument->side];
    if (measure == SHORTENED)
        return kept("(%s - %d)", length, SHORTFALL);
    /* A plain 0 might be taken for a null pointer. */
    return measure == ZEROED ? kept("(%s - %s)", length, length) : length;
}

bool call_has_start(const Call *call)
{
    for (size_t i = 0; i < call->count; i++)
        if (call->arguments[i].part == FROM)
            return true;
    return call->expression && takes_start(call->expression);
}

const char *call_with(const Function *function, const char *callee, const Words *arguments)
{
    Words first = {0};
    Words rest = {0};
    for (size_t i = 0; i < arguments->count; i++)
        ADD_WORDS(i < function->constructed ? &first : &rest, arguments->list[i]);
    if (!function->owner)
        return kept("%s(%s)", callee, words_joined(&rest, ", "));
    const char *object = words_joined(&first, ", ");
    if (*callee)
        object = kept("%s(%s)", callee, object);
    return kept("%s.%s(%s)", object, base_name(function->name), words_joined(&rest, ", "));
}

const char *blank_for(const char *name)
{
    char *blank = kept("<%s>", *name ? name : "value");
    for (char *at = blank; *at; at++)
        *at = (char)toupper((uint8_t)*at);
    return blank;
}

const char *call_with_blanks(const Function *function, const char *callee, size_t count)
{
    Words blanks = {0};
    for (size_t i = 0; i < count; i++)
        ADD_WORDS(&blanks, blank_for(function->parameters[i].name));
    return call_with(function, callee, &blanks);
}

bool refuse_uncallable(const char *signature, const char *reason, const char *form)
{
    return refuse(
        "%s\n%s.\nSay how to call it; its answers are then judged, whatever they are. Fill in the "
        "capitals\nof this form, where n and m are the lengths of text and pattern:\n  --call %s",
        signature, reason, shell_word(form));
}

bool require_no_blanks(const char *expression)
{
    Token previous = {"(", 1};
    for (Token token = token_at(expression); token.length; token = token_after(token)) {
        Token name = token_after(token);
        if (token_is(previous, "( , .") && token_is(token, "<") && token_is(token_after(name), ">"))
            return refuse("--call has the blank <%.*s>; put what the search needs in its place",
                          (int)name.length, name.start);
        previous = token;
    }
    return true;
}

bool takes_start(const char *expression)
{
    bool used = false;
    for (Token token = token_at(expression); token.length; token = token_after(token)) {
        Token next = token_after(token);
        bool is_scoped = token.start - expression >= 2 && strncmp(token.start - 2, "::", 2) == 0;
        bool is_member = token.start > expression && token.start[-1] == '.';
        if (!token_is(token, "from") || token_is(next, "(") || is_scoped || is_member)
            continue;
        /* A call that sets it has a variable of its own by that name. */
        if (next.start[0] == '=' && next.start[1] != '=')
            return false;
        used = true;
    }
    return used && has_name(expression, "from");
}
