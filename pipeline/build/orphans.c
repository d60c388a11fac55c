// Recognises a build's blobs by their names and their content.
#include "pipeline/build/orphans.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/absent_sources.h"
#include "pipeline/build/own_files.h"
#include "pipeline/build/sharing.h"
#include "pipeline/cook/kinds.h"

#include <kiln/format/pack.h>

#include <string.h>

// The blobs that are named as a build names them, except those that `kiln cook` wrote.
static string_list find_built_blobs(job *work, const build_state *build) {
    arena *memory = work->memory;
    uint32_t diagnostic_count = work->diagnostics.count;
    const char *excluded = build->settings->cache;
    string_list files = scan_tree(work, build->out.folder, (string_list){&excluded, 1, 1}).files,
                names = {0};
    work->diagnostics.count = diagnostic_count; // warnings about links are for source trees
    EACH(const char *, file, files) {
        if (!string_equal(path_extension(*file), &KILN_BLOB_SUFFIX[1])) continue;
        const char *name =
                       string_copy_part(memory, *file, strlen(*file) - strlen(KILN_BLOB_SUFFIX)),
                   *path = path_join(memory, build->out.folder, *file);
        if (kiln_is_asset_name(name) && (is_variant_name(name) || match_source_name(name).kind) &&
            is_blob_file(path) && !has_own_file_mark(path))
            PUSH(memory, names, name);
    }
    return names;
}

// Blobs may have been copied into a new folder before its first build, and must then stay.
static bool was_built_before(job *work, const build_state *build, string_list blobs) {
    if (has_recorded_folders(work->memory, build)) return true;
    hash_table journal = {.memory = work->memory};
    EACH(const char *, name, build->journal) {
        hash_table_add_name(&journal, *name, 0);
    }
    EACH(const char *, name, blobs) {
        if (project_find(&build->tree, *name) && hash_table_find_name(&journal, *name) == KILN_NONE)
            return true;
    }
    return false;
}

void journal_unrecorded_blobs(job *work, build_state *build) {
    const build_settings *settings = build->settings;
    if (os_stat(build->out.folder).kind != OS_FOLDER) return;
    string_list blobs = find_built_blobs(work, build);
    if (!was_built_before(work, build, blobs)) return;
    EACH(const char *, name, blobs) {
        // Only cooking every model shows which variants are in use.
        if (is_variant_name(*name) && (settings->dry_run || settings->shard_count > 1)) continue;
        if (project_find(&build->tree, *name) &&
            shard_of(*name, settings->shard_count) != settings->shard)
            continue;
        PUSH(work->memory, build->journal, *name);
        int error =
            settings->dry_run ? 0 : outputs_add_to_journal(work->memory, &build->out, *name);
        if (error)
            job_fail(work, DIAG_CANNOT_WRITE, in_file(build->out.folder),
                     "cannot write in the output folder: %s", strerror(error));
    }
}
