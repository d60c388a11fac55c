// Loads a file's bytes, by mapping or by copying, and detects when the file has changed.
#include "runtime/pack/library.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"

#include <stdio.h>

static bool copy_file(const kiln_library *library, const char *path, kiln_content *content,
                      kiln_error *error) {
    void *bytes = kiln_allocate(&library->options.allocator, content->size, error);
    if (!bytes) return false;
    FILE *file = fopen(path, "rb");
    bool is_complete = file && fread(bytes, 1, content->size, file) == content->size;
    if (file) fclose(file);
    content->bytes = bytes;
    content->origin = KILN_ALLOCATED;
    if (!is_complete) kiln_release(library->options.allocator, bytes);
    return is_complete || kiln_fail(error, KILN_ERROR_IO, "cannot read the whole file");
}

bool kiln_content_load(const kiln_library *library, const char *path, kiln_content *content,
                       kiln_error *error) {
    kiln_file_info info = kiln_get_file_info(path);
    *content = (kiln_content){.size = (size_t)info.size, .version = info.version};
    if (library->options.copy_files && info.kind == KILN_FILE_REGULAR)
        return copy_file(library, path, content, error);
    kiln_mapping mapping;
    if (!kiln_map_file(path, &mapping, error)) return false;
    *content = (kiln_content){mapping.bytes, mapping.size, KILN_MAPPED, info.version};
    return true;
}

void kiln_content_free(const kiln_library *library, kiln_content content) {
    if (content.origin == KILN_MAPPED)
        kiln_unmap_file((kiln_mapping){(void *)content.bytes, content.size});
    if (content.origin == KILN_ALLOCATED)
        kiln_release(library->options.allocator, (void *)content.bytes);
}

bool kiln_content_is_stale(kiln_content content, const char *path) {
    return content.version && kiln_get_file_info(path).version != content.version;
}
