/* --repro: for a finding, a program that shows it with nothing of kmpcheck's. */
#ifndef CHECK_REPRO_REPRO_H
#define CHECK_REPRO_REPRO_H

#include "check/repro/scene.h"

/* The sets of aids with which to try a finding, the plainest first. */
enum { MOST_ATTEMPTS = 6 };
typedef struct {
    unsigned list[MOST_ATTEMPTS];
    size_t count;
} Attempts;

Attempts attempts_for(const Finding *finding, const Program *program);

/* The plainest program that has been seen to fail. Without one, the source is NULL and `obstacle` says why. */
Reproducer find_reproducer(const Search *search, const Finding *finding, const char **obstacle);

/* Does not return in a process that is to become a confined program. */
void serve_if_confining(int argc, char **argv);

/* Why programs cannot be written below this folder, or NULL. It makes nothing. */
const char *obstacle_to_folder(const char *top);

/* Makes `folder`, and puts the program in the place of an earlier one; for a source of NULL, nothing. Returns
 * NULL, or what went wrong. */
const char *store_reproducer(const char *folder, const Author *author, Reproducer program);

/* Whether the file was so stored, and has been neither edited nor renamed since. */
bool is_untouched_program(const char *path);

#endif
