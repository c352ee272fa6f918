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

static void add_string(Buffer *out, const char *text)
{
    for (const char *at = text; *at; at++) {
        bool nul = *at == JSON_NUL[0];
        buffer_fill(out, nul ? 0 : (uint8_t)*at, 1);
        at += nul;
    }
}

static bool measure_literal(const cJSON *node, const char *what, Extent *extent, Problem *problem)
{
    static const char *const keys[] = {"hex", NULL};
    const cJSON *hex = member(node, "hex");
    if (hex && !check_keys(node, what, keys, problem))
        return false;
    if (hex && !cJSON_IsString(hex))
        return REFUSE(problem, "\"hex\" in %s must be a string", what);
    Buffer bytes = {0};
    const char *cause = hex ? buffer_add_hex(&bytes, hex->valuestring) : NULL;
    if (!hex)
        add_string(&bytes, node->valuestring);
    extent->length += (double)bytes.size;
    buffer_free(&bytes);
    return !cause || REFUSE(problem, "invalid hex in %s: %s", what, cause);
}

bool measure_bytes(const cJSON *node, const char *what, Extent *extent, Problem *problem)
{
    static const char *const keys[] = {"repeat", "times", NULL};
    if (cJSON_IsString(node) || member(node, "hex"))
        return measure_literal(node, what, extent, problem);
    if (cJSON_IsArray(node)) {
        for (const cJSON *part = node->child; part; part = part->next)
            if (!measure_bytes(part, what, extent, problem))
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
    if (!measure_bytes(member(node, "repeat"), what, &unit, problem) ||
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

static void expand(const cJSON *node, const cJSON *run, Buffer *out, Bytes *bytes)
{
    if (cJSON_IsString(node)) {
        add_string(out, node->valuestring);
    } else if (cJSON_IsArray(node)) {
        for (const cJSON *part = node->child; part; part = part->next)
            expand(part, run, out, bytes);
    } else if (member(node, "hex")) {
        buffer_add_hex(out, member(node, "hex")->valuestring);
    } else if (member(node, "times")->valuedouble > 0) {
        size_t times = (size_t)member(node, "times")->valuedouble;
        size_t start = out->size;
        expand(member(node, "repeat"), NULL, out, bytes);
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

Bytes expand_bytes(const cJSON *node, const cJSON *run)
{
    Buffer out = {0};
    Bytes bytes = {0};
    buffer_extend(&out, 0);
    expand(node, run, &out, &bytes);
    bytes.data = out.data;
    bytes.size = out.size;
    return bytes;
}
