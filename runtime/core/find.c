// Finds an asset's nodes, clips, morphs, materials and paths by name.
#include <kiln/scene.h>

#include "formats/fail.h"
#include "runtime/core/nearest.h"

#include <string.h>

// Every named record starts with its name.
static const char *name_at(const kiln_asset *asset, const void *records, size_t size, size_t i) {
    const void *record = (const char *)records + i * size;
    return kiln_string(asset, *(const kiln_text *)record);
}

static uint32_t find_by_name(const kiln_asset *asset, const void *records, size_t count,
                             size_t size, const char *noun, const char *name, kiln_error *error) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name_at(asset, records, size, i), name) == 0) return (uint32_t)i;
    if (!error) return KILN_NONE;

    kiln_nearest nearest = {.wanted = name};
    for (size_t i = 0; i < count; i++)
        kiln_nearest_offer(&nearest, name_at(asset, records, size, i));
    kiln_fail(error, KILN_ERROR_NOT_FOUND, "no %s is named \"%.90s\"; %s", noun, name,
              kiln_nearest_text(&nearest));
    return KILN_NONE;
}

#define FIND(view, noun)                                                                           \
    find_by_name(asset, asset->view.items, asset->view.count, sizeof *asset->view.items, noun,     \
                 name, error)

uint32_t kiln_find_node(const kiln_asset *asset, const char *name, kiln_error *error) {
    return FIND(nodes, "node or joint");
}

uint32_t kiln_find_clip(const kiln_asset *asset, const char *name, kiln_error *error) {
    uint32_t found = find_by_name(asset, asset->clips.items, asset->clips.count, sizeof(kiln_clip),
                                  "clip", name, NULL);
    for (uint32_t i = 0; i < asset->clips.count && found == KILN_NONE && *name; i++)
        if (strcmp(kiln_string(asset, asset->clips.items[i].alias), name) == 0) found = i;
    return found != KILN_NONE ? found : FIND(clips, "clip");
}

uint32_t kiln_find_morph(const kiln_asset *asset, const char *name, kiln_error *error) {
    return FIND(morphs, "morph");
}

uint32_t kiln_find_material(const kiln_asset *asset, const char *name, kiln_error *error) {
    return FIND(materials, "material");
}

uint32_t kiln_find_path(const kiln_asset *asset, const char *name, kiln_error *error) {
    return FIND(paths, "path");
}

const void *kiln_find_section(const kiln_asset *asset, uint32_t type, uint16_t version,
                              size_t *size) {
    for (size_t i = 0; i < asset->sections.count; i++) {
        const kiln_section *section = &asset->sections.items[i];
        if (section->type != type || section->version != version) continue;
        *size = (size_t)section->size;
        return (const char *)asset->header + section->offset;
    }
    *size = 0;
    return NULL;
}
