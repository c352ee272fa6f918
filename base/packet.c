#include "base/packet.h"

#include <string.h>

void carry_bytes(Packet *packet, void *data, size_t size)
{
    if (!packet->unread) {
        buffer_add(&packet->written, data, size);
        return;
    }
    memcpy(data, packet->unread, size);
    packet->unread += size;
}

void carry_text(Packet *packet, const char **text)
{
    size_t size = *text ? strlen(*text) + 1 : 0;
    CARRY(packet, size);
    if (!packet->unread) {
        buffer_add(&packet->written, *text, size);
        return;
    }
    *text = size ? (const char *)packet->unread : NULL;
    packet->unread += size;
}

void carry_words(Packet *packet, Words *words)
{
    size_t count = words->count;
    CARRY(packet, count);
    for (size_t i = 0; i < count; i++) {
        const char *word = packet->unread ? NULL : words->list[i];
        carry_text(packet, &word);
        if (packet->unread)
            ADD_WORDS(words, word);
    }
}
