#include "check/languages/c/types/outline.h"

#include <stdlib.h>
#include <string.h>

/* clang allows no more. What lies deeper is passed over, so that the stack holds. */
enum { DEEPEST_SCOPE = 256 };

typedef struct {
    Cursor at;
    const char *file, *wanted;
    size_t depth; /* of scopes */
    Outline declarations;
} Outliner;

/* What has been seen since the last declaration ended. */
typedef struct {
    Token name, parameters; /* the first name with a ( after it, and that ( */
    Token start;            /* of the qualified name that is being read */
    Token scope;            /* the name after `namespace`, `struct` or `class` */
    const char *inline_at;
    Marker place; /* of the name */
    bool is_void, never_returns;
    bool opens_scope, is_template, is_static, is_data, initialises, own, system;
} Head;

Token bracketed_name(Token opening)
{
    Token name = token_after(opening);
    Token closing = token_after(name);
    bool is_so = token_is(opening, "(") && token_is_name(name) && token_is(closing, ")") &&
                 token_is(token_after(closing), "(");
    return is_so ? name : (Token){"", 0};
}

bool read_marker(Token token, Marker *marker)
{
    const char *open = memchr(token.start, '"', token.length);
    const char *close = memrchr(token.start, '"', token.length);
    if (strncmp(token.start, "# ", 2) != 0 || open == close)
        return false;
    Buffer name = {0};
    for (const char *at = open + 1; at < close; at++)
        buffer_fill(&name, (uint8_t)read_literal_byte(&at), 1);
    *marker = (Marker){buffer_keep(&name), strtoul(token.start + 1, NULL, 10),
                       memchr(close, '3', (size_t)(token.start + token.length - close))};
    return true;
}

void advance(Cursor *at)
{
    do {
        Token next = token_after(at->token);
        for (const char *passed = at->token.start; passed < next.start; passed++)
            at->place.line += *passed == '\n';
        at->token = next;
        /* A marker numbers the line after it. */
        if (*next.start == '#' && read_marker(next, &at->place))
            at->place.line--;
    } while (*at->token.start == '#');
}

static void advance_to(Outliner *r, Token target)
{
    while (r->at.token.start < target.start)
        advance(&r->at);
}

/* The one from `first` to before `end`. */
static void add_parameter(Function *function, Token first, Token end)
{
    Token name = first;
    Token token = first;
    for (; token.start < end.start && !token_is(token, "="); token = token_after(token))
        if (token_is_name(token))
            name = token;
    if (token_is(first, "void") && name.start == first.start)
        return;
    bool has_default = token.start < end.start;
    if (has_default)
        function->optional++;
    /* As in `char text[]`, or where the last word is a type's and there is no name. */
    const char *star = token_is(token_after(name), "* [") ? " *" : "";
    int length = (int)(name.start - first.start);
    while (length && first.start[length - 1] == ' ')
        length--;
    Parameter *parameter = &function->parameters[function->count++];
    parameter->name = token_text(name);
    parameter->type.written = kept("%.*s%s", length, first.start, star);
}

static void read_parameters(Function *function, Token opening)
{
    for (Token end = opening; token_is(end, "( ,") && function->count < MOST_PARAMETERS;) {
        Token first = token_after(end);
        end = end_of_item(first);
        if (first.start != end.start)
            add_parameter(function, first, end);
    }
}

/* The prefix, and then the head's qualified name as far as this token. */
static const char *name_through(const char *prefix, const Head *head, Token last)
{
    int length = (int)(last.start + last.length - head->start.start);
    return kept("%s%.*s", prefix, length, head->start.start);
}

/* As a panic, a printf, or what returns nothing and can change none of its arguments. */
static bool only_reports(const Head *head, const Function *function, Token end)
{
    Token closing = closing_token(head->parameters);
    if (head->never_returns ||
        memmem(closing.start, (size_t)(end.start - closing.start), "noreturn", 8))
        return true;
    if (memmem(head->parameters.start, (size_t)(closing.start - head->parameters.start), "...", 3))
        return true;
    for (size_t i = 0; i < function->count; i++) {
        const char *type = function->parameters[i].type.written;
        if (strpbrk(type, "*&(") && !has_word(type, "const"))
            return false;
    }
    return head->is_void;
}

static void record(Outliner *r, const Head *head, const char *prefix, bool in_template, Token body)
{
    if (!head->name.length || head->is_data)
        return;
    if (head->system && !token_is(head->name, r->wanted))
        return;
    Declaration declaration = {.function = {.name = name_through(prefix, head, head->name),
                                            .linked = "",
                                            .is_template = head->is_template,
                                            .is_foreign = !head->own,
                                            .is_local = head->is_static && !*prefix,
                                            .file = head->place.file,
                                            .line = head->place.line,
                                            .body = body,
                                            .result.written = "template"},
                               .name_at = head->start.start,
                               .inline_at = head->inline_at,
                               .has_body = body.length > 0,
                               .is_static = head->is_static,
                               .in_template = in_template};
    read_parameters(&declaration.function, head->parameters);
    if (!body.length)
        declaration.only_reports = only_reports(head, &declaration.function, r->at.token);
    APPEND(&r->declarations, declaration);
}

