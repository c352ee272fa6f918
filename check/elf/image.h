/* A shared object as it lies in its file: symbols, data and pointers, by address. */
#ifndef CHECK_ELF_IMAGE_H
#define CHECK_ELF_IMAGE_H

#include "check/elf/symbols.h"
#include "oracle/case.h"

typedef struct {
    const char *path;
    Elf *elf;
    Symbols symbols;
    Buffer pointers, objects; /* pairs of an address and a target or a size, in order */
    bool names_every_function;
} Image;

bool image_open(Image *image, const char *path);
void image_close(Image *image);

/* Each of these gives 0 if there is none. */
uint64_t image_pointer_at(const Image *image, uint64_t address);
uint64_t image_object_size(const Image *image, uint64_t address);

/* From the address to the end of its section; empty if the file has no bytes for it. */
Bytes image_bytes_at(const Image *image, uint64_t address, bool *is_code);

#endif
