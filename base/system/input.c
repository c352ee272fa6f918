#include "base/system/input.h"

#include "base/fatal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK (128 * KIB)
#define MAPPED (16 * MIB)
#define MAPPING_ALIGNMENT (2 * MIB)

enum { CACHE_LINE = 64 };

static _Noreturn void die_unread(const Input *input)
{
    die("cannot read %s: %s", input->name, last_error());
}

static void die_of_lost_page(int number)
{
    static const char message[] = "kmpcheck: the file was cut short, or could not be read\n";
    ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)number, (void)written;
    _exit(EXIT_CANNOT_CHECK);
}

/* Maps the part of the file that holds the window and those that come next. */
static bool remap(Input *input)
{
    if (input->mapping)
        munmap(input->mapping, input->mapped_size);
    size_t lead = input->backward ? MAPPED : 0;
    uint64_t from = input->base > lead ? input->base - lead : 0;
    input->mapped_from = from / MAPPING_ALIGNMENT * MAPPING_ALIGNMENT;
    uint64_t rest = input->size - input->mapped_from;
    size_t wanted = MAPPING_ALIGNMENT + input->overlap + larger(MAPPED, lead + input->step);
    input->mapped_size = rest < wanted ? (size_t)rest : wanted;
    void *mapping = mmap(NULL, input->mapped_size, PROT_READ, MAP_SHARED, input->file,
                         (off_t)input->mapped_from);
    input->mapping = mapping == MAP_FAILED ? NULL : mapping;
    return input->mapping;
}

Input input_open(const char *path, size_t overlap, Windows wish)
{
    bool standard = strcmp(path, "-") == 0;
    /* With at least as many new bytes as old ones in a window, the whole stays linear. */
    Input input = {standard ? "standard input" : path,
                   standard ? dup(STDIN_FILENO) : open(path, O_RDONLY), .overlap = overlap,
                   .step = larger(BLOCK, overlap)};
    struct stat status;
    if (input.file < 0 || fstat(input.file, &status) != 0)
        die_unread(&input);
    input.size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    if (!standard && input.size > MIB && remap(&input)) {
        signal(SIGBUS, die_of_lost_page);
        input.step = larger(input.step, wish == WINDOWS_OF_MEGABYTES ? MAPPED : 0);
        input.backward = wish == WINDOWS_FROM_THE_END;
    } else {
        input.memory = allocate(overlap + input.step + CACHE_LINE, 1);
    }
    return input;
}

static bool is_ready(int file)
{
    return poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, 100) != 0;
}

/* Reads more than the overlap, unless the input ends or pauses first. 0 means its end. */
static size_t read_some(const Input *input, uint8_t *to)
{
    size_t got = 0;
    while (got == 0 || (got < input->overlap && is_ready(input->file))) {
        ssize_t size = read(input->file, to + got, input->step - got);
        if (size == 0)
            break;
        if (size > 0)
            got += (size_t)size;
        else if (errno == EAGAIN)
            is_ready(input->file);
        else if (errno != EINTR)
            die_unread(input);
    }
    return got;
}

static void read_window(Input *input, size_t kept)
{
    /* The kernel copies fastest to the start of a cache line. */
    uint8_t *fresh = input->memory + input->overlap;
    fresh += CACHE_LINE - (uintptr_t)fresh % CACHE_LINE;
    if (kept)
        memmove(fresh - kept, input->window + input->window_size - kept, kept);
    input->window = fresh - kept;
    input->window_size = kept + read_some(input, fresh);
}

static void map_window(Input *input, size_t size)
{
    bool is_mapped = input->base >= input->mapped_from &&
                     input->base + size <= input->mapped_from + input->mapped_size;
    if (!is_mapped && !remap(input))
        die_unread(input);
    input->window = input->mapping + (input->base - input->mapped_from);
    input->window_size = size;
}

/* Each of these moves the window, and says whether it has new bytes. */
static bool step_forward(Input *input, size_t kept)
{
    input->base += input->window_size - kept;
    uint64_t rest = input->size - input->base;
    if (input->mapping)
        map_window(input, rest < kept + input->step ? (size_t)rest : kept + input->step);
    else
        read_window(input, kept);
    return input->window_size > kept;
}

static bool step_backward(Input *input, size_t kept)
{
    uint64_t rest = input->begun ? input->base : input->size;
    size_t step = input->step + input->overlap - kept, fresh = rest < step ? (size_t)rest : step;
    input->base = rest - fresh;
    map_window(input, fresh + kept);
    return fresh > 0;
}

bool input_advance(Input *input)
{
    size_t kept = smaller(input->window_size, input->overlap);
    bool is_new = (input->backward ? step_backward : step_forward)(input, kept) || !input->begun;
    input->begun = true;
    return is_new;
}

void input_close(Input *input)
{
    if (input->mapping)
        munmap(input->mapping, input->mapped_size);
    free(input->memory);
    close(input->file);
}
