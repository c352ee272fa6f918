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

/* A call of the function through `callee`, as most languages write it. For a method, `callee` makes the
 * object from the first arguments; if it is "", the first argument is the object. */
const char *call_with(const Function *function, const char *callee, const Words *arguments);

/* The same, with a blank for each of its first `count` parameters. */
const char *call_with_blanks(const Function *function, const char *callee, size_t count);

/* Such as <FLAGS>, for a parameter of that name. It is no expression in any language. */
const char *blank_for(const char *name);

/* A --call is judged whatever it answers, so one that kmpcheck has only guessed could accuse a right search.
 * This advice therefore gives a form, whose blanks only the user can fill in. */
bool refuse_uncallable(const char *signature, const char *reason, const char *form);
#define TAKES_MORE "takes more than a text and a pattern"

/* These two read the user's own expression. The first refuses one that still has a blank. */
bool require_no_blanks(const char *expression);
bool takes_start(const char *expression);

#endif
