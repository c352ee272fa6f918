/* Writes cases in the vector format, and adds them to files. */
#include "vectors.h"

#include "vector_bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_OFFSETS_SAVED = 16 };

static cJSON *literal_json(const uint8_t *data, size_t size)
{
    bool printable = true;
    for (size_t i = 0; i < size; i++)
        printable = printable && data[i] >= 0x20 && data[i] < 0x7f;
    Buffer text = {0};
    if (printable)
        buffer_add(&text, data, size);
    else
        buffer_print_hex(&text, data, size);
    cJSON *string = cJSON_CreateString(buffer_text(&text));
    buffer_free(&text);
    if (printable)
        return string;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToObject(object, "hex", string);
    return object;
}

static cJSON *piece_json(Piece piece)
{
    cJSON *literal = literal_json(piece.data, piece.size);
    if (piece.times == 1)
        return literal;
    cJSON *repeat = cJSON_CreateObject();
    cJSON_AddItemToObject(repeat, "repeat", literal);
    cJSON_AddNumberToObject(repeat, "times", (double)piece.times);
    return repeat;
}

cJSON *bytes_json(const Bytes *bytes)
{
    Piece *pieces;
    size_t count = bytes_in_pieces(bytes, &pieces);
    cJSON *json = count == 0   ? cJSON_CreateString("")
                  : count == 1 ? piece_json(pieces[0])
                               : cJSON_CreateArray();
    for (size_t i = 0; count > 1 && i < count; i++)
        cJSON_AddItemToArray(json, piece_json(pieces[i]));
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
    cJSON_AddItemToObject(object, "pattern", bytes_json(&c->pattern));
    cJSON_AddItemToObject(object, "text", bytes_json(&c->text));
    if (always_placed || !placement_is_default(placement)) {
        cJSON *memory = cJSON_AddObjectToObject(object, "memory");
        add_spot(memory, "pattern", placement->pattern);
        add_spot(memory, "text", placement->text);
        if (placement->bait)
            cJSON_AddNumberToObject(memory, "bait", (double)placement->bait);
        if (placement->stack)
            cJSON_AddNumberToObject(memory, "stack", placement->stack);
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

void story_add_to_json(cJSON *calls, const Story *story)
{
    bool huge = false;
    cJSON *earlier = story->count > 1 ? cJSON_AddArrayToObject(calls, "earlier") : NULL;
    for (size_t i = 0; i < story->count; i++) {
        cJSON *call = i + 1 < story->count ? cJSON_CreateObject() : calls;
        huge = huge || case_is_huge(&story->calls[i]);
        add_call(call, &story->calls[i], call == calls && (earlier || huge));
        if (call != calls)
            cJSON_AddItemToArray(earlier, call);
    }
    if (huge)
        cJSON_AddTrueToObject(calls, "huge");
}

cJSON *vector_json(const Story *story, const char *tag, const char *comment)
{
    /* The id comes from the content, so the same finding is saved once. */
    cJSON *calls = cJSON_CreateObject();
    story_add_to_json(calls, story);
    char *content = cJSON_PrintUnformatted(calls);
    char *id = format("%s-%012llx", tag,
                      (unsigned long long)(fingerprint(content, strlen(content)) >> 16));
    cJSON *vector = cJSON_CreateObject();
    cJSON_AddStringToObject(vector, "id", id);
    cJSON_AddStringToObject(vector, "comment", comment);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(vector, "tags"), cJSON_CreateString(tag));
    story_add_to_json(vector, story);
    add_answers(vector, story_last(story));
    cJSON_Delete(calls);
    free(content);
    free(id);
    return vector;
}

/* Something like /dev/stdout, which is written to and never read or replaced. */
static bool is_device(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* A missing or empty file is one with no cases yet. */
static bool read_existing(const char *path, VectorFile *file, Problem *problem)
{
    Buffer old = {0};
    *file = (VectorFile){0};
    bool read = is_device(path) || buffer_read_file(&old, path) || errno == ENOENT ||
                refuse(problem, "%s", strerror(errno));
    if (old.size == 0)
        buffer_print(&old, "{\"format\": %d, \"cases\": []}\n", VECTOR_FORMAT);
    read = read && vector_file_parse(file, old.data, old.size, problem);
    buffer_free(&old);
    return read;
}

/* Follows a link, so that the file is replaced and not the link. */
static char *real_target(const char *path)
{
    char *target = is_device(path) ? NULL : realpath(path, NULL);
    return target ? target : format("%s", path);
}

bool vector_file_is_extensible(const char *path, Problem *problem)
{
    VectorFile file;
    char *target = real_target(path);
    bool extensible = read_existing(target, &file, problem);
    if (extensible && !is_device(target) &&
        ((access(target, W_OK) != 0 && errno != ENOENT) || access(dirname(target), W_OK) != 0))
        extensible = refuse(problem, "%s", strerror(errno));
    vector_file_free(&file);
    free(target);
    return extensible;
}

/* Through a new file and a rename, so that a full disk or a signal cannot cut the old one short. */
static bool replace_file(const char *path, const Buffer *content)
{
    if (is_device(path))
        return write_file(path, content->data, content->size);
    char *draft = format("%s.%ld.tmp", path, (long)getpid());
    struct stat old;
    bool replaced = write_file(draft, content->data, content->size) &&
                    (stat(path, &old) != 0 || chmod(draft, old.st_mode & 07777) == 0) &&
                    rename(draft, path) == 0;
    int cause = errno;
    unlink(draft);
    free(draft);
    errno = cause;
    return replaced;
}

static bool insert(const char *path, const VectorFile *file, const cJSON *vector, Problem *problem)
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
    bool written = replace_file(path, &content) || refuse(problem, "%s", strerror(errno));
    buffer_free(&content);
    free(line);
    return written;
}

bool vector_file_append(const char *path, const cJSON *vector, Problem *problem)
{
    char *target = real_target(path);
    /* Shards that run side by side may save to one file. */
    char *folder = format("%s", target);
    int lock = open(dirname(folder), O_RDONLY | O_CLOEXEC);
    if (lock >= 0)
        flock(lock, LOCK_EX);
    VectorFile file;
    bool added = read_existing(target, &file, problem) && insert(target, &file, vector, problem);
    if (lock >= 0)
        close(lock);
    vector_file_free(&file);
    free(folder);
    free(target);
    return added;
}
