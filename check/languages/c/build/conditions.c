/* A search may stand behind an #if, for a macro that its own build defines. */
#include "check/languages/c/build/build.h"

#include "base/system/paths.h"

#include <string.h>

/* An #if or its kin, as far as the line in question. */
typedef struct {
    const char *directive; /* such as "ifdef X" */
    bool is_in_else;
} Condition;

typedef LIST_OF(Condition) Conditions;

static void follow(Conditions *open, const char *directive)
{
    Token word = token_at(directive);
    if (token_is(word, "if ifdef ifndef"))
        APPEND(open, (Condition){word.start, .is_in_else = false});
    else if (open->count && token_is(word, "endif"))
        open->count--;
    else if (open->count && token_is(word, "else"))
        open->list[open->count - 1].is_in_else = true;
    else if (open->count && token_is(word, "elif"))
        open->list[open->count - 1] = (Condition){word.start, .is_in_else = false};
}

/* NULL for a macro that only another system or compiler would define. */
static const char *flag_defining(const char *macro)
{
    if (fits_pattern(macro, "__USE_* _GNU_SOURCE _BSD_SOURCE"))
        return "-D_GNU_SOURCE";
    if (fits_pattern(macro, "__SS*E* __AVX* __BMI*"))
        return "-march=native";
    return *macro == '_' ? NULL : kept("-D%s", macro);
}

static void add_flags_for(const Condition *condition, Words *flags)
{
    Token token = token_at(condition->directive);
    bool wants_absence = token_is(token, "ifndef") != condition->is_in_else;
    bool is_negated = false;
    for (token = token_after(token); token.length; token = token_after(token)) {
        if (token_is(token, "!"))
            is_negated = true;
        if (!token_is_name(token) || token_is(token, "defined"))
            continue;
        const char *flag = flag_defining(token_text(token));
        if (flag && is_negated == wants_absence)
            words_add_once(flags, flag);
        is_negated = false;
    }
}

Guard guard_of_line(const char *text, size_t line)
{
    Conditions open = {0};
    LineCounter lines = {.at = text};
    for (Token token = token_at(text); token.length && line_at(&lines, token.start) < line;
         token = token_after(token))
        if (*token.start == '#')
            follow(&open, token_text(token) + 1);
    Guard guard = {0};
    const char *outer = NULL;
    EACH (const Condition, each, &open) {
        const char *words = kept("#%.*s", (int)strcspn(each->directive, "/\r"), each->directive);
        if (each->is_in_else)
            words = kept("the #else of %s", words);
        guard.words = outer ? kept("%s, inside %s", words, outer) : words;
        /* An #ifndef, such as a header's own, mostly holds. */
        if (each->is_in_else || !token_is(token_at(each->directive), "ifndef"))
            outer = guard.words;
        if (!each->is_in_else && token_is(token_after(token_at(each->directive)), "0"))
            guard.is_never_met = true;
        add_flags_for(each, &guard.flags);
    }
    return guard;
}
