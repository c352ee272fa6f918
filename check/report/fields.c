/* Bytes, calls and findings as labelled fields, and as JSON. */
#include "check/report/report.h"

#include "base/system/terminal.h"
#include "check/spec/allowed.h"
#include "oracle/answer.h"
#include "oracle/vectors/vectors.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_WIDTH = 12, LINE_WIDTH = 79, LONGEST_LITERAL = 96, MOST_PIECES = 8 };
enum { MOST_EARLIER_CALLS = 4 };

static void print_literal(Buffer *out, const uint8_t *data, size_t size, const Alphabet *alphabet)
{
    buffer_print(out, "\"");
    for (size_t i = 0; i < size; i++) {
        if (size > LONGEST_LITERAL && i == LONGEST_LITERAL / 6) {
            buffer_print(out, "\" ... \"");
            i = size - LONGEST_LITERAL / 6;
        }
        uint32_t unit = unit_of(alphabet, data[i]);
        if (unit == '"' || unit == '\\')
            buffer_print(out, "\\%c", unit);
        else if (unit > UINT8_MAX)
            buffer_print(out, unit > UINT16_MAX ? "\\U%08x" : "\\u%04x", unit);
        else
            buffer_print(out, unit >= ' ' && unit <= '~' ? "%c" : "\\x%02x", unit);
    }
    buffer_print(out, "\"");
}

void buffer_print_bytes(Buffer *out, const Bytes *bytes, Terms terms)
{
    Piece *pieces;
    size_t count = bytes_in_pieces(bytes, &pieces);
    buffer_print(out, "%s", count ? "" : "\"\"");
    for (size_t i = 0; i < count; i++) {
        if (count > MOST_PIECES && i == MOST_PIECES / 2) {
            buffer_print(out, " + ...");
            i = count - MOST_PIECES / 2;
        }
        buffer_print(out, "%s", i ? " + " : "");
        print_literal(out, pieces[i].data, pieces[i].size, terms.alphabet);
        if (pieces[i].times > 1)
            buffer_print(out, " * %zu", pieces[i].times);
    }
    size_t length = bytes_length(bytes);
    buffer_print(out, " (%zu %s%s)", length, terms.contract & WIDE ? "unit" : "byte",
                 length == 1 ? "" : "s");
    free(pieces);
}

/* The length of the first word, in which a blank between double quotes does not count. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    for (bool quoted = false; text[length] && (quoted || text[length] != ' '); length++) {
        quoted ^= text[length] == '"';
        length += text[length] == '\\' && text[length + 1];
    }
    return length;
}

void buffer_print_field(Buffer *out, const char *label, const char *value)
{
    Buffer safe = {0};
    buffer_print_safely(&safe, value);
    buffer_print(out, "  %-*s", LABEL_WIDTH - 3, label);
    size_t column = LABEL_WIDTH - 1;
    for (const char *word = buffer_text(&safe); *word;) {
        size_t length = word_length(word);
        if (column > LABEL_WIDTH && column + 1 + length > LINE_WIDTH) {
            column = LABEL_WIDTH - 1;
            buffer_print(out, "\n%*s", (int)column, "");
        }
        buffer_print(out, " %.*s", (int)length, word);
        column += length + 1;
        word += length + (word[length] != '\0');
    }
    buffer_print(out, "\n");
    buffer_free(&safe);
}

void buffer_print_whole_field(Buffer *out, const char *label, const char *value)
{
    buffer_print(out, "  %-*s ", LABEL_WIDTH - 3, label);
    buffer_print_safely(out, value);
    buffer_print(out, "\n");
}

void print_field(const char *label, const char *value)
{
    Buffer line = {0};
    buffer_print_field(&line, label, value);
    progress_clear();
    fputs(buffer_text(&line), stdout);
    buffer_free(&line);
}

/* Prints the value as a field if there is one, and empties it. */
static void move_field(Buffer *out, const char *label, Buffer *value)
{
    if (value->size)
        buffer_print_field(out, label, buffer_text(value));
    buffer_cut(value, 0);
}

static void print_spot(Buffer *out, const char *name, Spot spot)
{
    if (spot.side == GUARD_BEFORE)
        buffer_print(out, "%sthe %s follows an unreadable page", out->size ? "; " : "", name);
    else if (spot.side == AT_OFFSET)
        buffer_print(out, "%sthe %s starts %u bytes into a page", out->size ? "; " : "", name,
                     spot.offset);
}

static void print_call(Buffer *out, const Case *c)
{
    const Placement *placement = &c->placement;
    Buffer value = {0};
    buffer_print_bytes(&value, &c->pattern, c->terms);
    move_field(out, "pattern", &value);
    buffer_print_bytes(&value, &c->text, c->terms);
    buffer_print(&value, "%s", c->terms.bound > bytes_length(&c->text) ? ", and a NUL" : "");
    move_field(out, "text", &value);
    if (c->terms.contract & BOUNDED)
        buffer_print_field(out, "bound", kept("%" PRIu64, c->terms.bound));
    if (c->terms.contract & FROM_START)
        buffer_print_field(out, "from", kept("%" PRIu64, c->terms.from));
    print_spot(&value, "pattern", placement->pattern);
    print_spot(&value, "text", placement->text);
    if (placement->bait)
        buffer_print(&value,
                     "%sthe pattern's first %zu bytes lie before each argument, and its last "
                     "%zu after",
                     value.size ? "; " : "", placement->bait, placement->bait);
    if (placement->stack)
        buffer_print(&value, "%sthe stack is full of 0x%02x", value.size ? "; " : "",
                     placement->stack);
    if (placement->failed_allocation)
        buffer_print(&value, "%sallocation %u of the call fails", value.size ? "; " : "",
                     placement->failed_allocation);
    move_field(out, "memory", &value);
    for (size_t i = 0; i < placement->chunk_count; i++)
        buffer_print(&value, "%u, %s", placement->chunks[i],
                     i + 1 == placement->chunk_count ? "and so on again" : "");
    move_field(out, "chunks", &value);
    buffer_free(&value);
}

