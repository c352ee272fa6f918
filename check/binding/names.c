/* Splits a name into words, and looks those up. Letters within a word, or across two, mean nothing. */
#include "check/binding/names.h"

#include "check/spec/signature.h"
#include "check/spec/tokens.h"

#include <ctype.h>
#include <string.h>

typedef enum { ANYWHERE, AT_THE_END, ALONE } Place;

/* Phrases, with blanks between them. A name may part a phrase's words at a _ in any way or not at
 * all, so last_index_of is also lastIndexOf and lastindexof. At a - only a capital may part them,
 * since RFind is rfind and r_find is a find with the prefix r. */
static const struct {
    unsigned meanings;
    Place place;
    const char *phrases;
} vocabulary[] = {
    {WORD_SEARCH | DECLARES_LIBC, ANYWHERE, "mem_mem str_str wcs_str wcswcs"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_LAST, ANYWHERE,
     "mem_r_mem str_r_str wcs_r_str memmem-r r-memmem r-strstr memnrstr"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_FOLDING, ANYWHERE,
     "str_case_str mem_case_mem wcs_case_str str_i_str wcs_i_str mem_i_mem str_str-i casestr "
     "casemem memcase memcasestr memmemcase strcasestrn strlcasestrn"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_BOUND, ANYWHERE, "str_n_str wcs_n_str"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_BOUND, AT_THE_END, "strstr_len"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_BOUND | DECLARES_LAST, ANYWHERE, "strrnstr strnrstr"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_BOUND | DECLARES_LAST, AT_THE_END, "strrstr_len"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_BOUND | DECLARES_FOLDING, ANYWHERE,
     "str_n_case_str str_n_i_str strcasenstr"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_LAST | DECLARES_FOLDING, ANYWHERE,
     "strrcasestr strcaserstr str_r_str-i"},
    {WORD_SEARCH | DECLARES_LIBC | DECLARES_LAST | DECLARES_FOLDING | DECLARES_BOUND, ANYWHERE,
     "strncaserstr"},
    {WORD_SEARCH | DECLARES_BOUND, ANYWHERE, "strn_find strn_search strn_pos strn_contains"},
    {WORD_SEARCH | DECLARES_LAST, ANYWHERE,
     "r-find r-index last_index_of strrpos find_last_occurrence find_last_match"},
    {WORD_SEARCH | DECLARES_LAST, AT_THE_END,
     "find_last search_last last_index last_pos last_position"},
    {WORD_SEARCH | DECLARES_LAST, ALONE, "find_end"},
    {WORD_SEARCH | DECLARES_FOLDING, ANYWHERE, "ifind icontains stripos"},
    {DECLARES_FOLDING, ANYWHERE,
     "no-case i-case ignore_case ignoring_case case_insensitive case_insensitively caseless"},
    {DECLARES_FOLDING, AT_THE_END, "no_case insensitive"},
    {WORD_NEAR_SEARCH | DECLARES_COUNT, ANYWHERE, "count"},
    {WORD_SEARCH | DECLARES_ALL, ANYWHERE, "find_all rfind_all finditer"},
    {WORD_NEAR_SEARCH | DECLARES_ALL, ANYWHERE,
     "all_matches all_occurrences all_indices all_indexes all_positions indices_of indexes_of"},
    {WORD_SEARCH | DECLARES_ALL, AT_THE_END, "search_all match_all"},

    {SUGGESTS_LAST, ANYWHERE,
     "last r rev reverse reversed back backward backwards right rightmost rstr rmem"},
    {SUGGESTS_LAST, AT_THE_END, "find_end"},
    {SUGGESTS_FIRST, ANYWHERE, "first"},
    {SUGGESTS_NUMBER, ANYWHERE,
     "all how_many num number total tally counts counter counting cnt hits times frequency freq "
     "occ occs positions offsets where"},
    {SUGGESTS_NUMBER | WORD_NEAR_SEARCH, ANYWHERE,
     "index indices indexes locate matches occurrences occurences strpos mempos"},
    {SUGGESTS_BOOL, ANYWHERE, "is has any exists found present includes"},
    {SUGGESTS_BOOL | WORD_NEAR_SEARCH, ANYWHERE, "contain contains occurs"},

    {WORD_SEARCH, ANYWHERE, "search searches searching searcher find finder index_of"},
    {WORD_NEAR_SEARCH, ANYWHERE,
     "match matcher matching kmp knuth boyer moore horspool sunday rabin karp two_way occur "
     "occurrence occurence substr substring memstr strmem memnstr"},
    {WORD_SCAFFOLD, ANYWHERE,
     "test tests testing bench benchmark print printf init initialize initialise prep prepare "
     "precomp precompute preproc preprocess preprocessing table tables build usage assert verify "
     "report"},
    {WORD_OTHER_JOB, ANYWHERE,
     "cmp compare equal equals cpy copy cat concat append replace remove split prefix prefixes "
     "suffix suffixes starts_with ends_with begins_with spn pbrk strtok strsep trim distance check "
     "log error read write open load parse"},

    {WORD_TEXT, ANYWHERE, "text txt hay haystack corpus"},
    {WORD_TEXT, ALONE, "big big_len"},
    {WORD_PATTERN, ANYWHERE, "pattern pat patt needle little substr substring"},
    {WORD_LIKE_TEXT, ANYWHERE, "str string src source buf buffer data h_len t_len s_len"},
    {WORD_LIKE_TEXT, ALONE, "n t s y h"},
    {WORD_LIKE_PATTERN, ANYWHERE, "sub key keyword word ne n_len p_len small what marker"},
    {WORD_LIKE_PATTERN, ALONE, "m p x w"},
    {WORD_PART, ANYWHERE, "sub"},
    {WORD_LENGTH, ANYWHERE, "len length size sz hlen tlen slen nlen plen biglen"},
    {WORD_LENGTH, AT_THE_END, "n"},
    {WORD_LENGTH, ALONE, "m"},
    {WORD_LIKE_LENGTH, ANYWHERE, "bytes count"},
    {WORD_LIKE_LENGTH, ALONE, "k l hl nl tl pl sl ln lm hn nn tn pn"},
    {WORD_END, ANYWHERE, "end last stop limit"},
    {WORD_END, ALONE, "e"},
    {WORD_SETTING | WORD_START, ANYWHERE, "start starting from begin beg off"},
    {WORD_SETTING | WORD_START | SUGGESTS_NUMBER, ANYWHERE, "pos position offset"},
    {WORD_SETTING | WORD_START, ALONE, "index idx"},
    {WORD_SETTING | WORD_START | WORD_ONLY_START, ALONE,
     "start from pos position start_at start_from start_pos start_position start_index start_idx "
     "start_offset from_index from_pos"},
    {WORD_SETTING, ANYWHERE,
     "index idx flag flags mode opt opts option options case ignore icase prime mod modulo modulus "
     "radix base seed alpha alphabet dir direction overlap overlapping encoding"},

    {WORD_FILLER, ANYWHERE,
     "my x mem wmem wcs wcsn strn strl strc strcase strncase stp stpn bm bmh rk naive brute "
     "bruteforce fast quick simple"},

    {WORD_ALGORITHM, ANYWHERE,
     "kmp knuth_morris boyer horspool bmh rabin_karp karp_rabin bitap shift_or raita aho_corasick "
     "z_algorithm substring_search find_substring string_search pattern_search"},
    {WORD_INEXACT, ANYWHERE,
     "fuzzy approx approximate subseq subsequence subsequences anagram anagrams permutation "
     "permutations any glob wildcard regex "
     "regexp"},
    {WORD_INTERNAL, ANYWHERE, "detail details internal impl helper private aux"},
};

