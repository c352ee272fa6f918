#include "check/verify/triage.h"

#include "check/supervise/allowed.h"

#include <ctype.h>
#include <string.h>

enum { TINY = 8 };

void triage_begin(Triage *triage, const Subject *subject)
{
    *triage = (Triage){subject, .subject = *subject};
    triage->subject.aside = &triage->aside;
}

bool triage_admits(const Triage *triage, const Case *c, const Truth *truth)
{
    return bytes_length(&c->pattern) >= triage->subject.claims.min_pattern &&
           !case_is_aside(&triage->aside, c, truth);
}

bool triage_knows(const Triage *triage, Kind kind)
{
    for (size_t i = 0; i < triage->known_count; i++)
        if (triage->known[i].finding.kind == kind)
            return true;
    return false;
}

static unsigned traits_of_case(const Recheck *recheck, const Case *c)
{
    Buffer unused = {0};
    Truth truth = truth_of(c, shape_questions(recheck->runner->subject->claims.shape), &unused);
    buffer_free(&unused);
    return traits_of(c, &truth);
}

static uint8_t absent_letter(const Case *c)
{
    uint8_t letter = 'z';
    while (letter > 'e' && (bytes_contain(&c->pattern, letter) || bytes_contain(&c->text, letter)))
        letter--;
    return letter;
}

static Buffer stretched(const Bytes *bytes, size_t times)
{
    Buffer out = {0};
    for (size_t i = 0; i < bytes->size; i++)
        buffer_fill(&out, bytes->data[i], times);
    return out;
}

typedef struct {
    size_t before, after; /* bytes added to the text */
    size_t stretch;       /* copies of each byte of both arguments */
    bool cleared;         /* the text keeps only its first match */
} Variation;

/* Takes from `needed` each trait that the fault can do without in this variation. */
static void vary(const Recheck *recheck, const Finding *finding, Variation how, unsigned *needed)
{
    const Case *c = calls_last(&finding->calls);
    uint8_t foreign = absent_letter(c);
    Buffer pattern = stretched(&c->pattern, how.stretch);
    Buffer middle = stretched(&c->text, how.stretch);
    Buffer text = {0};
    size_t first = how.cleared ? truth_of(c, ASKING(FIRST), &text).first : 0;
    for (size_t i = 0; how.cleared && i < middle.size; i++)
        if (i < first || i - first >= pattern.size)
            middle.data[i] = foreign;
    buffer_fill(&text, foreign, how.before);
    buffer_add(&text, buffer_text(&middle), middle.size);
    buffer_fill(&text, foreign, how.after);
    Case varied = {bytes_of(buffer_text(&pattern), pattern.size),
                   bytes_of(buffer_text(&text), text.size), c->placement};
    unsigned traits = traits_of_case(recheck, &varied);
    if ((*needed & ~traits) && shows_fault(recheck, &varied, finding))
        *needed &= traits;
    buffer_free(&pattern);
    buffer_free(&middle);
    buffer_free(&text);
}

/* What the shrinker left is needed, unless it is only a consequence of being short. */
static Scope scope_of(const Recheck *recheck, const Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    size_t m = bytes_length(&c->pattern);
    Scope scope = {finding->kind, .traits = 0};
    if (finding->erratic || finding->calls.count > 1)
        return scope;
    memcpy(scope.symptom, finding->symptom, sizeof scope.symptom);
    /* Its traits are only those of what lay behind the text. */
    if (strcmp(scope.symptom, OVERHANG) == 0)
        return scope;
    scope.m = m;
    scope.n = bytes_length(&c->text);
    if (finding->cut_short || case_is_huge(c)) {
        /* It is known only to be long. */
        scope.m = smaller(scope.m, KIB);
        scope.n = smaller(scope.n, 16 * KIB);
        return scope;
    }
    /* The empty pattern matches everywhere, so that says nothing. */
    scope.traits = traits_of_case(recheck, c) &
                   (m ? ~0U : ~(unsigned)(MATCH_AT_START | MATCH_AT_END | FALSE_START));
    Variation variations[] = {{0, 1, 1, false},   {0, m + 1, 1, false}, {0, m + 70, 1, false},
                              {1, 0, 1, false},   {2, 0, 1, false},     {70, 0, 1, false},
                              {64, 64, 1, false}, {0, 0, 2, false},     {0, 0, 3, false},
                              {0, 0, 1, true}};
    for (size_t i = 0; i < COUNT_OF(variations); i++)
        if (variations[i].stretch == 1 || m == 1)
            vary(recheck, finding, variations[i], &scope.traits);
    return scope;
}

static bool add_site(Triage *triage, uint64_t site)
{
    Aside *aside = &triage->aside;
    if (!site || site_is_aside(aside, site) || aside->site_count == MOST_SITES)
        return false;
    aside->sites[aside->site_count++] = site;
    return true;
}

/* For reads that no option covers. */
static bool give_room(Triage *triage, const Finding *seen)
{
    size_t *room = strcmp(seen->symptom, "before") == 0 ? &triage->aside.lead
                                                        : &triage->subject.claims.allowed.padding;
    bool grows = seen->kind == READ_OUTSIDE && *room < SPOT_PAGE;
    *room = grows ? SPOT_PAGE : *room;
    return grows;
}

/* Of "file:line", without the column that may follow. */
static size_t length_with_line(const char *where)
{
    size_t length = strlen(where);
    size_t cut = length;
    for (size_t fields = 0; fields < 2; fields++) {
        size_t end = cut;
        while (cut && isdigit((uint8_t)where[cut - 1]))
            cut--;
        if (cut == end || !cut || where[--cut] != ':')
            return strlen(where);
        length = end;
    }
    return length;
}

