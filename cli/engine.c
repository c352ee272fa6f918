#include "engine.h"

#include "process.h"
#include "terminal.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

enum {
    OVERTIME_SECONDS = 600,
    AFL_FILES = 202,
    HANG_SECONDS = 5,
    LONGEST_INPUT = 2048,
    SHOWN_LOG = 2000
};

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
    /* The harness's own word comes before the engine's stack trace, and so before the tail. */
    char *cause = last_value(haul->log, "kmpcheck: ");
    if (*cause)
        print_line("  cause     %s", cause);
    free(cause);
    char *tail = log_tail(haul->log);
    for (char *rest = tail, *line; (line = strsep(&rest, "\n"));)
        print_line("  | %s", line);
    free(tail);
}

static _Noreturn void die_of_log(const Campaign *c, const Haul *haul)
{
    die("%s could not run %s:\n%s%s", engine_names[c->engine], c->label, log_tail(haul->log),
        sanitizer_obstacle());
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

static bool passes_alone(const Campaign *c, char *const *inputs, size_t count, Haul *haul)
{
    /* Outside afl-fuzz, its runtime objects to a subject that is loaded late, needlessly. */
    Words environment = environment_of(c);
    words_add(&environment, "AFL_IGNORE_PROBLEMS=1");
    Words command = {0};
    words_add(&command, "%s", c->harness);
    for (size_t i = 0; i < count; i++)
        words_add(&command, "%s", inputs[i]);
    pid_t child = spawn_logged(&command, &environment, haul->log);
    int status = -1;
    if ((haul->met_a_limit = !wait_for(child, HANG_SECONDS * (count > 1 ? 4 : 1), &status)))
        stop(child);
    words_free(&command);
    words_free(&environment);
    return status == 0;
}

/* afl-fuzz drops a seed that crashes and carries on, so the harness first runs them by itself. */
static void replay_for_afl(const Campaign *c, Haul *haul)
{
    enum { AT_ONCE = 200 };
    struct rlimit files;
    if (!program_exists("afl-fuzz"))
        die("afl-fuzz is not installed; on Debian it is in the package afl++");
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_max < AFL_FILES)
        die("AFL++ needs %d open files, which ulimit -n %d does not allow", AFL_FILES,
            (int)files.rlim_max);
    if (!passes_alone(c, (char *[]){"/dev/null"}, 1, haul))
        die_of_log(c, haul);
    Words inputs = {0};
    words_add_folder(&inputs, c->corpus);
    char **paths = words_list(&inputs);
    for (size_t from = 0; from < words_count(&inputs) && !haul->input; from += AT_ONCE) {
        size_t to = smaller(from + AT_ONCE, words_count(&inputs));
        bool passed = passes_alone(c, paths + from, to - from, haul);
        for (size_t i = from; !passed && i < to && !haul->input; i++)
            if (i + 1 == to || !passes_alone(c, paths + i, 1, haul))
                haul->input = format("%s", paths[i]);
        haul->runs += to - from;
    }
    words_free(&inputs);
}

/* Jobs are separate processes on one corpus. libFuzzer's own -fork would put paths into a shell. */
static void add_libfuzzer_job(Words *command, const Campaign *c, unsigned job)
{
    words_add(command, "%s", c->harness);
    words_add(command, "-artifact_prefix=%s/finding-%u-", c->scratch, job);
    words_add(command, "-timeout=%d", HANG_SECONDS);
    words_add(command, "-max_len=%d", LONGEST_INPUT);
    words_add(command, "-rss_limit_mb=%zu", MOST_MEMORY / MIB);
    words_add(command, "-seed=%" PRIu32, (uint32_t)(c->seed ? c->seed + job : 0));
    words_add(command, "-close_fd_mask=%d", c->noisy ? 3 : 0);
    words_add_each(command, "-print_final_stats=1 -len_control=20 -report_slow_units=1000");
    words_add(command, "-max_total_time=%u", c->seconds);
    words_add(command, "%s", c->corpus);
}

static void add_afl_job(Words *command, const Campaign *c, unsigned job)
{
    words_add_each(command, "afl-fuzz -m none");
    words_add(command, "-i%s", c->corpus);
    words_add(command, "-o%s", c->scratch);
    words_add(command, "-V%u", c->seconds);
    words_add(command, "-t%d", HANG_SECONDS * 1000);
    words_add(command, "-G%d", LONGEST_INPUT);
    words_add(command, "-%c%u", job == 0 && c->jobs > 1 ? 'M' : 'S', job);
    if (c->seed)
        words_add(command, "-s%" PRIu64, c->seed + job);
    words_add(command, "--");
    words_add(command, "%s", c->harness);
}

