#include "check/binding/advice.h"

bool refuse_uncallable(const char *signature, const char *reason, const char *form)
{
    Buffer option = {0};
    buffer_print(&option, "--call");
    buffer_print_word(&option, form);
    return refuse(
        "%s\n%s.\nSay how to call it; its answers are then judged, whatever they are. Fill in the "
        "capitals\nof this form, where n and m are the lengths of text and pattern:\n  %s",
        signature, reason, (char *)buffer_keep(&option));
}

bool require_readable_printing(const Candidate *candidate, const char *signature)
{
    if (is_printing(candidate) && candidate->is_mute)
        return refuse("%s\nneither returns an answer nor prints one", signature);
    if (candidate->prints_more)
        return refuse("%s\nprints numbers that cannot be told from its offsets:\n%s", signature,
                      candidate->answered);
    return true;
}

bool require_readable_answers(const Candidate *candidate)
{
    if (!candidate->unreadable)
        return true;
    return refuse("the answers of %s cannot be read:\n%s.\n"
                  "Give a --call that turns them into one of those, as an [0] after the call does "
                  "for a tuple.",
                  candidate->call.written, candidate->unreadable);
}

bool refuse_contradiction(const Spec *told, const char *signature, const char *form)
{
    unsigned declared = told->claims.contract & ~(unsigned)(IGNORE_CASE | THREADS | IGNORE_NAME);
    const char *shape =
        told->shape_given ? kept(" --shape %s", shape_names[told->claims.shape]) : "";
    const char *reason =
        kept("contradicts%s%s, which may be left out", shape, contract_options(declared));
    return refuse_uncallable(signature, reason, form);
}

bool refuse_refuted(const Candidate *candidate, const char *signature)
{
    const char *reason = kept("As %s, %s", candidate->call.written, candidate->refuted);
    return refuse_uncallable(signature, reason, candidate->form);
}

bool refuse_unfitting(const Candidate *likeliest, const char *signature)
{
    if (likeliest->prints_more)
        return require_readable_printing(likeliest, signature);
    const char *reason = "cannot be given easy calls within the limits claimed";
    if (likeliest->answered)
        reason = kept("fits no call that was tried. As %s,\n%s", likeliest->call.written,
                      likeliest->answered);
    return refuse_uncallable(signature, reason, likeliest->form);
}

bool refuse_rivals(const Candidate *one, const Candidate *other, const char *signature)
{
    return refuse_uncallable(
        signature,
        kept("answers alike when it is called in several ways, such as\n%s and %s",
             one->call.written, other->call.written),
        one->form);
}

bool refuse_misnamed(const Candidate *candidate, const char *signature)
{
    unsigned meanings = candidate->naming.meanings;
    const char *declared = "a count";
    if (meanings & DECLARES_LAST)
        declared = "the last match";
    if (meanings & DECLARES_ALL)
        declared = "every match, or their number";
    return refuse("%s\ngives another kind of answer than its name says, which is %s:\n%s.\n"
                  "If that is meant, give --plain.",
                  signature, declared, candidate->answered);
}

static const char *warning_on_order(const Candidate *candidate)
{
    const Binding *binding = candidate->binding;
    if (!binding->is_pattern_first || !binding->has_lengths || binding->result.kind == TYPE_DYNAMIC)
        return "";
    return kept("\nSince index and count put the text first, also give its call, %s, with --call.",
                candidate->call.written);
}

bool refuse_zero_or_one(const Candidate *candidate, const char *signature)
{
    return refuse(
        "%s\nanswers only 0 or 1, also where there are two matches.\n"
        "Give --shape bool if that means no or yes, and otherwise --shape count or --shape "
        "index.%s",
        signature, warning_on_order(candidate));
}

bool refuse_two_answers(const Candidate *returning, const char *signature)
{
    return refuse(
        "%s\nprints the right offsets, but also returns something that may be meant as an answer:\n"
        "%s.\nIf only what it prints counts, give --shape printed. To have its result judged, "
        "give\n"
        "--shape index, count or bool.%s",
        signature, returning->unreadable ? returning->unreadable : returning->answered,
        warning_on_order(returning));
}
