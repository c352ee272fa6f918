/* Lists of strings: command lines, environments and paths. */
#ifndef BASE_WORDS_H
#define BASE_WORDS_H

#include "base/text.h"

/* A NULL-ended list of strings that it owns. All zeros is an empty one. */
typedef struct {
    Buffer pointers;
} Words;

#define words_add(words, ...) words_take(words, format(__VA_ARGS__))
void words_take(Words *words, char *word);

/* Adds each of the blank-separated words of a string literal. */
void words_add_each(Words *words, const char *blank_separated);

/* Adds the word unless it is there already. Returns whether it was new. */
bool words_add_once(Words *words, const char *word);
void words_join(Words *words, const Words *more);
size_t words_count(const Words *words);
char **words_list(const Words *words);
bool words_contain(const Words *words, const char *word);
void words_cut(Words *words, size_t count);
void words_free(Words *words);

/* Adds the paths of the folder's entries whose names hold the marker, sorted, without hidden ones. On
 * failure errno says why. */
bool words_add_folder(Words *paths, const char *folder, const char *marker);

/* Appends a blank and the word as POSIX sh reads it, in showable characters only. */
void buffer_print_word(Buffer *line, const char *word);

/* Whether the word is one of the blank-separated ones. */
bool is_listed(const char *word, const char *list);

/* Whether the name ends with one of the blank-separated endings. */
bool has_ending(const char *name, const char *endings);

/* The same for endings in small letters, which the name may have in capitals. */
bool has_ending_in_any_case(const char *name, const char *endings);

bool starts_with(const char *text, const char *start);

#endif
