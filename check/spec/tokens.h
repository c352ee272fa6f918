/* Splits code into words and marks, as C and its kin have them, passing over literals and comments. */
#ifndef CHECK_SPEC_TOKENS_H
#define CHECK_SPEC_TOKENS_H

#include "base/words.h"

typedef struct {
    const char *start;
    size_t length; /* 0 at the end */
} Token;

/* The token at or after `at`. A line that starts with # is one token. */
Token token_at(const char *at);
Token token_after(Token token);

const char *token_text(Token token);

/* Whether it is one of the blank-separated spellings. */
bool token_is(Token token, const char *spellings);
bool token_is_name(Token token);

/* The bracket that closes this one: ), ], } or >. If there is none, the end of the text; but a < is
 * then no bracket, and is itself returned. */
Token closing_token(Token opening);

/* From this token to the bracket that closes it. */
Token block_at(Token opening);

/* The comma or bracket that ends the argument or parameter which begins at this token. */
Token end_of_item(Token first);

/* Whether the code has this word at all; and this name, other than as a member. */
bool has_word(const char *code, const char *word);
bool has_name(const char *code, const char *name);

/* The byte that a literal has here, where it may have an escape. Moves on to the last character of that. */
char read_literal_byte(const char **at);

#endif