typedef struct {
    unsigned number;
    pid_t child; /* 0 once it has ended */
    int status;
    char *log;
} EngineJob;

static EngineJob start_job(const Campaign *c, unsigned number)
{
    EngineJob job = {number, .status = -1,
                     .log = number ? format("%s/log.%u", c->scratch, number)
                                   : format("%s/log", c->scratch)};
    Words command = {0};
    Words environment = environment_of(c);
    (c->engine == AFL ? add_afl_job : add_libfuzzer_job)(&command, c, number);
    job.child = spawn_logged(&command, &environment, job.log);
    words_free(&command);
    words_free(&environment);
    return job;
}

static bool find_failing_input(const Campaign *c, const EngineJob *job, Haul *haul)
{
    char place[PATH_MAX];
    if (c->engine == LIBFUZZER) {
        DESCRIBE(place, "finding-%u-", job->number);
        haul->input = job->child ? NULL : find_entry(c->scratch, place);
        const char *name = haul->input ? strrchr(haul->input, '/') : "";
        haul->met_a_limit = strstr(name, "-oom-") || strstr(name, "-timeout-");
        return haul->input;
    }
    DESCRIBE(place, "%s/%u/crashes", c->scratch, job->number);
    if ((haul->input = find_entry(place, "id:")))
        return true;
    DESCRIBE(place, "%s/%u/hangs", c->scratch, job->number);
    haul->input = find_entry(place, "id:");
    return haul->met_a_limit = haul->input;
}

static void blame(const EngineJob *job, Haul *haul)
{
    free(haul->log);
    haul->log = format("%s", job->log);
}

/* Until all have ended, one has a finding, or they are long overdue. */
static void watch_jobs(const Campaign *c, EngineJob *jobs, Haul *haul)
{
    double began = seconds_now();
    for (unsigned running = c->jobs, turn = 0;
         running && !haul->input && seconds_now() - began < (double)c->seconds + OVERTIME_SECONDS;
         turn++) {
        EngineJob *job = &jobs[turn % c->jobs];
        if (!job->child)
            continue;
        if (wait_for(job->child, 0.1 / running, &job->status)) {
            job->child = 0;
            running--;
        }
        if (find_failing_input(c, job, haul))
            blame(job, haul);
        show_progress(c, began);
    }
}

/* Adds its runs and its new inputs, and says whether it ran and ended well. */
static bool gather(const Campaign *c, const EngineJob *job, Haul *haul)
{
    if (c->engine == LIBFUZZER) {
        uint64_t runs = last_number(job->log, "stat::number_of_executed_units");
        haul->runs += runs;
        return job->status == 0 && runs;
    }
    char path[PATH_MAX];
    DESCRIBE(path, "%s/%u/queue", c->scratch, job->number);
    import(c->corpus, path, ",src:");
    DESCRIBE(path, "%s/%u/fuzzer_stats", c->scratch, job->number);
    uint64_t runs = last_number(path, "\nexecs_done");
    haul->runs += runs;
    return job->status == 0 && runs && !last_number(path, "\nsaved_crashes") &&
           !last_number(path, "\nsaved_hangs");
}

static void run_jobs(const Campaign *c, Haul *haul)
{
    EngineJob *jobs = allocate(c->jobs, sizeof *jobs);
    for (unsigned number = 0; number < c->jobs; number++)
        jobs[number] = start_job(c, number);
    watch_jobs(c, jobs, haul);
    bool failed = false;
    for (EngineJob *job = jobs; job < jobs + c->jobs; job++) {
        if (job->child)
            stop(job->child);
        if (!gather(c, job, haul) && !haul->input) {
            failed = true;
            blame(job, haul);
        }
        free(job->log);
    }
    free(jobs);
    if (failed)
        die_of_log(c, haul);
}

Haul run_engine(const Campaign *campaign)
{
    remove_tree(campaign->scratch);
    make_folder(campaign->scratch);
    fix_memory_layout();
    Haul haul = {.log = format("%s/log", campaign->scratch)};
    if (campaign->engine == AFL)
        replay_for_afl(campaign, &haul);
    if (!haul.input)
        run_jobs(campaign, &haul);
    progress_clear();
    return haul;
}

void haul_free(Haul *haul)
{
    free(haul->input);
    free(haul->log);
}
