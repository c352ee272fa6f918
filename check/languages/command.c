/* --exec: any program that answers lines of hex. */
#include "check/languages/language.h"

static bool open_command(Search *search)
{
    const Spec *told = search->told;
    unsigned declared = told->claims.contract;
    if (told->symbol || told->claims.allowed.padding)
        return refuse("--exec takes no --symbol or --padding");
    if (told->shape_given && !(READ_AS(told->claims.shape) & NUMBER_SHAPES))
        return refuse("with --exec, --shape is bool, index, rindex or count");
    if (!told->shape_given && (declared & NO_OVERLAP))
        return refuse("with --exec, --no-overlap needs --shape count");
    Spec *spec = &search->spec;
    spec->claims.shape = told->shape_given ? told->claims.shape : SHAPE_INDEX;
    spec->claims = claims_with(spec->claims, declared);
    spec->claims.max_start = INT64_MAX;
    spec->basis =
        (Basis){declared, LAST_MATCH, .reading = told->shape_given ? FROM_OPTION : FROM_DEFAULT};
    Words command = WORDS("/bin/sh", "-c", told->exec);
    search->program = piped_program(told->exec, &command, "a command has its own memory");
    search->program.lacks[READABLE_CODE] = "a command shows no code";
    return true;
}

const Language command_language = {.open = open_command};
