#include "check/supervise/runner.h"

Runner *runner_open(const Subject *subject)
{
    return subject_is_piped(subject) ? command_runner_open(subject) : worker_runner_open(subject);
}
