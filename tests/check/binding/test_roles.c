/* The binder: how a signature is called, and which of several functions is the search. */
#include "tests/check/binding/signatures.h"

typedef struct {
    const char *functions, *options, *right;
} Row;

#define PAIRS "(char* text, size_t n, char* pattern, size_t m)"
#define STRINGS "(char* text, char* pattern)"
#define EXPECT_ROWS(rows, outcome) expect_rows(rows, COUNT_OF(rows), outcome)

static void expect_rows(const Row *rows, size_t count, const char *(*outcome)(const Row *row))
{
    for (const Row *row = rows; row < rows + count; row++)
        expect_row(kept("%s %s", row->functions, row->options), outcome(row), row->right);
}

static Bindings bindings_in(const Row *row)
{
    return bindings_as_told(last_function(row->functions), spec_of(row->options));
}

/* All of them, the likeliest first. */
static const char *calls(const Row *row)
{
    Bindings bindings = bindings_in(row);
    Words each = {0};
    for (size_t i = 0; i < bindings.count; i++)
        words_add(&each, "%s", spell_call(&bindings.list[i].call));
    return kept("%s%s", bindings.is_ordered ? "ordered: " : "", words_joined(&each, " | "));
}

TEST(each_form_needs_no_option)
{
    static const Row rows[] = {
        {"void* find(void* haystack, size_t haystack_len, void* needle, size_t needle_len)", "",
         "text, n, pattern, m"},
        {"int find(char* needle, int needle_len, char* haystack, int haystack_len)", "",
         "pattern, m, text, n"},
        {"int find(size_t text_len, char* text, size_t pat_len, char* pat)", "",
         "n, text, m, pattern"},
        {"int find" PAIRS, "", "text, n, pattern, m | text, m?, pattern, n?"},
        {"int find(char* pattern, char* text, int m, int n)", "",
         "pattern, text, m?, n? | pattern, text, n?, m?"},
        {"char* find" STRINGS, "", "text, pattern"},
        {"char* find(char* little, char* big)", "", "pattern, text"},
        {"int find(char* text, size_t n, char* pattern)", "",
         "text, n, pattern | text, m?, pattern"},
        {"char* find(char* text, char* text_end, char* pattern, char* pattern_end)", "",
         "text, text + n, pattern, pattern + m"},
        {"char* find(char* text, char* end, char* pattern, size_t pattern_len)", "",
         "text, text + n, pattern, m"},
        {"iterator find(iterator first1, iterator last1, iterator first2, iterator last2)", "",
         "text, text + n, pattern, pattern + m | ..."},
        {"int find(slice32 text, slice32 pattern)", "", "text, pattern"},
        {"optional find(string pattern, char* text)", "", "pattern, text"},
        {"vector<int> find(wstring text, wstring pattern)", "", "text, pattern"},
        {"void find(char16_t* text, char16_t* pattern)", "", "text, pattern"},
    };
    EXPECT_ROWS(rows, calls);
}

TEST(weak_names_order_the_calls_and_rule_out_none)
{
    static const Row rows[] = {
        {"int find(char* a, char* b)", "", "text, pattern | pattern, text"},
        {"int find(char*, char*)", "", "text, pattern | pattern, text"},
        {"int find(char* p, char* s)", "", "pattern, text | text, pattern"},
        {"int find(char* key, char* b)", "", "pattern, text | text, pattern"},
        {"int find(char* a, char* haystack)", "", "pattern, text"},
        {"int find(string sub_text, string text)", "", "pattern, text"},
        {"int bm(char* x, int m, char* y, int n)", "", "pattern, m, text, n | ..."},
        {"int find(char*, size_t, char*, size_t)", "",
         "text, n?, pattern, m? | pattern, m?, text, n? | ..."},
    };
    EXPECT_ROWS(rows, calls);
}

