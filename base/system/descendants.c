#include "base/system/descendants.h"

#include "base/buffer.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Fields of /proc/PID/stat, as proc(5) numbers them. */
enum { NAME_FIELD = 2, PARENT_FIELD = 4, CHILD_USER_FIELD = 16, CHILD_SYSTEM_FIELD = 17 };

typedef struct {
    pid_t id, parent;
    long long child_ticks; /* used by the children that it has waited for */
} Process;

static long long stat_field(const char *line, int field)
{
    /* The name is in parentheses, and may hold more of them, and blanks. */
    const char *at = strrchr(line, ')');
    for (int passed = NAME_FIELD; at && passed < field; passed++)
        at = strchr(at + 1, ' ');
    return at ? strtoll(at, NULL, 10) : 0;
}

static void add_process(Buffer *processes, pid_t id)
{
    char path[40];
    DESCRIBE(path, "/proc/%ld/stat", (long)id);
    Buffer content = {0};
    if (buffer_read_file(&content, path)) {
        const char *line = buffer_text(&content);
        Process process = {id, (pid_t)stat_field(line, PARENT_FIELD),
                           stat_field(line, CHILD_USER_FIELD) +
                               stat_field(line, CHILD_SYSTEM_FIELD)};
        buffer_add(processes, &process, sizeof process);
    }
    buffer_free(&content);
}

/* A /proc that was mounted for another namespace gives other processes our numbers. */
static bool proc_is_ours(void)
{
    char self[24] = "";
    return readlink("/proc/self", self, sizeof self - 1) > 0 && strtol(self, NULL, 10) == getpid();
}

/* The caller frees them. */
static Process *all_processes(size_t *count)
{
    Buffer processes = {0};
    DIR *folder = proc_is_ours() ? opendir("/proc") : NULL;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        if (id > 0)
            add_process(&processes, id);
    }
    if (folder)
        closedir(folder);
    *count = processes.size / sizeof(Process);
    return (Process *)(void *)processes.data;
}

bool kill_children(void)
{
    size_t count;
    Process *processes = all_processes(&count);
    pid_t self = getpid();
    bool reached = false;
    for (size_t i = 0; i < count; i++)
        if (processes[i].parent == self && kill(processes[i].id, SIGKILL) == 0)
            reached = true;
    free(processes);
    return reached;
}

/* Its own time comes from its clock, which is far finer than the ticks of /proc. */
static double cpu_seconds(const Process *process)
{
    double seconds = (double)process->child_ticks / (double)sysconf(_SC_CLK_TCK);
    clockid_t clock;
    struct timespec own;
    if (clock_getcpuclockid(process->id, &clock) == 0 && clock_gettime(clock, &own) == 0)
        seconds += (double)own.tv_sec + (double)own.tv_nsec / 1e9;
    return seconds;
}

static double cpu_seconds_from(pid_t top, const Process *processes, size_t count)
{
    double seconds = 0;
    for (size_t i = 0; i < count; i++) {
        if (processes[i].id == top)
            seconds += cpu_seconds(&processes[i]);
        else if (processes[i].parent == top)
            seconds += cpu_seconds_from(processes[i].id, processes, count);
    }
    return seconds;
}

double cpu_seconds_with_descendants(pid_t process)
{
    size_t count;
    Process *processes = all_processes(&count);
    double seconds = cpu_seconds_from(process, processes, count);
    free(processes);
    return seconds;
}
