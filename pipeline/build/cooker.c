// Hashes the program and its libraries, for cache keys.
#include "pipeline/build/cooker.h"

#include "pipeline/base/file.h"
#include "pipeline/os/loader.h"

#include <kiln/format/types.h>

#include <string.h>

enum { MAX_FILES = 256 };

// This is filled in under the dynamic loader's lock, where a job must not fail, so it does not
// allocate.
typedef struct library_list {
    digest build_ids;
    const char *files[MAX_FILES]; // code with no build ID, whose bytes must be hashed
    size_t file_count;
} library_list;

// Hashes the library's build ID if it has one, which saves reading tens of megabytes.
static void add_library(void *context, os_library library) {
    library_list *libraries = context;
    if (library.id_size)
        libraries->build_ids = digest_add(libraries->build_ids, library.id, library.id_size);
    else if (libraries->file_count < MAX_FILES)
        libraries->files[libraries->file_count++] = library.path;
}

static digest hash_loaded_code(job *work) {
    library_list libraries = {digest_add_string((digest){0}, KILN_VERSION), {OS_OWN_PROGRAM}, 1};
    os_visit_libraries(add_library, &libraries);
    digest result = libraries.build_ids;
    for (size_t i = 0; i < libraries.file_count; i++) {
        bytes content;
        int error = file_load(work->memory, libraries.files[i], &content);
        if (error)
            job_fail(work, DIAG_CANNOT_READ, in_file(libraries.files[i]),
                     "cannot read this part of the cooker: %s", strerror(error));
        result = digest_add(result, content.data, content.size);
        arena_free(work->memory, (void *)content.data);
    }
    return result;
}

digest cooker_digest(job *work) {
    // Only once, because libcurl may be loaded later, and has no effect on what is cooked.
    static digest cooker;
    if (digest_equal(cooker, (digest){0})) cooker = hash_loaded_code(work);
    return cooker;
}