TEST(what_is_no_part_of_a_search_is_a_gap_or_in_doubt)
{
    static const Row rows[] = {
        {"int rabin_karp(char* text, char* pattern, int d, int q)", "",
         "text, pattern, n?, m? | text, pattern, m?, n?"},
        {"int rabin_karp(char* text, char* pattern, int q)", "",
         "text, pattern, _ | text, pattern, n? | text, pattern, m?"},
        {"int rabin_karp(char* text, char* pattern, int prime)", "", "text, pattern, _"},
        {"int rabin_karp(char* text, char* pattern, int q=)", "", "text, pattern"},
        {"int rabin_karp(string text, string pattern, int q)", "", "text, pattern, _"},
        {"int find(string text, string pattern, int n, int m)", "", "text, pattern, n?, m? | ..."},
        {"int find(char* text, char* pattern, int text_len)", "", "text, pattern, n"},
        {"int find(char* text, char* pattern, bool exact)", "", "text, pattern, _"},
        {"int find(wchar_t* text, wchar_t* pattern, wchar_t wild)", "", "text, pattern, _"},
        {"void* find(char* text, int n, char* pat, int m, object* saved_table)", "",
         "text, n, pattern, m, _"},
        {"int kmp(char* text, int n, char* pat, int m, int* lps)", "", "text, n, pattern, m, _"},
        {"int find(object* context, char* text, char* pattern)", "", "_, text, pattern"},
        {"int find(char* text, char* pattern=, int flags=)", "", "text, pattern"},
    };
    EXPECT_ROWS(rows, calls);
}

TEST(some_signatures_are_no_search)
{
    static const Row rows[] = {
        {"int find()", "", ""},
        {"int find(char* text, size_t n)", "", ""},
        {"int find(char* text, char* haystack)", "", ""},
        {"int find(object* text, char* pattern)", "", ""},
        {"string find" STRINGS, "", ""},
        {"object* find" STRINGS, "", ""},
        {"int find(iterator text, iterator pattern)", "", ""},
        {"int find(wchar_t* text, char* pattern)", "", ""},
        {"int find(wchar_t* text, char16_t* pattern)", "", ""},
        {"int* find" STRINGS, "", ""},
        {"constructor void Finder::Finder" STRINGS, "", ""},
        {"def find(text)", "", ""},
    };
    EXPECT_ROWS(rows, calls);
}

TEST(a_start_is_known_by_its_name_or_by_the_option)
{
    static const Row rows[] = {
        {"int find(char* text, size_t n, char* pattern, size_t m, size_t from)", "",
         "text, n, pattern, m, from | ..."},
        {"int find(char* text, char* pattern, int start)", "", "text, pattern, from"},
        {"int find(string text, int offset, string pattern)", "", "text, from, pattern"},
        {"int find(string text, string pattern, size_t pos=)", "",
         "text, pattern, from | text, pattern"},
        {"int find(string text, string pattern, size_t pos=)", "--plain", "text, pattern"},
        {"int find(string text, string pattern, size_t pos=)", "--plain --start",
         "text, pattern, from | text, pattern"},
        {"int find(string text, string pattern, size_t pos)", "--plain", "text, pattern, from"},
        {"int find(string text, string pattern, int i)", "", "text, pattern, _"},
        {"int find(string text, string pattern, int i)", "--start", "text, pattern, from"},
        {"int find(string text, string pattern, int pattern_pos)", "", "text, pattern, _"},
        {"int find(char* text, char* pattern, int text_len)", "--start", "text, pattern, n"},
    };
    EXPECT_ROWS(rows, calls);
}

TEST(a_shape_or_libcs_name_fixes_the_order)
{
    static const Row rows[] = {
        {"void* memmem(void* a, size_t b, void* c, size_t d)", "",
         "ordered: text, n?, pattern, m?"},
        {"char* strstr(char* p, char* s)", "", "ordered: text, pattern"},
        {"char* strstr(char* p, char* s)", "--plain", "pattern, text | text, pattern"},
        {"char* my_strstr(char* p, char* s)", "", "pattern, text | text, pattern"},
        {"wchar_t* wcsstr(wchar_t* a, wchar_t* b)", "", "ordered: text, pattern"},
        {"char* find(char* needle, char* haystack)", "--shape=strstr", "ordered: text, pattern"},
        {"int find(char* pattern, size_t m, char* text, size_t n)", "--shape=index",
         "ordered: text, n, pattern, m"},
        {"size_t find" PAIRS, "--shape=count", "ordered: text, n, pattern, m"},
        /* These have not the shape's signature, or it has none. */
        {"int find(string text, string pattern)", "--shape=index", "text, pattern"},
        {"char* find" STRINGS, "--shape=memmem", "text, pattern"},
        {"bool find" PAIRS, "--shape=bool", "text, n, pattern, m | ..."},
    };
    EXPECT_ROWS(rows, calls);
}

