#include "cli/option_table.h"

#include "base/fatal.h"
#include "base/parse.h"
#include "check/spec/allowed.h"

#include <string.h>

/* strnstr is a contract, and leaves open how the answer is read. */
static void parse_shape(Options *options, const char *text)
{
    enum { STRNSTR = SHAPE_BUILT_IN };
    const char *names[STRNSTR + 1] = {[STRNSTR] = "strnstr"};
    memcpy(names, shape_names, STRNSTR * sizeof *names);
    size_t choice = parse_choice("--shape", text, names, COUNT_OF(names));
    if (choice == STRNSTR) {
        options->subject.claims.contract |= BOUNDED;
    } else {
        options->subject.claims.shape = (Shape)choice;
        options->subject.shape_given = true;
    }
}

static const char *show_shape(const Spec *spec)
{
    return spec->shape_given ? shape_names[spec->claims.shape] : NULL;
}

static void parse_allow(Options *options, const char *text)
{
    add_allowed_names(&options->subject.claims.allowed.names, text);
}

static const char *show_allow(const Spec *spec)
{
    return spec->claims.allowed.names ? allowed_names(spec->claims.allowed.names) : NULL;
}

static void parse_alphabet(Options *options, const char *text)
{
    options->subject.alphabet = text;
    charset_parse(&options->subject.claims.charset, text);
}

static void parse_block_size(Options *options, const char *text)
{
    size_t size = parse_number("--aligned-reads", text, 1, SPOT_PAGE);
    if (size & (size - 1))
        refuse("--aligned-reads takes a power of two, such as 16, not %zu", size);
    options->subject.claims.allowed.aligned_reads = size;
}

static void parse_unit(Options *options, const char *text)
{
    size_t size = (size_t)1 << parse_choice("--unit", text, (const char *[]){"1", "2", "4"}, 3);
    options->subject.claims.contract &= ~(unsigned)ANY_UNIT;
    options->subject.claims.contract |= unit_clause(size);
}

static const char *show_unit(const Spec *spec)
{
    unsigned unit = spec->claims.contract & ANY_UNIT;
    return unit ? kept("%zu", unit_size(unit)) : NULL;
}

static void parse_target(Options *options, const char *text)
{
    options->subject.target = target_named(text);
    if (!options->subject.target)
        refuse("--target takes one of " TARGET_NAMES ", not '%s'", text);
}

static const char *show_target(const Spec *spec)
{
    return spec->target ? spec->target->name : NULL;
}

static void parse_engine(Options *options, const char *text)
{
    options->fuzz.engine = (Engine)parse_choice("--engine", text, engine_names, 2);
}

static void parse_seconds(Options *options, const char *text)
{
    options->fuzz.seconds = (unsigned)parse_number("--seconds", text, 1, INT32_MAX);
}

static void parse_seed(Options *options, const char *text)
{
    options->verify.seed = parse_number("--seed", text, 0, UINT64_MAX);
}

static void parse_shard(Options *options, const char *text)
{
    char *count = kept("%s", text);
    const char *index = strsep(&count, "/");
    if (!count)
        die("--shard takes I/N, such as 1/4, not '%s'", text);
    options->verify.shards = parse_number("N in --shard I/N", count, 1, 1000000);
    options->verify.shard = parse_number("I in --shard I/N", index, 1, options->verify.shards) - 1;
}

static const char shape_help[] =
    "what it answers; t and n are the text, p and m the pattern\n"
    "      memmem, memrmem  void *f(t, n, p, m): first, last; NULL for none\n"
    "      strstr           char *f(t, p): first; NULL for none\n"
    "      index, rindex    ptrdiff_t f(t, n, p, m): first, last; -1 for none\n"
    "      count            size_t f(t, n, p, m): occurrences, overlaps included\n"
    "      stream           f_open, f_feed and f_close, as in kmpcheck.h\n"
    "      bool, list, printed   only the answer: yes or no; every offset";

#define CHECKERS "verify fuzz vectors init"
#define CLAUSE(one, help) clause_option(one), NULL, CHECKERS, help, SPEC_FLAG, .clause = (one)

/* The order is that of the help and of replay lines. Where rows share a name, the parser takes the
 * first that the command accepts. */
