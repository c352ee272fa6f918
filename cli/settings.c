#include "cli/settings.h"

#include "base/system/paths.h"
#include "cli/spec_forms.h"
#include "oracle/vectors/bytes.h"

#include <string.h>
#include <sys/stat.h>

/* Those that pick entries, and change none. */
#define PICKING_CLAUSES (IGNORE_CASE | NO_OVERLAP | BOUNDED | FROM_START | LAST_MATCH | ANY_UNIT)

typedef struct {
    const char *path, *folder;
    JsonText json;
} Settings;

const char *settings_at(const char *path)
{
    const char *file = is_folder(path, true) ? path_below(path, SETTINGS_NAME) : path;
    struct stat status;
    return strcmp(file_name(file), SETTINGS_NAME) == 0 && lstat(file, &status) == 0 ? file : NULL;
}

/* Gives the task's refusal its place in the file. */
static bool blame(const Settings *s, const cJSON *item)
{
    const char *cause = take_refusal();
    return refuse("%s: line %zu: %s", s->path, json_line_of(&s->json, item), cause);
}

#define REJECT(s, item, ...) (refuse(__VA_ARGS__), blame(s, item))

static bool has_right_keys(const Settings *s, const cJSON *object, const Words *keys)
{
    for (const cJSON *item = object->child; item; item = item->next) {
        if (!words_contain(keys, item->string))
            return REJECT(s, item, "unknown key \"%.60s\"; the nearest is \"%s\"", item->string,
                          nearest_word(keys, item->string));
        if (member(object, item->string) != item)
            return REJECT(s, item, "duplicate key \"%s\"", item->string);
    }
    return true;
}

static bool is_text(const cJSON *item)
{
    return cJSON_IsString(item) && !strstr(item->valuestring, JSON_NUL);
}

static bool read_list(const Settings *s, const cJSON *list, Words *words)
{
    bool is_right = cJSON_IsArray(list);
    for (const cJSON *item = is_right ? list->child : NULL; item && is_right; item = item->next) {
        is_right = is_text(item);
        ADD_WORDS(words, item->valuestring);
    }
    return is_right || REJECT(s, list, "\"%s\" must be a list of strings", list->string);
}

/* As the command line would have it. NULL for an option that is not given, or if the task is refused. */
static const char *value_of(const Settings *s, const Option *option, const cJSON *item)
{
    Problem problem;
    Words words = {0};
    if (option->type == SPEC_LIST)
        return read_list(s, item, &words) && words.count ? words_joined(&words, ",") : NULL;
    if (option->type == SPEC_TEXT && is_text(item) && *item->valuestring)
        return kept("%s", item->valuestring);
    if (option->type == SPEC_FLAG && cJSON_IsBool(item))
        return cJSON_IsTrue(item) ? "" : NULL;
    if (option->type != SPEC_NUMBER)
        REJECT(s, item, "\"%s\" must be %s", item->string,
               option->type == SPEC_FLAG ? "true or false" : "a string that is not empty");
    else if (check_whole(item, item->string, 0, LARGEST_SETTING, &problem))
        return kept("%.0f", item->valuedouble);
    else
        REJECT(s, item, "%s", problem.message);
    return NULL;
}

/* A command could do anything, so no file can ask for one. */
static bool is_setting(const Option *option)
{
    return option->type != NOT_IN_SPEC && strcmp(option->name, "exec") != 0;
}

static Words keys_of_an_entry(void)
{
    Words keys = {0};
    for (const Option *option = option_table(&(Options){0}); option->name; option++)
        if (is_setting(option))
            ADD_WORDS(&keys, json_key(option));
    words_add_each(&keys, "flags confined comment");
    return keys;
}

static bool read_own_keys(const Settings *s, const cJSON *entry, Spec *spec)
{
    const cJSON *flags = member(entry, "flags");
    const cJSON *confined = member(entry, "confined");
    const cJSON *comment = member(entry, "comment");
    if (confined && !cJSON_IsBool(confined))
        return REJECT(s, confined, "\"confined\" must be true or false");
    if (comment && !cJSON_IsString(comment))
        return REJECT(s, comment, "\"comment\" must be a string");
    spec->is_confined = cJSON_IsTrue(confined);
    return !flags || read_list(s, flags, &spec->flags);
}

static const char *from_folder(const char *path, const char *folder)
{
    return path_below(folder, path);
}

