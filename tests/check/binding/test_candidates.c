/* The candidates for a plan and options, with a front end that builds nothing. */
#include "check/binding/candidates.h"
#include "tests/check/binding/signatures.h"

typedef struct {
    const char *function, *options, *right;
} Row;

#define PAIRS "(char* text, size_t text_len, char* pattern, size_t pattern_len)"
#define STRINGS "(char* text, char* pattern)"
#define EXPECT_ROWS(rows, outcome) expect_rows(rows, COUNT_OF(rows), outcome)

typedef const char *Outcome(const Candidate *candidate);

/* A program has the name of its call. */
static bool make_program(Front *self, Candidate *candidate)
{
    (void)self;
    Program program = program_named(spell_call(&candidate->call));
    candidate->program = keep_copy(&program, sizeof program);
    candidate->needs_no_build =
        candidate->call.function && strcmp(candidate->call.function->name, "prebuilt") == 0;
    return true;
}

static Front front = {.write_call = spell_call, .write_form = spell_call, make_program};

static Plan *plan_of(const char *function, const Spec *told)
{
    const Function *f = last_function(function);
    Plan plan = {f->name, function, .bindings = bindings_as_told(f, told), .passing_count = 1};
    return keep_copy(&plan, sizeof plan);
}

static const char *each_outcome(const Candidates *all, Outcome *outcome)
{
    Words each = {0};
    for (size_t i = 0; i < all->count; i++)
        words_add(&each, "%s", outcome(&all->list[i]));
    return all->count ? words_joined(&each, " | ") : "none";
}

static void expect_rows(const Row *rows, size_t count, Outcome *outcome)
{
    for (const Row *row = rows; row < rows + count; row++) {
        const Spec *told = spec_of(row->options);
        const Candidates *all = list_candidates(&front, plan_of(row->function, told), told);
        expect_row(kept("%s %s", row->function, row->options), each_outcome(all, outcome),
                   row->right);
    }
}

static const char *names_of(unsigned shapes)
{
    Words names = {0};
    for (size_t shape = 0; shape < SHAPE_BUILT_IN; shape++)
        note_if(&names, shapes & READ_AS(shape), shape_names[shape]);
    return words_joined(&names, " ");
}

static const char *shapes(const Candidate *c)
{
    return c->shapes & READ_AS(c->claims.shape) ? names_of(c->shapes) : "claims another shape";
}

TEST(the_result_and_the_name_give_the_shapes)
{
    static const Row rows[] = {
        {"void* find" PAIRS, "", "memmem"},
        {"char* find" STRINGS, "", "strstr"},
        {"char* find(char* text, char* pattern, size_t from)", "", "memmem"},
        {"int find" PAIRS, "", "index count bool | printed"},
        {"optional find" PAIRS, "", "index"},
        {"bool find" PAIRS, "", "bool | printed"},
        {"vector<int> find" PAIRS, "", "list"},
        {"void find" PAIRS, "", "printed"},
        {"def find(text, pattern)", "", "index count bool list | printed"},
        {"void* memrmem" PAIRS, "", "memrmem"},
        {"char* strrstr" STRINGS, "", "memrmem"},
        {"int rfind" PAIRS, "", "rindex | printed"},
        {"int rfind" PAIRS, "--plain", "index count bool | printed"},
        {"int count" PAIRS, "", "count | printed"},
        {"int find_all" PAIRS, "", "count | printed"},
        {"def find_all(text, pattern)", "", "count list | printed"},
        /* A hint leaves both open, and a name gives way to the types. */
        {"int search_backward" PAIRS, "", "index rindex count bool | printed"},
        {"char* search_backward" STRINGS, "", "strstr | memrmem"},
        {"vector<int> rfind" PAIRS, "", "list"},
    };
    EXPECT_ROWS(rows, shapes);
}

TEST(the_options_narrow_the_shapes)
{
    static const Row rows[] = {
        {"int find" PAIRS, "--last", "rindex"},
        {"int count" PAIRS, "--last", "rindex"},
        {"void* find" PAIRS, "--last", "memrmem"},
        {"bool find" PAIRS, "--last", "none"},
        {"int find" PAIRS, "--no-overlap", "count | printed"},
        {"void* find" PAIRS, "--no-overlap", "none"},
        {"int find" PAIRS, "--shape=count", "count"},
        {"int rfind" PAIRS, "--shape=index", "index"},
        {"int find" PAIRS, "--shape=index --last", "rindex"},
        {"int find" STRINGS, "--shape=bool", "bool"},
        {"int find" STRINGS, "--shape=printed", "printed"},
        {"void* find" PAIRS, "--shape=memmem", "memmem"},
        {"void* find" PAIRS, "--shape=index", "none"},
        {"int find" PAIRS, "--shape=memmem", "none"},
        {"void* find" PAIRS, "--shape=strstr", "none"},
        {"char* find" STRINGS, "--shape=memmem", "none"},
        {"char* find(char* text, char* pattern, size_t from)", "--shape=strstr", "memmem"},
    };
    EXPECT_ROWS(rows, shapes);
}

