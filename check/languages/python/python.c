#include "check/languages/script/script.h"

static const Interpreter python = {.program = "python3",
                                   .option = "-B",
                                   .environment = "PYTHONHASHSEED=0", /* so that findings repeat */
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

const Language python_language = {"Python", ".py", TAKES_CALL, .open = open_python};
