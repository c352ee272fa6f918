/* From the bytes of a file to JSON that cJSON reads without loss or leniency. */
#ifndef ORACLE_VECTORS_JSON_TEXT_H
#define ORACLE_VECTORS_JSON_TEXT_H

#include "base/text.h"

#include <cjson/cJSON.h>

/* cJSON ends a string at a NUL, so in its strings \u0000 stands as these two bytes, which valid
 * UTF-8 never holds. */
#define JSON_NUL "\xc0\x80"

typedef struct {
    char message[400];
} Problem;

/* Sets the message and gives false. */
#define REFUSE(problem, ...) DESCRIBE((problem)->message, __VA_ARGS__)

typedef struct {
    cJSON *root;
    Buffer utf8;         /* the file as UTF-8, without a byte-order mark */
    size_t last_bracket; /* where in it the last array ends */
    size_t top_number;   /* where the last number at the top level begins */
} JsonText;

/* Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Free it either way. */
bool json_text_parse(JsonText *json, const uint8_t *data, size_t size, Problem *problem);
void json_text_free(JsonText *json);

/* The line of a member's key. For any other item it is that of the next key, if there is one. */
size_t json_line_of(const JsonText *json, const cJSON *item);

/* Hands it over to the task. It may be NULL. */
cJSON *keep_json(cJSON *json);

/* The string under this key, or NULL. */
const char *json_string_at(const cJSON *object, const char *key);

#endif