TEST(a_method_is_joined_with_its_best_constructor)
{
    static const Row rows[] = {
        {"constructor void F::F(char* pattern, size_t m); method int F::in(char* text, size_t n)",
         "", "pattern, m, text, n | ..."},
        {"constructor void F::F(); constructor void F::F(string pattern, object* table);"
         "constructor void F::F(string pattern); method int F::in(string text)",
         "", "pattern, text"},
        {"constructor void F::F(string pattern, int radix=); method int F::in(string text)", "",
         "pattern, text"},
        {"constructor void F::F(string text); method int F::find(string pattern, int from)", "",
         "text, pattern, from"},
        {"constructor void F::F(); method int F::find" STRINGS, "", "text, pattern"},
        {"private constructor void F::F(string pattern); method int F::in(string text)", "", ""},
        {"constructor void G::G(string pattern); method int F::in(string text)", "", ""},
    };
    EXPECT_ROWS(rows, calls);
}

TEST(a_script_is_bound_by_its_names)
{
    static const Row rows[] = {
        {"def find(text, pattern)", "", "text, pattern"},
        {"def find(needle, haystack)", "", "pattern, text"},
        {"def find(a, b)", "", "text, pattern | pattern, text"},
        {"def find(n, m)", "", "text, pattern | pattern, text"},
        {"def find(text, n, pattern, m)", "", "text, n?, pattern, m? | ..."},
        {"def find(text, text_len, pattern, pattern_len)", "", "text, n, pattern, m"},
        {"def find(text, pattern, start)", "", "text, pattern, from"},
        {"def find(text, pattern, start=)", "", "text, pattern, from | text, pattern"},
        {"def find(text, pattern, start=, end=)", "", "text, pattern, from | text, pattern"},
        {"def find(text, pattern, start=)", "--plain", "text, pattern"},
        {"def find(text, pattern, i=)", "", "text, pattern"},
        {"def find(text, pattern, i)", "--start", "text, pattern, from"},
        {"def rabin_karp(text, pattern, d=, q=)", "", "text, pattern"},
        {"def rabin_karp(text, pattern, d, q)", "", "text, pattern, _, _"},
        {"def find(text, pattern, options)", "", "text, pattern, _"},
        {"function find(text, pattern, options)", "", "text, pattern"},
        {"function find(text, pattern, table)", "", "text, pattern, _"},
        {"function find(text, pattern, fromIndex)", "", "text, pattern, from | text, pattern"},
        {"function find(text, pattern, fromIndex)", "--plain", "text, pattern"},
    };
    EXPECT_ROWS(rows, calls);
}

static const char *facts(const Row *row)
{
    Bindings bindings = bindings_in(row);
    const Binding *b = first_complete(&bindings);
    if (!b)
        return "no call is complete";
    Words words = {0};
    note_if(&words, b->text_terminated, "text-nul");
    note_if(&words, b->pattern_terminated, "pattern-nul");
    note_if(&words, b->is_pattern_first, "pattern-first");
    note_if(&words, b->is_plain, "plain");
    note_if(&words, b->as_strstr, "as-strstr");
    note_if(&words, b->of_characters, "characters");
    note_if(&words, b->start, kept("start=%s", b->start ? b->start : ""));
    note_if(&words, b->kept_default, kept("kept=%s", b->kept_default ? b->kept_default : ""));
    unsigned contract = contract_of(b, meanings_of(b->call.function->name));
    note_if(&words, contract & BOUNDED, "bounded");
    note_if(&words, contract & IGNORE_CASE, "ignore-case");
    note_if(&words, contract & FROM_START, "from-start");
    note_if(&words, contract & WIDE, kept("unit=%zu", unit_size(contract)));
    return words_joined(&words, " ");
}

