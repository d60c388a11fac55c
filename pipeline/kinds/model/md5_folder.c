#include "pipeline/kinds/model/md5_folder.h"

#include "pipeline/base/file_system.h"
#include "pipeline/base/folder.h"
#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/import/import.h"

#include <string.h>

// A search's pattern is this, the mesh's name, and "/" and the codepage if there is one. No file's
// name contains a slash, so no ordinary pattern looks like it.
static const char PATTERN_PREFIX[] = "*.md5anim/";

typedef struct md5_folder {
    arena *memory;
    const char *path, *codepage;
    string_list meshes, clips;
    uint64_t stamp; // of all those files, from before any was read

    // The rest is filled in when it is first needed. The lists hold indices into `clips`.
    bool is_indexed;
    hash_table skeleton_by_mesh; // a mesh that cannot be read has no entry
    index_list *clips_by_skeleton;
    index_list unclaimed_clips; // those that cannot be read, or have no mesh's skeleton
    dependency_list files_read;
} md5_folder;

// Lists a folder's md5 files, or returns the cached list.
static md5_folder *get_folder(struct folder_cache *cache, const char *path, const char *codepage) {
    arena *memory = folder_cache_memory(cache);
    const char *key = string_format(memory, "md5 %s/%s", codepage ? codepage : "", path);
    md5_folder *cached = folder_cache_find(cache, key);
    if (cached) return cached;

    md5_folder folder = {.memory = memory,
                         .path = string_copy(memory, path),
                         .codepage = codepage ? string_copy(memory, codepage) : NULL};
    const file_system *files = job_files(memory->owner);
    string_list names = folder_list(memory, path);
    digest stamps = {0};
    bool is_stable = true;
    EACH(const char *, name, names) {
        bool is_mesh = string_matches(*name, "*.md5mesh", true);
        if (!is_mesh && !string_matches(*name, "*.md5anim", true)) continue;
        string_list *list = is_mesh ? &folder.meshes : &folder.clips;
        PUSH(memory, *list, *name);
        file_status status = {0};
        files->get_status(files->context, path_join(memory, path, *name), &status);
        is_stable &= status.stamp != NO_STAMP;
        stamps = digest_add(digest_add_string(stamps, *name), &status.stamp, sizeof status.stamp);
    }
    folder.stamp = is_stable ? stamps.low : NO_STAMP;
    cached = COPY(memory, &folder, 1);
    folder_cache_add(cache, key, cached);
    return cached;
}

typedef struct skeleton_reader {
    const char *codepage;
    digest skeleton;
} skeleton_reader;

// Hashes the name and the parent of each joint in the job's file.
static void hash_skeleton(job *task, void *context) {
    skeleton_reader *reader = context;
    scene model = import_scene(task, task->path, file_read(task, task->memory, task->path),
                               &(import_options){.codepage = reader->codepage});
    EACH(const scene_node, node, model.nodes) {
        if (node->flags & KILN_NODE_JOINT)
            reader->skeleton = digest_add(digest_add_string(reader->skeleton, node->name),
                                          &node->parent, sizeof node->parent);
    }
}

// Returns false if the file cannot be imported. The cook that uses the file reports why.
static bool read_skeleton(job *work, md5_folder *folder, const char *name, digest *skeleton) {
    const char *path = path_join(folder->memory, folder->path, name);
    RESERVE(folder->memory, folder->files_read, 1);
    skeleton_reader reader = {.codepage = folder->codepage};
    job task;
    job_begin_child(&task, work, path);
    bool is_valid = job_run(&task, hash_skeleton, &reader);
    if (task.dependencies.count) {
        PUSH(folder->memory, folder->files_read, task.dependencies.items[0]);
        LAST(folder->files_read).path = path;
    }
    work->out_of_memory |= task.out_of_memory;
    job_end(&task);
    if (work->out_of_memory) job_abort(work);
    job_check_cancelled(work);
    *skeleton = reader.skeleton;
    return is_valid;
}

