/* kmpcheck find: searches a file of any size, one window at a time. */
#include "answer.h"
#include "commands.h"
#include "terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK (128 * KIB)

typedef struct {
    const char *name;
    Prepared prepared;
} Searcher;

typedef struct {
    const Options *options;
    Bytes pattern;
    Searcher *searchers; /* with more than one, the first is the oracle */
    size_t searcher_count;
    Buffer offsets;
    uint64_t base;  /* where in the input the window begins */
    bool continued; /* a window came before this one */
    uint64_t count, offset;
} Search;

static void prepare_searchers(Search *s)
{
    const char *only = s->options->implementation;
    Buffer searchers = {0};
    Subject subject;
    for (size_t index = 0; only ? index == 0 : builtin_at(index, &subject); index++) {
        if (only)
            subject = parse_implementation(only);
        Searcher searcher = {.name = subject.name};
        if (!prepare(&searcher.prepared, &subject, s->pattern))
            die("out of memory for the table of %s; try --impl fast", subject.name);
        buffer_add(&searchers, &searcher, sizeof searcher);
    }
    s->searchers = (Searcher *)(void *)searchers.data;
    s->searcher_count = searchers.size / sizeof(Searcher);
}

typedef struct {
    uint64_t base;
    size_t seen, from;
} Excerpt;

static void print_excerpt(void *context, uint64_t offset)
{
    enum { SHOWN = 6 };
    Excerpt *excerpt = context;
    if (excerpt->seen >= excerpt->from && excerpt->seen < excerpt->from + SHOWN)
        fprintf(stderr, " %" PRIu64, excerpt->base + offset);
    excerpt->seen++;
}

static void print_disagreement(const Search *s, Bytes window, const Finding *finding)
{
    Question question = s->options->question;
    progress_clear();
    fprintf(stderr,
            "kmpcheck: the implementations disagree on \"%s\" in bytes %" PRIu64 " to %" PRIu64
            ":\n",
            question_names[question], s->base, s->base + window.size);
    const char *index = strchr(finding->question, '[');
    for (const Searcher *each = s->searchers; each < s->searchers + s->searcher_count; each++) {
        fprintf(stderr, "  %-15s", each->name);
        if (question == ALL) {
            Excerpt excerpt = {s->base, 0, index ? strtoul(index + 1, NULL, 10) : 0};
            fputs(excerpt.from ? " ..." : "", stderr);
            ask_all(&each->prepared, window, print_excerpt, &excerpt);
            fprintf(stderr, " (%zu in all)\n", excerpt.seen);
            continue;
        }
        size_t answer = ask(&each->prepared, question, window);
        if (answer == NONE)
            fputs(" none\n", stderr);
        else
            fprintf(stderr, " %" PRIu64 "\n", answer + (question == COUNT ? 0 : s->base));
    }
}

static bool all_agree(Search *s, Bytes window)
{
    if (s->searcher_count == 1)
        return true;
    Question question = s->options->question;
    Truth truth =
        truth_of(&(Case){.pattern = s->pattern, .text = window}, ASKING(question), &s->offsets);
    Finding finding;
    for (size_t i = 1; i < s->searcher_count; i++)
        if (!prepared_is_right(&s->searchers[i].prepared, question, window, &truth, &finding)) {
            print_disagreement(s, window, &finding);
            return false;
        }
    return true;
}

/* The empty pattern occurs both at the end of one window and at the start of the next. */
static bool repeats_a_match(const Search *s)
{
    return s->pattern.size == 0 && s->continued;
}

static void print_match(void *search, uint64_t offset)
{
    Search *s = search;
    if (offset == 0 && repeats_a_match(s))
        return;
    progress_clear();
    if (s->options->json)
        printf("%s%" PRIu64, s->count ? ", " : "{\"all\": [", s->base + offset);
    else
        printf("%" PRIu64 "\n", s->base + offset);
    s->count++;
}

static bool search_window(Search *s, Bytes window)
{
    if (!all_agree(s, window))
        return false;
    const Prepared *prepared = &s->searchers[s->searcher_count - 1].prepared;
    Question question = s->options->question;
    if (question == ALL) {
        uint64_t before = s->count;
        ask_all(prepared, window, print_match, s);
        if (s->count > before)
            flush_output();
    } else if (question == COUNT) {
        s->count += ask(prepared, COUNT, window) - repeats_a_match(s);
    } else {
        size_t offset = ask(prepared, question, window);
        s->count += offset != NONE;
        s->offset = offset == NONE ? s->offset : s->base + offset;
    }
    s->continued = true;
    return true;
}

