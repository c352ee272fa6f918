#include "engine.h"

#include "process.h"
#include "terminal.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HANG_SECONDS = 5, LONGEST_INPUT = 2048, SHOWN_LOG = 2000 };

void make_folder(const char *path)
{
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        die("cannot make %s: %s", path, last_error());
}

void corpus_add(const char *corpus, const uint8_t *data, size_t size)
{
    char *path = format("%s/%016" PRIx64, corpus, fingerprint(data, size));
    if (!write_file(path, data, size))
        die("cannot write %s: %s", path, last_error());
    free(path);
}

/* Copies the files whose names hold the marker. */
static void import(const char *corpus, const char *folder, const char *marker)
{
    Words paths = {0};
    words_add_folder(&paths, folder);
    for (size_t i = 0; i < words_count(&paths); i++) {
        Buffer input = {0};
        const char *path = words_list(&paths)[i];
        if (strstr(strrchr(path, '/'), marker) && buffer_read_file(&input, path))
            corpus_add(corpus, input.data, input.size);
        buffer_free(&input);
    }
    words_free(&paths);
}

void corpus_add_folder(const char *corpus, const char *folder)
{
    import(corpus, folder, "");
}

/* The first entry of the folder whose name holds the marker. */
static char *find_entry(const char *folder, const char *marker)
{
    Words paths = {0};
    char *found = NULL;
    words_add_folder(&paths, folder);
    for (size_t i = 0; i < words_count(&paths) && !found; i++)
        if (strstr(strrchr(words_list(&paths)[i], '/'), marker))
            found = format("%s", words_list(&paths)[i]);
    words_free(&paths);
    return found;
}

/* What follows the last `label` in the file, up to the end of its line. */
static char *last_value(const char *path, const char *label)
{
    Buffer text = {0};
    const char *value = "";
    buffer_read_file(&text, path);
    const char *end = buffer_text(&text) + text.size;
    for (const char *at = buffer_text(&text);
         (at = memmem(at, (size_t)(end - at), label, strlen(label)));)
        value = at += strlen(label);
    char *copy = format("%.*s", (int)strcspn(value, "\n"), value);
    buffer_free(&text);
    return copy;
}

static uint64_t last_number(const char *path, const char *label)
{
    char *value = last_value(path, label);
    uint64_t number = strtoull(value + strspn(value, " :"), NULL, 10);
    free(value);
    return number;
}

static char *log_tail(const char *log)
{
    Buffer text = {0};
    buffer_read_file(&text, log);
    char *tail = format("%s", buffer_text(&text) + text.size - smaller(text.size, SHOWN_LOG));
    buffer_free(&text);
    return tail;
}

void print_haul(const Haul *haul)
{
    char *tail = log_tail(haul->log);
    for (char *rest = tail, *line; (line = strsep(&rest, "\n"));)
        print_line("  | %s", line);
    free(tail);
}

static _Noreturn void die_of_log(const Campaign *c, const Haul *haul)
{
    die("%s could not run %s:\n%s", engine_names[c->engine], c->label, log_tail(haul->log));
}

static void show_progress(const Campaign *c, double began)
{
    progress("%s under %s: %.0f of %u s", c->label, engine_names[c->engine], seconds_now() - began,
             c->seconds);
}

static Words environment_of(const Campaign *c)
{
    Words environment = {0};
    if (c->environment)
        words_join(&environment, c->environment);
    /* AFL++ sees only signals. Its other settings spare the user from changing the system's. */
    if (c->engine == AFL)
        words_add_each(&environment,
                       "ASAN_OPTIONS=abort_on_error=1:symbolize=0:detect_leaks=0 "
                       "UBSAN_OPTIONS=abort_on_error=1:symbolize=0 AFL_NO_UI=1 AFL_NO_AFFINITY=1 "
                       "AFL_SKIP_CPUFREQ=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 "
                       "AFL_BENCH_UNTIL_CRASH=1 AFL_FAST_CAL=1 AFL_NO_COLOR=1");
    return environment;
}

/* Returns the wait status, or -1 if it had to be stopped. */
static int run_watched(const Campaign *c, const Words *command, const char *log, double patience)
{
    Words environment = environment_of(c);
    pid_t child = spawn_logged(command, &environment, log);
    words_free(&environment);
    int status = -1;
    for (double began = seconds_now(); !wait_for(child, 0.1, &status); show_progress(c, began))
        if (seconds_now() - began > patience) {
            stop(child);
            break;
        }
    return status;
}

static void run_libfuzzer(const Campaign *c, bool replay_only, Haul *haul)
{
    Words command = {0};
    words_add(&command, "%s", c->harness);
    words_add(&command, "-artifact_prefix=%s/finding-", c->scratch);
    words_add(&command, "-timeout=%d", HANG_SECONDS);
    words_add(&command, "-max_len=%d", LONGEST_INPUT);
    words_add(&command, "-seed=%" PRIu32, (uint32_t)c->seed);
    words_add(&command, "-close_fd_mask=%d", c->noisy ? 3 : 0);
    words_add_each(&command, "-print_final_stats=1 -len_control=20 -report_slow_units=1000");
    words_add(&command, replay_only ? "-runs=0" : "-max_total_time=%u", c->seconds);
    bool forks = c->jobs > 1 && !replay_only;
    if (forks) {
        words_add(&command, "-fork=%u", c->jobs);
        words_add_each(&command, "-ignore_timeouts=0 -ignore_ooms=0");
    }
    words_add(&command, "%s", c->corpus);
    int status = run_watched(c, &command, haul->log, c->seconds + 600.0);
    words_free(&command);
    haul->runs += last_number(haul->log, forks ? "\n#" : "stat::number_of_executed_units");
    haul->input = find_entry(c->scratch, "finding-");
    if (status != 0 && !haul->input)
        die_of_log(c, haul);
}

