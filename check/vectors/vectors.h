/* Reading vector files, and running their cases. */
#ifndef CHECK_VECTORS_VECTORS_H
#define CHECK_VECTORS_VECTORS_H

#include "check/supervise/runner.h"
#include "oracle/vectors/vectors.h"

typedef struct {
    Words names;
    VectorFile *files;
} VectorFiles;

/* Each path is a file, a folder to search for *.json, or "-". With none, the bundled vectors.
 * Refuses a file that is not right, and gives NULL. They last as long as the task. */
const VectorFiles *vector_files_read(const Words *paths);

typedef struct {
    const char *file, *id;
    Status status;
    const char *message; /* the kind of its first finding, or why it was skipped */
    Buffer text;         /* for the listener to fill */
} VectorResult;

/* Results are handed over as they come, since a run may have very many. */
typedef struct VectorListener VectorListener;
struct VectorListener {
    /* The program is NULL for a wrong record. */
    void (*found)(VectorListener *self, VectorResult *result, const Program *program,
                  const Finding *finding);
    void (*finished)(VectorListener *self, VectorResult *result);
    size_t counts[UNCHECKED + 1];
    size_t matches[UNCHECKED + 1]; /* of those, the cases that hold a match */
    Words cpus, cpus_not_run;      /* besides the first; the second with the reasons */
};

/* There is one search, or several built-ins. False if the task is refused. */
bool run_vectors(const VectorFiles *files, const Setup *setups, size_t count,
                 VectorListener *listener);

#endif
