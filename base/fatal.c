#include "base/fatal.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void print_complaint(const char *message)
{
    Buffer safe = {0};
    for (char *rest = kept("%s", message), *line; (line = strsep(&rest, "\n"));) {
        buffer_print_safely(&safe, line);
        buffer_add(&safe, "\n", 1);
    }
    /* A progress line may be waiting to be overwritten. */
    fprintf(stderr, "%skmpcheck: %s", isatty(STDERR_FILENO) ? "\r\033[K" : "", buffer_text(&safe));
    buffer_free(&safe);
}

void die_with(char *message)
{
    print_complaint(keep(message));
    exit(EXIT_CANNOT_CHECK);
}

void die_if_refused(void)
{
    if (refusal())
        die("%s", refusal());
}
