#include "check/verify/company.h"

#include "base/system/process.h"
#include "check/spec/allowed.h"

#include <string.h>

typedef struct {
    Member *list[MOST_COMPANIONS + 1];
    size_t count;
} Company;

bool offer_as_member(Member *member, const Setup *setup)
{
    const Program *program = setup->program;
    /* What a sanitizer or the heap may get away with is told to the process as a whole. */
    if (!program->builder || program->cpu.guest || program->cpu.features ||
        (setup->claims.allowed.names & ~(uint64_t)(ALLOW_FEWER_CASES | ALLOW_UNINITIALIZED)) ||
        strlen(program->symbol) >= sizeof member->symbol)
        return false;
    member->is_waiting = true;
    member->is_confined = program->scratch;
    member->claims = setup->claims;
    DESCRIBE(member->library, "%s", program->library);
    DESCRIBE(member->symbol, "%s", program->symbol);
    DESCRIBE(member->preload, "%s", program->preload);
    return true;
}

static bool are_read_alike(const Claims *a, const Claims *b)
{
    return a->shape == b->shape && a->none == b->none && a->maximum == b->maximum &&
           a->labelled == b->labelled && a->wording == b->wording && a->may_echo == b->may_echo &&
           a->as_strstr == b->as_strstr;
}

static bool get_same_cases(const Claims *a, const Claims *b)
{
    bool have_same_limits = a->min_pattern == b->min_pattern && a->max_pattern == b->max_pattern &&
                            a->max_text == b->max_text && a->max_start == b->max_start &&
                            a->max_unit == b->max_unit;
    bool are_placed_alike = a->text_terminated == b->text_terminated &&
                            a->pattern_terminated == b->pattern_terminated &&
                            a->allowed.padding == b->allowed.padding &&
                            a->allowed.aligned_reads == b->allowed.aligned_reads;
    bool leave_out_the_same = !((a->allowed.names ^ b->allowed.names) & ALLOW_FEWER_CASES) &&
                              memcmp(&a->charset, &b->charset, sizeof a->charset) == 0;
    return have_same_limits && are_placed_alike && leave_out_the_same && a->contract == b->contract;
}

static Company gather_like(Member *first, const Member *end)
{
    Company company = {0};
    for (Member *each = first; each < end && company.count <= MOST_COMPANIONS; each++) {
        if (!each->is_waiting || strcmp(each->preload, first->preload) != 0 ||
            !are_read_alike(&each->claims, &first->claims) ||
            !get_same_cases(&each->claims, &first->claims))
            continue;
        each->is_waiting = false;
        company.list[company.count++] = each;
    }
    return company;
}

static Program program_of(const Company *company)
{
    const Member *first = company->list[0];
    Program program = program_named(first->library);
    program.library = first->library;
    program.symbol = first->symbol;
    program.preload = first->preload;
    for (size_t i = 0; i < company->count; i++) {
        const Member *each = company->list[i];
        if (i)
            ADD_WORDS(&program.companions, each->library, each->symbol);
        if (each->is_confined)
            program.scratch = temporary_path("scratch");
    }
    if (program.scratch)
        make_folder(program.scratch);
    return program;
}

static void verify_company(Company company, const VerifySettings *settings)
{
    PassedStages passed = {0};
    while (company.count > 1) {
        task_begin();
        Program program = program_of(&company);
        Setup setup = {&program, .claims = company.list[0]->claims};
        size_t culprit = verify_in_company(&setup, settings, &passed);
        task_end();
        for (size_t i = 0; i < company.count; i++)
            company.list[i]->passed = passed;
        if (culprit >= company.count)
            return;
        company.list[culprit] = company.list[--company.count];
    }
}

void verify_members(Member *members, size_t count, const VerifySettings *settings)
{
    for (Member *each = members; each < members + count; each++)
        if (each->is_waiting)
            verify_company(gather_like(each, members + count), settings);
}
