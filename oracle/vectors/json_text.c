#include "oracle/vectors/json_text.h"

#include "base/fatal.h"

#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_NESTING = 64, EXACT_DIGITS = 15 };

static size_t line_at_offset(const Buffer *text, size_t at)
{
    size_t line = 1;
    for (size_t i = 0; i < at && i < text->size; i++)
        line += text->data[i] == '\n' || (text->data[i] == '\r' && text->data[i + 1] != '\n');
    return line;
}

static bool reject(Problem *problem, const Buffer *text, size_t at, const char *cause)
{
    return REFUSE(problem, "line %zu: %s", line_at_offset(text, at), cause);
}

static bool convert(const char *encoding, const uint8_t *data, size_t size, Buffer *utf8)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        die("this system's iconv cannot read %s", encoding);
    size_t room = 2 * size;
    char *in = (char *)data;
    char *out = memset(buffer_extend(utf8, room), 0, room);
    bool whole = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    buffer_cut(utf8, utf8->size - room);
    return whole;
}

static bool decode(const uint8_t *data, size_t size, Buffer *utf8, Problem *problem)
{
    const char *encoding = wide_encoding(data, size);
    if (!encoding) {
        buffer_add(utf8, data, size);
    } else if (!convert(encoding, data, size, utf8)) {
        char cause[40];
        DESCRIBE(cause, "invalid %s", encoding);
        return reject(problem, utf8, utf8->size, cause);
    }
    if (strncmp(buffer_text(utf8), "\xef\xbb\xbf", 3) == 0) {
        memmove(utf8->data, utf8->data + 3, utf8->size - 3);
        buffer_cut(utf8, utf8->size - 3);
    }
    return true;
}

/* Walks the text once, refusing what cJSON would let through, and copies it for cJSON. */
typedef struct {
    const Buffer *text;
    size_t at;
    Buffer out;
} Scanner;

static const char *here(const Scanner *s)
{
    return (const char *)s->text->data + s->at;
}

static void copy(Scanner *s, size_t size)
{
    buffer_add(&s->out, here(s), size);
    s->at += size;
}

/* The value of the \uXXXX at `text`, or -1. */
static long code_unit(const char *text)
{
    char digits[5] = "";
    if (text[0] != '\\' || text[1] != 'u')
        return -1;
    for (size_t i = 0; i < 4; i++) {
        if (!isxdigit((uint8_t)text[2 + i]))
            return -1;
        digits[i] = text[2 + i];
    }
    return strtol(digits, NULL, 16);
}

static const char *scan_escape(Scanner *s)
{
    const char *text = here(s);
    long unit = code_unit(text);
    if (text[1] && strchr("\"\\/bfnrt", text[1])) {
        copy(s, 2);
    } else if (unit < 0) {
        return "invalid escape; other bytes are written as {\"hex\": ...}";
    } else if (unit == 0) {
        buffer_add(&s->out, JSON_NUL, 2);
        s->at += 6;
    } else if (unit >> 11 != 0xd800 >> 11) {
        copy(s, 6);
    } else if (unit < 0xdc00 && code_unit(text + 6) >= 0xdc00 && code_unit(text + 6) <= 0xdfff) {
        copy(s, 12);
    } else {
        return "invalid escape: half of a surrogate pair";
    }
    return NULL;
}

static const char *scan_string(Scanner *s)
{
    for (copy(s, 1); *here(s) != '"';) {
        size_t length = utf8_length((const uint8_t *)here(s), s->text->size - s->at);
        if (s->at == s->text->size || *here(s) == '\n' || *here(s) == '\r')
            return "invalid JSON: a string does not end on its line";
        if ((uint8_t)*here(s) < 0x20)
            return "invalid JSON: a control character in a string must be escaped";
        if (length == 0)
            return "invalid UTF-8; save the file as UTF-8, or write these bytes as {\"hex\": ...}";
        if (*here(s) != '\\') {
            copy(s, length);
            continue;
        }
        const char *cause = scan_escape(s);
        if (cause)
            return cause;
    }
    copy(s, 1);
    return NULL;
}

static const char *skip_digits(const char *text)
{
    while (isdigit((uint8_t)*text))
        text++;
    return text;
}

/* How many digits lie from the first that is not 0 to the last. */
static size_t significant_digits(const char *from, const char *to)
{
    size_t seen = 0;
    size_t significant = 0;
    for (; from < to; from++) {
        seen += *from != '.' && (seen || *from != '0');
        if (*from > '0')
            significant = seen;
    }
    return significant;
}

