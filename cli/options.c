#include "cli/options.h"

#include "base/fatal.h"
#include "base/parse.h"
#include "check/spec/allowed.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

static const struct option known[] = {
    {"help", no_argument, NULL, 'h'},
    {"json", no_argument, NULL, 'j'},
    {"hex", no_argument, NULL, 'x'},
    {"junit", required_argument, NULL, 'u'},
    {"save", required_argument, NULL, 'w'},
    {"all", no_argument, NULL, 'a'},
    {"last", no_argument, NULL, 'l'},
    {"count", no_argument, NULL, 'c'},
    {"impl", required_argument, NULL, 'i'},
    {"pattern-file", required_argument, NULL, 'f'},
    {"text", required_argument, NULL, 't'},
    {"subject", required_argument, NULL, 's'},
    {"exec", required_argument, NULL, 'e'},
    {"symbol", required_argument, NULL, 'y'},
    {"call", required_argument, NULL, 'C'},
    {"shape", required_argument, NULL, 'p'},
    {"min-pattern", required_argument, NULL, 'm'},
    {"max-pattern", required_argument, NULL, 'M'},
    {"max-text", required_argument, NULL, 'N'},
    {"padding", required_argument, NULL, 'P'},
    {"allow", required_argument, NULL, 'A'},
    {"aligned-reads", required_argument, NULL, 'R'},
    {"plain", no_argument, NULL, 'n'},
    {"ignore-case", no_argument, NULL, 'I'},
    {"no-overlap", no_argument, NULL, 'O'},
    {"unit", required_argument, NULL, 'U'},
    {"start", no_argument, NULL, 'b'},
    {"any-start", no_argument, NULL, 'B'},
    {"threads", no_argument, NULL, 'H'},
    {"fail-fast", no_argument, NULL, 'F'},
    {"verbose", no_argument, NULL, 'v'},
    {"deep", no_argument, NULL, 'd'},
    {"linear", no_argument, NULL, 'L'},
    {"seed", required_argument, NULL, 'r'},
    {"shard", required_argument, NULL, 'S'},
    {"engine", required_argument, NULL, 'E'},
    {"seconds", required_argument, NULL, 'T'},
    {"jobs", required_argument, NULL, 'J'},
    {NULL, 0, NULL, 0},
};

Buffer parse_bytes(const Options *options, const char *what, const char *text)
{
    Buffer bytes = {0};
    buffer_add(&bytes, text, options->hex ? 0 : strlen(text));
    const char *cause = options->hex ? buffer_add_hex(&bytes, text) : NULL;
    if (cause)
        die("invalid hex in the %s: %s", what, cause);
    return bytes;
}

static void parse_shard(Options *options, char *text)
{
    char *slash = strchr(text, '/');
    if (!slash)
        die("--shard takes I/N, such as 1/4, not '%s'", text);
    *slash = '\0';
    options->verify.shards = parse_number("N in --shard I/N", slash + 1, 1, 1000000);
    options->verify.shard = parse_number("I in --shard I/N", text, 1, options->verify.shards) - 1;
}

static size_t parse_block_size(const char *text)
{
    size_t size = parse_number("--aligned-reads", text, 1, SPOT_PAGE);
    if (size & (size - 1))
        die("--aligned-reads takes a power of two, such as 16, not %zu", size);
    return size;
}

static void parse_unit(Claims *claims, const char *text)
{
    size_t size = (size_t)1 << parse_choice("--unit", text, (const char *[]){"1", "2", "4"}, 3);
    claims->contract = (claims->contract & ~(unsigned)ANY_UNIT) | unit_clause(size);
}

/* strnstr is a contract, and leaves open how the answer is read. */
static void parse_shape(Spec *subject, const char *text)
{
    enum { STRNSTR = SHAPE_BUILT_IN };
    const char *names[STRNSTR + 1] = {[STRNSTR] = "strnstr"};
    memcpy(names, shape_names, STRNSTR * sizeof *names);
    size_t choice = parse_choice("--shape", text, names, COUNT_OF(names));
    if (choice == STRNSTR) {
        subject->claims.contract |= BOUNDED;
    } else {
        subject->claims.shape = (Shape)choice;
        subject->shape_given = true;
    }
}

static void set_question(Options *options, Question question)
{
    if (options->question != FIRST && options->question != question)
        die("choose one of --all, --last and --count");
    options->question = question;
}

