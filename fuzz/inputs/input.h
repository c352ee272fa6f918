/* From a fuzz engine's bytes to calls. The structure lies here, where both engines get it. */
#ifndef FUZZ_INPUTS_INPUT_H
#define FUZZ_INPUTS_INPUT_H

#include "fuzz/inputs/recipe.h"
#include "oracle/subject.h"

typedef enum {
    FIRST_FORMAT,
    RECIPE_FORMAT,
    /* For `kmpcheck fuzz`, which keeps no inputs. An odd first byte begins a recipe, and an even one
     * comes before an input of the first format. */
    EITHER_FORMAT,
} InputFormat;

/* Work is a case's bytes, and a share of the comparisons that a naive search makes from either end.
 * A recipe ends at the call that would take it past this much, since even a right search could take
 * hours. */
#define MOST_WORK (5 * MIB)

typedef struct {
    bool is_recipe;
    Bytes bytes;
    Recipe recipe;
    size_t allowance;     /* of work, for the calls to come */
    size_t depth;         /* about the longest start or end of a window that matched in vain */
    const Claims *claims; /* set it to have the calls put under this subject's contract */
    uint64_t seed;        /* of that */
    Case last;            /* of its own calls, once there has been one */
    bool has_encore;      /* which is still to come */
} FuzzInput;

bool is_recipe(InputFormat format, Bytes bytes);

/* Calls end at the first that needs more work than is left of `allowance`, which may be SIZE_MAX. */
FuzzInput input_begin(InputFormat format, Bytes bytes, CaseBuilder *builder, size_t allowance);

/* False after the last call. The case points into the builder. */
bool input_next_call(FuzzInput *input, Case *c);

/* The same, but one input in four then makes its last call again, with the pattern laid over the text. */
bool input_next_call_or_encore(FuzzInput *input, Case *c);

#endif
