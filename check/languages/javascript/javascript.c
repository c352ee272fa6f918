#include "check/languages/script/script.h"

static const Interpreter node = {.program = "node",
                                 .option = "--no-warnings",
                                 .environment = "",
                                 .driver = "driver.cjs",
                                 .strings = "strings",
                                 .bytes = "Buffers",
                                 .usual_none = "-1 or null",
                                 .unit = 2,
                                 .max_start = ((uint64_t)1 << 53) - 1,
                                 .lets_omit = true,
                                 .signs_of_bytes = "Buffer Uint Int32Array .encode(",
                                 .signs_of_strings = ".char .codePointAt .substr"};

static bool open_javascript(Search *search)
{
    return open_script(&node, search);
}

const Language javascript_language = {"JavaScript", ".js .mjs .cjs", TAKES_CALL,
                                      .open = open_javascript};
