/* kmpcheck: picks the command, and holds the help. */
#include "base/fatal.h"
#include "base/system/terminal.h"
#include "check/supervise/shared_state.h"
#include "cli/commands.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SUBJECT_HELP                                                                               \
    "\n"                                                                                           \
    "SUBJECT is a C, C++, Python or JavaScript file, a shared library, a built-in\n"               \
    "name, or --exec COMMAND, which answers lines of PATTERN_HEX TEXT_HEX.\n"                      \
    "  --symbol NAME    the function; default: the only one that can be a search\n"                \
    "  --call EXPR      how to call it, such as 'find(text, n, pattern, m, NULL)';\n"              \
    "                   default: by its signature and a few easy calls\n"                          \
    "  --shape SHAPE    what it answers; t and n are the text, p and m the pattern\n"              \
    "      memmem, memrmem  void *f(t, n, p, m): first, last; NULL for none\n"                     \
    "      strstr           char *f(t, p): first; NULL for none\n"                                 \
    "      strnstr          char *f(t, p, n): within n, and before any NUL\n"                      \
    "      index, rindex    ptrdiff_t f(t, n, p, m): first, last; -1 for none\n"                   \
    "      count            size_t f(t, n, p, m): occurrences, overlaps included\n"                \
    "      stream           f_open, f_feed and f_close, as in kmpcheck.h\n"                        \
    "      bool, list, printed   only the answer: yes or no; every offset\n"                       \
    "  --plain          its name declares nothing, be it rfind or strcasestr\n"                    \
    "  --last           it gives the last match\n"                                                 \
    "  --ignore-case    it takes ASCII letters of either case for equal\n"                         \
    "  --no-overlap     its count or list has no overlapping matches\n"                            \
    "  --unit 1|2|4     the size of its characters, if its types do not say\n"                     \
    "  --start          it takes a start offset, if its names do not say\n"                        \
    "  --any-start      and that may lie past the text's end\n"                                    \
    "  --threads        it may run in several threads at once\n"                                   \
    "  --min-pattern N, --max-pattern N   skip lengths that it does not claim\n"                   \
    "  --max-text N     skip longer texts\n"                                                       \
    "  --padding N      it may read N bytes past either argument\n"                                \
    "  --aligned-reads N  it may read whole aligned blocks of N bytes\n"                           \
    "  --allow NAME,...   empty-pattern, leak, or a sanitizer's check: alignment...\n"             \
    "  -- FLAGS...      further compiler flags and source files\n"                                 \
    "\n"                                                                                           \
    "Exit status: 0 all checks passed, 1 a fault was found, 2 could not check.\n"                  \
    "The subject runs with your rights: this is no sandbox.\n"

static int command_list(Options *options)
{
    if (words_count(&options->operands))
        die("list takes no arguments");
    Subject subject;
    for (size_t index = 0; builtin_at(index, &subject); index++)
        printf("%-15s %s\n", subject.name, subject.summary);
    return 0;
}