Calls calls_as_shown(const Finding *finding)
{
    Calls calls = finding->calls;
    bool narrow = finding->claims.is_wide_by_language;
    for (size_t i = 0; i < calls.count; i++)
        narrow = narrow && !calls.cases[i].terms.alphabet;
    if (!narrow)
        return calls;
    calls.cases = keep(allocate(calls.count, sizeof(Case)));
    for (size_t i = 0; i < calls.count; i++) {
        calls.cases[i] = finding->calls.cases[i];
        calls.cases[i].terms.contract &= ~(unsigned)WIDE;
    }
    return calls;
}

/* A crash says nothing of what the answer should have been, so the oracle is asked. */
static Finding with_expectation(const Finding *found)
{
    Finding finding = *found;
    finding.calls = calls_as_shown(found);
    Shape shape = found->claims.shape;
    if (finding.question[0])
        return finding;
    Question question = shape_question(shape) == ALL ? COUNT : shape_question(shape);
    Buffer unused = {0};
    Truth truth = truth_of(calls_last(&found->calls), ASKING(question), &unused);
    buffer_free(&unused);
    if (shape == SHAPE_BOOL)
        name_presence(&truth, &finding);
    else
        name_question(&truth, question, &finding);
    return finding;
}

void buffer_print_finding(Buffer *out, const Finding *found)
{
    Finding finding = with_expectation(found);
    size_t earlier = found->calls.count - 1;
    for (size_t i = earlier - smaller(earlier, MOST_EARLIER_CALLS); i < earlier; i++) {
        buffer_print(out, "  Earlier call %zu of %zu:\n", i + 1, earlier);
        print_call(out, &finding.calls.cases[i]);
    }
    if (calls_last(&found->calls)->terms.contract & THREADS)
        buffer_print(out, earlier ? "  And while another thread repeats that one:\n"
                                  : "  In two threads at once:\n");
    else
        buffer_print(out, "%s", earlier ? "  And then:\n" : "");
    print_call(out, calls_last(&finding.calls));
    Buffer value = {0};
    buffer_print(&value, "%s = %s", finding.question, finding.expected);
    move_field(out, finding.kind == WRONG_RECORD ? "oracle" : "expected", &value);
    if (found->question[0])
        buffer_print(&value, "%s = ", finding.question);
    buffer_print(&value, "%s", finding.actual);
    move_field(out, finding.kind == WRONG_RECORD ? "recorded" : "actual", &value);
    buffer_print(&value, "%s", finding.detail);
    move_field(out, "cause", &value);
    buffer_print(&value, "%s", finding.where);
    move_field(out, "where", &value);
    const char *option = allowed_options(finding.remedy);
    buffer_print(&value, "%s%s", *option ? "give " : "", option);
    move_field(out, "if meant", &value);
    buffer_free(&value);
}

cJSON *json_text(const char *text)
{
    /* JSON can hold any valid UTF-8, so only the rest is written as \xNN. */
    Buffer valid = {0};
    for (const char *at = text, *end = text + strlen(text); at < end;) {
        size_t length = utf8_length((const uint8_t *)at, (size_t)(end - at));
        if (length)
            buffer_add(&valid, at, length);
        else
            buffer_print(&valid, "\\x%02x", (uint8_t)*at);
        at += larger(length, 1);
    }
    cJSON *string = cJSON_CreateString(buffer_text(&valid));
    buffer_free(&valid);
    return string;
}

void json_add_text(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, json_text(text));
}

static void add_answer(cJSON *object, const char *key, Answer answer, const char *words)
{
    if (answer.form == NO_ANSWER)
        json_add_text(object, key, words);
    else if (answer.form == ANSWER_NONE)
        cJSON_AddNullToObject(object, key);
    else /* cJSON's own numbers are doubles */
        cJSON_AddRawToObject(object, key, words);
}

cJSON *finding_json(const Finding *found)
{
    Finding finding = with_expectation(found);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "kind", kind_name(finding.kind));
    calls_add_to_json(json, &finding.calls);
    json_add_text(json, "question", finding.question);
    add_answer(json, "expected", finding.right, finding.expected);
    add_answer(json, "actual", finding.given, finding.actual);
    if (finding.detail[0])
        json_add_text(json, "cause", finding.detail);
    if (finding.where[0])
        json_add_text(json, "where", finding.where);
    if (*allowed_options(finding.remedy))
        json_add_text(json, "option", allowed_options(finding.remedy));
    return json;
}

void print_json(cJSON *json)
{
    char *text = cJSON_PrintUnformatted(json);
    progress_clear();
    puts(text);
    free(text);
    cJSON_Delete(json);
}
