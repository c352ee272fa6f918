/* Checks vector files, and turns their cases into calls. */
#include "oracle/vectors/vectors.h"

#include "oracle/overlay.h"
#include "oracle/vectors/bytes.h"
#include "oracle/vectors/terms.h"

#include <stdlib.h>
#include <string.h>

#define LARGEST_OFFSET 1e15

const char *const side_names[2] = {"guard-after", "guard-before"};

/* One walk serves both to check a case, with `calls` NULL, and to expand a checked one. */
typedef struct {
    bool huge;
    unsigned contract;
    Speller speller;
    double size; /* in units */
    double m;    /* of the call read last */
    Calls *calls;
    Problem *problem;
} Reader;

static bool read_spot(const cJSON *node, Spot *spot, Problem *problem)
{
    if (!node)
        return true;
    for (unsigned side = 0; cJSON_IsString(node) && side < COUNT_OF(side_names); side++) {
        spot->side = (Side)side;
        if (strcmp(node->valuestring, side_names[side]) == 0)
            return true;
    }
    if (!cJSON_IsNumber(node))
        return REFUSE(problem, "\"%s\" in \"memory\" must be \"%s\", \"%s\" or an offset",
                      node->string, side_names[0], side_names[1]);
    *spot = (Spot){AT_OFFSET, (unsigned)node->valueint};
    return check_whole(node, node->string, 0, SPOT_PAGE - 1, problem);
}

static bool read_sharing(const cJSON *memory, Placement *placement, Problem *problem)
{
    const cJSON *at = member(memory, "pattern_at");
    if (!at)
        return true;
    if (member(memory, "pattern"))
        return REFUSE(problem, "\"memory\" takes \"pattern\" or \"pattern_at\", not both");
    placement->is_shared = true;
    placement->pattern_at = at->valueint;
    return check_whole(at, at->string, -INT32_MAX, INT32_MAX, problem);
}

static bool read_memory(const cJSON *memory, Placement *placement, Problem *problem)
{
    static const char *const keys[] = {"pattern",           "text",       "bait",        "stack",
                                       "failed_allocation", "pattern_at", "track_unset", NULL};
    const cJSON *tracks = member(memory, "track_unset");
    if (tracks && !cJSON_IsBool(tracks))
        return REFUSE(problem, "\"track_unset\" must be true or false");
    placement->tracks_unset = cJSON_IsTrue(tracks);
    const cJSON *bait = member(memory, "bait");
    const cJSON *stack = member(memory, "stack");
    const cJSON *failed = member(memory, "failed_allocation");
    placement->failed_allocation = failed ? (uint32_t)failed->valueint : 0;
    placement->bait = bait ? (size_t)bait->valueint : 0;
    placement->stack = stack ? (uint8_t)stack->valueint : 0;
    return check_keys(memory, "\"memory\"", keys, problem) &&
           read_spot(member(memory, "pattern"), &placement->pattern, problem) &&
           read_spot(member(memory, "text"), &placement->text, problem) &&
           read_sharing(memory, placement, problem) &&
           (!bait || check_whole(bait, "bait", 0, INT32_MAX, problem)) &&
           (!stack || check_whole(stack, "stack", 0, UINT8_MAX, problem)) &&
           (!failed || check_whole(failed, "failed_allocation", 1, INT32_MAX, problem));
}

typedef struct {
    const char *name;
    int format; /* the first that has it */
} Key;

/* Of those in a case and its earlier calls, one that came last. */
static Key newest_key(const cJSON *call)
{
    static const char *const own[] = {CONTRACT_KEYS, POSITION_KEYS};
    static const Key of_memory[] = {
        {"failed_allocation", 2}, {"pattern_at", 3}, {"track_unset", 3}};
    Key newest = {.format = 1};
    for (size_t i = 0; i < COUNT_OF(own) && !newest.name; i++)
        if (member(call, own[i]))
            newest = (Key){own[i], 2};
    for (const Key *key = of_memory; key < of_memory + COUNT_OF(of_memory); key++)
        if (key->format > newest.format && member(member(call, "memory"), key->name))
            newest = *key;
    const cJSON *earlier = member(call, "earlier");
    for (const cJSON *each = earlier ? earlier->child : NULL; each; each = each->next) {
        Key key = newest_key(each);
        if (key.format > newest.format)
            newest = key;
    }
    return newest;
}

int vector_format(const cJSON *vector)
{
    return newest_key(vector).format;
}

static bool check_numbers(const cJSON *array, double least, double most, Problem *problem)
{
    if (!cJSON_IsArray(array))
        return REFUSE(problem, "\"%s\" must be an array of numbers", array->string);
    for (const cJSON *item = array->child; item; item = item->next)
        if (!check_whole(item, array->string, least, most, problem))
            return false;
    return true;
}