static const struct {
    const char *name, *summary, *options;
    int (*run)(Options *options);
    const char *help;
} commands[] = {
    {"verify", "find the smallest inputs that break a search",
     SUBJECT_OPTIONS "deep linear fail-fast verbose jobs seed shard save json junit",
     command_verify,
     "SUBJECT [OPTIONS] [-- FLAGS...]\n"
     "  --deep           more cases, and scans through gigabytes\n"
     "  --linear         fail if the search is quadratic\n"
     "  --fail-fast      stop at the first fault\n"
     "  --verbose        also list the stages\n"
     "  --jobs N         how many processes; default one for each core\n"
     "  --seed N         other random cases; default 1\n"
     "  --shard I/N      only the Ith of N parts of the cases, I from 1\n"
     "  --save FILE      add the findings to this vector file\n"
     "  --json           report as JSON\n"
     "  --junit FILE     also write a JUnit report\n" SUBJECT_HELP},
    {"fuzz", "put a search under libFuzzer or AFL++",
     SUBJECT_OPTIONS "engine seconds jobs seed save", command_fuzz,
     "SUBJECT [OPTIONS] [-- FLAGS...]\n"
     "  --engine ENGINE  libfuzzer (default) or afl\n"
     "  --seconds N      how long; default 60\n"
     "  --jobs N         how many processes; default one for each core\n"
     "  --seed N         the engine's seed; default 1\n"
     "  --save FILE      add a finding to this vector file\n"
     "Only a C or C++ file or a built-in can be fuzzed.\n" SUBJECT_HELP},
    {"vectors", "run recorded cases", SUBJECT_OPTIONS "subject json junit", command_vectors,
     "[OPTIONS] [FILE | DIR | -]... [-- FLAGS...]\n"
     "  --subject SUBJECT  check this search; default: every built-in\n"
     "  --json             report as JSON\n"
     "  --junit FILE       also write a JUnit report\n"
     "With no file it runs the bundled vectors.\n" SUBJECT_HELP},
    {"find", "search a file, with every implementation checked",
     "all last count impl hex json pattern-file text", command_find,
     "[OPTIONS] (PATTERN | -f PATTERN_FILE) [FILE | - | -t TEXT]\n"
     "  --all, --last, --count  instead of the first offset; matches may overlap\n"
     "  --impl NAME      use only this implementation; `fast` is the quickest\n"
     "  --hex            PATTERN and TEXT are hex digits\n"
     "  --json           answer as JSON\n"
     "  -f PATTERN_FILE  the pattern is this whole file, final newline included\n"
     "  -t TEXT          search this, not a file or standard input\n"
     "Put -- before a pattern that begins with a dash.\n"
     "\n"
     "Exit status: 0 found, 1 not found, 2 bad usage or input,\n"
     "3 the implementations disagree.\n"},
    {"explain", "show a pattern's tables, and each step of a search", "impl hex json text",
     command_explain,
     "[OPTIONS] PATTERN [-t TEXT]\n"
     "  --impl NAME      only this implementation\n"
     "  --hex            PATTERN and TEXT are hex digits\n"
     "  --json           answer as JSON\n"
     "  -t TEXT          draw the search for every match in this text\n"},
    {"list", "name the built-in implementations", "", command_list, "\n"},
};

static void print_overview(FILE *out)
{
    fputs("kmpcheck: is this substring search right?\n\nUsage: kmpcheck COMMAND [ARGUMENTS]\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %-9s %s\n", commands[i].name, commands[i].summary);
    fputs("\nExamples:\n"
          "  kmpcheck verify my_memmem.c\n"
          "  kmpcheck find --all needle haystack.txt\n"
          "  kmpcheck explain abab -t abacabab\n"
          "\nSee also `kmpcheck COMMAND --help` and `kmpcheck --version`.\n",
          out);
}

static int run(int argc, char **argv)
{
    const char *name = argv[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_overview(stdout);
        return 0;
    }
    if (strcmp(name, "--version") == 0) {
        puts("kmpcheck " KMPCHECK_VERSION);
        return 0;
    }
    size_t i = 0;
    while (strcmp(name, commands[i].name) != 0)
        if (++i == COUNT_OF(commands))
            die("no command '%s'; see `kmpcheck --help`", name);
    Options options = parse_options(argc - 1, argv + 1, commands[i].options);
    options.report.program = argv[0];
    if (options.help)
        printf("Usage: kmpcheck %s %s", name, commands[i].help);
    int status = options.help ? 0 : commands[i].run(&options);
    words_free(&options.operands);
    words_free(&options.subject.flags);
    return status;
}

/* A closed standard file would be reused for the next one opened. This one fails when used. */
static void occupy_standard_files(void)
{
    for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++)
        if (fcntl(file, F_GETFD) < 0 &&
            open("/dev/null", file == STDIN_FILENO ? O_WRONLY : O_RDONLY) != file)
            die("cannot open /dev/null");
}

int main(int argc, char **argv)
{
    serve_if_worker(argc, argv);
    occupy_standard_files();
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_CANNOT_CHECK;
    }
    int status = run(argc, argv);
    flush_output();
    return status;
}