const Option *option_table(Options *options)
{
    Spec *spec = &options->subject;
    Claims *claims = &spec->claims;
    size_t implied_min_pattern = claims->allowed.names & ALLOW_EMPTY_PATTERN ? 1 : 0;
    const Option rows[] = {
        {"subject", "SUBJECT", "vectors", "check this search; default: every built-in", SPEC_TEXT,
         .key = "file", .text = &spec->name, .heading = "Options"},
        {"exec", "COMMAND", "verify fuzz vectors",
         "as the subject; it answers lines of PATTERN_HEX TEXT_HEX", SPEC_TEXT,
         .text = &spec->exec},
        {"symbol", "NAME", CHECKERS, "only this function", SPEC_TEXT, .text = &spec->symbol},
        {"call", "EXPR", CHECKERS, "how to call it, such as 'find(text, n, pattern, m, NULL)'",
         SPEC_TEXT, .text = &spec->call},
        {"deep", NULL, "verify", "more cases, and scans through gigabytes",
         .flag = &options->verify.deep},
        {"engine", "ENGINE", "fuzz", "libfuzzer (default) or afl", .parse = parse_engine},
        {"seconds", "N", "fuzz", "how long; default 60", .parse = parse_seconds},
        {"save", "FILE", "verify fuzz", "add the findings to this vector file",
         .text = &options->report.save},
        {"repro", "DIR", "verify fuzz vectors",
         "write a stand-alone program for each finding there", .text = &options->report.repro},
        {"all", NULL, "find", "print every offset; matches may overlap", .question = ALL},
        {"last", NULL, "find", "print the last offset instead of the first", .question = LAST},
        {"count", NULL, "find", "print the number of matches", .question = COUNT},
        {"impl", "NAME", "find explain", "use only this implementation; see `kmpcheck list`",
         .text = &options->implementation},
        {"hex", NULL, "find explain", "PATTERN and TEXT are hex digits", .flag = &options->hex},
        {"json", NULL, "verify vectors find explain", "print JSON", .flag = &options->json},
        {"text", "TEXT", "find explain", "search this text", .letter = 't', .text = &options->text},
        {"pattern-file", "PATTERN_FILE", "find", "this whole file, final newline included",
         .letter = 'f', .text = &options->pattern_file},
        {"help", NULL, CHECKERS " find explain list", NULL, .letter = 'h', .flag = &options->help},

        {"shape", "SHAPE", CHECKERS, shape_help, SPEC_TEXT, .parse = parse_shape,
         .show = show_shape, .heading = "If its answer is misread"},

        {"min-pattern", "N", CHECKERS, "skip shorter patterns", SPEC_NUMBER,
         .size = &claims->min_pattern, .most = SIZE_MAX, .usual = implied_min_pattern,
         .heading = "Its limits, and what it may do"},
        {"max-pattern", "N", CHECKERS, "skip longer patterns", SPEC_NUMBER,
         .size = &claims->max_pattern, .most = SIZE_MAX, .usual = SIZE_MAX},
        {"max-text", "N", CHECKERS, "skip longer texts", SPEC_NUMBER, .size = &claims->max_text,
         .most = SIZE_MAX, .usual = SIZE_MAX},
        {ALPHABET_OPTION, "SET", CHECKERS, "ascii, utf8, or a class such as '[ACGT]' or '[^#]'",
         SPEC_TEXT, .text = &spec->alphabet, .parse = parse_alphabet},
        {ALLOW_OPTION, "NAME,...", CHECKERS,
         "empty-pattern, long-pattern, leak, uninitialized, or a\n"
         "                     sanitizer's check such as alignment",
         SPEC_LIST, .parse = parse_allow, .show = show_allow},
        {PADDING_OPTION, "N", CHECKERS, "it may read N bytes past either argument", SPEC_NUMBER,
         .size = &claims->allowed.padding, .most = 64 * KIB},
        {ALIGNED_READS_OPTION, "N", CHECKERS, "it may read whole aligned blocks of N bytes",
         SPEC_NUMBER, .size = &claims->allowed.aligned_reads, .parse = parse_block_size},

        {CLAUSE(IGNORE_NAME, "its name declares nothing, be it rfind or strcasestr"),
         .heading = "What it promises"},
        {CLAUSE(LAST_MATCH, "it gives the last match")},
        {CLAUSE(IGNORE_CASE, "it takes ASCII letters of either case for equal")},
        {CLAUSE(NO_OVERLAP, "its count or list has no overlapping matches")},
        {clause_option(BOUNDED), "strnstr", CHECKERS,
         "char *f(t, p, n): within n, and before any NUL", SPEC_FLAG, .key = "strnstr",
         .clause = BOUNDED},
        {clause_option(UNIT_8), "1|2|4", CHECKERS,
         "the size of its characters, if its types do not say", SPEC_NUMBER, .clause = ANY_UNIT,
         .parse = parse_unit, .show = show_unit},
        {CLAUSE(FROM_START, "it takes a start offset, if its names do not say")},
        {CLAUSE(ANY_START, "and that may lie past the text's end")},
        {CLAUSE(THREADS, "it may run in several threads at once")},

        {"target", "ARCH", "verify vectors init", "aarch64, riscv64, s390x, i686 or x86_64",
         SPEC_TEXT, .parse = parse_target, .show = show_target, .heading = "Where it runs"},
        {"cpu", "NAME", "verify vectors init", "only as this model of qemu's, or as sse2, avx2...",
         SPEC_TEXT, .text = &spec->cpu},

        {"linear", NULL, "verify", "fail if the search is quadratic",
         .flag = &options->verify.linear, .heading = "The run"},
        {"fail-fast", NULL, "verify", "stop at each search's first fault",
         .flag = &options->verify.fail_fast},
        {"jobs", "N", "verify fuzz init", "how many processes; default one for each core",
         .size = &options->verify.jobs, .least = 1, .most = MOST_JOBS},
        {"seed", "N", "verify fuzz", "other random cases; default 1", .parse = parse_seed},
        {"shard", "I/N", "verify", "only the Ith of N parts of the cases, I from 1",
         .parse = parse_shard},
        {"verbose", NULL, "verify", "also list the stages, and all that was set aside",
         .flag = &options->verbose},
        {"junit", "FILE", "verify vectors", "also write a JUnit report", .text = &options->junit},
        {"sarif", "FILE", "verify", "also write a SARIF report", .text = &options->sarif},
        {0},
    };
    return keep_copy(rows, sizeof rows);
}
