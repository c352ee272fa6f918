/* The facts for a script's stand-alone program that do not depend on its language. */
#include "check/languages/script/script.h"

#include "base/system/paths.h"
#include "check/repro/literals.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Author author;
    const Interpreter *interpreter;
} ScriptAuthor;

typedef struct {
    const Writing *writing;
    const Call *call;
    bool has_lengths;
} Calling;

static const char *string_of(const Calling *calling, const Bytes *bytes, const Alphabet *alphabet)
{
    const Writing *writing = calling->writing;
    Quoting quoting = {"", .joint = " +\n    "};
    Pieces pieces = {0};
    add_pieces_of(&pieces, bytes);
    Words parts = {0};
    EACH (const Piece, each, &pieces) {
        const char *literal = literal_of_piece(each, alphabet, quoting);
        if (each->times > 1 && strchr(literal, '\n'))
            literal = kept("(%s)", literal);
        ADD_WORDS(&parts, each->times > 1 ? kept(writing->repeat, literal, each->times) : literal);
    }
    const char *string = parts.count ? words_joined(&parts, " + ") : "\"\"";
    if (calling->call->as_bytes)
        return kept(writing->to_bytes, string);
    return strchr(string, '\n') ? kept("(%s)", string) : string;
}

static const char *numbers_of(const Calling *calling, const Case *c)
{
    const char *lengths = kept(", %" PRIu64 ", %zu", length_in_call(c), c->pattern.size);
    const char *start = c->terms.contract & FROM_START ? kept(", %" PRIu64, c->terms.from) : "";
    return kept("%s%s", calling->has_lengths ? lengths : "", start);
}

static const char *earlier_call(const void *context, const Case *c)
{
    const Calling *calling = context;
    const char *arguments =
        kept("%s, %s%s", string_of(calling, &c->text, c->terms.alphabet),
             string_of(calling, &c->pattern, c->terms.alphabet), numbers_of(calling, c));
    return kept(calling->writing->statement, arguments);
}

static bool takes_lengths(const Call *call)
{
    for (size_t i = 0; i < call->count; i++)
        if (call->arguments[i].part == LENGTH)
            return true;
    return call->expression;
}

static void add_facts(const Author *self, const Scene *scene, Facts *facts)
{
    const Interpreter *interpreter = ((const ScriptAuthor *)self)->interpreter;
    const Call *call = &scene->search->spec.bound;
    const Finding *finding = scene->finding;
    const Case *c = calls_last(&scene->calls);
    Calling calling = {&interpreter->writing, call, takes_lengths(call)};
    const char *path = path_from(NULL, scene->search->program.source);
    add_fact(facts, "path", literal_of_text(path, false));
    add_fact(facts, "text", string_of(&calling, &c->text, c->terms.alphabet));
    add_fact(facts, "pattern", string_of(&calling, &c->pattern, c->terms.alphabet));
    add_fact(facts, "arguments", kept("text, pattern%s", numbers_of(&calling, c)));
    add_fact(facts, "earlier", earlier_calls(scene, earlier_call, &calling, calling.writing->loop));
    add_condition(facts, "count_shape", finding->claims.shape == SHAPE_COUNT);
    if (call->catches && *call->catches)
        add_fact(facts, "caught", literal_of_text(call->catches, false));
    if (finding->kind == EXCEPTION)
        add_fact(facts, "raised", literal_of_text(finding->symptom, false));
    const char *environment = interpreter->environment;
    add_fact(facts, "environment", kept("%s%s", environment, *environment ? " " : ""));
    add_fact(facts, "command",
             kept("\"${INTERPRETER:-%s}\" %s \"$here/%s\"", interpreter->program,
                  interpreter->option, self->source));
    const char *parameters = kept("text, pattern%s%s", calling.has_lengths ? ", n, m" : "",
                                  c->terms.contract & FROM_START ? ", from" : "");
    calling.writing->add_facts(path, call, parameters, facts);
}

const Author *script_author(const Script *script)
{
    const Writing *writing = &script->interpreter->writing;
    Author author = {writing->source, writing->source, writing->comment, add_facts,
                     .setting = kept("INTERPRETER=%s", script->program)};
    return &KEPT(ScriptAuthor, author, script->interpreter)->author;
}
