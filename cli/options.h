/* The command line of every command. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "check/engines/engines.h"
#include "check/report/report.h"
#include "check/verify/verify.h"

typedef struct {
    Words operands;
    bool help, json, hex, verbose;
    const char *junit, *sarif;
    Question question;
    const char *implementation, *pattern_file, *text;
    Spec subject;
    VerifySettings verify;
    FuzzSettings fuzz;
    ReportSettings report;
} Options;

/* argv[0] is the command. Dies on misuse. */
Options parse_options(int argc, char **argv);

/* What follows from a spec's options together. It refuses those that leave nothing to check. */
bool complete_spec(Spec *spec);

/* Makes the one operand the subject, unless there is --exec. */
void take_subject_operand(Options *options, const char *command);

/* Dies unless the files of --save, --junit and --sarif are no inputs, can be written, and hold nothing but
 * their own kind. The same for the folder of --repro. Writes nothing. */
void check_outputs(const Options *options);

/* A PATTERN or TEXT as bytes, in hex if the options say so. */
Buffer parse_bytes(const Options *options, const char *what, const char *text);

#endif
