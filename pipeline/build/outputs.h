// The output folder. Blobs appear in it whole or not at all, and no link in it is followed.
//
// Its `.kiln-build` holds a lock, the history, blobs being written, and a journal of the names
// written since the history was saved, so that the blobs of a killed build can be found.
#ifndef PIPELINE_OUTPUTS_H
#define PIPELINE_OUTPUTS_H

#include "pipeline/build/result.h"
#include "pipeline/os/files.h"

#define BUILD_FOLDER ".kiln-build"

typedef struct outputs {
    const char *folder;
    os_file root, lock, journal, staging;
} outputs;

outputs outputs_at(const char *folder);

// Makes the folder, waits for any other build in it, and clears away half-written blobs.
void outputs_open(job *work, outputs *out);

// Waits likewise, and keeps builds out while letting other readers in. Writes nothing.
void outputs_open_to_read(job *work, outputs *out);

// Opens the folder for outputs_install alone. The parent process holds the lock.
void outputs_open_in_worker(job *work, outputs *out);

void outputs_close(outputs *out);

const char *outputs_state_path(arena *memory, const outputs *out, const char *name);
const char *outputs_blob_path(arena *memory, const outputs *out, const char *asset_name);

// Writes a blob, unless the same bytes are there, and sets its stamp. Workers call it in parallel.
void outputs_install(job *work, const outputs *out, artifact *blob);

// Makes the blob `name` a hard link to the blob `original`, where the file system allows that.
void outputs_link(job *work, const outputs *out, const char *original, const char *name);

// Returns once these blobs would survive a power cut.
void outputs_flush(job *work, const outputs *out, string_list names);

// Replaces a file in `.kiln-build`, and returns once it would survive a power cut.
void outputs_write_state(job *work, const outputs *out, const char *name, bytes content);

// Deletes a blob, and the folders that this leaves empty. Returns whether there was one.
bool outputs_remove(job *work, const outputs *out, const char *asset_name);

// Adds a name to the journal. Returns 0 or an errno.
int outputs_add_to_journal(arena *memory, const outputs *out, const char *name);
string_list outputs_read_journal(job *work, const outputs *out);
void outputs_clear_journal(job *work, const outputs *out);

#endif
