/* Searches that make the same claims get the same cases in most stages. Those cases are then made, judged by
 * the oracle and sent to a process once, for them all. Only passes are taken from that: a search that has any
 * trouble leaves the company, and goes on by itself. */
#ifndef CHECK_VERIFY_COMPANY_H
#define CHECK_VERIFY_COMPANY_H

#include "check/verify/verify.h"

#include <limits.h>

/* Plain data, since each search is built by a process of its own. All zeros takes no part. */
typedef struct {
    bool is_waiting, is_confined;
    Claims claims;
    char library[PATH_MAX], symbol[PATH_MAX], preload[PATH_MAX];
    PassedStages passed;
} Member;

/* False if such a search cannot have company. */
bool offer_as_member(Member *member, const Setup *setup);

/* Fills in what those that are waiting pass together, after which they no longer are. */
void verify_members(Member *members, size_t count, const VerifySettings *settings);

#endif
