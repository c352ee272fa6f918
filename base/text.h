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

/* Appends text with control characters and invalid UTF-8 as \xNN, safe in a terminal or in XML. */
void buffer_print_safely(Buffer *buffer, const char *text);

#endif
