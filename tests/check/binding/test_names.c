/* What names mean. Most come from libcs, GLib, NSPR, ICU, LLVM, CPython, Tcl, readline and other
 * libraries; the rest are made to hold the letters of a word by chance. All are model-labelled. */
#include "check/binding/names.h"
#include "check/spec/signature.h"
#include "tests/unit.h"

enum { LAST_OR_CASE = DECLARES_LAST | DECLARES_FOLDING };

/* Those that can change a contract, or the kind of answer. */
enum { DECISIVE = (DECLARING & ~DECLARES_LIBC) | SUGGESTS_LAST };

typedef struct {
    unsigned meanings;
    const char *names;
} Row;

static const Row functions[] = {
    {0, "memmem strstr wcsstr wcswcs __builtin_strstr __interceptor_memmem u8_strstr u16_strstr "
        "u32_strstr u_strstr_72 c_strstr PL_strstr xmlStrstr FcStrStr optimizeStrStr "
        "__sanitizer_weak_hook_strstr u_strFindFirst_72 HasSubstr doEqualsSubstring "
        "partSubstringMatches indexOf index_of sz_find sz_find_serial ngx_strstrn php_memnstr "
        "twoway_memmem two_way_long_needle KMPSearch kmp_search boyer_moore_horspool"},
    {0, "_Py_bytes_find _PyBytes_Find findtext StringSearch evbuffer_search __bam_search "
        "TkBTreeStartSearch gtk_text_iter_forward_search history_search_pos _XawTextSearch "
        "XawTextSourceSearch XawTextSinkFindPosition SLsearch_match_len __pattern_search "
        "__pattern_search_n __brick_search_n __search_n_aux _S_search _M_search_from_first "
        "linear_search_impl c_linear_search c_binary_search bsearch __interceptor_tsearch "
        "__db_hsearch gl_list_search gl_list_search_from_to g_tree_search g_sequence_search_iter "
        "as_pool_search Tcl_LsearchObjCmd XrmQGetSearchResource ares_search_dnsrec XFindContext "
        "dm_config_find_str btf__find_str findBitcodeInMemBuffer EVP_PKEY_asn1_find_str"},
    /* Letters of rfind, rindex, rsearch, rmemmem and strrstr. */
    {0, "xmlSecKeysMngrFindKey hasStackProtectorIndex parseArchString getHeaderIndex getErrorIndex "
        "XkbGeomColorIndex xmlParserFindNodeInfo getTypeServerIndex getLaneMaskForIndex "
        "cmsNamedColorIndex glClearIndex _rl_strindex XRenderFindStandardFormat errorIndex "
        "getSuccessorIndex getPatternCharIndex renumberIndexes XftCharIndex charIndex "
        "_PySequence_IterSearch getBasePtrIndex scalar_memmem vector_memmem swar_memmem "
        "linear_memmem buffer_find char_index krfind brfind strfind strindex memmem_raw memmem_rk"},
    /* Letters of back, rev, right and last. */
    {0, "ucm_findFallback onig_set_callback_each_match _match_traceback _rl_nsearch_callback "
        "_rl_find_prev_mbchar sk_X509_REVOKED_find _Backref_matcher usearch_previous_72 find_prev "
        "uregex_getMatchCallback findPrevValid setFindProgressCallback find_backup_file_name "
        "xtables_find_target_revision _match_abbrev matchEnumFallback FindFunctionBackedges "
        "fallback_memmem brute_force_fallback backend_memmem backtracking_search backoff_find "
        "copyright_search bright_find blast_search elastic_find preview_find find_end_marker "
        "find_endpoint findEndOfHeader backlog_find"},
    /* Letters of the names that ignore case. */
    {0, "findTestCases findCaseDest findCaseValue visit_match_case fnmatchcase CaseString "
        "Tcl_StringCaseMatch lowercase_memmem uppercase_strstr linear_worst_case_strstr "
        "worstCaseStrStr bestCaseMemMem asciicase_sensitive_find unicase_find multicase_search "
        "case_sensitive_find find_no_case_folding alignment_insensitive_memmem hi_case_find"},
    /* Letters of strnstr, count and find_all. */
    {0, "CSInstrName getDebugInstrNum strncmp_search strnlen_find PL_strnpbrk xmlStrndup "
        "str_naive_search str_naive_find strnaive strNeedle str_next_match "
        "PR_FindNextCounterQname account_search discount_find encounter country_find findAllocas "
        "find_allowed search_all_bytes_once open_memstream xmlMemStrdup FcStrSetDestroy"},

    {DECLARES_LAST,
     "memrmem kmpcheck_memrmem mymemrmem memmemr rmemmem strrstr g_strrstr u_strrstr_72 PL_strrstr "
     "wcsrstr StrRStr zend_memnrstr rfind RFind rFind rfind_avx2 sz_rfind _Py_bytes_rfind "
     "_Py_bytes_rindex __builtin_rindex rfindPrevDebugLoc lastIndexOf last_index_of last_indexof "
     "lastindexof getLastIndex find_last findlast Tcl_UtfFindLast u_strFindLast_72 "
     "_dbus_list_find_last find_last_occurrence find_end std::find_end strrpos "
     "Finder<char>::rfind"},
    {SUGGESTS_LAST,
     "rl_history_search_backward usearch_searchBackwards SLsearch_backward TkBTreeStartSearchBack "
     "_PyBytes_ReverseFind xmlListReverseSearch rl_reverse_search_history findBackwardJoinPoint "
     "gtk_text_iter_backward_search __bam_rsearch strstr_r r_mem_mem r_find FindLastPathSeparator "
     "usearch_last c_find_end search_last_char_first last_occurrence_search search_right_to_left "
     "reversefind "
     "find_rightmost rev_kmp str_back"},
    {DECLARES_FOLDING,
     "strcasestr __strcasestr c_strcasestr xmlStrcasestr PL_strcasestr mystrcasestr xstrcasestr "
     "strCaseStr "
     "memcasemem wcscasestr stristr StrStrI ngx_strcasestrn ngx_strlcasestrn stripos "
     "StrInStrNoCase StrContainsIgnoreCase find_insensitive contains_insensitive find_nocase "
     "find_no_case indexOfIgnoreCase ignore_case_search caseless_find find_icase findICase "
     "CaseInsensitiveSearch case_insensitive_kmp ifind_first icontains"},
    {LAST_OR_CASE, "rfind_insensitive PL_strcaserstr StrRStrI lastIndexOfIgnoreCase"},
    {DECLARES_BOUND, "strnstr PL_strnstr my_strnstr ft_strnstr ngx_strnstr StrNStr wcsnstr "
                     "g_strstr_len strnfind"},
    {DECLARES_BOUND | DECLARES_LAST, "PL_strnrstr g_strrstr_len"},
    {DECLARES_BOUND | DECLARES_FOLDING, "PL_strncasestr strncasestr"},
    {DECLARES_BOUND | LAST_OR_CASE, "PL_strncaserstr"},
    {DECLARES_COUNT, "count ada__strings__search__count g_match_info_get_match_count "
                     "getOccurrenceCount count_matcher_ countMatches substr_count strcount "
                     "kmp_count PyUnicode_Count"},
    {DECLARES_ALL, "find_all findall findAll finditer _find_all_simple OPENSSL_sk_find_all "
                   "findAllChildren g_regex_match_all matchAll search_all all_occurrences "
                   "indexesOf"},
};

