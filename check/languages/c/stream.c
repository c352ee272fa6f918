/* --shape stream: three functions, whose types only set limits. */
#include "check/languages/c/native.h"

#include "check/languages/c/writing.h"
#include "oracle/loading/load.h"

/* Its function has so many parameters, and one of them is a length. */
static bool limit_by(const Function *function, size_t count, size_t length, size_t *limit)
{
    if (!function)
        return true;
    const Type *type = &function->parameters[length].type;
    if (function->count != count || type->kind != TYPE_INTEGER)
        return refuse("%s\ncontradicts --shape stream; see `kmpcheck verify --help`",
                      function_signature(function));
    if (type->maximum < PTRDIFF_MAX)
        *limit = smaller(*limit, (size_t)type->maximum);
    return true;
}

bool open_stream(Native *native, Search *search)
{
    Survey survey;
    Symbol stream;
    if (!choose_scratch(native->told, NULL, &native->common.scratch) ||
        !survey_native(native, NULL, NULL, &survey) || !name_by_symbols(native, &survey, &stream))
        return false;
    Spec *spec = &search->spec;
    const Function *opening =
        function_linked(&survey.functions, kept("%s%s", stream.name, stream_suffixes[0]));
    const Function *feeding =
        function_linked(&survey.functions, kept("%s%s", stream.name, stream_suffixes[1]));
    if (!limit_by(opening, 2, 1, &spec->claims.max_pattern) ||
        !limit_by(feeding, 5, 2, &spec->claims.max_text))
        return false;
    unsigned declared = spec->claims.contract;
    Naming naming = naming_of(stream.written, NULL, declared);
    spec->function = stream.written;
    spec->bound.written = kept("%s_feed(%s_open(pattern, m), text, n, found, context)",
                               stream.written, stream.written);
    spec->claims.named = clauses_of_name(naming.meanings) & IGNORE_CASE & ~declared;
    spec->claims.contract |= spec->claims.named;
    spec->basis = (Basis){declared, .name = naming.name, .reading = FROM_OPTION};
    native->linked = stream.name;
    if (native->sources) {
        native->sources->root = stream.name;
        if (!build_sanitized(native->sources))
            return false;
        use_sanitized(native->sources, &native->common);
    }
    bool has_cpu = give_first_cpu(native->machines, &native->common);
    search->program = native->common;
    search->program.symbol = stream.name;
    return has_cpu;
}
