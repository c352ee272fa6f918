/* A file that is taken out of its build may have declarations that no longer compile, and that its
 * search has no need of. They are blanked in the preprocessed text. */
#include "check/languages/c/build/sources.h"

#include "base/system/paths.h"

#include <limits.h>
#include <string.h>

typedef struct {
    Pruning *pruning;
    const char *subject;
    Cursor at;
} Walk;

/* One declaration at the level of a file or a namespace. */
typedef struct {
    Token first, last, name;
    bool has_error, is_function, in_subject, in_call;
} Item;

const char *place_of_error(const char *errors, const char *end)
{
    const char *start = end;
    while (start && start > errors && start[-1] != '\n')
        start--;
    for (const char *at = start; at && at < end; at++)
        if (at[0] == ':' && at[1] >= '1' && at[1] <= '9')
            return kept("%.*s", (int)(at + 1 + strspn(at + 1, "0123456789") - start), start);
    return NULL;
}

void pruning_add_errors(Pruning *pruning, const char *errors)
{
    for (const char *end = errors; (end = strstr(end, " error: ")); end++) {
        const char *place = place_of_error(errors, end);
        if (place && !pruning->first_error)
            pruning->first_error = kept("%s:%.*s", short_path(place), (int)strcspn(end, "\n"), end);
        if (place)
            words_add_once(&pruning->places, place);
    }
}

static void take(Walk *w, Item *item)
{
    char place[PATH_MAX + 24];
    bool same_line = item->last.length && !memchr(item->last.start, '\n',
                                                  (size_t)(w->at.token.start - item->last.start));
    if (!item->has_error && !same_line) {
        DESCRIBE(place, "%s:%zu", w->at.place.file, w->at.place.line);
        item->has_error = words_contain(&w->pruning->places, place);
    }
    item->in_subject = item->in_subject || strcmp(w->at.place.file, w->subject) == 0;
    item->in_call = item->in_call || strcmp(w->at.place.file, "--call") == 0;
    item->last = w->at.token;
    advance(&w->at);
}

static void take_brackets(Walk *w, Item *item)
{
    Token closing = closing_token(w->at.token);
    while (w->at.token.length && w->at.token.start <= closing.start)
        take(w, item);
}

static bool is_bare_call(const Item *item)
{
    return item->name.start == item->first.start && token_is(item->last, ")") &&
           closing_token(token_after(item->name)).start == item->last.start;
}

/* A namespace's opening counts as an item, so that what lies in it is taken one by one. */
static Item read_item(Walk *w)
{
    Item item = {w->at.token, .last = {"", 0}};
    bool opens = false;
    while (w->at.token.length && !(is_bare_call(&item) && !token_is(w->at.token, "{"))) {
        Token token = w->at.token;
        opens = opens || token_is(token, "namespace");
        if (!item.name.length)
            item.name = bracketed_name(token);
        if (token_is(token, "(") && !item.name.length && token_is_name(item.last) &&
            !token_is(item.last, NO_FUNCTIONS))
            item.name = item.last;
        if (token_is(token, "; }") ||
            (token_is(token, "{") && (opens || *item.last.start == '"'))) {
            take(w, &item);
            item.has_error = item.has_error && token_is(token, ";");
            break;
        }
        bool body = token_is(token, "{") && item.name.length;
        if (token_is(token, "( [ {"))
            take_brackets(w, &item);
        else
            take(w, &item);
        item.is_function = item.is_function || body;
        if (body && !token_is(w->at.token, ", ; {"))
            break;
    }
    return item;
}

static bool is_named(const Pruning *pruning, const Item *item)
{
    return item->is_function && pruning->needed &&
           has_name(pruning->needed, token_text(item->name));
}

/* An error is the user's to mend, unless a missing header explains it or it lies in a function that
 * is known not to be the search. */
static bool can_be_spared(const Pruning *pruning, const Item *item)
{
    if (item->in_call)
        return false;
    if (!item->is_function || !item->in_subject || pruning->is_further)
        return pruning->lacks_header && !is_named(pruning, item);
    return pruning->needed && !is_named(pruning, item);
}

/* Lines and their markers stay as they are. */
static void blank(char *text, const Item *item)
{
    for (Token token = item->first; token.length && token.start <= item->last.start;
         token = token_after(token))
        for (size_t i = 0; *token.start != '#' && i < token.length; i++)
            if (token.start[i] != '\n')
                text[token.start - text + (ptrdiff_t)i] = ' ';
}

void prune(Pruning *pruning, char *text, const char *subject)
{
    words_cut(&pruning->macros, 0);
    pruning->declarations = 0;
    Walk w = {pruning, subject, {{text, 0}, {.file = ""}}};
    for (advance(&w.at); pruning->active && w.at.token.length;) {
        Item item = read_item(&w);
        const char *macro = is_bare_call(&item) ? token_text(item.name) : NULL;
        if (macro)
            words_add_once(&pruning->macros, macro);
        bool broken = !macro && item.has_error && can_be_spared(pruning, &item);
        pruning->declarations += broken;
        if (macro || broken)
            blank(text, &item);
    }
}
