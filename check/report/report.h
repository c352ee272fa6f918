/* Findings, as people, JSON readers and CI servers see them. */
#ifndef CHECK_REPORT_REPORT_H
#define CHECK_REPORT_REPORT_H

#include "check/languages/open.h"
#include "oracle/finding.h"

#include <cjson/cJSON.h>

/* Such as: "ab" + "a" * 300 (302 bytes) */
void buffer_print_bytes(Buffer *out, const Bytes *bytes, Terms terms);

/* A labelled value, wrapped at blanks to fit a terminal. */
void buffer_print_field(Buffer *out, const char *label, const char *value);
void print_field(const char *label, const char *value);

/* The same on one line, so that it can be copied. */
void buffer_print_whole_field(Buffer *out, const char *label, const char *value);

/* A script's strings are wide whatever they hold, so calls that need no wide unit are given as bytes. */
Calls calls_as_shown(const Finding *finding);

/* The calls, and what was expected and what happened, as fields. */
void buffer_print_finding(Buffer *out, const Finding *finding);
cJSON *finding_json(const Finding *finding);

/* PASS or FAIL, then `what`, then the subject with its function and shape, then the caveat. */
void print_headline(bool passed, const char *what, const Subject *subject, const char *caveat);

/* How the subject is called, how its answer is read, and what was assumed, as far as it says. */
void buffer_print_binding(Buffer *out, const Subject *subject);
void print_binding(const Subject *subject);
void json_add_binding(cJSON *object, const Subject *subject);

/* Where the clauses and the reading came from; "" for a built-in. */
const char *basis_in_words(const Subject *subject);

/* For the first line of a pass, such as ", under another contract: the last match"; or "". */
const char *contract_caveat(const Subject *subject);

/* The options that let a fault through, if any were given. */
void print_allowed(const Subject *subject);

typedef struct {
    const char *program; /* as it was invoked */
    const char *save;
} ReportSettings;

/* A shrunk finding, with all that a user needs to act on it. */
typedef struct {
    Buffer text;
    cJSON *json;
    bool unsaved; /* saving was asked for, and failed */
} Report;

/* `origin` says what found it. Saves it too if the settings ask for that. */
Report report_finding(const ReportSettings *settings, const Spec *given, const Finding *finding,
                      const char *origin);
void print_report(const Finding *finding, Report *report);
void report_free(Report *report);

/* A string that may hold anyone's bytes. */
cJSON *json_text(const char *text);
void json_add_text(cJSON *object, const char *key, const char *text);

/* Prints and frees it. */
void print_json(cJSON *json);

#endif