TEST(the_contract_follows_from_the_call)
{
    static const Row rows[] = {
        {"void* find" PAIRS, "", "plain"},
        {"int find" PAIRS, "", ""},
        {"void* find(char* text, int n, char* pattern, int m)", "", ""},
        {"void* find(char* text, size_t n, char* pattern, size_t m, size_t flags=)", "", ""},
        {"void* find(char* pattern, size_t m, char* text, size_t n)", "", "pattern-first"},
        {"char* find" STRINGS, "", "text-nul pattern-nul plain as-strstr"},
        {"char* strcasestr" STRINGS, "", "text-nul pattern-nul plain as-strstr ignore-case"},
        {"int find(string text, char* pattern)", "", "pattern-nul"},
        {"char* find(char* text, char* pattern, size_t text_len)", "", "pattern-nul"},
        {"char* strnstr(char* big, char* little, size_t big_len)", "", "pattern-nul bounded"},
        {"char* strnstr(char* text, size_t n, char* pattern)", "", "pattern-nul bounded"},
        {"char* strnstr" PAIRS, "", "plain"},
        {"char* strnstr(char* text, char* text_end, char* pattern)", "", "text-nul pattern-nul"},
        {"int find(wstring text, wstring pattern)", "", "characters unit=4"},
        {"int find(char16_t* text, int n, char16_t* pattern, int m)", "", "characters unit=2"},
        {"int find(uint16_t* text, int n, uint16_t* pattern, int m)", "", "unit=2"},
        {"int find(string text, string pattern, int pos=)", "", "start=pos from-start"},
        {"int find(string text, string pattern, int pos=)", "--plain", "kept=pos"},
        {"def find(text, pattern, start=)", "--plain", "characters kept=start"},
        {"int find(char* text, char* pattern, int flags)", "", "no call is complete"},
    };
    EXPECT_ROWS(rows, facts);
}

TEST(the_types_set_limits)
{
    static const struct {
        const char *function;
        uint64_t text, pattern, start;
    } rows[] = {
        {"void* find" PAIRS, SIZE_MAX, SIZE_MAX, 0},
        {"ptrdiff_t find" PAIRS, SIZE_MAX, SIZE_MAX, 0},
        {"bool find" PAIRS, SIZE_MAX, SIZE_MAX, 0},
        {"char* find" STRINGS, SIZE_MAX, SIZE_MAX, 0},
        {"char* find(char* text, int n, char* pattern, int m)", INT32_MAX, INT32_MAX, 0},
        {"char* find(char* text, size_t n, char* pattern, uint8_t m)", SIZE_MAX, UINT8_MAX, 0},
        {"bool find(slice32 text, slice32 pattern)", UINT32_MAX, UINT32_MAX, 0},
        /* What has no length is measured as the other is, but in no less than an int. */
        {"char* find(char* text, int n, char* pattern)", INT32_MAX, INT32_MAX, 0},
        {"char* find(char* text, char* pattern, uint8_t pat_len)", INT32_MAX, UINT8_MAX, 0},
        /* The empty pattern occurs n + 1 times, which the result must hold. */
        {"int find" PAIRS, INT32_MAX - 1, INT32_MAX - 1, 0},
        {"short find" PAIRS, INT16_MAX - 1, INT16_MAX - 1, 0},
        {"vector<int> find" PAIRS, INT32_MAX - 1, INT32_MAX - 1, 0},
        {"void find" PAIRS, INT32_MAX, INT32_MAX, 0},
        {"size_t find(string text, string pattern, short from)", SIZE_MAX, SIZE_MAX, INT16_MAX},
        {"def find(text, pattern, start)", SIZE_MAX, SIZE_MAX, PTRDIFF_MAX},
        {"function find(text, pattern, start)", SIZE_MAX, SIZE_MAX, LARGEST_SAFE_INTEGER},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Bindings bindings = bindings_of(last_function(rows[i].function), 0);
        const Binding *b = first_complete(&bindings);
        expect_row(rows[i].function,
                   b ? kept("%zu %zu %ju", b->max_text, b->max_pattern, (uintmax_t)b->max_start)
                     : "no call",
                   kept("%ju %ju %ju", (uintmax_t)rows[i].text, (uintmax_t)rows[i].pattern,
                        (uintmax_t)rows[i].start));
    }
}

/* Each with its number of parameters, if it is overloaded. */
static const char *chosen(const Row *row)
{
    const Spec *told = spec_of(row->options);
    Functions all = functions_spelled(row->functions);
    Functions named = functions_named(&all, told->symbol);
    Functions best = likeliest_searches(&named, told->symbol, told);
    Words names = {0};
    EACH (const Function, f, &best)
        words_add(&names, "%s%s", f->name, f->is_overloaded ? kept("/%zu", f->count) : "");
    return words_joined(&names, " ");
}

