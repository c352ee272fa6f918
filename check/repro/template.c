#include "check/repro/template.h"

#include "check/bundle.h"

#include <string.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz_"

void add_fact(Facts *facts, const char *name, const char *value)
{
    APPEND(facts, (Fact){name, value ? value : ""});
}

void add_condition(Facts *facts, const char *name, bool holds)
{
    add_fact(facts, name, holds ? "yes" : "");
}

static const char *value_of(const Facts *facts, const char *name)
{
    for (size_t i = facts->count; i-- > 0;)
        if (strcmp(facts->list[i].name, name) == 0)
            return facts->list[i].value;
    return "";
}

static bool any_holds(const Facts *facts, const char *word)
{
    Words choices = words_split(word, "|");
    EACH_WORD (choice, &choices) {
        bool is_negated = *choice == '!';
        bool is_empty = !*value_of(facts, choice + is_negated);
        if (is_empty == is_negated)
            return true;
    }
    return false;
}

static bool all_hold(const Facts *facts, const char *condition)
{
    Words words = words_of(condition);
    EACH_WORD (word, &words)
        if (!any_holds(facts, word))
            return false;
    return true;
}

static void add_line(Buffer *out, const char *line, const Facts *facts)
{
    size_t start = out->size;
    size_t indent = strspn(line, " ");
    const char *next_line = kept("\n%*s", (int)indent, "");
    for (const char *at = line; *at;) {
        size_t length = *at == '@' ? strspn(at + 1, NAME_LETTERS) : 0;
        if (length && at[1 + length] == '@') {
            const char *value = value_of(facts, kept("%.*s", (int)length, at + 1));
            buffer_print(out, "%s", replaced(value, "\n", next_line));
            at += length + 2;
        } else {
            buffer_add(out, at++, 1);
        }
    }
    if (*line && out->size == start + indent)
        buffer_cut(out, start);
    else
        buffer_print(out, "\n");
}

const char *fill_in(const char *template, const Facts *facts)
{
    Words lines = words_split(template, "\n");
    words_cut(&lines, lines.count - 1);
    Buffer out = {0};
    uint64_t skipping = 0; /* a bit for each open @if, the innermost lowest */
    EACH_WORD (line, &lines) {
        if (starts_with(line, "@if "))
            skipping = skipping << 1 | !all_hold(facts, line + strlen("@if "));
        else if (strcmp(line, "@else") == 0)
            skipping ^= 1;
        else if (strcmp(line, "@end") == 0)
            skipping >>= 1;
        else if (!skipping)
            add_line(&out, line, facts);
    }
    return without_last_newline(buffer_keep(&out));
}

const char *fill_in_bundled(const char *name, const Facts *facts)
{
    return fill_in(read_text(unbundle(kept("%s.in", name))), facts);
}
