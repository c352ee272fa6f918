/* A shared object as it lies in its file: symbols, data and pointers, by address. */
#ifndef CHECK_ELF_IMAGE_H
#define CHECK_ELF_IMAGE_H

#include "check/elf/symbols.h"
#include "oracle/case.h"

typedef struct {
    uint64_t address, value;
} Addressed;

typedef struct {
    const char *path;
    Elf *elf;
    Symbols symbols;
    LIST_OF(Addressed) pointers, objects; /* with their targets and sizes, in order */
    bool names_every_function;
} Image;

/* It lasts as long as the task. */
Image image_open(const char *path);

/* Each of these gives 0 if there is none. */
uint64_t image_pointer_at(const Image *image, uint64_t address);
uint64_t image_object_size(const Image *image, uint64_t address);

/* From the address to the end of its section; empty if the file has no bytes for it. */
Bytes image_bytes_at(const Image *image, uint64_t address, bool *is_code);

#endif
