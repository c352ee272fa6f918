/* kmpcheck explain: draws a pattern's tables, and the steps of each search. */
#include "commands.h"
#include "report.h"
#include "tables.h"
#include "trace.h"
#include "vectors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PATTERN = 1024, LONGEST_TEXT = 4096 };
enum { WIDTH = 80, LABEL = 19, MARGIN = 8, NOTE = 24 };

typedef struct {
    Bytes pattern, text;
    bool has_text;
    bool hex; /* some byte cannot be shown as itself */
    Trace *traces;
    size_t trace_count;
} Lesson;

static bool is_printable(Bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++)
        if (bytes.data[i] < ' ' || bytes.data[i] > '~')
            return false;
    return true;
}

static void print_byte(const Lesson *lesson, uint8_t byte, int width)
{
    if (lesson->hex)
        printf("%*s%02x", width - 2, "", byte);
    else
        printf("%*c", width, byte);
}

static const TableDefinition *table_of(const Trace *trace)
{
    const kmpcheck_algorithm *algorithm = trace->subject.algorithm;
    const char *name = algorithm ? kmpcheck_table_name(algorithm) : NULL;
    return name ? table_definition(name) : NULL;
}

static size_t period(Bytes p)
{
    return p.size - longest_border(p.data, p.size);
}

static void print_table_rows(const Lesson *lesson, size_t from, size_t to, int width)
{
    const uint8_t *p = lesson->pattern.data;
    printf("\n%-*s", LABEL, "index");
    for (size_t j = from; j < to; j++)
        printf("%*zu", width, j);
    printf("\n%-*s", LABEL, "pattern");
    for (size_t j = from; j < to; j++)
        print_byte(lesson, p[j], width);
    putchar('\n');
    for (const Trace *trace = lesson->traces; trace < lesson->traces + lesson->trace_count;
         trace++) {
        const TableDefinition *table = table_of(trace);
        if (!table)
            continue;
        int used = printf("%s %s", trace->subject.name, table->name);
        printf("%*s", LABEL - used, "");
        for (size_t j = from; j < to; j++)
            printf("%*td", width, trace->table[table->by_byte ? p[j] : j]);
        putchar('\n');
    }
}

static void print_table_notes(const Lesson *lesson)
{
    size_t absent = 0;
    while (absent < BYTE_VALUES && bytes_contain(&lesson->pattern, (uint8_t)absent))
        absent++;
    for (const Trace *trace = lesson->traces; trace < lesson->traces + lesson->trace_count;
         trace++) {
        const TableDefinition *table = table_of(trace);
        if (table && table->by_byte && absent < BYTE_VALUES)
            printf("%s is looked up by byte; any other byte gives %td.\n", table->name,
                   trace->table[absent]);
        else if (table && table->first_index)
            printf("%s counts from 1, so index j shows %s[j + 1].\n", table->name, table->name);
        else if (table && table->unbuilt)
            printf("%s(%zu) would be %td, but the search does not build it.\n", table->name,
                   lesson->pattern.size,
                   table->value(lesson->pattern.data, lesson->pattern.size, lesson->pattern.size));
    }
}

static void print_tables(const Lesson *lesson)
{
    Bytes p = lesson->pattern;
    Buffer line = {0};
    buffer_print_bytes(&line, &p);
    print_field("pattern", buffer_text(&line));
    buffer_cut(&line, 0);
    for (size_t length = 0; length <= p.size; length++)
        if (is_border(p.data, p.size, length))
            buffer_print(&line, "%s%zu", length ? " " : "", length);
    print_field("borders", buffer_text(&line));
    buffer_cut(&line, 0);
    buffer_print(&line, "%zu", period(p));
    print_field("period", buffer_text(&line));
    buffer_free(&line);

    int width = p.size >= 1000 ? 5 : p.size >= 100 ? 4 : 3;
    size_t columns = (size_t)((WIDTH - LABEL) / width);
    for (size_t from = 0; from < p.size; from += columns)
        print_table_rows(lesson, from, smaller(from + columns, p.size), width);
    putchar('\n');
    print_table_notes(lesson);
}

