/* A call of a search, which its front end can write in its own language. */
#ifndef CHECK_SPEC_CALL_H
#define CHECK_SPEC_CALL_H

#include "check/spec/signature.h"

enum { TEXT, PATTERN, SIDES };

/* What a parameter is given: a side's units, their end or their length, or the offset to search from. Only the
 * user can fill a gap. */
typedef enum { UNITS, UNITS_END, LENGTH, FROM, GAP } Part;

typedef struct {
    Part part;
    size_t side;
    bool is_in_doubt; /* the parameter may be no length or end at all, but such as a modulus */
} Argument;

/* To try a parameter as a length, it is given too little or nothing. */
typedef enum { WHOLE, SHORTENED, ZEROED } Measure;
enum { SHORTFALL = 12 };

typedef struct {
    const char *expression; /* the user's own, or else these three */
    const Function *function;
    Argument arguments[MOST_PARAMETERS];
    size_t count;

    Measure measures[SIDES];
    bool as_bytes;       /* and not as its language's strings */
    const char *catches; /* the type of the exception that says none, "" for any; or NULL */
    const char *written; /* in the form of --call, for people */
} Call;

/* The words of --call: text or pattern; and n, m or from, so measured. */
const char *side_in_call(size_t side);
const char *number_in_call(const Call *call, size_t index);

bool call_has_start(const Call *call);

/* With commas between. */
const char *joined_arguments(const char *const *arguments, size_t from, size_t to);

/* Such as <FLAGS>, for a parameter of that name. It is no expression in any language. */
const char *blank_for(const char *name);

/* These two read the user's own expression. The first refuses one that still has a blank. */
bool require_no_blanks(const char *expression);
bool takes_start(const char *expression);

#endif