static size_t each_name(const char *names, void (*check)(const char *name, const void *row),
                        const void *row)
{
    Words words = words_of(names);
    size_t count = words.count;
    for (size_t i = 0; i < count; i++)
        check(words.list[i], row);
    return count;
}

static void check_function(const char *name, const void *row)
{
    unsigned meanings = meanings_of(name) & DECISIVE;
    /* What is declared need not be suggested. */
    if (meanings & DECLARES_LAST)
        meanings &= ~(unsigned)SUGGESTS_LAST;
    if (meanings != ((const Row *)row)->meanings)
        fail_msg("%s means %#x, not %#x", name, meanings, ((const Row *)row)->meanings);
    assert_int_equal(naming_of(name, NULL, IGNORE_NAME).meanings, 0);
}

TEST(only_whole_words_speak_of_the_contract)
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        count += each_name(functions[i].names, check_function, &functions[i]);
    assert_in_range(count, 300, 1000);
}

typedef enum { A_SEARCH, ANOTHER_JOB, NEITHER } Job;

static const Row jobs[] = {
    {A_SEARCH, "memmem xmemmem mystrstr kmpsearch naivesearch findpattern KMP rabinKarp strStr "
               "BoyerMoore contains indexOf str_locate search_prefix_free find_or_error"},
    {ANOTHER_JOB, "strcmp strncasecmp memcpy strlcpy strncat strspn strcspn strpbrk strtok "
                  "computePrefixFunction kmp_table test_find printMatches startsWith ends_with "
                  "editDistance preprocessPattern str_replace"},
    {NEITHER, "attest_memory blueprint logic readme spread concatenation_free research memswap"},
};

