#include "pipeline/build/history.h"

#include <string.h>

// Raise it with any change to what this file or result.c writes.
enum { HISTORY_VERSION = 1 };

record_list history_read(job *work, const outputs *out) {
    const char *path = outputs_own_path(work->memory, out, "history");
    record_list records = {0};
    bytes file;
    if (file_load(work->memory, path, &file) != 0) return records;
    wire_reader in = wire_open(file);
    in.is_sound &= wire_get_number(&in) == HISTORY_VERSION;
    uint32_t count = wire_get_count(&in);
    RESERVE(work->memory, records, count);
    while (records.count < count && in.is_sound) {
        record *kept = &records.items[records.count++];
        kept->name = wire_get_string(&in);
        kept->recipe_text = wire_get_string(&in);
        wire_get(&in, &kept->cooker, sizeof kept->cooker);
        kept->made = result_read(&in, work->memory);
    }
    if (in.is_sound) return records;
    job_warn(work, DIAG_HISTORY_DAMAGED, in_file(path),
             "the record of the last build is damaged or is another release's, so every asset is "
             "checked afresh, and outputs of sources deleted since then are left in place");
    return (record_list){0};
}

void history_write(job *work, const outputs *out, record_list records) {
    wire_writer file = {.memory = work->memory};
    wire_put_number(&file, HISTORY_VERSION);
    wire_put_number(&file, records.count);
    EACH(const record, kept, records) {
        wire_put_string(&file, kept->name);
        wire_put_string(&file, kept->recipe_text);
        wire_put(&file, &kept->cooker, sizeof kept->cooker);
        result_write(&file, &kept->made);
    }
    const char *path = outputs_own_path(work->memory, out, "history");
    int problem = file_replace(work->memory, path, wire_seal(&file));
    if (problem)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "cannot write the file: %s",
                 strerror(problem));
}
