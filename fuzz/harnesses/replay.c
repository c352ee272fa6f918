/* A harness without an engine, for measuring coverage: runs every input in the given folders. */
#include "base/fatal.h"
#include "base/words.h"
#include "fuzz/harnesses/harness.h"

int main(int argc, char **argv)
{
    Words paths = {0};
    for (int i = 1; i < argc; i++)
        if (!words_add_folder(&paths, argv[i], ""))
            die("cannot read %s: %s", argv[i], last_error());
    for (size_t i = 0; i < paths.count; i++) {
        Buffer input = {0};
        if (!buffer_read_file(&input, paths.list[i]))
            die("cannot read %s: %s", paths.list[i], last_error());
        LLVMFuzzerTestOneInput(input.data, input.size);
        buffer_free(&input);
    }
    return 0;
}
