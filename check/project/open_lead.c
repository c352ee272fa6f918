/* Whether a lead is a search that can be judged. What the user has not named must show that it is one. */
#include "check/project/project.h"

#include "base/system/confine.h"

#include <string.h>

#define TO_JUDGE "To have it judged as a substring search, give its file with --symbol."

void set_aside(Lead *lead, const char *reason)
{
    lead->status = SKIPPED;
    lead->reason = reason;
}

bool is_set_aside(const Lead *lead)
{
    return lead->status == SKIPPED;
}

bool calls_lead(const Lead *caller, const Lead *callee)
{
    return caller->spec.symbol && strcmp(caller->spec.name, callee->spec.name) == 0 &&
           words_contain(&callee->callers, caller->spec.symbol);
}

static bool leave_unchecked(Lead *lead, const char *reason)
{
    lead->status = UNCHECKED;
    lead->reason = reason;
    return false;
}

/* It gets no verdict. That is news only if it is named like a search, or has answered as one. */
static bool turn_down(Lead *lead, const Search *search, const char *reason)
{
    bool was_withheld = lead->spec.is_confined && !can_confine();
    if (lead->is_told || was_withheld)
        return leave_unchecked(lead, reason);
    if (lead->lacks_clause)
        set_aside(lead, "does not fit the options");
    else if (lead->likeness >= NAMED || search->has_answered)
        leave_unchecked(lead, reason);
    else if (search->was_called)
        set_aside(lead, "does not answer as a search");
    else
        set_aside(lead, kept("could not be tried: %.*s", (int)strcspn(reason, ",:\n"), reason));
    return false;
}

static bool turn_down_for(Lead *lead, const OtherJob *job)
{
    bool is_named_search = lead->likeness >= NAMED && (meanings_of(lead->name) & WORD_SEARCH);
    if (job->clause)
        return leave_unchecked(
            lead, kept("it %s, which neither its name nor an option says.\nIf that is meant, give "
                       "its file with --symbol and%s.",
                       job->description, contract_options(job->clause)));
    if (is_named_search || (job->may_be_search && lead->likeness >= NAMED))
        return leave_unchecked(
            lead, kept("it %s, so it may have another job.\n" TO_JUDGE, job->description));
    set_aside(lead, job->description);
    return false;
}

static bool is_beyond_doubt(const Lead *lead, const Search *search)
{
    if (lead->lacks_clause)
        return bears_out_contract(search);
    /* Many a function prints a match in passing. */
    if (lead->likeness < NAMED && search->spec.claims.shape == SHAPE_PRINTED)
        return bears_out_contract(search);
    if (search->spec.basis.reading == FROM_GUESS && !names_a_search(lead->name))
        return bears_out_contract(search);
    return search->spec.fits || lead->likeness == EVIDENT || lead->is_likeliest;
}

bool open_lead(Lead *lead, Catalog *catalog, Search *search)
{
    bool is_open = catalog && lead->is_listed ? open_listed(catalog, &lead->spec, search)
                                              : open_search(&lead->spec, search);
    if (!is_open)
        return turn_down(lead, search, take_refusal());
    if (lead->is_told)
        return true;
    const OtherJob *job = other_job_of(search);
    bool is_search = job || is_beyond_doubt(lead, search);
    if (refusal())
        return turn_down(lead, search, take_refusal());
    lead->is_in_doubt = job || !is_search;
    if (job)
        return turn_down_for(lead, job);
    return is_search || turn_down(lead, search,
                                  "it does not answer all the easy calls as a search does, so it "
                                  "may have another job.\n" TO_JUDGE);
}
