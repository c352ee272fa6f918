#include "terminal.h"

#include "process.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROGRESS_WIDTH = 79 };

static bool showing;

static bool takes_escapes(int file)
{
    const char *terminal = getenv("TERM");
    return isatty(file) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void progress(const char *message, ...)
{
    static double due;
    double now = seconds_now();
    if (due == 0)
        due = takes_escapes(STDERR_FILENO) ? now + 0.3 : -1;
    if (due < 0 || now < due)
        return;
    due = now + 0.1;
    char line[PROGRESS_WIDTH + 1];
    va_list values;
    va_start(values, message);
    vsnprintf(line, sizeof line, message, values);
    va_end(values);
    fflush(stdout);
    fprintf(stderr, "\r\033[K%s", line);
    showing = true;
}

void progress_clear(void)
{
    if (showing)
        fputs("\r\033[K", stderr);
    showing = false;
}

void print_verdict(bool passed)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *word = passed ? "PASS" : "FAIL";
    progress_clear();
    if (takes_escapes(STDOUT_FILENO) && !(no_colour && *no_colour))
        printf("\033[1;%dm%s\033[0m", passed ? 32 : 31, word);
    else
        fputs(word, stdout);
}

void print_line(const char *message, ...)
{
    va_list values;
    va_start(values, message);
    char *text = format_list(message, values);
    va_end(values);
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
