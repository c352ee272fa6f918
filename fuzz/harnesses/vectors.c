/* The vector reader: any bytes are read or refused with a reason, and what is read survives being
 * written and read again. */
#include "oracle/vectors/vectors.h"
#include "fuzz/harnesses/harness.h"

#include <stdlib.h>
#include <string.h>

static bool record_is_right(const Vector *vector, const Calls *calls)
{
    Buffer offsets = {0};
    Finding finding;
    Truth truth = truth_of(calls_last(calls), EVERY_QUESTION, &offsets);
    bool right = vector_record_is_right(vector, calls_last(calls), &truth, &finding);
    buffer_free(&offsets);
    return right;
}

static bool have_same_units(const Case *a, const Bytes *of_a, const Case *b, const Bytes *of_b)
{
    bool same = of_a->size == of_b->size;
    for (size_t i = 0; same && i < of_a->size; i++)
        same =
            unit_of(a->terms.alphabet, of_a->data[i]) == unit_of(b->terms.alphabet, of_b->data[i]);
    return same;
}

static void check_round_trip(const Calls *calls)
{
    cJSON *json = vector_json(calls, "fuzz", "");
    char *line = cJSON_PrintUnformatted(json);
    char *text = format("{\"format\": %d, \"cases\": [%s]}", vector_format(json), line);
    VectorFile file;
    Problem problem;
    require(vector_file_parse(&file, (const uint8_t *)text, strlen(text), &problem),
            "a written case can be read");
    Calls again = vector_calls(&file.vectors[0]);
    require(again.count == calls->count, "no call is lost");
    for (size_t i = 0; i < calls->count; i++) {
        const Case *a = &again.cases[i];
        const Case *b = &calls->cases[i];
        require(have_same_units(a, &a->pattern, b, &b->pattern) &&
                    have_same_units(a, &a->text, b, &b->text),
                "no unit is changed");
        require(a->terms.contract == b->terms.contract && a->terms.from == b->terms.from &&
                    a->terms.bound == b->terms.bound,
                "the terms are kept");
    }
    require(record_is_right(&file.vectors[0], &again), "a written record is right");
    calls_free(&again);
    vector_file_free(&file);
    free(text);
    free(line);
    cJSON_Delete(json);
}

static void check_vector(const Vector *vector)
{
    if (vector->size > KIB)
        return;
    Calls calls = vector_calls(vector);
    size_t size = 0;
    bool huge = false;
    for (size_t i = 0; i < calls.count; i++) {
        size += calls.cases[i].pattern.size + calls.cases[i].text.size;
        huge = huge || case_is_huge(&calls.cases[i]);
    }
    require(size == vector->size, "a case expands to the size that was measured");
    if (!huge) {
        record_is_right(vector, &calls); /* either verdict will do, but no crash */
        check_round_trip(&calls);
    }
    calls_free(&calls);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    VectorFile file;
    Problem problem = {""};
    if (vector_file_parse(&file, data, size, &problem))
        for (size_t i = 0; i < file.count; i++)
            check_vector(&file.vectors[i]);
    else
        require(problem.message[0], "a refusal has a reason");
    vector_file_free(&file);
    return 0;
}
