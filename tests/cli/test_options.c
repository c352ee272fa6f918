/* The table of options, against what is released. Run it from the top folder, for the manual. */
#include "check/spec/allowed.h"
#include "cli/option_table.h"
#include "cli/spec_forms.h"
#include "tests/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define OF_A_SUBJECT                                                                               \
    "symbol call shape min-pattern max-pattern max-text padding allow aligned-reads plain "        \
    "last ignore-case no-overlap unit start any-start threads alphabet "

static const struct {
    const char *name, *options;
} commands[] = {
    {"verify", OF_A_SUBJECT "target cpu exec deep linear fail-fast verbose jobs seed shard save "
                            "repro json junit sarif help"},
    {"init", OF_A_SUBJECT "target cpu jobs help"},
    {"fuzz", OF_A_SUBJECT "exec engine seconds jobs seed save repro help"},
    {"vectors", OF_A_SUBJECT "target cpu exec subject repro json junit help"},
    {"find", "all last count impl hex json pattern-file text help"},
    {"explain", "impl hex json text help"},
    {"list", "help"},
};

/* Each is given to `vectors`. A replay line says the same, unless the row has one. */
static const struct {
    const char *given, *json, *replay;
} specs[] = {
    {"", "{}", NULL},
    {"--subject s.c", "{'file':'s.c'}", NULL},
    {"--exec ./s", "{'exec':'./s'}", NULL},
    {"--subject --exec ./s", "{'exec':'./s'}", "--exec ./s"},
    {"--symbol find", "{'symbol':'find'}", NULL},
    {"--call find", "{'call':'find'}", NULL},
    {"--shape memmem", "{'shape':'memmem'}", NULL},
    {"--shape strnstr", "{'strnstr':true}", NULL},
    {"--min-pattern 2", "{'min_pattern':2}", NULL},
    {"--min-pattern 0", "{}", ""},
    {"--max-pattern 0", "{'max_pattern':0}", NULL},
    {"--max-text 4000000000", "{'max_text':4000000000}", NULL},
    {"--allow empty-pattern", "{'allow':['empty-pattern']}", NULL},
    {"--min-pattern 2 --allow empty-pattern", "{'min_pattern':2,'allow':['empty-pattern']}", NULL},
    {"--allow null --allow leak", "{'allow':['leak','null']}", "--allow leak,null"},
    {"--alphabet utf8", "{'alphabet':'utf8'}", NULL},
    {"--padding 1", "{'padding':1}", NULL},
    {"--aligned-reads 16", "{'aligned_reads':16}", NULL},
    {"--plain", "{'plain':true}", NULL},
    {"--last", "{'last':true}", NULL},
    {"--ignore-case", "{'ignore_case':true}", NULL},
    {"--no-overlap", "{'no_overlap':true}", NULL},
    {"--unit 1", "{'unit':1}", NULL},
    {"--unit 2", "{'unit':2}", NULL},
    {"--unit 2 --unit 4", "{'unit':4}", "--unit 4"},
    {"--start", "{'start':true}", NULL},
    {"--any-start", "{'start':true,'any_start':true}", "--start --any-start"},
    {"--threads", "{'threads':true}", NULL},
    {"--target s390x", "{'target':'s390x'}", NULL},
    {"--target arm64", "{'target':'aarch64'}", "--target aarch64"},
    {"--cpu Nehalem", "{'cpu':'Nehalem'}", NULL},
    {"--thr --sy=f", "{'symbol':'f','threads':true}", "--symbol f --threads"},
    {"--shape strnstr --last --padding 3 --shape index",
     "{'shape':'index','padding':3,'last':true,'strnstr':true}",
     "--shape index --padding 3 --last --shape strnstr"},
};

static void release_words(void *words)
{
    free(words);
}

static void keep_words(const Words *words)
{
    Words *copy = allocate(1, sizeof *copy);
    *copy = *words;
    keep_with(release_words, copy);
}

/* No word of the line needs quotes. */
static Options parsed(const char *line)
{
    Words words = words_of(line);
    Options options = parse_options((int)words.count, words.list);
    keep_words(&words);
    keep_words(&options.operands);
    keep_words(&options.subject.flags);
    return options;
}

static const char *replay_line(const Spec *spec, Allowed also, const char *file)
{
    Buffer line = {0};
    print_replay_arguments(&line, spec, also, file);
    return buffer_keep(&line);
}

