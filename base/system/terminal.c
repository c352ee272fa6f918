#include "base/system/terminal.h"

#include "base/fatal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROGRESS_WIDTH = 79 };

static bool showing;
static bool is_diverted, had_colour;

static bool takes_escapes(int file)
{
    const char *terminal = getenv("TERM");
    return isatty(file) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool progress_is_due(void)
{
    static double due;
    double now = seconds_now();
    if (due == 0)
        due = takes_escapes(STDERR_FILENO) ? now + 0.3 : -1;
    if (is_diverted || due < 0 || now < due)
        return false;
    due = now + 0.1;
    return true;
}

void progress_show(char *line)
{
    fflush(stdout);
    Buffer safe = {0};
    buffer_print_safely(&safe, line);
    fprintf(stderr, "\r\033[K%.*s", PROGRESS_WIDTH, buffer_text(&safe));
    buffer_free(&safe);
    free(line);
    showing = true;
}

void progress_clear(void)
{
    if (showing)
        fputs("\r\033[K", stderr);
    showing = false;
}

static bool has_colour(void)
{
    const char *no_colour = getenv("NO_COLOR");
    if (is_diverted)
        return had_colour;
    return takes_escapes(STDOUT_FILENO) && !(no_colour && *no_colour);
}

void divert_output(int file)
{
    had_colour = has_colour();
    is_diverted = true;
    showing = false;
    dup2(file, STDOUT_FILENO);
}

void print_status(bool passed)
{
    const char *word = passed ? "PASS" : "FAIL";
    progress_clear();
    if (has_colour())
        printf("\033[1;%dm%s\033[0m", passed ? 32 : 31, word);
    else
        fputs(word, stdout);
}

void print_safely(char *text)
{
    Buffer safe = {0};
    buffer_print_safely(&safe, text);
    progress_clear();
    puts(buffer_text(&safe));
    buffer_free(&safe);
    free(text);
}

void flush_output(void)
{
    progress_clear();
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write to standard output: %s", last_error());
}
