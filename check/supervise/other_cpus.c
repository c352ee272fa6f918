/* Whether a search runs on one of its other CPUs at all. One that needs AVX2 may well say so and stop. */
#include "check/supervise/recheck.h"

#include "check/supervise/cpu_features.h"

#include <signal.h>
#include <string.h>

/* Long enough to reach a loop over vectors. */
enum { EASY_TEXT = 300, EASY_OFFSET = 150 };

static bool is_deliberate_stop(const Finding *finding)
{
    return finding->kind == CALLED_EXIT || finding->signal == SIGABRT ||
           finding->signal == SIGILL || finding->signal == SIGTRAP;
}

static Finding try_easy_call(const Recheck *recheck)
{
    const Claims *claims = &recheck->setup->claims;
    size_t m = smaller(larger(claims->min_pattern, 5), claims->max_pattern);
    size_t n = smaller(EASY_TEXT + m, claims->max_text);
    if (m > n || m > MIB)
        return (Finding){0};
    uint8_t *text = keep(allocate(n + 1, 1));
    uint8_t *match = text + smaller(EASY_OFFSET, n - m);
    memset(text, 'a', n);
    for (size_t i = 0; i < m; i++)
        match[i] = (uint8_t)('b' + i % 23);
    Spot spot = {AT_OFFSET, 1024};
    Case c = {bytes_of(match, m), bytes_of(text, n), .placement = {spot, spot, .bait = 0}};
    claims_take(claims, &c);
    return rerun(recheck, &(Calls){&c, 1});
}

/* No x86-64 lacks SSE2, so a search needs no path for that, and may then crash or find nothing. */
static bool has_no_such_path(const Cpu *cpu, const Finding *finding)
{
    if (!cpu->features || (cpu->features & HAS_SSE2))
        return false;
    return finding->kind == CRASH || finding->given.form == ANSWER_NONE ||
           strcmp(finding->symptom, "unreachable-call") == 0 ||
           strcmp(finding->symptom, MISSED_MATCH) == 0;
}

static bool is_meant_for(const Setup *setup)
{
    Recheck recheck = {runner_open(setup->program), .setup = setup};
    Finding finding = try_easy_call(&recheck);
    recheck.runner->close(recheck.runner);
    const Cpu *cpu = &setup->program->cpu;
    if (is_deliberate_stop(&finding) || has_no_such_path(cpu, &finding))
        return refuse("an easy call gives %s there; if it is meant to run, give --cpu %s",
                      finding.actual, cpu->name);
    return !refusal();
}

const Program *program_on(const Setup *setup, Cpu cpu)
{
    Program *program = keep_copy(setup->program, sizeof *program);
    Setup moved = {program, .claims = setup->claims};
    if (!program->fleet->move(program->fleet, &cpu, program))
        return NULL;
    return !cpu.is_tentative || is_meant_for(&moved) ? program : NULL;
}

Cpus other_cpus(const Program *program)
{
    return program->fleet ? program->fleet->others(program->fleet, program) : (Cpus){0};
}

/* With features only hidden, it may have run instructions that such a CPU lacks. */
void note_cpu_that_runs(Cpus *cpus, const Cpu *cpu)
{
    EACH (Cpu, later, cpus)
        if (later > cpu && cpu->is_emulated && later->is_tentative) {
            later->is_tentative = false;
            later->has_all_it_may_use = true;
        }
}
