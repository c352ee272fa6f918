#include "check/supervise/runner.h"

Runner *runner_open(const Subject *subject)
{
    return subject->kind == COMMAND ? command_runner_open(subject) : worker_runner_open(subject);
}