static const char *unnamed_shapes(const Candidate *c)
{
    return kept("[%s]", names_of(c->unnamed_shapes));
}

TEST(what_a_name_rules_out_is_remembered)
{
    static const Row rows[] = {
        {"int find" PAIRS, "", "[] | []"},
        {"int count" PAIRS, "", "[index bool] | []"},
        {"def rfind(text, pattern)", "", "[index count bool list] | []"},
        {"int count" PAIRS, "--shape=count", "[]"},
    };
    EXPECT_ROWS(rows, unnamed_shapes);
}

static const char *contract(const Candidate *c)
{
    const Claims *claims = &c->claims;
    Words words = {0};
    note_if(&words, claims->contract & IGNORE_CASE, "ignore-case");
    note_if(&words, claims->contract & BOUNDED, "bounded");
    note_if(&words, claims->contract & FROM_START, c->start_in_doubt ? "start?" : "start");
    note_if(&words, claims->contract & THREADS, "threads");
    note_if(&words, claims->contract & UNIT_16, "unit=2");
    note_if(&words, claims->contract & UNIT_32, "unit=4");
    note_if(&words, claims->max_unit == LARGEST_CHARACTER, "characters");
    note_if(&words, claims->text_terminated, "text-nul");
    note_if(&words, claims->pattern_terminated, "pattern-nul");
    return words.count ? words_joined(&words, " ") : "plain";
}

TEST(the_contract_is_what_options_names_and_types_declare)
{
    static const Row rows[] = {
        {"void* find" PAIRS, "", "plain"},
        {"void* find" PAIRS, "--ignore-case --threads", "ignore-case threads"},
        {"char* strcasestr" STRINGS, "", "ignore-case text-nul pattern-nul"},
        {"char* strcasestr" STRINGS, "--plain", "text-nul pattern-nul"},
        {"char* strnstr(char* text, char* pattern, size_t text_len)", "", "bounded pattern-nul"},
        {"char* strnstr(char* text, char* pattern, size_t text_len)", "--plain", "pattern-nul"},
        {"char* find(char* text, char* pattern, size_t text_len)", "--bounded",
         "bounded pattern-nul"},
        {"char* find" STRINGS, "--bounded", "none"},
        {"optional find(wstring text, wstring pattern)", "", "unit=4 characters"},
        {"optional find(wstring text, wstring pattern)", "--unit=2", "none"},
        {"void* find" PAIRS, "--unit=2", "none"},
        {"void* find(void* text, int text_len, void* pat, int pat_len)", "--unit=2", "unit=2"},
        {"optional find(string text, string pattern, int pos=)", "", "start? | plain"},
        {"optional find(string text, string pattern, int pos=)", "--start", "start"},
        {"void* find" PAIRS, "--start", "none"},
        {"void* find(char* text, char* pattern, object* table)", "", "none"},
    };
    EXPECT_ROWS(rows, contract);
}

static const char *probes(const Candidate *c)
{
    Words words = {0};
    for (const LengthInDoubt *each = c->lengths; each < c->lengths + SIDES; each++) {
        if (each->shortened)
            words_add(&words, "%s as [%s]", each->parameter, each->shortened->name);
        if (each->zeroed)
            words_add(&words, "[%s]", each->zeroed->name);
    }
    return words.count ? words_joined(&words, " and ") : "sure";
}

