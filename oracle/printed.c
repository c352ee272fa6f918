#include "oracle/printed.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#define ROOM (512 * MIB)

/* A write that does not fit may fail whole, so the room is full some way before its end. */
#define LONGEST_WRITE MIB

static int file = -1;
static const uint8_t *printed;

void capture_printing(void)
{
    /* Sealed, so that a search that prints for ever cannot fill the machine. */
    if (file < 0 && ((file = memfd_create("printed", MFD_CLOEXEC | MFD_ALLOW_SEALING)) < 0 ||
                     ftruncate(file, ROOM) != 0 || fcntl(file, F_ADD_SEALS, F_SEAL_GROW) != 0 ||
                     (printed = mmap(NULL, ROOM, PROT_READ, MAP_SHARED, file, 0)) == MAP_FAILED ||
                     fflush(stdout) != 0 || dup2(file, STDOUT_FILENO) < 0))
        die("cannot collect what the subject prints: %s", last_error());
}

bool take_printed_numbers(Buffer *numbers)
{
    fflush(stdout);
    size_t size = (size_t)lseek(file, 0, SEEK_CUR);
    if (size)
        lseek(file, 0, SEEK_SET);
    if (size > ROOM - LONGEST_WRITE)
        return false;
    for (size_t at = 0; at < size; at++) {
        if (!isdigit(printed[at]))
            continue;
        /* After a word, a dash is no sign. */
        bool negative = at > 0 && printed[at - 1] == '-' && (at == 1 || !isalnum(printed[at - 2]));
        uintmax_t number = 0;
        while (at < size && isdigit(printed[at]))
            number = 10 * number + (uintmax_t)(printed[at++] - '0');
        buffer_add(numbers, &(intmax_t){(intmax_t)(negative ? -number : number)}, sizeof(intmax_t));
    }
    return true;
}
