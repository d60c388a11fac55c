// Reads and writes the history file of an output folder.
#include "pipeline/build/history.h"

// Raise it with any change to what this file or result.c writes.
enum { HISTORY_VERSION = 3 };

bool history_read(job *work, const outputs *out, history_list *result) {
    const char *path = outputs_state_path(work->memory, out, "history");
    history_list entries = *result = (history_list){0};
    bytes file;
    if (file_load(work->memory, path, &file) != 0) return false;
    deserializer in = deserializer_begin(file);
    // Version 1 is another cooker's, so all its entries are stale. It still says which blobs to
    // delete when their sources are gone.
    uint64_t version = deserialize_number(&in);
    in.is_valid &= version == 1 || version == HISTORY_VERSION;
    uint32_t count = deserialize_count(&in);
    RESERVE(work->memory, entries, count);
    while (entries.count < count && in.is_valid) {
        history_entry *entry = &entries.items[entries.count++];
        entry->name = deserialize_string(&in);
        entry->settings_text = deserialize_string(&in);
        deserialize_bytes(&in, &entry->cooker, sizeof entry->cooker);
        entry->result = (version == 1 ? result_read_version_1 : result_read)(&in, work->memory);
    }
    if (in.is_valid)
        *result = entries;
    else
        job_warn(work, DIAG_HISTORY_DAMAGED, in_file(path),
                 "the record of the last build is damaged or is another release's, so a build "
                 "checks every asset again");
    return in.is_valid;
}

void history_write(job *work, const outputs *out, history_list entries) {
    serializer file = {.memory = work->memory};
    serialize_number(&file, HISTORY_VERSION);
    serialize_number(&file, entries.count);
    EACH(const history_entry, entry, entries) {
        serialize_string(&file, entry->name);
        serialize_string(&file, entry->settings_text);
        serialize_bytes(&file, &entry->cooker, sizeof entry->cooker);
        result_write(&file, &entry->result);
    }
    outputs_write_state(work, out, "history", serializer_finish(&file));
}
