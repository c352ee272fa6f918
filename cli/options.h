/* The command line of every command. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "check/engines/engines.h"
#include "check/report/report.h"
#include "check/verify/verify.h"

typedef struct {
    Words operands;
    bool help, json, hex, verbose;
    const char *junit;
    Question question;
    const char *implementation, *pattern_file, *text;
    Spec subject;
    VerifySettings verify;
    FuzzSettings fuzz;
    ReportSettings report;
} Options;

#define SUBJECT_OPTIONS                                                                            \
    "exec symbol call shape min-pattern max-pattern max-text padding allow aligned-reads "         \
    "plain last ignore-case no-overlap unit start any-start threads "

/* argv[0] is the command. `accepted` lists its options, each with a blank after it. Dies on misuse. */
Options parse_options(int argc, char **argv, const char *accepted);

/* Makes the one operand the subject, unless there is --exec. */
void take_subject_operand(Options *options, const char *command);

/* Dies unless the files of --save and --junit are no inputs, can be written, and hold nothing but
 * their own kind. Writes nothing. */
void check_outputs(const Options *options);

/* A PATTERN or TEXT as bytes, in hex if the options say so. */
Buffer parse_bytes(const Options *options, const char *what, const char *text);

#endif
