/* Finds and reads vector files. Every one is checked whole before any case runs. */
#ifndef CLI_VECTOR_FILES_H
#define CLI_VECTOR_FILES_H

#include "vectors.h"
#include "words.h"

typedef struct {
    Words names;
    VectorFile *files;
} VectorFiles;

/* Each path is a file, a folder to search for *.json, or "-". With none, the bundled vectors.
 * Dies on a file that is not right. */
VectorFiles vector_files_read(const Words *paths);
void vector_files_free(VectorFiles *files);

#endif
