/* Holds a vector's recorded answers to the oracle's. */
#include "oracle/vectors/vectors.h"

#include "oracle/answer.h"
#include "oracle/vectors/bytes.h"

#include <stdlib.h>

static bool recorded_answer_is_right(const cJSON *record, Question question, const Truth *truth,
                                     Finding *finding)
{
    if (question != ALL)
        return answer_is_right(truth, question,
                               cJSON_IsNull(record) ? NONE : (size_t)record->valuedouble, finding);
    ListCheck check = {.truth = truth, .finding = finding};
    for (const cJSON *offset = record->child; offset; offset = offset->next)
        check_offset(&check, (uint64_t)offset->valuedouble);
    return list_is_right(&check);
}

static bool recorded_table_is_right(const cJSON *record, Bytes pattern, Finding *finding)
{
    ptrdiff_t *entries = allocate((size_t)cJSON_GetArraySize(record), sizeof *entries);
    size_t count = 0;
    for (const cJSON *entry = record->child; entry; entry = entry->next)
        entries[count++] = (ptrdiff_t)entry->valuedouble;
    bool right = table_is_right(record->string, pattern, entries, count, true, finding);
    free(entries);
    return right;
}

bool vector_record_is_right(const Vector *vector, const Case *c, const Truth *truth,
                            Finding *finding)
{
    bool right = true;
    for (unsigned question = FIRST; right && question <= COUNT; question++) {
        const cJSON *record = member(vector->node, question_names[question]);
        right = !record || recorded_answer_is_right(record, (Question)question, truth, finding);
    }
    const cJSON *tables = member(vector->node, "tables");
    for (const cJSON *table = tables ? tables->child : NULL; right && table; table = table->next)
        right = recorded_table_is_right(table, c->pattern, finding);
    if (!right)
        finding->kind = WRONG_RECORD;
    return right;
}
