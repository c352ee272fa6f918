/* For tables whose rows are texts: options as the user gives them, and outcomes in words. */
#ifndef TESTS_CHECK_ROWS_H
#define TESTS_CHECK_ROWS_H

#include "check/spec/spec.h"
#include "tests/unit.h"

/* A test with a task of its own. It goes on after a wrong row, so that one run names them all. */
#define TABLE(test) ((struct CMUnitTest){#test, run_table, .initial_state = &(Table){test}})

typedef struct {
    CMUnitTestFunction test;
} Table;

static size_t wrong_rows;

static inline void run_table(void **state)
{
    wrong_rows = 0;
    task_begin();
    ((const Table *)*state)->test(NULL);
    task_end();
    if (wrong_rows)
        fail_msg("wrong rows: %zu", wrong_rows);
}

/* If `right` ends in "...", what was seen need only begin like it. */
static inline void expect_row(const char *row, const char *seen, const char *right)
{
    size_t length = strlen(right);
    if (has_ending(right, "...") ? strncmp(seen, right, length - 3) == 0 : strcmp(seen, right) == 0)
        return;
    Buffer name = {0};
    buffer_print_safely(&name, row);
    print_error("%s\n    gives  %s\n    not    %s\n", buffer_text(&name), seen, right);
    buffer_free(&name);
    wrong_rows++;
}

/* Adds the word to the list if the fact holds. */
static inline void note_if(Words *words, bool fact, const char *word)
{
    if (fact)
        words_add(words, "%s", word);
}

static inline Shape shape_named(const char *name)
{
    size_t shape = 0;
    while (shape < SHAPE_BUILT_IN && strcmp(name, shape_names[shape]) != 0)
        shape++;
    assert_string_equal(shape_names[shape], name);
    return (Shape)shape;
}

/* --bounded stands for the clause of --shape strnstr. */
static inline unsigned clause_named(const char *option)
{
    static const struct {
        const char *option;
        unsigned clause;
    } clauses[] = {{"--start", FROM_START},  {"--last", LAST_MATCH}, {"--no-overlap", NO_OVERLAP},
                   {"--plain", IGNORE_NAME}, {"--bounded", BOUNDED}, {"--ignore-case", IGNORE_CASE},
                   {"--threads", THREADS},   {"--unit=1", UNIT_8},   {"--unit=2", UNIT_16},
                   {"--unit=4", UNIT_32}};
    for (size_t i = 0; i < COUNT_OF(clauses); i++)
        if (strcmp(option, clauses[i].option) == 0)
            return clauses[i].clause;
    fail_msg("no row can have %s", option);
    return 0;
}

/* From such as "--shape=index --start". No value can hold a blank. */
static inline Spec *spec_of(const char *options)
{
    Spec told = {.claims = {NO_LIMITS}};
    Words words = words_of(options);
    EACH_WORD (word, &words) {
        const char *value = word + strcspn(word, "=") + 1;
        if (starts_with(word, "--shape=")) {
            told.claims.shape = shape_named(value);
            told.shape_given = true;
        } else if (starts_with(word, "--symbol=")) {
            told.symbol = value;
        } else if (starts_with(word, "--call=")) {
            told.call = value;
        } else {
            told.claims.contract |= clause_named(word);
        }
    }
    return keep_copy(&told, sizeof told);
}

#endif
