#include "pipeline/build/settle.h"

#include "pipeline/base/stamp.h"
#include "pipeline/os/files.h"

#include <stdlib.h>
#include <string.h>

// A blob written a moment ago could still change without its stamp doing so.
static void drop_unsettled_stamps(arena *memory, const build *b, artifact_list artifacts) {
    EACH(artifact, blob, artifacts) {
        const char *path = outputs_blob_path(memory, &b->out, blob->name);
        if (stamp_if_stable(os_stat(path)) != blob->stamp) blob->stamp = NO_STAMP;
    }
}

static record record_of(arena *memory, const build *b, const row *done) {
    record kept = {done->item->name, done->item->how ? done->item->how->text : "", b->cooker,
                   done->made};
    if (done->status == ROW_COOKED || done->status == ROW_CACHED)
        drop_unsettled_stamps(memory, b, kept.made.artifacts);
    bool keeps_blobs =
        done->status == ROW_STALE || (done->status == ROW_FAILED && b->settings->watching);
    if (keeps_blobs && done->earlier)
        kept.made.artifacts = done->earlier->made.artifacts;
    else if (done->status == ROW_FAILED)
        kept.made.artifacts.count = 0;
    return kept;
}

static int compare_records(const void *a, const void *b) {
    return strcmp(((const record *)a)->name, ((const record *)b)->name);
}

// This shard's assets, and those of other shards that have built into the same folder.
static record_list gather_records(arena *memory, const build *b) {
    record_list records = {0};
    EACH(const row, done, b->rows) {
        PUSH(memory, records, record_of(memory, b, done));
    }
    EACH(const record, earlier, b->history) {
        if (shard_of(earlier->name, b->settings->shard_count) != b->settings->shard &&
            project_find(&b->tree, earlier->name))
            PUSH(memory, records, *earlier);
    }
    if (records.count > b->rows.count)
        qsort(records.items, records.count, sizeof(record), compare_records);
    return records;
}

static void remove_unless_settled(job *work, build *b, hash_table *settled, const char *name) {
    if (hash_table_find_name(settled, name) != KILN_NONE) return;
    hash_table_add_name(settled, name, 0);
    if (b->settings->dry_run || outputs_remove(work, &b->out, name))
        PUSH(work->memory, b->removed, name);
}

static void remove_strays(job *work, build *b, record_list records, string_list journal) {
    hash_table settled = {.memory = work->memory};
    EACH(const record, kept, records) {
        if (!kept->made.failed) hash_table_add_name(&settled, kept->name, 0);
        EACH(const artifact, blob, kept->made.artifacts) {
            hash_table_add_name(&settled, blob->name, 0);
        }
    }
    EACH(const record, earlier, b->history) {
        EACH(const artifact, blob, earlier->made.artifacts) {
            remove_unless_settled(work, b, &settled, blob->name);
        }
    }
    EACH(const char *, name, journal) {
        remove_unless_settled(work, b, &settled, *name);
    }
}

void settle_outputs(job *work, build *b) {
    record_list records = gather_records(work->memory, b);
    string_list journal = outputs_read_journal(work, &b->out);
    bool is_same = records.count == b->history.count && journal.count == 0 &&
                   build_count(b, ROW_UNCHANGED) == b->rows.count;
    if (!is_same) remove_strays(work, b, records, journal);
    if (b->settings->dry_run || (is_same && !b->eyes.has_new_stamps)) return;
    // In this order, so that every blob is at all times in the record or the journal.
    history_write(work, &b->out, records);
    outputs_clear_journal(work, &b->out);
}
