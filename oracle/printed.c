#include "oracle/printed.h"

#include "base/fatal.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define ROOM (512 * MIB)

/* A write that does not fit may fail whole, so the room is full some way before its end. */
#define LONGEST_WRITE MIB

static const char *const labels[] = {"at",        "index",    "indexes",  "indices", "position",
                                     "positions", "pos",      "offset",   "offsets", "shift",
                                     "shifts",    "location", "locations"};

enum { NO_WORDS = 1 }; /* as a wording */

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

const char *printed_labels(const char *joint)
{
    Buffer all = {0};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        buffer_print(&all, "%s%s", i ? joint : "", labels[i]);
    return buffer_keep(&all);
}

static bool is_label(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (strcmp(word, labels[i]) == 0)
            return true;
    return false;
}

static bool begins_thousands(const uint8_t *at, const uint8_t *end)
{
    if (end - at < 4 || *at != ',' || !isdigit(at[1]) || !isdigit(at[2]) || !isdigit(at[3]))
        return false;
    return at + 4 == end || !isdigit(at[4]);
}

static intmax_t read_number(const uint8_t *output, size_t size, bool with_thousands, size_t *at)
{
    size_t i = *at;
    /* After a word, a dash is no sign. */
    bool negative = i > 0 && output[i - 1] == '-' && (i == 1 || !isalnum(output[i - 2]));
    uintmax_t number = 0;
    while (i < size && isdigit(output[i])) {
        number = 10 * number + (uintmax_t)(output[i++] - '0');
        if (with_thousands && begins_thousands(output + i, output + size))
            i++;
    }
    *at = i;
    return (intmax_t)(negative ? -number : number);
}

/* What the output has said before the next number. */
typedef struct {
    uint64_t wording; /* of the last run of words on its line */
    bool is_labelled;
    bool follows_number;
} Context;

static void read_word(const uint8_t *output, size_t size, Context *context, size_t *at)
{
    char word[12] = "";
    for (size_t start = *at; *at < size && isalpha(output[*at]); ++*at)
        word[smaller(*at - start, sizeof word - 2)] = (char)tolower(output[*at]);
    uint64_t before = context->follows_number ? NO_WORDS : context->wording;
    *context =
        (Context){31 * before + fingerprint(word, sizeof word), .is_labelled = is_label(word)};
}

static bool counts(PrintStyle style, const Context *context)
{
    if (style.only_labelled && !context->is_labelled)
        return false;
    return !style.wording || style.wording == context->wording;
}

uint64_t read_printed(const uint8_t *output, size_t size, PrintStyle style, Buffer *offsets)
{
    Context context = {.wording = NO_WORDS};
    uint64_t shared = 0;
    buffer_cut(offsets, 0);
    for (size_t at = 0; at < size;) {
        if (isalpha(output[at])) {
            read_word(output, size, &context, &at);
        } else if (isdigit(output[at])) {
            intmax_t number = read_number(output, size, style.with_thousands, &at);
            if (counts(style, &context)) {
                shared = !offsets->size || shared == context.wording ? context.wording : 0;
                buffer_add(offsets, &number, sizeof number);
            }
            context.follows_number = true;
            /* As in "at 2: 4567", where the match itself follows. */
            if (at < size && output[at] == ':')
                context.is_labelled = false;
        } else if (output[at++] == '\n') {
            context.wording = NO_WORDS;
        }
    }
    return shared;
}

Reply reply_of_printed(const uint8_t *output, size_t size, const Claims *claims, size_t matches,
                       Buffer *offsets)
{
    PrintStyle usual = {.only_labelled = claims->labelled};
    uint64_t wording = read_printed(output, size, usual, offsets);
    bool has_too_many = offsets->size / sizeof(intmax_t) > matches;
    PrintStyle styles[] = {{claims->labelled, .wording = claims->wording},
                           {claims->labelled, .with_thousands = true, claims->wording},
                           usual};
    for (size_t i = 0; has_too_many && i < COUNT_OF(styles); i++) {
        wording = read_printed(output, size, styles[i], offsets);
        if (offsets->size / sizeof(intmax_t) == matches)
            break;
    }
    Reply reply = reply_of_offsets(offsets);
    reply.wording = wording;
    return reply;
}

bool take_printed(const Claims *claims, size_t matches, Buffer *offsets, Reply *reply)
{
    fflush(stdout);
    size_t size = (size_t)lseek(file, 0, SEEK_CUR);
    if (size)
        lseek(file, 0, SEEK_SET);
    if (size > ROOM - LONGEST_WRITE)
        return false;
    *reply = reply_of_printed(printed, size, claims, matches, offsets);
    return true;
}

/* The last letter in which the unit may be printed, which for an escape such as \x1a is an a. */
static char printed_letter(uint32_t unit)
{
    if (unit < 128 && isprint((int)unit))
        return (char)tolower((int)unit);
    return unit % 16 == 0xa ? 'a' : ' ';
}

static bool spells(const Bytes *bytes, size_t at, const Alphabet *alphabet, const char *word)
{
    for (; *word && at < bytes->size; word++, at++)
        if (printed_letter(unit_of(alphabet, bytes->data[at])) != *word)
            return false;
    return !*word;
}

/* Also within a word, since the search may print only a part. */
static bool holds_label(const Bytes *bytes, const Alphabet *alphabet)
{
    for (size_t at = 0; at < bytes->size; at++)
        for (size_t i = 0; i < COUNT_OF(labels); i++)
            if (spells(bytes, at, alphabet, labels[i]))
                return true;
    return false;
}

bool case_holds_label(const Case *c)
{
    return holds_label(&c->pattern, c->terms.alphabet) || holds_label(&c->text, c->terms.alphabet);
}