static bool read_chunks(const cJSON *chunks, Placement *placement, Problem *problem)
{
    if (!check_numbers(chunks, 0, INT32_MAX, problem))
        return false;
    bool advances = false;
    for (const cJSON *size = chunks->child; size; size = size->next) {
        if (placement->chunk_count == MAX_CHUNKS)
            return REFUSE(problem, "\"chunks\" is past the limit of %d sizes", MAX_CHUNKS);
        placement->chunks[placement->chunk_count++] = (uint32_t)size->valueint;
        advances = advances || size->valueint;
    }
    return advances || REFUSE(problem, "\"chunks\" needs a size above 0");
}

static bool measure_argument(Reader *r, const cJSON *call, const char *key, Extent *extent)
{
    char what[16];
    DESCRIBE(what, "\"%s\"", key);
    if (!member(call, key))
        return REFUSE(r->problem, "%s is missing", what);
    if (!measure_bytes(member(call, key), what, &r->speller, extent, r->problem))
        return false;
    if (!r->huge || extent->run_length < (double)MIB)
        *extent = (Extent){.length = extent->length};
    double unit = (double)unit_size(r->contract);
    if (extent->run_length > (double)LONGEST_HUGE_RUN)
        return REFUSE(r->problem, "%s expands past the limit of 2^34 units for a huge run", what);
    if (extent->length * unit > (double)PTRDIFF_MAX)
        return REFUSE(r->problem, "%s expands past the limit of this machine's addresses", what);
    r->size += extent->length - extent->run_length;
    return r->size * unit <= (double)MOST_CASE_BYTES ||
           REFUSE(r->problem, "%s expands past the limit of 256 MiB for a case", what);
}

static bool read_call(Reader *r, const cJSON *call)
{
    Extent pattern = {0};
    Extent text = {0};
    Case c = {.terms.contract = r->contract};
    speller_begin(&r->speller, unit_size(r->contract));
    const cJSON *memory = member(call, "memory");
    const cJSON *chunks = member(call, "chunks");
    if (!measure_argument(r, call, "pattern", &pattern) ||
        !measure_argument(r, call, "text", &text) || !read_positions(call, &c.terms, r->problem) ||
        (memory && !read_memory(memory, &c.placement, r->problem)) ||
        (chunks && !read_chunks(chunks, &c.placement, r->problem)))
        return false;
    r->m = pattern.length;
    if (!r->calls && !c.placement.is_shared)
        return true;
    c.pattern = expand_bytes(member(call, "pattern"), &r->speller, pattern.run);
    c.text = expand_bytes(member(call, "text"), &r->speller, text.run);
    if (largest_unit(&r->speller.alphabet) > UINT8_MAX)
        c.terms.alphabet = &r->speller.alphabet;
    if (r->calls)
        calls_add(r->calls, &c);
    bool can_lie_so = !c.placement.is_shared || can_overlay(&c, (Terminators){0});
    free(c.pattern.data);
    free(c.text.data);
    return can_lie_so ||
           REFUSE(r->problem, "at \"pattern_at\", the pattern must touch the text and agree with "
                              "it, and neither may be huge");
}

static bool read_calls(Reader *r, const cJSON *node)
{
    static const char *const keys[] = {"pattern", "text", "memory", "chunks", POSITION_KEYS, NULL};
    const cJSON *huge = member(node, "huge");
    const cJSON *earlier = member(node, "earlier");
    if (huge && !cJSON_IsBool(huge))
        return REFUSE(r->problem, "\"huge\" must be true or false");
    if (earlier && !cJSON_IsArray(earlier))
        return REFUSE(r->problem, "\"earlier\" must be an array of calls");
    r->huge = cJSON_IsTrue(huge);
    if (!read_contract(node, &r->contract, r->problem))
        return false;
    for (const cJSON *call = earlier ? earlier->child : NULL; call; call = call->next)
        if (!check_keys(call, "an earlier call", keys, r->problem) || !read_call(r, call))
            return false;
    return read_call(r, node);
}

static bool check_tables(const cJSON *tables, double m, Problem *problem)
{
    static const char *const keys[] = {"f", "next", "q", "bc", "shift", NULL};
    if (!check_keys(tables, "\"tables\"", keys, problem))
        return false;
    if (!tables->child)
        return REFUSE(problem, "\"tables\" is empty");
    if (m > (double)LONGEST_RECORDED_TABLE)
        return REFUSE(problem, "the pattern is past the limit of %d bytes for \"tables\"",
                      LONGEST_RECORDED_TABLE);
    for (const cJSON *table = tables->child; table; table = table->next)
        if (!check_numbers(table, -1, LARGEST_OFFSET, problem))
            return false;
    return true;
}

static bool check_expectations(const cJSON *node, double m, Problem *problem)
{
    const cJSON *tables = member(node, "tables");
    bool any = tables;
    for (unsigned question = FIRST; question <= COUNT; question++) {
        const cJSON *answer = member(node, question_names[question]);
        bool offset = question == FIRST || question == LAST;
        any = any || answer;
        if (!answer || (offset && cJSON_IsNull(answer)))
            continue;
        if (offset && answer->valuedouble == -1)
            return REFUSE(problem, "\"%s\" is -1; \"not found\" is written as null",
                          answer->string);
        if (question == ALL ? !check_numbers(answer, 0, LARGEST_OFFSET, problem)
                            : !check_whole(answer, answer->string, 0, LARGEST_OFFSET, problem))
            return false;
    }
    if (!any)
        return REFUSE(problem, "no expectation; give first, last, all, count or tables");
    return !tables || check_tables(tables, m, problem);
}

