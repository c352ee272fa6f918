#include "oracle/steps.h"

static Observer *current;

void observe(Observer *observer)
{
    current = observer;
}

void report_step(const Step *step)
{
    if (current && current->step)
        current->step(current, step);
}

void report_assertion(bool holds, const char *condition)
{
    if (!holds && current && current->assertion_failed)
        current->assertion_failed(current, condition);
}

bool report_comparison(const unsigned char *a, size_t i, const unsigned char *b, size_t j)
{
    bool equal = a[i] == b[j];
    if (current && current->compared)
        current->compared(current, i, j, equal);
    return equal;
}
