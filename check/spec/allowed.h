/* The names that --allow takes, and what is allowed as options. */
#ifndef CHECK_SPEC_ALLOWED_H
#define CHECK_SPEC_ALLOWED_H

#include "base/words.h"
#include "oracle/subject.h"

/* A finding names these as its remedy, so the table of options takes their names from here. */
#define ALLOW_OPTION "allow"
#define ALPHABET_OPTION "alphabet"
#define PADDING_OPTION "padding"
#define ALIGNED_READS_OPTION "aligned-reads"

#define UNSET_VERDICT "use-of-uninitialized-value"

/* From a list such as "leak,alignment" to its bits, and back. A name that is not known is refused. */
bool add_allowed_names(uint64_t *names, const char *list);
const char *allowed_names(uint64_t names);

/* The bits of every name that covers this verdict of a sanitizer's. The lowest is the narrowest. */
uint64_t names_covering(const char *verdict);

/* Whether to go on from it may overwrite anything. */
bool may_corrupt(const char *verdict);

/* What -fsanitize takes to give this verdict, or NULL if that is not known. */
const char *sanitizer_for(const char *verdict);

/* Adds -fno-sanitize for each of UBSan's names. Returns one of ASan's if there is any, or NULL. */
const char *print_disabling_flags(Buffer *flags, uint64_t names);

Allowed allowed_union(Allowed a, Allowed b);

/* Such as "--allow leak,alignment --padding 1", or "". It lasts as long as the task. */
const char *allowed_options(Allowed allowed);

#endif
