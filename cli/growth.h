/* Whether a search's work grows with n + m, or with n times m. */
#ifndef CLI_GROWTH_H
#define CLI_GROWTH_H

#include "examine.h"

typedef struct {
    bool measured, quadratic;
    const char *method;
    size_t families;
    double factor; /* by which quadratic work grew when the input was last doubled */
    Story witness; /* for a quadratic search, the largest input tried */
    Fault fault;   /* if the search broke on the way */
} Growth;

/* `runner` is open on the target. */
Growth measure_growth(Runner *runner);

#endif