TEST(a_length_in_doubt_gets_programs_that_try_it)
{
    static const Row rows[] = {
        {"optional find" PAIRS, "", "sure"},
        {"optional find(char* text, char* pattern, int q)", "",
         "q as [text, pattern, (n - 12)?] | q as [text, pattern, (m - 12)?]"},
        {"optional find(char* text, int a, char* pattern, int)", "",
         "a as [text, (n - 12)?, pattern, m?] and 4 as [text, n?, pattern, (m - 12)?] | ..."},
        {"optional find(string text, string pattern, int n)", "",
         "n as [text, pattern, (n - 12)?] and [text, pattern, (n - n)?] | ..."},
        {"ptrdiff_t find(char* text, size_t a, char* pattern, size_t b)", "--shape=index", "sure"},
        {"void* find(char* text, size_t a, char* pattern, size_t b)", "", "sure | ..."},
        {"char* strnstr(char* text, char* pattern, size_t n)", "", "sure | ..."},
        {"optional prebuilt(char* text, char* pattern, int q)", "", "sure | sure"},
    };
    EXPECT_ROWS(rows, probes);
}

static const char *passing(const Candidate *c)
{
    return kept("%zu %s/%zu%s%s", c->way, c->call.as_bytes ? "bytes" : "strings",
                unit_size(c->claims.contract), c->claims.is_wide_by_language ? " by language" : "",
                is_printing(c) ? " printed" : "");
}

TEST(each_way_of_passing_comes_in_turn_and_printing_last)
{
    static const Row rows[] = {
        {"def find(text, pattern)", "",
         "0 bytes/1 | 1 strings/4 by language | 2 strings/4 by language printed"},
        {"def find(text, pattern)", "--shape=index", "0 bytes/1 | 1 strings/4 by language"},
        {"def find(a, b)", "--last",
         "0 bytes/1 | 0 bytes/1 | 1 strings/4 by language | 1 strings/4 by language"},
    };
    for (const Row *row = rows; row < rows + COUNT_OF(rows); row++) {
        const Spec *told = spec_of(row->options);
        Plan *plan = plan_of(row->function, told);
        plan->passings[0].as_bytes = true;
        plan->printing = plan->passings[1] = (Passing){.unit = 4};
        plan->passing_count = 2;
        expect_row(kept("%s %s", row->function, row->options),
                   each_outcome(list_candidates(&front, plan, told), passing), row->right);
    }
}

TEST(the_lower_of_the_users_and_the_types_limits_holds)
{
    Spec *told = spec_of("");
    told->claims.max_pattern = 100;
    const Candidates *all = list_candidates(&front, plan_of("size_t find" PAIRS, told), told);
    assert_int_equal(all->count, 2);
    assert_int_equal(all->list[0].claims.maximum, SIZE_MAX);
    assert_int_equal(all->list[0].claims.max_pattern, 100);
    assert_int_equal(all->list[0].claims.max_text, SIZE_MAX);
    /* It may print with %d. */
    assert_int_equal(all->list[1].claims.max_text, INT32_MAX);

    all = list_candidates(&front, plan_of("short find" PAIRS, told), told);
    assert_int_equal(all->list[0].claims.max_pattern, 100);
    assert_int_equal(all->list[0].claims.max_text, INT16_MAX - 1);
}

TEST(a_catching_candidate_keeps_the_call_and_the_shape)
{
    const Spec *told = spec_of("");
    const Candidates *all =
        list_candidates(&front, plan_of("int find(char* p, char* s)", told), told);
    Candidate catching = catching_candidate(all, &all->list[1], "NotFound");
    assert_string_equal(catching.call.catches, "NotFound");
    assert_string_equal(catching.call.written, "text, pattern");
    assert_int_equal(catching.shapes, READ_AS(SHAPE_INDEX));
    assert_ptr_not_equal(catching.program, all->list[1].program);
}

TEST(the_list_has_an_end)
{
    const Spec *told = spec_of("");
    Plan *plan = plan_of("int find" PAIRS, told);
    Binding *copies = keep(allocate(MOST_CANDIDATES + 1, sizeof *copies));
    for (size_t i = 0; i <= MOST_CANDIDATES; i++)
        copies[i] = plan->bindings.list[0];
    plan->bindings = (Bindings){copies, .count = MOST_CANDIDATES + 1};
    assert_int_equal(list_candidates(&front, plan, told)->count, MOST_CANDIDATES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TABLE(the_result_and_the_name_give_the_shapes),
        TABLE(the_options_narrow_the_shapes),
        TABLE(what_a_name_rules_out_is_remembered),
        TABLE(the_contract_is_what_options_names_and_types_declare),
        TABLE(a_length_in_doubt_gets_programs_that_try_it),
        TABLE(each_way_of_passing_comes_in_turn_and_printing_last),
        TABLE(the_lower_of_the_users_and_the_types_limits_holds),
        TABLE(a_catching_candidate_keeps_the_call_and_the_shape),
        TABLE(the_list_has_an_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
