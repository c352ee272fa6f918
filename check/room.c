#include "check/room.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* Tools give the system's words at the end of a line. A quoted line of source has more after them. */
static bool reports(const char *errors, int error)
{
    const char *words = strerror(error);
    return strstr(errors, kept(": %s\n", words)) || strstr(errors, kept(": '%s'\n", words));
}

/* Some tools only crash on a full disk, or blame what they then read back. */
static int error_of_writing(void)
{
    static const char page[4 * KIB];
    char *path = temporary_path("room");
    int error = write_file(path, page, sizeof page) ? 0 : errno;
    unlink(path);
    return error;
}

bool require_room(const char *errors)
{
    static const int shortages[] = {ENOSPC, EDQUOT};
    int error = error_of_writing();
    for (size_t i = 0; i < COUNT_OF(shortages); i++)
        if (error == shortages[i] || reports(errors, shortages[i]))
            return refuse(
                "cannot build in %s: %s; make room there, or set TMPDIR to another folder",
                parent_folder(parent_folder(temporary_path("file"))), strerror(shortages[i]));
    return true;
}
