/* What a recorded compile command says about its source. */
#ifndef CHECK_LANGUAGES_C_DATABASE_RECORDED_H
#define CHECK_LANGUAGES_C_DATABASE_RECORDED_H

#include "check/spec/target.h"

typedef enum {
    FLAG_LEFT_OUT,         /* it may bear on what the code means, so the report names it */
    FLAG_IGNORED,          /* it plainly does not */
    FLAG_TAKEN,            /* as it is, with any value */
    FLAG_FOLDER,           /* taken with its value as a whole path */
    FLAG_HEADER,           /* the same, if the header is there */
    FLAG_PRECOMPILED,      /* names a header in a form that only one compiler reads */
    FLAG_LANGUAGE,         /* -x */
    FLAG_OPTIMISATION,     /* -O */
    FLAG_FOR_PREPROCESSOR, /* its value is a flag too */
    FLAG_FOR_FRONT_END,
} FlagUse;

typedef struct {
    FlagUse use;
    size_t name_length; /* 0 unless it has a value: the rest of the word, or else the next word */
} FlagRule;

FlagRule flag_rule(const char *flag);

/* Two folders, each with a slash at its end. All zeros is no move. */
typedef struct {
    const char *from, *to;
} Move;

/* From where these files came to `tree`, a real path. No move if one of them was recorded in the tree
 * and is still there, or if the tree holds none of them. */
Move find_move(const Words *recorded_files, const char *tree);

/* Where a whole path leads after the move. */
const char *moved_path(Move move, const char *path);

/* Where a command ran. */
typedef struct {
    const char *folder; /* a whole path, as it was recorded */
    Move move;
    bool (*read_file)(Buffer *text, const char *path);
} Origin;

/* The whole path that a path in the command has today. */
const char *origin_path(const Origin *origin, const char *path);

/* Refuses a pipe or a device, which may never end. */
bool read_regular_file(Buffer *text, const char *path);

/* As a shell would, but expanding nothing. */
Words split_command_line(const char *line);

/* Puts the words of each @FILE in its place. One that cannot be read stays as it is. */
Words with_response_files(const Words *words, const Origin *origin);

typedef struct {
    Words taken;    /* flags that mean the same from any folder */
    Words left_out; /* all else that may bear on what the code means */
    bool is_cpp;
    const Target *target; /* or NULL if it names none that is known */
} Recorded;

Recorded read_recorded(const char *file, const Words *line, const Origin *origin);

#endif
