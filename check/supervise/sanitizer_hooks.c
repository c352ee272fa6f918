/* Hears each report of the sanitizers in the child, and lets the subject go on from those that are
 * allowed or set aside. */
#include "check/spec/allowed.h"
#include "check/supervise/shared_state.h"
#include "oracle/loading/load.h"

#include <ctype.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void __asan_set_error_report_callback(void (*callback)(const char *)) __attribute__((weak));
const char *__asan_get_report_description(void) __attribute__((weak));
void __msan_unpoison_param(size_t count) __attribute__((weak));
void __msan_scoped_enable_interceptor_checks(void) __attribute__((weak));
void __msan_scoped_disable_interceptor_checks(void) __attribute__((weak));

enum { MOST_ARGUMENTS = 8 };

typedef void ReportReader(const char **verdict, const char **message, const char **file,
                          unsigned *line, unsigned *column, char **address);

static SharedState *state;
static ReportReader *read_report;

uintptr_t hex_after(const char *text, const char *label)
{
    const char *at = strstr(text, label);
    return at ? (uintptr_t)strtoull(at + strlen(label), NULL, 16) : 0;
}

static bool may_go_on(const char *verdict, const char *place, size_t length)
{
    DESCRIBE(state->verdict, "%s", verdict);
    state->site = fingerprint(verdict, strlen(verdict)) ^ fingerprint(place, length);
    return (names_covering(verdict) & state->claims.allowed.names) ||
           site_is_aside(&state->aside, state->site);
}

/* The runtime calls this before it prints. It finds it among the program's exported symbols. */
void __ubsan_on_report(void)
{
    if (!read_report)
        return;
    const char *verdict;
    const char *message;
    const char *file;
    unsigned line;
    unsigned column;
    char *address = NULL;
    read_report(&verdict, &message, &file, &line, &column, &address);
    bool is_note = line == 0 || has_ending(message, "here");
    if (is_note && strcmp(verdict, state->verdict) == 0)
        return;
    state->misused = address ? (uintptr_t)address : hex_after(message, " 0x");
    char place[PATH_MAX];
    DESCRIBE(place, "%s:%u", file, line);
    /* The runtime reports an operation once in a process, whichever of its checks fails. */
    state->operation = fingerprint(place, strlen(place)) + column;
    if (may_go_on(verdict, place, strlen(place)) || site_is_aside(&state->aside, state->operation))
        return;
    dprintf(STDERR_FILENO, "\n%s:%u: runtime error: %c%s\n", place, column,
            tolower((uint8_t)*message), message + (*message != '\0'));
    _exit(SANITIZER_STATUS);
}

/* The place is the first two frames, since the first may be the runtime's own memcmp. */
static void on_bad_access(const char *report)
{
    char place[64] = "";
    const char *at = report;
    for (int frame = 0; frame < 2 && (at = strstr(at + 1, "+0x")); frame++)
        describe(place + strlen(place), sizeof place / 2, "%.*s", (int)strcspn(at, ")"), at);
    const char *verdict = __asan_get_report_description();
    if (state->child.signal || !may_go_on(verdict ? verdict : "", place, strlen(place)))
        _exit(SANITIZER_STATUS);
    dprintf(STDERR_FILENO, WENT_ON);
}

/* The judge is built without MemorySanitizer, and so must say that the arguments are set. What is printed is
 * read within the call, by the judge's own calls of libc. */
static void tell_msan(bool enters)
{
    if (enters)
        __msan_unpoison_param(MOST_ARGUMENTS);
    if (state->claims.shape == SHAPE_PRINTED)
        return;
    if (enters)
        __msan_scoped_enable_interceptor_checks();
    else
        __msan_scoped_disable_interceptor_checks();
}

void hear_sanitizers(SharedState *shared, void *library)
{
    state = shared;
    if (__msan_unpoison_param)
        shared->judge.at_border = tell_msan;
    /* gcc's UBSan comes in with the library, and clang's is part of the ASan that was preloaded. */
    replace_stub(library, "__ubsan_on_report");
    void *reader = dlsym(library, "__ubsan_get_current_report_data");
    if (!reader)
        reader = dlsym(RTLD_DEFAULT, "__ubsan_get_current_report_data");
    memcpy(&read_report, &reader, sizeof reader);
    if (__asan_set_error_report_callback && __asan_get_report_description)
        __asan_set_error_report_callback(on_bad_access);
}