/* On the machines that kmpcheck runs on, these change no value. */
static bool is_harmless(const Finding *report)
{
    uint64_t harmless = parse_allowed_names("alignment,pointer-overflow,nonnull-attribute");
    return names_covering(report->symptom) & harmless;
}

static bool is_at_line_of(const Finding *seen, const Finding *known)
{
    size_t length = length_with_line(known->where);
    return length && length == length_with_line(seen->where) &&
           strncmp(seen->where, known->where, length) == 0;
}

/* One bad index can be seen by several checks in turn, and one over-read at several lines. */
static bool is_known_by_line(const Finding *seen, const Finding *known)
{
    bool alike = seen->kind == known->kind && strcmp(seen->symptom, known->symptom) == 0;
    if (known->kind == SANITIZER_REPORT && is_at_line_of(seen, known))
        return alike || (!is_harmless(known) && seen->kind != LEAK);
    return known->kind == READ_OUTSIDE ? alike : is_same_fault(seen, known);
}

bool triage_recognises(Triage *triage, const Finding *seen)
{
    for (size_t i = 0; !is_wrong_reply(seen->kind) && i < triage->known_count; i++)
        if (is_known_by_line(seen, &triage->known[i].finding)) {
            triage->version += add_site(triage, seen->site) || give_room(triage, seen);
            return true;
        }
    return false;
}

/* A bad step may be what gives a wrong answer, if it is taken in that call too. */
static bool follows_from(Triage *triage, const Recheck *recheck, const Finding *finding,
                         const Finding *cause)
{
    if (cause->kind != SANITIZER_REPORT || is_harmless(cause))
        return false;
    Subject strict = triage->subject;
    Aside others = triage->aside;
    for (size_t i = 0; i < others.site_count; i++)
        others.sites[i] = others.sites[i] == cause->site ? 0 : others.sites[i];
    strict.aside = &others;
    recheck->runner->subject = &strict;
    bool taken = shows_fault(recheck, calls_last(&finding->calls), cause);
    recheck->runner->subject = &triage->subject;
    return taken;
}

static bool is_near(size_t a, size_t b)
{
    return smaller(a, b) >= larger(a, b) - larger(a, b) / 8;
}

/* Two faults seldom begin at the same length, unless that is tiny. */
static bool share_a_threshold(const Scope *a, const Scope *b)
{
    return (smaller(a->m, b->m) >= TINY && is_near(a->m, b->m)) ||
           (a->n >= a->m + 8 * (size_t)TINY && is_near(a->n, b->n));
}

/* A wrong reply has no line. It is a new fault only if it needs something that a known one does not, or
 * that one needs much longer input, or both are tiny and go wrong in different ways. */
static bool is_another_face(Triage *triage, const Recheck *recheck, const Scope *fresh,
                            const Finding *finding)
{
    for (size_t i = 0; is_wrong_reply(finding->kind) && i < triage->known_count; i++) {
        const KnownFault *known = &triage->known[i];
        const Scope *old = &known->scope;
        bool alike = !scope_needs_more(fresh, old) &&
                     !scope_needs_more(&(Scope){.m = old->m, .n = old->n}, fresh);
        if (is_wrong_reply(known->finding.kind)) {
            bool one_way = old->kind == fresh->kind && strcmp(old->symptom, fresh->symptom) == 0;
            if (share_a_threshold(old, fresh) ||
                (alike && (one_way || smaller(old->m, fresh->m) >= TINY)))
                return true;
        } else if (alike && scope_is_narrow(old) &&
                   follows_from(triage, recheck, finding, &known->finding)) {
            return true;
        }
    }
    return false;
}

static void set_aside(Triage *triage, const Finding *finding, Scope scope)
{
    Aside *aside = &triage->aside;
    Claims *claims = &triage->subject.claims;
    if (finding->kind == READ_OUTSIDE || finding->kind == LEAK) {
        claims->allowed = allowed_union(claims->allowed, finding->remedy);
        claims->allowed.names |= finding->kind == LEAK ? ALLOW_LEAK : 0;
        aside->inert = aside->inert || finding->kind == READ_OUTSIDE;
        return;
    }
    bool goes_on =
        add_site(triage, finding->site) && (finding->kind == EXCEPTION || finding->remedy.names);
    /* A fault that stops the subject on all kinds of input is stepped over each time it comes. */
    if (is_wrong_reply(finding->kind) || (!goes_on && scope_is_narrow(&scope)))
        aside->scopes[aside->scope_count++] = scope;
}

bool triage_add(Triage *triage, const Recheck *recheck, Finding *finding)
{
    finding->subject = triage->original;
    finding->behind = triage->remedies;
    finding->behind.names &= ~finding->remedy.names;
    triage->version++;
    if (finding->remedy.names == ALLOW_EMPTY_PATTERN) {
        triage->subject.claims.min_pattern = 1;
        return true;
    }
    KnownFault fresh = {.scope = scope_of(recheck, finding)};
    finding_update(&fresh.finding, finding);
    bool is_new = !is_another_face(triage, recheck, &fresh.scope, finding);
    set_aside(triage, finding, fresh.scope);
    triage->known[triage->known_count++] = fresh;
    triage->remedies = allowed_union(triage->remedies, finding->remedy);
    return is_new;
}
