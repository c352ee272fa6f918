/* Runs each program before it is offered. It counts only if it fails as the finding did, and passes with
 * an easy call in the place of the finding's. */
#include "check/repro/repro.h"

#include "base/fatal.h"
#include "base/system/confine.h"
#include "base/system/process.h"
#include "base/system/terminal.h"
#include "check/spec/allowed.h"
#include "check/supervise/recheck.h"
#include "oracle/terms.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CONFINING_ARGUMENT "--confined"
#define SCRATCH_VARIABLE "KMPCHECK_SCRATCH"
#define LONGEST_TRIAL 180.0

enum { LEAST_DEPTH = 100, MARGIN = 8 };
#define MOST_STRETCHED (4 * MIB)

typedef enum { PASSES, ANSWERS_WRONGLY, DIES, IS_NOT_BUILT, DOES_NOT_END } Ending;

void serve_if_confining(int argc, char **argv)
{
    const char *scratch = getenv(SCRATCH_VARIABLE);
    if (argc < 3 || strcmp(argv[1], CONFINING_ARGUMENT) != 0 || !scratch)
        return;
    confine_and_become((Confinement){.scratch = scratch}, argv + 2);
    die("cannot confine %s: %s", argv[2], last_error());
}

/* The user has not named a confined search, so its program must be confined as well. */
static Words environment_for(const Search *search)
{
    if (!search->program.scratch)
        return WORDS("RUN_UNDER=");
    return WORDS(kept("RUN_UNDER=/proc/%d/exe " CONFINING_ARGUMENT, getpid()),
                 kept(SCRATCH_VARIABLE "=%s", search->program.scratch), search->author->setting);
}

static bool has_said(const char *log, const char *words)
{
    Buffer output = kept_file(log);
    return output.data && memmem(output.data, output.size, words, strlen(words));
}

static Ending run_scene(const Scene *scene)
{
    Reproducer program = write_reproducer(scene);
    make_folder(temporary_path("repro"));
    write_temporary(kept("repro/%s", scene->search->author->source), program.source);
    Words command = WORDS("/bin/sh", write_temporary("repro/run.sh", program.script));
    Words environment = environment_for(scene->search);
    /* One that never ends may print all the while. */
    const char *log = scene->finding->kind == HANG ? "/dev/null" : temporary_path("repro/log");
    pid_t child = spawn_logged(&command, &environment, log);
    int status = -1;
    if (!wait_for(child, LONGEST_TRIAL, &status)) {
        stop(child);
        return DOES_NOT_END;
    }
    if (status == 0)
        return PASSES;
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 1)
        return IS_NOT_BUILT;
    return has_said(log, WRONG_ANSWER_WORDS) ? ANSWERS_WRONGLY : DIES;
}

static Finding finding_under(const Search *search, Claims claims, const Calls *calls)
{
    Setup setup = {&search->program, .claims = claims};
    Recheck recheck = {runner_open(&search->program), .setup = &setup};
    BatchSettings settings = {.seconds = CASE_SECONDS / 8, .fresh = true};
    Finding seen = run_calls(&recheck, calls, settings).finding;
    recheck.runner->close(recheck.runner);
    return seen;
}

/* The same program with an easy call, or with none if the search fails that too. */
static Scene control_for(const Scene *scene)
{
    const Claims *claims = &scene->finding->claims;
    Case easy = command_greeting(claims);
    easy.terms.contract &= ~(unsigned)THREADS;
    if (strcmp(scene->finding->symptom, "before") == 0)
        easy.placement.pattern = easy.placement.text = (Spot){GUARD_BEFORE, 0};
    easy.placement.tracks_unset = calls_last(&scene->finding->calls)->placement.tracks_unset;
    Scene control = *scene;
    control.calls = (Calls){keep_copy(&easy, sizeof easy), 1};
    control.is_idle = finding_under(scene->search, *claims, &control.calls).kind != NO_FINDING;
    return control;
}

/* Not if the search, once it is let past this fault, still goes wrong: that may be another one. */
static bool should_judge_answer(const Search *search, const Finding *finding)
{
    bool can_be_passed =
        finding->kind == SANITIZER_REPORT || finding->kind == READ_OUTSIDE || finding->kind == LEAK;
    if (!can_be_passed || case_is_huge(calls_last(&finding->calls)))
        return true;
    Claims lenient = finding->claims;
    lenient.allowed = allowed_union(lenient.allowed, finding->behind);
    lenient.allowed = allowed_union(lenient.allowed, finding->remedy);
    Kind kind = finding_under(search, lenient, &finding->calls).kind;
    return kind == NO_FINDING || kind == finding->kind;
}

static bool shows_finding(Ending ending, const Finding *finding)
{
    if (ending != ANSWERS_WRONGLY && ending != DIES)
        return false;
    /* Each of these can end in either way. */
    if (finding->kind == BAD_REPLY || finding->kind == CALLED_EXIT ||
        (calls_last(&finding->calls)->terms.contract & THREADS))
        return true;
    return (ending == ANSWERS_WRONGLY) == is_wrong_reply(finding->kind);
}

/* `obstacle` changes if a program runs and does not fail. */
static Reproducer try_aids(Scene scene, const char **obstacle)
{
    Scene control = control_for(&scene);
    Attempts attempts = attempts_for(scene.finding, &scene.search->program);
    for (size_t i = 0; i < attempts.count; i++) {
        control.aids = attempts.list[i];
        if (run_scene(&control) != PASSES) {
            control.aids |= CAREFUL;
            if (run_scene(&control) != PASSES)
                continue;
        }
        scene.aids = control.aids;
        if (shows_finding(run_scene(&scene), scene.finding))
            return write_reproducer(&scene);
        *obstacle = "a program that makes the same call does not fail so";
    }
    return (Reproducer){0};
}

/* A recursion has been shrunk to where kmpcheck's own stack ends, and a program's has more room. This is a
 * longer case that goes wrong in the same way, or no call. */
static Calls with_margin(const Search *search, const Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    size_t size = c->pattern.size + c->text.size;
    bool may_recurse = finding->kind == STACK_OVERFLOW || finding->kind == EXCEPTION;
    if (!may_recurse || case_is_huge(c) || size < LEAST_DEPTH || size > MOST_STRETCHED)
        return (Calls){0};
    Case longer = case_stretched(c, MARGIN);
    Calls calls = {keep_copy(&longer, sizeof longer), 1};
    if (!claims_cover(&finding->claims, &longer))
        return (Calls){0};
    Finding seen = finding_under(search, finding->claims, &calls);
    return seen.kind == finding->kind && strcmp(seen.symptom, finding->symptom) == 0 ? calls
                                                                                     : (Calls){0};
}

Reproducer find_reproducer(const Search *search, const Finding *finding, const char **obstacle)
{
    *obstacle = "a built-in is a part of it";
    if (!search->author)
        return (Reproducer){0};
    progress("trying a program that stands alone");
    const char *handicap = search->author->handicap;
    *obstacle = handicap ? handicap : "no program could be built or loaded with its file";
    Calls longer = with_margin(search, finding);
    bool is_longer_first = finding->kind == STACK_OVERFLOW || finding->calls.count > 1;
    Calls choices[] = {is_longer_first ? longer : finding->calls,
                       is_longer_first ? finding->calls : longer};
    Scene scene = {search, finding, .judges_answer = should_judge_answer(search, finding)};
    Reproducer program = {0};
    for (size_t i = 0; i < COUNT_OF(choices) && !program.source; i++) {
        scene.calls = choices[i];
        if (scene.calls.count)
            program = try_aids(scene, obstacle);
    }
    return program;
}
