/* What a recorded compile command says about its source. */
#ifndef CHECK_LANGUAGES_C_DATABASE_RECORDED_H
#define CHECK_LANGUAGES_C_DATABASE_RECORDED_H

#include "check/languages/c/database/command_line.h"

typedef struct {
    Words taken;    /* flags that mean the same from any folder */
    Words left_out; /* all else that may bear on what the code means */
    bool is_cpp;
} Recorded;

Recorded read_recorded(const char *file, const Words *line, const Origin *origin);

#endif
