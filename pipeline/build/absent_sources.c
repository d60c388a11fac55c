// Finds dead links and unmounted shares, before a build would delete their blobs.
#include "pipeline/build/absent_sources.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <errno.h>
#include <string.h>

// The state file with a 64-bit hash of the path, the device and the inode of each folder.
static const char FOLDERS_FILE[] = "folders";

static uint64_t hash_folder(const scanned_folder *folder) {
    const uint64_t identity[] = {folder->device, folder->inode};
    return digest_add_string(digest_of(identity, sizeof identity), folder->path).low;
}

static bytes load_folders(job *work, const build_state *build) {
    bytes file;
    file_load(work->memory, outputs_state_path(work->memory, &build->out, FOLDERS_FILE), &file);
    return file;
}

static void add_parent_folders(hash_table *folders, const char *name) {
    hash_table_add_name(folders, "", 0);
    for (const char *slash = name; (slash = strchr(slash, '/')); slash++)
        hash_table_add(folders, name, (size_t)(slash - name), 0);
}

// The folders of the tree under which an earlier build found assets.
static hash_table find_built_folders(arena *memory, const build_state *build) {
    hash_table folders = {.memory = memory};
    EACH(const history_entry, entry, build->history) {
        add_parent_folders(&folders, entry->name);
    }
    EACH(const char *, name, build->journal) {
        add_parent_folders(&folders, *name);
    }
    return folders;
}

static bool had_assets(const hash_table *built_folders, const char *path) {
    return hash_table_find_name(built_folders, path) != KILN_NONE;
}

static void check_dead_link(job *work, const build_state *build, const hash_table *built_folders,
                            const char *path) {
    // A link that is named like a source fails as that asset.
    bool was_folder = had_assets(built_folders, path);
    if ((project_find(&build->tree, path) && !was_folder) ||
        project_skips(work, &build->tree, path))
        return;
    int error = os_stat(path).error;
    if (was_folder || (!*path_extension(path) && error != ELOOP))
        job_fail(work, DIAG_DEAD_LINK, in_file(path),
                 "this link leads nowhere (%s), so any assets behind it would be missing; nothing "
                 "was changed; repair or delete the link, or give it a rule with `skip: true`",
                 strerror(error));
    job_warn(work, DIAG_DEAD_LINK, in_file(path),
             "this link leads nowhere (%s); repair or delete it", strerror(error));
}

void check_for_absent_sources(job *work, const build_state *build) {
    bool has_empty_folder = false;
    EACH(const scanned_folder, folder, build->scan.folders) {
        has_empty_folder |= folder->is_empty;
    }
    if (!has_empty_folder && !build->scan.dead_links.count) return;
    hash_table built_folders = find_built_folders(work->memory, build);
    EACH(const char *, path, build->scan.dead_links) {
        check_dead_link(work, build, &built_folders, *path);
    }
    bytes file = load_folders(work, build);
    hash_table known = {.memory = work->memory};
    for (size_t at = 0; at + sizeof(uint64_t) <= file.size; at += sizeof(uint64_t))
        hash_table_add(&known, file.data + at, sizeof(uint64_t), 0);
    EACH(const scanned_folder, folder, build->scan.folders) {
        uint64_t hash = hash_folder(folder);
        // A folder whose files were deleted keeps its inode, and a mount point has another.
        if (folder->is_empty && !build->settings->force &&
            had_assets(&built_folders, folder->path) &&
            hash_table_find(&known, &hash, sizeof hash) == KILN_NONE)
            job_fail(
                work, DIAG_UNMOUNTED_FOLDER, in_file(*folder->path ? folder->path : "."),
                "an empty folder stands where the last build found assets, as if a share were "
                "not mounted; nothing was changed; mount it, or remove their blobs with --force");
    }
}

void record_folders(job *work, const build_state *build) {
    LIST(uint64_t) hashes = {0};
    EACH(const scanned_folder, folder, build->scan.folders) {
        PUSH(work->memory, hashes, hash_folder(folder));
    }
    bytes before = load_folders(work, build),
          now = {(const uint8_t *)hashes.items, hashes.count * sizeof *hashes.items};
    if (before.size != now.size || (now.size && memcmp(before.data, now.data, now.size) != 0))
        outputs_write_state(work, &build->out, FOLDERS_FILE, now);
}

bool has_recorded_folders(arena *memory, const build_state *build) {
    return os_stat(outputs_state_path(memory, &build->out, FOLDERS_FILE)).kind == OS_REGULAR;
}
