#include "oracle/vectors/bytes.h"

#include <string.h>

#define LARGEST_EXACT 9007199254740992.0

const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

bool check_keys(const cJSON *object, const char *what, const char *const *keys, Problem *problem)
{
    if (!cJSON_IsObject(object))
        return REFUSE(problem, "%s must be an object", what);
    unsigned seen = 0;
    for (const cJSON *item = object->child; item; item = item->next) {
        unsigned index = 0;
        while (keys[index] && strcmp(keys[index], item->string) != 0)
            index++;
        if (!keys[index])
            return REFUSE(problem, "unknown key \"%.60s\" in %s", item->string, what);
        if (seen & 1U << index)
            return REFUSE(problem, "duplicate key \"%s\" in %s", item->string, what);
        seen |= 1U << index;
    }
    return true;
}

bool check_whole(const cJSON *number, const char *what, double least, double most, Problem *problem)
{
    if (!cJSON_IsNumber(number))
        return REFUSE(problem, "\"%s\" must be a number", what);
    double value = number->valuedouble;
    if (value < least)
        return REFUSE(problem, "\"%s\" must be at least %.0f, not %.15g", what, least, value);
    if (value > most)
        return REFUSE(problem, "\"%s\" is %.15g, past the limit of %.0f", what, value, most);
    if (value != (double)(int64_t)value)
        return REFUSE(problem, "\"%s\" must be a whole number, not the fractional %.15g", what,
                      value);
    return true;
}

void speller_begin(Speller *speller, size_t unit)
{
    *speller = (Speller){unit, .taken = {true}};
    alphabet_reset(&speller->alphabet);
}

/* These return NULL, or what is wrong. */
static const char *add_unit(Buffer *out, Speller *speller, uint32_t unit)
{
    size_t byte = byte_of_unit(&speller->alphabet, unit);
    if (byte == ALPHABET_SIZE) {
        while (--byte && speller->taken[byte])
            continue;
        if (byte == 0)
            return "a call is past the limit of 255 different units besides 0";
        alphabet_assign(&speller->alphabet, (uint8_t)byte, unit);
    }
    speller->taken[byte] = true;
    buffer_fill(out, (uint8_t)byte, 1);
    return NULL;
}

static const char *add_character(Buffer *out, Speller *speller, uint32_t code)
{
    if (speller->unit == 4 || code <= UINT16_MAX)
        return add_unit(out, speller, code);
    const char *cause = add_unit(out, speller, 0xd800 + ((code - 0x10000) >> 10));
    return cause ? cause : add_unit(out, speller, 0xdc00 + (code & 0x3ff));
}

static const char *add_string(Buffer *out, Speller *speller, const char *text)
{
    const char *cause = NULL;
    for (const char *at = text; *at && !cause; at++) {
        uint32_t code = (uint8_t)*at;
        if (*at == JSON_NUL[0]) {
            code = 0;
            at++;
        } else if (speller->unit > 1 && code > 0x7f) {
            code &= code >= 0xf0 ? 0x07 : code >= 0xe0 ? 0x0f : 0x1f;
            while (((uint8_t)at[1] & 0xc0) == 0x80)
                code = code << 6 | ((uint8_t) * ++at & 0x3fU);
        }
        cause = add_character(out, speller, code);
    }
    return cause;
}

static const char *add_hex(Buffer *out, Speller *speller, const char *digits)
{
    Buffer bytes = {0};
    const char *cause = buffer_add_hex(&bytes, digits);
    if (!cause && bytes.size % speller->unit)
        cause = "its bytes are no whole number of units";
    for (size_t at = 0; !cause && at < bytes.size; at += speller->unit) {
        uint32_t unit = 0;
        for (size_t i = speller->unit; i; i--)
            unit = unit << 8 | bytes.data[at + i - 1];
        cause = add_unit(out, speller, unit);
    }
    buffer_free(&bytes);
    return cause;
}

static const char *add_literal(Buffer *out, Speller *speller, const cJSON *node)
{
    const cJSON *hex = member(node, "hex");
    return hex ? add_hex(out, speller, hex->valuestring)
               : add_string(out, speller, node->valuestring);
}

static bool measure_literal(const cJSON *node, const char *what, Speller *speller, Extent *extent,
                            Problem *problem)
{
    static const char *const keys[] = {"hex", NULL};
    const cJSON *hex = member(node, "hex");
    if (hex && !check_keys(node, what, keys, problem))
        return false;
    if (hex && !cJSON_IsString(hex))
        return REFUSE(problem, "\"hex\" in %s must be a string", what);
    Buffer bytes = {0};
    const char *cause = add_literal(&bytes, speller, node);
    extent->length += (double)bytes.size;
    buffer_free(&bytes);
    return !cause || REFUSE(problem, "invalid %s in %s: %s", hex ? "hex" : "text", what, cause);
}

bool measure_bytes(const cJSON *node, const char *what, Speller *speller, Extent *extent,
                   Problem *problem)
{
    static const char *const keys[] = {"repeat", "times", NULL};
    if (cJSON_IsString(node) || member(node, "hex"))
        return measure_literal(node, what, speller, extent, problem);
    if (cJSON_IsArray(node)) {
        for (const cJSON *part = node->child; part; part = part->next)
            if (!measure_bytes(part, what, speller, extent, problem))
                return false;
        return true;
    }
    if (cJSON_IsObject(node) && !check_keys(node, what, keys, problem))
        return false;
    const cJSON *times = member(node, "times");
    if (!times || !member(node, "repeat"))
        return REFUSE(problem,
                      "%s must be a string, {\"hex\": ...}, {\"repeat\": ..., \"times\": N} "
                      "or an array of those",
                      what);
    Extent unit = {0};
    if (!measure_bytes(member(node, "repeat"), what, speller, &unit, problem) ||
        !check_whole(times, "times", 0, LARGEST_EXACT, problem))
        return false;
    double length = unit.length * times->valuedouble;
    extent->length += length < LARGEST_EXACT ? length : LARGEST_EXACT;
    if (unit.length == 1 && length > extent->run_length) {
        extent->run_length = length;
        extent->run = node;
    }
    return true;
}

static void expand(const cJSON *node, Speller *speller, const cJSON *run, Buffer *out, Bytes *bytes)
{
    if (cJSON_IsString(node) || member(node, "hex")) {
        add_literal(out, speller, node);
    } else if (cJSON_IsArray(node)) {
        for (const cJSON *part = node->child; part; part = part->next)
            expand(part, speller, run, out, bytes);
    } else if (member(node, "times")->valuedouble > 0) {
        size_t times = (size_t)member(node, "times")->valuedouble;
        size_t start = out->size;
        expand(member(node, "repeat"), speller, NULL, out, bytes);
        size_t unit = out->size - start;
        if (node == run) {
            *bytes = (Bytes){.run_at = start, .run_length = times, .run_byte = out->data[start]};
            buffer_cut(out, start);
            return;
        }
        buffer_extend(out, unit * (times - 1));
        for (size_t done = unit; done < unit * times; done *= 2)
            memcpy(out->data + start + done, out->data + start, smaller(done, unit * times - done));
    }
}

Bytes expand_bytes(const cJSON *node, Speller *speller, const cJSON *run)
{
    Buffer out = {0};
    Bytes bytes = {0};
    buffer_extend(&out, 0);
    expand(node, speller, run, &out, &bytes);
    bytes.data = out.data;
    bytes.size = out.size;
    return bytes;
}