enum { MOST_WORDS = 16 };

static bool is_name_letter(char c)
{
    return isalpha((uint8_t)c) || (uint8_t)c > 127;
}

/* As at the S of kmpSearch, and at that of KMPSearch. */
static bool is_leading_capital(const char *at)
{
    return isupper((uint8_t)at[0]) && (islower((uint8_t)at[-1]) || islower((uint8_t)at[1]));
}

static size_t split_name(const char *name, Token words[MOST_WORDS])
{
    size_t count = 0;
    for (const char *at = name; *at && count < MOST_WORDS;) {
        if (!is_name_letter(*at)) {
            at++;
            continue;
        }
        const char *start = at++;
        while (is_name_letter(*at) && !is_leading_capital(at))
            at++;
        words[count++] = (Token){start, (size_t)(at - start)};
    }
    return count;
}

/* What is left of the phrase after this word, or NULL if it does not begin with the word. */
static const char *phrase_after(const char *phrase, Token word)
{
    for (size_t i = 0; i < word.length; i++) {
        if (*phrase == '_' || *phrase == '-')
            phrase++;
        if (*phrase++ != tolower((uint8_t)word.start[i]))
            return NULL;
    }
    return phrase;
}

/* How many of the words make up the phrase; 0 if they do not begin with it. */
static size_t words_in_phrase(const char *phrase, const Token *words, size_t count)
{
    for (size_t i = 0; i < count && (phrase = phrase_after(phrase, words[i])); i++) {
        if (*phrase == ' ' || *phrase == '\0')
            return i + 1;
        bool touches_next = i + 1 < count && words[i].start + words[i].length == words[i + 1].start;
        if (*phrase != '_' && !(*phrase == '-' && touches_next))
            return 0;
    }
    return 0;
}

