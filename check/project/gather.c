/* The leads of all that the user names. Many files are looked into side by side. */
#include "check/project/project.h"

#include "base/system/paths.h"
#include "base/system/pool.h"
#include "base/system/terminal.h"
#include "base/system/tree.h"
#include "check/project/packing.h"

#include <string.h>
#include <unistd.h>

#define NO_FUNCTION                                                                                \
    "its name promises a search, but it has no function that takes a text and a pattern."

static Lead told_lead(const Spec *told)
{
    return (Lead){*told, told->symbol, .is_told = true, .status = PASSED};
}

static bool names_its_function(const Spec *told)
{
    return told->symbol || told->call || told->claims.shape == SHAPE_STREAM;
}

static size_t count_open(const Leads *leads, const char *file, bool (*counts)(const Lead *lead))
{
    size_t count = 0;
    EACH (const Lead, each, leads)
        count += !is_set_aside(each) && (!file || strcmp(each->spec.name, file) == 0) &&
                 (!counts || counts(each));
    return count;
}

static bool has_clauses(const Lead *lead)
{
    return !lead->lacks_clause;
}

/* The options pick the searches that have their clauses by name, or else show them in easy calls. Where no
 * name has them, they speak of each file's one search, as of a class's submissions. */
static void pick_by_options(Leads *leads)
{
    bool is_any_named = count_open(leads, NULL, has_clauses);
    Leads before = {0};
    EACH (const Lead, each, leads)
        APPEND(&before, *each);
    EACH (Lead, each, leads) {
        if (!each->lacks_clause || is_set_aside(each))
            continue;
        if (count_open(&before, each->spec.name, has_clauses))
            set_aside(each, "does not fit the options");
        else if (!is_any_named && each->likeness >= NAMED &&
                 count_open(&before, each->spec.name, NULL) == 1)
            each->is_told = true;
    }
}

/* Whether the file is checked just as if it had one function: by the spec as the user gave it. */
static bool has_no_other_search(const Leads *leads)
{
    EACH (const Lead, each, leads)
        if (!is_set_aside(each) && !each->is_likeliest)
            return false;
    return true;
}

static void leave_choice_to_spec(const Spec *told, Leads *leads)
{
    Leads others = {0};
    APPEND(&others, told_lead(told));
    others.list->is_listed = true;
    EACH (const Lead, each, leads)
        if (!each->is_likeliest)
            APPEND(&others, *each);
    *leads = others;
}

/* Of the function that the spec would pick, if easy calls have shown that it has another job. */
static bool require_a_search(const Leads *leads)
{
    EACH (const Lead, each, leads)
        if (each->is_likeliest && each->is_in_doubt && is_set_aside(each))
            return refuse("%s has no search: its likeliest function, %s, %s.\nTo have it judged "
                          "all the same, give --symbol.",
                          each->spec.name, each->name, each->reason);
    return true;
}

static bool can_be_tried(const Lead *lead)
{
    return lead->status == PASSED;
}

bool gather_subject(const Spec *told, Project *project)
{
    if (told->exec || names_its_function(told)) {
        APPEND(&project->leads, told_lead(told));
        return true;
    }
    Discovery found = discover(told, true);
    if (found.failure && !count_open(&found.leads, NULL, can_be_tried))
        return refuse("%s", found.failure);
    pick_by_options(&found.leads);
    project->leads = found.leads;
    project->catalog = found.catalog;
    if (!has_no_other_search(&found.leads))
        return true;
    leave_choice_to_spec(told, &project->leads);
    return require_a_search(&found.leads);
}

typedef struct {
    Pool pool;
    const Spec *told;
    const Words *paths;
    Words files; /* those that are worth opening */
    Words helpers;
    Project *project;
} Gatherer;

static Spec spec_at(const Gatherer *g, size_t index)
{
    Spec spec = spec_for_file(g->told, g->files.list[index]);
    spec.is_confined = true;
    return spec;
}

static Packet look_into(Pool *self, size_t index)
{
    Spec spec = spec_at((Gatherer *)self, index);
    return pack_discovery(discover(&spec, false));
}