static int cell_width(const Lesson *lesson)
{
    return lesson->hex ? 3 : 1;
}

static void print_bytes(const Lesson *lesson, Bytes bytes, size_t from, size_t to)
{
    for (size_t i = from; i < smaller(to, bytes.size); i++)
        print_byte(lesson, bytes.data[i], cell_width(lesson));
    putchar('\n');
}

/* The pattern under the text, which is drawn from `origin` on, and a mark for each comparison. */
static void print_alignment(const Lesson *lesson, const Trace *trace, size_t from, size_t origin)
{
    size_t m = lesson->pattern.size;
    size_t end = trace_alignment_end(trace, from);
    size_t alignment = trace->comparisons[from].alignment;
    int indent = (int)(alignment - origin) * cell_width(lesson);
    printf("%*zu  %*s", MARGIN - 2, alignment, indent, "");
    print_bytes(lesson, lesson->pattern, 0, m);

    char marks[LONGEST_PATTERN];
    memset(marks, '.', m);
    for (const Comparison *each = trace->comparisons + from; each < trace->comparisons + end;
         each++)
        marks[each->index] = each->equal ? '=' : 'x';
    printf("%*s", MARGIN + indent, "");
    for (size_t j = 0; j < m; j++)
        printf("%*c", cell_width(lesson), marks[j]);
    const Comparison *last = &trace->comparisons[end - 1];
    fputs(trace_matched_at(trace, alignment) ? "  match"
          : last->equal                      ? "  the text ends"
                                             : "  mismatch",
          stdout);
    if (end < trace->comparison_count)
        printf(", shift %zu", trace->comparisons[end].alignment - alignment);
    putchar('\n');
}

static void print_trace(const Lesson *lesson, const Trace *trace)
{
    size_t m = lesson->pattern.size;
    size_t panel = larger((size_t)((WIDTH - MARGIN - NOTE) / cell_width(lesson)), m + 4);
    printf("\n%s\n", trace->subject.name);
    for (size_t from = 0, origin = 0; from < trace->comparison_count;
         from = trace_alignment_end(trace, from)) {
        size_t alignment = trace->comparisons[from].alignment;
        if (from == 0 || alignment + m > origin + panel) {
            origin = alignment;
            printf("%*s  ", MARGIN - 2, "text");
            print_bytes(lesson, lesson->text, origin, origin + panel);
        }
        print_alignment(lesson, trace, from, origin);
    }
    Buffer line = {0};
    for (size_t i = 0; i < trace->match_count; i++)
        buffer_print(&line, "%s%zu", i ? " " : "", trace->matches[i]);
    print_field("matches", line.size ? buffer_text(&line) : "none");
    buffer_cut(&line, 0);
    buffer_print(&line, "%zu comparisons, after %zu to prepare the pattern",
                 trace->comparison_count, trace->table_comparisons);
    print_field("cost",
                trace->traced ? buffer_text(&line) : "not traced: it compares many bytes at once");
    buffer_free(&line);
}

static void add_number(cJSON *array, double number)
{
    cJSON_AddItemToArray(array, cJSON_CreateNumber(number));
}

static cJSON *alignments_json(const Trace *trace)
{
    cJSON *alignments = cJSON_CreateArray();
    for (size_t from = 0, end; from < trace->comparison_count; from = end) {
        end = trace_alignment_end(trace, from);
        size_t at = trace->comparisons[from].alignment;
        const Comparison *last = &trace->comparisons[end - 1];
        cJSON *alignment = cJSON_CreateObject();
        cJSON_AddNumberToObject(alignment, "at", (double)at);
        cJSON *compared = cJSON_AddArrayToObject(alignment, "compared");
        for (size_t i = from; i < end; i++)
            add_number(compared, (double)trace->comparisons[i].index);
        cJSON_AddBoolToObject(alignment, "match", trace_matched_at(trace, at));
        if (!last->equal)
            cJSON_AddNumberToObject(alignment, "mismatch", (double)last->index);
        if (end < trace->comparison_count)
            cJSON_AddNumberToObject(alignment, "shift",
                                    (double)(trace->comparisons[end].alignment - at));
        cJSON_AddItemToArray(alignments, alignment);
    }
    return alignments;
}

