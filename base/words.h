/* Lists of strings: command lines, environments and paths. */
#ifndef BASE_WORDS_H
#define BASE_WORDS_H

#include "base/list.h"
#include "base/text.h"

/* A NULL-ended list of strings, which all last as long as the task. All zeros is an empty one. */
typedef LIST_OF(char *) Words;

#define words_add(words, ...) words_take(words, format(__VA_ARGS__))
void words_take(Words *words, char *word);

/* Copies of these strings, as a new list or added to one. A NULL ends them. */
#define WORDS(...) words_from((const char *const[]){__VA_ARGS__, NULL})
#define ADD_WORDS(words, ...) words_add_all(words, (const char *const[]){__VA_ARGS__, NULL})
Words words_from(const char *const *strings);
void words_add_all(Words *words, const char *const *strings);
Words words_copy(const Words *words);

/* The blank-separated words of a string literal, as a new list or added to one. */
Words words_of(const char *blank_separated);
void words_add_each(Words *words, const char *blank_separated);

/* The parts between each of these characters, the empty ones too. */
Words words_split(const char *text, const char *separators);

/* All of them as one text, with this between. */
const char *words_joined(const Words *words, const char *joint);

/* The same with something before and after each. */
const char *words_framed(const Words *words, const char *before, const char *after);

// NOLINTBEGIN(bugprone-macro-parentheses): `word` is a name that is declared
#define EACH_WORD(word, words)                                                                     \
    for (char **word##_at = (words)->list, *word; word##_at && (word = *word##_at); word##_at++)
// NOLINTEND(bugprone-macro-parentheses)

/* Adds the word unless it is there already. Returns whether it was new. */
bool words_add_once(Words *words, const char *word);
void words_join(Words *words, const Words *more);
bool words_contain(const Words *words, const char *word);
void words_cut(Words *words, size_t count);

/* Adds the paths of the folder's entries whose names hold the marker, sorted, without hidden ones. On
 * failure errno says why. */
bool words_add_folder(Words *paths, const char *folder, const char *marker);

/* The word as POSIX sh reads it, in showable characters only. The second appends it after a blank. */
const char *shell_word(const char *word);
void buffer_print_word(Buffer *line, const char *word);

/* The one that the fewest edits turn the word into, whatever the case of its letters. */
const char *nearest_word(const Words *words, const char *word);

/* Whether the text holds any of the words, also within a longer one. */
bool mentions_any(const char *text, Words words);
size_t count_mentions(const char *text, const char *word);

/* Whether the word is one of the blank-separated ones. The second is for a word without a NUL. */
bool is_listed(const char *word, const char *list);
bool is_span_listed(const char *word, size_t size, const char *list);

/* Whether the name ends with one of the blank-separated endings. */
bool has_ending(const char *name, const char *endings);

/* The same for endings in small letters, which the name may have in capitals. */
bool has_ending_in_any_case(const char *name, const char *endings);

bool starts_with(const char *text, const char *start);

#endif
