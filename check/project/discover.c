/* The leads of one file, less the helpers of its searches and the suspects that easy calls clear. */
#include "check/project/project.h"

#include "base/system/confine.h"
#include "base/system/paths.h"
#include "check/languages/sketch.h"

#include <string.h>

typedef struct {
    Lead lead;
    const Function *function;
    Words reached;
    bool is_settled;
} Prospect;

typedef struct {
    const Spec *told;
    Catalog *catalog; /* NULL if the file cannot be opened */
    Functions sketches;
    const char *failure;
    bool has_several_signs;
    Functions links; /* the catalog's, and the sketches */
    LIST_OF(Prospect) prospects;
} Discoverer;

const char *helper_key(const char *file, const char *function)
{
    const char *real = real_path(file);
    return kept("%s %s", base_name(function), real ? real : file);
}

static Lead *add_prospect(Discoverer *d, const Function *function, const char *symbol,
                          Likeness likeness)
{
    Lead lead = {*d->told,
                 function->name,
                 function->is_foreign ? 0 : function->line,
                 likeness,
                 .is_internal = is_internal(function),
                 .lacks_clause = lacks_declared_clause(function, d->told),
                 .status = PASSED};
    lead.spec.symbol = symbol;
    lead.spec.is_confined = true;
    APPEND(&d->prospects, (Prospect){lead, function, .is_settled = false});
    return &d->prospects.list[d->prospects.count - 1].lead;
}

/* The one function that the file's name stands for is taken more on trust, and is held to the options. */
static void take_as_likeliest(Lead *lead, const Function *function)
{
    Bindings bindings = bindings_of(function, 0);
    bool has_sides = bindings.count && names_both_sides(&bindings.list->call);
    lead->is_likeliest = true;
    lead->spec.is_confined = needs_confinement(function, &lead->spec, can_confine());
    if (lead->likeness < NAMED && has_sides && !names_another_job(function->name))
        lead->likeness = NAMED;
    if (lead->likeness >= NAMED)
        lead->lacks_clause = false;
}

static bool is_among(const Catalog *catalog, const Function *function, const Functions *some)
{
    EACH (const Function, each, some)
        if (strcmp(each->name, function->name) == 0 &&
            strcmp(catalog->symbol_of(catalog, each), catalog->symbol_of(catalog, function)) == 0)
            return true;
    return false;
}

static bool has_name_of_search(const Function *function)
{
    unsigned meanings = meanings_of(function->name);
    return (meanings & WORD_SEARCH) && !(meanings & (WORD_OTHER_JOB | WORD_SCAFFOLD));
}

/* Without types any function is a suspect, and each costs several processes. Beyond a small file that the
 * user has named, its own text must give a reason. */
static bool is_worth_trying(const Discoverer *d, const Function *suspect, bool is_named)
{
    enum { SMALL_FILE = 12 };
    if (!is_dynamic(suspect) || (is_named && d->catalog->functions.count <= SMALL_FILE))
        return true;
    EACH (const Function, each, &d->sketches) {
        bool is_its_own = each->line == suspect->line || is_called(suspect->name, each->name);
        if (is_its_own && (may_be_a_search(each, d->told) || seems_to_scan(each)))
            return true;
    }
    return names_a_search(suspect->name);
}

/* What came in with another file belongs to that, unless it is what this one is named for. */
static void add_listed(Discoverer *d, bool is_named)
{
    const Catalog *catalog = d->catalog;
    Functions likeliest =
        is_named ? likeliest_searches(&catalog->functions, false, d->told) : (Functions){0};
    EACH (const Function, each, &catalog->functions) {
        bool is_likeliest = is_among(catalog, each, &likeliest);
        Likeness likeness =
            each->is_foreign && !is_likeliest ? NO_LEAD : likeness_of(each, d->told);
        if (!likeness || (likeness == SUSPECTED && !is_worth_trying(d, each, is_named)))
            continue;
        /* In a whole project, find_user(a, b) would be no news. */
        if (is_named && likeness == SUSPECTED && has_name_of_search(each))
            likeness = NAMED;
        Lead *lead = add_prospect(d, each, catalog->symbol_of(catalog, each), likeness);
        lead->is_listed = true;
        lead->is_contender = is_likeliest;
        if (is_likeliest && likeliest.count == 1)
            take_as_likeliest(lead, each);
    }
}

