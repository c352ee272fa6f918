#include "check/places.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <string.h>

/* A library does not tell which compiler built it, so for its places only these are known. */
#define USUAL_FOLDERS "/usr/include/* /usr/lib/* /usr/bin/* */include/c++/*"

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

/* Compilers name their folders in roundabout ways, such as bin/../lib/gcc. */
static bool is_in_standard_folder(const char *place)
{
    if (!strchr(place, '/'))
        return false;
    const char *folder = kept("%s/", real_folder(place));
    EACH_WORD (standard, &standard_folders)
        if (starts_with(folder, standard))
            return true;
    return false;
}

bool is_subjects_own(const char *place)
{
    if (starts_with(place, temporary_path("")) || fits_pattern(place, "*--call *--call:*"))
        return false;
    return !fits_pattern(place, USUAL_FOLDERS) && !is_in_standard_folder(place);
}
