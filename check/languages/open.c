/* From what the user names to a search that is ready to be checked. */
#include "check/languages/language.h"

#include "base/system/confine.h"
#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/binding/leads.h"
#include "check/spec/allowed.h"

#include <unistd.h>

extern const Language builtin_language, command_language, library_language, c_language,
    assembly_language, python_language, javascript_language;

/* The first that accepts a name gets it. */
static const Language *const languages[] = {&builtin_language, &library_language,
                                            &c_language,       &assembly_language,
                                            &python_language,  &javascript_language};

static bool require_readable_file(const char *name)
{
    if (is_folder(name, true))
        return refuse("%s is a directory; name the source file or shared library in it", name);
    if (access(name, R_OK) == 0)
        return true;
    const char *cause = kept("%s", last_error());
    if (access(name, F_OK) == 0)
        return refuse("cannot read %s: %s", name, cause);
    Words titles = {0};
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        ADD_WORDS(&titles, languages[i]->title);
    return refuse("%s: %s\nA subject is a source file (%s), a shared library,"
                  "\na name from `kmpcheck list`, or --exec COMMAND.",
                  name, cause, words_joined(&titles, ", "));
}

static bool accepts(const Language *language, const char *name)
{
    return language->accepts ? language->accepts(name)
                             : has_ending_in_any_case(name, language->endings);
}

static const Language *language_of(const char *name)
{
    Words endings = {0};
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        const Language *each = languages[i];
        if (accepts(each, name))
            return !each->title || require_readable_file(name) ? each : NULL;
        if (each->endings)
            words_add_each(&endings, each->endings);
    }
    if (require_readable_file(name))
        refuse("%s is neither a source (%s) nor a shared library\nFor another language, use --exec "
               "COMMAND.",
               name, words_joined(&endings, ", "));
    return NULL;
}

static bool takes_options(const Language *language, const Spec *told)
{
    const Allowed *allowed = &told->claims.allowed;
    bool has_allowances = allowed->aligned_reads || allowed->names > ALLOW_FEWER_CASES;
    if (told->flags.count && !(language->takes & TAKES_FLAGS))
        return refuse("what follows -- is for the compiler, but this subject is not a source file "
                      "in C or C++");
    if (has_allowances && !(language->takes & TAKES_ALLOWANCES))
        return refuse("--aligned-reads, and all of --allow but empty-pattern and long-pattern, are "
                      "for a source in C or C++ or a library");
    if (told->call && (!(language->takes & TAKES_CALL) || told->claims.shape == SHAPE_STREAM))
        return refuse(
            "--call is for a function in a source, a script or a library, and not for a stream");
    if ((told->claims.contract & THREADS) && !(language->takes & TAKES_THREADS))
        return refuse("--threads is for a source in C or C++, or a library");
    if ((told->target || told->cpu) && !(language->takes & TAKES_TARGET))
        return refuse(
            "--target and --cpu are for a source in C, C++ or assembly, a library or a built-in");
    return true;
}

static bool options_agree(const Spec *told)
{
    unsigned declared = told->claims.contract;
    Shape shape = claims_with(told->claims, declared).shape;
    if (told->call && !require_no_blanks(told->call))
        return false;
    if (shape == SHAPE_STREAM && (declared & (BOUNDED | FROM_START)))
        return refuse("a stream takes no start or bound");
    if ((declared & LAST_MATCH) && (declared & NO_OVERLAP))
        return refuse("--no-overlap is for a count or a list, and --last is not");
    if (told->shape_given && !shapes_for_contract(declared, READ_AS(shape)))
        return refuse("--shape %s contradicts%s", shape_names[told->claims.shape],
                      contract_options(declared & (LAST_MATCH | NO_OVERLAP)));
    return true;
}

/* What follows from the contract and the CPU, once those are known. */
static bool complete_claims(Search *search)
{
    Claims *claims = &search->spec.claims;
    const Target *target = search->program.cpu.target;
    if (target && target->bits == 32) {
        claims->max_pattern = smaller(claims->max_pattern, UINT32_MAX);
        claims->max_text = smaller(claims->max_text, UINT32_MAX);
        claims->max_start = claims->max_start < UINT32_MAX ? claims->max_start : UINT32_MAX;
    }
    if (claims->max_pattern && larger(claims->min_pattern, 1) > claims->max_text)
        return refuse(
            "no case could match: its patterns have at least %zu units, and its texts at most %zu",
            larger(claims->min_pattern, 1), claims->max_text);
    if ((claims->contract & THREADS) && claims->shape == SHAPE_PRINTED)
        return refuse("--threads cannot tell apart what two threads print");
    if ((claims->contract & UNIT_16) && claims->max_unit > UINT16_MAX)
        claims->max_unit = UINT16_MAX;
    return true;
}

/* NULL if the spec does not suit it. */
static const Language *language_for(const Spec *told)
{
    const Language *language = told->exec ? &command_language : language_of(told->name);
    return language && takes_options(language, told) && options_agree(told) ? language : NULL;
}

bool open_search(const Spec *told, Search *search)
{
    *search = (Search){told, .spec = *told};
    const Language *language = language_for(told);
    return language && language->open(search) && !refusal() && complete_claims(search);
}

bool open_listed(Catalog *catalog, const Spec *told, Search *search)
{
    *search = (Search){told, .spec = *told};
    return catalog->open(catalog, search) && !refusal() && complete_claims(search);
}

Catalog *list_functions(const Spec *told)
{
    const Language *language = language_for(told);
    return language && language->list ? language->list(told) : NULL;
}

const Language *source_language(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        if (languages[i]->title && accepts(languages[i], name))
            return languages[i];
    return NULL;
}

Spec spec_for_file(const Spec *told, const char *file)
{
    const Language *language = source_language(file);
    unsigned takes = language ? language->takes : library_language.takes;
    Spec spec = *told;
    spec.name = file;
    if (!(takes & TAKES_FLAGS))
        spec.flags = (Words){0};
    if (!(takes & TAKES_TARGET)) {
        spec.target = NULL;
        spec.cpu = NULL;
    }
    if (!(takes & TAKES_THREADS))
        spec.claims.contract &= ~(unsigned)THREADS;
    if (!(takes & TAKES_ALLOWANCES))
        spec.claims.allowed = (Allowed){.names = told->claims.allowed.names & ALLOW_FEWER_CASES};
    return spec;
}

bool choose_scratch(const Spec *told, const Function *chosen, const char **scratch)
{
    bool is_picked = chosen && !told->symbol;
    *scratch = NULL;
    if (!told->is_confined && !(is_picked && needs_confinement(chosen, told, can_confine())))
        return true;
    if (!can_confine())
        return refuse(
            "%s was not run, since it might do anything, and this system has no seccomp "
            "filters to confine it.\nIf it is safe to run, give its file with --symbol, or "
            "leave \"confined\" out of its settings.",
            chosen ? chosen->name : told->name);
    *scratch = temporary_path("scratch");
    make_folder(*scratch);
    return !refusal();
}

bool refuse_gone(const Spec *told)
{
    return refuse("%s no longer has the function %s, or the call does not use it.\nMend or remove "
                  "its entry in the settings.",
                  told->name, told->symbol);
}

const Search *open_builtins(size_t *count)
{
    const Subject *builtins = keep(builtins_named(NULL, count));
    Search *searches = keep(allocate(*count, sizeof *searches));
    for (size_t i = 0; i < *count; i++)
        open_search(KEPT(Spec, builtins[i].name, .claims = {NO_LIMITS}), &searches[i]);
    return searches;
}
