// Mounts packs and folders, and lists the assets in them.
#include "runtime/pack/library.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/core/nearest.h"

#include <string.h>

// Inserts a mount at `link`. It takes ownership of `content`, which is NULL for a folder, even on
// failure.
static bool add_mount(kiln_library *library, kiln_mounted **link, const char *path,
                      const kiln_content *content, kiln_error *error) {
    kiln_pack pack = {0};
    size_t path_size = strlen(path) + 1;
    kiln_mounted *added = NULL;
    if (!content || kiln_pack_read(content->bytes, content->size, &pack, error))
        added = kiln_allocate(&library->options.allocator, sizeof *added + path_size, error);
    if (!added) {
        if (content) kiln_content_free(library, *content);
        return false;
    }
    added->next = *link;
    if (content) added->content = *content;
    added->pack = pack;
    memcpy(added->path, path, path_size);
    *link = added;
    return true;
}

bool kiln_mount(kiln_library *library, const char *path, kiln_error *error) {
    if (kiln_get_file_info(path).kind == KILN_FILE_FOLDER)
        return add_mount(library, &library->top, path, NULL, error);
    kiln_content content;
    return kiln_content_load(library, path, &content, error) &&
           add_mount(library, &library->top, path, &content, error);
}

bool kiln_mount_memory(kiln_library *library, const void *bytes, size_t size, kiln_error *error) {
    return add_mount(library, &library->top, "", &(kiln_content){.bytes = bytes, .size = size},
                     error);
}

bool kiln_mount_fallback(kiln_library *library, const char *folder, kiln_error *error) {
    kiln_mounted **link = &library->top;
    for (; *link; link = &(*link)->next)
        if (strcmp((*link)->path, folder) == 0) return true;
    return add_mount(library, link, folder, NULL, error);
}

const char *kiln_library_start(const kiln_library *library) {
    for (const kiln_mounted *mounted = library->top; mounted; mounted = mounted->next) {
        const kiln_pack *pack = &mounted->pack;
        if (pack->header && pack->header->start != KILN_NONE)
            return pack->names + pack->entries[pack->header->start].name;
    }
    return NULL;
}

const char *kiln_library_name(const kiln_library *library, size_t index) {
    for (const kiln_mounted *mounted = library->top; mounted; mounted = mounted->next) {
        const kiln_pack *pack = &mounted->pack;
        if (!pack->header) continue;
        if (index < pack->header->entry_count) return pack->names + pack->entries[index].name;
        index -= pack->header->entry_count;
    }
    return NULL;
}

void kiln_fail_not_found(const kiln_library *library, const char *name, kiln_error *error) {
    if (!error) return;
    kiln_nearest nearest = {.wanted = name};
    const char *known;
    for (size_t i = 0; (known = kiln_library_name(library, i)); i++)
        kiln_nearest_offer(&nearest, known);
    kiln_fail(error, KILN_ERROR_NOT_FOUND, "no mounted pack or folder has the asset \"%.120s\"%s%s",
              name, nearest.names[0] ? "; " : "",
              nearest.names[0] ? kiln_nearest_text(&nearest) : "");
}
