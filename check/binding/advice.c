#include "check/binding/advice.h"

#include "base/fatal.h"
#include "base/words.h"
#include "check/spec/tokens.h"

#include <ctype.h>
#include <string.h>

const char *blank_for(const char *name)
{
    Buffer blank = {0};
    buffer_print(&blank, "<%s", *name ? "" : "VALUE");
    for (const char *at = name; *at && *at != '?'; at++)
        buffer_fill(&blank, (uint8_t)toupper((uint8_t)*at), 1);
    buffer_print(&blank, ">");
    return buffer_keep(&blank);
}

void require_no_blanks(const char *call)
{
    Token previous = {"(", 1};
    for (Token token = token_at(call); token.length; previous = token, token = token_after(token)) {
        Token name = token_after(token);
        if (token_is(previous, "( , .") && token_is(token, "<") && token_is(token_after(name), ">"))
            die("--call has the blank <%.*s>; put what the search needs in its place",
                (int)name.length, name.start);
    }
}

void die_uncallable(const char *signature, const char *reason, const char *form)
{
    Buffer option = {0};
    buffer_print(&option, "--call");
    buffer_print_word(&option, form);
    die("%s\n%s.\nSay how to call it; its answers are then judged, whatever they are. Fill in the "
        "capitals\nof this form, where n and m are the lengths of text and pattern:\n  %s",
        signature, reason, buffer_text(&option));
}

void require_readable_printing(const Candidate *candidate, const char *signature)
{
    if (is_printing(candidate) && candidate->is_mute)
        die("%s\nneither returns an answer nor prints one", signature);
    if (candidate->prints_more)
        die("%s\nprints numbers that cannot be told from its offsets:\n%s", signature,
            candidate->answered);
}

void die_unsettled(const Candidate *candidates, size_t count, const char *signature)
{
    for (const Candidate *each = candidates; each < candidates + count; each++)
        if (each->refuted)
            die_uncallable(signature, kept("As %s, %s", each->subject.call, each->refuted),
                           each->form);
    const Candidate *first = candidates;
    if (first->prints_more)
        require_readable_printing(first, signature);
    if (!first->answered)
        die_uncallable(signature, "cannot be given easy calls within the limits claimed",
                       first->form);
    die_uncallable(
        signature,
        kept("fits no call that was tried. As %s,\n%s", first->subject.call, first->answered),
        first->form);
}

void die_of_rivals(const Candidate *one, const Candidate *other, const char *signature)
{
    die_uncallable(signature,
                   kept("answers alike when it is called in several ways, such as\n%s and %s",
                        one->subject.call, other->subject.call),
                   one->form);
}

void die_of_name(const Candidate *candidate, const char *signature)
{
    unsigned meanings = candidate->naming.meanings;
    const char *declared = "a count";
    if (meanings & DECLARES_LAST)
        declared = "the last match";
    if (meanings & DECLARES_ALL)
        declared = "every match, or their number";
    die("%s\ngives another kind of answer than its name says, which is %s:\n%s.\n"
        "If that is meant, give --plain.",
        signature, declared, candidate->answered);
}

static const char *warning_on_order(const Candidate *candidate)
{
    if (!candidate->is_pattern_first)
        return "";
    return kept("\nSince index and count put the text first, also give its call, %s, with --call.",
                candidate->subject.call);
}

void die_of_zero_or_one(const Candidate *candidate, const char *signature)
{
    die("%s\nanswers only 0 or 1, also where there are two matches.\n"
        "Give --shape bool if that means no or yes, and otherwise --shape count or --shape "
        "index.%s",
        signature, warning_on_order(candidate));
}

void die_of_two_answers(const Candidate *returning, const char *signature)
{
    die("%s\nprints the right offsets, but also returns something that may be meant as an answer:\n"
        "%s.\nIf only what it prints counts, give --shape printed. To have its result judged, "
        "give\n"
        "--shape index, count or bool.%s",
        signature, returning->unreadable ? returning->unreadable : returning->answered,
        warning_on_order(returning));
}
