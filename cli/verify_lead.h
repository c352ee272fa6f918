/* Runs the stages on one search, and reports each fault as it is found. */
#ifndef CLI_VERIFY_LEAD_H
#define CLI_VERIFY_LEAD_H

#include "check/report/outcome.h"
#include "check/verify/company.h"
#include "cli/options.h"

typedef struct {
    Outcome outcome;
    bool is_unsaved; /* a finding was to be saved, and could not be */
} LeadResult;

/* `catalog` is that of its file, or NULL. Its time counts from `began`. `member` is its place in a
 * pool with other searches, or NULL if it is alone. A search that cannot be checked is a result, and refuses nothing. */
LeadResult verify_lead(const Options *options, Lead lead, Catalog *catalog, double began,
                       Member *member);

#endif