/* With single quotes, as in the table above. */
static const char *json_of(const Spec *spec)
{
    cJSON *json = spec_json(spec);
    char *text = keep(cJSON_PrintUnformatted(json));
    cJSON_Delete(json);
    for (char *quote; (quote = strchr(text, '"'));)
        *quote = '\'';
    return text;
}

static void exit_without_leak_check(void)
{
    _exit(EXIT_CANNOT_CHECK);
}

/* What the parser says as it dies, or "". */
static const char *complaint(const char *line)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        atexit(exit_without_leak_check);
        parsed(line);
        _exit(0);
    }
    close(ends[1]);
    Buffer said = {0};
    char byte;
    while (read(ends[0], &byte, 1) == 1)
        buffer_add(&said, &byte, 1);
    close(ends[0]);
    waitpid(child, NULL, 0);
    return buffer_keep(&said);
}

static char *content_of(const char *path)
{
    Buffer content = {0};
    assert_true(buffer_read_file(&content, path));
    return buffer_keep(&content);
}

TEST(a_spec_comes_back_from_its_replay_line)
{
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        Spec spec = parsed(kept("vectors %s", specs[i].given)).subject;
        assert_string_equal(json_of(&spec), specs[i].json);
        assert_int_equal(spec_is_empty(&spec), strcmp(specs[i].json, "{}") == 0);

        const char *options = specs[i].replay ? specs[i].replay : specs[i].given;
        const char *line = replay_line(&spec, (Allowed){0}, "-");
        assert_string_equal(line, kept("vectors %s%s-", options, *options ? " " : ""));
        Spec again = parsed(line).subject;
        assert_string_equal(json_of(&again), specs[i].json);
    }
}

TEST(every_option_of_a_spec_has_a_row_above)
{
    for (const Option *option = option_table(&(Options){0}); option->name; option++) {
        bool tried = false;
        for (size_t i = 0; i < COUNT_OF(specs); i++)
            tried = tried || is_listed(kept("--%s", option->name), specs[i].given);
        if (option->type != NOT_IN_SPEC && !tried)
            fail_msg("--%s", option->name);
    }
}

TEST(flags_follow_the_file)
{
    Spec spec = parsed("verify -- -O2 --last").subject;
    assert_false(spec_is_empty(&spec));
    assert_string_equal(json_of(&spec), "{'flags':['-O2','--last']}");
    assert_string_equal(replay_line(&spec, (Allowed){0}, "-f"), "vectors ./-f -- -O2 --last");
}

TEST(a_replay_line_allows_earlier_faults_as_their_remedies_said)
{
    Spec plain = parsed("verify").subject;
    Allowed also = {ALLOW_EMPTY_PATTERN | ALLOW_LEAK, 1, 16, UNIT_8};
    assert_string_equal(replay_line(&plain, also, "-"),
                        kept("vectors %s -", allowed_options(also)));
}

TEST(the_other_options_set_what_they_name)
{
    Options o = parsed("verify s.c --deep --linear --fail-fast --verbose --json --jobs 3 --seed 7 "
                       "--shard 2/5 --save found --junit report");
    assert_true(o.verify.deep && o.verify.linear && o.verify.fail_fast && o.verbose && o.json);
    assert_true(o.verify.jobs == 3 && o.verify.seed == 7);
    assert_true(o.verify.shard == 1 && o.verify.shards == 5);
    assert_string_equal(o.report.save, "found");
    assert_string_equal(o.junit, "report");
    assert_string_equal(o.operands.list[0], "s.c");

    o = parsed("fuzz --engine afl --seconds 9 --jobs 3 --seed 7");
    assert_true(o.fuzz.engine == AFL && o.fuzz.seconds == 9 && o.fuzz.jobs == 3 &&
                o.fuzz.seed == 7);

    o = parsed("find --hex --impl fast -f file -tab -h -- -x");
    assert_true(o.hex && o.help && o.question == FIRST);
    assert_string_equal(o.implementation, "fast");
    assert_string_equal(o.pattern_file, "file");
    assert_string_equal(o.text, "ab");
    assert_string_equal(o.operands.list[0], "-x");
    assert_int_equal(parsed("find --all --all").question, ALL);
    assert_int_equal(parsed("find --last").question, LAST);
    assert_int_equal(parsed("find --count").question, COUNT);
}

