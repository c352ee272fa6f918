#include "check/languages/script/script.h"
#include "check/languages/sketch.h"

#include <string.h>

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
                                   .signs_of_strings = ""};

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

static Functions sketch_python(const char *text)
{
    Functions sketches = {0};
    LineCounter lines = {.at = text};
    for (const char *line = text; *line; line = next_line(line)) {
        size_t indent = strspn(line, " \t");
        if (!starts_with(line + indent, "def "))
            continue;
        Token name = token_at(line + indent + strlen("def "));
        Token opening = token_after(name);
        if (!token_is(opening, "("))
            continue;
        Function function = sketch_function(&lines, name, opening, true);
        function.body = indented_block(closing_token(opening).start, indent);
        function.is_local = indent > 0;
        APPEND(&sketches, function);
    }
    return sketches;
}

const Language python_language = {
    "Python", ".py", TAKES_CALL, .open = open_python, .list = list_python, .sketch = sketch_python};
