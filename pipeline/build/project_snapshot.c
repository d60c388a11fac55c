// Records, serialises and replays the inputs of project_read.
#include "pipeline/build/project_snapshot.h"

#include "pipeline/cook/options.h"

typedef struct snapshot_reader {
    job *work;
    const project_snapshot *snapshot;
    project tree;
} snapshot_reader;

static int read_and_record(void *context, const char *path, void *data, size_t *size) {
    const snapshot_reader *reader = context;
    int error = OS_FILE_SYSTEM.read(NULL, path, data, size);
    if (!error)
        memory_files_add(reader->snapshot->contents, path,
                         (bytes){arena_copy(reader->work->memory, data, *size, 1), *size});
    return error;
}

static void read_project(job *work, void *context) {
    snapshot_reader *reader = context;
    const project_snapshot *snapshot = reader->snapshot;
    reader->tree = project_read(work, snapshot->files, snapshot->profile, snapshot->overrides);
}

project project_from_snapshot(job *work, project_snapshot *snapshot) {
    snapshot_reader reader = {.work = work, .snapshot = snapshot};
    file_system recorder = OS_FILE_SYSTEM;
    recorder.read = read_and_record;
    recorder.context = &reader;
    const file_system *files = snapshot->contents ? &snapshot->contents->system : &recorder,
                      *previous = work->host.files;
    if (!snapshot->contents) snapshot->contents = memory_files_create(work->memory);
    work->host.files = files;
    bool succeeded = job_run(work, read_project, &reader);
    work->host.files = previous;
    if (!succeeded) job_abort(work);
    return reader.tree;
}

void project_snapshot_write(serializer *out, const project_snapshot *snapshot) {
    serialize_number(out, snapshot->files.count);
    EACH(const char *, name, snapshot->files) {
        serialize_string(out, *name);
    }
    serialize_number(out, snapshot->profile != NULL);
    if (snapshot->profile) serialize_string(out, snapshot->profile);
    serialize_number(out, snapshot->overrides.count);
    EACH(const option_setting, setting, snapshot->overrides) {
        serialize_string(out, setting->row->name);
        serialize_string(out, setting->value);
    }
    EACH(const memory_file, file, snapshot->contents->entries) {
        if (file->is_folder) continue;
        serialize_string(out, file->path);
        serialize_number(out, file->content.size);
        serialize_bytes(out, file->content.data, file->content.size);
    }
    serialize_string(out, "");
}

project_snapshot project_snapshot_read(deserializer *in, arena *memory) {
    project_snapshot snapshot = {.contents = memory_files_create(memory)};
    for (uint32_t left = deserialize_count(in); left; left--)
        PUSH(memory, snapshot.files, deserialize_string(in));
    if (deserialize_number(in)) snapshot.profile = deserialize_string(in);
    for (uint32_t left = deserialize_count(in); left; left--) {
        option_setting setting =
            setting_find_option(cook_option_groups(memory), deserialize_string(in));
        setting.value = deserialize_string(in);
        in->is_valid &= setting.row != NULL;
        PUSH(memory, snapshot.overrides, setting);
    }
    for (const char *path; *(path = deserialize_string(in));) {
        size_t size = deserialize_count(in);
        uint8_t *data = ALLOC(memory, uint8_t, size);
        deserialize_bytes(in, data, size);
        memory_files_add(snapshot.contents, path, (bytes){data, size});
    }
    return snapshot;
}
