/* Data on its way from one copy of this program to another. The same calls write it and read it, so the two
 * cannot disagree. */
#ifndef BASE_PACKET_H
#define BASE_PACKET_H

#include "base/words.h"

/* All zeros is an empty one, to be written. */
typedef struct {
    Buffer written;
    const uint8_t *unread; /* NULL unless it is being read; what is read points into it */
} Packet;

void carry_bytes(Packet *packet, void *data, size_t size);
#define CARRY(packet, value) carry_bytes(packet, &(value), sizeof(value))

/* The text may be NULL. */
void carry_text(Packet *packet, const char **text);
void carry_words(Packet *packet, Words *words);

#endif
