/* Vector files: recorded cases with their right answers. docs/vectors.md has the format. */
#ifndef ORACLE_VECTORS_VECTORS_H
#define ORACLE_VECTORS_VECTORS_H

#include "oracle/finding.h"
#include "oracle/truth.h"
#include "oracle/vectors/json_text.h"

enum { NEWEST_VECTOR_FORMAT = 3, LONGEST_RECORDED_TABLE = 4096 };

/* What one case may expand to. A case marked "huge" may also hold one run in each argument, which
 * takes no memory and is counted in units: a saved run of over 2^32 wide ones is past 16 GiB. */
#define MOST_CASE_BYTES (256 * MIB)
#define LONGEST_HUGE_RUN ((uint64_t)16 << 30)

typedef struct {
    const char *id;
    const cJSON *node;
    size_t size; /* the units that it expands to, without huge runs */
    bool placed; /* it says where in memory its arguments lie */
} Vector;

typedef struct {
    JsonText json;
    Vector *vectors;
    size_t count;
} VectorFile;

extern const char *const side_names[2];

/* Checks the whole file, and expands only arguments that share their memory. Free it either way. */
bool vector_file_parse(VectorFile *file, const uint8_t *data, size_t size, Problem *problem);
void vector_file_free(VectorFile *file);

Calls vector_calls(const Vector *vector);

/* Whether the recorded answers and tables are the oracle's. */
bool vector_record_is_right(const Vector *vector, const Case *c, const Truth *truth,
                            Finding *finding);

/* A case in the file's format, with the oracle's answers. */
cJSON *vector_json(const Calls *calls, const char *tag, const char *comment);

/* The oldest format that has all of this case's keys. */
int vector_format(const cJSON *vector);

/* Parts of that: the keys that say what is called, and BYTES. */
void calls_add_to_json(cJSON *object, const Calls *calls);
cJSON *bytes_json(const Bytes *bytes, Terms terms);

/* Whether a case could be added to a file that holds this. */
bool vector_file_is_extensible(const Buffer *content, Problem *problem);

/* Adds the case to a new or existing file, leaving the text of the others as it is. */
bool vector_file_append(const char *path, const cJSON *vector, Problem *problem);

#endif
