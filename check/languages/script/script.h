/* The front end of any language whose searches a driver calls, in the user's own interpreter. */
#ifndef CHECK_LANGUAGES_SCRIPT_SCRIPT_H
#define CHECK_LANGUAGES_SCRIPT_SCRIPT_H

#include "check/languages/language.h"
#include "check/repro/scene.h"
#include "oracle/vectors/json_text.h"

/* How a stand-alone program is written in it. */
typedef struct {
    const char *source, *comment; /* see Author */
    /* Formats: for a literal and a count; for a string; for the arguments of a call; see earlier_calls. */
    const char *repeat, *to_bytes, *statement, *loop;
    /* Those that load the file at this whole path, and call it with these parameters. */
    void (*add_facts)(const char *path, const Call *call, const char *parameters, Facts *facts);
} Writing;

/* Its lists have blanks between their words. */
typedef struct {
    const char *program, *option, *environment;
    const char *option_to_run, *own_path; /* the code that prints where its program really is */
    const char *driver;                   /* in the bundle */
    const char *strings, *bytes;          /* what it calls those */
    const char *usual_none;
    size_t unit; /* of its strings */
    uint64_t max_start;
    bool lets_omit; /* see Function */
    /* Code for bytes may get the easy calls right with strings too, and go wrong only later: a letter is no
     * index into a table, and a string may be turned into UTF-8. So a file with only the first of these
     * gets bytes first. */
    const char *signs_of_bytes, *signs_of_strings;
    Writing writing;
} Interpreter;

bool open_script(const Interpreter *interpreter, Search *search);
Catalog *list_script(const Interpreter *interpreter, const Spec *told);

typedef struct {
    Front front;
    const Interpreter *interpreter;
    const Spec *told;
    const char *program, *driver; /* their paths */
    const char *scratch;          /* see Program */
} Script;

/* Makes its programs confined, if choose_scratch says so. */
bool confine_script(Script *script, const Function *chosen);

/* The command that gives the driver this order, which is freed. */
Words driver_command(const Script *script, cJSON *order);

/* Loads the script, and adds its functions. A parameter's type is written "text" or "bytes" if it is annotated so. */
bool read_listing(const Script *script, Functions *functions);

/* What its annotations agree on, or "". */
const char *annotation_of(const Function *function);

const Author *script_author(const Script *script);

const char *script_signature(const Function *function);
const char *write_script_form(const Call *call);
const char *write_script_call(const Call *call);

#endif
