/* The characters that a search claims to handle, as --alphabet names them. */
#ifndef ORACLE_CHARSET_H
#define ORACLE_CHARSET_H

#include "oracle/case.h"

/* All zeros holds everything. Plain data, so that it can cross between processes. */
typedef struct {
    bool is_given;
    bool is_unicode;   /* each argument is valid in UTF-8, or in UTF-16 or UTF-32 if it is wide */
    bool lacks_wide;   /* units above 255 */
    uint8_t lacks[32]; /* a bit for each of the others */
} Charset;

/* From "ascii", "utf8" or a class such as "[^#]". Anything else refuses the task. */
bool charset_parse(Charset *charset, const char *name);

static inline bool charset_has(const Charset *charset, uint32_t unit)
{
    if (unit > UINT8_MAX)
        return !charset->lacks_wide;
    return !(charset->lacks[unit / 8] >> unit % 8 & 1);
}

/* Whether both arguments keep to it, and a start does not cut a character. Of a bounded text, only the part
 * that is searched counts. */
bool charset_covers(const Charset *charset, const Case *c);

/* The nearest offset in the text, at or before this one, that does not cut a character. */
size_t character_start(const Charset *charset, const Case *c, size_t offset);

#endif
