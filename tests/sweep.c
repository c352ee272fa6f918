/* The generators' cases through the judge, in one process and without cJSON, for builds in which the
 * whole CLI cannot run: AVX-512 over SIMDe, MemorySanitizer, coverage and mutants.
 *
 * Usage: sweep [IMPLEMENTATION]...   (default: all) */
#include "base/fatal.h"
#include "fuzz/hostile.h"
#include "fuzz/stages/generator.h"
#include "oracle/judge.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The stages are far larger than a mutant or MemorySanitizer needs, so one case in this many is judged. */
enum { STRIDE = 5, MOST_SUBJECTS = 32 };

static Subject subjects[MOST_SUBJECTS];
static size_t subject_count, offered, judged;
static Judge judge;
static Buffer offsets;

static _Noreturn void fail(const Subject *subject, const Case *c)
{
    const Finding *finding = &judge.finding;
    Buffer hex = {0};
    buffer_print_hex(&hex, c->pattern.data, smaller(c->pattern.size, 200));
    buffer_print(&hex, " in ");
    buffer_print_hex(&hex, c->text.data, smaller(c->text.size, 200));
    printf("FAIL %s in %s, m = %zu, n = %zu: %s\n%s: expected %s, got %s. %s\n",
           kind_name(finding->kind), subject->name, c->pattern.size, c->text.size,
           buffer_text(&hex), finding->question, finding->expected, finding->actual,
           finding->detail);
    buffer_free(&hex);
    exit(1);
}

static void take(Generator *g, const Case *c)
{
    (void)g;
    if (case_is_huge(c) || (offered++ % STRIDE && c->pattern.size + c->text.size > 8))
        return;
    judged++;
    Truth truth = truth_of(c, EVERY_QUESTION, &offsets);
    for (size_t i = 0; i < subject_count; i++)
        if (!judge_case(&judge, &subjects[i], c, &truth))
            fail(&subjects[i], c);
}

/* Too much for the oracle, so the linear searches are held to one of the proved ones. A search that
 * has turned quadratic does not get through these in any time that its caller will wait. */
static void cross_check_hostile_inputs(void)
{
    Subject reference = builtin_named("kmp-morris");
    CaseBuilder builder = {0};
    Truth truth = {.known = ASKING(COUNT)};
    /* Each comes again mirrored, for those that search backward: its first match is then the last. */
    for (size_t turn = 0; turn < 2 * hostile_family_count(); turn++) {
        Case c = hostile_case(&builder, turn / 2, 256 * KIB, 768 * KIB);
        bool backward = turn % 2;
        if (backward)
            case_mirror(&c);
        Question one = backward ? LAST : FIRST;
        for (size_t i = 0; i <= subject_count; i++) {
            const Subject *subject = i ? &subjects[i - 1] : &reference;
            Prepared prepared;
            if (strstr(subject->summary, "quadratic") ||
                (backward && strstr(subject->name, "kmp-")))
                continue;
            if (!prepare(&prepared, subject, c.pattern))
                die("out of memory");
            if (i == 0) {
                truth.count = ask(&prepared, COUNT, c.text);
                truth.first = truth.count ? ask(&prepared, FIRST, c.text) : NONE;
                truth.last = truth.count ? c.text.size - c.pattern.size - truth.first : NONE;
            } else if (!prepared_is_right(&prepared, one, c.text, &truth, &judge.finding) ||
                       (!backward &&
                        !prepared_is_right(&prepared, COUNT, c.text, &truth, &judge.finding))) {
                fail(subject, &c);
            }
            kmpcheck_free(prepared.tables);
        }
    }
    builder_free(&builder);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc && subject_count < MOST_SUBJECTS; i++)
        subjects[subject_count++] = builtin_named(argv[i]);
    while (argc == 1 && subject_count < MOST_SUBJECTS &&
           builtin_at(subject_count, &subjects[subject_count]))
        subject_count++;

    Generator generator = {.effort = BRIEF, .claims = subjects[0].claims, .take = take};
    for (size_t index = 0; stage_at(index); index++)
        stage_run(stage_at(index), &generator, 1);
    judge_free(&judge);
    cross_check_hostile_inputs();

    printf("ran:");
    for (size_t i = 0; i < subject_count; i++)
        printf(" %s", subjects[i].name);
    printf("\n%zu cases passed on each\n", judged);
    return judged ? 0 : 1;
}