static bool is_ready(int file)
{
    return poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, 100) != 0;
}

/* Reads at least `wanted` bytes, unless the input ends or pauses first. 0 means its end. */
static size_t read_some(int file, const char *name, uint8_t *to, size_t wanted, size_t room)
{
    size_t got = 0;
    while (got == 0 || (got < wanted && is_ready(file))) {
        ssize_t size = read(file, to + got, room - got);
        if (size == 0)
            break;
        if (size > 0)
            got += (size_t)size;
        else if (errno == EAGAIN)
            is_ready(file);
        else if (errno != EINTR)
            die("cannot read %s: %s", name, strerror(errno));
    }
    return got;
}

/* A window is the last m - 1 bytes and at least m new ones, so the whole stays linear. */
static bool search_file(Search *s, const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "standard input" : path;
    int file = standard ? STDIN_FILENO : open(path, O_RDONLY);
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0)
        die("cannot read %s: %s", name, strerror(errno));
    size_t m = s->pattern.size;
    size_t room = larger(BLOCK, m);
    /* The kernel copies fastest to the start of a cache line. */
    uint8_t *memory = allocate(m + room + 64, 1);
    uint8_t *fresh = memory + m + (64 - (uintptr_t)(memory + m) % 64);
    bool agreed = true;
    for (size_t kept = 0; agreed && !(s->options->question == FIRST && s->count);) {
        size_t got = read_some(file, name, fresh, m, room);
        if (got || !s->continued)
            agreed = search_window(s, bytes_of(fresh - kept, kept + got));
        if (got == 0)
            break;
        size_t keep = smaller(kept + got, m ? m - 1 : 0);
        memmove(fresh - keep, fresh + got - keep, keep);
        s->base += kept + got - keep;
        kept = keep;
        if (status.st_size > 0)
            progress("searched %" PRIu64 " of %" PRIu64 " MiB", s->base >> 20,
                     (uint64_t)status.st_size >> 20);
        else
            progress("searched %" PRIu64 " MiB", s->base >> 20);
    }
    free(memory);
    if (!standard)
        close(file);
    return agreed;
}

static void print_answer(const Search *s, bool agreed)
{
    Question question = s->options->question;
    uint64_t answer = question == COUNT ? s->count : s->offset;
    bool answered = agreed && (question == COUNT || s->count);
    progress_clear();
    if (!s->options->json) {
        if (answered && question != ALL)
            printf("%" PRIu64 "\n", answer);
        return;
    }
    if (question == ALL)
        printf("%s]", s->count ? "" : "{\"all\": [");
    else if (answered)
        printf("{\"%s\": %" PRIu64, question_names[question], answer);
    else
        printf("{\"%s\": null", question_names[question]);
    puts(agreed ? "}" : ", \"error\": \"the implementations disagree\"}");
}

static Buffer read_pattern(const Options *options, bool text_is_standard_input)
{
    const char *path = options->pattern_file;
    if (!path)
        return parse_bytes(options, "pattern", words_list(&options->operands)[0]);
    if (strcmp(path, "-") == 0 && text_is_standard_input)
        die("the pattern and the text cannot both come from standard input");
    Buffer pattern = {0};
    if (!buffer_read_file(&pattern, path))
        die("cannot read %s: %s", path, strerror(errno));
    return pattern;
}

int command_find(const Options *options)
{
    size_t operands = words_count(&options->operands);
    size_t patterns = options->pattern_file ? 0 : 1;
    if (operands < patterns)
        die("find needs a pattern; see `kmpcheck find --help`");
    if (operands > patterns + (options->text ? 0 : 1))
        die("find takes one pattern and one text: a file, standard input or -t TEXT");
    const char *path = operands > patterns ? words_list(&options->operands)[patterns] : "-";
    Buffer pattern = read_pattern(options, !options->text && strcmp(path, "-") == 0);
    Buffer text = parse_bytes(options, "text", options->text ? options->text : "");

    Search s = {.options = options, .pattern = bytes_of(pattern.data, pattern.size)};
    prepare_searchers(&s);
    bool agreed =
        options->text ? search_window(&s, bytes_of(text.data, text.size)) : search_file(&s, path);
    print_answer(&s, agreed);

    for (size_t i = 0; i < s.searcher_count; i++)
        kmpcheck_free(s.searchers[i].prepared.tables);
    free(s.searchers);
    buffer_free(&s.offsets);
    buffer_free(&pattern);
    buffer_free(&text);
    return !agreed ? EXIT_DISAGREEMENT : s.count ? 0 : EXIT_NOT_FOUND;
}
