// Links equal blobs, deletes orphaned ones, and writes the history.
#include "pipeline/build/finalize.h"

#include "pipeline/base/stamp.h"
#include "pipeline/build/optional_assets.h"
#include "pipeline/os/files.h"

#include <stdlib.h>
#include <string.h>

// Makes each new blob a hard link to an equal one, so that copies of an image take no more space.
// Linking changes a file's stamp, so the next build hashes those files once.
static void link_equal_blobs(job *work, const build_state *build) {
    enum { MIN_LINKED_SIZE = 16 << 10 };
    if (!build_count(build, TASK_COOKED) && !build_count(build, TASK_CACHED)) return;
    hash_table index_by_content = {.memory = work->memory};
    string_list originals = {0};
    for (int is_new = 0; is_new < 2; is_new++) {
        EACH(const build_task, task, build->tasks) {
            if (task->result.failed || (task->status != TASK_UNCHANGED) != is_new) continue;
            EACH(const artifact, blob, task->result.artifacts) {
                if (blob->data.size < MIN_LINKED_SIZE) continue;
                uint32_t index = hash_table_add(&index_by_content, &blob->content,
                                                sizeof blob->content, originals.count);
                if (index == originals.count)
                    PUSH(work->memory, originals, blob->name);
                else if (is_new && index < originals.count)
                    outputs_link(work, &build->out, originals.items[index], blob->name);
            }
        }
    }
}

// A blob written a moment ago could still change without its stamp doing so.
static void drop_unstable_stamps(arena *memory, const build_state *build, artifact_list artifacts) {
    EACH(artifact, blob, artifacts) {
        const char *path = outputs_blob_path(memory, &build->out, blob->name);
        if (stamp_if_stable(os_stat(path)) != blob->stamp) blob->stamp = NO_STAMP;
    }
}

static history_entry make_history_entry(arena *memory, const build_state *build,
                                        const build_task *task) {
    history_entry entry = {task->item->name, task->item->settings ? task->item->settings->text : "",
                           build->cooker, task->result};
    if (task->status == TASK_COOKED || task->status == TASK_CACHED)
        drop_unstable_stamps(memory, build, entry.result.artifacts);
    if (task->status == TASK_SKIPPED && task->item->settings)
        entry.settings_text = describe_skipped_settings(memory, build, task->item);
    bool keeps_blobs =
        task->status == TASK_STALE || (task->result.failed && build->settings->watching);
    if (keeps_blobs && task->previous)
        entry.result.artifacts = task->previous->result.artifacts;
    else if (task->result.failed)
        entry.result.artifacts.count = 0;
    return entry;
}

static int compare_entries(const void *left, const void *right) {
    return strcmp(((const history_entry *)left)->name, ((const history_entry *)right)->name);
}

// This shard's assets, and those of other shards that have built into the same folder.
static history_list collect_history(arena *memory, const build_state *build) {
    history_list entries = {0};
    EACH(const build_task, task, build->tasks) {
        PUSH(memory, entries, make_history_entry(memory, build, task));
    }
    EACH(const history_entry, previous, build->history) {
        if (shard_of(previous->name, build->settings->shard_count) != build->settings->shard &&
            project_find(&build->tree, previous->name))
            PUSH(memory, entries, *previous);
    }
    if (entries.count > build->tasks.count)
        qsort(entries.items, entries.count, sizeof(history_entry), compare_entries);
    return entries;
}

static void remove_if_orphan(job *work, build_state *build, hash_table *handled, const char *name) {
    if (hash_table_find_name(handled, name) != KILN_NONE) return;
    hash_table_add_name(handled, name, 0);
    if (build->settings->dry_run || outputs_remove(work, &build->out, name))
        PUSH(work->memory, build->removed, name);
}

static void remove_orphans(job *work, build_state *build, history_list entries,
                           string_list journal) {
    hash_table handled = {.memory = work->memory};
    EACH(const history_entry, entry, entries) {
        if (!entry->result.failed) hash_table_add_name(&handled, entry->name, 0);
        EACH(const artifact, blob, entry->result.artifacts) {
            hash_table_add_name(&handled, blob->name, 0);
        }
    }
    EACH(const history_entry, previous, build->history) {
        EACH(const artifact, blob, previous->result.artifacts) {
            remove_if_orphan(work, build, &handled, blob->name);
        }
    }
    EACH(const char *, name, journal) {
        remove_if_orphan(work, build, &handled, *name);
    }
}

// Whether every asset's entry in the history still holds.
static bool are_tasks_unchanged(const build_state *build) {
    EACH(const build_task, task, build->tasks) {
        bool is_still_skipped =
            task->status == TASK_SKIPPED && !task->reason && !task->result.artifacts.count;
        if (task->status != TASK_UNCHANGED && !is_still_skipped) return false;
    }
    return true;
}

void finalize_outputs(job *work, build_state *build) {
    if (!build->settings->dry_run) link_equal_blobs(work, build);
    history_list entries = collect_history(work->memory, build);
    string_list journal =
        build->settings->dry_run ? build->journal : outputs_read_journal(work, &build->out);
    bool is_same =
        entries.count == build->history.count && journal.count == 0 && are_tasks_unchanged(build);
    if (!is_same) remove_orphans(work, build, entries, journal);
    if (build->settings->dry_run || (is_same && !build->checker.has_new_stamps)) return;
    // In this order, so that every blob is at all times in the history or the journal, and the
    // history vouches for no blob that a power cut could still tear.
    outputs_flush(work, &build->out, journal);
    history_write(work, &build->out, entries);
    outputs_clear_journal(work, &build->out);
}
