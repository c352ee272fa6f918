/* --exec: any program that answers lines of hex. */
#include "check/languages/language.h"
#include "check/repro/literals.h"
#include "check/repro/scene.h"

#include <inttypes.h>
#include <string.h>

static void print_field_of(Buffer *line, const Bytes *bytes, Terms terms)
{
    Pieces pieces = {0};
    add_pieces_of(&pieces, bytes);
    buffer_print(line, pieces.count ? "" : "-");
    EACH (const Piece, each, &pieces) {
        buffer_print(line, each->times > 1 ? "$(repeat " : "");
        buffer_print_units(line, each->data, each->size, terms.alphabet, unit_size(terms.contract));
        if (each->times > 1)
            buffer_print(line, " %zu)", each->times);
    }
}

static const char *request_for(const void *unused, const Case *c)
{
    (void)unused;
    Buffer line = {0};
    print_field_of(&line, &c->pattern, c->terms);
    buffer_print(&line, " ");
    print_field_of(&line, &c->text, c->terms);
    if (c->terms.contract & BOUNDED)
        buffer_print(&line, " %" PRIu64, c->terms.bound);
    if (c->terms.contract & FROM_START)
        buffer_print(&line, " %" PRIu64, c->terms.from);
    return kept("echo \"%s\"", (char *)buffer_keep(&line));
}

static void add_facts(const Author *self, const Scene *scene, Facts *facts)
{
    const char *earlier =
        earlier_calls(scene, request_for, NULL, "for _ in $(seq %zu); do %s; done");
    const char *request = request_for(NULL, calls_last(&scene->calls));
    add_fact(facts, "exec", shell_word(scene->search->told->exec));
    add_fact(facts, "earlier", earlier);
    add_fact(facts, "request", request);
    add_fact(facts, "calls", kept("%zu", scene->calls.count));
    add_condition(facts, "repeats", strstr(earlier, "repeat") || strstr(request, "repeat"));
    /* A command that ends gives no answer, which the source sees by itself. */
    add_condition(facts, "watches_exit", false);
    add_fact(facts, "command", kept("sh \"$here/%s\"", self->source));
}

static const Author author = {"repro.sh", "repro.sh", "# %s", .add_facts = add_facts};

static bool open_command(Search *search)
{
    const Spec *told = search->told;
    unsigned declared = told->claims.contract;
    if (told->symbol || told->claims.allowed.padding)
        return refuse("--exec takes no --symbol or --padding");
    if (told->shape_given && !(READ_AS(told->claims.shape) & NUMBER_SHAPES))
        return refuse("with --exec, --shape is bool, index, rindex or count");
    if (!told->shape_given && (declared & NO_OVERLAP))
        return refuse("with --exec, --no-overlap needs --shape count");
    Spec *spec = &search->spec;
    spec->claims.shape = told->shape_given ? told->claims.shape : SHAPE_INDEX;
    spec->claims = claims_with(spec->claims, declared);
    spec->claims.max_start = INT64_MAX;
    spec->basis =
        (Basis){declared, LAST_MATCH, .reading = told->shape_given ? FROM_OPTION : FROM_DEFAULT};
    Words command = WORDS("/bin/sh", "-c", told->exec);
    search->program = piped_program(told->exec, &command, "a command has its own memory");
    search->program.lacks[READABLE_CODE] = "a command shows no code";
    search->author = &author;
    return true;
}

const Language command_language = {.open = open_command};
