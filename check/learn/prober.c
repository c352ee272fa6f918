#include "check/learn/prober.h"

#include "base/system/process.h"
#include "check/bundle.h"

#include <sys/mman.h>
#include <unistd.h>

#define LOG_SIZE (32 * MIB)

/* Steps are counted, so that the same search is learned in the same way on a busy machine. The seconds are for
 * one whose work lies out of sight. */
#define PROCESS_STEPS 2e5
#define BYTE_STEPS 0.1
#define FEWEST_STEPS_A_SECOND 2e7

enum { MOST_MISHAPS = 12, PATIENCE = 50000 };

static const char *open_builtin(Prober *p, const Setup *setup, Question question)
{
    static const Shape shapes[] = {
        [FIRST] = SHAPE_INDEX, [LAST] = SHAPE_RINDEX, [COUNT] = SHAPE_COUNT};
    size_t index = builtin_index(setup->program->symbol);
    if (index == 0)
        return "the oracle has one path";
    p->program = program_named(setup->program->name);
    if (require_executable_temporaries())
        p->program.library = unbundle("counted.so");
    p->program.symbol = kept("%s_%zu", question_names[question], index - 1);
    p->setup.claims.shape = shapes[question];
    return take_refusal();
}

static const char *open_source(Prober *p, const Setup *setup)
{
    if (!offers(setup->program, COVERAGE))
        return setup->program->lacks[COVERAGE];
    if (!build_other(setup->program, COUNTING, &setup->claims, &p->program))
        return "it does not build for tracing";
    /* So that only the judged build can end the run for a missing symbol. */
    p->program.builder = NULL;
    return NULL;
}

const char *prober_open(Prober *p, const Setup *setup, Question question, double allowance)
{
    *p = (Prober){.setup = {&p->program, .claims = setup->claims},
                  .file = -1,
                  .allowance = allowance,
                  .settings = {.seconds = 0.25, .observe = true, .meter = METER_WORK}};
    const char *obstacle = setup->claims.shape == SHAPE_BUILT_IN ? open_builtin(p, setup, question)
                                                                 : open_source(p, setup);
    if (obstacle)
        return obstacle;
    p->file = memfd_create("path", MFD_CLOEXEC);
    void *log = MAP_FAILED;
    if (p->file >= 0 && ftruncate(p->file, LOG_SIZE) == 0)
        log = mmap(NULL, LOG_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, p->file, 0);
    if (log == MAP_FAILED)
        return kept("there is no room to trace it: %s", last_error());
    p->log = log;
    p->program.trace = kept("/proc/self/fd/%d", p->file);
    p->runner = runner_open(&p->program);
    return NULL;
}

void prober_close(Prober *p)
{
    if (p->runner)
        p->runner->close(p->runner);
    if (p->log)
        munmap(p->log, LOG_SIZE);
    if (p->file >= 0)
        close(p->file);
    batch_free(&p->batch);
}

bool prober_is_spent(const Prober *p)
{
    return p->allowance <= 0 || p->mishaps >= MOST_MISHAPS || refusal();
}

bool prober_add(Prober *p, Case c)
{
    const Claims *claims = &p->setup.claims;
    task_begin();
    bool is_claimed = claims_take(claims, &c) && claims_cover(claims, &c);
    /* No answer is judged, so the oracle is spared. */
    Truth nothing = {shape_questions(claims->shape), NONE, NONE, .list_end = NONE};
    if (is_claimed)
        batch_add(&p->batch, &c, &nothing);
    task_end();
    return is_claimed;
}

static void run_cases(Prober *p)
{
    p->steps = 0;
    for (size_t from = 0; from < p->batch.count && p->mishaps < MOST_MISHAPS && !refusal();) {
        p->settings.first_stamp = 1 + (uint32_t)from;
        p->settings.slice = 1 + (p->allowance > 0 ? p->allowance / FEWEST_STEPS_A_SECOND : 0);
        p->log->was_cut = 0;
        BatchResult result = runner_run(p->runner, &p->setup, &p->batch, from, p->settings);
        Kind kind = result.finding.kind;
        double unseen = (result.seconds - 0.1) * FEWEST_STEPS_A_SECOND;
        from += result.passed + (kind != NO_FINDING);
        p->steps += result.cost;
        p->allowance -= PROCESS_STEPS + (unseen > result.cost ? unseen : result.cost);
        if (kind == GAVE_UP)
            add_allocation_site(&p->settings.spared, (size_t)result.finding.site);
        else if (kind != NO_FINDING && !p->log->was_cut)
            p->mishaps++;
        else if (p->allowance <= 0)
            break;
    }
    p->allowance -= BYTE_STEPS * (double)p->batch.records.size;
}

/* The search may have overwritten the log, so none of it is trusted. */
static void read_log(Prober *p)
{
    size_t room = (LOG_SIZE - sizeof *p->log) / sizeof(Event);
    uint64_t count = in_log_order(p->log->count);
    Events unclaimed;
    Events *path = &unclaimed;
    for (Event *each = p->log->events; each < p->log->events + (count < room ? count : room);
         each++) {
        *each = (Event){in_log_order(each->what), in_log_order(each->left),
                        in_log_order(each->right), in_log_order(each->steps)};
        if (each->what == CALL_BEGAN && each->left - 1 < p->paths.count) {
            path = &p->paths.list[each->left - 1];
            *path = (Events){each + 1, 0};
        } else if (path != &unclaimed) {
            path->count++;
        }
    }
}

void prober_run(Prober *p, uint64_t watched)
{
    p->log->watched = in_log_order(watched);
    p->log->patience = in_log_order(p->cuts_scans ? PATIENCE : 0);
    p->log->count = 0;
    run_cases(p);
    p->paths.count = 0;
    while (p->paths.count < p->batch.count)
        APPEND(&p->paths, (Events){0});
    read_log(p);
    batch_cut(&p->batch, 0);
}
