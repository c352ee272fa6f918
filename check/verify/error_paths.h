/* A search may report an error through a logger or a panic from another file. Each case that gets there
 * costs a process, so others of its kind are left out unseen. */
#ifndef CHECK_VERIFY_ERROR_PATHS_H
#define CHECK_VERIFY_ERROR_PATHS_H

#include "check/supervise/recheck.h"

/* All zeros is none. */
typedef struct {
    bool for_empty_pattern, for_empty_text, for_longer_pattern;
    size_t least_m, least_n; /* from which on every case takes one, or 0 */
    size_t unexplained;      /* cases that none of these covers */
} ErrorPaths;

bool takes_error_path(const ErrorPaths *paths, const Case *c);

/* This case gave NO_CODE. False if so many others do that it is no rare path. */
bool learn_error_path(ErrorPaths *paths, const Recheck *recheck, const Case *c);

#endif
