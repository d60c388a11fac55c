// Compares recorded dependencies with the current state of the files.
#include "pipeline/build/dependency_checker.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/md5_folder.h"
#include "pipeline/os/files.h"

typedef struct file_state {
    bool exists, is_file, was_read;
    uint64_t stamp, size;
    digest content;
} file_state;

dependency_checker dependency_checker_make(arena *memory, const project *tree) {
    return (dependency_checker){
        memory, tree, {.memory = memory}, .folders = folder_cache_make(memory)};
}

static file_state *get_file_state(dependency_checker *checker, const char *path) {
    uint32_t index = hash_table_add_name(&checker->index_by_name, path, checker->files.count);
    if (index == checker->files.count) {
        os_file_info info = os_stat(*path ? path : ".");
        file_state state = {info.kind != OS_MISSING, info.kind == OS_REGULAR,
                            .stamp = stamp_if_stable(info), .size = info.size};
        PUSH(checker->memory, checker->files, state);
    }
    return &checker->files.items[index];
}

static dependency query_content(dependency_checker *checker, const char *path) {
    file_state *state = get_file_state(checker, path);
    if (state->is_file && !state->was_read) {
        // A file that is larger than this is no source and no output.
        const uint64_t max_bytes = UINT32_MAX;
        bytes file = {0};
        if (state->size <= max_bytes && file_load(checker->memory, path, &file) == 0)
            state->content = digest_of(file.data, file.size);
        arena_free(checker->memory, (void *)file.data);
        state->was_read = true;
    }
    return (dependency){DEPENDS_ON_CONTENT, state->exists, path, NULL,
                        state->content,     state->stamp};
}

dependency dependency_query(dependency_checker *checker, dependency_kind kind, const char *path) {
    if (kind == DEPENDS_ON_CONTENT) return query_content(checker, path);
    dependency current = {.kind = kind, .path = path};
    if (kind == DEPENDS_ON_PRESENCE) {
        current.found = get_file_state(checker, path)->is_file;
        return current;
    }
    const project_asset *other = project_find(checker->tree, path);
    current.found = other != NULL;
    if (other && other->settings)
        current.content = digest_add_string(current.content, other->settings->text);
    return current;
}

uint64_t dependency_file_size(dependency_checker *checker, const char *path) {
    return get_file_state(checker, path)->size;
}

static dependency query_again(dependency_checker *checker, const dependency *input) {
    if (md5_is_clip_search(input)) return md5_observe_clips(checker->folders, input);
    return input->kind == DEPENDS_ON_SEARCH
               ? folder_observe(checker->folders, input->path, input->pattern)
               : dependency_query(checker, input->kind, input->path);
}

bool dependency_is_current(dependency_checker *checker, dependency *input) {
    if (input->stamp != NO_STAMP && input->stamp == get_file_state(checker, input->path)->stamp)
        return true;
    dependency current = query_again(checker, input);
    if (current.found != input->found || !digest_equal(current.content, input->content))
        return false;
    checker->has_new_stamps |= current.stamp != input->stamp;
    input->stamp = current.stamp;
    return true;
}

const char *dependency_describe_change(dependency_checker *checker, const dependency *input) {
    arena *memory = checker->memory;
    dependency current = query_again(checker, input);
    const char *path = path_simplify(memory, input->path);
    if (input->kind == DEPENDS_ON_SETTINGS)
        return string_format(memory, "the options of %s changed", path);
    if (md5_is_clip_search(input))
        return string_format(memory, "its clips among %s changed",
                             path_join(memory, path, "*.md5anim"));
    if (input->kind == DEPENDS_ON_SEARCH && !input->found) {
        string_list names = folder_list(memory, input->path);
        EACH(const char *, name, names) {
            if (string_matches(*name, input->pattern, true))
                return string_format(memory, "%s appeared", path_join(memory, path, *name));
        }
    }
    if (input->kind == DEPENDS_ON_SEARCH) path = path_join(memory, path, input->pattern);
    return string_format(memory, "%s %s", path,
                         !current.found ? "is gone"
                         : input->found ? "changed"
                                        : "appeared");
}
