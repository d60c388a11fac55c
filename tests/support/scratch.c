// A temporary folder that is removed when the test program ends, and an allocator that counts.
#include "tests/support/scratch.h"

#include "pipeline/base/path.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>

static char folder[1024];

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void) { nftw(folder, remove_one, 16, FTW_DEPTH | FTW_PHYS); }

const char *scratch_path(job *work, const char *name) {
    if (!*folder) {
        const char *parent = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/kiln-test-XXXXXX", parent ? parent : P_tmpdir);
        assert_non_null(mkdtemp(folder));
        atexit(remove_folder);
    }
    return path_join(work->memory, folder, name);
}

const char *scratch_file(job *work, const char *name, const void *content, size_t size) {
    const char *path = scratch_path(work, name);
    file_write(work, path, &(bytes){content, size}, 1);
    return path;
}

const char *scratch_text(job *work, const char *name, const char *text) {
    return scratch_file(work, name, text, strlen(text));
}

static void *allocate(void *count, size_t size) {
    ++*(size_t *)count;
    return malloc(size);
}

static void release(void *count, void *memory) {
    (void)count;
    free(memory);
}

kiln_allocator counting_allocator(size_t *count) {
    return (kiln_allocator){allocate, release, count};
}
