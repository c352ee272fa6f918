#include "check/subject/database.h"

#include "base/system/output.h"
#include "base/system/paths.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const with_paths[] = {"-I",         "-isystem", "-iquote",
                                         "-idirafter", "-include", "-imacros"};
static const char *const meaningful[] = {
    "-[DU]?*",   "-std=*",        "-ansi",          "-march=*",        "-mavx*",
    "-msse*",    "-mssse3",       "-mbmi*",         "-mpopcnt",        "-mlzcnt",
    "-mpclmul",  "-maes",         "-mcpu=*",        "-mfpu=*",         "-f*signed-char",
    "-fwrapv",   "-fno-strict-*", "-fgnu89-inline", "-fms-extensions", "-fpermissive",
    "-fno-rtti", "-pthread"};

static const char *text_of(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

static int nearest_first(const void *a, const void *b)
{
    const Entry *x = a;
    const Entry *y = b;
    return x->closeness != y->closeness
               ? (x->closeness < y->closeness) - (x->closeness > y->closeness)
               : strcmp(x->file, y->file);
}

static bool read_entries(Database *database, const char *subject)
{
    const char *name = strrchr(subject, '/');
    const char *whole = path_from(real_folder(subject), name ? name + 1 : subject);
    database->entries = allocate((size_t)cJSON_GetArraySize(database->json), sizeof(Entry));
    const cJSON *item;
    cJSON_ArrayForEach(item, database->json)
    {
        const cJSON *command = cJSON_GetObjectItemCaseSensitive(item, "arguments");
        command = command ? command : cJSON_GetObjectItemCaseSensitive(item, "command");
        if (!text_of(item, "directory") || !text_of(item, "file") ||
            !(cJSON_IsArray(command) || cJSON_IsString(command)))
            return false;
        const char *folder = path_from(parent_folder(database->path), text_of(item, "directory"));
        char *file = realpath(path_from(folder, text_of(item, "file")), NULL);
        if (!file || !is_source(keep(file)))
            continue;
        bool same = is_same_file(file, subject);
        database->lists_subject = database->lists_subject || same;
        database->entries[database->count++] =
            (Entry){file, folder, command, same ? SIZE_MAX : closeness(file, whole)};
    }
    qsort(database->entries, database->count, sizeof(Entry), nearest_first);
    return true;
}

static Database read_database(const char *path, const char *subject, Words *remarks)
{
    Database database = {.path = path};
    Buffer text = {0};
    if (access(path, F_OK) != 0)
        return (Database){0};
    if (buffer_read_file(&text, path))
        database.json = cJSON_Parse(buffer_text(&text));
    buffer_free(&text);
    bool valid = cJSON_IsArray(database.json) && read_entries(&database, subject);
    if (!valid)
        words_add(remarks, "%s is no list of compile commands, and was not used", short_path(path));
    if (!valid || database.count == 0)
        database_free(&database);
    return database;
}

Database database_find(const char *subject, Words *remarks)
{
    Database found = {0};
    for (const char *folder = real_folder(subject); folder; folder = parent_folder(folder))
        for (size_t i = 0; i < 2 && !found.lists_subject; i++) {
            const char *path =
                path_from(folder, i ? "build/compile_commands.json" : "compile_commands.json");
            Database other = read_database(path, subject, remarks);
            bool better = other.lists_subject || !found.path;
            database_free(better ? &found : &other);
            found = better ? other : found;
        }
    return found;
}

void database_free(Database *database)
{
    cJSON_Delete(database->json);
    free(database->entries);
    *database = (Database){0};
}

/* As a shell would, but expanding nothing. */
static void split_command(const char *at, Words *words)
{
    while (*(at += strspn(at, " \t\n"))) {
        Buffer word = {0};
        for (char quote = 0; *at && (quote || !strchr(" \t\n", *at)); at++) {
            if (quote ? *at == quote : *at == '"' || *at == '\'') {
                quote = (char)(quote ? 0 : *at);
                continue;
            }
            at += *at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\$`", at[1])));
            buffer_add(&word, at, 1);
        }
        words_take(words, buffer_text(&word));
    }
}

static Words entry_words(const Entry *entry)
{
    Words words = {0};
    const cJSON *item;
    if (cJSON_IsString(entry->command))
        split_command(entry->command->valuestring, &words);
    cJSON_ArrayForEach(item, entry->command)
    {
        if (cJSON_IsString(item))
            words_add(&words, "%s", item->valuestring);
    }
    return words;
}

/* Returns how many of the following words it used. */
static size_t take_flag(const Entry *entry, const char *flag, const char *next, Words *flags)
{
    if (next && (is_listed(flag, "-Xclang -include-pch -o")))
        return 1;
    if (next && is_listed(flag, "-D -U")) {
        words_add(flags, "%s%s", flag, next);
        return 1;
    }
    for (size_t i = 0; i < COUNT_OF(with_paths); i++) {
        size_t length = strlen(with_paths[i]);
        if (strncmp(flag, with_paths[i], length) != 0 || !(flag[length] || next))
            continue;
        const char *value = flag[length] ? flag + length : next;
        const char *path = path_from(entry->folder, value);
        words_add(flags, "%s", with_paths[i]);
        /* A forced header that is not there is looked for among the other headers. */
        words_add(flags, "%s",
                  is_listed(with_paths[i], "-include -imacros") && access(path, F_OK) ? value
                                                                                      : path);
        return !flag[length];
    }
    for (size_t i = 0; i < COUNT_OF(meaningful); i++)
        if (fnmatch(meaningful[i], flag, 0) == 0)
            words_add(flags, "%s", flag);
    return 0;
}

void entry_flags(const Entry *entry, Words *flags)
{
    Words words = entry_words(entry);
    for (size_t i = 1; i < words_count(&words); i++)
        i += take_flag(entry, words_list(&words)[i], words_list(&words)[i + 1], flags);
    words_free(&words);
}

bool entry_is_cpp(const Entry *entry)
{
    Words words = entry_words(entry);
    bool cpp = is_cpp_source(entry->file) || words_contain(&words, "c++") ||
               words_contain(&words, "-xc++") ||
               (words_count(&words) && strstr(words_list(&words)[0], "++"));
    words_free(&words);
    return cpp;
}
