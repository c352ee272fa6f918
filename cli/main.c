/* kmpcheck: picks the command, and holds the help. */
#include "base/fatal.h"
#include "base/system/pool.h"
#include "base/system/terminal.h"
#include "check/repro/repro.h"
#include "check/supervise/shared_state.h"
#include "cli/commands.h"
#include "cli/option_table.h"
#include "cli/spec_forms.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SUBJECT_HELP                                                                               \
    "SUBJECT is a file in C, C++, assembly, Python or JavaScript, a shared library or\n"           \
    "a built-in. How to call it is worked out from its signature and easy calls.\n"                \
    "FLAGS are further compiler flags and source files.\n"

#define VERDICT_HELP                                                                               \
    "\nExit status: 0 all checks passed, 1 a fault was found, 2 could not check.\n"                \
    "The subject runs with your rights: this is no defence against hostile code.\n"

static int command_list(Options *options)
{
    if (options->operands.count)
        die("list takes no arguments");
    Subject subject;
    for (size_t index = 0; builtin_at(index, &subject); index++)
        printf("%-15s %s\n", subject.name, subject.summary);
    return 0;
}

static const struct {
    const char *name, *summary;
    int (*run)(Options *options);
    const char *usage, *closing; /* of its help, around the options */
} commands[] = {
    {"verify", "find the smallest inputs that break a search", command_verify,
     "(SUBJECT | DIR)... [OPTIONS] [-- FLAGS...]\n"
     "Checks every search in them, or those in a folder's kmpcheck.json.\n" SUBJECT_HELP,
     VERDICT_HELP},
    {"init", "write a folder's searches to its kmpcheck.json", command_init,
     "[DIR] [OPTIONS] [-- FLAGS...]\n"
     "`kmpcheck verify DIR` then checks just those. The options go into each entry.\n",
     "\nExit status: 0 written, 2 no search was found or the file exists.\n"},
    {"fuzz", "put a search under libFuzzer or AFL++", command_fuzz,
     "SUBJECT [OPTIONS] [-- FLAGS...]\n" SUBJECT_HELP
     "Only a C or C++ file or a built-in can be fuzzed.\n",
     VERDICT_HELP},
    {"vectors", "run recorded cases", command_vectors,
     "[OPTIONS] [FILE | DIR | -]... [-- FLAGS...]\n"
     "With no file it runs the bundled vectors.\n" SUBJECT_HELP,
     VERDICT_HELP},
    {"find", "search a file, with every implementation checked", command_find,
     "[OPTIONS] (PATTERN | -f PATTERN_FILE) [FILE | - | -t TEXT]\n"
     "Put -- before a pattern that begins with a dash. The quickest is --impl fast.\n",
     "\nExit status: 0 found, 1 not found, 2 bad usage or input,\n"
     "3 the implementations disagree.\n"},
    {"explain", "show a pattern's tables, and each step of a search", command_explain,
     "[OPTIONS] PATTERN [-t TEXT]\nWith a text, it draws the search for every match.\n", ""},
    {"list", "name the built-in implementations", command_list, "\n", ""},
};

static void print_options(const char *command)
{
    const char *heading = NULL;
    for (const Option *option = option_table(&(Options){0}); option->name; option++) {
        if (option->heading)
            heading = option->heading;
        if (!option->help || !is_listed(command, option->commands))
            continue;
        if (heading)
            printf("\n%s:\n", heading);
        heading = NULL;
        const char *letter = option->letter ? kept("-%c, ", option->letter) : "";
        const char *value = option->value ? option->value : "";
        printf("  %-18s %s\n", kept("%s--%s %s ", letter, option->name, value), option->help);
    }
}

static void print_overview(FILE *out)
{
    fputs("kmpcheck: is this substring search right?\n\nUsage: kmpcheck COMMAND [ARGUMENTS]\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %-9s %s\n", commands[i].name, commands[i].summary);
    fputs("\nExamples:\n"
          "  kmpcheck verify my_project/\n"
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
    Options options = parse_options(argc - 1, argv + 1);
    options.report.program = argv[0];
    if (options.report.repro)
        options.report.repro_count = shared_memory(sizeof(size_t));
    options.report.print_replay_arguments = print_replay_arguments;
    int status = 0;
    if (options.help) {
        printf("Usage: kmpcheck %s %s", name, commands[i].usage);
        print_options(name);
        fputs(commands[i].closing, stdout);
    } else {
        status = commands[i].run(&options);
    }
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
    serve_if_confining(argc, argv);
    occupy_standard_files();
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_CANNOT_CHECK;
    }
    task_begin();
    int status = run(argc, argv);
    flush_output();
    if (refusal()) {
        print_complaint(refusal());
        status = EXIT_CANNOT_CHECK;
    }
    task_end();
    return status;
}