static bool check_text(const cJSON *object, const char *key, Problem *problem)
{
    const cJSON *text = member(object, key);
    return !text || cJSON_IsString(text) || REFUSE(problem, "\"%s\" must be a string", key);
}

static bool check_tags(const cJSON *tags, Problem *problem)
{
    bool strings = !tags || cJSON_IsArray(tags);
    for (const cJSON *tag = tags ? tags->child : NULL; tag; tag = tag->next)
        strings = strings && cJSON_IsString(tag);
    return strings || REFUSE(problem, "\"tags\" must be an array of strings");
}

static bool check_case(const cJSON *node, int version, Vector *vector, Problem *problem)
{
    static const char *const keys[] = {
        "id",      "comment", "tags",        "pattern",     "text",   "first",
        "last",    "all",     "count",       "tables",      "memory", "chunks",
        "earlier", "huge",    CONTRACT_KEYS, POSITION_KEYS, NULL};
    const char *id = cJSON_GetStringValue((cJSON *)member(node, "id"));
    *vector = (Vector){.id = id && *id ? id : NULL, .node = node, .placed = member(node, "memory")};
    if (!check_keys(node, "the case", keys, problem))
        return false;
    if (!vector->id)
        return REFUSE(problem, "\"id\" is missing, empty or not a string");
    Reader reader = {.problem = problem};
    if (!read_calls(&reader, node))
        return false;
    Key newest = newest_key(node);
    if (newest.format > version)
        return REFUSE(problem, "\"%s\" needs \"format\": %d", newest.name, newest.format);
    if (member(node, "tables") && (reader.contract & (WIDE | IGNORE_CASE)))
        return REFUSE(problem, "\"tables\" are for exact searches of bytes");
    vector->size = (size_t)reader.size;
    return check_text(node, "comment", problem) && check_tags(member(node, "tags"), problem) &&
           check_expectations(node, reader.m, problem);
}

static int compare_ids(const void *a, const void *b)
{
    return strcmp(((const Vector *)a)->id, ((const Vector *)b)->id);
}

static bool check_ids_differ(const VectorFile *file, Problem *problem)
{
    Vector *sorted = allocate(file->count, sizeof *sorted);
    memcpy(sorted, file->vectors, file->count * sizeof *sorted);
    qsort(sorted, file->count, sizeof *sorted, compare_ids);
    bool differ = true;
    for (size_t i = 1; differ && i < file->count; i++)
        if (compare_ids(&sorted[i - 1], &sorted[i]) == 0)
            differ = REFUSE(problem, "case \"%.100s\": duplicate id", sorted[i].id);
    free(sorted);
    return differ;
}

static bool check_header(const cJSON *root, Problem *problem)
{
    static const char *const keys[] = {"format", "cases", "comment", "$schema", NULL};
    /* A newer format may have keys that this one lacks, so its number is read first. */
    const cJSON *version = member(root, "format");
    if (version && !check_whole(version, "format", 1, LARGEST_OFFSET, problem))
        return false;
    if (version && version->valuedouble > (double)NEWEST_VECTOR_FORMAT)
        return REFUSE(problem, "format %.0f is newer than this kmpcheck, which reads up to %d",
                      version->valuedouble, NEWEST_VECTOR_FORMAT);
    if (!check_keys(root, "the file's top level", keys, problem))
        return false;
    if (!version)
        return REFUSE(problem, "\"format\" is missing; add \"format\": 1");
    if (!cJSON_IsArray(member(root, "cases")))
        return REFUSE(problem, "no cases: \"cases\" must be an array");
    return check_text(root, "comment", problem) && check_text(root, "$schema", problem);
}

bool vector_file_parse(VectorFile *file, const uint8_t *data, size_t size, Problem *problem)
{
    *file = (VectorFile){0};
    if (!json_text_parse(&file->json, data, size, problem) ||
        !check_header(file->json.root, problem))
        return false;
    const cJSON *cases = member(file->json.root, "cases");
    file->vectors = allocate((size_t)cJSON_GetArraySize(cases), sizeof *file->vectors);
    for (const cJSON *node = cases->child; node; node = node->next) {
        Vector *vector = &file->vectors[file->count++];
        Problem cause;
        if (check_case(node, member(file->json.root, "format")->valueint, vector, &cause))
            continue;
        if (vector->id)
            return REFUSE(problem, "case \"%.100s\": %s", vector->id, cause.message);
        return REFUSE(problem, "case %zu: %s", file->count, cause.message);
    }
    return check_ids_differ(file, problem);
}

void vector_file_free(VectorFile *file)
{
    json_text_free(&file->json);
    free(file->vectors);
    *file = (VectorFile){0};
}

Calls vector_calls(const Vector *vector)
{
    Calls calls = {0};
    Problem none;
    read_calls(&(Reader){.calls = &calls, .problem = &none}, vector->node);
    return calls;
}
