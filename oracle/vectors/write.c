/* Writes cases in the vector format, and adds them to files. */
#include "oracle/vectors/vectors.h"

#include "base/system/output.h"
#include "oracle/vectors/bytes.h"
#include "oracle/vectors/terms.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_OFFSETS_SAVED = 16 };

static cJSON *literal_json(const uint8_t *data, size_t size, Terms terms)
{
    Buffer text = {0};
    bool printable = true;
    for (size_t i = 0; printable && i < size; i++) {
        uint32_t unit = unit_of(terms.alphabet, data[i]);
        printable = unit >= 0x20 && unit < 0x7f;
        buffer_fill(&text, (uint8_t)unit, 1);
    }
    if (!printable) {
        buffer_cut(&text, 0);
        buffer_print_units(&text, data, size, terms.alphabet, unit_size(terms.contract));
    }
    cJSON *string = cJSON_CreateString(buffer_text(&text));
    buffer_free(&text);
    if (printable)
        return string;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToObject(object, "hex", string);
    return object;
}

static cJSON *piece_json(Piece piece, Terms terms)
{
    cJSON *literal = literal_json(piece.data, piece.size, terms);
    if (piece.times == 1)
        return literal;
    cJSON *repeat = cJSON_CreateObject();
    cJSON_AddItemToObject(repeat, "repeat", literal);
    cJSON_AddNumberToObject(repeat, "times", (double)piece.times);
    return repeat;
}

cJSON *bytes_json(const Bytes *bytes, Terms terms)
{
    Piece *pieces;
    size_t count = bytes_in_pieces(bytes, &pieces);
    cJSON *json = count == 0   ? cJSON_CreateString("")
                  : count == 1 ? piece_json(pieces[0], terms)
                               : cJSON_CreateArray();
    for (size_t i = 0; count > 1 && i < count; i++)
        cJSON_AddItemToArray(json, piece_json(pieces[i], terms));
    free(pieces);
    return json;
}

static void add_spot(cJSON *memory, const char *key, Spot spot)
{
    if (spot.side == AT_OFFSET)
        cJSON_AddNumberToObject(memory, key, spot.offset);
    else
        cJSON_AddStringToObject(memory, key, side_names[spot.side]);
}

static void add_call(cJSON *object, const Case *c, bool always_placed)
{
    const Placement *placement = &c->placement;
    cJSON_AddItemToObject(object, "pattern", bytes_json(&c->pattern, c->terms));
    cJSON_AddItemToObject(object, "text", bytes_json(&c->text, c->terms));
    add_positions(object, &c->terms);
    if (always_placed || !placement_is_default(placement)) {
        cJSON *memory = cJSON_AddObjectToObject(object, "memory");
        if (placement->is_shared)
            cJSON_AddNumberToObject(memory, "pattern_at", (double)placement->pattern_at);
        else
            add_spot(memory, "pattern", placement->pattern);
        add_spot(memory, "text", placement->text);
        if (placement->bait)
            cJSON_AddNumberToObject(memory, "bait", (double)placement->bait);
        if (placement->stack)
            cJSON_AddNumberToObject(memory, "stack", placement->stack);
        if (placement->failed_allocation)
            cJSON_AddNumberToObject(memory, "failed_allocation", placement->failed_allocation);
        if (placement->tracks_unset)
            cJSON_AddTrueToObject(memory, "track_unset");
    }
    cJSON *chunks = placement->chunk_count ? cJSON_AddArrayToObject(object, "chunks") : NULL;
    for (size_t i = 0; i < placement->chunk_count; i++)
        cJSON_AddItemToArray(chunks, cJSON_CreateNumber(placement->chunks[i]));
}

static void add_answers(cJSON *object, const Case *c)
{
    Buffer offsets = {0};
    Truth truth = truth_of(c, EVERY_QUESTION, &offsets);
    for (unsigned question = FIRST; question <= COUNT; question++) {
        const char *key = question_names[question];
        size_t answer = truth_answer(&truth, (Question)question);
        if (question != ALL) {
            cJSON_AddItemToObject(object, key,
                                  answer == NONE ? cJSON_CreateNull()
                                                 : cJSON_CreateNumber((double)answer));
        } else if (truth.count <= MOST_OFFSETS_SAVED) {
            cJSON *all = cJSON_AddArrayToObject(object, key);
            for (size_t i = 0; i < truth.count; i++)
                cJSON_AddItemToArray(all, cJSON_CreateNumber((double)truth.all[i]));
        }
    }
    buffer_free(&offsets);
}

