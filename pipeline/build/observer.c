#include "pipeline/build/observer.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"

typedef struct sighting {
    bool exists, is_file, was_read;
    uint64_t stamp, size;
    digest content;
} sighting;

observer observer_make(arena *memory, const project *tree) {
    return (observer){memory, tree, {.memory = memory}, .folders = folder_cache_make(memory)};
}

static sighting *examine(observer *eyes, const char *path) {
    uint32_t index = hash_table_add_name(&eyes->places, path, eyes->sightings.count);
    if (index == eyes->sightings.count) {
        os_file_info facts = os_stat(*path ? path : ".");
        sighting seen = {facts.kind != OS_MISSING, facts.kind == OS_REGULAR,
                         .stamp = stamp_if_stable(facts), .size = facts.size};
        PUSH(eyes->memory, eyes->sightings, seen);
    }
    return &eyes->sightings.items[index];
}

static dependency observe_content(observer *eyes, const char *path) {
    sighting *seen = examine(eyes, path);
    if (seen->is_file && !seen->was_read) {
        // A file that is larger than this is no source and no output.
        const uint64_t most_bytes = UINT32_MAX;
        bytes file = {0};
        if (seen->size <= most_bytes && file_load(eyes->memory, path, &file) == 0)
            seen->content = digest_of(file.data, file.size);
        arena_free(eyes->memory, (void *)file.data);
        seen->was_read = true;
    }
    return (dependency){DEPENDS_ON_CONTENT, seen->exists, path, NULL, seen->content, seen->stamp};
}

dependency observe(observer *eyes, dependency_kind kind, const char *path) {
    if (kind == DEPENDS_ON_CONTENT) return observe_content(eyes, path);
    dependency now = {.kind = kind, .path = path};
    if (kind == DEPENDS_ON_PRESENCE) {
        now.found = examine(eyes, path)->is_file;
        return now;
    }
    const asset *other = project_find(eyes->tree, path);
    now.found = other != NULL;
    if (other && other->how) now.content = digest_add_string(now.content, other->how->text);
    return now;
}

uint64_t observe_size(observer *eyes, const char *path) { return examine(eyes, path)->size; }

static dependency observe_again(observer *eyes, const dependency *needed) {
    return needed->kind == DEPENDS_ON_SEARCH
               ? folder_observe(eyes->folders, needed->path, needed->pattern)
               : observe(eyes, needed->kind, needed->path);
}

bool still_holds(observer *eyes, dependency *needed) {
    if (needed->stamp != NO_STAMP && needed->stamp == examine(eyes, needed->path)->stamp)
        return true;
    dependency now = observe_again(eyes, needed);
    if (now.found != needed->found || !digest_equal(now.content, needed->content)) return false;
    eyes->has_new_stamps |= now.stamp != needed->stamp;
    needed->stamp = now.stamp;
    return true;
}

const char *describe_change(observer *eyes, const dependency *needed) {
    arena *memory = eyes->memory;
    dependency now = observe_again(eyes, needed);
    const char *path = path_simplify(memory, needed->path);
    if (needed->kind == DEPENDS_ON_SETTINGS)
        return string_format(memory, "the options of %s changed", path);
    if (needed->kind == DEPENDS_ON_SEARCH && !needed->found) {
        string_list names = folder_list(memory, needed->path);
        EACH(const char *, name, names) {
            if (string_matches(*name, needed->pattern, true))
                return string_format(memory, "%s appeared", path_join(memory, path, *name));
        }
    }
    if (needed->kind == DEPENDS_ON_SEARCH) path = path_join(memory, path, needed->pattern);
    return string_format(memory, "%s %s", path,
                         !now.found      ? "is gone"
                         : needed->found ? "changed"
                                         : "appeared");
}
