#include "check/supervise/known_faults.h"

#include "oracle/terms.h"

#include <string.h>

/* Below these, a shrunk length may be chance. */
enum { SHORT_PATTERN = 32, SHORT_TEXT = 128, DOUBLINGS = 24 };

static unsigned traits_of_bytes(const Bytes *bytes, const Terms *terms)
{
    unsigned traits = 0;
    for (size_t i = 0; i < bytes->size; i++) {
        uint32_t unit = unit_of(terms->alphabet, bytes->data[i]);
        if (unit == 0)
            traits |= NUL_BYTE;
        if (unit > 127)
            traits |= HIGH_BYTE;
        if (unit > UINT8_MAX)
            traits |= WIDE_UNIT;
        if ((terms->contract & IGNORE_CASE) && unit >= 'A' && unit <= 'Z')
            traits |= OTHER_CASE;
        else if (unit < 'a' || unit > 'z')
            traits |= ODD_BYTE;
    }
    return traits;
}

static unsigned traits_of_terms(const Case *c, bool seeks_last)
{
    const Terms *terms = &c->terms;
    size_t n = bytes_length(&c->text);
    unsigned traits = 0;
    if ((terms->contract & BOUNDED) && terms->bound != n)
        traits |= terms->bound < n ? INNER_BOUND : FAR_BOUND;
    if ((terms->contract & FROM_START) && terms->from != (seeks_last ? searched_length(c) : 0))
        traits |= INNER_START;
    return traits;
}

static bool has_false_start(const Case *c, size_t first)
{
    bool in_pattern[256] = {false};
    for (size_t i = 0; i < c->pattern.size; i++)
        in_pattern[c->pattern.data[i]] = true;
    for (size_t i = 0; i < c->text.size; i++)
        if ((i < first || i - first >= c->pattern.size) && in_pattern[c->text.data[i]])
            return true;
    return false;
}

static Traits doublings(size_t length, size_t least)
{
    Traits traits = 0;
    for (size_t i = 0; i < DOUBLINGS && length >> i >= least; i++)
        traits |= (Traits)1 << i;
    return traits;
}

Traits traits_of(const Case *c, const Truth *truth)
{
    size_t m = bytes_length(&c->pattern);
    size_t n = searched_length(c);
    bool seeks_last = truth->known == ASKING(LAST);
    size_t last = seeks_last ? truth->last : truth->list_end;
    Buffer room = {0};
    Case plain = case_as_searched(c, &room);
    unsigned traits = has_false_start(&plain, truth->first) ? FALSE_START : 0U;
    buffer_free(&room);
    traits |= last != NONE && last + m == n ? MATCH_AT_END : 0U;
    traits |= truth->first == 0 ? MATCH_AT_START : 0U;
    traits |= m > n ? NO_ROOM : 0U;
    traits |= m == 1 ? ONE_BYTE : 0U;
    traits |= c->placement.failed_allocation ? FAILED_ALLOCATION : 0U;
    traits |= c->placement.is_shared ? SHARED_MEMORY : 0U;
    traits |= traits_of_bytes(&c->pattern, &c->terms) | traits_of_bytes(&c->text, &c->terms);
    traits |= traits_of_terms(c, seeks_last);
    /* The empty pattern matches everywhere, so that says nothing. */
    if (!m)
        traits &= ~(unsigned)(MATCH_AT_START | MATCH_AT_END);
    Traits lengths = doublings(m, SHORT_PATTERN) | doublings(bytes_length(&c->text), SHORT_TEXT)
                                                       << DOUBLINGS;
    return traits | lengths << __builtin_ctzll(LENGTH_TRAITS);
}

static bool scope_holds(const Scope *scope, const Case *c, const Truth *truth)
{
    if (scope->m != NONE && scope->m != bytes_length(&c->pattern))
        return false;
    if (scope->n != NONE && scope->n != bytes_length(&c->text))
        return false;
    return !scope->traits || !(scope->traits & ~traits_of(c, truth));
}

bool site_is_aside(const KnownFaults *aside, uint64_t site)
{
    for (size_t i = 0; aside && i < aside->site_count; i++)
        if (aside->sites[i] == site)
            return true;
    return false;
}

bool is_wrong_reply(Kind kind)
{
    return kind >= WRONG_ANSWER && kind <= STRAY_POINTER;
}

/* A fault that stops the subject on all kinds of input is stepped over each time it comes. */
bool case_is_aside(const KnownFaults *aside, const Case *c, const Truth *truth)
{
    for (size_t i = 0; aside && i < aside->scope_count; i++) {
        const Scope *scope = &aside->scopes[i];
        bool is_narrow = scope->traits || scope->m != NONE || scope->n != NONE;
        if (!is_wrong_reply(scope->kind) && is_narrow && scope_holds(scope, c, truth))
            return true;
    }
    return false;
}

/* It has missed a match, given a false one, or given one that passes the text's end. */
static const char *symptom_of(const Case *c, const Finding *finding)
{
    Answer given = finding->given;
    if (given.form != ANSWER_NUMBER)
        return given.form == ANSWER_BOOLEAN && given.value ? "false" : MISSED_MATCH;
    size_t number = (size_t)given.value;
    if (finding->asked == COUNT)
        return number > finding->right.value ? "false" : MISSED_MATCH;
    size_t m = bytes_length(&c->pattern);
    size_t n = bytes_length(&c->text);
    if (m > n || number > n - m)
        return "overhang";
    if (case_is_huge(c))
        return "false";
    bool is_a_match = !m || memcmp(c->text.data + number, c->pattern.data, m) == 0;
    return is_a_match ? MISSED_MATCH : "false";
}

bool excuse(const KnownFaults *aside, const Case *c, const Truth *truth, BranchTest *runs,
            Finding *finding)
{
    if (finding->kind == WRONG_ANSWER) {
        Buffer room = {0};
        Case plain = case_as_searched(c, &room);
        DESCRIBE(finding->symptom, "%s", symptom_of(&plain, finding));
        buffer_free(&room);
    }
    bool known = finding->site && site_is_aside(aside, finding->site);
    for (size_t i = 0; aside && !known && is_wrong_reply(finding->kind) && i < aside->scope_count;
         i++) {
        const Scope *scope = &aside->scopes[i];
        known = scope->kind == finding->kind &&
                (!*scope->symptom || strcmp(scope->symptom, finding->symptom) == 0) &&
                scope_holds(scope, c, truth);
        if (known && runs && scope->branch)
            known = runs(c, truth, scope->branch);
    }
    if (known)
        *finding = (Finding){0};
    /* Between threads it is chance how an answer goes wrong. */
    if (finding->kind == WRONG_ANSWER && (c->terms.contract & THREADS))
        *finding->symptom = '\0';
    return known;
}

bool is_same_fault(const Finding *a, const Finding *b)
{
    /* A stack runs out at any line of a recursion, a race has two, and looking for a leak's is slow. */
    bool has_line = a->kind != STACK_OVERFLOW && a->kind != LEAK && a->kind != DATA_RACE;
    return a->kind == b->kind && strcmp(a->symptom, b->symptom) == 0 &&
           (!has_line || strcmp(a->where, b->where) == 0);
}
