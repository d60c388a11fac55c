// The image asset kind. One image cooks to a texture or a cubemap, and six to a cubemap.
#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/image/export.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/write/records.h"

static bool recognize_image(const char *path, bytes content) {
    return texture_is_image((image_file){path, content});
}

static const char *check_usage(arena *memory, const cook_request *request) {
    const texture_options *options = settings_resolve(memory, request->settings, &TEXTURE_OPTIONS);
    uint32_t role = options->settings.role;
    if (role && role != KILN_ROLE_CUBEMAP + 1 &&
        settings_have_on_command_line(request->settings, "size"))
        return "--size does nothing to an image that is not a cubemap; use --max-size";
    return NULL;
}

static blob cook_image(job *work, const cook_request *request) {
    string_list sources = request->sources;
    image_file first = load_image_file(work, sources.items[0]);
    if (sources.count != 1 && sources.count != 6)
        job_fail(work, DIAG_WRONG_SOURCE_COUNT, in_file(first.path),
                 "an image cooks alone, or as one of a cubemap's six faces, and there are %u "
                 "sources",
                 sources.count);
    texture_request texture = make_texture_request(
        work, settings_resolve(work->memory, request->settings, &TEXTURE_OPTIONS));
    texture.image_count = sources.count;
    for (uint32_t i = 0; i < sources.count; i++)
        texture.images[i] = i ? load_image_file(work, sources.items[i]) : first;

    cooked_texture cooked = texture_cook(work, &texture);
    bool is_cubemap = cooked.record.face_count == 6;
    blob out = blob_begin(work, is_cubemap ? KILN_KIND_CUBEMAP : KILN_KIND_TEXTURE);
    (is_cubemap ? write_environment : write_texture)(&out, &cooked);
    return out;
}

const asset_kind IMAGE_KIND = {
    .name = "image",
    .description = "an image",
    .blob_kinds = {KILN_KIND_TEXTURE, KILN_KIND_CUBEMAP},
    .suffixes = ".png|.jpg|.jpeg|.tga|.bmp|.psd|.hdr|.exr|.dds",
    .recognize = recognize_image,
    .extra_sources = EXTRA_SOURCES_REPLACE,
    .option_groups = {&TEXTURE_OPTIONS},
    .check_usage = check_usage,
    .cook = cook_image,
    .export_formats = {{"png|exr|dds", "an image", &IMAGE_EXPORT_OPTIONS, .write = export_image}},
};
