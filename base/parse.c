#include "base/parse.h"

#include "base/buffer.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

uint64_t parse_number(const char *what, const char *text, uint64_t least, uint64_t most)
{
    char *end;
    errno = 0;
    uint64_t number = strtoull(text, &end, 10);
    if (!isdigit((uint8_t)*text) || *end || errno || number < least || number > most)
        refuse("%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", what, least,
               most, text);
    return refusal() ? least : number;
}

size_t parse_choice(const char *what, const char *text, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(text, names[i]) == 0)
            return i;
    Buffer choices = {0};
    for (size_t i = 0; i < count; i++)
        buffer_print(&choices, " %s", names[i]);
    refuse("%s cannot be '%s'; choose from:%s", what, text, (char *)buffer_keep(&choices));
    return 0;
}