static bool read_entry(const Settings *s, const cJSON *entry, Spec *spec)
{
    Words keys = keys_of_an_entry();
    if (!has_right_keys(s, entry, &keys))
        return false;
    Options options = {.subject.claims = {NO_LIMITS}};
    for (const Option *option = option_table(&options); option->name; option++) {
        const cJSON *item = is_setting(option) ? member(entry, json_key(option)) : NULL;
        const char *value = item ? value_of(s, option, item) : NULL;
        if (refusal())
            return false;
        if (value)
            apply_option(&options, option, value);
        if (refusal())
            return blame(s, item);
    }
    *spec = options.subject;
    if (!spec->name)
        return REJECT(s, entry, "this entry has no \"file\"");
    if (!read_own_keys(s, entry, spec))
        return false;
    /* A bare name would be taken for a built-in's, or for a library of the system. */
    spec->name = path_below(s->folder, spec->name);
    const Language *language = source_language(spec->name);
    if (!language && !strchr(spec->name, '/'))
        spec->name = as_operand(spec->name);
    if (language && language->move_flags)
        spec->flags = language->move_flags(&spec->flags, from_folder, s->folder);
    return complete_spec(spec) || blame(s, entry);
}

static bool is_picked(const Spec *entry, const Spec *told)
{
    if (told->claims.contract & ~entry->claims.contract & PICKING_CLAUSES)
        return false;
    if (told->shape_given && entry->shape_given && told->claims.shape != entry->claims.shape)
        return false;
    return !told->symbol || (entry->symbol && is_called(entry->symbol, told->symbol));
}

static Spec with_options(const Spec *entry, const Spec *told)
{
    Options given = {.subject = spec_for_file(told, entry->name)};
    given.subject.symbol = NULL;
    Options options = {.subject = *entry};
    const Option *from = option_table(&given);
    for (const Option *to = option_table(&options); to->name; to++, from++) {
        const char *value = given_value(from, &given.subject);
        if (value)
            apply_option(&options, to, value);
    }
    words_join(&options.subject.flags, &given.subject.flags);
    complete_spec(&options.subject);
    return options.subject;
}

static bool has_right_header(const Settings *s)
{
    const cJSON *root = s->json.root;
    const cJSON *version = member(root, "format");
    Words keys = words_of("format searches comment $schema");
    Problem problem;
    if (!cJSON_IsObject(root))
        return REJECT(s, root, "it must be an object with \"format\" and \"searches\"");
    /* A newer format may have keys that this one lacks, so its number is read first. */
    if (version && !check_whole(version, "format", 1, LARGEST_SETTING, &problem))
        return REJECT(s, version, "%s", problem.message);
    if (version && version->valuedouble > NEWEST_SETTINGS_FORMAT)
        return REJECT(s, version, "format %.0f is newer than this kmpcheck, which reads up to %d",
                      version->valuedouble, NEWEST_SETTINGS_FORMAT);
    if (!has_right_keys(s, root, &keys))
        return false;
    if (!version)
        return REJECT(s, root, "\"format\" is missing; add \"format\": 1");
    const cJSON *searches = member(root, "searches");
    if (!cJSON_IsArray(searches) || !searches->child)
        return REJECT(s, searches ? searches : root,
                      "\"searches\" must be a list with an entry for each search");
    return true;
}

static bool read_entries(const Settings *s, const Spec *told, Leads *leads)
{
    const cJSON *searches = member(s->json.root, "searches");
    for (const cJSON *entry = searches->child; entry; entry = entry->next) {
        Spec spec;
        if (!cJSON_IsObject(entry))
            return REJECT(s, searches, "each of \"searches\" must be an object");
        if (!read_entry(s, entry, &spec))
            return false;
        if (is_picked(&spec, told))
            APPEND(leads, (Lead){with_options(&spec, told), spec.symbol, .is_told = true,
                                 .status = PASSED});
    }
    return !refusal();
}

bool read_settings(const char *path, const Spec *told, Leads *leads)
{
    if (told->call)
        return refuse("--call is for one search; give it in that entry of %s", path);
    Buffer content = kept_file(path);
    if (!content.data)
        return refuse("cannot read %s: %s", path, last_error());
    const char *folder = parent_folder(path);
    Settings s = {path, .folder = folder ? folder : "."};
    Problem problem;
    bool is_read = json_text_parse(&s.json, content.data, content.size, &problem)
                       ? has_right_header(&s) && read_entries(&s, told, leads)
                       : refuse("%s: %s", path, problem.message);
    json_text_free(&s.json);
    return is_read;
}
