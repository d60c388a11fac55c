#include "pipeline/build/cooker.h"

#include "pipeline/base/file.h"
#include "pipeline/os/loader.h"

#include <kiln/format/types.h>

#include <string.h>

enum { MAX_UNMARKED = 256 };

// Filled in under the loader's lock, where a job must not fail.
typedef struct census {
    digest marked;
    const char *unmarked[MAX_UNMARKED]; // files that have to be read
    size_t unmarked_count;
} census;

// The linker's hash of a library saves reading tens of megabytes.
static void count_library(void *context, os_library library) {
    census *found = context;
    if (library.id_size)
        found->marked = digest_add(found->marked, library.id, library.id_size);
    else if (found->unmarked_count < MAX_UNMARKED)
        found->unmarked[found->unmarked_count++] = library.path;
}

digest cooker_digest(job *work) {
    census found = {digest_add_string((digest){0}, KILN_VERSION), {OS_OWN_PROGRAM}, 1};
    os_visit_libraries(count_library, &found);
    digest whole = found.marked;
    for (size_t i = 0; i < found.unmarked_count; i++) {
        bytes content;
        int problem = file_load(work->memory, found.unmarked[i], &content);
        if (problem)
            job_fail(work, DIAG_CANNOT_READ, in_file(found.unmarked[i]),
                     "cannot read this part of the cooker: %s", strerror(problem));
        whole = digest_add(whole, content.data, content.size);
        arena_free(work->memory, (void *)content.data);
    }
    return whole;
}
