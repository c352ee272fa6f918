/* Bytes as text: hex, UTF-8, and what is safe to show. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/buffer.h"

/* Appends the bytes that hex digits of either case stand for, with blanks allowed between bytes.
 * Returns NULL, or what is wrong. */
const char *buffer_add_hex(Buffer *buffer, const char *digits);
void buffer_print_hex(Buffer *buffer, const uint8_t *data, size_t size);

/* The length of the valid UTF-8 character at `data`, or 0. */
size_t utf8_length(const uint8_t *data, size_t size);

/* Such as "UTF-16LE", if the bytes start with the mark of a wide encoding; otherwise NULL. */
const char *marked_encoding(const uint8_t *data, size_t size);

/* The same for code or JSON. That starts with ASCII, so zeros give away an encoding without a mark. */
const char *wide_encoding(const uint8_t *data, size_t size);

/* Refuses a file in such an encoding, which no compiler or interpreter reads. */
bool require_narrow_file(const char *path);

/* The length of the text's first character if that is safe in a terminal and in XML. For a control
 * character, invalid UTF-8 or the text's end it is 0. */
size_t showable_length(const char *text);

/* Appends text, with \xNN for each byte that is not showable. */
void buffer_print_safely(Buffer *buffer, const char *text);

/* The same as a new text, by any such rule for the length of a character that may stay. */
const char *escaped_unless(size_t (*safe_length)(const char *text), const char *text);

const char *without_last_newline(const char *text);

/* With each `old` replaced, from the left. `old` is not empty. */
const char *replaced(const char *text, const char *old, const char *new);

#endif
