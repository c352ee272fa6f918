#include "check/supervise/trace.h"

#include "base/task.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

uint32_t *map_trace(const char *library, size_t *slots)
{
    struct stat code;
    int file = open(kept("%s.trace", library), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    void *map = MAP_FAILED;
    /* Not sparse, since a write to it would then kill the subject on a full disk. */
    if (file >= 0 && stat(library, &code) == 0 && posix_fallocate(file, 0, code.st_size) == 0)
        map = mmap(NULL, (size_t)code.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (file >= 0)
        close(file);
    *slots = map == MAP_FAILED ? 0 : TRACE_SLOT(code.st_size);
    if (map != MAP_FAILED)
        return map;
    refuse("cannot keep the record of coverage beside %s; make room there, or set TMPDIR", library);
    return NULL;
}
