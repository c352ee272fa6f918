/* One process opens and runs many searches, each in a task of its own. One that cannot be checked must
 * not harm the next, and none may leave anything behind. LeakSanitizer sees to memory. */
#include "base/system/process.h"
#include "check/languages/language.h"
#include "check/supervise/shared_state.h"
#include "tests/check/rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    const char *right;
    const char *name, *options;
    const char *content; /* of the file of that name, if there is to be one */
    const char *exec;
} Row;

/* It knows the answers to the cases below, and gives 0 to any other. */
#define RIGHT_COMMAND                                                                              \
    "while read p t; do case $p in 6e61) echo 2;; 7879) echo -1;; *) echo 0;; esac; done"
#define RIGHT_SCRIPT "def find(text: str, pattern: str):\n    return text.find(pattern)\n"

static const Row rows[] = {
    {"built-in: 3 pass", "naive", .options = ""},
    {"refused: missing.c: No such file or directory\n...", "missing.c", .options = ""},
    {"refused: . is a directory; ...", ".", .options = ""},
    {"refused: notes.txt is neither a source ...", "notes.txt", "", .content = "words\n"},
    {"refused: a built-in is a plain search of bytes, and takes no --last", "naive",
     .options = "--last"},
    {"refused: --threads is for a source in C or C++, or a library", "naive",
     .options = "--threads"},

    {"index: 3 pass", .options = "", .exec = RIGHT_COMMAND},
    {"index: 1 pass, then wrong-answer", .options = "", .exec = "while read p t; do echo 2; done"},
    {"index: refused: the command exited with status 3 ...", .options = "", .exec = "exit 3"},
    {"index: refused: the command answered \"what\", which is not a decimal number\n...",
     .options = "", .exec = "while read p t; do echo what; done"},
    {"index: 3 pass", .options = "", .exec = "sleep 30 & " RIGHT_COMMAND},
    {"refused: --no-overlap is for a count or a list, and --last is not",
     .options = "--last --no-overlap", .exec = RIGHT_COMMAND},
    {"refused: --shape count contradicts --last", .options = "--shape=count --last",
     .exec = RIGHT_COMMAND},
    {"refused: with --exec, --shape is bool, index, rindex or count", .options = "--shape=list",
     .exec = RIGHT_COMMAND},

    {"index by find(text, pattern): 3 pass", "s.py", "", .content = RIGHT_SCRIPT},
    {"refused: cannot load s.py: SyntaxError...", "s.py", "", .content = "def find(:\n"},
    {"refused: s.py has several functions that can be a search; choose one:\n"
     "  --symbol find\n  --symbol kmp",
     "s.py", "", .content = RIGHT_SCRIPT "def kmp(text, pattern):\n    return 0\n"},
    {"refused: s.py no longer has the function gone...", "s.py", "--symbol=gone --call=find(text)",
     .content = RIGHT_SCRIPT},
    /* Nothing is remembered of the earlier files of this name. */
    {"count by count(pattern, text): 2 pass, then exception at s.py:2", "s.py", "--shape=count",
     .content = "def count(pattern: str, text: str):\n"
                "    pattern[0]\n"
                "    return text.count(pattern)\n"},

    {"built-in: 3 pass", "fast", .options = ""},
};

static const char *run_cases(const Search *search)
{
    static const char *const cases[][2] = {{"na", "banana"}, {"xy", "banana"}, {"", "banana"}};
    Setup setup = setup_of(search);
    Batch batch = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Case c = {bytes_of(cases[i][0], strlen(cases[i][0])),
                  .text = bytes_of(cases[i][1], strlen(cases[i][1]))};
        claims_adopt(&setup.claims, &c);
        batch_add_judged(&batch, &c, shape_questions(setup.claims.shape));
    }
    Runner *runner = runner_open(&search->program);
    BatchResult result = runner_run(runner, &setup, &batch, 0, (BatchSettings){.seconds = 10});
    runner->close(runner);
    batch_free(&batch);
    const Finding *finding = &result.finding;
    if (finding->kind == NOT_RUN)
        return kept("refused: %s", refusal() ? refusal() : "without a reason");
    if (finding->kind == NO_FINDING)
        return kept("%zu pass", result.passed);
    return kept("%zu pass, then %s%s%s", result.passed, kind_name(finding->kind),
                *finding->where ? " at " : "", finding->where);
}

static const char *outcome(const Row *row)
{
    Spec *told = spec_of(row->options);
    told->name = row->name;
    told->exec = row->exec;
    Search search;
    if (!open_search(told, &search))
        return kept("refused: %s", refusal() ? refusal() : "without a reason");
    const char *call = search.spec.bound.written;
    return kept("%s%s%s: %s", shape_name(&search.spec.claims), call ? " by " : "", call ? call : "",
                run_cases(&search));
}

/* The files in this folder, which is also that for temporaries; and how many are open. */
static const char *belongings(void)
{
    Words files = {0};
    Words open_files = {0};
    assert_true(words_add_folder(&files, ".", ""));
    assert_true(words_add_folder(&open_files, "/proc/self/fd", ""));
    bool has_child = waitpid(-1, NULL, WNOHANG) >= 0;
    return kept("files [%s], %zu open, %s child", words_joined(&files, " "), open_files.count,
                has_child ? "a" : "no");
}

TEST(each_search_ends_with_its_task)
{
    const char *before = belongings();
    for (const Row *row = rows; row < rows + COUNT_OF(rows); row++) {
        const char *name =
            kept("row %td, %s %s", row - rows, row->name ? row->name : row->exec, row->options);
        if (row->content)
            assert_true(write_file(row->name, row->content, strlen(row->content)));
        task_begin();
        expect_row(name, outcome(row), row->right);
        task_end();
        if (row->content)
            assert_int_equal(remove(row->name), 0);
        assert_null(refusal());
        expect_row(name, belongings(), before);
    }
}

int main(int argc, char **argv)
{
    serve_if_worker(argc, argv);
    const char *parent = getenv("TMPDIR");
    char *folder = kept("%s/test_open-XXXXXX", parent && *parent == '/' ? parent : "/tmp");
    if (!mkdtemp(folder) || chdir(folder) != 0 || setenv("TMPDIR", folder, 1) != 0) {
        perror(folder);
        return 1;
    }
    const struct CMUnitTest tests[] = {TABLE(each_search_ends_with_its_task)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    remove_tree(folder);
    return failed;
}
