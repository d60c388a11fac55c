// Opens a blob for a callback, and closes it even if the job fails.
#include "pipeline/base/open_blob.h"

#include "runtime/core/embedded_textures.h"

diagnostic_code diagnostic_code_for_error(const kiln_error *error) {
    switch (error->code) {
    case KILN_ERROR_IO: return DIAG_CANNOT_READ;
    case KILN_ERROR_MEMORY: return DIAG_OUT_OF_MEMORY;
    case KILN_ERROR_NOT_BLOB: return DIAG_UNKNOWN_FORMAT;
    case KILN_ERROR_NOT_FOUND: return DIAG_UNKNOWN_NAME;
    default: return DIAG_INVALID_BLOB;
    }
}

typedef struct blob_call {
    const kiln_asset *asset;
    void (*body)(job *work, const kiln_asset *asset, void *context);
    void *context;
} blob_call;

static void call_with_blob(job *work, void *context) {
    const blob_call *request = context;
    if (request->body) request->body(work, request->asset, request->context);
}

void with_blob(job *work, const char *path, bool verify,
               void (*body)(job *work, const kiln_asset *asset, void *context), void *context) {
    kiln_error error;
    kiln_asset *asset = kiln_open_stored(path, &(kiln_open_options){.verify = verify}, &error);
    if (!asset)
        job_fail(work, diagnostic_code_for_error(&error), in_file(path), "%s", error.message);
    bool succeeded = job_run(work, call_with_blob, &(blob_call){asset, body, context});
    kiln_close(asset);
    if (!succeeded) job_abort(work);
}

kiln_pose make_pose(job *work, const kiln_asset *asset) {
    return kiln_pose_make(asset, arena_alloc(work->memory, kiln_pose_size(asset), 1));
}
