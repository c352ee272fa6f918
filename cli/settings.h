/* kmpcheck.json: a spec for each search of a project. docs/projects.md has the format. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "check/project/project.h"

#define SETTINGS_NAME "kmpcheck.json"

enum { NEWEST_SETTINGS_FORMAT = 1 };

/* A larger number cannot be read back exactly. */
#define LARGEST_SETTING 999999999999999.0

/* The file itself, or that of a folder which has one; otherwise NULL. */
const char *settings_at(const char *path);

/* Adds a lead for each entry that the options pick, with the other options on top of its own. False if the
 * task is refused. */
bool read_settings(const char *path, const Spec *told, Leads *leads);

#endif
