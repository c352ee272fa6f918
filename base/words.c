#include "base/words.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

void words_take(Words *words, char *word)
{
    APPEND(words, keep(word));
    APPEND(words, NULL);
    words->count--;
}

void words_add_all(Words *words, const char *const *strings)
{
    for (; *strings; strings++)
        words_add(words, "%s", *strings);
}

Words words_from(const char *const *strings)
{
    Words words = {0};
    words_add_all(&words, strings);
    return words;
}

Words words_copy(const Words *words)
{
    Words copy = {0};
    words_join(&copy, words);
    return copy;
}

Words words_of(const char *blank_separated)
{
    Words words = {0};
    words_add_each(&words, blank_separated);
    return words;
}

Words words_split(const char *text, const char *separators)
{
    Words parts = {0};
    for (const char *at = text;; at++) {
        size_t length = strcspn(at, separators);
        words_add(&parts, "%.*s", (int)length, at);
        at += length;
        if (!*at)
            return parts;
    }
}

const char *words_joined(const Words *words, const char *joint)
{
    Buffer text = {0};
    for (size_t i = 0; i < words->count; i++)
        buffer_print(&text, "%s%s", i ? joint : "", words->list[i]);
    return buffer_keep(&text);
}

const char *words_framed(const Words *words, const char *before, const char *after)
{
    Buffer text = {0};
    EACH_WORD (word, words)
        buffer_print(&text, "%s%s%s", before, word, after);
    return buffer_keep(&text);
}

void words_add_each(Words *words, const char *blank_separated)
{
    for (const char *at = blank_separated; *(at += strspn(at, " ")); at += strcspn(at, " "))
        words_add(words, "%.*s", (int)strcspn(at, " "), at);
}

bool words_add_once(Words *words, const char *word)
{
    if (words_contain(words, word))
        return false;
    words_add(words, "%s", word);
    return true;
}

void words_join(Words *words, const Words *more)
{
    for (size_t i = 0; i < more->count; i++)
        words_add(words, "%s", more->list[i]);
}

bool words_contain(const Words *words, const char *word)
{
    for (size_t i = 0; i < words->count; i++)
        if (strcmp(words->list[i], word) == 0)
            return true;
    return false;
}

void words_cut(Words *words, size_t count)
{
    if (count < words->count) {
        words->count = count;
        words->list[count] = NULL;
    }
}

bool words_add_folder(Words *paths, const char *folder, const char *marker)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.' && strstr(entries[i]->d_name, marker))
            words_add(paths, "%s%s%s", folder, has_ending(folder, "/") ? "" : "/",
                      entries[i]->d_name);
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
    return count >= 0;
}

static bool is_showable(const char *text)
{
    while (showable_length(text))
        text += showable_length(text);
    return *text == '\0';
}

static void print_quoted(Buffer *line, const char *text)
{
    buffer_print(line, "'");
    for (const char *at = text; *at; at++) {
        if (*at == '\'')
            buffer_print(line, "'\\''");
        else
            buffer_add(line, at, 1);
    }
    buffer_print(line, "'");
}

/* As printf's %b reads it. */
static void print_escaped(Buffer *out, const char *text, const char *end)
{
    for (const char *at = text; at < end;) {
        size_t length = showable_length(at);
        if (*at == '\\')
            buffer_print(out, "\\\\");
        else if (*at == '\n')
            buffer_print(out, "\\n");
        else if (length == 0)
            buffer_print(out, "\\0%03o", (uint8_t)*at);
        else
            buffer_add(out, at, length);
        at += larger(length, 1);
    }
}

/* Quotes have no escapes in sh, and dash lacks $'...', so printf makes the bytes. $(...) drops newlines
 * at the end; those come from IFS, which a shell starts with as a blank, a tab and a newline. */
static void print_through_printf(Buffer *line, const char *word)
{
    const char *end = word + strlen(word);
    while (end > word && end[-1] == '\n')
        end--;
    Buffer escaped = {0};
    print_escaped(&escaped, word, end);
    buffer_print(line, "\"$(printf %%b ");
    print_quoted(line, buffer_text(&escaped));
    buffer_print(line, ")");
    for (; *end; end++)
        buffer_print(line, "${IFS#??}");
    buffer_print(line, "\"");
    buffer_free(&escaped);
}

void buffer_print_word(Buffer *line, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-=.,/:@";
    if (line->size)
        buffer_print(line, " ");
    if (*word && word[strspn(word, plain)] == '\0')
        buffer_print(line, "%s", word);
    else if (is_showable(word))
        print_quoted(line, word);
    else
        print_through_printf(line, word);
}

const char *shell_word(const char *word)
{
    Buffer line = {0};
    buffer_print_word(&line, word);
    return buffer_keep(&line);
}

bool mentions_any(const char *text, Words words)
{
    EACH_WORD (word, &words)
        if (strstr(text, word))
            return true;
    return false;
}

size_t count_mentions(const char *text, const char *word)
{
    size_t count = 0;
    for (const char *at = text; (at = strstr(at, word)); at++)
        count++;
    return count;
}

bool is_span_listed(const char *word, size_t size, const char *list)
{
    for (const char *at = list; *at;) {
        size_t length = strcspn(at, " ");
        if (length && length == size && memcmp(at, word, size) == 0)
            return true;
        at += length + (at[length] == ' ');
    }
    return false;
}

bool is_listed(const char *word, const char *list)
{
    return is_span_listed(word, strlen(word), list);
}

bool has_ending(const char *name, const char *endings)
{
    size_t size = strlen(name);
    for (const char *at = endings; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
        size_t length = strcspn(at, " ");
        if (length <= size && strncmp(name + size - length, at, length) == 0)
            return true;
    }
    return false;
}

bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool has_ending_in_any_case(const char *name, const char *endings)
{
    char *lower = format("%s", name);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((uint8_t)*at);
    bool found = has_ending(lower, endings);
    free(lower);
    return found;
}

/* Levenshtein's, one row at a time. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t length = strlen(b);
    size_t *row = keep(allocate(length + 1, sizeof *row));
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replacing = diagonal + (strncasecmp(a, &b[j - 1], 1) != 0);
            diagonal = row[j];
            row[j] = smaller(replacing, smaller(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *nearest_word(const Words *words, const char *word)
{
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    EACH_WORD (each, words) {
        size_t distance = edit_distance(word, each);
        if (distance < least) {
            nearest = each;
            least = distance;
        }
    }
    return nearest;
}