// Reads each file once, and groups the clips by the skeleton that they share with a mesh.
static void index_folder(job *work, md5_folder *folder) {
    hash_table skeletons = {.memory = folder->memory};
    folder->skeleton_by_mesh = (hash_table){.memory = folder->memory};
    folder->clips_by_skeleton = ALLOC(folder->memory, index_list, folder->meshes.count);
    folder->unclaimed_clips.count = 0;
    digest skeleton;
    for (uint32_t i = 0; i < folder->meshes.count; i++)
        if (read_skeleton(work, folder, folder->meshes.items[i], &skeleton))
            hash_table_add_name(&folder->skeleton_by_mesh, folder->meshes.items[i],
                                hash_table_add(&skeletons, &skeleton, sizeof skeleton, i));
    for (uint32_t i = 0; i < folder->clips.count; i++) {
        uint32_t found = read_skeleton(work, folder, folder->clips.items[i], &skeleton)
                             ? hash_table_find(&skeletons, &skeleton, sizeof skeleton)
                             : KILN_NONE;
        index_list *list =
            found == KILN_NONE ? &folder->unclaimed_clips : &folder->clips_by_skeleton[found];
        PUSH(folder->memory, *list, i);
    }
    folder->is_indexed = true;
}

// Merges the clips that have the mesh's skeleton with those that no mesh claims. A mesh that is
// alone in its folder needs no index, and one that the index lacks must try every clip.
static string_list select_clips(job *work, md5_folder *folder, const char *mesh) {
    bool is_alone = folder->meshes.count == 1 && string_equal(folder->meshes.items[0], mesh);
    if (is_alone || folder->clips.count == 0) return folder->clips;
    if (!folder->is_indexed) index_folder(work, folder);
    uint32_t skeleton = hash_table_find_name(&folder->skeleton_by_mesh, mesh);
    if (skeleton == KILN_NONE) return folder->clips;
    index_list own = folder->clips_by_skeleton[skeleton], unclaimed = folder->unclaimed_clips;
    string_list names = {0};
    for (uint32_t a = 0, b = 0; a < own.count || b < unclaimed.count;) {
        bool is_own = b == unclaimed.count || (a < own.count && own.items[a] < unclaimed.items[b]);
        uint32_t clip = is_own ? own.items[a++] : unclaimed.items[b++];
        PUSH(work->memory, names, folder->clips.items[clip]);
    }
    return names;
}

static dependency make_search(const md5_folder *folder, const char *pattern, string_list names) {
    dependency search = {.kind = DEPENDS_ON_SEARCH,
                         .found = names.count > 0,
                         .path = folder->path,
                         .pattern = pattern,
                         .stamp = folder->stamp};
    EACH(const char *, name, names) {
        search.content = digest_add_string(search.content, *name);
    }
    return search;
}

string_list md5_find_clips(job *work, const char *mesh_path, const char *codepage) {
    const char *path = path_folder(work->memory, mesh_path), *mesh = path_name(mesh_path);
    if (!work->folders) work->folders = folder_cache_make(work->memory);
    md5_folder *folder = get_folder(work->folders, path, codepage);
    string_list names = select_clips(work, folder, mesh);
    if (folder->memory == work->memory) {
        folder_match(work, path, "*.md5anim");
        folder_match(work, path, "*.md5mesh");
        APPEND(work->memory, work->dependencies, folder->files_read.items,
               folder->files_read.count);
        return names;
    }
    const char *pattern = string_format(work->memory, "%s%s%s%s", PATTERN_PREFIX, mesh,
                                        codepage ? "/" : "", codepage ? codepage : "");
    PUSH(work->memory, work->dependencies, make_search(folder, pattern, names));
    return names;
}

bool md5_is_clip_search(const dependency *input) {
    return input->kind == DEPENDS_ON_SEARCH && string_starts_with(input->pattern, PATTERN_PREFIX);
}

dependency md5_observe_clips(struct folder_cache *cache, const dependency *recorded) {
    arena *memory = folder_cache_memory(cache);
    const char *name = recorded->pattern + strlen(PATTERN_PREFIX), *slash = strchr(name, '/');
    md5_folder *folder = get_folder(cache, recorded->path, slash ? slash + 1 : NULL);
    if (recorded->stamp != NO_STAMP && recorded->stamp == folder->stamp) return *recorded;
    const char *mesh = string_copy_part(memory, name, strcspn(name, "/"));
    return make_search(folder, recorded->pattern, select_clips(memory->owner, folder, mesh));
}
