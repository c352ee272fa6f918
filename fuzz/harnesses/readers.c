/* kmpcheck's own readers of what other programs wrote. An input's first byte chooses the reader, and
 * the rest is its text. Any text must be read without a crash, and must keep a few rules. */
#include "check/languages/c/database/database.h"
#include "check/languages/c/types/outline.h"
#include "check/languages/c/writing.h"
#include "check/spec/tokens.h"
#include "check/supervise/shared_state.h"
#include "fuzz/harnesses/harness.h"
#include "oracle/printed.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static void read_tokens(const char *text)
{
    const char *end = text + strlen(text);
    for (Token token = token_at(text); token.length; token = token_after(token)) {
        require(token.start + token.length <= end, "a token lies in its text");
        read_marker(token, &(Marker){0});
        bracketed_name(token);
        if (!token_is(token, "( [ { <"))
            continue;
        Token closing = closing_token(token);
        bool is_unclosed = closing.length == 0 || closing.start == token.start;
        require(is_unclosed || token_is(closing, ") ] } >"), "a bracket ends with a bracket");
    }
    has_name(text, "text");
}

static void read_code(const char *text)
{
    read_tokens(text);
    Outline outline = read_outline(text, "s.c", "find");
    EACH (const Declaration, each, &outline) {
        bool is_inside = each->name_at >= text && each->name_at < text + strlen(text);
        require(is_inside, "a function's name lies in its text");
        require(each->function.optional <= each->function.count, "a default is a parameter's");
        function_signature(&each->function);
    }
}

/* No file is opened. A response file holds its own name, unquoted once more. */
static bool read_name_as_file(Buffer *text, const char *path)
{
    buffer_print(text, "%s", strrchr(path, '/') ? strrchr(path, '/') + 1 : path);
    return true;
}

static void check_recorded(Recorded recorded)
{
    for (size_t i = 0; i < recorded.taken.count; i++) {
        const char *flag = recorded.taken.list[i];
        if (is_listed(flag, "-I -isystem -iquote -idirafter -include -imacros")) {
            require(++i < recorded.taken.count, "a flag is taken with its value");
            continue;
        }
        bool is_harmless = flag[0] == '-' && !strchr("oMXWB-", flag[1]);
        require(is_harmless && strncmp(flag, "-fplugin", strlen("-fplugin")) != 0,
                "no flag is taken that writes a file or runs a program");
    }
}

static void read_command(const char *text)
{
    Words command = split_command_line(text);
    Origin origin = {"/old/build", {"/old/", "/new/"}, read_name_as_file};
    check_recorded(read_recorded("/new/s.c", &command, &origin));
}

/* Only entries whose file exists are kept, so the seeds name sources of this project. */
static void read_database(const char *text)
{
    const char *tree = keep(realpath(".", NULL));
    const char *path = kept("%s/compile_commands.json", tree);
    Database database;
    bool is_valid = database_parse(&database, text, path, tree, "impl/fast.c");
    for (size_t i = 0; is_valid && i < database.count; i++) {
        database.list[i].origin.read_file = read_name_as_file;
        check_recorded(entry_read(&database.list[i]));
    }
}

static void read_report(const char *text)
{
    static const int endings[] = {W_EXITCODE(SANITIZER_STATUS, 0), W_EXITCODE(1, 0),
                                  W_EXITCODE(0, SIGABRT)};
    static SharedState shared = {.judge.inside_subject = true};
    Case c = {.pattern = bytes_of("ab", 2), .text = bytes_of("abab", 4)};
    shared.judge.text.start = 0x10000000;
    shared.judge.text.length = c.text.size;
    DESCRIBE(shared.errors, "%s", text);
    for (size_t i = 0; i < 2 * COUNT_OF(endings); i++) {
        Finding finding = {0};
        shared.status = endings[i / 2];
        shared.judge.refused = i % 2;
        diagnose(&shared, &c, &finding);
        require(finding.kind != NO_FINDING, "a child that ends early has a finding");
    }
}

static void read_offsets(const uint8_t *output, size_t size)
{
    Buffer all = {0};
    Buffer labelled = {0};
    read_printed(output, size, (PrintStyle){0}, &all);
    read_printed(output, size, (PrintStyle){.only_labelled = true, .with_thousands = true},
                 &labelled);
    require(labelled.size <= all.size, "a labelled offset is one of the numbers");
    buffer_free(&all);
    buffer_free(&labelled);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    task_begin();
    /* With no room to spare, so that ASan sees a read past its end. */
    const char *text = keep(strndup((const char *)data + 1, size - 1));
    if (data[0] == 'c')
        read_code(text);
    else if (data[0] == 'f')
        read_command(text);
    else if (data[0] == 'd')
        read_database(text);
    else if (data[0] == 'r')
        read_report(text);
    else if (data[0] == 'p')
        read_offsets(data + 1, size - 1);
    task_end();
    return 0;
}
