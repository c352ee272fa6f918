#include "check/learn/study.h"

#include "base/system/process.h"
#include "check/languages/c/build/build.h"
#include "check/languages/c/build/library.h"
#include "check/learn/constants.h"
#include "oracle/loading/load.h"

#include <stdlib.h>

static void reach_search(Code *code, const Subject *subject)
{
    const char *symbol = subject->adapter ? subject->adapted : subject->symbol;
    bool streams = subject->claims.shape == SHAPE_STREAM;
    for (size_t i = 0; symbol && i < (streams ? COUNT_OF(stream_suffixes) : 1); i++) {
        uint64_t address =
            image_symbol(&code->image, kept("%s%s", symbol, streams ? stream_suffixes[i] : ""));
        if (address)
            code_reach(code, address);
    }
}

/* Returns what is in the way, or NULL. */
static const char *read_code(Code *code, const Subject *subject)
{
    bool source = subject->kind == SOURCE;
    if (!program_exists("objdump"))
        return "reading its code needs objdump, from binutils";
    char *path = source ? build_traced(subject) : library_file(subject->library);
    if (!path)
        return source ? "it does not build for tracing" : "its file was not found";
    if (code_open(code, path, source ? subject_path(subject->sources) : NULL))
        reach_search(code, subject);
    free(path);
    return code->order.size ? NULL : "its machine code could not be read; only x86-64 can";
}

Study study_subject(const Subject *subject)
{
    Study study = {0};
    Constants constants = {0};
    Buffer script = {0};
    if (subject->kind == BUILT_IN || subject->kind == COMMAND)
        study.obstacle =
            subject->kind == COMMAND ? "a command shows no code" : "it is for outside searches";
    else if (subject->kind != SCRIPT)
        study.obstacle = read_code(&study.code, subject);
    else if (!buffer_read_file(&script, subject->name))
        study.obstacle = "its file cannot be read again";
    constants_of_script(&constants, buffer_text(&script));
    constants_of_code(&constants, &study.code);
    buffer_free(&script);
    study.learned = constants_keep(&constants);
    return study;
}

void study_free(Study *study)
{
    code_close(&study->code);
}
