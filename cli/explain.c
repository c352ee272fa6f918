/* kmpcheck explain: draws a pattern's tables, and the steps of each search. */
#include "base/fatal.h"
#include "base/system/terminal.h"
#include "check/report/report.h"
#include "cli/commands.h"
#include "oracle/tables.h"
#include "oracle/trace.h"
#include "oracle/vectors/vectors.h"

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
} Explanation;

static bool is_printable(Bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++)
        if (bytes.data[i] < ' ' || bytes.data[i] > '~')
            return false;
    return true;
}

static void print_byte(const Explanation *shown, uint8_t byte, int width)
{
    if (shown->hex)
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

static void print_table_rows(const Explanation *shown, size_t from, size_t to, int width)
{
    const uint8_t *p = shown->pattern.data;
    printf("\n%-*s", LABEL, "index");
    for (size_t j = from; j < to; j++)
        printf("%*zu", width, j);
    printf("\n%-*s", LABEL, "pattern");
    for (size_t j = from; j < to; j++)
        print_byte(shown, p[j], width);
    putchar('\n');
    for (const Trace *trace = shown->traces; trace < shown->traces + shown->trace_count; trace++) {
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

static void print_table_notes(const Explanation *shown)
{
    size_t absent = 0;
    while (absent < BYTE_VALUES && bytes_contain(&shown->pattern, (uint8_t)absent))
        absent++;
    for (const Trace *trace = shown->traces; trace < shown->traces + shown->trace_count; trace++) {
        const TableDefinition *table = table_of(trace);
        if (table && table->by_byte && absent < BYTE_VALUES)
            printf("%s is looked up by byte; any other byte gives %td.\n", table->name,
                   trace->table[absent]);
        else if (table && table->first_index)
            printf("%s counts from 1, so index j shows %s[j + 1].\n", table->name, table->name);
        else if (table && table->unbuilt)
            printf("%s(%zu) would be %td, but the search does not build it.\n", table->name,
                   shown->pattern.size,
                   table->value(shown->pattern.data, shown->pattern.size, shown->pattern.size));
    }
}

static void print_tables(const Explanation *shown)
{
    Bytes p = shown->pattern;
    Buffer line = {0};
    print_field("pattern", bytes_in_words(&p, (Terms){0}));
    for (size_t length = 0; length <= p.size; length++)
        if (is_border(p.data, p.size, length))
            buffer_print(&line, "%s%zu", length ? " " : "", length);
    print_field("borders", buffer_text(&line));
    print_line("  period    %zu", period(p));
    buffer_free(&line);

    int width = p.size >= 100 ? 4 : 3;
    if (p.size >= 1000)
        width = 5;
    size_t columns = (size_t)((WIDTH - LABEL) / width);
    for (size_t from = 0; from < p.size; from += columns)
        print_table_rows(shown, from, smaller(from + columns, p.size), width);
    putchar('\n');
    print_table_notes(shown);
}

static int cell_width(const Explanation *shown)
{
    return shown->hex ? 3 : 1;
}

static void print_bytes(const Explanation *shown, Bytes bytes, size_t from, size_t to)
{
    for (size_t i = from; i < smaller(to, bytes.size); i++)
        print_byte(shown, bytes.data[i], cell_width(shown));
    putchar('\n');
}

/* The pattern under the text, which is drawn from `origin` on, and a mark for each comparison. */
static void print_alignment(const Explanation *shown, const Trace *trace, size_t from,
                            size_t origin)
{
    size_t m = shown->pattern.size;
    size_t end = trace_alignment_end(trace, from);
    size_t alignment = trace->comparisons[from].alignment;
    int indent = (int)(alignment - origin) * cell_width(shown);
    printf("%*zu  %*s", MARGIN - 2, alignment, indent, "");
    print_bytes(shown, shown->pattern, 0, m);

    char marks[LONGEST_PATTERN];
    memset(marks, '.', m);
    for (const Comparison *each = trace->comparisons + from; each < trace->comparisons + end;
         each++)
        marks[each->index] = each->equal ? '=' : 'x';
    printf("%*s", MARGIN + indent, "");
    for (size_t j = 0; j < m; j++)
        printf("%*c", cell_width(shown), marks[j]);
    const Comparison *last = &trace->comparisons[end - 1];
    const char *unless_matched = last->equal ? "  the text ends" : "  mismatch";
    fputs(trace_matched_at(trace, alignment) ? "  match" : unless_matched, stdout);
    if (end < trace->comparison_count)
        printf(", shift %zu", trace->comparisons[end].alignment - alignment);
    putchar('\n');
}

static void print_trace(const Explanation *shown, const Trace *trace)
{
    size_t m = shown->pattern.size;
    size_t panel = larger((size_t)((WIDTH - MARGIN - NOTE) / cell_width(shown)), m + 4);
    printf("\n%s\n", trace->subject.name);
    for (size_t from = 0, origin = 0; from < trace->comparison_count;
         from = trace_alignment_end(trace, from)) {
        size_t alignment = trace->comparisons[from].alignment;
        if (from == 0 || alignment + m > origin + panel) {
            origin = alignment;
            printf("%*s  ", MARGIN - 2, "text");
            print_bytes(shown, shown->text, origin, origin + panel);
        }
        print_alignment(shown, trace, from, origin);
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

static cJSON *explanation_json(const Explanation *shown)
{
    Bytes p = shown->pattern;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "pattern", bytes_json(&p, (Terms){0}));
    if (shown->has_text)
        cJSON_AddItemToObject(json, "text", bytes_json(&shown->text, (Terms){0}));
    cJSON *borders = cJSON_AddArrayToObject(json, "borders");
    for (size_t length = 0; length <= p.size; length++)
        if (is_border(p.data, p.size, length))
            add_number(borders, (double)length);
    cJSON_AddNumberToObject(json, "period", (double)period(p));
    cJSON *traces = cJSON_AddArrayToObject(json, "implementations");
    for (size_t i = 0; i < shown->trace_count; i++)
        cJSON_AddItemToArray(traces, trace_json(&shown->traces[i], shown->has_text));
    return json;
}

static void add_traces(Explanation *shown, const char *only)
{
    size_t count;
    Subject *subjects = builtins_named(only, &count);
    shown->traces = allocate(count, sizeof *shown->traces);
    for (size_t i = 0; i < count; i++)
        if (only || subjects[i].watched || !subjects[i].algorithm)
            shown->traces[shown->trace_count++] =
                trace_search(&subjects[i], shown->pattern, shown->text);
    free(subjects);
}

int command_explain(Options *options)
{
    if (options->operands.count != 1)
        die("explain takes one pattern, and a text after -t; see `kmpcheck explain --help`");
    Buffer pattern = parse_bytes(options, "pattern", options->operands.list[0]);
    Buffer text = parse_bytes(options, "text", options->text ? options->text : "");
    if (pattern.size > LONGEST_PATTERN || text.size > LONGEST_TEXT)
        die("explain draws patterns of up to %d bytes and texts of up to %d", LONGEST_PATTERN,
            LONGEST_TEXT);
    Explanation shown = {bytes_of(pattern.data, pattern.size), bytes_of(text.data, text.size),
                         .has_text = options->text};
    shown.hex = options->hex || !is_printable(shown.pattern) || !is_printable(shown.text);
    add_traces(&shown, options->implementation);

    if (options->json)
        print_json(explanation_json(&shown));
    else
        print_tables(&shown);
    if (!options->json && shown.has_text)
        puts("\nUnder each alignment: = equal, x different, . not compared there.");
    for (size_t i = 0; i < shown.trace_count; i++) {
        if (!options->json && shown.has_text)
            print_trace(&shown, &shown.traces[i]);
        trace_free(&shown.traces[i]);
    }
    free(shown.traces);
    buffer_free(&pattern);
    buffer_free(&text);
    return 0;
}