void calls_add_to_json(cJSON *object, const Calls *calls)
{
    bool huge = false;
    add_contract(object, calls_last(calls)->terms.contract);
    cJSON *earlier = calls->count > 1 ? cJSON_AddArrayToObject(object, "earlier") : NULL;
    for (size_t i = 0; i < calls->count; i++) {
        cJSON *call = i + 1 < calls->count ? cJSON_CreateObject() : object;
        huge = huge || case_is_huge(&calls->cases[i]);
        add_call(call, &calls->cases[i], call == object && (earlier || huge));
        if (call != object)
            cJSON_AddItemToArray(earlier, call);
    }
    if (huge)
        cJSON_AddTrueToObject(object, "huge");
}

cJSON *vector_json(const Calls *calls, const char *tag, const char *comment)
{
    /* The id comes from the content, so the same finding is saved once. */
    cJSON *called = cJSON_CreateObject();
    calls_add_to_json(called, calls);
    char *content = cJSON_PrintUnformatted(called);
    char *id = format("%s-%012llx", tag,
                      (unsigned long long)(fingerprint(content, strlen(content)) >> 16));
    cJSON *vector = cJSON_CreateObject();
    cJSON_AddStringToObject(vector, "id", id);
    cJSON_AddStringToObject(vector, "comment", comment);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(vector, "tags"), cJSON_CreateString(tag));
    calls_add_to_json(vector, calls);
    add_answers(vector, calls_last(calls));
    cJSON_Delete(called);
    free(content);
    free(id);
    return vector;
}

/* An empty file is one with no cases yet. */
static bool parse_existing(const Buffer *content, VectorFile *file, Problem *problem)
{
    static const char empty[] = "{\"format\": 1, \"cases\": []}\n";
    return content->size ? vector_file_parse(file, content->data, content->size, problem)
                         : vector_file_parse(file, (const uint8_t *)empty, strlen(empty), problem);
}

bool vector_file_is_extensible(const Buffer *content, Problem *problem)
{
    VectorFile file;
    Problem cause;
    bool extensible = parse_existing(content, &file, &cause) ||
                      REFUSE(problem, "it is not a vector file: %s", cause.message);
    vector_file_free(&file);
    return extensible;
}

static void replace_number(Buffer *text, size_t at, int number)
{
    const char *start = buffer_text(text) + at;
    Buffer edited = {0};
    buffer_add(&edited, text->data, at);
    buffer_print(&edited, "%d%s", number, start + strspn(start, "0123456789.eE+-"));
    buffer_free(text);
    *text = edited;
}

static bool insert(Output *output, const VectorFile *file, const cJSON *vector, Problem *problem)
{
    for (size_t i = 0; i < file->count; i++)
        if (strcmp(file->vectors[i].id, member(vector, "id")->valuestring) == 0)
            return true;
    /* "cases" is the only array at the top level, so the last bracket closes it. */
    const Buffer *old = &file->json.utf8;
    size_t bracket = file->json.last_bracket;
    size_t end = bracket;
    while (old->data[end - 1] <= ' ')
        end--;
    const char *newline = memchr(old->data, '\r', old->size) ? "\r\n" : "\n";
    char *line = cJSON_PrintUnformatted(vector);
    Buffer content = {0};
    buffer_add(&content, old->data, end);
    buffer_print(&content, "%s%s  %s%s", file->count ? "," : "", newline, line, newline);
    buffer_add(&content, old->data + bracket, old->size - bracket);
    /* "format" is the only number at the top level. */
    if (vector_format(vector) > member(file->json.root, "format")->valueint) {
        size_t at = file->json.top_number;
        replace_number(&content, at < end ? at : at + content.size - old->size,
                       vector_format(vector));
    }
    const char *cause = output_write(output, &content);
    buffer_free(&content);
    free(line);
    return !cause || REFUSE(problem, "%s", cause);
}

bool vector_file_append(const char *path, const cJSON *vector, Problem *problem)
{
    Output output;
    VectorFile file = {0};
    const char *cause = output_open(&output, path, OUTPUT_EXTEND);
    bool added = cause ? REFUSE(problem, "%s", cause)
                       : parse_existing(&output.content, &file, problem) &&
                             insert(&output, &file, vector, problem);
    vector_file_free(&file);
    output_close(&output);
    return added;
}
