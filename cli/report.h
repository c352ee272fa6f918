/* Faults, as people, JSON readers and CI servers see them. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "examine.h"

#include <cjson/cJSON.h>

/* Such as: "ab" + "a" * 300 (302 bytes) */
void buffer_print_bytes(Buffer *out, const Bytes *bytes);

/* A labelled value, wrapped at blanks to fit a terminal. */
void buffer_print_field(Buffer *out, const char *label, const char *value);
void print_field(const char *label, const char *value);

/* The calls, and what was expected and what happened, as fields. */
void buffer_print_fault(Buffer *out, const Fault *fault, Shape shape);
cJSON *fault_json(const Fault *fault, Shape shape);

/* A shrunk fault of a target, with all that a user needs to act on it. */
typedef struct {
    Buffer text;
    cJSON *json;
    bool unsaved; /* --save was asked for, and failed */
} Report;

/* `origin` says what found it. Saves it too if the options ask for that. */
Report report_fault(const Options *options, const Target *target, const Fault *fault,
                    const char *origin);
void print_report(const Target *target, const Fault *fault, Report *report);
void report_free(Report *report);

/* Adds a string that may hold anyone's bytes. */
void json_add_text(cJSON *object, const char *key, const char *text);

/* Prints and frees it. */
void print_json(cJSON *json);

#endif
