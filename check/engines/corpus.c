/* A corpus is a folder of inputs, each named after its content. */
#include "check/engines/engines.h"

#include <inttypes.h>

void corpus_add(const char *corpus, const uint8_t *data, size_t size)
{
    require_written(kept("%s/%016" PRIx64, corpus, fingerprint(data, size)), data, size);
}

void corpus_add_folder(const char *corpus, const char *folder, const char *marker)
{
    Words paths = {0};
    words_add_folder(&paths, folder, marker);
    EACH_WORD (path, &paths) {
        Buffer input = kept_file(path);
        if (input.data)
            corpus_add(corpus, input.data, input.size);
    }
}
