/* Starts an engine's processes, watches them, and reads what they leave behind. */
#include "check/engines/engines.h"

#include "base/system/process.h"
#include "base/system/terminal.h"
#include "fuzz/harnesses/pace.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#define OVERTIME_SECONDS 600.0

enum { HANG_SECONDS = 5, AFL_FILES = 202, LONGEST_INPUT = 2048, SHOWN_LOG = 2000 };

const char *const engine_names[2] = {"libfuzzer", "afl"};

unsigned usual_jobs(void)
{
    return (unsigned)smaller(usable_cpus(), MOST_JOBS);
}

/* The first entry of the folder whose name holds the marker. */
static const char *find_entry(const char *folder, const char *marker)
{
    Words paths = {0};
    words_add_folder(&paths, folder, marker);
    return paths.count ? paths.list[0] : NULL;
}

/* What follows the last `label` in the file, up to the end of its line. The file may hold NULs. */
static const char *last_value(const char *path, const char *label)
{
    Buffer log = kept_file(path);
    const char *value = "";
    for (uint8_t *at = log.data;
         at && (at = memmem(at, (size_t)(log.data + log.size - at), label, strlen(label)));)
        value = (const char *)(at += strlen(label));
    return kept("%.*s", (int)strcspn(value, "\n"), value);
}

static uint64_t last_number(const char *path, const char *label)
{
    const char *value = last_value(path, label);
    return strtoull(value + strspn(value, " :"), NULL, 10);
}

/* The harness's own word comes before the engine's stack trace, and so before the tail. */
static void read_log(const char *log, FuzzResult *result)
{
    Buffer text = kept_file(log);
    result->cause = last_value(log, "kmpcheck: ");
    result->log_tail =
        text.data ? (char *)text.data + text.size - smaller(text.size, SHOWN_LOG) : "";
}

static bool refuse_with_log(const FuzzSettings *s, const FuzzResult *result)
{
    return refuse("%s could not run %s:\n%s%s", engine_names[s->engine], s->label, result->log_tail,
                  sanitizer_obstacle());
}

static Words environment_of(const FuzzSettings *s)
{
    Words environment = words_copy(&s->environment);
    words_add(&environment, PACE_VARIABLE "=%s/pace", s->scratch);
    if (s->without_recipes)
        words_add(&environment, "KMPCHECK_WITHOUT_RECIPES=1");
    /* AFL++ sees only signals, and is far quicker on the same core as its harness. Its other
     * settings spare the user from changing the system's. */
    if (s->engine == AFL)
        words_add_each(&environment,
                       "ASAN_OPTIONS=abort_on_error=1:symbolize=0:detect_leaks=0 "
                       "UBSAN_OPTIONS=abort_on_error=1:symbolize=0 AFL_NO_UI=1 AFL_TRY_AFFINITY=1 "
                       "AFL_SKIP_CPUFREQ=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 "
                       "AFL_BENCH_UNTIL_CRASH=1 AFL_FAST_CAL=1");
    return environment;
}

static bool passes_alone(const FuzzSettings *s, char *const *inputs, size_t count,
                         FuzzResult *result)
{
    /* Outside afl-fuzz, its runtime objects to a subject that is loaded late, needlessly. */
    Words environment = environment_of(s);
    words_add(&environment, "AFL_IGNORE_PROBLEMS=1");
    Words command = WORDS(s->harness);
    for (size_t i = 0; i < count; i++)
        words_add(&command, "%s", inputs[i]);
    const char *log = kept("%s/log", s->scratch);
    pid_t child = spawn_logged(&command, &environment, log);
    int status = -1;
    result->met_a_limit = !wait_for(child, HANG_SECONDS * (count > 1 ? 4 : 1), &status);
    if (result->met_a_limit)
        stop(child);
    read_log(log, result);
    return status == 0;
}

