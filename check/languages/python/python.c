#include "base/system/paths.h"
#include "check/languages/script/script.h"
#include "check/languages/sketch.h"
#include "check/repro/literals.h"

#include <ctype.h>
#include <string.h>

/* `from` is a keyword here. */
static const char *with_start_renamed(const char *code)
{
    Buffer out = {0};
    const char *rest = code;
    for (Token token = token_at(code); token.length; token = token_after(token)) {
        if (!token_is(token, "from"))
            continue;
        buffer_print(&out, "%.*sfrom_", (int)(token.start - rest), rest);
        rest = token.start + token.length;
    }
    buffer_print(&out, "%s", rest);
    return buffer_keep(&out);
}

/* A file that may import its neighbours by a dot is loaded as a part of its package. */
static void add_package(const char *path, Facts *facts)
{
    const char *folder = parent_folder(path);
    Words search_path = WORDS(literal_of_text(folder, false));
    const char *module = "subject";
    bool is_within = strstr(read_text(path), "from .");
    for (; parent_folder(folder); is_within = false) {
        if (!is_within && !is_regular_file(kept("%s/__init__.py", folder)))
            break;
        module = kept("%s.%s", file_name(folder), module);
        folder = parent_folder(folder);
    }
    words_add_once(&search_path, literal_of_text(folder, false));
    add_fact(facts, "search_path", words_joined(&search_path, ", "));
    add_fact(facts, "module", literal_of_text(module, false));
}

static void add_facts(const char *path, const Call *call, const char *parameters, Facts *facts)
{
    const char *written = with_start_renamed(write_script_call(call));
    parameters = with_start_renamed(parameters);
    add_package(path, facts);
    add_fact(facts, "parameters", parameters);
    add_fact(facts, "call", kept("subject.%s", written));
    if (!call->expression)
        return;
    add_fact(facts, "call", kept("search(%s)", parameters));
    add_fact(facts, "expression",
             literal_of_text(kept("lambda %s: (%s\n)", parameters, written), false));
}

static const Interpreter python = {.program = "python3",
                                   .option = "-B",
                                   .environment = "PYTHONHASHSEED=0", /* so that findings repeat */
                                   .option_to_run = "-Ic",
                                   .own_path = "import sys; print(sys.executable)",
                                   .driver = "driver.py",
                                   .strings = "str",
                                   .bytes = "bytes",
                                   .usual_none = "-1 or None",
                                   .unit = 4,
                                   .max_start = PTRDIFF_MAX,
                                   .signs_of_bytes = ".encode(",
                                   .signs_of_strings = "",
                                   .writing = {"repro.py", "# %s", "%s * %zu",
                                               "(%s).encode(\"latin-1\")", "answer_for(%s)",
                                               "for _ in range(%zu):\n    %s", add_facts}};

static bool open_python(Search *search)
{
    return open_script(&python, search);
}

static Catalog *list_python(const Spec *told)
{
    return list_script(&python, told);
}

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}

/* Up to the next line with code that is indented no further. */
static Token indented_block(const char *start, size_t indent)
{
    const char *end = next_line(start);
    while (*end && (strspn(end, " \t") > indent || strchr("\r\n#", end[strspn(end, " \t")])))
        end = next_line(end);
    return (Token){start, (size_t)(end - start)};
}

/* A lambda's parameters have no brackets, so they are given some. */
static Function sketch_lambda(LineCounter *lines, Token name, Token lambda)
{
    const char *start = lambda.start + lambda.length;
    size_t length = strcspn(start, ":\n");
    Function function =
        sketch_function(lines, name, token_at(kept("(%.*s)", (int)length, start)), true);
    function.body = (Token){start + length, strcspn(start + length, "\n")};
    return function;
}

static Functions sketch_python(const char *text)
{
    Functions sketches = {0};
    LineCounter lines = {.at = text};
    ClassAround around = {0};
    for (const char *line = text; *line; line = next_line(line)) {
        size_t indent = strspn(line, " \t");
        if (!isalpha((uint8_t)line[indent]) && line[indent] != '_')
            continue;
        Token first = token_at(line + indent);
        Token second = token_after(first);
        Token third = token_after(second);
        if (token_is(first, "class") && !indent)
            around = (ClassAround){second, indented_block(line, indent)};
        if (token_is(second, "=") && token_is(third, "lambda") && !indent)
            APPEND(&sketches, sketch_lambda(&lines, first, third));
        if (!token_is(first, "def") || !token_is(third, "("))
            continue;
        Function function = sketch_function(&lines, second, third, true);
        function.body = indented_block(closing_token(third).start, indent);
        function.is_local = indent > 0;
        function.owner = owner_at(&around, second);
        function.is_constructor = token_is(second, "__init__");
        APPEND(&sketches, function);
    }
    return sketches;
}

const Language python_language = {
    "Python", ".py", TAKES_CALL, .open = open_python, .list = list_python, .sketch = sketch_python};
