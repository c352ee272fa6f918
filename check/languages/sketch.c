#include "check/languages/sketch.h"

#include "check/binding/names.h"

#include <string.h>

size_t line_at(LineCounter *counter, const char *place)
{
    for (; counter->at < place; counter->at++)
        counter->newlines += *counter->at == '\n';
    return counter->newlines + 1;
}

static void add_parameter(Function *function, Token first, Token end, bool name_comes_first)
{
    Token name = {first.start, 0};
    Token token = first;
    for (; token.start < end.start && !token_is(token, "= ["); token = token_after(token))
        if (token_is_name(token) && !(name_comes_first && name.length))
            name = token;
    if (!name.length || token_is(name, name_comes_first ? "self cls" : "void"))
        return;
    const char *before = kept("%.*s", (int)(name.start - first.start), first.start);
    const char *written = kept("%s%s", before, token_is(token, "[") ? "*" : "");
    Token colon = token_after(name);
    if (name_comes_first)
        written =
            token_is(colon, ":") ? kept("%.*s", (int)(end.start - colon.start), colon.start) : "";
    function->parameters[function->count++] =
        (Parameter){token_text(name), {TYPE_DYNAMIC, SIZE_MAX, .written = written}};
    if (function->optional || memchr(first.start, '=', (size_t)(end.start - first.start)))
        function->optional++;
}

Function sketch_function(LineCounter *lines, Token name, Token opening, bool names_come_first)
{
    Function function = {token_text(name), "", .line = line_at(lines, name.start),
                         .result.kind = TYPE_DYNAMIC};
    for (Token end = opening; token_is(end, "( ,") && function.count < MOST_PARAMETERS;) {
        Token first = token_after(end);
        end = end_of_item(first);
        add_parameter(&function, first, end, names_come_first);
    }
    return function;
}

void note_class(ClassAround *around, Token token)
{
    if (!token_is(token, "class struct") || owner_at(around, token))
        return;
    Token name = token_after(token);
    Token next = token_after(name);
    if (!token_is_name(name) || !token_is(next, "{ : final extends"))
        return;
    while (next.length && !token_is(next, "{ ;"))
        next = token_after(next);
    if (token_is(next, "{"))
        *around = (ClassAround){name, block_at(next)};
}

const char *owner_at(const ClassAround *around, Token token)
{
    bool is_within =
        around->block.length && token.start < around->block.start + around->block.length;
    return is_within ? token_text(around->name) : NULL;
}

bool is_statement_word(Token word)
{
    return token_is(word, "if for while switch catch return with constexpr");
}

static bool compares_runs(const char *name)
{
    return has_ending_in_any_case(name, "ncmp memcmp bcmp ncasecmp compare equal startswith "
                                        "starts_with substr substring slice");
}

bool seems_to_scan(const Function *sketch)
{
    size_t loops = 0;
    int depth = 0;
    bool compares = false;
    bool tests_equality = false;
    Token body = sketch->body;
    for (Token token = token_at(body.start); token.length && token.start < body.start + body.length;
         token = token_after(token)) {
        tests_equality = tests_equality || (strchr("=!", *token.start) && token.start[1] == '=');
        loops += token_is(token, "for while");
        /* As in text[i:i + m]. */
        depth += token_is(token, "[") - token_is(token, "]");
        compares = compares || (depth > 0 && token_is(token, ":"));
        if (!token_is_name(token) || !token_is(token_after(token), "("))
            continue;
        const char *name = token_text(token);
        compares = compares || compares_runs(name);
        if ((meanings_of(name) & DECLARES_LIBC) || is_listed(name, "find rfind indexOf includes"))
            return true;
    }
    return (loops > 1 && tests_equality) || (loops && compares);
}
