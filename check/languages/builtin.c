/* One of kmpcheck's own searches. */
#include "check/languages/language.h"

static bool is_builtin(const char *name)
{
    return builtin_index(name) != NONE;
}

static bool open_builtin(Search *search)
{
    const Spec *told = search->told;
    if (told->symbol || told->shape_given || told->claims.allowed.padding)
        return refuse(
            "a built-in is asked every question; it takes no --symbol, --shape or --padding");
    if (told->claims.contract & ~(unsigned)IGNORE_NAME)
        return refuse("a built-in is a plain search of bytes, and takes no%s",
                      contract_options(told->claims.contract));
    Claims claims = builtin_named(told->name).claims;
    claims.min_pattern = told->claims.min_pattern;
    claims.max_pattern = smaller(claims.max_pattern, told->claims.max_pattern);
    claims.max_text = told->claims.max_text;
    claims.charset = told->claims.charset;
    claims.allowed = told->claims.allowed;
    search->spec.claims = claims;
    Program *program = &search->program;
    *program = program_named(told->name);
    program->symbol = told->name;
    program->lacks[FAILED_ALLOCATIONS] = "it is for outside searches";
    program->lacks[READABLE_CODE] = "it is for outside searches";
    program->lacks[COVERAGE] = NEEDS_C_SOURCE;
    return give_builtin_its_cpu(told, program);
}

const Language builtin_language = {
    .takes = TAKES_TARGET, .accepts = is_builtin, .open = open_builtin};
