/* The subjects that are machine code: a source in C, C++ or assembly, and a shared library. */
#include "check/languages/c/native.h"

#include "base/system/paths.h"
#include "check/binding/candidates.h"
#include "check/binding/leads.h"
#include "check/languages/c/writing.h"

#include <string.h>
#include <sys/stat.h>

/* A bare name such as libc.so.6 is left for the dynamic loader to find. */
static bool is_system_library(const char *name)
{
    struct stat status;
    return !strchr(name, '/') && strstr(name, ".so") && !is_source(name) &&
           stat(name, &status) != 0;
}

static bool is_library(const char *name)
{
    return is_system_library(name) || open_elf(name);
}

static void use_library(Native *native, const char *path)
{
    const Target *target = native->machines->target;
    Compiler compiler = is_foreign_target(target) ? cross_compiler(target, false) : (Compiler){0};
    if (refusal())
        return;
    Program *common = &native->common;
    common->library = is_system_library(path) ? path : as_operand(path);
    if (is_foreign_target(target) && is_system_library(path))
        common->library = kept("%s/%s", folder_of_libc(&compiler), path);
    common->preload = library_preload(&compiler, common->library);
    common->machine_code = library_file(common->library);
    common->checks = common->preload ? "under its own sanitizers" : "without sanitizers";
    common->lacks[COVERAGE] = NEEDS_C_SOURCE;
    common->lacks[FUZZING] = NOTHING_TO_FUZZ;
}

static const Target *target_of_library(const Spec *told)
{
    Elf *elf = is_system_library(told->name) ? NULL : open_elf(told->name);
    const Target *target = target_of_elf(elf);
    GElf_Ehdr header;
    if (!target && own_target() && gelf_getehdr(elf, &header))
        refuse("%s is built for a CPU that kmpcheck does not know; it knows " TARGET_NAMES,
               told->name);
    if (target && told->target && target != told->target)
        refuse("%s is built for %s, and not for --target %s", told->name, target->name,
               told->target->name);
    return target ? target : told->target;
}

static void begin_library(Native *native)
{
    const Spec *told = native->told;
    bool is_built = !is_assembly(told->name);
    const Target *target =
        is_built ? target_of_library(told) : target_named_by(told->target, &told->flags, false);
    native->machines = machines_open(told, target ? target : own_target(), NULL);
    const char *path = is_built || refusal() ? told->name : assemble(native);
    if (!refusal())
        use_library(native, path);
}

/* What all of the file's searches have. */
static Native begin_native(const Spec *told)
{
    Native native = {.told = told, .common = program_named(told->name)};
    if (is_assembly(told->name) || is_library(told->name)) {
        begin_library(&native);
        return native;
    }
    native.sources = sources_open(told);
    if (native.sources) {
        native.common.builder = &native.sources->builder;
        native.machines = machines_open(told, native.sources->flags.target, native.sources);
    }
    return native;
}

/* `cpu` is the one for the easy calls. */
static bool open_on(Native begun, const char *cpu, Search *search)
{
    Native *native = keep_copy(&begun, sizeof begun);
    native->told = search->told;
    native->machines = keep_copy(begun.machines, sizeof *begun.machines);
    native->machines->cpu = cpu;
    bool is_bound;
    if (search->told->claims.shape == SHAPE_STREAM) {
        is_bound = open_stream(native, search);
    } else {
        is_bound = plan_native(native);
        if (is_bound && !native->sources)
            is_bound = give_first_cpu(native->machines, &native->common);
        begin_programs(native);
        is_bound = is_bound && fit_search(&native->front, &native->plan, search);
    }
    if (!is_bound || !finish_program(native, &search->spec.claims, &search->program))
        return false;
    native->machines->function = search->told->call ? search->told->call : search->spec.function;
    if (search->told->claims.shape == SHAPE_STREAM)
        native->machines->function =
            kept("%s %s_close", search->spec.bound.written, search->spec.function);
    search->author = native_author(native);
    if (cpu == search->told->cpu)
        return true;
    native->machines->cpu = search->told->cpu;
    return give_first_cpu(native->machines, &search->program);
}

/* A fault may break even the easy calls on one CPU. Those on the usual one then show how it is called. */
static bool open_begun(Native begun, Search *search)
{
    const Spec *told = search->told;
    if (open_on(begun, told->cpu, search))
        return true;
    if (!told->cpu || !search->was_called)
        return false;
    const char *reason = take_refusal();
    *search = (Search){told, .spec = *told};
    if (open_on(begun, NULL, search))
        return true;
    take_refusal();
    return refuse("%s", reason);
}

