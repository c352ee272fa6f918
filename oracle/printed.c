#include "oracle/printed.h"

#include "base/fatal.h"
#include "base/words.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#define ROOM (512 * MIB)

/* A write that does not fit may fail whole, so the room is full some way before its end. */
#define LONGEST_WRITE MIB

#define LABELS                                                                                     \
    "at index indexes indices position positions pos offset offsets shift shifts location "        \
    "locations"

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

void read_printed(const uint8_t *output, size_t size, bool labelled, Buffer *offsets)
{
    bool counts = !labelled;
    for (size_t at = 0; at < size;) {
        size_t start = at;
        if (isdigit(output[at])) {
            /* After a word, a dash is no sign. */
            bool negative =
                at > 0 && output[at - 1] == '-' && (at == 1 || !isalnum(output[at - 2]));
            uintmax_t number = 0;
            while (at < size && isdigit(output[at]))
                number = 10 * number + (uintmax_t)(output[at++] - '0');
            if (counts)
                buffer_add(offsets, &(intmax_t){(intmax_t)(negative ? -number : number)},
                           sizeof(intmax_t));
        } else if (labelled && isalpha(output[at])) {
            char word[12] = "";
            for (; at < size && isalpha(output[at]); at++)
                word[smaller(at - start, sizeof word - 2)] = (char)tolower(output[at]);
            counts = is_listed(word, LABELS);
        } else {
            at++;
        }
    }
}

bool take_printed(bool labelled, Buffer *offsets)
{
    fflush(stdout);
    size_t size = (size_t)lseek(file, 0, SEEK_CUR);
    if (size)
        lseek(file, 0, SEEK_SET);
    if (size > ROOM - LONGEST_WRITE)
        return false;
    read_printed(printed, size, labelled, offsets);
    return true;
}