/* The text has no function of its name, as where a macro gives it that. */
static bool is_renamed(const Discoverer *d, const Function *function)
{
    return !function->is_constructor && !count_named(&d->sketches, base_name(function->name));
}

static bool is_prospect(const Discoverer *d, const Function *function)
{
    EACH (const Prospect, each, &d->prospects)
        if (strcmp(each->function->name, function->name) == 0)
            return true;
    return false;
}

/* Under its own name, or under another on its line. A wrapper that hides its parameters does not do. */
static bool is_known(const Discoverer *d, const Function *sketch)
{
    EACH (const Function, each, &d->links) {
        bool is_there = !each->is_foreign && each->line == sketch->line && is_renamed(d, each);
        bool is_hidden = is_dynamic(each) && each->count == each->constructed && sketch->count;
        bool is_named = strcmp(base_name(each->name), sketch->name) == 0;
        if (is_there || (is_named && (!is_hidden || is_prospect(d, each))))
            return true;
    }
    return false;
}

/* NULL if it is worth opening by itself. A compiler may leave out another search that is broken, but a
 * script that cannot be loaded has no function that can be. */
static const char *obstacle_to(const Discoverer *d, const Function *sketch)
{
    if (d->catalog)
        return d->catalog->why_absent(d->catalog, sketch);
    bool is_compiled = !is_dynamic(sketch);
    return is_compiled && d->has_several_signs && can_be_called(sketch, d->told) ? NULL
                                                                                 : d->failure;
}

/* A search that only the text shows may lie behind an #if, or beside something that does not compile. */
static void add_sketched(Discoverer *d)
{
    const Functions *sketches = &d->sketches;
    size_t signs = 0;
    for (size_t i = 0; d->failure && i < sketches->count; i++)
        signs += likeness_of(&sketches->list[i], d->told) >= NAMED;
    d->has_several_signs = signs > 1;
    EACH (const Function, each, sketches) {
        Likeness likeness = is_known(d, each) ? NO_LEAD : likeness_of(each, d->told);
        if (likeness < NAMED)
            continue;
        Lead *lead = add_prospect(d, each, each->name, likeness);
        lead->reason = obstacle_to(d, each);
        if (lead->reason)
            lead->status = UNCHECKED;
        APPEND(&d->links, *each);
    }
    EACH (const Function, each, sketches)
        APPEND(&d->links, *each);
}

static bool reaches(const Prospect *caller, const Prospect *callee)
{
    return caller != callee && words_contain(&caller->reached, base_name(callee->function->name));
}

static bool is_reached_from_unsettled(const Discoverer *d, const Prospect *callee)
{
    EACH (const Prospect, each, &d->prospects)
        if (!each->is_settled && reaches(each, callee) && !reaches(callee, each))
            return true;
    return false;
}

/* Callers come before what they call. In a circle, as overloads make, the public one comes first, or else
 * the one that is defined last. */
static Prospect *next_to_settle(const Discoverer *d)
{
    Prospect *next = NULL;
    EACH (Prospect, each, &d->prospects) {
        if (each->is_settled || is_reached_from_unsettled(d, each))
            continue;
        if (!next || next->lead.is_internal)
            next = each;
    }
    return next;
}

/* As _kmp is for search(text, pattern, algorithm="naive"), which would never run it. */
static bool is_one_of_its_choices(const Prospect *caller, const Prospect *callee)
{
    const Function *function = caller->function;
    bool has_choice = function->optional &&
                      !read_parameter_name(function->parameters[function->count - 1].name).is_start;
    return has_choice && (meanings_of(callee->function->name) & WORD_ALGORITHM);
}

/* A yes or no, or a count, would not show a wrong offset. So a function that is as private as such a caller
 * is no mere helper of it. */
static bool stands_for(const Prospect *caller, const Prospect *callee)
{
    const Function *function = caller->function;
    bool tells_less = function->result.kind == TYPE_BOOL ||
                      (meanings_of(function->name) & (SUGGESTS_BOOL | DECLARES_COUNT));
    bool is_a_peer = caller->lead.is_internal && callee->lead.likeness >= NAMED;
    return callee->lead.is_internal && !is_one_of_its_choices(caller, callee) &&
           !callee->lead.is_likeliest && !(tells_less && is_a_peer);
}

