// Opens a pack or a library for a callback, and closes it even if the job fails.
#include "pipeline/base/open_pack.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/base/string.h"
#include "runtime/core/os.h"

#include <string.h>

bool is_pack_file(const char *path) {
    kiln_mapping file = {0};
    size_t length = strlen(KILN_PACK_MAGIC);
    if (!kiln_map_file(path, &file, NULL)) return string_ends_with_ignore_case(path, ".kpak");
    bool has_magic = file.size >= length && memcmp(file.bytes, KILN_PACK_MAGIC, length) == 0;
    kiln_unmap_file(file);
    return has_magic || string_ends_with_ignore_case(path, ".kpak");
}

typedef struct pack_call {
    const char *path;
    kiln_mapping file;
    void (*body)(job *work, const kiln_pack *pack, void *context);
    void *context;
} pack_call;

static void call_with_pack(job *work, void *context) {
    const pack_call *call = context;
    kiln_pack pack;
    kiln_error error;
    if (!kiln_pack_read(call->file.bytes, call->file.size, &pack, &error))
        job_fail(work, diagnostic_code_for_error(&error), in_file(call->path), "%s", error.message);
    call->body(work, &pack, call->context);
}

void with_pack(job *work, const char *path,
               void (*body)(job *work, const kiln_pack *pack, void *context), void *context) {
    pack_call call = {.path = path, .body = body, .context = context};
    kiln_error error;
    if (!kiln_map_file(path, &call.file, &error))
        job_fail(work, diagnostic_code_for_error(&error), in_file(path), "%s", error.message);
    bool succeeded = job_run(work, call_with_pack, &call);
    kiln_unmap_file(call.file);
    if (!succeeded) job_abort(work);
}

typedef struct library_call {
    kiln_library *library;
    void (*body)(job *work, kiln_library *library, void *context);
    void *context;
} library_call;

static void call_with_library(job *work, void *context) {
    const library_call *call = context;
    call->body(work, call->library, call->context);
}

void with_library(job *work, const kiln_library_options *options,
                  void (*body)(job *work, kiln_library *library, void *context), void *context) {
    kiln_error error;
    library_call call = {kiln_library_create(options, &error), body, context};
    if (!call.library)
        job_fail(work, diagnostic_code_for_error(&error), in_file(work->path), "%s", error.message);
    bool succeeded = job_run(work, call_with_library, &call);
    kiln_library_destroy(call.library);
    if (!succeeded) job_abort(work);
}
