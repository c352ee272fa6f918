#include "check/verify/triage.h"

#include "check/spec/allowed.h"
#include "oracle/terms.h"

#include <ctype.h>
#include <string.h>

enum { TINY = 8 };

void triage_begin(Triage *triage, const Setup *setup)
{
    *triage = (Triage){setup->claims, .setup = *setup};
    triage->setup.aside = &triage->aside;
}

bool triage_admits(const Triage *triage, const Case *c, const Truth *truth)
{
    return claims_cover(&triage->setup.claims, c) && !case_is_aside(&triage->aside, c, truth);
}

bool triage_knows(const Triage *triage, Kind kind)
{
    for (size_t i = 0; i < triage->known_count; i++)
        if (triage->known[i].finding.kind == kind)
            return true;
    return false;
}

static bool add_site(Triage *triage, uint64_t site)
{
    KnownFaults *aside = &triage->aside;
    if (!site || site_is_aside(aside, site) || aside->site_count == MOST_SITES)
        return false;
    aside->sites[aside->site_count++] = site;
    return true;
}

/* For reads that no option covers. */
static bool give_room(Triage *triage, const Finding *seen)
{
    size_t *room = strcmp(seen->symptom, "before") == 0 ? &triage->aside.lead
                                                        : &triage->setup.claims.allowed.padding;
    if (seen->kind != READ_OUTSIDE || *room >= SPOT_PAGE)
        return false;
    *room = SPOT_PAGE;
    return true;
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
        return alike ||
               (seen->kind != LEAK && !(is_harmless(known->symptom) && known->remedy.names));
    if (known->kind == READ_OUTSIDE)
        return alike || (seen->kind == CRASH && is_at_line_of(seen, known));
    return is_same_fault(seen, known);
}

bool triage_recognises(Triage *triage, const Finding *seen)
{
    for (size_t i = 0; !is_wrong_reply(seen->kind) && i < triage->known_count; i++) {
        const Finding *known = &triage->known[i].finding;
        if (is_known_by_line(seen, known)) {
            bool goes_on =
                site_is_aside(&triage->aside, known->site) && names_covering(seen->symptom);
            if ((goes_on && add_site(triage, seen->site)) || give_room(triage, seen))
                triage->version++;
            return true;
        }
    }
    return false;
}

bool triage_postpones(Triage *triage, const Finding *seen)
{
    for (size_t i = 0; seen->kind == SANITIZER_REPORT && i < triage->known_count; i++) {
        const Finding *known = &triage->known[i].finding;
        if (strcmp(known->symptom, seen->symptom) == 0 && !may_corrupt(seen->symptom) &&
            site_is_aside(&triage->aside, known->site) && add_site(triage, seen->site)) {
            triage->version++;
            return true;
        }
    }
    return false;
}

void take_up_site(KnownFaults *aside, uint64_t site)
{
    for (size_t i = 0; i < aside->site_count; i++)
        if (aside->sites[i] == site)
            aside->sites[i] = aside->sites[--aside->site_count];
}

/* A bad step may be the cause of a later finding, if it is taken in that call too. */
static bool follows_from(Triage *triage, const Recheck *recheck, const Finding *finding,
                         const Finding *cause)
{
    if (cause->kind != SANITIZER_REPORT || is_harmless(cause->symptom))
        return false;
    Setup strict = triage->setup;
    KnownFaults others = triage->aside;
    take_up_site(&others, cause->site);
    strict.aside = &others;
    Recheck again = *recheck;
    again.setup = &strict;
    return shows_fault(&again, calls_last(&finding->calls), cause);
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
        const SeenFault *known = &triage->known[i];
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

/* A write that passes its buffer by more than the sanitizer's margin can end the call in any way. */
static bool is_wreckage(Triage *triage, const Recheck *recheck, const Scope *fresh,
                        const Finding *finding)
{
    bool unexplained = !*finding->where || scope_is_long(fresh);
    for (size_t i = 0; unexplained && !is_wrong_reply(finding->kind) && i < triage->known_count;
         i++) {
        const Finding *known = &triage->known[i].finding;
        if (may_corrupt(known->symptom) && follows_from(triage, recheck, finding, known))
            return true;
    }
    return false;
}

/* It goes on with an over-read's bytes readable, without leak checks, past a check or an exception at
 * that line, past answers that are wrong in the same way, or without the cases that have its traits. */
static void set_aside(Triage *triage, const Finding *finding, Scope scope)
{
    KnownFaults *aside = &triage->aside;
    Claims *claims = &triage->setup.claims;
    if (finding->kind == READ_OUTSIDE || finding->kind == LEAK) {
        claims->allowed = allowed_union(claims->allowed, finding->remedy);
        claims->allowed.names |= finding->kind == LEAK ? ALLOW_LEAK : 0;
        aside->inert = aside->inert || finding->kind == READ_OUTSIDE;
        return;
    }
    bool wrecks = may_corrupt(finding->symptom) && scope_is_long(&scope);
    bool goes_on = (finding->kind == EXCEPTION || (finding->remedy.names && !wrecks)) &&
                   add_site(triage, finding->site);
    /* A fault that stops the subject on all kinds of input is stepped over each time it comes. */
    if (is_wrong_reply(finding->kind) || (!goes_on && scope_is_narrow(&scope)))
        aside->scopes[aside->scope_count++] = scope;
}

/* Other faults can show only under the contract that its answers fit. */
static void change_contract(Triage *triage, unsigned clauses)
{
    triage->claimed = claims_with(triage->claimed, clauses);
    triage->setup.claims = claims_with(triage->setup.claims, clauses);
    triage->remedies.contract |= clauses;
}

/* How the run goes on depends on the fault: without the empty pattern, wide characters, threads or far
 * starts, if it needs those; under the contract that the answers fit; or else as set_aside has it. */
bool triage_add(Triage *triage, const Recheck *recheck, Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    finding->behind = triage->remedies;
    finding->behind.names &= ~finding->remedy.names;
    triage->version++;
    if (finding->remedy.names == ALLOW_EMPTY_PATTERN) {
        triage->setup.claims.min_pattern = 1;
        return true;
    }
    if (finding->remedy.contract == UNIT_8) {
        triage->setup.claims.max_unit = UINT8_MAX;
        return true;
    }
    /* Whatever two threads do to each other after that is most likely the same fault. */
    if (c->terms.contract & THREADS) {
        triage->setup.claims.contract &= ~(unsigned)THREADS;
        return true;
    }
    /* A start that is too large for it can go wrong in any way, and so can every larger one. */
    if (c->terms.from > searched_length(c) && finding->calls.count == 1) {
        if (c->terms.from > UINT16_MAX)
            triage->setup.claims.max_start = c->terms.from / 2;
        else
            triage->setup.claims.contract &= ~(unsigned)ANY_START;
        return true;
    }
    if (finding->remedy.contract) {
        change_contract(triage, finding->remedy.contract);
        return true;
    }
    SeenFault fresh = {*finding, scope_of(recheck, finding)};
    bool is_new = !is_another_face(triage, recheck, &fresh.scope, finding) &&
                  !is_wreckage(triage, recheck, &fresh.scope, finding);
    set_aside(triage, finding, fresh.scope);
    triage->known[triage->known_count++] = fresh;
    triage->remedies = allowed_union(triage->remedies, finding->remedy);
    return is_new;
}
