/* The functions of a file as its text suggests them, with nothing compiled or run. That is quick, and also
 * shows what the preprocessor leaves out or renames. It may be wrong, so no verdict rests on it.
 * A sketch that `is_alias` is only a name, of which a macro may make a function. */
#ifndef CHECK_LANGUAGES_SKETCH_H
#define CHECK_LANGUAGES_SKETCH_H

#include "check/spec/signature.h"

/* Counts the lines of a text from front to back. */
typedef struct {
    const char *at;
    size_t newlines;
} LineCounter;

size_t line_at(LineCounter *counter, const char *place);

/* A dynamic function of this name, with the parameters that follow the bracket. The name of each is its
 * first word, with any annotation after that; or else its last, with the type before that. */
Function sketch_function(LineCounter *lines, Token name, Token opening, bool names_come_first);

/* The class or struct in braces that the tokens seen so far lie in. All zeros is none. */
typedef struct {
    Token name, block;
} ClassAround;

void note_class(ClassAround *around, Token token);
const char *owner_at(const ClassAround *around, Token token);

/* Whether a ( after this word begins a statement, and not a function. */
bool is_statement_word(Token word);

/* Whether its body has the loops or the calls that a search needs. */
bool seems_to_scan(const Function *sketch);

#endif