static void apply(Options *options, int letter, char *value)
{
    Claims *claims = &options->subject.claims;
    FuzzSettings *fuzz = &options->fuzz;
    // clang-format off
    switch (letter) {
    case 'h': options->help = true; break;
    case 'j': options->json = true; break;
    case 'x': options->hex = true; break;
    case 'u': options->junit = value; break;
    case 'w': options->report.save = value; break;
    case 'a': set_question(options, ALL); break;
    case 'l': set_question(options, LAST); break;
    case 'c': set_question(options, COUNT); break;
    case 'i': options->implementation = value; break;
    case 'f': options->pattern_file = value; break;
    case 't': options->text = value; break;
    case 's': options->subject.name = value; break;
    case 'e': options->subject.exec = value; break;
    case 'y': options->subject.symbol = value; break;
    case 'C': options->subject.call = value; break;
    case 'm': claims->min_pattern = parse_number("--min-pattern", value, 0, SIZE_MAX); break;
    case 'M': claims->max_pattern = parse_number("--max-pattern", value, 0, SIZE_MAX); break;
    case 'N': claims->max_text = parse_number("--max-text", value, 0, SIZE_MAX); break;
    case 'P': claims->allowed.padding = parse_number("--padding", value, 0, 64 * KIB); break;
    case 'A': claims->allowed.names |= parse_allowed_names(value); break;
    case 'R': claims->allowed.aligned_reads = parse_block_size(value); break;
    case 'F': options->verify.fail_fast = true; break;
    case 'v': options->verbose = true; break;
    case 'd': options->verify.deep = true; break;
    case 'L': options->verify.linear = true; break;
    case 'r': options->verify.seed = parse_number("--seed", value, 0, UINT64_MAX); break;
    case 'S': parse_shard(options, value); break;
    case 'E': fuzz->engine = (Engine)parse_choice("--engine", value, engine_names, 2); break;
    case 'T': fuzz->seconds = (unsigned)parse_number("--seconds", value, 1, INT32_MAX); break;
    case 'J': fuzz->jobs = (unsigned)parse_number("--jobs", value, 1, MOST_JOBS); break;
    case 'p': parse_shape(&options->subject, value); break;
    case 'n': claims->contract |= IGNORE_NAME; break;
    case 'I': claims->contract |= IGNORE_CASE; break;
    case 'O': claims->contract |= NO_OVERLAP; break;
    case 'U': parse_unit(claims, value); break;
    case 'b': claims->contract |= FROM_START; break;
    case 'B': claims->contract |= FROM_START | ANY_START; break;
    case 'H': claims->contract |= THREADS; break;
    default: words_add(&options->operands, "%s", value);
    }
    // clang-format on
}

static bool accepts(const char *accepted, const char *name)
{
    return strcmp(name, "help") == 0 || is_listed(name, accepted);
}

Options parse_options(int argc, char **argv, const char *accepted)
{
    Options options = {.subject.claims = {NO_LIMITS},
                       .verify = {.seed = 1, .shards = 1},
                       .fuzz = {.seconds = 60, .jobs = usual_jobs()}};
    opterr = 0;
    for (int word = 1, letter; (letter = getopt_long(argc, argv, "-:hf:t:", known, NULL)) != -1;
         word = optind) {
        const struct option *option = known;
        while (option->name && option->val != letter)
            option++;
        if (letter == ':')
            die("%s needs a value; see `kmpcheck %s --help`", argv[word], argv[0]);
        if (letter != 1 && !(option->name && accepts(accepted, option->name)))
            die("%s has no option %s; see `kmpcheck %s --help`", argv[0], argv[word], argv[0]);
        if (letter == 's' && strcmp(optarg, "--exec") == 0 && optind < argc)
            apply(&options, 'e', argv[optind++]);
        else
            apply(&options, letter, optarg);
    }
    /* What follows -- is for the compiler where there is a subject, and otherwise plain operands. */
    for (; optind < argc; optind++)
        words_add(accepts(accepted, "symbol") ? &options.subject.flags : &options.operands, "%s",
                  argv[optind]);
    Claims *claims = &options.subject.claims;
    claims->contract |= options.question == LAST ? LAST_MATCH : 0U;
    if (claims->allowed.names & ALLOW_EMPTY_PATTERN)
        claims->min_pattern = larger(claims->min_pattern, 1);
    if (claims->min_pattern > claims->max_pattern)
        die("--min-pattern is above --max-pattern, so nothing would be checked");
    if (options.subject.call && !options.subject.call[strspn(options.subject.call, " \t\n")])
        die("--call needs an expression, such as 'find(text, n, pattern, m)'");
    options.verify.jobs = options.fuzz.jobs;
    options.fuzz.seed = options.verify.seed;
    return options;
}

void take_subject_operand(Options *options, const char *command)
{
    size_t operands = words_count(&options->operands);
    if (operands + (options->subject.exec != NULL) == 0)
        die("%s needs a subject; see `kmpcheck %s --help`", command, command);
    if (operands + (options->subject.exec != NULL) > 1)
        die("%s takes one subject; further source files go after --", command);
    options->subject.name = operands ? words_list(&options->operands)[0] : NULL;
}
