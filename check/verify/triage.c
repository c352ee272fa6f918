#include "check/verify/triage.h"

#include "check/spec/allowed.h"
#include "oracle/terms.h"

#include <string.h>

enum { MOST_FORMS = 2 };

void triage_begin(Triage *triage, const Setup *setup)
{
    *triage = (Triage){setup->claims, .setup = *setup};
    triage->setup.aside = &triage->aside;
}

bool triage_knows(const Triage *triage, Kind kind)
{
    EACH (const Symptom, each, &triage->known)
        if (each->evidence.finding.kind == kind)
            return true;
    return false;
}

bool triage_is_full(const Triage *triage)
{
    return triage->known.count == MOST_SCOPES;
}

/* False if nothing more is let through by that. */
static bool add_sites(Triage *triage, Evidence *owner, const Finding *seen)
{
    KnownFaults *aside = &triage->aside;
    size_t before = aside->site_count;
    uint64_t sites[] = {seen->site, seen->operation};
    for (size_t i = 0; i < COUNT_OF(sites) && aside->site_count < MOST_SITES; i++) {
        if (!sites[i] || site_is_aside(aside, sites[i]))
            continue;
        aside->sites[aside->site_count++] = sites[i];
        APPEND(&owner->sites, sites[i]);
    }
    return aside->site_count > before;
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

/* It keeps only what this case has too. */
static bool widen(Scope *scope, const Case *c, Shape shape)
{
    Scope before = *scope;
    scope->traits &= traits_of_case(c, shape);
    if (scope->m != bytes_length(&c->pattern))
        scope->m = NONE;
    if (scope->n != bytes_length(&c->text))
        scope->n = NONE;
    return scope->traits != before.traits || scope->m != before.m || scope->n != before.n;
}

const Symptom *triage_recognise(Triage *triage, const Finding *seen, const Case *c)
{
    EACH (Symptom, each, &triage->known) {
        if (!is_same_misuse(seen, &each->evidence.finding))
            continue;
        bool goes_on = each->evidence.sites.count;
        if ((goes_on && add_sites(triage, &each->evidence, seen)) || give_room(triage, seen) ||
            (each->scope && c && widen(each->scope, c, triage->claimed.shape)))
            triage->version++;
        return each;
    }
    return NULL;
}

/* It goes on with an over-read's bytes readable and then unable to match, without leak checks, past a check
 * or an exception at that line, past answers that are wrong in the same way, or without the cases that stop
 * it. Gives the scope that it sets aside, if any. */
static Scope *set_aside(Triage *triage, Evidence *evidence)
{
    const Finding *finding = &evidence->finding;
    KnownFaults *aside = &triage->aside;
    Claims *claims = &triage->setup.claims;
    if (finding->kind == READ_OUTSIDE || finding->kind == LEAK) {
        claims->allowed = allowed_union(claims->allowed, finding->remedy);
        claims->allowed.names |= finding->kind == LEAK ? ALLOW_LEAK : 0;
        return NULL;
    }
    if (evidence->needs_outside && !aside->inert) {
        aside->inert = true;
        return NULL;
    }
    bool wrecks = may_corrupt(finding->symptom) && (evidence->scope.traits & LENGTH_TRAITS);
    bool can_go_on = finding->kind == EXCEPTION || (finding->remedy.names && !wrecks);
    if (can_go_on && add_sites(triage, evidence, finding))
        return NULL;
    if (evidence->scope.branch && is_wrong_reply(finding->kind))
        triage->setup.traced = triage->traced.library;
    aside->scopes[aside->scope_count] = evidence->scope;
    return &aside->scopes[aside->scope_count++];
}

/* The run goes on without the empty pattern, MemorySanitizer, wide characters, threads or far starts, if the fault needs
 * those; or under the contract that the answers fit. */
static bool narrow_claims(Triage *triage, const Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    Claims *claims = &triage->setup.claims;
    unsigned clauses = finding->remedy.contract;
    bool starts_far = c->terms.from > searched_length(c) && finding->calls.count == 1;
    if (finding->remedy.names == ALLOW_EMPTY_PATTERN) {
        claims->min_pattern = 1;
    } else if (finding->remedy.names == ALLOW_UNINITIALIZED) {
        claims->allowed.names |= ALLOW_UNINITIALIZED;
    } else if (clauses == UNIT_8) {
        claims->max_unit = UINT8_MAX;
    } else if (c->terms.contract & THREADS) {
        claims->contract &= ~(unsigned)THREADS;
    } else if (starts_far && c->terms.from > UINT16_MAX) {
        claims->max_start = c->terms.from / 2;
    } else if (starts_far) {
        claims->contract &= ~(unsigned)ANY_START;
    } else if (clauses) {
        triage->claimed = claims_with(triage->claimed, clauses);
        *claims = claims_with(*claims, clauses);
        triage->remedies.contract |= clauses;
    } else {
        return false;
    }
    return true;
}

static const Program *traced_build(Triage *triage)
{
    const Program *program = triage->setup.program;
    if (!offers(program, COVERAGE))
        return NULL;
    if (!triage->has_tried_tracing)
        build_other(program, TRACED, &triage->claimed, &triage->traced);
    triage->has_tried_tracing = true;
    /* So that only the judged build can end the run for a missing symbol. */
    triage->traced.builder = NULL;
    triage->traced.cpu = program->cpu;
    return triage->traced.library ? &triage->traced : NULL;
}

static size_t closest_fault(const Triage *triage, const Recheck *recheck, const Evidence *fresh,
                            size_t new_fault)
{
    Kinship closest = UNRELATED;
    size_t fault = new_fault;
    for (size_t i = 0; i < triage->known.count && closest != ONE_CAUSE; i++) {
        const Symptom *each = &triage->known.list[i];
        Kinship kinship = kinship_of(recheck, fresh, &each->evidence);
        if (kinship > closest) {
            closest = kinship;
            fault = each->fault;
        }
    }
    return fault;
}

/* A wrong answer that keeps coming back in new forms needs less than any of them showed. */
static void widen_by_kin(const Triage *triage, Symptom *fresh)
{
    Scope *scope = &fresh->evidence.scope;
    Traits shared = scope->traits;
    size_t forms = 0;
    EACH (const Symptom, each, &triage->known) {
        if (each->fault != fresh->fault ||
            !is_same_fault(&each->evidence.finding, &fresh->evidence.finding))
            continue;
        shared &= each->evidence.scope.traits;
        forms++;
    }
    if (forms >= MOST_FORMS) {
        scope->traits = shared;
        scope->branch = 0;
    }
}

Symptom triage_add(Triage *triage, const Recheck *recheck, Finding *finding, size_t new_fault)
{
    finding->behind = triage->remedies;
    finding->behind.names &= ~finding->remedy.names;
    triage->version++;
    Symptom fresh = {gather_evidence(recheck, traced_build(triage), finding), .fault = new_fault};
    /* A wrong answer that an option explains needs no other cause. */
    if (!is_wrong_reply(finding->kind) || !*allowed_options(finding->remedy))
        fresh.fault = closest_fault(triage, recheck, &fresh.evidence, new_fault);
    if (narrow_claims(triage, finding))
        return fresh;
    widen_by_kin(triage, &fresh);
    fresh.scope = set_aside(triage, &fresh.evidence);
    APPEND(&triage->known, fresh);
    triage->remedies = allowed_union(triage->remedies, finding->remedy);
    return fresh;
}
