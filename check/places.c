#include "check/places.h"

#include "base/system/process.h"

#include <stdlib.h>
#include <string.h>

static Words standard_folders;

static void forget_folders(void *folders)
{
    *(Words *)folders = (Words){0};
}

void add_standard_folder(const char *folder)
{
    if (!standard_folders.count)
        keep_with(forget_folders, &standard_folders);
    words_add_once(&standard_folders, kept("%s/", folder));
}

/* A library does not tell which compiler built it, so for its places only these are known. */
static bool is_in_usual_folder(const char *place)
{
    return starts_with(place, "/usr/include/") || starts_with(place, "/usr/lib/") ||
           starts_with(place, "/usr/bin/") || strstr(place, "/include/c++/");
}

/* Compilers name their folders in roundabout ways, such as bin/../lib/gcc. */
static bool is_in_standard_folder(const char *place)
{
    const char *slash = strrchr(place, '/');
    if (!slash)
        return false;
    char *written = format("%.*s", (int)(slash - place), place);
    char *real = realpath(written, NULL);
    char *folder = format("%s/", real ? real : written);
    bool found = false;
    for (size_t i = 0; !found && i < standard_folders.count; i++)
        found = starts_with(folder, standard_folders.list[i]);
    free(written);
    free(real);
    free(folder);
    return found;
}

static bool is_written_by_kmpcheck(const char *place)
{
    char *temporaries = temporary_path("");
    bool is_temporary = starts_with(place, temporaries);
    return is_temporary || strstr(place, "--call:") || has_ending(place, "--call");
}

bool is_subjects_own(const char *place)
{
    return !is_written_by_kmpcheck(place) && !is_in_usual_folder(place) &&
           !is_in_standard_folder(place);
}