static void check_job(const char *name, const void *row)
{
    Job job = names_a_search(name) ? A_SEARCH : NEITHER;
    if (names_another_job(name))
        job = ANOTHER_JOB;
    if (job != ((const Row *)row)->meanings)
        fail_msg("%s has the job %d", name, job);
}

TEST(a_search_is_told_from_its_neighbours)
{
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        each_name(jobs[i].names, check_job, &jobs[i]);
}

enum { SURE = 4, LENGTH = 8, END = 16, START = 32, SETTING = 64 };

static const Row parameters[] = {
    {TEXT_SIDE | SURE, "text haystack hay txt big pText __haystack"},
    {PATTERN_SIDE | SURE, "pattern needle pat little substr substring"},
    {TEXT_SIDE | SURE | LENGTH, "text_len haystacklen textLength hay_size biglen"},
    {PATTERN_SIDE | SURE | LENGTH, "needle_len patlen patternSize needlelen"},
    {TEXT_SIDE, "s t buf data source search_text subtext s1"},
    {PATTERN_SIDE, "p key sub word what"},
    {TEXT_SIDE | LENGTH, "n hlen buflen src_size"},
    {PATTERN_SIDE | LENGTH, "m nlen plen key_size"},
    {LENGTH, "len size nbytes base_size start_sz from_n patch_len l1"},
    {END, "end last"},
    {START | SETTING, "start from pos offset index fromIndex start_pos startpos file_offset"},
    {SETTING, "flags mode posix_mode prime radix base ignore_case"},
    {0, "context path patch texture offline posix postfix lenient d q model"},
};

static void check_parameter(const char *name, const void *row)
{
    ParameterName read = read_parameter_name(name);
    unsigned seen = read.side | (read.is_sure ? SURE : 0U) | (read.is_length ? LENGTH : 0U) |
                    (read.is_end ? END : 0U) | (read.is_start ? START : 0U) |
                    (read.is_setting ? SETTING : 0U);
    if (seen != ((const Row *)row)->meanings)
        fail_msg("%s is read as %#x, not %#x", name, seen, ((const Row *)row)->meanings);
}

TEST(parameters_are_read_by_whole_words)
{
    for (size_t i = 0; i < COUNT_OF(parameters); i++)
        each_name(parameters[i].names, check_parameter, &parameters[i]);
}

TEST(a_name_declares_the_answer_only_of_a_call_that_returns_it)
{
    static const struct {
        const char *function, *call;
        unsigned meanings;
    } calls[] = {
        {"find_all", "find_all(text, pattern)", DECLARES_ALL},
        {NULL, "new Finder(pattern).findAll(text)", DECLARES_ALL},
        {NULL, "text.rfind(pattern)", DECLARES_LAST},
        {"find_all", "find_all(text, pattern).size()", 0},
        {NULL, "find_all(text, pattern)[0]", 0},
        {NULL, "len(find_all(text, pattern))", 0},
        {"count", "count(text, n, pattern, m) > 0", 0},
        {NULL, "n - m - rfind(text[::-1], pattern[::-1])", SUGGESTS_LAST},
        {"strcasestr", "strcasestr(text, pattern) != 0", DECLARES_FOLDING},
        {NULL, "find(fallback(text), pattern) + 0", 0},
    };
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        if ((naming_of(calls[i].function, calls[i].call, 0).meanings & DECISIVE) !=
            calls[i].meanings)
            fail_msg("%s", calls[i].call);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_whole_words_speak_of_the_contract),
        cmocka_unit_test(a_search_is_told_from_its_neighbours),
        cmocka_unit_test(parameters_are_read_by_whole_words),
        cmocka_unit_test(a_name_declares_the_answer_only_of_a_call_that_returns_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
