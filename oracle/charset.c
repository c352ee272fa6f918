#include "oracle/charset.h"

#include "oracle/terms.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { NO_MEMBER = -1, HIGH_SURROGATES = 0xd800, LOW_SURROGATES = 0xdc00, SURROGATE_BITS = 10 };

static int read_escape(const char **at)
{
    static const char letters[] = "ntr0";
    static const char meanings[] = "\n\t\r";
    char letter = *(*at)++;
    if (letter == 'x' && isxdigit((uint8_t)(*at)[0]) && isxdigit((uint8_t)(*at)[1])) {
        char digits[] = {(*at)[0], (*at)[1], '\0'};
        *at += 2;
        return (int)strtol(digits, NULL, 16);
    }
    if (letter == '0' && isdigit((uint8_t) * *at))
        return NO_MEMBER;
    if (letter && strchr(letters, letter))
        return meanings[strchr(letters, letter) - letters];
    return ispunct((uint8_t)letter) ? letter : NO_MEMBER;
}

static int read_member(const char **at)
{
    uint8_t first = (uint8_t) * (*at)++;
    if (first == '\\')
        return read_escape(at);
    return first && first <= INT8_MAX ? first : NO_MEMBER;
}

/* `at` is after the opening bracket and any ^. Gives what is wrong, or NULL. */
static const char *read_class(const char *at, bool listed[ALPHABET_SIZE])
{
    if (!strchr(at, ']'))
        return "it has no closing ]";
    if (*at == ']')
        return "it lists nothing; write \\] for the bracket itself";
    while (*at != ']') {
        int least = read_member(&at);
        int most = least;
        if (least != NO_MEMBER && at[0] == '-' && at[1] != ']') {
            at++;
            most = read_member(&at);
        }
        if (least == NO_MEMBER || most == NO_MEMBER)
            return "it may hold ASCII characters, ranges, \\xHH, \\0, \\n, \\r, \\t, and \\ before "
                   "punctuation";
        if (most < least)
            return "a range in it runs backward";
        for (int member = least; member <= most; member++)
            listed[member] = true;
    }
    return at[1] ? "something follows its closing ]" : NULL;
}

bool charset_parse(Charset *charset, const char *name)
{
    *charset = (Charset){.is_given = true, .is_unicode = strcmp(name, "utf8") == 0};
    if (charset->is_unicode)
        return true;
    const char *class = strcmp(name, "ascii") == 0 ? "[\\x00-\\x7f]" : name;
    if (*class != '[')
        return refuse("--alphabet takes ascii, utf8 or a class such as '[a-z]', not '%s'", name);
    bool is_negated = class[1] == '^';
    bool listed[ALPHABET_SIZE] = {false};
    const char *cause = read_class(class + 1 + is_negated, listed);
    if (cause)
        return refuse("--alphabet cannot read the class '%s': %s", name, cause);
    charset->lacks_wide = !is_negated;
    size_t letters = 0;
    for (size_t byte = 0; byte < ALPHABET_SIZE; byte++) {
        if (listed[byte] == is_negated)
            charset->lacks[byte / 8] |= (uint8_t)(1U << byte % 8);
        else if (byte)
            letters++;
    }
    if (letters < 2)
        return refuse("--alphabet '%s' needs two characters besides NUL, or nothing could mismatch",
                      name);
    return true;
}

static bool is_surrogate(uint32_t unit, uint32_t half)
{
    return unit >> SURROGATE_BITS == half >> SURROGATE_BITS;
}

/* The units of the valid character at `data`, or 0. */
static size_t character_length(const uint8_t *data, size_t size, const Terms *terms)
{
    if (!(terms->contract & WIDE))
        return *data <= INT8_MAX ? 1 : utf8_length(data, size);
    uint32_t unit = unit_of(terms->alphabet, *data);
    if (!is_surrogate(unit, HIGH_SURROGATES))
        return unit <= LARGEST_CHARACTER && !is_surrogate(unit, LOW_SURROGATES);
    bool is_paired = size > 1 && is_surrogate(unit_of(terms->alphabet, data[1]), LOW_SURROGATES);
    return is_paired && (terms->contract & UNIT_16) ? 2 : 0;
}

static bool covers_stretch(const Charset *charset, const uint8_t *data, size_t size,
                           const Terms *terms)
{
    for (size_t at = 0, length; at < size; at += length) {
        if (charset->is_unicode)
            length = character_length(data + at, size - at, terms);
        else
            length = charset_has(charset, unit_of(terms->alphabet, data[at]));
        if (!length)
            return false;
    }
    return true;
}

static bool covers_argument(const Charset *charset, Bytes bytes, const Terms *terms)
{
    if (!bytes.run_length)
        return covers_stretch(charset, bytes.data, bytes.size, terms);
    return covers_stretch(charset, bytes.data, bytes.run_at, terms) &&
           covers_stretch(charset, &bytes.run_byte, 1, terms) &&
           covers_stretch(charset, bytes.data + bytes.run_at, bytes.size - bytes.run_at, terms);
}

bool charset_covers(const Charset *charset, const Case *c)
{
    if (!charset->is_given)
        return true;
    size_t from = (size_t)c->terms.from;
    return covers_argument(charset, c->pattern, &c->terms) &&
           covers_argument(charset, searched_text(c), &c->terms) &&
           character_start(charset, c, from) == from;
}

static bool continues_character(const Case *c, size_t offset)
{
    uint32_t unit = unit_of(c->terms.alphabet, c->text.data[offset]);
    if (c->terms.contract & WIDE)
        return is_surrogate(unit, LOW_SURROGATES);
    return unit >> 6 == 2;
}

size_t character_start(const Charset *charset, const Case *c, size_t offset)
{
    if (!charset->is_unicode || case_is_huge(c) || offset >= c->text.size)
        return offset;
    while (offset && continues_character(c, offset))
        offset--;
    return offset;
}
