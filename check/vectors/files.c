/* Finds and reads vector files. Every one is checked whole before any case runs. */
#include "check/vectors/vectors.h"

#include "base/system/paths.h"
#include "check/bundle.h"

#include <stdlib.h>
#include <string.h>

static void add_file(VectorFiles *read, const char *name, const uint8_t *data, size_t size)
{
    words_add(&read->names, "%s", name);
    read->files = checked(realloc(read->files, read->names.count * sizeof *read->files));
    VectorFile *file = &read->files[read->names.count - 1];
    Problem problem;
    if (!vector_file_parse(file, data, size, &problem))
        refuse("%s: %s", name, problem.message);
    else if (file->count == 0)
        refuse("%s: no cases", name);
}

static void add_path(VectorFiles *read, const char *path)
{
    Words entries = {0};
    Buffer content = {0};
    bool folder = strcmp(path, "-") != 0 && is_folder(path, true);
    if (!(folder ? words_add_folder(&entries, path, "") : buffer_read_file(&content, path)))
        refuse("cannot read %s: %s", path, last_error());
    else if (!folder)
        add_file(read, strcmp(path, "-") == 0 ? "standard input" : path, content.data,
                 content.size);
    for (size_t i = 0; i < entries.count && !refusal(); i++) {
        const char *entry = entries.list[i];
        if (is_folder(entry, false) ||
            (has_ending(entry, ".json .JSON .Json") && !has_ending(entry, ".schema.json")))
            add_path(read, entry);
    }
    buffer_free(&content);
}

static void release_files(void *thing)
{
    VectorFiles *read = thing;
    for (size_t i = 0; i < read->names.count; i++)
        vector_file_free(&read->files[i]);
    free(read->files);
}

const VectorFiles *vector_files_read(const Words *paths)
{
    VectorFiles *read = keep(allocate(1, sizeof *read));
    keep_with(release_files, read);
    for (size_t i = 0; i < paths->count && !refusal(); i++) {
        size_t before = read->names.count;
        add_path(read, paths->list[i]);
        if (read->names.count == before)
            refuse("%s: no cases: the folder holds no .json file", paths->list[i]);
    }
    for (const Bundled *each = bundle; paths->count == 0 && each->name; each++)
        if (has_ending(each->name, ".json"))
            add_file(read, each->name, each->start, (size_t)(each->end - each->start));
    return refusal() ? NULL : read;
}
