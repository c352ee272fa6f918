#include "check/languages/script/script.h"
#include "check/languages/sketch.h"
#include "check/repro/literals.h"

#include <string.h>

static void add_facts(const char *path, const Call *call, const char *parameters, Facts *facts)
{
    (void)path;
    const char *end = call->expression ? "\n" : ""; /* after a comment */
    const char *code =
        kept("(exports) => (%s) => (%s%s)", parameters, write_script_call(call), end);
    add_fact(facts, "expression", literal_of_text(code, false));
}

static const Interpreter node = {.program = "node",
                                 .option = "--no-warnings",
                                 .environment = "",
                                 .option_to_run = "-p",
                                 .own_path = "process.execPath",
                                 .driver = "driver.cjs",
                                 .strings = "strings",
                                 .bytes = "Buffers",
                                 .usual_none = "-1 or null",
                                 .unit = 2,
                                 .max_start = ((uint64_t)1 << 53) - 1,
                                 .lets_omit = true,
                                 .signs_of_bytes = "Buffer Uint Int32Array .encode(",
                                 .signs_of_strings = ".char .codePointAt .substr",
                                 .writing = {"repro.cjs", "// %s", "%s.repeat(%zu)",
                                             "Buffer.from(%s, \"latin1\")", "answerFor(%s);",
                                             "for (let i = 0; i < %zu; i++) %s", add_facts}};

static bool open_javascript(Search *search)
{
    return open_script(&node, search);
}

static Catalog *list_javascript(const Spec *told)
{
    return list_script(&node, told);
}

enum { LONGEST_EXPRESSION = 400 };

/* The function in `timed((text, pattern) => ...)`; or the token itself. */
static Token within_wrapper(Token token)
{
    Token opening = token_after(token);
    Token inner = token_after(opening);
    bool wraps = token_is_name(token) && !token_is(token, "async function") &&
                 token_is(opening, "(") && token_is(inner, "( async function");
    return wraps ? inner : token;
}

/* The ( of `name(`, `name = (`, `name: function (` and their kin; or an empty token. */
static Token opening_after(Token name)
{
    Token token = token_after(name);
    if (token_is(token, "= :"))
        token = within_wrapper(token_after(token));
    while (token_is(token, "async function"))
        token = token_after(token);
    /* The one parameter of an arrow needs no brackets. */
    if (token.start != token_after(name).start && token_is_name(token) &&
        starts_with(token_after(token).start, "=>"))
        return token_at(
            kept("(%s)%.*s", token_text(token), LONGEST_EXPRESSION, token.start + token.length));
    return token_is(token, "(") ? token : (Token){"", 0};
}

/* A block, or after an arrow the rest of the statement; or an empty token. */
static Token body_after(Token closing)
{
    Token token = token_after(closing);
    bool is_arrow = starts_with(token.start, "=>");
    if (is_arrow)
        token = token_at(token.start + 2);
    if (token_is(token, "{"))
        return block_at(token);
    const char *end = memchr(token.start, ';', strnlen(token.start, LONGEST_EXPRESSION));
    size_t length = end ? (size_t)(end - token.start) : token.length;
    return (Token){token.start, is_arrow ? length : 0};
}

static Functions sketch_javascript(const char *text)
{
    Functions sketches = {0};
    LineCounter lines = {.at = text};
    ClassAround around = {0};
    for (Token token = token_at(text); token.length; token = token_after(token)) {
        if (!token_is_name(token) || is_statement_word(token))
            continue;
        note_class(&around, token);
        Token opening = opening_after(token);
        Token body = opening.length ? body_after(closing_token(opening)) : opening;
        if (!body.length)
            continue;
        Function function = sketch_function(&lines, token, opening, true);
        function.body = body;
        function.is_local = true;
        function.lets_omit = true;
        function.owner = owner_at(&around, token);
        function.is_constructor = token_is(token, "constructor");
        APPEND(&sketches, function);
        if (token_is(token_after(token_after(token)), "async function"))
            token = token_after(token_after(token));
    }
    return sketches;
}

const Language javascript_language = {"JavaScript",
                                      ".js .mjs .cjs",
                                      TAKES_CALL,
                                      .open = open_javascript,
                                      .list = list_javascript,
                                      .sketch = sketch_javascript};
