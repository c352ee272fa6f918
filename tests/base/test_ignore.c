/* The right values are those of git check-ignore. */
#include "base/system/ignore.h"
#include "tests/check/rows.h"

static void patterns(void **state)
{
    (void)state;
    static const struct {
        const char *rules, *path;
        bool is_ignored;
    } rows[] = {
        {"*.c", "a/b.c", true},
        {"*.c\n!b.c", "a/b.c", false},
        {"!b.c\n*.c", "a/b.c", true},
        {"/b.c", "a/b.c", false},
        {"/b.c", "b.c", true},
        {"a/*.c", "a/b.c", true},
        {"a/*.c", "a/x/b.c", false},
        {"a/*.c", "x/a/b.c", false},
        {"**/a/b.c", "x/y/a/b.c", true},
        {"**/a/b.c", "a/b.c", true},
        {"a/**/b.c", "a/b.c", true},
        {"a/**/x/b.c", "a/x/x/b.c", true},
        {"a/**/x/b.c", "a/x/y/b.c", false},
        {"a/**", "a/x/b.c", true},
        {"a/**", "a/", false},
        {"build/", "x/build/", true},
        {"b.c/", "b.c", false},
        {"# b.c", "# b.c", false},
        {"\\#b.c", "#b.c", true},
        {"\\!b.c", "!b.c", true},
        {"b.c  \r\n", "b.c", true},
        {"b.c\\ ", "b.c ", true},
        {"\xef\xbb\xbf"
         "b.[ch]",
         "b.h", true},
        {"!\n/\n\n", "b.c", false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        IgnoreRules rules = {0};
        add_ignore_rules(&rules, strlen("/top/"), rows[i].rules);
        bool is_a_folder = has_ending(rows[i].path, "/");
        const char *path = kept("/top/%.*s", (int)strlen(rows[i].path) - is_a_folder, rows[i].path);
        expect_row(kept("%s for %s", rows[i].rules, rows[i].path),
                   is_ignored(&rules, path, is_a_folder) ? "ignored" : "kept",
                   rows[i].is_ignored ? "ignored" : "kept");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TABLE(patterns)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
