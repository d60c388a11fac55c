#include "pipeline/base/folder.h"

#include "pipeline/base/string.h"
#include "pipeline/base/table.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

typedef struct listing {
    arena *memory;
    DIR *folder;
    string_list names;
} listing;

static void collect_names(job *work, void *context) {
    (void)work;
    listing *list = context;
    for (struct dirent *entry; (entry = readdir(list->folder));) {
        if (string_equal(entry->d_name, ".") || string_equal(entry->d_name, "..")) continue;
        PUSH(list->memory, list->names, string_copy(list->memory, entry->d_name));
    }
}

string_list folder_list(arena *memory, const char *folder) {
    listing list = {.memory = memory, .folder = opendir(*folder ? folder : ".")};
    if (!list.folder) return list.names;
    bool listed = job_run(memory->owner, collect_names, &list);
    closedir(list.folder);
    if (!listed) job_abandon(memory->owner);
    if (list.names.count)
        qsort(list.names.items, list.names.count, sizeof(const char *), compare_names);
    return list.names;
}

typedef struct folder_cache {
    table places;
    LIST(string_list) listings;
} folder_cache;

string_list folder_match(job *work, const char *folder, const char *pattern) {
    if (!work->folders) {
        work->folders = TAKE(work->memory, folder_cache, 1);
        work->folders->places.memory = work->memory;
    }
    folder_cache *cache = work->folders;
    uint32_t index = table_add_name(&cache->places, folder, cache->listings.count);
    if (index == cache->listings.count)
        PUSH(work->memory, cache->listings, folder_list(work->memory, folder));

    string_list matches = {0};
    EACH(const char *, name, cache->listings.items[index]) {
        if (string_matches(*name, pattern, true)) PUSH(work->memory, matches, *name);
    }
    dependency search = {string_copy(work->memory, folder), string_copy(work->memory, pattern),
                         matches.count > 0};
    PUSH(work->memory, work->dependencies, search);
    return matches;
}
