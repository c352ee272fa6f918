/* Splits C or C++ into words and marks, passing over literals and comments. */
#ifndef CHECK_SIGNATURE_TOKENS_H
#define CHECK_SIGNATURE_TOKENS_H

#include "base/basics.h"

typedef struct {
    const char *start;
    size_t length; /* 0 at the end */
} Token;

/* The token at or after `at`. A line that starts with # is one token. */
Token token_at(const char *at);
Token token_after(Token token);

/* Whether it is one of the blank-separated spellings. */
bool token_is(Token token, const char *spellings);
bool token_is_name(Token token);

/* The bracket that closes this one: ), ], } or >. */
Token closing_token(Token opening);

/* The comma or bracket that ends the argument or parameter which begins at this token. */
Token end_of_item(Token first, bool angles_nest);

#endif