/* Of the phrases that begin with words[at]. */
static unsigned meanings_at(const Token *words, size_t count, size_t at)
{
    unsigned meanings = 0;
    for (size_t row = 0; row < COUNT_OF(vocabulary); row++) {
        Place place = vocabulary[row].place;
        if (place == ALONE && at > 0)
            continue;
        for (const char *phrase = vocabulary[row].phrases; phrase;) {
            size_t taken = words_in_phrase(phrase, words + at, count - at);
            if (taken && (place == ANYWHERE || at + taken == count))
                meanings |= vocabulary[row].meanings;
            const char *blank = strchr(phrase, ' ');
            phrase = blank ? blank + 1 : NULL;
        }
    }
    return meanings;
}

/* C's names often run two words together, as kmpsearch and buflen do. Both must be known, or the
 * first a single letter. They speak of the answer only beside a search's word, unlike the back of
 * backend; and never declare after an unknown letter, since krfind is Karp and Rabin's find. */
static unsigned meanings_of_compound(Token word)
{
    for (size_t cut = 1; cut + 1 < word.length; cut++) {
        Token parts[] = {{word.start, cut}, {word.start + cut, word.length - cut}};
        unsigned first = meanings_at(parts, COUNT_OF(parts), 0);
        unsigned second = first || cut == 1 ? meanings_at(parts, COUNT_OF(parts), 1) : 0;
        if (!second)
            continue;
        unsigned meanings = first | second;
        if (!(meanings & (WORD_SEARCH | WORD_NEAR_SEARCH)))
            meanings &= ~(unsigned)(DECLARING | SUGGESTING);
        if (cut == 1 && !(first & WORD_FILLER))
            meanings &= ~(unsigned)DECLARING;
        return meanings;
    }
    return 0;
}

/* A word's meanings depend only on those after it, and on whether it is the first. They are remembered,
 * since a large project has millions of words but few different ones. */
static unsigned meanings_of_word(const Token *words, size_t count, size_t at)
{
    static struct {
        uint64_t key;
        unsigned meanings;
    } memory[1 << 14];
    const Token *last = &words[count - 1];
    size_t length = (size_t)(last->start + last->length - words[at].start);
    uint64_t key = fingerprint(words[at].start, length) + (at == 0);
    size_t slot = (size_t)(key >> 8) % COUNT_OF(memory);
    if (memory[slot].key != key) {
        unsigned own = meanings_at(words, count, at);
        memory[slot].meanings = own ? own : meanings_of_compound(words[at]);
        memory[slot].key = key;
    }
    return memory[slot].meanings;
}

unsigned meanings_of(const char *name)
{
    Token words[MOST_WORDS];
    size_t count = split_name(base_name(name), words);
    unsigned meanings = 0;
    for (size_t at = 0; at < count; at++)
        meanings |= meanings_of_word(words, count, at);
    return meanings;
}

bool has_only_known_words(const char *name)
{
    Token words[MOST_WORDS];
    size_t count = split_name(base_name(name), words);
    for (size_t at = 0; at < count; at++)
        if (!meanings_of_word(words, count, at))
            return false;
    return true;
}

bool names_a_search(const char *function)
{
    return meanings_of(function) & (WORD_SEARCH | WORD_NEAR_SEARCH);
}

bool names_another_job(const char *function)
{
    unsigned meanings = meanings_of(function);
    if (meanings & WORD_SCAFFOLD)
        return true;
    return (meanings & WORD_OTHER_JOB) && !(meanings & WORD_SEARCH);
}

static NamedSide side_of(unsigned meanings)
{
    bool text = meanings & WORD_TEXT;
    bool pattern = meanings & WORD_PATTERN;
    if (text != pattern)
        return text ? TEXT_SIDE : PATTERN_SIDE;
    if (meanings & WORD_LIKE_PATTERN)
        return PATTERN_SIDE;
    return meanings & WORD_LIKE_TEXT ? TEXT_SIDE : NO_SIDE;
}

ParameterName read_parameter_name(const char *name)
{
    unsigned meanings = meanings_of(name);
    ParameterName read = {
        side_of(meanings), .is_length = meanings & (WORD_LENGTH | WORD_LIKE_LENGTH),
        .is_end = meanings & WORD_END, .is_length_of_any_type = meanings & WORD_LENGTH};
    /* search_text may be what is searched, or what is searched for. */
    unsigned sides = meanings & (WORD_TEXT | WORD_PATTERN);
    read.is_sure =
        (sides == WORD_TEXT || sides == WORD_PATTERN) && !(meanings & (WORD_SEARCH | WORD_PART));
    read.is_setting = (meanings & WORD_SETTING) && !read.is_length;
    bool of_pattern = read.is_sure && read.side == PATTERN_SIDE;
    read.is_start = (meanings & WORD_START) && read.is_setting && !read.is_end && !of_pattern;
    return read;
}
