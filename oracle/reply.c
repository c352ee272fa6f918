#include "oracle/reply.h"

#include "oracle/answer.h"
#include "oracle/terms.h"

#include <stdlib.h>

static int by_value(const void *a, const void *b)
{
    intmax_t x = *(const intmax_t *)a;
    intmax_t y = *(const intmax_t *)b;
    return (x > y) - (x < y);
}

Reply reply_of_offsets(Buffer *offsets)
{
    intmax_t *list = (intmax_t *)(void *)offsets->data;
    size_t count = offsets->size / sizeof *list;
    for (size_t i = 1; i < count; i++)
        if (list[i - 1] > list[i])
            qsort(list, count, sizeof *list, by_value);
    return (Reply){REPLY_LIST, (intmax_t)count, .offsets = list};
}

void describe_reply(const Reply *reply, char *out, size_t size)
{
    if (reply->form == REPLY_NUMBER)
        describe(out, size, "%jd", reply->number);
    else if (reply->form == REPLY_BOOLEAN)
        describe(out, size, "%s", reply->number ? "true" : "false");
    else if (reply->form == REPLY_LIST && reply->number == 1)
        describe(out, size, "[%jd]", reply->offsets[0]);
    else if (reply->form == REPLY_LIST && reply->number == 2)
        describe(out, size, "[%jd, %jd]", reply->offsets[0], reply->offsets[1]);
    else if (reply->form == REPLY_LIST)
        describe(out, size, "a list of %jd", reply->number);
    else
        describe(out, size, "%s", reply->form == REPLY_NULL ? "null" : "nothing");
}

static bool is_meaningless(const Reply *reply, Finding *finding)
{
    if (reply->form == REPLY_NUMBER)
        return set_wrong_answer(finding, WRONG_ANSWER, answer_of_integer(reply->number));
    if (reply->form == REPLY_BOOLEAN)
        return set_wrong_answer(finding, WRONG_ANSWER,
                                (Answer){ANSWER_BOOLEAN, reply->number != 0});
    char words[64];
    describe_reply(reply, words, sizeof words);
    return SET_FINDING(finding, WRONG_ANSWER, "%s", words);
}

/* Scripts have several words for one thing, and mix them. */
static bool is_usual_none(const Reply *reply)
{
    return reply->form == REPLY_NULL || (reply->form == REPLY_BOOLEAN && !reply->number) ||
           (reply->form == REPLY_NUMBER && reply->number == -1);
}

static bool says_none(const Claims *claims, const Case *c, const Reply *reply)
{
    if (claims->none == NONE_AS_USUAL)
        return is_usual_none(reply);
    /* It must then say so in no other way. */
    if (claims->none == NONE_BY_EXCEPTION)
        return shape_is_pointer(claims->shape) && reply->form == REPLY_NULL;
    if (reply->form != REPLY_NUMBER)
        return false;
    if (claims->none == NONE_AT_MAXIMUM)
        return (uint64_t)reply->number == claims->maximum;
    /* The empty pattern does occur at the end. */
    return (uint64_t)reply->number == searched_length(c) && bytes_length(&c->pattern);
}

static bool presence_is_right(const Truth *truth, const Reply *reply, Finding *finding)
{
    bool occurs = truth->first != NONE;
    bool valued = reply->form == REPLY_NUMBER || reply->form == REPLY_BOOLEAN;
    if (valued ? reply->number == occurs : reply->form == REPLY_NULL && !occurs)
        return true;
    name_presence(truth, finding);
    if (valued && reply->number == !occurs)
        return set_wrong_answer(finding, WRONG_ANSWER, (Answer){ANSWER_BOOLEAN, !occurs});
    return is_meaningless(reply, finding);
}

static bool offsets_are_right(const Truth *truth, const Reply *reply, Finding *finding)
{
    bool listed = reply->form == REPLY_LIST;
    if (!listed && !is_usual_none(reply)) {
        name_question(truth, COUNT, finding);
        return is_meaningless(reply, finding);
    }
    /* Many searches put a lone -1 in a list that would be empty. */
    bool empty = !listed || (reply->number == 1 && reply->offsets[0] == -1);
    ListCheck check = {.truth = truth, .finding = finding};
    for (intmax_t i = 0; !empty && i < reply->number && !check.wrong; i++) {
        check_offset(&check, (uint64_t)reply->offsets[i]);
        if (check.wrong)
            set_wrong_answer(finding, WRONG_ANSWER, answer_of_integer(reply->offsets[i]));
    }
    return list_is_right(&check);
}

bool reply_is_right(const Claims *claims, const Case *c, const Truth *truth, const Reply *reply,
                    Finding *finding)
{
    Question question = shape_question(claims->shape);
    bool is_caught = claims->none == NONE_BY_EXCEPTION && reply->form == REPLY_NUMBER &&
                     reply->number == CAUGHT_EXCEPTION;
    if (is_caught && question == ALL)
        return offsets_are_right(truth, &(Reply){.form = REPLY_NULL}, finding);
    if (is_caught)
        return answer_is_right(truth, question, question == COUNT ? 0 : NONE, finding);
    if (claims->shape == SHAPE_BOOL)
        return presence_is_right(truth, reply, finding);
    if (question == ALL)
        return offsets_are_right(truth, reply, finding);
    if (question != COUNT && says_none(claims, c, reply))
        return answer_is_right(truth, question, NONE, finding);
    if (reply->form == REPLY_NUMBER && reply->number >= 0 && (uintmax_t)reply->number < SIZE_MAX)
        return answer_is_right(truth, question, (size_t)reply->number, finding);
    name_question(truth, question, finding);
    return is_meaningless(reply, finding);
}

bool reply_gives_up(const Claims *claims, const Case *c, const Reply *reply)
{
    Truth nothing = {.first = NONE, .last = NONE, .list_end = NONE};
    bool is_code =
        reply->form == REPLY_NUMBER &&
        (reply->number < 0 || (claims->maximum > 1 && (uint64_t)reply->number == claims->maximum));
    return is_code || reply->form == REPLY_NULL ||
           reply_is_right(claims, c, &nothing, reply, &(Finding){0});
}
