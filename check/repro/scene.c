/* The facts that hold in any language: what the right answer is, and how the program is run. */
#include "check/repro/scene.h"

#include "base/system/paths.h"
#include "oracle/printed.h"
#include "oracle/terms.h"

#include <inttypes.h>
#include <string.h>

/* On the wall clock. A shrunk case takes a right search a small part of that, but a script must start. */
enum { HANG_SECONDS = 3, PIPED_HANG_SECONDS = 10, HUGE_HANG_SECONDS = 120 };

uint64_t length_in_call(const Case *c)
{
    return c->terms.contract & BOUNDED ? c->terms.bound : bytes_length(&c->text);
}

const char *earlier_calls(const Scene *scene, StatementWriter *write, const void *context,
                          const char *loop)
{
    Words all = {0};
    for (size_t i = 0; i + 1 < scene->calls.count; i++)
        ADD_WORDS(&all, write(context, &scene->calls.cases[i]));
    Words statements = {0};
    for (size_t i = 0, end = 0; i < all.count; i = end) {
        while (end < all.count && strcmp(all.list[end], all.list[i]) == 0)
            end++;
        const char *repeated = kept(loop, end - i, replaced(all.list[i], "\n", "\n    "));
        ADD_WORDS(&statements, end - i > 1 ? repeated : all.list[i]);
    }
    return words_joined(&statements, "\n");
}

/* As a number. A program reads each of its language's usual ways to say none as -1, unless a pointer may
 * lie there. */
static const char *spelling_of_none(const Scene *scene)
{
    const Claims *claims = &scene->finding->claims;
    if (claims->none == NONE_AT_END)
        return kept("%zu", searched_length(calls_last(&scene->calls)));
    if (claims->none == NONE_AT_MAXIMUM)
        return kept("%" PRId64, (int64_t)claims->maximum);
    bool may_be_minus_one = scene->finding->kind == STRAY_POINTER ||
                            (claims->none == NONE_BY_EXCEPTION && !shape_is_pointer(claims->shape));
    return may_be_minus_one ? kept("%d", CAUGHT_EXCEPTION) : "-1";
}

static void add_offsets(const Truth *truth, Facts *facts)
{
    Words offsets = {0};
    uint64_t sum = 0;
    for (size_t i = 0; i < truth->listed; i++) {
        sum += truth->all[i];
        if (truth->count <= MOST_WRITTEN_OFFSETS)
            words_add(&offsets, "%zu", truth->all[i]);
    }
    add_fact(facts, "offsets", words_joined(&offsets, ", "));
    add_fact(facts, "count", kept("%zu", truth->count));
    add_fact(facts, "sum", truth->count == truth->listed ? kept("%" PRIu64, sum) : "");
    add_condition(facts, "many", truth->count > MOST_WRITTEN_OFFSETS);
}

static const char *meaning_of(Shape shape, size_t answer)
{
    Question question = shape_question(shape);
    if (question >= ALL)
        return kept("there %s %zu match%s", answer == 1 ? "is" : "are", answer,
                    answer == 1 ? "" : "es");
    if (answer == NONE)
        return "there is no match";
    return kept("the %s match is at %zu", question_names[question], answer);
}

static void add_answer(const Scene *scene, Facts *facts)
{
    const Claims *claims = &scene->finding->claims;
    Question question = shape_question(claims->shape);
    Buffer offsets = {0};
    Truth truth = truth_of(calls_last(&scene->calls), ASKING(question), &offsets);
    size_t answer = truth_answer(&truth, question);
    if (question == ALL)
        add_offsets(&truth, facts);
    buffer_free(&offsets);
    bool is_offset = question < ALL && claims->shape != SHAPE_BOOL;
    const char *none = is_offset ? spelling_of_none(scene) : "0";
    const char *expected = answer == NONE ? none : kept("%zu", answer);
    add_fact(facts, "none", none);
    add_fact(facts, "expected", claims->shape == SHAPE_BOOL && answer != NONE ? "1" : expected);
    add_fact(facts, "meaning", meaning_of(claims->shape, answer));
    add_condition(facts, "index", is_offset && !shape_is_pointer(claims->shape));
    add_condition(facts, "none_at_end", claims->none == NONE_AT_END);
}

static void add_reading(const Scene *scene, Facts *facts)
{
    const Claims *claims = &scene->finding->claims;
    bool is_printed = claims->shape == SHAPE_PRINTED;
    add_condition(facts, "pointer", shape_is_pointer(claims->shape));
    add_condition(facts, "bool", claims->shape == SHAPE_BOOL);
    add_condition(facts, "stream", claims->shape == SHAPE_STREAM);
    add_condition(facts, "listed", shape_question(claims->shape) == ALL && !is_printed);
    add_condition(facts, "printed", is_printed);
    add_fact(facts, "labels", claims->labelled ? printed_labels("|") : "");
    add_condition(facts, "catches", scene->search->spec.bound.catches);
    add_condition(facts, "judged", scene->judges_answer);
    add_fact(facts, "wrong", WRONG_ANSWER_WORDS);
}

static const char *time_limit(const Scene *scene)
{
    if (scene->finding->kind != HANG)
        return "";
    if (case_is_huge(calls_last(&scene->calls)))
        return kept("timeout %d ", HUGE_HANG_SECONDS);
    const Program *program = &scene->search->program;
    bool is_direct = offers(program, DIRECT_CALLS) && !program->cpu.is_emulated;
    return kept("timeout %d ", is_direct ? HANG_SECONDS : PIPED_HANG_SECONDS);
}

Reproducer write_reproducer(const Scene *scene)
{
    const Author *author = scene->search->author;
    Kind kind = scene->finding->kind;
    Facts facts = {0};
    add_fact(&facts, "kind", kind_name(kind));
    add_fact(&facts, "cannot_try", kept("%d", CANNOT_TRY));
    add_fact(&facts, "folder", shell_word(real_path(".") ? real_path(".") : "."));
    add_fact(&facts, "time_limit", time_limit(scene));
    add_condition(&facts, "deep_stack", kind == STACK_OVERFLOW);
    add_condition(&facts, "idle", scene->is_idle);
    add_condition(&facts, "careful", scene->aids & CAREFUL);
    add_condition(&facts, "watches_exit", scene->aids & WATCHES_EXIT);
    add_answer(scene, &facts);
    add_reading(scene, &facts);
    author->add_facts(author, scene, &facts);
    return (Reproducer){fill_in_bundled(author->template, &facts),
                        fill_in_bundled("run.sh", &facts)};
}
