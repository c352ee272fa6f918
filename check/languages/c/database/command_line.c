/* A recorded command line as words, with its response files read in. */
#include "check/languages/c/database/recorded.h"

#include "base/system/paths.h"

#include <string.h>
#include <sys/stat.h>

#define BLANKS " \t\n\r\f\v"

/* For one command. A response file may name itself. */
enum { MOST_RESPONSE_FILES = 64 };

typedef enum { SHELL, RESPONSE_FILE } Quoting;

const char *origin_path(const Origin *origin, const char *path)
{
    return moved_path(origin->move, path_from(origin->folder, path));
}

bool read_regular_file(Buffer *text, const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && buffer_read_file(text, path);
}

static bool escapes_next(const char *at, char quote, Quoting quoting)
{
    if (at[0] != '\\' || at[1] == '\0')
        return false;
    if (!quote || quoting == RESPONSE_FILE)
        return true;
    return quote == '"' && strchr("\"\\$`", at[1]);
}

/* Returns where the word ends. */
static const char *add_word(Words *words, const char *at, Quoting quoting)
{
    Buffer word = {0};
    for (char quote = 0; *at && (quote || !strchr(BLANKS, *at)); at++) {
        if (escapes_next(at, quote, quoting))
            buffer_add(&word, ++at, 1);
        else if (*at == quote)
            quote = 0;
        else if (!quote && strchr("\"'", *at))
            quote = *at;
        else
            buffer_add(&word, at, 1);
    }
    words_take(words, buffer_text(&word));
    return at;
}

static Words split(const char *text, Quoting quoting)
{
    Words words = {0};
    for (text += strspn(text, BLANKS); *text; text += strspn(text, BLANKS))
        text = add_word(&words, text, quoting);
    return words;
}

Words split_command_line(const char *line)
{
    return split(line, SHELL);
}

/* Compilers look for a nested file from their own folder too, not from that of the outer file. */
static void expand(Words *expanded, const Words *words, const Origin *origin, size_t *files)
{
    EACH_WORD (word, words) {
        Buffer text = {0};
        if (word[0] == '@' && *files < MOST_RESPONSE_FILES &&
            origin->read_file(&text, origin_path(origin, word + 1))) {
            ++*files;
            Words inner = split(buffer_text(&text), RESPONSE_FILE);
            expand(expanded, &inner, origin, files);
        } else {
            words_add(expanded, "%s", word);
        }
        buffer_free(&text);
    }
}

Words with_response_files(const Words *words, const Origin *origin)
{
    Words expanded = {0};
    size_t files = 0;
    expand(&expanded, words, origin, &files);
    return expanded;
}
