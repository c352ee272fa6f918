#include "check/languages/c/database/database.h"

#include "base/system/output.h"
#include "base/system/paths.h"

#include <string.h>
#include <unistd.h>

/* With its file as it was recorded. False if a part is missing. */
static bool add_entry(Database *database, const cJSON *item)
{
    const char *directory = json_string_at(item, "directory");
    const char *file = json_string_at(item, "file");
    const cJSON *command = cJSON_GetObjectItemCaseSensitive(item, "arguments");
    if (!command)
        command = cJSON_GetObjectItemCaseSensitive(item, "command");
    if (!directory || !file || !(cJSON_IsArray(command) || cJSON_IsString(command)))
        return false;
    const char *folder = path_from(parent_folder(database->path), directory);
    Origin origin = {.folder = folder, .read_file = read_regular_file};
    APPEND(database, (Entry){path_from(folder, file), origin, .command = command});
    return true;
}

/* Gives each entry its file's present path, and drops those that have no source. */
static void find_files(Database *database, const char *tree)
{
    Words files = {0};
    EACH (const Entry, entry, database)
        ADD_WORDS(&files, entry->file);
    Move move = find_move(&files, tree);
    size_t found = 0;
    for (size_t i = 0; i < database->count; i++) {
        Entry entry = database->list[i];
        entry.file = real_path(moved_path(move, entry.file));
        if (!entry.file || !is_source(entry.file))
            continue;
        entry.origin.move = move;
        entry.position = i;
        database->list[found++] = entry;
    }
    database->count = found;
}

static int nearest_first(const void *a, const void *b)
{
    const Entry *x = a;
    const Entry *y = b;
    if (x->closeness != y->closeness)
        return x->closeness > y->closeness ? -1 : 1;
    int by_name = strcmp(x->file, y->file);
    if (by_name != 0)
        return by_name;
    return (x->position > y->position) - (x->position < y->position);
}

static void sort_entries(Database *database, const char *subject)
{
    const char *whole = path_from(real_folder(subject), file_name(subject));
    EACH (Entry, entry, database) {
        entry->closeness = closeness(entry->file, whole);
        if (is_same_file(entry->file, subject)) {
            entry->closeness = SIZE_MAX;
            database->lists_subject = true;
        }
    }
    SORT(database, nearest_first);
}

bool database_parse(Database *database, const char *text, const char *path, const char *tree,
                    const char *subject)
{
    *database = (Database){.path = path};
    const cJSON *json = keep_json(cJSON_Parse(text));
    if (!cJSON_IsArray(json))
        return false;
    for (const cJSON *item = json->child; item; item = item->next)
        if (!add_entry(database, item))
            return false;
    find_files(database, tree);
    sort_entries(database, subject);
    return true;
}

/* Its path is NULL if it is not there or cannot be read. */
static Database read_database(const char *tree, const char *name, const char *subject,
                              Words *remarks)
{
    const char *path = path_from(tree, name);
    Database database = {0};
    if (access(path, F_OK) != 0)
        return database;
    Buffer text = {0};
    if (!read_regular_file(&text, path) ||
        !database_parse(&database, buffer_text(&text), path, tree, subject)) {
        words_add(remarks, "%s is no list of compile commands, and was not used", short_path(path));
        database = (Database){0};
    }
    buffer_free(&text);
    return database;
}

static bool is_better(const Database *further, const Database *nearer)
{
    if (further->lists_subject || !nearer->path)
        return true;
    return further->count && !nearer->count;
}

static void find_above(Database *found, const char *folder, const char *subject, Words *remarks)
{
    static const char *const names[] = {"compile_commands.json", "build/compile_commands.json"};
    for (const char *tree = folder; tree; tree = parent_folder(tree))
        for (size_t i = 0; i < COUNT_OF(names) && !found->lists_subject; i++) {
            Database other = read_database(tree, names[i], subject, remarks);
            if (is_better(&other, found))
                *found = other;
        }
}

Database database_find(const char *subject, Words *remarks)
{
    Database found = {0};
    find_above(&found, real_folder(subject), subject, remarks);
    /* A link stands for the file that it leads to, unless a database near it lists it. */
    const char *target = real_path(subject);
    if (target && strcmp(real_folder(target), real_folder(subject)) != 0)
        find_above(&found, real_folder(target), subject, remarks);
    if (found.path && !found.lists_subject)
        words_add(remarks, "%s does not list %s", short_path(found.path), subject);
    return found.count ? found : (Database){0};
}

static Words command_words(const cJSON *command)
{
    if (cJSON_IsString(command))
        return split_command_line(command->valuestring);
    Words words = {0};
    for (const cJSON *item = command->child; item; item = item->next)
        if (cJSON_IsString(item))
            words_add(&words, "%s", item->valuestring);
    return words;
}

Recorded entry_read(const Entry *entry)
{
    Words words = command_words(entry->command);
    return read_recorded(entry->file, &words, &entry->origin);
}
