#include "oracle/answer.h"

#include "base/fatal.h"
#include "oracle/naive.h"
#include "oracle/tables.h"

bool prepare(Prepared *prepared, const Subject *builtin, Bytes pattern)
{
    *prepared = (Prepared){pattern, NULL};
    if (builtin->algorithm)
        prepared->tables = kmpcheck_prepare(builtin->algorithm, pattern.data, pattern.size);
    return prepared->tables || !builtin->algorithm;
}

size_t ask(const Prepared *prepared, Question question, Bytes text)
{
    if (!prepared->tables)
        return right_answer(&(Case){.pattern = prepared->pattern, .text = text}, question);
    if (question == FIRST)
        return kmpcheck_first(prepared->tables, text.data, text.size);
    if (question == LAST)
        return kmpcheck_last(prepared->tables, text.data, text.size);
    return kmpcheck_count(prepared->tables, text.data, text.size);
}

void ask_all(const Prepared *prepared, Bytes text, kmpcheck_found *found, void *context)
{
    if (prepared->tables) {
        kmpcheck_all(prepared->tables, text.data, text.size, found, context);
        return;
    }
    Bytes p = prepared->pattern;
    for (size_t at = 0; (at = naive_search(p.data, p.size, text.data, text.size, at)) != NONE; at++)
        found(context, at);
}

void name_question(const Truth *truth, Question question, Finding *finding)
{
    DESCRIBE(finding->question, "%s", question_names[question]);
    finding->asked = question;
    finding->index = 0;
    expect_answer(finding, answer_of_offset(truth_answer(truth, question)));
}

void name_presence(const Truth *truth, Finding *finding)
{
    DESCRIBE(finding->question, "found");
    finding->asked = FIRST;
    expect_answer(finding, (Answer){ANSWER_BOOLEAN, truth->first != NONE});
}

bool answer_is_right(const Truth *truth, Question question, size_t answer, Finding *finding)
{
    if (answer == truth_answer(truth, question))
        return true;
    name_question(truth, question, finding);
    Answer given = question == COUNT ? (Answer){ANSWER_NUMBER, answer} : answer_of_offset(answer);
    return set_wrong_answer(finding, WRONG_ANSWER, given);
}

/* Whether the truth says what the match with this index is: an offset, or NONE past the last. */
static bool known_offset(const Truth *truth, size_t index, size_t *offset)
{
    *offset = index < truth->listed ? truth->all[index] : NONE;
    return index < truth->listed || index >= truth->count;
}

static void name_offset(const ListCheck *check, size_t expected)
{
    DESCRIBE(check->finding->question, "all[%zu]", check->seen);
    check->finding->asked = ALL;
    check->finding->index = check->seen;
    expect_answer(check->finding, answer_of_offset(expected));
}

void check_offset(void *list_check, uint64_t offset)
{
    ListCheck *check = list_check;
    size_t expected;
    if (!check->wrong && known_offset(check->truth, check->seen, &expected) &&
        (offset != expected || expected == NONE)) {
        name_offset(check, expected);
        set_wrong_answer(check->finding, WRONG_ANSWER, (Answer){ANSWER_NUMBER, offset});
        check->wrong = true;
    }
    check->seen++;
    check->last = offset;
}

bool list_is_right(const ListCheck *check)
{
    const Truth *truth = check->truth;
    if (check->wrong)
        return false;
    if (check->seen < truth->listed) {
        name_offset(check, truth->all[check->seen]);
        return set_wrong_answer(check->finding, WRONG_ANSWER, answer_of_offset(NONE));
    }
    return answer_is_right(truth, COUNT, check->seen, check->finding) &&
           answer_is_right(&(Truth){.last = truth->list_end}, LAST,
                           check->seen ? (size_t)check->last : NONE, check->finding);
}

bool prepared_is_right(const Prepared *prepared, Question question, Bytes text, const Truth *truth,
                       Finding *finding)
{
    if (question != ALL)
        return answer_is_right(truth, question, ask(prepared, question, text), finding);
    ListCheck check = {.truth = truth, .finding = finding};
    ask_all(prepared, text, check_offset, &check);
    return list_is_right(&check);
}

bool table_is_right(const char *name, Bytes pattern, const ptrdiff_t *entries, size_t count,
                    bool whole, Finding *finding)
{
    const TableDefinition *table = table_definition(name);
    if (!table)
        die("the oracle has no definition of the table %s", name);
    size_t length = table_length(table, pattern.size) - (whole ? 0 : table->unbuilt);
    if (count != length) {
        DESCRIBE(finding->question, "length of %s", name);
        expect_answer(finding, answer_of_offset(length));
        return set_wrong_answer(finding, WRONG_TABLE, answer_of_offset(count));
    }
    for (size_t entry = 0; entry < count; entry++) {
        size_t index = table->first_index + entry;
        ptrdiff_t expected = table->value(pattern.data, pattern.size, index);
        if (entries[entry] != expected) {
            DESCRIBE(finding->question, "%s[%zu]", name, index);
            expect_answer(finding, answer_of_integer(expected));
            return set_wrong_answer(finding, WRONG_TABLE, answer_of_integer(entries[entry]));
        }
    }
    return true;
}