static bool open_native(Search *search)
{
    Native native = begin_native(search->told);
    return !refusal() && open_begun(native, search);
}

typedef struct {
    Catalog catalog;
    Native begun;
    Survey survey;
} NativeCatalog;

static bool open_from_catalog(Catalog *self, Search *search)
{
    return open_begun(((NativeCatalog *)self)->begun, search);
}

/* Only its whole signature tells it from another of its name. */
static const char *symbol_of(const Catalog *self, const Function *function)
{
    bool has_namesakes = count_named(&self->functions, function->name) > 1;
    return has_namesakes ? function_signature(function) : function->name;
}

static void share_build(Catalog *self, const Spec *specs, size_t count)
{
    Native all = ((NativeCatalog *)self)->begun;
    if (!all.sources)
        return;
    all.sources->shared_adapter = NULL;
    for (size_t i = 0; i < count; i++) {
        Native *one = keep_copy(&all, sizeof all);
        one->told = &specs[i];
        if (plan_native(one)) {
            begin_programs(one);
            list_candidates(&one->front, &one->plan, one->told);
            all.adapted = one->adapted;
        }
        take_refusal();
    }
    all.cpp = flags_say_cpp(&all.sources->flags, 0);
    if (count)
        build_shared_adapter(&all);
}

static Functions links_of(const Functions *functions, const char *text)
{
    Functions links = pointers_to(functions, text);
    EACH (const Function, each, functions)
        APPEND(&links, *each);
    return links;
}

/* These must not be left out to make the file compile, while its other functions may. NULL for none. */
static const char *names_of_searches(const char *text, const Spec *told)
{
    Functions sketches = sketch_native(text);
    Words names = {0};
    EACH (const Function, each, &sketches)
        if (likeness_of(each, told) >= NAMED)
            ADD_WORDS(&names, each->name);
    return names.count ? words_joined(&names, " ") : NULL;
}

static const char *why_absent(const Catalog *self, const Function *sketch)
{
    const Native *native = &((const NativeCatalog *)self)->begun;
    const Spec *told = native->told;
    Guard guard = guard_of_line(read_text(told->name), sketch->line, native->machines->target);
    if (guard.flags.count && can_be_called(sketch, told))
        return NULL;
    const char *behind =
        guard.words ? kept("If it is left out by %s, give %s.\n", guard.words, advice_for(&guard))
                    : "";
    return kept("the compiler shows no such function.\n%sIf it is an operator or a method of a "
                "template, give --call.",
                behind);
}

static Catalog *list_native(const Spec *told)
{
    NativeCatalog *own =
        KEPT(NativeCatalog, {.symbol_of = symbol_of, why_absent, open_from_catalog, share_build},
             .begun = begin_native(told));
    const char *text = own->begun.sources ? read_text(told->name) : "";
    if (own->begun.sources)
        own->begun.sources->prunings->needed = names_of_searches(text, told);
    if (refusal() || !survey_native(&own->begun, NULL, NULL, &own->survey))
        return NULL;
    own->begun.listed = &own->survey;
    Token resolvers = resolvers_in(text);
    EACH (Function, each, &own->survey.functions)
        if (!each->body.length)
            each->body = resolvers;
    own->catalog.functions = with_templates_typed(functions_named(&own->survey.functions, NULL));
    own->catalog.links = links_of(&own->survey.functions, text);
    return &own->catalog;
}

const Language c_language = {"C, C++",
                             ".c .cpp .h",
                             TAKES_CALL | TAKES_FLAGS | TAKES_THREADS | TAKES_ALLOWANCES |
                                 TAKES_TARGET,
                             is_source,
                             open_native,
                             list_native,
                             sketch_native,
                             move_flags};

const Language assembly_language = {
    "assembly",  ".S .s",     TAKES_FLAGS | TAKES_THREADS | TAKES_ALLOWANCES | TAKES_TARGET,
    is_assembly, open_native, .move_flags = move_flags};

const Language library_language = {.takes =
                                       TAKES_CALL | TAKES_THREADS | TAKES_ALLOWANCES | TAKES_TARGET,
                                   .accepts = is_library,
                                   .open = open_native,
                                   .list = list_native};
