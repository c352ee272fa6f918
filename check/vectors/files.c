/* Finds and reads vector files. Every one is checked whole before any case runs. */
#include "check/vectors/vectors.h"

#include "check/bundle.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool add_file(Words *names, Buffer *files, const char *name, const uint8_t *data,
                     size_t size)
{
    VectorFile file;
    Problem problem;
    if (!vector_file_parse(&file, data, size, &problem))
        return refuse("%s: %s", name, problem.message);
    words_add(names, "%s", name);
    buffer_add(files, &file, sizeof file);
    if (file.count == 0)
        return refuse("%s: no cases", name);
    return true;
}

static bool is_folder(const char *path, bool through_links)
{
    struct stat status;
    return (through_links ? stat : lstat)(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static void add_path(Words *names, Buffer *files, const char *path)
{
    Words entries = {0};
    Buffer content = {0};
    bool folder = strcmp(path, "-") != 0 && is_folder(path, true);
    if (!(folder ? words_add_folder(&entries, path, "") : buffer_read_file(&content, path)))
        refuse("cannot read %s: %s", path, last_error());
    else if (!folder)
        add_file(names, files, strcmp(path, "-") == 0 ? "standard input" : path, content.data,
                 content.size);
    for (size_t i = 0; i < entries.count && !refusal(); i++) {
        const char *entry = entries.list[i];
        if (is_folder(entry, false) ||
            (has_ending(entry, ".json .JSON .Json") && !has_ending(entry, ".schema.json")))
            add_path(names, files, entry);
    }
    buffer_free(&content);
}

bool vector_files_read(const Words *paths, VectorFiles *read)
{
    Words names = {0};
    Buffer files = {0};
    for (size_t i = 0; i < paths->count && !refusal(); i++) {
        size_t before = files.size;
        add_path(&names, &files, paths->list[i]);
        if (files.size == before)
            refuse("%s: no cases: the folder holds no .json file", paths->list[i]);
    }
    for (const Bundled *each = bundle; paths->count == 0 && each->name; each++)
        if (has_ending(each->name, ".json"))
            add_file(&names, &files, each->name, each->start, (size_t)(each->end - each->start));
    *read = (VectorFiles){names, (VectorFile *)(void *)files.data};
    return !refusal();
}

void vector_files_free(VectorFiles *files)
{
    for (size_t i = 0; i < files->names.count; i++)
        vector_file_free(&files->files[i]);
    free(files->files);
}
