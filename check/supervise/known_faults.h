/* Faults that have been reported, and are set aside so that others can show. */
#ifndef CHECK_SUPERVISE_KNOWN_FAULTS_H
#define CHECK_SUPERVISE_KNOWN_FAULTS_H

#include "oracle/finding.h"

/* What a case may have that a fault needs. Many faults take no branch of their own, and most subjects show
 * none. */
enum {
    MATCH_AT_END = 1 << 0,
    MATCH_AT_START = 1 << 1,
    NO_ROOM = 1 << 2,     /* the pattern is longer than the text */
    FALSE_START = 1 << 3, /* the text has a byte of the pattern's outside its first match */
    ONE_BYTE = 1 << 4,    /* of pattern */
    NUL_BYTE = 1 << 5,
    HIGH_BYTE = 1 << 6,
    ODD_BYTE = 1 << 7, /* any but a lower-case letter */
    FAILED_ALLOCATION = 1 << 8,
    WIDE_UNIT = 1 << 9,    /* above 255 */
    INNER_START = 1 << 10, /* one that leaves out some of the text */
    INNER_BOUND = 1 << 11, /* before the text's end */
    FAR_BOUND = 1 << 12,   /* past it */
    OTHER_CASE = 1 << 13,  /* a capital, where case is ignored */
    SHARED_MEMORY = 1 << 14,
};

/* Above those, a bit for each doubling of the pattern's length, and of the text's. */
typedef uint64_t Traits;
#define COMMON_TRAITS ((Traits)(MATCH_AT_END | MATCH_AT_START | NO_ROOM | FALSE_START | ONE_BYTE))
#define LENGTH_TRAITS (~(Traits)0 << 16)

Traits traits_of(const Case *c, const Truth *truth);

/* The cases that are put down to one fault: those that have all which its failing cases have shared. */
typedef struct {
    Kind kind;
    char symptom[sizeof((Finding *)0)->symptom]; /* "" for any */
    Traits traits;
    size_t m, n; /* NONE for any */
    uint32_t
        branch; /* where they leave the path of passing cases, as a slot of the traced build; or 0 */
} Scope;

enum { MOST_SCOPES = 48, MOST_SITES = 256 };

/* What is let through or not run, since it would only show a reported fault again. Plain data, so that it
 * can cross between processes. */
typedef struct {
    Scope scopes[MOST_SCOPES];
    uint64_t sites[MOST_SITES]; /* from which the subject is to go on */
    size_t scope_count, site_count;
    size_t lead; /* bytes that may be read before an argument */
    bool inert;  /* it reads outside an argument, and its answers are not to depend on that */
} KnownFaults;

/* For these, `aside` may be NULL. */

bool site_is_aside(const KnownFaults *aside, uint64_t site);

/* Whether the case is known to stop the subject, and is better not run. */
bool case_is_aside(const KnownFaults *aside, const Case *c, const Truth *truth);

#define MISSED_MATCH "missed" /* a symptom of a wrong answer */
#define TRAP_SYMPTOM "trap"   /* that of any of UBSan's checks, where they can only trap */

typedef bool BranchTest(const Case *c, const Truth *truth, uint32_t branch);

/* For a finding that the subject lived through. Gives it its symptom, and clears it if it is known. `runs`
 * may be NULL. */
bool excuse(const KnownFaults *aside, const Case *c, const Truth *truth, BranchTest *runs,
            Finding *finding);

/* A wrong reply has no line, so it is known by its scope. */
bool is_wrong_reply(Kind kind);

/* Of one kind and symptom, and at one line. */
bool is_same_fault(const Finding *a, const Finding *b);

#endif
