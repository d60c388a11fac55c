// Writes and reads the marker of an unfinished build.
#include "pipeline/build/completeness.h"

static const char MARKER_FILE[] = "unfinished";

static const char *get_marker_path(job *work, const outputs *out) {
    return outputs_state_path(work->memory, out, MARKER_FILE);
}

static string_list read_marker(job *work, const outputs *out) {
    string_list names = {0};
    bytes file;
    file_load(work->memory, get_marker_path(work, out), &file);
    deserializer in = deserializer_begin(file);
    for (uint32_t left = deserialize_count(&in); left; left--)
        PUSH(work->memory, names, deserialize_string(&in));
    return names;
}

static void write_marker(job *work, const outputs *out, string_list names) {
    serializer file = {.memory = work->memory};
    serialize_number(&file, names.count);
    EACH(const char *, name, names) {
        serialize_string(&file, *name);
    }
    outputs_write_state(work, out, MARKER_FILE, serializer_finish(&file));
}

// The assets that an interrupted build left, and that this shard will not cook.
static string_list find_other_shards_assets(job *work, const build_state *build) {
    string_list marked = read_marker(work, &build->out), others = {0};
    EACH(const char *, name, marked) {
        if (shard_of(*name, build->settings->shard_count) != build->settings->shard &&
            project_find(&build->tree, *name))
            PUSH(work->memory, others, *name);
    }
    return others;
}

// No output changes before mark_stale_assets, so this need not wait for the disk.
void mark_build_started(job *work, const build_state *build) {
    os_close(os_open(OS_CWD, get_marker_path(work, &build->out), OS_OPEN_APPEND));
}

void mark_stale_assets(job *work, const build_state *build) {
    string_list names = find_other_shards_assets(work, build);
    EACH(const build_task, task, build->tasks) {
        if (task->status == TASK_STALE) PUSH(work->memory, names, task->item->name);
    }
    if (names.count) write_marker(work, &build->out, names);
}

void mark_build_finished(job *work, const build_state *build) {
    string_list names = find_other_shards_assets(work, build);
    if (names.count)
        write_marker(work, &build->out, names);
    else
        os_delete(OS_CWD, get_marker_path(work, &build->out));
}

folder_status read_folder_status(job *work, const outputs *out) {
    arena *memory = work->memory;
    folder_status status = {.outdated = {.memory = memory}};
    // A folder with only a cache in it has had no build of its own.
    if (os_stat(outputs_state_path(memory, out, "lock")).kind == OS_MISSING) return status;
    history_list history;
    // Release 0.1 wrote no marker, but its journal is empty only after a build that finished.
    status.is_unfinished = !history_read(work, out, &history) ||
                           os_stat(get_marker_path(work, out)).kind != OS_MISSING ||
                           outputs_read_journal(work, out).count;
    status.unfinished = read_marker(work, out);
    hash_table current = {.memory = memory};
    EACH(const history_entry, entry, history) {
        if (entry->result.failed && !result_is_skipped(&entry->result))
            PUSH(memory, status.failed, entry->name);
        for (uint32_t i = 0; !entry->result.failed && i < entry->result.artifacts.count; i++) {
            const char *name = entry->result.artifacts.items[i].name;
            uint32_t index = (uint32_t)current.count;
            if (hash_table_add_name(&current, name, index) == index &&
                os_stat(outputs_blob_path(memory, out, name)).kind == OS_MISSING)
                PUSH(memory, status.missing, name);
        }
    }
    EACH(const history_entry, entry, history) {
        if (!result_is_skipped(&entry->result)) continue;
        EACH(const artifact, blob, entry->result.artifacts) {
            if (hash_table_find_name(&current, blob->name) == KILN_NONE)
                hash_table_add_name(&status.outdated, blob->name, 0);
        }
    }
    return status;
}