static void add_failure(Gatherer *g, const Spec *spec, Discovery *found)
{
    if (found->leads.count)
        return;
    if (words_contain(g->paths, spec->name))
        APPEND(&found->leads, (Lead){*spec, .status = UNCHECKED, .reason = found->failure});
    else
        ADD_WORDS(&g->project->unbuilt, spec->name);
}

static void add_discovery(Pool *self, size_t index, Packet *packed, const char *death)
{
    Gatherer *g = (Gatherer *)self;
    Spec spec = spec_at(g, index);
    Discovery found = {0};
    if (packed)
        found = unpack_discovery(&spec, packed);
    else
        APPEND(&found.leads, (Lead){spec, .status = UNCHECKED,
                                    .reason = kept("the process that looked into it %s", death)});
    if (!found.leads.count && is_named_after_an_algorithm(spec.name))
        APPEND(&found.leads, (Lead){spec, .status = UNCHECKED,
                                    .reason = found.failure ? found.failure : NO_FUNCTION});
    else if (found.failure)
        add_failure(g, &spec, &found);
    words_join(&g->helpers, &found.helpers);
    EACH (const Lead, each, &found.leads)
        APPEND(&g->project->leads, *each);
}

static const char *describe_file(Pool *self, size_t index)
{
    return kept("looking into %s", ((Gatherer *)self)->files.list[index]);
}

/* As a header's static functions are, which a search in another file calls. */
static void set_helpers_aside(const Gatherer *g)
{
    EACH (Lead, each, &g->project->leads)
        if (each->is_internal && !is_set_aside(each) &&
            words_contain(&g->helpers, helper_key(each->spec.name, each->name)))
            set_aside(each, "a helper of a search in another file");
}

static bool defines_what_is_named(const Spec *told, const Functions *sketches)
{
    EACH (const Function, each, sketches) {
        if (told->call ? has_word(told->call, each->name)
                       : told->symbol && has_word(told->symbol, each->name))
            return true;
        if (told->claims.shape == SHAPE_STREAM && has_ending(each->name, "_feed"))
            return true;
    }
    return false;
}

static bool is_worth_opening(const Spec *told, const char *file)
{
    task_begin(); /* since a tree may have very many */
    Spec spec = spec_for_file(told, file);
    Functions sketches = sketches_of(file);
    bool is_worth = names_its_function(told) ? defines_what_is_named(told, &sketches)
                                             : may_hold_a_search(&spec, &sketches);
    task_end();
    return is_worth || access(file, R_OK) != 0;
}

static bool is_source(const char *name)
{
    const Language *language = source_language(name);
    return language && language->sketch;
}

static void add_file(Gatherer *g, Words *real_paths, const char *file)
{
    const char *real = real_path(file);
    if (words_add_once(real_paths, real ? real : file))
        ADD_WORDS(&g->files, file);
}

static void find_files(Gatherer *g)
{
    Words real_paths = {0};
    EACH_WORD (path, g->paths) {
        Words files = {0};
        if (is_folder(path, true))
            list_tree(path, is_source, &files);
        else
            add_file(g, &real_paths, path);
        g->project->files += is_folder(path, true) ? files.count : 1;
        for (size_t i = 0; i < files.count; i++) {
            progress("reading %zu of %zu files", i + 1, files.count);
            if (is_worth_opening(g->told, files.list[i]))
                add_file(g, &real_paths, files.list[i]);
        }
    }
    g->project->files_opened += g->files.count;
}

bool gather_paths(const Spec *told, const Words *paths, size_t jobs, Project *project)
{
    *project = (Project){0};
    Gatherer g = {{0, jobs, look_into, add_discovery, .describe = describe_file},
                  told,
                  paths,
                  .project = project};
    find_files(&g);
    for (size_t i = 0; names_its_function(told) && i < g.files.count; i++) {
        Spec spec = spec_at(&g, i);
        APPEND(&project->leads, told_lead(&spec));
    }
    g.pool.count = names_its_function(told) ? 0 : g.files.count;
    if (!pool_run(&g.pool))
        return false;
    set_helpers_aside(&g);
    pick_by_options(&project->leads);
    return true;
}