static bool passes_alone(const Campaign *c, char *const *inputs, size_t count, const char *log)
{
    /* Outside afl-fuzz, its runtime objects to a subject that is loaded late, needlessly. */
    Words command = {0};
    words_add_each(&command, "env AFL_IGNORE_PROBLEMS=1");
    words_add(&command, "%s", c->harness);
    for (size_t i = 0; i < count; i++)
        words_add(&command, "%s", inputs[i]);
    bool passed = run_watched(c, &command, log, HANG_SECONDS * (count > 1 ? 4 : 1)) == 0;
    words_free(&command);
    return passed;
}

/* afl-fuzz drops a seed that crashes and carries on, so the harness first runs them by itself. */
static void replay_for_afl(const Campaign *c, Haul *haul)
{
    enum { AT_ONCE = 200 };
    if (!passes_alone(c, (char *[]){"/dev/null"}, 1, haul->log))
        die_of_log(c, haul);
    Words inputs = {0};
    words_add_folder(&inputs, c->corpus);
    char **paths = words_list(&inputs);
    for (size_t from = 0; from < words_count(&inputs) && !haul->input; from += AT_ONCE) {
        size_t to = smaller(from + AT_ONCE, words_count(&inputs));
        bool passed = passes_alone(c, paths + from, to - from, haul->log);
        for (size_t i = from; !passed && i < to && !haul->input; i++)
            if (i + 1 == to || !passes_alone(c, paths + i, 1, haul->log))
                haul->input = format("%s", paths[i]);
        haul->runs += to - from;
    }
    words_free(&inputs);
}

static pid_t start_afl(const Campaign *c, unsigned job, const char *log)
{
    Words command = {0};
    Words environment = environment_of(c);
    words_add_each(&command, "afl-fuzz -m none");
    words_add(&command, "-i%s", c->corpus);
    words_add(&command, "-o%s", c->scratch);
    words_add(&command, "-V%u", c->seconds);
    words_add(&command, "-t%d", HANG_SECONDS * 1000);
    words_add(&command, "-G%d", LONGEST_INPUT);
    words_add(&command, "-%c%u", job == 0 && c->jobs > 1 ? 'M' : 'S', job);
    if (c->seed)
        words_add(&command, "-s%" PRIu64, c->seed + job);
    words_add(&command, "--");
    words_add(&command, "%s", c->harness);
    char *own_log = job ? format("%s.%u", log, job) : format("%s", log);
    pid_t child = spawn_logged(&command, &environment, own_log);
    free(own_log);
    words_free(&command);
    words_free(&environment);
    return child;
}

static char *afl_finding(const Campaign *c)
{
    char *found = NULL;
    for (unsigned i = 0; i < 2 * c->jobs && !found; i++) {
        char *folder = format("%s/%u/%s", c->scratch, i / 2, i % 2 ? "hangs" : "crashes");
        found = find_entry(folder, "id:");
        free(folder);
    }
    return found;
}

static void run_afl(const Campaign *c, Haul *haul)
{
    if (!program_exists("afl-fuzz"))
        die("afl-fuzz is not installed; on Debian it is in the package afl++");
    pid_t *children = allocate(c->jobs, sizeof *children);
    for (unsigned job = 0; job < c->jobs; job++)
        children[job] = start_afl(c, job, haul->log);
    double began = seconds_now();
    bool failed = false;
    for (unsigned job = 0; job < c->jobs; job++) {
        int status = 0;
        while (!wait_for(children[job], 0.1, &status)) {
            show_progress(c, began);
            if (haul->input || (haul->input = afl_finding(c))) {
                stop(children[job]);
                break;
            }
        }
        char *stats = format("%s/%u/fuzzer_stats", c->scratch, job);
        char *queue = format("%s/%u/queue", c->scratch, job);
        uint64_t runs = last_number(stats, "\nexecs_done");
        failed = failed || status != 0 || runs == 0 || last_number(stats, "\nsaved_crashes") ||
                 last_number(stats, "\nsaved_hangs");
        haul->runs += runs;
        import(c->corpus, queue, ",src:");
        free(stats);
        free(queue);
    }
    free(children);
    haul->input = haul->input ? haul->input : afl_finding(c);
    if (failed && !haul->input)
        die_of_log(c, haul);
}

Haul run_engine(const Campaign *campaign)
{
    remove_tree(campaign->scratch);
    make_folder(campaign->scratch);
    fix_memory_layout();
    Haul haul = {.log = format("%s/log", campaign->scratch)};
    /* With -fork, libFuzzer too would pass over a seed that crashes. */
    if (campaign->engine == AFL)
        replay_for_afl(campaign, &haul);
    else if (campaign->jobs > 1)
        run_libfuzzer(campaign, true, &haul);
    if (!haul.input && campaign->engine == AFL)
        run_afl(campaign, &haul);
    else if (!haul.input)
        run_libfuzzer(campaign, false, &haul);
    if (!haul.input && haul.runs == 0)
        die_of_log(campaign, &haul);
    progress_clear();
    return haul;
}

void haul_free(Haul *haul)
{
    free(haul->input);
    free(haul->log);
}
