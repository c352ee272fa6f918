#include "cli/options.h"

#include "base/fatal.h"
#include "base/parse.h"
#include "check/spec/allowed.h"
#include "cli/option_table.h"

#include <getopt.h>
#include <string.h>

/* What getopt returns for an operand. For a long option it returns FIRST_ROW plus its row. */
enum { OPERAND = 1, FIRST_ROW = 256 };

Buffer parse_bytes(const Options *options, const char *what, const char *text)
{
    Buffer bytes = {0};
    buffer_add(&bytes, text, options->hex ? 0 : strlen(text));
    const char *cause = options->hex ? buffer_add_hex(&bytes, text) : NULL;
    if (cause)
        die("invalid hex in the %s: %s", what, cause);
    return bytes;
}

/* The first row with this name, among those of the command if there is one; or NULL. */
static const Option *option_named(const Option *table, const char *name, const char *command)
{
    for (const Option *option = table; option->name; option++)
        if (strcmp(option->name, name) == 0 && (!command || is_listed(command, option->commands)))
            return option;
    return NULL;
}

/* getopt gets every command's options, so that an abbreviation means the same in all. */
static const struct option *long_options(const Option *table)
{
    Buffer list = {0};
    for (int row = 0; table[row].name; row++) {
        int argument = table[row].value ? required_argument : no_argument;
        struct option entry = {table[row].name, argument, NULL, FIRST_ROW + row};
        if (option_named(table, entry.name, NULL) == &table[row])
            buffer_add(&list, &entry, sizeof entry);
    }
    buffer_fill(&list, 0, sizeof(struct option));
    return buffer_keep(&list);
}

/* The leading - keeps operands in their place, and the : tells a missing value from a wrong name. */
static const char *short_options(const Option *table)
{
    const char *letters = "-:";
    for (const Option *option = table; option->name; option++)
        if (option->letter)
            letters = kept("%s%c%s", letters, option->letter, option->value ? ":" : "");
    return letters;
}

static const Option *option_for_code(const Option *table, int code, const char *command)
{
    for (int row = 0; table[row].name; row++)
        if (code == FIRST_ROW + row || code == table[row].letter)
            return option_named(table, table[row].name, command);
    return NULL;
}

void apply_option(Options *options, const Option *option, const char *value)
{
    if (option->parse)
        option->parse(options, value);
    else if (option->flag)
        *option->flag = true;
    else if (option->text)
        *option->text = value;
    else if (option->size)
        *option->size =
            parse_number(kept("--%s", option->name), value, option->least, option->most);
    else if (option->clause)
        options->subject.claims.contract |= option->clause;
    else if (options->question == FIRST || options->question == option->question)
        options->question = option->question;
    else
        die("choose one of --all, --last and --count");
}

bool complete_spec(Spec *spec)
{
    Claims *claims = &spec->claims;
    if (claims->contract & ANY_START)
        claims->contract |= FROM_START;
    if (claims->allowed.names & ALLOW_EMPTY_PATTERN)
        claims->min_pattern = larger(claims->min_pattern, 1);
    if (claims->min_pattern > claims->max_pattern)
        return refuse("--min-pattern is above --max-pattern, so nothing would be checked");
    if (spec->call && !spec->call[strspn(spec->call, " \t\n")])
        return refuse("--call needs an expression, such as 'find(text, n, pattern, m)'");
    return true;
}

static void complete(Options *options)
{
    complete_spec(&options->subject);
    die_if_refused();
    if (options->subject.call && options->subject.symbol)
        die("give --symbol or --call, not both: the call names its function");
    options->fuzz.jobs = (unsigned)options->verify.jobs;
    options->fuzz.seed = options->verify.seed;
}

Options parse_options(int argc, char **argv)
{
    const char *command = argv[0];
    Options options = {.subject.claims = {NO_LIMITS},
                       .verify = {.seed = 1, .shards = 1, .jobs = usual_jobs()},
                       .fuzz.seconds = 60};
    const Option *table = option_table(&options);
    const char *letters = short_options(table);
    const struct option *names = long_options(table);
    opterr = 0;
    optind = 0; /* makes getopt start afresh */
    for (int word = 1, code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;
         word = optind) {
        const Option *option = option_for_code(table, code, command);
        if (code == OPERAND)
            words_add(&options.operands, "%s", optarg);
        else if (code == ':')
            die("%s needs a value; see `kmpcheck %s --help`", argv[word], command);
        else if (!option)
            die("%s has no option %s; see `kmpcheck %s --help`", command, argv[word], command);
        else if (option->text == &options.subject.name && optind < argc &&
                 strcmp(optarg, "--exec") == 0)
            options.subject.exec = argv[optind++]; /* --exec COMMAND is a SUBJECT too */
        else
            apply_option(&options, option, optarg);
        die_if_refused();
    }
    /* What follows -- is for the compiler where there is a subject, and otherwise plain operands. */
    Words *rest =
        option_named(table, "symbol", command) ? &options.subject.flags : &options.operands;
    for (; optind < argc; optind++)
        words_add(rest, "%s", argv[optind]);
    complete(&options);
    return options;
}

void take_subject_operand(Options *options, const char *command)
{
    size_t operands = options->operands.count;
    if (operands + (options->subject.exec != NULL) == 0)
        die("%s needs a subject; see `kmpcheck %s --help`", command, command);
    if (operands + (options->subject.exec != NULL) > 1)
        die("%s takes one subject; further source files go after --", command);
    options->subject.name = operands ? options->operands.list[0] : NULL;
}