static cJSON *trace_json(const Trace *trace, bool has_text)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", trace->subject.name);
    if (table_of(trace)) {
        cJSON_AddStringToObject(json, "table_name", table_of(trace)->name);
        cJSON *table = cJSON_AddArrayToObject(json, "table");
        for (size_t i = 0; i < trace->table_length; i++)
            add_number(table, (double)trace->table[i]);
    }
    if (!has_text)
        return json;
    cJSON *matches = cJSON_AddArrayToObject(json, "matches");
    for (size_t i = 0; i < trace->match_count; i++)
        add_number(matches, (double)trace->matches[i]);
    if (trace->traced) {
        cJSON_AddNumberToObject(json, "table_comparisons", (double)trace->table_comparisons);
        cJSON_AddNumberToObject(json, "comparisons", (double)trace->comparison_count);
        cJSON_AddItemToObject(json, "alignments", alignments_json(trace));
    }
    return json;
}

static cJSON *lesson_json(const Lesson *lesson)
{
    Bytes p = lesson->pattern;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "pattern", bytes_json(&p));
    if (lesson->has_text)
        cJSON_AddItemToObject(json, "text", bytes_json(&lesson->text));
    cJSON *borders = cJSON_AddArrayToObject(json, "borders");
    for (size_t length = 0; length <= p.size; length++)
        if (is_border(p.data, p.size, length))
            add_number(borders, (double)length);
    cJSON_AddNumberToObject(json, "period", (double)period(p));
    cJSON *traces = cJSON_AddArrayToObject(json, "implementations");
    for (size_t i = 0; i < lesson->trace_count; i++)
        cJSON_AddItemToArray(traces, trace_json(&lesson->traces[i], lesson->has_text));
    return json;
}

static void add_traces(Lesson *lesson, const char *only)
{
    Buffer traces = {0};
    Subject subject;
    for (size_t index = 0; only ? index == 0 : builtin_at(index, &subject); index++) {
        if (only)
            subject = parse_implementation(only);
        Trace trace = trace_search(&subject, lesson->pattern, lesson->text);
        if (trace.traced || only)
            buffer_add(&traces, &trace, sizeof trace);
        else
            trace_free(&trace);
    }
    lesson->traces = (Trace *)(void *)traces.data;
    lesson->trace_count = traces.size / sizeof(Trace);
}

int command_explain(const Options *options)
{
    if (words_count(&options->operands) != 1)
        die("explain takes one pattern, and a text after -t; see `kmpcheck explain --help`");
    Buffer pattern = parse_bytes(options, "pattern", words_list(&options->operands)[0]);
    Buffer text = parse_bytes(options, "text", options->text ? options->text : "");
    if (pattern.size > LONGEST_PATTERN || text.size > LONGEST_TEXT)
        die("explain draws patterns of up to %d bytes and texts of up to %d", LONGEST_PATTERN,
            LONGEST_TEXT);
    Lesson lesson = {bytes_of(pattern.data, pattern.size), bytes_of(text.data, text.size),
                     .has_text = options->text};
    lesson.hex = options->hex || !is_printable(lesson.pattern) || !is_printable(lesson.text);
    add_traces(&lesson, options->implementation);

    if (options->json)
        print_json(lesson_json(&lesson));
    else
        print_tables(&lesson);
    if (!options->json && lesson.has_text)
        puts("\nUnder each alignment: = equal, x different, . not compared there.");
    for (size_t i = 0; i < lesson.trace_count; i++) {
        if (!options->json && lesson.has_text)
            print_trace(&lesson, &lesson.traces[i]);
        trace_free(&lesson.traces[i]);
    }
    free(lesson.traces);
    buffer_free(&pattern);
    buffer_free(&text);
    return 0;
}