static const char *scan_number(Scanner *s)
{
    static const char malformed[] = "invalid JSON: a malformed number";
    const char *digits = here(s) + (*here(s) == '-');
    const char *end = skip_digits(digits);
    if (end == digits || (*digits == '0' && end > digits + 1))
        return malformed;
    if (*end == '.' && !isdigit((uint8_t)end[1]))
        return malformed;
    if (*end == '.')
        end = skip_digits(end + 1);
    /* A double would round such a number, perhaps to a whole one. */
    bool too_fine = significant_digits(digits, end) > EXACT_DIGITS;
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        end = skip_digits(exponent);
        if (end == exponent)
            return malformed;
        too_fine = too_fine || strtol(exponent, NULL, 10) > 99;
    }
    if (too_fine)
        return "a number past the limit of 15 digits, which cannot be read exactly";
    copy(s, (size_t)(end - here(s)));
    return NULL;
}

static const char *scan_word(Scanner *s)
{
    size_t length = 0;
    while (isalpha((uint8_t)here(s)[length]))
        length++;
    const char *word = *here(s) == 't' ? "true" : *here(s) == 'f' ? "false" : "null";
    if (length != strlen(word) || strncmp(here(s), word, length) != 0)
        return "invalid JSON: a word without quotes that is not true, false or null";
    copy(s, length);
    return NULL;
}

static bool is_trailing_comma(const char *at)
{
    const char *next = *at == ',' ? at + 1 + strspn(at + 1, " \t\r\n") : "";
    return *next == ']' || *next == '}';
}

static const char *scan(Scanner *s, JsonText *json)
{
    const char *cause = NULL;
    for (int depth = 0; !cause && s->at < s->text->size;) {
        uint8_t next = (uint8_t)*here(s);
        depth += (next == '[' || next == '{') - (next == ']' || next == '}');
        if (next == ']')
            json->last_bracket = s->at;
        if (depth == 1 && isdigit(next))
            json->top_number = s->at;
        if (depth > DEEPEST_NESTING)
            cause = "nested past the limit of 64 levels";
        else if (next == '"')
            cause = scan_string(s);
        else if (next == '-' || isdigit(next))
            cause = scan_number(s);
        else if (next == '/' || next == '#')
            cause = "invalid JSON: it has no comments; use the key \"comment\"";
        else if (is_trailing_comma(here(s)))
            cause = "invalid JSON: a trailing comma; remove the one after the last item";
        else if (next == '`' || strncmp(here(s), "~~~", 3) == 0 ||
                 (s->at == 0 && next != '{' && strstr(here(s), "\n```")))
            cause = "invalid JSON: a Markdown code fence; keep only the JSON inside it";
        else if (next == '\'' || strncmp(here(s), "\xe2\x80\x9c", 3) == 0)
            cause = "invalid JSON: strings and keys take straight double quotes";
        else if (isalpha(next))
            cause = scan_word(s);
        else if (next >= 0x7f || (next < 0x20 && next != '\n' && next != '\r' && next != '\t'))
            cause = "invalid JSON: a stray character outside a string";
        else
            copy(s, 1);
    }
    return cause;
}

static const char *syntax_error(const char *start, const char *at)
{
    if (start[strspn(start, " \t\r\n")] == '\0')
        return "invalid JSON: the file is empty";
    if (*at == '\0')
        return "invalid JSON: the file ends too soon";
    return "invalid JSON: a comma, colon or bracket is missing or misplaced";
}

bool json_text_parse(JsonText *json, const uint8_t *data, size_t size, Problem *problem)
{
    *json = (JsonText){0};
    if (!decode(data, size, &json->utf8, problem))
        return false;
    Scanner scanner = {.text = &json->utf8};
    const char *cause = scan(&scanner, json);
    if (cause) {
        reject(problem, &json->utf8, scanner.at, cause);
    } else {
        const char *start = buffer_text(&scanner.out);
        const char *end = start;
        json->root = cJSON_ParseWithLengthOpts(start, scanner.out.size + 1, &end, true);
        if (!json->root)
            reject(problem, &scanner.out, (size_t)(end - start), syntax_error(start, end));
    }
    buffer_free(&scanner.out);
    return json->root;
}

void json_text_free(JsonText *json)
{
    cJSON_Delete(json->root);
    buffer_free(&json->utf8);
    json->root = NULL;
}

/* Counts the keys that come before the item in the text. True once it is reached. */
static bool count_keys_before(const cJSON *node, const cJSON *item, size_t *keys)
{
    if (node == item)
        return true;
    *keys += node->string != NULL;
    for (const cJSON *child = node->child; child; child = child->next)
        if (count_keys_before(child, item, keys))
            return true;
    return false;
}

size_t json_line_of(const JsonText *json, const cJSON *item)
{
    size_t keys = 0;
    count_keys_before(json->root, item, &keys);
    const char *text = (const char *)json->utf8.data;
    const char *string = text;
    for (const char *at = text; *at; at++) {
        if (*at == ':' && keys-- == 0)
            break;
        if (*at != '"')
            continue;
        for (string = at++; *at != '"'; at++)
            at += *at == '\\';
    }
    return line_at_offset(&json->utf8, (size_t)(string - text));
}

static void release_json(void *json)
{
    cJSON_Delete(json);
}

cJSON *keep_json(cJSON *json)
{
    keep_with(release_json, json);
    return json;
}

const char *json_string_at(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}
