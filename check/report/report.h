/* Findings, as people, JSON readers and CI servers see them. Texts and reports belong to the task. */
#ifndef CHECK_REPORT_REPORT_H
#define CHECK_REPORT_REPORT_H

#include "check/binding/front.h"

#include <cjson/cJSON.h>

/* Such as: "ab" + "a" * 300 (302 bytes) */
const char *bytes_in_words(const Bytes *bytes, Terms terms);

/* A labelled value, wrapped at blanks to fit a terminal. A call or a replay line stays whole, so that it
 * can be copied. The second leaves out an empty value. */
void print_field(const char *label, const char *value);
void add_field(Buffer *out, const char *label, const char *value);

/* A script's strings are wide whatever they hold, so calls that need no wide unit are given as bytes. */
Calls calls_as_shown(const Finding *finding);

/* The calls, and what was expected and what happened, as fields. */
void buffer_print_finding(Buffer *out, const Finding *finding);
cJSON *finding_json(const Finding *finding);

/* PASS or FAIL, then `what`, then the subject with its function and shape, then the caveat. */
void print_headline(bool passed, const char *what, const Search *search, const char *caveat);

/* How the subject is called, how its answer is read, and what was assumed, as far as it says. These are
 * fields, which also go into `json` unless that is NULL. */
const char *describe_binding(const Search *search, cJSON *json);

/* Those, and the options that let a fault through. */
void print_binding(const Search *search);

/* How its answer is read; and where that and the clauses came from. Each is "" if there is nothing to say. */
const char *reading_in_words(const Spec *spec);
const char *basis_in_words(const Spec *spec);

/* For the first line of a pass, such as ", under another contract: the last match"; or "". */
const char *contract_caveat(const Spec *spec);

typedef struct {
    const char *program; /* as it was invoked */
    const char *save;
    const char *repro;   /* the folder for stand-alone programs, or NULL */
    size_t *repro_count; /* the findings of the whole run that have had their number there */
    bool saves_origin;   /* since the file has other searches too */
    /* The rest of a replay line, since only the command line knows its options. */
    void (*print_replay_arguments)(Buffer *line, const Spec *spec, Allowed also, const char *file);
} ReportSettings;

/* A shrunk finding, with all that a user needs to act on it. */
typedef struct {
    const char *text;
    const char *replay; /* the field that ends it, after any that are added */
    cJSON *json;
    bool unsaved; /* saving it or its program was asked for, and failed */
} Report;

/* `origin` says what found it. Saves it too if the settings ask for that. */
Report report_finding(const ReportSettings *settings, const Search *search, const Finding *finding,
                      const char *origin);
void print_report(const Search *search, const Finding *finding, const Report *report);

/* Adds a field to its text, and returns that. */
const char *add_to_report(Report *report, const char *label, const char *value);

/* If the settings ask for it, writes the run's next stand-alone program, and adds what became of that to the
 * report. Returns that field, or "". `search` is NULL for a finding that is no search's. */
const char *offer_reproducer(const ReportSettings *settings, const Search *search,
                             const Finding *finding, Report *report);

/* The function that a saved case came from, if it says so and that lies in this file; otherwise NULL. */
const char *origin_of_vector(const cJSON *vector, const char *file);

typedef struct {
    const char *file;
    size_t line; /* 0 if it is not known */
} Place;

/* Its own line, or else that of the search. */
Place place_of_finding(const Search *search, const Finding *finding);

/* A string that may hold anyone's bytes. */
cJSON *json_text(const char *text);
void json_add_text(cJSON *object, const char *key, const char *text);

/* Prints and frees it. */
void print_json(cJSON *json);

/* Replaces a report that the user has asked for, if `path` is not NULL. If it cannot, the task is refused. */
void write_report(const char *path, const char *text);

/* Unlike a pipe. If so, a report that the run did not finish is written first: an older one that passed can
 * then not be taken for this run's. */
bool can_be_written_twice(const char *path);

/* One <testsuite>. */
typedef struct {
    char part[48];       /* after each name, so that the reports of shards can be merged */
    const char *binding; /* fields that say how the subject was called, for it and each failure */
    const char *group;   /* the class of a search's cases */
    const char *file;    /* of the next cases, or NULL */
    size_t line;
    Buffer cases;
    size_t counts[UNCHECKED + 1];
    double seconds;
} JUnit;

JUnit junit_suite(size_t shard, size_t shards);

void junit_add(JUnit *junit, const char *group, const char *name, double seconds, Status status,
               const char *message, const char *body);

/* Frees its cases. */
const char *junit_suite_text(JUnit *junit);

void junit_write_suites(const char *path, const char *suites);

/* Writes a report that the run did not finish. */
void junit_begin(const char *path, size_t shard, size_t shards);

/* Whether a file that holds this is empty, or a JUnit report. */
bool junit_may_replace(Buffer *content);

/* For a program with a guest: its target, and what checks it there. */
const char *target_in_words(const Program *program);

/* Names the CPU of a finding, unless that is the usual one. */
void add_cpu(Buffer *text, cJSON *json, const Program *program);

/* The search with its program on another CPU. */
Search search_as(const Search *search, const Program *program);

#endif
