#include "oracle/contract/clauses.h"

#include "base/buffer.h"

static const struct {
    Clause clause;
    const char *option, *value, *words;
} clauses[] = {
    {IGNORE_NAME, "plain", NULL, NULL},
    {LAST_MATCH, "last", NULL, "the last match"},
    {IGNORE_CASE, "ignore-case", NULL, "ignoring the case of ASCII letters"},
    {NO_OVERLAP, "no-overlap", NULL, "without overlaps, from the left"},
    {BOUNDED, "shape", "strnstr", "within the first n and before any NUL"},
    {UNIT_8, "unit", "1", NULL},
    {UNIT_16, "unit", "2", "in 16-bit units"},
    {UNIT_32, "unit", "4", "in 32-bit units"},
    {FROM_START, "start", NULL, "from a start offset"},
    {ANY_START, "any-start", NULL, "which may lie past the end"},
    {THREADS, "threads", NULL, "in several threads at once"},
};

const char *clause_option(Clause clause)
{
    size_t i = 0;
    while (clauses[i].clause != clause)
        i++;
    return clauses[i].option;
}

const char *contract_options(unsigned contract)
{
    Buffer line = {0};
    for (size_t i = 0; i < COUNT_OF(clauses); i++) {
        if (!(contract & clauses[i].clause))
            continue;
        buffer_print(&line, " --%s", clauses[i].option);
        if (clauses[i].value)
            buffer_print(&line, " %s", clauses[i].value);
    }
    return buffer_keep(&line);
}

const char *contract_in_words(unsigned contract)
{
    Buffer line = {0};
    for (size_t i = 0; i < COUNT_OF(clauses); i++)
        if ((contract & clauses[i].clause) && clauses[i].words)
            buffer_print(&line, "%s%s", line.size ? ", " : "", clauses[i].words);
    return buffer_keep(&line);
}
