/* Definitions in C or C++, wherever in the text they stand. */
#include "check/languages/c/native.h"

#include <string.h>

#define UNIT_WORDS "char uint8_t u8 u_char uchar byte BYTE wchar_t char16_t char32_t gchar guint8"

/* In lower or upper case, and as part of a word. */
static bool mentions(const char *written, const char *words)
{
    Words list = words_of(words);
    EACH_WORD (word, &list)
        if (strcasestr(written, word))
            return true;
    return false;
}

static bool has_twin(const Function *function, const Parameter *parameter)
{
    for (const Parameter *p = function->parameters; p < function->parameters + function->count; p++)
        if (p != parameter && strcmp(p->type.written, parameter->type.written) == 0)
            return true;
    return false;
}

/* A type that is not known may be a string if its name, or another of its kind, suggests that. */
static Type type_by_words(const Function *function, const Parameter *parameter)
{
    const char *written = parameter->type.written;
    size_t stars = count_mentions(written, "*");
    ParameterName name = read_parameter_name(parameter->name);
    Type units = {stars ? TYPE_POSITION : TYPE_STRING, SIZE_MAX, .is_plain = stars, .maker = "$p"};
    if (stars > 1)
        return (Type){.kind = TYPE_OTHER};
    if ((stars && has_name(written, UNIT_WORDS)) ||
        mentions(written, "string str_ _str view slice <char")) {
        units.unit = 1;
        return units;
    }
    if (!stars && !strchr(written, '<') &&
        (name.is_length || mentions(written, "int size long short")))
        return integer_type(sizeof(size_t), false);
    bool is_number =
        has_name(written, "int long double float bool") || (!stars && has_name(written, "char"));
    if (is_number && !name.is_sure)
        return (Type){.kind = stars ? TYPE_OTHER : TYPE_BOOL};
    return name.side || has_name(written, "void") || has_twin(function, parameter)
               ? units
               : (Type){.kind = TYPE_OTHER};
}

/* The { after the parameters and what may follow them; or an empty token. */
static Token opening_of_body(Token closing)
{
    enum { MOST_BETWEEN = 48 };
    Token token = token_after(closing);
    bool declares_parameters = token_is_name(token) && !token_is(token_after(token), "; (");
    for (size_t i = 0; i < MOST_BETWEEN && token.length; i++, token = token_after(token)) {
        if (token_is(token, "{"))
            return token;
        if (token_is(token, "( <") && i > 0)
            token = closing_token(token);
        else if (token_is(token, "; , [ ]")
                     ? !declares_parameters
                     : !token_is_name(token) && !token_is(token, "* & -> ::"))
            break;
    }
    return (Token){"", 0};
}

/* An old-style definition declares them after its brackets. Any pointer is then taken for a string. */
static void take_declared_types(Function *function, Token closing, Token body)
{
    for (Parameter *p = function->parameters; p < function->parameters + function->count; p++) {
        for (Token token = closing; !*p->type.written && token.start < body.start;
             token = token_after(token))
            if (token_is(token, p->name))
                p->type.written =
                    token.start[-1] == '*' || token.start[token.length] == '[' ? "char *" : "int";
    }
}

static Function with_types(Function function)
{
    Function typed = function;
    for (size_t i = 0; i < function.count; i++) {
        typed.parameters[i].type = type_by_words(&function, &function.parameters[i]);
        typed.parameters[i].type.written = function.parameters[i].type.written;
    }
    return typed;
}

static bool is_never_compiled(const char *text, size_t line)
{
    task_begin(); /* since it is asked for each function */
    bool is_so = guard_of_line(text, line, NULL).is_never_met;
    task_end();
    return is_so;
}

/* Of `name(`, `(name)(`, `PREFIX(name)(`, `operator()(` and `name = [...](`; otherwise another token. */
static Token opening_of_parameters(Token previous, Token name)
{
    Token next = token_after(name);
    if (token_is(previous, "(") && token_is(next, ")"))
        return token_after(next);
    if (token_is(name, "operator") && token_is(next, "("))
        return token_after(closing_token(next));
    if (token_is(next, "=") && token_is(token_after(next), "["))
        return token_after(closing_token(token_after(next)));
    return next;
}

/* As in DEFINE_FIND(my_find), with a macro of the file's own. */
static bool may_be_defined_by_macro(const char *text, Token macro, Token opening)
{
    bool begins_line = macro.start == text || macro.start[-1] == '\n';
    return begins_line && token_is_name(token_after(opening)) &&
           !strpbrk(token_text(macro), "abcdefghijklmnopqrstuvwxyz") &&
           strstr(text, kept("define %s(", token_text(macro)));
}

static Function sketch_definition(LineCounter *lines, Token previous, Token name, Token opening,
                                  Token body)
{
    Function function = sketch_function(lines, name, opening, false);
    take_declared_types(&function, closing_token(opening), body);
    function.result =
        token_is(previous, "void") ? (Type){.kind = TYPE_VOID} : integer_type(sizeof(size_t), true);
    function.body = block_at(body);
    return with_types(function);
}

Functions sketch_native(const char *text)
{
    Functions sketches = {0};
    LineCounter lines = {.at = text};
    ClassAround around = {0};
    bool has_dead_code = strstr(text, "if 0");
    bool is_static = false;
    Token previous = {"", 0};
    for (Token token = token_at(text); token.length; previous = token, token = token_after(token)) {
        is_static = token_is(token, "static") || (is_static && !token_is(token, "; { }"));
        if (!token_is_name(token))
            continue;
        note_class(&around, token);
        Token opening = opening_of_parameters(previous, token);
        if (!token_is(opening, "(") || is_statement_word(token) || token_is(token, NO_FUNCTIONS))
            continue;
        if (may_be_defined_by_macro(text, token, opening))
            APPEND(&sketches, (Function){token_text(token_after(opening)), "", .is_alias = true,
                                         .line = line_at(&lines, token.start), .body = {"", 0}});
        Token body = opening_of_body(closing_token(opening));
        if (!body.length)
            continue;
        Function function = sketch_definition(&lines, previous, token, opening, body);
        function.is_local = is_static;
        function.owner = owner_at(&around, token);
        function.is_constructor = function.owner && strcmp(function.owner, function.name) == 0;
        bool is_dead = has_dead_code && names_a_search(function.name) &&
                       is_never_compiled(text, function.line);
        if (!is_dead)
            APPEND(&sketches, function);
    }
    return sketches;
}