TEST(each_command_accepts_just_its_own)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        for (const Option *option = option_table(&(Options){0}); option->name; option++) {
            const char *line = kept("%s --%s 1", commands[i].name, option->name);
            bool accepted = !strstr(complaint(line), "has no option");
            if (accepted != is_listed(option->name, commands[i].options))
                fail_msg("%s", line);
        }
    }
}

TEST(misuse_names_its_cause)
{
    static const struct {
        const char *line, *cause;
    } misuses[] = {
        {"verify --se 1", "verify has no option --se;"},
        {"find --co --al", "find has no option --al;"},
        {"verify --deep=1", "verify has no option --deep=1;"},
        {"verify -t a", "verify has no option -t;"},
        {"verify --seed", "--seed needs a value"},
        {"find --all --count", "choose one of"},
        {"verify --jobs 0", "--jobs must be a whole number from 1 to 128"},
        {"verify --padding 65537", "--padding must be a whole number from 0 to 65536"},
        {"verify --aligned-reads 3", "a power of two"},
        {"verify --shard 1", "--shard takes I/N"},
        {"verify --unit 3", "choose from: 1 2 4"},
        {"verify --allow leak,x", "--allow does not know 'x'"},
        {"verify --allow empty-pattern --max-pattern 0", "nothing would be checked"},
        {"verify --call=", "--call needs an expression"},
    };
    for (size_t i = 0; i < COUNT_OF(misuses); i++)
        if (!strstr(complaint(misuses[i].line), misuses[i].cause))
            fail_msg("%s", misuses[i].line);
}

/* Each --name in the page, with a blank after it. */
static char *names_in(const char *path)
{
    Buffer page = {0}, names = {0};
    for (const char *at = content_of(path); *at; at++)
        if (!starts_with(at, "\\-")) /* as a man page writes a dash */
            buffer_add(&page, at, 1);
    for (const char *at = buffer_keep(&page); (at = strstr(at, "--"));) {
        at += strspn(at, "-");
        buffer_print(&names, "%.*s ", (int)strspn(at, "abcdefghijklmnopqrstuvwxyz-"), at);
    }
    return buffer_keep(&names);
}

TEST(the_manual_has_every_option_and_no_other)
{
    static const char *const pages[] = {"docs/kmpcheck.1", "docs/command-line.md"};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        char *written = names_in(pages[i]);
        const char *known = "version";
        for (const Option *option = option_table(&(Options){0}); option->name; option++) {
            known = kept("%s %s", known, option->name);
            if (!is_listed(option->name, written))
                fail_msg("%s lacks --%s", pages[i], option->name);
        }
        for (const char *name; (name = strsep(&written, " "));)
            if (*name && !is_listed(name, known))
                fail_msg("%s has --%s", pages[i], name);
    }
}

/* It reads the options from the help, and holds only their values itself. */
TEST(completion_offers_what_the_parser_takes)
{
    const char *script = content_of("cli/kmpcheck.bash");
    for (const Option *option = option_table(&(Options){0}); option->name; option++) {
        const char *said = option->parse ? complaint(kept("fuzz --%s ?", option->name)) : "";
        const char *choices = strstr(said, "choose from: ");
        if (!choices)
            continue;
        choices += strlen("choose from: ");
        int length = (int)strcspn(choices, "\n");
        const char *line = kept("--%s) words='%.*s'", option->name, length, choices);
        if (!strstr(script, line))
            fail_msg("%s", line);
    }
    char *allowed = strstr(script, "--allow) words='");
    assert_non_null(allowed);
    strsep(&allowed, "'");
    Words names = words_split(strsep(&allowed, "'"), " \n");
    assert_true(names.count > 0);
    EACH_WORD (name, &names)
        assert_true(!*name || add_allowed_names(&(uint64_t){0}, name));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spec_comes_back_from_its_replay_line),
        cmocka_unit_test(every_option_of_a_spec_has_a_row_above),
        cmocka_unit_test(flags_follow_the_file),
        cmocka_unit_test(a_replay_line_allows_earlier_faults_as_their_remedies_said),
        cmocka_unit_test(the_other_options_set_what_they_name),
        cmocka_unit_test(each_command_accepts_just_its_own),
        cmocka_unit_test(misuse_names_its_cause),
        cmocka_unit_test(the_manual_has_every_option_and_no_other),
        cmocka_unit_test(completion_offers_what_the_parser_takes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
