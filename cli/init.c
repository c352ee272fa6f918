/* kmpcheck init: writes down the searches of a folder, with what was worked out for each. */
#include "base/fatal.h"
#include "base/system/paths.h"
#include "base/system/pool.h"
#include "base/system/terminal.h"
#include "check/project/settle.h"
#include "cli/commands.h"
#include "cli/settings.h"
#include "cli/spec_forms.h"
#include "oracle/vectors/json_text.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Status status;
    const char *text; /* as JSON */
} Entry;

typedef struct {
    Pool pool;
    const char *folder; /* its real path */
    Leads leads;
    Entry *entries; /* one for each */
} Writer;

/* A path of the system's stays whole, so that it still holds when the folder has moved. */
static const char *within_folder(const char *path, const char *folder)
{
    const char *whole =
        is_folder(path, true) ? real_path(path) : path_from(real_folder(path), file_name(path));
    bool is_outside = !starts_with(kept("%s/", whole), path_from(folder, ""));
    bool is_the_systems = *path == '/' && is_outside && fits_pattern(whole, "/usr/* /opt/* /lib*");
    return is_the_systems ? path : relative_path(folder, whole);
}

/* One key a line, and a list on one line. */
static const char *entry_text(const Writer *w, Spec spec, const char *comment)
{
    const Language *language = source_language(spec.name);
    if (language && language->move_flags)
        spec.flags = language->move_flags(&spec.flags, within_folder, w->folder);
    spec.name = within_folder(spec.name, w->folder);
    cJSON *json = keep_json(spec_json(&spec));
    cJSON_AddTrueToObject(json, "confined");
    if (comment)
        json_add_text(json, "comment", comment);
    Words lines = {0};
    for (const cJSON *item = json->child; item; item = item->next)
        words_add(&lines, "      \"%s\": %s", item->string,
                  (char *)keep(cJSON_PrintUnformatted(item)));
    return kept("    {\n%s\n    }", words_joined(&lines, ",\n"));
}

static const char *comment_on(const Lead *lead)
{
    if (lead->status != UNCHECKED)
        return NULL;
    return kept("Not checked yet. Mend this entry, or remove it if it is no search: %s",
                replaced(lead->reason, "\n", " "));
}

static void carry_entry(Packet *packet, Entry *entry)
{
    CARRY(packet, entry->status);
    carry_text(packet, &entry->text);
}

static Packet work_out(Pool *self, size_t index)
{
    Writer *w = (Writer *)self;
    Lead *lead = &w->leads.list[index];
    Spec spec = settled_spec(lead, (size_t)LARGEST_SETTING);
    Packet packet = {0};
    carry_entry(&packet, &(Entry){lead->status, entry_text(w, spec, comment_on(lead))});
    return packet;
}

static void collect(Pool *self, size_t index, Packet *packet, const char *death)
{
    Writer *w = (Writer *)self;
    if (packet)
        carry_entry(packet, &w->entries[index]);
    else
        refuse("the process that looked into %s %s", w->leads.list[index].spec.name, death);
}

static const char *describe_lead(Pool *self, size_t index)
{
    return kept("working out the search in %s", ((Writer *)self)->leads.list[index].spec.name);
}

static bool is_reached_from_a_search(const Writer *w, const Lead *callee)
{
    for (size_t i = 0; i < w->leads.count; i++)
        if (w->entries[i].status == PASSED && calls_lead(&w->leads.list[i], callee))
            return true;
    return false;
}

/* It is written whole or not at all, and only where there is nothing yet. */
static bool write_new(const char *path, const char *text)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return refuse("cannot write %s: %s", path, last_error());
    bool is_whole = write(file, text, strlen(text)) == (ssize_t)strlen(text);
    if (close(file) == 0 && is_whole)
        return true;
    refuse("cannot write %s: %s", path, last_error());
    unlink(path);
    return false;
}

static int write_entries(const Writer *w, const char *folder)
{
    Words texts = {0};
    Words rows = {0};
    for (size_t i = 0; i < w->leads.count; i++) {
        const Lead *lead = &w->leads.list[i];
        Status status = w->entries[i].status;
        if (status == SKIPPED || (status == UNCHECKED && is_reached_from_a_search(w, lead)))
            continue;
        ADD_WORDS(&texts, w->entries[i].text);
        words_add(&rows, "  %s (%s)%s", lead->spec.name, lead->name ? lead->name : "-",
                  status == UNCHECKED ? ": cannot be checked yet; see its comment" : "");
    }
    const char *path = path_below(folder, SETTINGS_NAME);
    if (!texts.count)
        refuse("no search was found in %s, so %s was not written", folder, path);
    if (refusal() || !write_new(path, kept("{\n  \"format\": %d,\n  \"searches\": [\n%s\n  ]\n}\n",
                                           NEWEST_SETTINGS_FORMAT, words_joined(&texts, ",\n"))))
        return EXIT_CANNOT_CHECK;
    print_line("Wrote %s, with %zu search%s:", path, texts.count, texts.count == 1 ? "" : "es");
    EACH_WORD (row, &rows)
        print_line("%s", row);
    return 0;
}

int command_init(Options *options)
{
    if (options->operands.count > 1)
        die("init takes one folder");
    const char *folder = options->operands.count ? options->operands.list[0] : ".";
    if (!is_folder(folder, true))
        die("%s is no folder; init takes the top folder of a project", folder);
    if (settings_at(folder))
        die("%s exists already, and is left as it is", settings_at(folder));
    Project project;
    Words paths = WORDS(folder);
    if (!gather_paths(&options->subject, &paths, options->verify.jobs, &project))
        return EXIT_CANNOT_CHECK;
    Writer w = {{0, options->verify.jobs, work_out, collect, .describe = describe_lead},
                .folder = real_path(folder)};
    EACH (const Lead, each, &project.leads)
        if (!is_set_aside(each))
            APPEND(&w.leads, *each);
    w.pool.count = w.leads.count;
    w.entries = keep(allocate(w.leads.count + 1, sizeof *w.entries));
    return pool_run(&w.pool) ? write_entries(&w, folder) : EXIT_CANNOT_CHECK;
}