/* afl-fuzz drops a seed that crashes and carries on, so the harness first runs them by itself. */
static bool replay_for_afl(const FuzzSettings *s, const Words *inputs, FuzzResult *result)
{
    enum { AT_ONCE = 200 };
    struct rlimit files;
    if (!program_exists("afl-fuzz"))
        return refuse("afl-fuzz is not installed; on Debian it is in the package afl++");
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_max < AFL_FILES)
        return refuse("AFL++ needs %d open files, which ulimit -n %d does not allow", AFL_FILES,
                      (int)files.rlim_max);
    if (!passes_alone(s, (char *[]){"/dev/null"}, 1, result))
        return refuse_with_log(s, result);
    char **paths = inputs->list;
    for (size_t from = 0; from < inputs->count && !result->input; from += AT_ONCE) {
        size_t to = smaller(from + AT_ONCE, inputs->count);
        bool passed = passes_alone(s, paths + from, to - from, result);
        for (size_t i = from; !passed && i < to && !result->input; i++)
            if (i + 1 == to || !passes_alone(s, paths + i, 1, result))
                result->input = paths[i];
        result->runs += to - from;
    }
    return true;
}

/* Jobs are separate processes on one corpus. libFuzzer's own -fork would put paths into a shell. */
static void add_libfuzzer_job(Words *command, const FuzzSettings *s, unsigned job)
{
    words_add(command, "%s", s->harness);
    words_add(command, "-artifact_prefix=%s/finding-%u-", s->scratch, job);
    words_add(command, "-timeout=%d", HANG_SECONDS);
    words_add(command, "-max_len=%d", LONGEST_INPUT);
    words_add(command, "-rss_limit_mb=%zu", MOST_MEMORY / MIB);
    words_add(command, "-seed=%" PRIu32, (uint32_t)(s->seed ? s->seed + job : 0));
    words_add(command, "-close_fd_mask=%d", s->noisy ? 3 : 0);
    words_add_each(command, "-print_final_stats=1 -len_control=20 -report_slow_units=1000");
    /* Hit counts would fill the corpus with slow inputs that differ only in length. The
     * threshold keeps short the list of rare features, which is searched after every input. */
    words_add_each(command, "-use_counters=0 -entropic_scale_per_exec_time=1 "
                            "-entropic_feature_frequency_threshold=0");
    words_add(command, "-max_total_time=%u", s->seconds);
    words_add(command, "%s", s->corpus);
}

static void add_afl_job(Words *command, const FuzzSettings *s, unsigned job)
{
    words_add_each(command, "afl-fuzz -m none");
    words_add(command, "-i%s", s->corpus);
    words_add(command, "-o%s", s->scratch);
    words_add(command, "-V%u", s->seconds);
    words_add(command, "-t%d", HANG_SECONDS * 1000);
    words_add(command, "-G%d", LONGEST_INPUT);
    words_add(command, "-%c%u", job == 0 && s->jobs > 1 ? 'M' : 'S', job);
    if (s->seed)
        words_add(command, "-s%" PRIu64, s->seed + job);
    ADD_WORDS(command, "--", s->harness);
}

typedef struct {
    unsigned number;
    pid_t child; /* 0 once it has ended */
    int status;
    const char *log;
} EngineJob;

static EngineJob start_job(const FuzzSettings *s, unsigned number)
{
    const char *log = number ? kept("%s/log.%u", s->scratch, number) : kept("%s/log", s->scratch);
    Words command = {0};
    Words environment = environment_of(s);
    (s->engine == AFL ? add_afl_job : add_libfuzzer_job)(&command, s, number);
    return (EngineJob){number, spawn_logged(&command, &environment, log), -1, log};
}

static bool find_failing_input(const FuzzSettings *s, const EngineJob *job, FuzzResult *result)
{
    char place[PATH_MAX];
    if (s->engine == LIBFUZZER) {
        DESCRIBE(place, "finding-%u-", job->number);
        result->input = job->child ? NULL : find_entry(s->scratch, place);
        const char *name = result->input ? strrchr(result->input, '/') : "";
        result->met_a_limit = strstr(name, "-oom-") || strstr(name, "-timeout-");
        return result->input;
    }
    DESCRIBE(place, "%s/%u/crashes", s->scratch, job->number);
    result->input = find_entry(place, "id:");
    if (result->input)
        return true;
    DESCRIBE(place, "%s/%u/hangs", s->scratch, job->number);
    result->input = find_entry(place, "id:");
    result->met_a_limit = result->input;
    return result->input;
}

