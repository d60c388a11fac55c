// A file system in memory: a hash table of paths, and a linked list of the entries of each folder.
#include "pipeline/base/memory_files.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"

#include <errno.h>
#include <string.h>

// Allocates nothing, so that several threads can look up files at once.
static const memory_file *find_entry(const memory_files *files, const char *path) {
    char simplified[OS_PATH_SIZE];
    if (strlen(path) >= sizeof simplified) return NULL;
    path_simplify_into(path, simplified);
    uint32_t index = hash_table_find_name(&files->index_by_path, simplified);
    return index == KILN_NONE ? NULL : &files->entries.items[index];
}

static int get_status(void *context, const char *path, file_status *status) {
    const memory_file *entry = find_entry(context, path);
    if (!entry) return ENOENT;
    *status = (file_status){entry->is_folder ? FILE_FOLDER : FILE_REGULAR, entry->content.size, 0};
    return 0;
}

static int read_file(void *context, const char *path, void *data, size_t *size) {
    const memory_file *entry = find_entry(context, path);
    if (!entry) return ENOENT;
    if (entry->content.size < *size) *size = entry->content.size;
    if (*size) memcpy(data, entry->content.data, *size);
    return entry->is_folder ? EISDIR : 0;
}

static int list_folder(void *context, const char *folder, file_visitor *visit,
                       void *visit_context) {
    const memory_files *files = context;
    const memory_file *entry = find_entry(files, folder);
    if (!entry) return ENOENT;
    for (uint32_t i = entry->first_child; i != KILN_NONE; i = files->entries.items[i].next_sibling)
        if (!visit(visit_context, path_name(files->entries.items[i].path))) break;
    return entry->is_folder ? 0 : ENOTDIR;
}

memory_files *memory_files_create(arena *memory) {
    memory_files *files = ALLOC(memory, memory_files, 1);
    files->system = (file_system){get_status, read_file, list_folder, NULL, files};
    files->index_by_path.memory = memory;
    return files;
}

// Returns the index of the entry at a simplified path. A new entry starts as a folder.
static uint32_t find_or_add_entry(memory_files *files, const char *path) {
    arena *memory = files->index_by_path.memory;
    uint32_t index = hash_table_add_name(&files->index_by_path, path, files->entries.count);
    if (index < files->entries.count) return index;
    PUSH(memory, files->entries, (memory_file){path, true, {0}, KILN_NONE, KILN_NONE});
    const char *name = path_name(path);
    if (!*name || string_equal(name, "..")) return index;
    uint32_t parent = find_or_add_entry(files, path_folder(memory, path));
    files->entries.items[index].next_sibling = files->entries.items[parent].first_child;
    files->entries.items[parent].first_child = index;
    return index;
}

void memory_files_add(memory_files *files, const char *path, bytes content) {
    uint32_t index = find_or_add_entry(files, path_simplify(files->index_by_path.memory, path));
    files->entries.items[index].is_folder = false;
    files->entries.items[index].content = content;
}
