/* What a front end makes of a search: a shared object or a command line, with what it offers. */
#include "check/supervise/runner.h"

#include <signal.h>
#include <sys/wait.h>

Program program_named(const char *name)
{
    return (Program){name, .memory = KEPT(size_t, USUAL_MEMORY)};
}

Program piped_program(const char *name, const Words *command, const char *unguarded)
{
    Program program = program_named(name);
    program.command = *command;
    program.environment = "";
    program.lacks[GUARDED_MEMORY] = program.lacks[FAILED_ALLOCATIONS] = unguarded;
    program.lacks[HUGE_ARGUMENTS] = unguarded;
    program.lacks[DIRECT_CALLS] = "it is reached through pipes";
    program.lacks[COVERAGE] = NEEDS_C_SOURCE;
    program.lacks[FUZZING] = NOTHING_TO_FUZZ;
    return program;
}

#define ONLY_IF_NAMED                                                                              \
    ", which only a search that you name may do.\nIf it is safe to run, give its file with "       \
    "--symbol, "                                                                                   \
    "or leave \"confined\" out of its settings."

bool refuse_for_starting(void)
{
    return refuse("it starts another process" ONLY_IF_NAMED);
}

bool refuse_for_reaching_out(void)
{
    return refuse("it changes files or uses the network" ONLY_IF_NAMED);
}

bool require_unhindered(const Program *program, const char *error, int status)
{
    if (!program->scratch)
        return true;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGSYS)
        return refuse_for_starting();
    if (mentions_any(error, WORDS("Permission denied", "EACCES")))
        return refuse_for_reaching_out();
    return true;
}

bool build_other(const Program *program, Purpose purpose, const Claims *claims, Program *other)
{
    Program copy = *program;
    if (!program->builder || !program->builder->build(program->builder, purpose, claims, &copy))
        return false;
    *other = copy;
    return true;
}

static const char *lack_for(const Program *program, Needs needs)
{
    switch (needs) {
    case NEEDS_OUR_MEMORY:
        return program->lacks[GUARDED_MEMORY];
    case NEEDS_ADDRESS_SPACE:
        return program->lacks[HUGE_ARGUMENTS];
    case NEEDS_WHOLE_RUNS:
        if (program->cpu.is_emulated && offers(program, HUGE_ARGUMENTS))
            return "an emulator would take hours to scan them";
        return program->lacks[HUGE_ARGUMENTS];
    case NEEDS_ALLOCATIONS:
        return program->lacks[FAILED_ALLOCATIONS];
    case NEEDS_A_TRACE:
        return program->library || program->command.count ? program->lacks[COVERAGE] : NULL;
    case NEEDS_SOURCE:
    case NEEDS_MSAN:
        return program->lacks[COVERAGE];
    default:
        return NULL;
    }
}

const char *obstacle_to_stage(const Setup *setup, const Stage *stage, bool deep)
{
    const char *lack = lack_for(setup->program, stage->needs);
    if (lack)
        return lack;
    bool streams = setup->claims.shape == SHAPE_STREAM;
    if (setup->claims.shape == SHAPE_BUILT_IN)
        streams = builtin_named(setup->program->symbol).open;
    return stage_obstacle(stage, &setup->claims, streams, deep);
}

Runner *runner_open(const Program *program)
{
    return program->command.count ? command_runner_open() : worker_runner_open();
}

const char *obstacle_to_tracking(Runner *runner, const Setup *setup)
{
    if (!setup->program->builder)
        return "MemorySanitizer needs a source in C";
    if (refusal())
        return NULL;
    Program tracking;
    if (!build_other(setup->program, TRACKING_UNSET, &setup->claims, &tracking))
        return take_refusal();
    tracking.builder = NULL;
    runner_run(runner, &(Setup){&tracking, .claims = setup->claims}, &(Batch){0}, 0,
               (BatchSettings){0});
    return take_refusal() ? "MemorySanitizer does not start on this machine" : NULL;
}
