/* The sizes at which a search has been seen to change its path, and the cases that try them. */
#ifndef FUZZ_STAGES_SIZES_H
#define FUZZ_STAGES_SIZES_H

#include "base/list.h"
#include "fuzz/stages/generator.h"

/* A text of n units with one match. The same trial is the same case, and a longer pattern begins as a shorter
 * one does, so two trials differ only in what their fields say. */
typedef struct {
    size_t m, n;
    size_t offset;    /* from the end at which the search starts */
    bool is_backward; /* so that is the text's end */
    bool is_crowded;  /* with false starts */
    bool is_starved;  /* its first allocation fails */
} Trial;

typedef LIST_OF(size_t) Lengths;
typedef LIST_OF(Trial) Trials;

/* The lengths of pattern that begin on the same path. */
typedef struct {
    size_t least, most;
    Lengths texts; /* each the least n that takes a new path */
    size_t n;      /* one beyond all those */
    bool is_backward;
} SizeClass;

typedef struct {
    Trial trial; /* whose offset is the least that takes a new path, or a value that was compared */
    size_t least_n; /* with which the search begins as it does there */
    bool is_novel;  /* no edge before it leads to the same code */
} Edge;

typedef LIST_OF(Edge) Edges;

typedef struct {
    LIST_OF(SizeClass) classes;
    Edges edges, values;
    Lengths constants; /* that it compared with */
    bool allocates;
} Sizes;

/* From the least, and each only once. */
void sort_lengths(Lengths *lengths);
int by_size(const void *a, const void *b);

/* The last of its `texts`, or 0. */
size_t longest_step(const SizeClass *class);

/* It points into the builder. */
Case trial_case(CaseBuilder *b, const Trial *trial);

/* The edge's trial with this offset, in a text that is no longer than it must be, and aligned as before. */
Trial trial_near(const Edge *edge, size_t offset);

void offer_sizes(Generator *g, const Sizes *sizes);

/* A part of that: cases of every sort for the lengths of each class, of about so many bytes in all. The
 * second makes an allocation fail in each. */
void offer_each_class(Generator *g, const Sizes *sizes, size_t bytes);
void offer_starved_classes(Generator *g, const Sizes *sizes, size_t bytes);

/* For each class, a text in which the search meets every byte that its pattern lacks. */
void offer_every_byte(Generator *g, const Sizes *sizes, size_t bytes);

/* The cases to run under MemorySanitizer. The witnesses are known to take many paths. */
void offer_tracked(Generator *g, const Sizes *sizes, const Calls *witnesses);

#endif
