#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_UTF8 = 4 };

static int hex_value(char digit)
{
    return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

const char *buffer_add_hex(Buffer *buffer, const char *digits)
{
    for (const char *at = digits; *at; at++) {
        if (isspace((uint8_t)*at))
            continue;
        if (isxdigit((uint8_t)at[0]) && (!at[1] || isspace((uint8_t)at[1])))
            return "each byte needs two hex digits";
        if (!isxdigit((uint8_t)at[0]) || !isxdigit((uint8_t)at[1]))
            return "only hex digits and blanks are allowed";
        buffer_fill(buffer, (uint8_t)(hex_value(at[0]) * 16 + hex_value(at[1])), 1);
        at++;
    }
    return NULL;
}

void buffer_print_hex(Buffer *buffer, const uint8_t *data, size_t size)
{
    static const uint8_t digits[] = "0123456789abcdef";
    uint8_t *out = buffer_extend(buffer, 2 * size);
    for (size_t i = 0; i < size; i++) {
        out[2 * i] = digits[data[i] >> 4];
        out[2 * i + 1] = digits[data[i] & 15];
    }
}

size_t utf8_length(const uint8_t *data, size_t size)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (data[0] < 0x80)
        return 1;
    size_t length = data[0] >= 0xf0 ? 4 : data[0] >= 0xe0 ? 3 : 2;
    if (data[0] < 0xc0 || data[0] > 0xf4 || length > size)
        return 0;
    uint32_t code = data[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((data[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (data[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

const char *marked_encoding(const uint8_t *data, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *name;
    } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (size >= marks[i].size && memcmp(data, marks[i].mark, marks[i].size) == 0)
            return marks[i].name;
    return NULL;
}

const char *wide_encoding(const uint8_t *data, size_t size)
{
    const char *marked = marked_encoding(data, size);
    if (marked || size < 2 || (data[0] && data[1]))
        return marked;
    if (data[0] == 0)
        return size >= 4 && data[1] == 0 ? "UTF-32BE" : "UTF-16BE";
    return size >= 4 && data[2] == 0 && data[3] == 0 ? "UTF-32LE" : "UTF-16LE";
}

bool require_narrow_file(const char *path)
{
    Buffer text = {0};
    buffer_read_file(&text, path);
    const char *encoding = wide_encoding(text.data, text.size);
    buffer_free(&text);
    if (encoding)
        return refuse("%s is in %s; save it as UTF-8, or convert it with iconv", path, encoding);
    return true;
}

size_t showable_length(const char *text)
{
    const uint8_t *at = (const uint8_t *)text;
    size_t length = utf8_length(at, strnlen(text, LONGEST_UTF8));
    bool control = at[0] < 0x20 || at[0] == 0x7f || (at[0] == 0xc2 && at[1] < 0xa0);
    bool barred_from_xml = length == 3 && at[0] == 0xef && at[1] == 0xbf && at[2] >= 0xbe;
    return control || barred_from_xml ? 0 : length;
}

static void print_escaped(Buffer *buffer, const char *text, size_t (*safe_length)(const char *text))
{
    for (const char *at = text; *at;) {
        size_t length = safe_length(at);
        if (length)
            buffer_add(buffer, at, length);
        else
            buffer_print(buffer, "\\x%02x", (uint8_t)*at);
        at += larger(length, 1);
    }
}

void buffer_print_safely(Buffer *buffer, const char *text)
{
    print_escaped(buffer, text, showable_length);
}

const char *escaped_unless(size_t (*safe_length)(const char *text), const char *text)
{
    Buffer out = {0};
    print_escaped(&out, text, safe_length);
    return buffer_keep(&out);
}

const char *replaced(const char *text, const char *old, const char *new)
{
    Buffer out = {0};
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        buffer_print(&out, "%.*s%s", (int)(at - text), text, new);
    buffer_print(&out, "%s", text);
    return buffer_keep(&out);
}

const char *without_last_newline(const char *text)
{
    size_t length = strlen(text);
    return length && text[length - 1] == '\n' ? kept("%.*s", (int)length - 1, text) : text;
}