/* Until all have ended, one has a finding, or they are long overdue. */
static void watch_jobs(const FuzzSettings *s, EngineJob *jobs, FuzzResult *result)
{
    double began = seconds_now();
    for (unsigned running = s->jobs, turn = 0;
         running && !result->input && !refusal() &&
         seconds_now() - began < s->seconds + OVERTIME_SECONDS;
         turn++) {
        EngineJob *job = &jobs[turn % s->jobs];
        if (!job->child)
            continue;
        if (wait_for(job->child, 0.1 / running, &job->status)) {
            job->child = 0;
            running--;
        }
        if (find_failing_input(s, job, result))
            read_log(job->log, result);
        progress("%s under %s: %.0f of %u s", s->label, engine_names[s->engine],
                 seconds_now() - began, s->seconds);
    }
}

/* Adds its runs and its new inputs, and says whether it ran and ended well. */
static bool gather(const FuzzSettings *s, const EngineJob *job, FuzzResult *result)
{
    if (s->engine == LIBFUZZER) {
        uint64_t runs = last_number(job->log, "stat::number_of_executed_units");
        result->runs += runs;
        return job->status == 0 && runs;
    }
    corpus_add_folder(s->corpus, kept("%s/%u/queue", s->scratch, job->number), ",src:");
    const char *path = kept("%s/%u/fuzzer_stats", s->scratch, job->number);
    uint64_t runs = last_number(path, "\nexecs_done");
    result->runs += runs;
    return job->status == 0 && runs && !last_number(path, "\nsaved_crashes") &&
           !last_number(path, "\nsaved_hangs");
}

static void run_jobs(const FuzzSettings *s, FuzzResult *result)
{
    EngineJob *jobs = keep(allocate(s->jobs, sizeof *jobs));
    for (unsigned number = 0; number < s->jobs; number++)
        jobs[number] = start_job(s, number);
    watch_jobs(s, jobs, result);
    bool failed = false;
    for (EngineJob *job = jobs; job < jobs + s->jobs; job++) {
        if (job->child)
            stop(job->child);
        if (!gather(s, job, result) && !result->input) {
            failed = true;
            read_log(job->log, result);
        }
    }
    if (failed)
        refuse_with_log(s, result);
}

/* Says how many inputs each harness takes whole from now on, and returns the pairs judged so far. */
static uint64_t set_pace(const FuzzSettings *s, uint64_t unpaced)
{
    const char *path = kept("%s/pace", s->scratch);
    Buffer old = kept_file(path);
    SharedPace pace = {0};
    if (old.size == sizeof pace)
        memcpy(&pace, old.data, sizeof pace);
    pace.unpaced = unpaced;
    require_written(path, &pace, sizeof pace);
    return pace.pairs;
}

bool run_engine(const FuzzSettings *settings, FuzzResult *result)
{
    remove_tree(settings->scratch);
    make_folder(settings->scratch);
    fix_memory_layout();
    /* The user's own settings could hide a fault from an engine, and afl-fuzz refuses most of them. */
    Words tools = words_of("ASAN LSAN MSAN TSAN UBSAN");
    EACH_WORD (tool, &tools)
        unsetenv(kept("%s_OPTIONS", tool));
    *result = (FuzzResult){0};
    Words corpus = {0};
    words_add_folder(&corpus, settings->corpus, "");
    set_pace(settings, UINT64_MAX);
    if (settings->engine == AFL)
        replay_for_afl(settings, &corpus, result);
    /* libFuzzer runs an input again when it suspects a leak, and begins with an empty one. */
    set_pace(settings, settings->engine == AFL ? 0 : 2 * (corpus.count + 1));
    if (!result->input && !refusal())
        run_jobs(settings, result);
    result->pairs = set_pace(settings, UINT64_MAX);
    progress_clear();
    return !refusal();
}

void print_engine_log(const FuzzResult *result)
{
    if (*result->cause)
        print_line("  cause     %s", result->cause);
    Words lines = words_split(result->log_tail, "\n");
    EACH_WORD (line, &lines)
        print_line("  | %s", line);
}
