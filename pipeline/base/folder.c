#include "pipeline/base/folder.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"

#include <stdlib.h>
#include <string.h>

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

typedef struct listing {
    arena *memory;
    os_listing folder;
    string_list names;
} listing;

static void collect_names(job *work, void *context) {
    (void)work;
    listing *list = context;
    while (os_next_entry(&list->folder))
        PUSH(list->memory, list->names, string_copy(list->memory, list->folder.name));
}

string_list folder_list(arena *memory, const char *folder) {
    listing list = {.memory = memory, .folder = os_begin_listing(folder)};
    bool listed = job_run(memory->owner, collect_names, &list);
    os_end_listing(&list.folder);
    if (!listed) job_abort(memory->owner);
    if (list.names.count)
        qsort(list.names.items, list.names.count, sizeof(const char *), compare_names);
    return list.names;
}

typedef struct known_folder {
    string_list names; // sorted as if in lower case, so that those with one prefix lie together
    uint64_t stamp;
} known_folder;

typedef struct folder_cache {
    hash_table places;
    LIST(known_folder) folders;
} folder_cache;

folder_cache *folder_cache_make(arena *memory) {
    folder_cache *cache = ALLOC(memory, folder_cache, 1);
    cache->places.memory = memory;
    return cache;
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

static known_folder look_up(folder_cache *cache, const char *path) {
    uint32_t index = hash_table_find_name(&cache->places, path);
    if (index != KILN_NONE) return cache->folders.items[index];
    // The stamp comes first, so that a change during the listing makes it stale.
    known_folder folder = {.stamp = stamp_if_stable(os_stat(*path ? path : "."))};
    folder.names = folder_list(cache->places.memory, path);
    if (folder.names.count)
        qsort(folder.names.items, folder.names.count, sizeof(const char *), compare_folded);
    hash_table_add_name(&cache->places, path,
                        APPEND(cache->places.memory, cache->folders, &folder, 1));
    return folder;
}

static dependency search(folder_cache *cache, const char *path, const char *pattern, arena *memory,
                         string_list *matches) {
    known_folder folder = look_up(cache, path);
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
    if (matches->count) qsort(matches->items, matches->count, sizeof *names, compare_names);

    dependency noted = {.kind = DEPENDS_ON_SEARCH,
                        .path = path,
                        .pattern = pattern,
                        .found = matches->count > 0,
                        .stamp = folder.stamp};
    EACH(const char *, name, *matches) {
        noted.content = digest_add_string(noted.content, *name);
    }
    return noted;
}

string_list folder_match(job *work, const char *folder, const char *pattern) {
    if (!work->folders) work->folders = folder_cache_make(work->memory);
    string_list matches = {0};
    dependency noted = search(work->folders, string_copy(work->memory, folder),
                              string_copy(work->memory, pattern), work->memory, &matches);
    PUSH(work->memory, work->dependencies, noted);
    return matches;
}

dependency folder_observe(folder_cache *cache, const char *folder, const char *pattern) {
    string_list matches = {0};
    dependency noted = search(cache, folder, pattern, cache->places.memory, &matches);
    arena_free(cache->places.memory, matches.items);
    return noted;
}