/* As a search: by its name, or else by easy calls. */
static bool is_taken(const Prospect *prospect)
{
    const Lead *lead = &prospect->lead;
    if (!prospect->is_settled || is_set_aside(lead))
        return false;
    return lead->status == PASSED || names_a_search(lead->name);
}

static bool reaches_any(const Discoverer *d, const Prospect *caller)
{
    EACH (const Prospect, each, &d->prospects)
        if (reaches(caller, each))
            return true;
    return false;
}

static void note_callers(const Discoverer *d, Prospect *callee)
{
    EACH (const Prospect, each, &d->prospects) {
        if (!is_taken(each) || !reaches(each, callee))
            continue;
        ADD_WORDS(&callee->lead.callers, each->lead.spec.symbol);
        if (stands_for(each, callee) && !is_set_aside(&callee->lead))
            set_aside(&callee->lead, kept("a helper of %s", each->lead.name));
    }
}

static bool needs_screening(const Discoverer *d, const Prospect *prospect)
{
    const Lead *lead = &prospect->lead;
    if (!lead->is_listed || is_set_aside(lead) || !can_confine())
        return false;
    /* A test of a search has the same parameters, and must not stand for it. */
    if (lead->likeness != SUSPECTED)
        return !names_a_search(lead->name) && reaches_any(d, prospect);
    return d->prospects.count > 1 || !lead->is_likeliest;
}

static void share_build(const Discoverer *d)
{
    Specs specs = {0};
    EACH (const Prospect, each, &d->prospects)
        if (needs_screening(d, each))
            APPEND(&specs, each->lead.spec);
    d->catalog->share_build(d->catalog, specs.list, specs.count);
}

/* Its advice needs no build, and would need a new one later. */
static bool is_beyond_calling(const Prospect *prospect)
{
    const Lead *lead = &prospect->lead;
    return lead->is_listed && !lead->is_likeliest && !is_set_aside(lead) &&
           !can_be_called(prospect->function, &lead->spec);
}

static void settle(Discoverer *d)
{
    bool has_shared = false;
    for (Prospect *next; (next = next_to_settle(d));) {
        note_callers(d, next);
        bool is_screened = needs_screening(d, next);
        if (is_screened && !has_shared && d->catalog->share_build) {
            share_build(d);
            has_shared = true;
        }
        if (is_screened || is_beyond_calling(next))
            open_lead(&next->lead, d->catalog, &(Search){0});
        next->is_settled = true;
    }
    if (has_shared)
        d->catalog->share_build(d->catalog, NULL, 0);
}

static void note_foreign_helpers(const Discoverer *d, const Prospect *search, Words *helpers)
{
    EACH (const Function, each, &d->links)
        if (each->is_foreign && each->file && is_internal(each) &&
            words_contain(&search->reached, base_name(each->name)))
            words_add_once(helpers, helper_key(each->file, each->name));
}

static int by_line(const void *a, const void *b)
{
    const Lead *x = a;
    const Lead *y = b;
    if (x->line != y->line)
        return x->line < y->line ? -1 : 1;
    return strcmp(x->spec.symbol, y->spec.symbol);
}

Discovery discover(const Spec *told, bool is_named)
{
    Discoverer d = {told, .catalog = list_functions(told)};
    d.sketches = sketches_of(told->name);
    d.failure = take_refusal();
    Discovery found = {.failure = d.failure, .catalog = d.catalog};
    if (d.catalog) {
        EACH (const Function, each, &d.catalog->links)
            APPEND(&d.links, *each);
        add_listed(&d, is_named);
    }
    add_sketched(&d);
    EACH (Prospect, each, &d.prospects)
        each->reached = names_reached(&d.links, each->function);
    settle(&d);
    EACH (const Prospect, each, &d.prospects) {
        APPEND(&found.leads, each->lead);
        if (is_taken(each))
            note_foreign_helpers(&d, each, &found.helpers);
    }
    SORT(&found.leads, by_line);
    return found;
}
