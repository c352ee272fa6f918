/* kmpcheck find: searches a file of any size, one window at a time. */
#include "base/fatal.h"
#include "base/system/input.h"
#include "base/system/terminal.h"
#include "cli/commands.h"
#include "cli/parallel_count.h"
#include "oracle/answer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    uint8_t head[4]; /* the input's first bytes */
    uint64_t length; /* of what has been read */
} Query;

static void prepare_searchers(Query *s)
{
    Subject *subjects = builtins_named(s->options->implementation, &s->searcher_count);
    s->searchers = allocate(s->searcher_count, sizeof *s->searchers);
    for (size_t i = 0; i < s->searcher_count; i++) {
        s->searchers[i].name = subjects[i].name;
        if (!prepare(&s->searchers[i].prepared, &subjects[i], s->pattern))
            die("out of memory for the table of %s; try --impl fast", subjects[i].name);
    }
    free(subjects);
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

static void print_disagreement(const Query *s, Bytes window, const Finding *finding)
{
    Question question = s->options->question;
    progress_clear();
    fprintf(stderr,
            "kmpcheck: the implementations disagree on \"%s\" in bytes %" PRIu64 " to %" PRIu64
            ":\n",
            question_names[question], s->base, s->base + window.size);
    for (const Searcher *each = s->searchers; each < s->searchers + s->searcher_count; each++) {
        fprintf(stderr, "  %-15s", each->name);
        if (question == ALL) {
            Excerpt excerpt = {s->base, 0, finding->index};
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

static bool all_agree(Query *s, Bytes window)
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
static bool repeats_a_match(const Query *s)
{
    return s->pattern.size == 0 && s->continued;
}

static void print_match(void *search, uint64_t offset)
{
    Query *s = search;
    if (offset == 0 && repeats_a_match(s))
        return;
    progress_clear();
    if (s->options->json)
        printf("%s%" PRIu64, s->count ? ", " : "{\"all\": [", s->base + offset);
    else
        printf("%" PRIu64 "\n", s->base + offset);
    s->count++;
}

static bool search_window(Query *s, Bytes window)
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
        s->count += parallel_count(prepared, window) - repeats_a_match(s);
    } else {
        size_t offset = ask(prepared, question, window);
        s->count += offset != NONE;
        s->offset = offset == NONE ? s->offset : s->base + offset;
    }
    s->continued = true;
    return true;
}

static bool search_file(Query *s, const char *path)
{
    Question question = s->options->question;
    Windows wish = question == LAST ? WINDOWS_FROM_THE_END : WINDOWS_USUAL;
    if (question == COUNT && s->searcher_count == 1)
        wish = WINDOWS_OF_MEGABYTES;
    Input input = input_open(path, s->pattern.size - (s->pattern.size > 0), wish);
    bool agreed = true, one_match_answers = question == FIRST || input.backward;
    while (agreed && !(one_match_answers && s->count) && input_advance(&input)) {
        s->base = input.base;
        for (size_t i = 0; i < input.window_size && s->base + i < sizeof s->head; i++)
            s->head[s->base + i] = input.window[i];
        s->length = s->base + input.window_size;
        agreed = search_window(s, bytes_of(input.window, input.window_size));
        uint64_t searched = (input.backward ? input.size - s->length : s->base) >> 20;
        if (input.size)
            progress("searched %" PRIu64 " of %" PRIu64 " MiB", searched, input.size >> 20);
        else
            progress("searched %" PRIu64 " MiB", searched);
    }
    input_close(&input);
    return agreed;
}

static void print_answer(const Query *s, bool agreed)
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

static void warn_of_wide_text(const Query *s)
{
    const char *encoding =
        marked_encoding(s->head, s->length < sizeof s->head ? (size_t)s->length : sizeof s->head);
    flush_output();
    if (encoding)
        fprintf(stderr,
                "kmpcheck: the text starts with a %s byte-order mark, but find searches bytes;\n"
                "convert it with iconv, or give the pattern's %s bytes with --hex\n",
                encoding, encoding);
}

static Buffer read_pattern(const Options *options, bool text_is_standard_input)
{
    const char *path = options->pattern_file;
    if (!path)
        return parse_bytes(options, "pattern", options->operands.list[0]);
    if (strcmp(path, "-") == 0 && text_is_standard_input)
        die("the pattern and the text cannot both come from standard input");
    Buffer pattern = {0};
    if (!buffer_read_file(&pattern, path))
        die("cannot read %s: %s", path, last_error());
    return pattern;
}

int command_find(Options *options)
{
    size_t operands = options->operands.count;
    size_t patterns = options->pattern_file ? 0 : 1;
    if (operands < patterns)
        die("find needs a pattern; see `kmpcheck find --help`");
    if (operands > patterns + (options->text ? 0 : 1))
        die("find takes one pattern and one text: a file, standard input or -t TEXT");
    const char *path = operands > patterns ? options->operands.list[patterns] : "-";
    Buffer pattern = read_pattern(options, !options->text && strcmp(path, "-") == 0);
    Buffer text = parse_bytes(options, "text", options->text ? options->text : "");

    Query s = {.options = options, .pattern = bytes_of(pattern.data, pattern.size)};
    prepare_searchers(&s);
    bool agreed =
        options->text ? search_window(&s, bytes_of(text.data, text.size)) : search_file(&s, path);
    print_answer(&s, agreed);
    if (agreed && s.count == 0)
        warn_of_wide_text(&s);

    for (size_t i = 0; i < s.searcher_count; i++)
        kmpcheck_free(s.searchers[i].prepared.tables);
    free(s.searchers);
    buffer_free(&s.offsets);
    buffer_free(&pattern);
    buffer_free(&text);
    if (!agreed)
        return EXIT_DISAGREEMENT;
    return s.count ? 0 : EXIT_NOT_FOUND;
}
