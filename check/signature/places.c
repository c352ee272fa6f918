#include "check/signature/places.h"

#include "base/system/process.h"

#include <stdlib.h>
#include <string.h>

bool is_subjects_own(const char *place)
{
    char *temporaries = temporary_path("");
    bool own = strncmp(place, temporaries, strlen(temporaries)) != 0 && !strstr(place, "--call:") &&
               !has_ending(place, "--call") && strncmp(place, "/usr/include/", 13) != 0 &&
               strncmp(place, "/usr/lib/", 9) != 0 && strncmp(place, "/usr/bin/", 9) != 0;
    free(temporaries);
    return own;
}