static void name_head(const Outliner *r, Head *head, Token name, Token parameters)
{
    head->name = name;
    head->parameters = parameters;
    head->place = r->at.place;
    head->own = strcmp(r->at.place.file, r->file) == 0;
    head->system = !head->own && r->at.place.system;
    /* A `struct` before the name was part of the result's type. */
    head->scope = (Token){0};
    head->opens_scope = false;
    head->initialises = false;
}

static void read_word(Outliner *r, Head *head, Token previous)
{
    Token token = r->at.token;
    Token next = token_after(token);
    if (!head->name.length && token_is(token, "void"))
        head->is_void = !token_is(next, "*");
    if (token_is(token, "_Noreturn"))
        head->never_returns = true;
    if (token_is(token, "template") && token_is(next, "<")) {
        head->is_template = true;
        advance_to(r, closing_token(next));
    } else if (token_is(token, "inline __inline __inline__")) {
        head->inline_at = token.start;
    } else if (token_is(token, "static")) {
        head->is_static = true;
    } else if (token_is(token, "typedef using operator enum friend")) {
        head->is_data = true;
    } else if (token_is(token, "namespace struct class union") && !head->name.length) {
        head->opens_scope = true;
    } else if (!head->name.length && !head->initialises &&
               !token_is(token, NO_FUNCTIONS " final")) {
        if (!head->start.length || !token_is(previous, ":: ~"))
            head->start = token;
        head->scope = token;
        if (token_is(next, "(") && !token_is(previous, "~") && !bracketed_name(next).length)
            name_head(r, head, token, next);
    }
}

static void read_scope(Outliner *r, const char *prefix, bool in_template);

/* At a {. False if the declaration goes on after its }. */
static bool read_block(Outliner *r, const Head *head, Token previous, const char *prefix,
                       bool in_template)
{
    bool is_scope = (head->opens_scope && !head->is_data) || *previous.start == '"';
    if (is_scope && r->depth < DEEPEST_SCOPE) {
        if (head->opens_scope && head->scope.length)
            prefix = kept("%s::", name_through(prefix, head, head->scope));
        r->depth++;
        read_scope(r, prefix, in_template || head->is_template);
        r->depth--;
        return true;
    }
    Token body = block_at(r->at.token);
    advance_to(r, (Token){body.start + body.length - 1, 1});
    /* As in: Finder(int m) : length{m} {} */
    if (head->initialises && (token_is_name(previous) || token_is(previous, ">")))
        return false;
    record(r, head, prefix, in_template, body);
    return true;
}

static void read_scope(Outliner *r, const char *prefix, bool in_template)
{
    Head head = {0};
    Head last = {0};
    Token previous = r->at.token;
    for (advance(&r->at); r->at.token.length && !token_is(r->at.token, "}");
         previous = r->at.token, advance(&r->at)) {
        if (token_is_name(r->at.token)) {
            read_word(r, &head, previous);
        } else if (token_is(r->at.token, "( [") || (token_is(r->at.token, "<") && !head.is_data)) {
            Token name = bracketed_name(r->at.token);
            advance_to(r, closing_token(r->at.token));
            if (name.length && !head.name.length) {
                head.start = name;
                name_head(r, &head, name, token_after(r->at.token));
            }
        } else if (token_is(r->at.token, "=")) {
            if (!head.name.length)
                head.is_data = true;
        } else if (token_is(r->at.token, ":")) {
            if (token_is(previous, "public protected private"))
                head = (Head){0};
            else
                head.initialises = true;
        } else if (token_is(r->at.token, ";")) {
            record(r, &head, prefix, in_template, (Token){"", 0});
            if (head.name.length)
                last = head;
            head = (Head){0};
        } else if (token_is(r->at.token, "{")) {
            /* An old-style definition declares its parameters between their names and its body. */
            const Head *owner = token_is(previous, ";") ? &last : &head;
            if (read_block(r, owner, previous, prefix, in_template))
                head = (Head){0};
        }
    }
}

Outline read_outline(const char *text, const char *file, const char *wanted)
{
    Outliner r = {{{text, 0}, {.file = ""}}, file, .wanted = wanted ? base_name(wanted) : ""};
    do
        read_scope(&r, "", false);
    while (r.at.token.length);
    return r.declarations;
}
