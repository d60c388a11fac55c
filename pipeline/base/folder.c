// Lists folders through the job's file system, and searches the cached listings by pattern.
#include "pipeline/base/folder.h"

#include "pipeline/base/file_system.h"
#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

typedef struct listing {
    arena *memory;
    string_list names;
    const char *current;
    bool failed;
} listing;

static void add_current_name(job *work, void *context) {
    (void)work;
    listing *list = context;
    PUSH(list->memory, list->names, string_copy(list->memory, list->current));
}

// Catches a failed allocation, which must not jump across the file system's code.
static bool visit_name(void *context, const char *name) {
    listing *list = context;
    list->current = name;
    list->failed |= !job_run(list->memory->owner, add_current_name, list);
    return !list->failed;
}

string_list folder_list(arena *memory, const char *folder) {
    const file_system *files = job_files(memory->owner);
    listing list = {.memory = memory};
    files->list(files->context, folder, visit_name, &list);
    if (list.failed) job_abort(memory->owner);
    if (list.names.count)
        qsort(list.names.items, list.names.count, sizeof(const char *), compare_names);
    return list.names;
}

typedef struct cached_folder {
    string_list names; // sorted as if in lower case, so that those with one prefix lie together
    uint64_t stamp;
    string_list subfolders; // valid once `has_subfolder_list` is set
    bool has_subfolder_list;
} cached_folder;

typedef struct folder_cache {
    hash_table index_by_path;
    LIST(cached_folder) folders;
    hash_table index_by_key;
    LIST(void *) values;
} folder_cache;

folder_cache *folder_cache_make(arena *memory) {
    folder_cache *cache = ALLOC(memory, folder_cache, 1);
    cache->index_by_path.memory = cache->index_by_key.memory = memory;
    return cache;
}

arena *folder_cache_memory(const folder_cache *cache) { return cache->index_by_path.memory; }

void *folder_cache_find(const folder_cache *cache, const char *key) {
    uint32_t index = hash_table_find_name(&cache->index_by_key, key);
    return index == KILN_NONE ? NULL : cache->values.items[index];
}

void folder_cache_add(folder_cache *cache, const char *key, void *value) {
    PUSH(folder_cache_memory(cache), cache->values, value);
    hash_table_add_name(&cache->index_by_key, key, cache->values.count - 1);
}

static int compare_prefixes(const char *a, const char *b, size_t length) {
    for (; length; length--, a++, b++) {
        int difference = (uint8_t)ascii_lower(*a) - (uint8_t)ascii_lower(*b);
        if (difference || !*a) return difference;
    }
    return 0;
}

static int compare_folded(const void *a, const void *b) {
    return compare_prefixes(*(const char *const *)a, *(const char *const *)b, SIZE_MAX);
}

static cached_folder get_folder(folder_cache *cache, const char *path) {
    uint32_t index = hash_table_find_name(&cache->index_by_path, path);
    if (index != KILN_NONE) return cache->folders.items[index];
    // The stamp comes first, so that a change during the listing makes it stale.
    const file_system *files = job_files(cache->index_by_path.memory->owner);
    file_status status;
    cached_folder folder = {
        .stamp = files->get_status(files->context, path, &status) ? NO_STAMP : status.stamp};
    folder.names = folder_list(cache->index_by_path.memory, path);
    if (folder.names.count)
        qsort(folder.names.items, folder.names.count, sizeof(const char *), compare_folded);
    hash_table_add_name(&cache->index_by_path, path,
                        APPEND(cache->index_by_path.memory, cache->folders, &folder, 1));
    return folder;
}

// The pattern that stands for all subfolders. No name can match it, because of the slash.
static const char SUBFOLDERS[] = "*/";

static string_list get_subfolders(folder_cache *cache, const char *path) {
    arena *memory = cache->index_by_path.memory;
    const file_system *files = job_files(memory->owner);
    cached_folder *folder =
        &cache->folders.items[hash_table_find_name(&cache->index_by_path, path)];
    for (uint32_t i = 0; !folder->has_subfolder_list && i < folder->names.count; i++) {
        const char *name = folder->names.items[i];
        file_status status;
        if (*name != '.' &&
            !files->get_status(files->context, path_join(memory, path, name), &status) &&
            status.kind == FILE_FOLDER)
            PUSH(memory, folder->subfolders, name);
    }
    folder->has_subfolder_list = true;
    return folder->subfolders;
}

// Appends the names that match `pattern`, and returns the search as a dependency.
static dependency search(folder_cache *cache, const char *path, const char *pattern, arena *memory,
                         string_list *matches) {
    cached_folder folder = get_folder(cache, path);
    const char **names = folder.names.items;
    size_t literal = strcspn(pattern, "*");
    uint32_t at = 0;
    for (uint32_t end = folder.names.count; at < end;) {
        uint32_t middle = at + (end - at) / 2;
        if (compare_prefixes(names[middle], pattern, literal) < 0)
            at = middle + 1;
        else
            end = middle;
    }
    for (; at < folder.names.count && compare_prefixes(names[at], pattern, literal) == 0; at++)
        if (string_matches(names[at], pattern, true)) PUSH(memory, *matches, names[at]);
    if (string_equal(pattern, SUBFOLDERS)) {
        string_list subfolders = get_subfolders(cache, path);
        APPEND(memory, *matches, subfolders.items, subfolders.count);
    }
    if (matches->count) qsort(matches->items, matches->count, sizeof *names, compare_names);

    dependency result = {.kind = DEPENDS_ON_SEARCH,
                         .path = path,
                         .pattern = pattern,
                         .found = matches->count > 0,
                         .stamp = folder.stamp};
    EACH(const char *, name, *matches) {
        result.content = digest_add_string(result.content, *name);
    }
    return result;
}

string_list folder_match(job *work, const char *folder, const char *pattern) {
    if (!work->folders) work->folders = folder_cache_make(work->memory);
    string_list matches = {0};
    dependency result = search(work->folders, string_copy(work->memory, folder),
                               string_copy(work->memory, pattern), work->memory, &matches);
    PUSH(work->memory, work->dependencies, result);
    return matches;
}

string_list folder_match_subfolders(job *work, const char *folder) {
    return folder_match(work, folder, SUBFOLDERS);
}

dependency folder_observe(folder_cache *cache, const char *folder, const char *pattern) {
    string_list matches = {0};
    dependency result = search(cache, folder, pattern, cache->index_by_path.memory, &matches);
    arena_free(cache->index_by_path.memory, matches.items);
    return result;
}