TEST(the_search_is_told_from_its_helpers)
{
    static const Row rows[] = {
        {"void build_table(char* pattern, int m, int* table); int kmp" PAIRS "; int main()", "",
         "kmp"},
        {"static int two_way" PAIRS "; void* memmem" PAIRS, "", "memmem"},
        {"static int f" PAIRS, "", "f"},
        {"void memswap(void* a, void* b, size_t n); static int find" PAIRS, "", "find"},
        {"int strcmp(char* a, char* b); static char* my_strstr" STRINGS, "", "my_strstr"},
        {"void test_find" STRINGS "; static int find" STRINGS, "", "find"},
        {"int starts_with" STRINGS "; int contains" STRINGS, "", "contains"},
        {"foreign char* strstr" STRINGS "; int find" STRINGS, "", "find"},
        {"alias int index_of" STRINGS "; int find" STRINGS, "", "find"},
        {"private method int F::find" STRINGS "; method int F::search" STRINGS, "", "F::search"},
        {"int search(char* text, char* pattern, object* table); int find" STRINGS, "", "find"},
        /* A helper is not checked in the place of a search that needs --call. */
        {"static int scan" PAIRS "; int find(char* text, char* pattern, object* table)", "",
         "find"},
        {"static int scan" PAIRS "; int find(object* text, object* pattern)", "", "scan find"},
        /* Nor in that of one whose name leaves a doubt. */
        {"int table_search" STRINGS "; static int find" STRINGS, "", "table_search find"},
        {"int kmp" PAIRS "; int horspool" PAIRS, "", "kmp horspool"},
        {"int main(char* a, char* b); int length(char* s)", "", ""},
        {"template int larger(string a, string b)", "", ""},
        {"template int search(string a, string b)", "", "search"},
        {"static foreign int find" STRINGS, "", ""},

        {"def prefix_table(pattern); def kmp(text, pattern); def main()", "", "kmp"},
        {"def add(a, b); def f(haystack, needle)", "", "f"},
        {"def add(a, b); static def _search(a, b)", "", "_search"},
        {"static def _search(text, pattern); def find(text, pattern)", "", "find"},
        {"def test_find(text, pattern); def compare(a, b)", "", ""},
        {"function kmp(s, p); function naiveSearch(s, p)", "", "kmp naiveSearch"},
    };
    EXPECT_ROWS(rows, chosen);
}

TEST(the_options_choose_among_searches)
{
#define FAMILY                                                                                     \
    "char* strstr" STRINGS "; char* strcasestr" STRINGS ";"                                        \
    "char* find_from(char* text, char* pattern, size_t from);"                                     \
    "wchar_t* wcsstr(wchar_t* text, wchar_t* pattern)"
    static const Row rows[] = {
        {FAMILY, "", "strstr"},
        {FAMILY, "--ignore-case", "strcasestr"},
        {FAMILY, "--start", "find_from"},
        {FAMILY, "--unit=4", "wcsstr"},
        {FAMILY, "--symbol=wcsstr", "wcsstr"},
        {FAMILY, "--symbol=str", ""},
        {"int find" PAIRS "; int rfind" PAIRS, "--last", "rfind"},
        {"int find" PAIRS "; int rfind" PAIRS, "", "find rfind"},
        {"char* strstr" STRINGS "; char* strnstr(char* text, char* pattern, size_t text_len)",
         "--bounded", "strnstr"},
        {"def find(text, pattern); def find_nocase(text, pattern)", "--ignore-case", "find_nocase"},
        {"int find" PAIRS "; static int compare" PAIRS, "--symbol=compare", "compare"},
        {"int a::find" PAIRS "; int b::find" PAIRS, "--symbol=find", "a::find b::find"},
        {"int a::find" PAIRS "; int b::find" PAIRS, "--symbol=b::find", "b::find"},
        {"int a::find" PAIRS "; int find" PAIRS, "--symbol=find", "find"},
        {"int find(object* query); int find" STRINGS, "--symbol=find", "find/2"},
        {"def A.find(text, pattern); def B.find(text)", "--symbol=B.find", "B.find"},
    };
    EXPECT_ROWS(rows, chosen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TABLE(each_form_needs_no_option),
        TABLE(weak_names_order_the_calls_and_rule_out_none),
        TABLE(what_is_no_part_of_a_search_is_a_gap_or_in_doubt),
        TABLE(some_signatures_are_no_search),
        TABLE(a_start_is_known_by_its_name_or_by_the_option),
        TABLE(a_shape_or_libcs_name_fixes_the_order),
        TABLE(a_method_is_joined_with_its_best_constructor),
        TABLE(a_script_is_bound_by_its_names),
        TABLE(the_contract_follows_from_the_call),
        TABLE(the_types_set_limits),
        TABLE(the_search_is_told_from_its_helpers),
        TABLE(the_options_choose_among_searches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
