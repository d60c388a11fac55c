#include "pipeline/kinds/image/export.h"

#include "pipeline/base/string.h"
#include "runtime/core/nearest.h"

typedef struct image_export_options {
    const char *texture; // a name or an index; NULL for the first
    uint32_t mip, face;  // KILN_NONE if they were not set
} image_export_options;

#define AT(field) offsetof(image_export_options, field)

// clang-format off
const option_group IMAGE_EXPORT_OPTIONS = {
    .size = sizeof(image_export_options),
    .defaults = &(const image_export_options){.mip = KILN_NONE, .face = KILN_NONE},
    .options = (const option[]){
        {"texture", OPTION_TEXT, AT(texture), "NAME|N", "which of a blob's textures (the first)",
         .heading = "Images"},
        {"mip", OPTION_INTEGER, AT(mip), "N", "one mip level (0, or all for a DDS)", .max = 1000},
        {"face", OPTION_CHOICE, AT(face), "+x|-x|+y|-y|+z|-z",
         .help = "one face of a cubemap (all, as a cross)"},
        {0}}};
// clang-format on

// Returns the index of the texture that has `name` as its name or its index.
static uint32_t find_texture(job *work, const kiln_asset *asset, const char *name) {
    if (asset->textures.count == 0)
        job_fail(work, DIAG_WRONG_ASSET_KIND, in_file(work->path),
                 "this blob has no texture; export it as .obj");
    if (!name) return 0;
    kiln_nearest nearest = {.wanted = name};
    for (uint32_t i = 0; i < asset->textures.count; i++) {
        const char *candidate = kiln_string(asset, asset->textures.items[i].name);
        if (string_equal(name, candidate) ||
            string_equal(name, string_format(work->memory, "%u", i)))
            return i;
        kiln_nearest_offer(&nearest, candidate);
    }
    job_fail(work, DIAG_UNKNOWN_NAME, in_file(work->path),
             "no texture has the name or number \"%s\"; %s", name, kiln_nearest_text(&nearest));
}

void export_image(job *work, const kiln_asset *asset, setting_list settings, const char *path) {
    const image_export_options *options =
        settings_resolve(work->memory, settings, &IMAGE_EXPORT_OPTIONS);
    uint32_t index = find_texture(work, asset, options->texture);
    const kiln_texture *texture = &asset->textures.items[index];
    if (options->mip != KILN_NONE && options->mip >= texture->mip_count)
        job_fail(work, DIAG_NOT_IN_BLOB, in_file(work->path), "there is no mip %u; the last is %u",
                 options->mip, texture->mip_count - 1);
    if (options->face != KILN_NONE && texture->face_count == 1)
        job_fail(work, DIAG_NOT_IN_BLOB, in_file(work->path),
                 "this texture is not a cubemap, so it has no faces");
    bytes file = texture_export(work, asset, index, options->mip, options->face, path);
    file_write(work, path, &file, 1);
}
