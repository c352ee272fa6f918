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

static bool is_continued(Token line)
{
    const char *text = token_text(line);
    const char *comment = NULL;
    for (Token token = token_at(text + 1); token.length; token = token_after(token))
        comment = token.start + token.length;
    comment = comment ? strstr(comment, "/*") : NULL;
    return has_ending(text, "\\ \\\r") || (comment && !strstr(comment, "*/"));
}

Token with_continuation(Token token)
{
    while (*token.start == '#' && token.start[token.length] && is_continued(token))
        token.length += 1 + strcspn(token.start + token.length + 1, "\n");
    return token;
}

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
static const char *flag_defining(const char *macro, const Target *target)
{
    if (fits_pattern(macro, "__USE_* _GNU_SOURCE _BSD_SOURCE"))
        return "-D_GNU_SOURCE";
    for (size_t i = 0; is_foreign_target(target) && target->extensions[i].flag; i++)
        if (has_word(target->extensions[i].macros, macro))
            return target->extensions[i].flag;
    if (!is_foreign_target(target) && fits_pattern(macro, "__SS*E* __AVX* __BMI*"))
        return "-march=native";
    return *macro == '_' ? NULL : kept("-D%s", macro);
}

static void add_flags_for(const Condition *condition, const Target *target, Words *flags)
{
    Token token = token_at(condition->directive);
    bool wants_absence = token_is(token, "ifndef") != condition->is_in_else;
    bool is_negated = false;
    for (token = token_after(token); token.length; token = token_after(token)) {
        if (token_is(token, "!"))
            is_negated = true;
        if (!token_is_name(token) || token_is(token, "defined"))
            continue;
        const char *flag = flag_defining(token_text(token), target);
        if (flag && is_negated == wants_absence)
            words_add_once(flags, flag);
        is_negated = false;
    }
}

/* On one line, and without comments. */
static const char *directive_in_words(const char *directive)
{
    Buffer words = {0};
    const char *end = NULL;
    for (Token token = token_at(directive); token.length; token = token_after(token)) {
        if (*token.start == '\\')
            continue;
        buffer_print(&words, "%s%s", end && end < token.start ? " " : "", token_text(token));
        end = token.start + token.length;
    }
    return kept("#%s", (char *)buffer_keep(&words));
}

static const Target *target_defining(const Condition *condition, const Target *current)
{
    for (size_t i = 0; target_at(i) && !condition->is_in_else; i++) {
        const Target *target = target_at(i);
        Words macros = words_of(target->macros);
        for (const Extension *each = target->extensions; each->flag; each++)
            words_add_each(&macros, each->macros);
        EACH_WORD (macro, &macros)
            if (target != current &&
                has_word(condition->directive, words_split(macro, "=").list[0]))
                return is_x86(target) && is_x86(current) ? NULL : target;
    }
    return NULL;
}

Guard guard_of_line(const char *text, size_t line, const Target *target)
{
    Conditions open = {0};
    LineCounter lines = {.at = text};
    for (Token token = token_at(text); token.length && line_at(&lines, token.start) < line;
         token = token_after(token)) {
        token = with_continuation(token);
        if (*token.start == '#')
            follow(&open, token_text(token) + 1);
    }
    Guard guard = {0};
    const char *outer = NULL;
    EACH (const Condition, each, &open) {
        const char *words = directive_in_words(each->directive);
        if (each->is_in_else)
            words = kept("the #else of %s", words);
        ADD_WORDS(&guard.conditions, words);
        guard.words = outer ? kept("%s, inside %s", words, outer) : words;
        /* An #ifndef, such as a header's own, mostly holds. */
        if (each->is_in_else || !token_is(token_at(each->directive), "ifndef"))
            outer = guard.words;
        if (!each->is_in_else && token_is(token_after(token_at(each->directive)), "0"))
            guard.is_never_met = true;
        add_flags_for(each, target, &guard.flags);
        if (!guard.target)
            guard.target = target_defining(each, target ? target : own_target());
    }
    return guard;
}

const char *advice_for(const Guard *guard)
{
    return guard->target ? kept("--target %s", guard->target->name)
                         : "the flags that it needs after --";
}
