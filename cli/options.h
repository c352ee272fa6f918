/* The command line of every command. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "subject.h"
#include "words.h"

typedef enum { LIBFUZZER, AFL } Engine;

extern const char *const engine_names[2];

typedef struct {
    const char *program; /* as it was invoked */
    Words operands;
    bool help, json, hex;
    const char *junit, *save;

    Question question;
    const char *implementation, *pattern_file, *text;

    const char *subject, *exec, *symbol;
    Claims claims;
    bool shape_given;
    Words flags; /* for the compiler */

    bool deep, linear;
    uint64_t seed;
    size_t shard, shards; /* shard counts from 0 */

    Engine engine;
    unsigned seconds, jobs;
} Options;

#define SUBJECT_OPTIONS "exec symbol shape min-pattern max-pattern padding "

/* argv[0] is the command. `accepted` lists its options, each with a blank after it. Dies on misuse. */
Options parse_options(int argc, char **argv, const char *accepted);

uint64_t parse_number(const char *what, const char *text, uint64_t least, uint64_t most);

/* The index of `text` among the names. */
size_t parse_choice(const char *what, const char *text, const char *const *names, size_t count);

/* A PATTERN or TEXT as bytes, in hex if the options say so. */
Buffer parse_bytes(const Options *options, const char *what, const char *text);

/* The built-in that --impl names. */
Subject parse_implementation(const char *name);

#endif
