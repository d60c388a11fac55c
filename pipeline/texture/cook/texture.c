// Validates a texture request, reads its images, and cooks it as a 2D texture or a cubemap.
#include "pipeline/texture/texture.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/cook/color_profile.h"
#include "pipeline/texture/cook/cook_2d.h"
#include "pipeline/texture/cook/cubemap.h"
#include "pipeline/texture/cook/pack.h"
#include "pipeline/texture/cook/role.h"
#include "pipeline/texture/settings.h"

static void check_request(job *work, const texture_request *request) {
    const texture_settings *settings = &request->settings;
    source_location where = in_file(request->image_count ? request->images[0].path : work->path);
    if (request->image_count > 1 && request->image_count != 6)
        job_fail(work, DIAG_INVALID_VALUE, where,
                 "%u images make no texture; give one, or six faces in the order +x -x +y -y +z -z",
                 request->image_count);
    if (!request->image_count && !request->height.content.size && !has_packed_channels(request))
        job_fail(work, DIAG_INVALID_VALUE, where, "the texture has no image; name one");
    if (settings->face_size > KILN_MAX_TEXTURE_SIDE)
        job_fail(work, DIAG_LIMIT_EXCEEDED, where,
                 "a face of %u texels is over the limit of %d; use a smaller --size",
                 settings->face_size, KILN_MAX_TEXTURE_SIDE);
    if (!(settings->alpha_cutoff >= 0 && settings->alpha_cutoff <= 1))
        job_fail(work, DIAG_INVALID_VALUE, where, "the alpha cutoff is %g; give one from 0 to 1",
                 settings->alpha_cutoff);
    if (!(settings->bump_strength >= -1e6 && settings->bump_strength <= 1e6))
        job_fail(work, DIAG_INVALID_VALUE, where, "the bump strength is %g; give one near 1",
                 settings->bump_strength);
}

// Refuses the parts of a request that its role would have to ignore.
static void check_role(job *work, const texture_request *request, const char *path,
                       kiln_role role) {
    source_location where = in_file(path);
    bool normals = role == KILN_ROLE_NORMAL || role == KILN_ROLE_HEIGHT;
    if (request->image_count == 6 && role != KILN_ROLE_CUBEMAP)
        job_fail(work, DIAG_INVALID_VALUE, where, "six images make a cubemap, not %s; give one",
                 kiln_role_name(role));
    if (request->height.content.size && !normals)
        job_fail(work, DIAG_INVALID_VALUE, where,
                 "heights add only to a normal map, and this is %s; use --as normal",
                 kiln_role_name(role));
    if (role == KILN_ROLE_CUBEMAP && has_packed_channels(request))
        job_fail(work, DIAG_INVALID_VALUE, where,
                 "channels cannot be packed into a cubemap; pack the image first");
    uint32_t format = request->settings.format;
    if (normals && format && get_format_info(format - 1)->channels < 2)
        job_fail(work, DIAG_INVALID_VALUE, where,
                 "%s has one channel, and a normal map needs two; use bc5, or --as data to keep "
                 "heights as they are",
                 kiln_texel_format_name(format - 1));
}

static void keep_first_face(source_image *image) {
    for (uint32_t mip = 1; mip < image->mip_count; mip++)
        image->surfaces[mip] = image->surfaces[mip * image->face_count];
    image->face_count = 1;
    image->blocks = NULL;
}

cooked_texture texture_cook(job *work, const texture_request *request) {
    job_begin_step(work, "texture");
    check_request(work, request);
    arena *scratch = arena_begin(work->memory);
    source_image images[6] = {0}, *image = images;
    for (uint32_t i = 0; i < request->image_count; i++)
        images[i] = read_image(work, scratch, request->images[i]);
    const source_image *source = request->image_count ? image : NULL;
    image_stats stats = source ? compute_image_stats(work, source->surfaces) : (image_stats){0};
    role_choice choice = choose_role(work, request, source, &stats);
    check_role(work, request, source ? source->path : work->path, choice.role);

    bool holds_colors = choice.role == KILN_ROLE_COLOR || choice.role == KILN_ROLE_CUBEMAP;
    for (uint32_t i = 0; holds_colors && i < request->image_count; i++)
        if (convert_to_srgb(work, &images[i]) && i == 0)
            stats = compute_image_stats(work, image->surfaces);

    if (has_packed_channels(request)) {
        *image = pack_channels(work, scratch, request, source, get_wrap_modes(&request->settings));
        stats = compute_image_stats(work, image->surfaces);
    } else if (!source) {
        *image = read_image(work, scratch, request->height);
        stats = compute_image_stats(work, image->surfaces);
        choice.role = KILN_ROLE_HEIGHT;
    }

    cooked_texture cooked = {.record.role = choice.role, .reason = choice.reason};
    cooked.name = string_copy(work->memory, path_name(image->path));
    if (choice.role == KILN_ROLE_CUBEMAP) {
        cook_cubemap(work, scratch, request, images, &stats, &cooked);
    } else {
        if (image->face_count == 6) {
            job_warn(work, DIAG_CUBEMAP_AS_2D, in_file(image->path),
                     "a 2D texture is needed here, so only this cubemap's +x face is used");
            keep_first_face(image);
        }
        cook_texture_2d(work, scratch, request, image, &stats, &cooked);
    }
    arena_end(scratch);
    return cooked;
}
