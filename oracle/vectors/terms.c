#include "oracle/vectors/terms.h"

#include "oracle/vectors/bytes.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* JSON's numbers are not exact for every value of 64 bits, so larger ones are strings. */
#define LARGEST_NUMBER 999999999999999

static const struct {
    const char *key;
    Clause clause;
} switches[] = {{"ignore_case", IGNORE_CASE}, {"no_overlap", NO_OVERLAP}, {"threads", THREADS}};

bool read_contract(const cJSON *vector, unsigned *contract, Problem *problem)
{
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        const cJSON *value = member(vector, switches[i].key);
        if (value && !cJSON_IsBool(value))
            return REFUSE(problem, "\"%s\" must be true or false", switches[i].key);
        *contract |= cJSON_IsTrue(value) ? switches[i].clause : 0U;
    }
    const cJSON *unit = member(vector, "unit");
    double size = !unit ? 1 : cJSON_IsNumber(unit) ? unit->valuedouble : 0;
    if (size != 1 && size != 2 && size != 4)
        return REFUSE(problem, "\"unit\" must be 1, 2 or 4");
    *contract |= unit_clause((size_t)size) & WIDE;
    return true;
}

static bool read_position(const cJSON *node, uint64_t *position, Problem *problem)
{
    if (!cJSON_IsString(node)) {
        if (!check_whole(node, node->string, 0, LARGEST_NUMBER, problem))
            return false;
        *position = (uint64_t)node->valuedouble;
        return true;
    }
    const char *digits = node->valuestring;
    errno = 0;
    *position = strtoull(digits, NULL, 10);
    return (*digits && !digits[strspn(digits, "0123456789")] && !errno) ||
           REFUSE(problem, "\"%s\" must be a number, or the digits of one below 2^64",
                  node->string);
}

bool read_positions(const cJSON *call, Terms *terms, Problem *problem)
{
    const cJSON *from = member(call, "from");
    const cJSON *bound = member(call, "bound");
    terms->contract |= (from ? FROM_START : 0U) | (bound ? BOUNDED : 0U);
    return (!from || read_position(from, &terms->from, problem)) &&
           (!bound || read_position(bound, &terms->bound, problem));
}

void add_contract(cJSON *vector, unsigned contract)
{
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (contract & switches[i].clause)
            cJSON_AddTrueToObject(vector, switches[i].key);
    if (contract & WIDE)
        cJSON_AddNumberToObject(vector, "unit", (double)unit_size(contract));
}

static void add_position(cJSON *call, const char *key, uint64_t position)
{
    char digits[24];
    DESCRIBE(digits, "%" PRIu64, position);
    if (position > LARGEST_NUMBER)
        cJSON_AddStringToObject(call, key, digits);
    else
        cJSON_AddNumberToObject(call, key, (double)position);
}

void add_positions(cJSON *call, const Terms *terms)
{
    if (terms->contract & BOUNDED)
        add_position(call, "bound", terms->bound);
    if (terms->contract & FROM_START)
        add_position(call, "from", terms->from);
}
