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

static const char *literal_of(const Piece *piece, const Alphabet *alphabet)
{
    Buffer out = {0};
    for (size_t i = 0; i < piece->size; i++) {
        if (piece->size > LONGEST_LITERAL && i == LONGEST_LITERAL / 6) {
            buffer_print(&out, "\" ... \"");
            i = piece->size - LONGEST_LITERAL / 6;
        }
        uint32_t unit = unit_of(alphabet, piece->data[i]);
        if (unit == '"' || unit == '\\')
            buffer_print(&out, "\\%c", unit);
        else if (unit > UINT8_MAX)
            buffer_print(&out, unit > UINT16_MAX ? "\\U%08x" : "\\u%04x", unit);
        else
            buffer_print(&out, unit >= ' ' && unit <= '~' ? "%c" : "\\x%02x", unit);
    }
    return buffer_keep(&out);
}

const char *bytes_in_words(const Bytes *bytes, Terms terms)
{
    Piece *pieces;
    size_t count = bytes_in_pieces(bytes, &pieces);
    Words parts = {0};
    for (size_t i = 0; i < count; i++) {
        if (count > MOST_PIECES && i == MOST_PIECES / 2) {
            words_add(&parts, "...");
            i = count - MOST_PIECES / 2;
        }
        const char *times = pieces[i].times > 1 ? kept(" * %zu", pieces[i].times) : "";
        words_add(&parts, "\"%s\"%s", literal_of(&pieces[i], terms.alphabet), times);
    }
    free(pieces);
    size_t length = bytes_length(bytes);
    return kept("%s (%zu %s%s)", count ? words_joined(&parts, " + ") : "\"\"", length,
                terms.contract & WIDE ? "unit" : "byte", length == 1 ? "" : "s");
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

static const char *field_of(const char *label, const char *value)
{
    Buffer out = {0};
    buffer_print(&out, "  %-*s", LABEL_WIDTH - 3, label);
    size_t column = LABEL_WIDTH - 1;
    for (const char *word = escaped_unless(showable_length, value); *word;) {
        size_t length = is_listed(label, "call replay repro") ? strlen(word) : word_length(word);
        if (column > LABEL_WIDTH && column + 1 + length > LINE_WIDTH) {
            column = LABEL_WIDTH - 1;
            buffer_print(&out, "\n%*s", (int)column, "");
        }
        buffer_print(&out, " %.*s", (int)length, word);
        column += length + 1;
        word += length + (word[length] != '\0');
    }
    return buffer_keep(&out);
}

void print_field(const char *label, const char *value)
{
    progress_clear();
    puts(field_of(label, value));
}

void add_field(Buffer *out, const char *label, const char *value)
{
    if (*value)
        buffer_print(out, "%s\n", field_of(label, value));
}

static void add_spot(Words *notes, const char *name, Spot spot)
{
    if (spot.side == GUARD_BEFORE)
        words_add(notes, "the %s follows an unreadable page", name);
    else if (spot.side == AT_OFFSET)
        words_add(notes, "the %s starts %u bytes into a page", name, spot.offset);
}

static void add_spots(Words *notes, const Placement *placement)
{
    int64_t at = placement->pattern_at;
    if (!placement->is_shared)
        add_spot(notes, "pattern", placement->pattern);
    else if (at == 0)
        words_add(notes, "the pattern and the text begin at the same address");
    else
        words_add(notes, "the pattern shares the text's memory, and begins at text %c %" PRId64,
                  at < 0 ? '-' : '+', at < 0 ? -at : at);
    add_spot(notes, placement->is_shared && at < 0 ? "pattern" : "text", placement->text);
}

static void print_call(Buffer *out, const Case *c)
{
    const Placement *placement = &c->placement;
    const char *nul = c->terms.bound > bytes_length(&c->text) ? ", and a NUL" : "";
    add_field(out, "pattern", bytes_in_words(&c->pattern, c->terms));
    add_field(out, "text", kept("%s%s", bytes_in_words(&c->text, c->terms), nul));
    if (c->terms.contract & BOUNDED)
        add_field(out, "bound", kept("%" PRIu64, c->terms.bound));
    if (c->terms.contract & FROM_START)
        add_field(out, "from", kept("%" PRIu64, c->terms.from));
    Words memory = {0};
    add_spots(&memory, placement);
    if (placement->bait)
        words_add(&memory,
                  "the pattern's first %zu bytes lie before each argument, and its last %zu after",
                  placement->bait, placement->bait);
    if (placement->stack)
        words_add(&memory, "the stack is full of 0x%02x", placement->stack);
    if (placement->failed_allocation)
        words_add(&memory, "allocation %u of the call fails", placement->failed_allocation);
    add_field(out, "memory", words_joined(&memory, "; "));
    Words chunks = {0};
    for (size_t i = 0; i < placement->chunk_count; i++)
        words_add(&chunks, "%u", placement->chunks[i]);
    if (chunks.count)
        add_field(out, "chunks", kept("%s, and so on again", words_joined(&chunks, ", ")));
}

Calls calls_as_shown(const Finding *finding)
{
    Calls calls = finding->calls;
    bool narrow = finding->claims.is_wide_by_language;
    for (size_t i = 0; i < calls.count; i++)
        narrow = narrow && !calls.cases[i].terms.alphabet;
    if (!narrow)
        return calls;
    calls.cases = keep_copy(calls.cases, calls.count * sizeof(Case));
    for (size_t i = 0; i < calls.count; i++)
        calls.cases[i].terms.contract &= ~(unsigned)WIDE;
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
    Truth truth = truth_of(calls_last(&found->calls), ASKING(question), NULL);
    if (shape == SHAPE_BOOL)
        name_presence(&truth, &finding);
    else
        name_question(&truth, question, &finding);
    return finding;
}

/* Each would set it aside. */
static Words options_for(const Finding *finding)
{
    const char *remedy = allowed_options(finding->remedy);
    return *remedy ? WORDS(remedy, finding->narrower) : WORDS(finding->narrower);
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
    bool is_record = finding.kind == WRONG_RECORD;
    const char *asked = found->question[0] ? kept("%s = ", finding.question) : "";
    add_field(out, is_record ? "oracle" : "expected",
              kept("%s = %s", finding.question, finding.expected));
    add_field(out, is_record ? "recorded" : "actual", kept("%s%s", asked, finding.actual));
    add_field(out, "cause", finding.detail);
    add_field(out, "where", finding.where);
    Words options = options_for(&finding);
    add_field(out, "if meant",
              options.count ? kept("give %s", words_joined(&options, ", or ")) : "");
}

/* JSON can hold any valid UTF-8. */
static size_t valid_length(const char *text)
{
    return utf8_length((const uint8_t *)text, strnlen(text, 4));
}

cJSON *json_text(const char *text)
{
    return cJSON_CreateString(escaped_unless(valid_length, text));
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
    Words options = options_for(&finding);
    for (size_t i = 0; i < options.count; i++)
        json_add_text(json, i ? "other_option" : "option", options.list[i]);
    return json;
}

void print_json(cJSON *json)
{
    progress_clear();
    puts(keep(cJSON_PrintUnformatted(json)));
    cJSON_Delete(json);
}
