/* Which functions may be a search, by their names and types. The rows are model-labelled. */
#include "check/binding/leads.h"
#include "tests/check/binding/signatures.h"

#include <string.h>

static void likeness(void **state)
{
    (void)state;
    static const char *const names[] = {"none", "suspected", "named", "evident"};
    static const char *const rows[][2] = {
        {"void* memmem(void* a, size_t b, void* c, size_t d)", "evident"},
        {"int kmp(char* a, char* b)", "evident"},
        {"int find(string text, string pattern, size_t pos=)", "evident"},
        {"int kmp_search(object* table, char* s, size_t n)", "evident"},
        {"int search(char* text, char* pattern, int* table)", "evident"},
        {"constructor void KMP::KMP(string p); method int KMP::run(string s)", "evident"},
        {"def search(s, p)", "evident"},
        {"char* find_file(char* folder, char* name)", "named"},
        {"int string_find(object* haystack, object* needle, int start)", "named"},
        {"int search(char* text, size_t n)", "named"},
        {"int reference(char* t, size_t n, char* p, size_t m)", "named"},
        {"def z(text, pattern)", "named"},
        {"int kmp_search()", "named"},
        {"void kmp_demo()", "none"},
        {"void kmp_preprocess()", "none"},
        {"def find(a, b)", "named"},
        {"bool is_match(char* s, char* p)", "named"},
        {"int solve(string a, string b)", "suspected"},
        {"void* exchange(void* first, void* second, size_t len)", "suspected"},
        {"int remove_matching(char* dir, char* pattern)", "suspected"},
        {"int find_and_remove(char* dir, char* name)", "suspected"},
        {"int search_with_table(char* text, char* pattern)", "suspected"},
        {"void show(char* text, char* pattern)", "suspected"},
        {"def binary_search(items, target)", "suspected"},
        {"int my_strcmp(char* a, char* b)", "none"},
        {"void test_search(char* text, char* pattern)", "none"},
        {"void check_find(char* text, char* pattern, int expected)", "none"},
        {"void swap(char* a, char* b)", "none"},
        {"void kmp_table(char* pattern, int* table)", "none"},
        {"void kmp_free(object* kmp)", "none"},
        {"int find_node(object* tree, object* key)", "none"},
        {"char* find_byte(char* text, int byte)", "none"},
        {"int match(object* state, char* s, char* p)", "none"},
        {"alias char* strstr(char* a, char* b)", "none"},
        {"constructor void BMH::BMH(string needle); method void BMH::reset()", "none"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_row(rows[i][0], names[likeness_of(last_function(rows[i][0]), spec_of(""))],
                   rows[i][1]);
}

static void options_pick_by_name_and_type(void **state)
{
    (void)state;
    static const char *const rows[][3] = {
        {"char* strstr(char* a, char* b)", "", "fits"},
        {"char* strcasestr(char* a, char* b)", "--threads", "fits"},
        {"char* strcasestr(char* a, char* b)", "--ignore-case", "fits"},
        {"char* strcasestr(char* a, char* b)", "--ignore-case --plain", "lacks"},
        {"char* strstr(char* a, char* b)", "--ignore-case", "lacks"},
        {"int rfind(string a, string b)", "--last", "fits"},
        {"int find(string a, string b)", "--last", "lacks"},
        {"int find(string a, string b, size_t from)", "--start", "fits"},
        {"int find(wstring a, wstring b)", "--unit=4", "fits"},
        {"int find(string a, string b)", "--unit=4", "lacks"},
        {"int count(string a, string b)", "--no-overlap", "lacks"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        bool lacks = lacks_declared_clause(last_function(rows[i][0]), spec_of(rows[i][1]));
        expect_row(kept("%s %s", rows[i][0], rows[i][1]), lacks ? "lacks" : "fits", rows[i][2]);
    }
}

static void what_a_files_name_stands_for(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"char* my_strstr_v2(char* a, char* b)", "trusted"},
        {"int search(char* text, char* pattern)", "trusted"},
        {"int search_and_destroy(char* text, char* pattern)", "confined if possible"},
        {"int find_and_remove(char* text, char* pattern)", "confined if possible"},
        {"int find_files(char* dir, char* pattern)", "confined if possible"},
        {"int remove_matching(char* dir, char* pattern)", "confined"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const Function *f = last_function(rows[i][0]);
        const char *seen =
            needs_confinement(f, spec_of(""), true) ? "confined if possible" : "trusted";
        expect_row(rows[i][0], needs_confinement(f, spec_of(""), false) ? "confined" : seen,
                   rows[i][1]);
    }
}

static void internal_functions(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"int find()", "public"},
        {"int text::find()", "public"},
        {"static int find()", "internal"},
        {"private method int Text::find()", "internal"},
        {"int text::detail::find()", "internal"},
        {"int find_impl()", "internal"},
        {"int simple_find()", "public"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_row(rows[i][0], is_internal(last_function(rows[i][0])) ? "internal" : "public",
                   rows[i][1]);
}

static void names_lead_on_through_bodies(void **state)
{
    (void)state;
    static const char *const bodies[][2] = {{"find", "{ return ns::step(1) /* unused */; }"},
                                            {"ns::step", "{ return table[0]() + step(); }"},
                                            {"table", "= {leaf}"},
                                            {"leaf", "{ \"unused\"; }"},
                                            {"unused", "{ find(); }"}};
    Functions all = {0};
    for (size_t i = 0; i < COUNT_OF(bodies); i++)
        APPEND(&all, (Function){bodies[i][0], .body = {bodies[i][1], strlen(bodies[i][1])}});
    Words reached = names_reached(&all, all.list);
    expect_row("find", words_joined(&reached, " "), "step table leaf");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TABLE(likeness), TABLE(options_pick_by_name_and_type), TABLE(what_a_files_name_stands_for),
        TABLE(internal_functions), TABLE(names_lead_on_through_bodies)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
