// Cooks a cubemap, its mips, and the data for image-based lighting.
#include "pipeline/texture/cook/cubemap.h"

#include "pipeline/base/string.h"
#include "pipeline/texture/cook/pass_through.h"
#include "pipeline/texture/cube/irradiance.h"
#include "pipeline/texture/cube/layout.h"
#include "pipeline/texture/cube/prefilter.h"
#include "pipeline/texture/encode/encode.h"
#include "pipeline/texture/resample.h"
#include "pipeline/texture/settings.h"

// The face sizes of the prefiltered cubemap. Its largest mip has the size of the sky, clamped to
// the first two.
enum { MIN_PREFILTERED_SIZE = 32, MAX_PREFILTERED_SIZE = 256, ROUGHEST_SIZE = 8 };

enum { CLAMPED = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V };

static void fix_seams_and_encode(job *work, texture_encoder *encoder, uint32_t mip,
                                 cube *mip_cube) {
    cube_fix_seams(mip_cube);
    for (uint32_t face = 0; face < FACES; face++)
        encode_surface(work, encoder, mip, face, &mip_cube->faces[face]);
}

// Computes the sky's irradiance, and a prefiltered cubemap whose mips go from roughness 0 to 1.
static void cook_lighting(job *work, const cube *sky, kiln_texel_format format,
                          texture_quality quality, cooked_texture *cooked) {
    uint32_t size = MIN_PREFILTERED_SIZE;
    while (size < MAX_PREFILTERED_SIZE && 2 * size <= sky->size) size *= 2;
    arena *scratch = arena_begin(work->memory);
    cube sharpest = cube_resample(work, scratch, sky->faces, size);
    cooked->lighting = cube_irradiance(&sharpest);
    const sky_tree *tree = sky_tree_create(scratch, &sharpest);

    cooked_texture *prefiltered = ALLOC(work->memory, cooked_texture, 1);
    prefiltered->name = string_format(work->memory, "%s (prefiltered)", cooked->name);
    prefiltered->reason = "it is the sky's reflection at each roughness";
    uint32_t mips = count_mips(&(texture_settings){.smallest_mip = ROUGHEST_SIZE}, size, size);
    prefiltered->record = (kiln_texture){.format = format,
                                         .role = KILN_ROLE_CUBEMAP,
                                         .flags = CLAMPED,
                                         .width = size,
                                         .height = size,
                                         .face_count = FACES,
                                         .mip_count = mips};
    texture_encoder encoder = begin_texture(work, prefiltered, quality, DEPTH_FLOAT);
    fix_seams_and_encode(work, &encoder, 0, &sharpest);
    for (uint32_t mip = 1; mip < mips; mip++) {
        cube mip_cube =
            cube_prefilter(work, scratch, tree, size >> mip, (float)mip / (float)(mips - 1));
        fix_seams_and_encode(work, &encoder, mip, &mip_cube);
    }
    cooked->prefiltered = prefiltered;
    arena_end(scratch);
}

// A DDS cubemap's own mip of that size, or else a filtered one.
static cube next_mip(job *work, arena *scratch, const source_image *image, const cube *mip_cube) {
    uint32_t size = next_mip_size(mip_cube->size);
    const image_buffer *faces = mip_cube->faces;
    for (uint32_t mip = 0; image->face_count == FACES && mip < image->mip_count; mip++)
        if (image->surfaces[mip * FACES].width == size) faces = &image->surfaces[mip * FACES];
    return cube_resample(work, scratch, faces, size);
}

void cook_cubemap(job *work, arena *scratch, const texture_request *request, source_image *images,
                  const image_stats *stats, cooked_texture *cooked) {
    const texture_settings *settings = &request->settings;
    texture_content content = {.role = KILN_ROLE_CUBEMAP, .depth = DEPTH_8};
    for (uint32_t i = 0; i < request->image_count; i++) {
        clamp_negative_texels(work, &images[i]);
        mark_as_srgb(&images[i]);
        if (images[i].surfaces->depth > content.depth) content.depth = images[i].surfaces->depth;
    }
    kiln_texture *record = &cooked->record;
    record->format = choose_format(settings, content);
    record->flags = CLAMPED | (sampler_flags(settings) & KILN_TEXTURE_POINT);
    warn_if_clipped(work, images->path, stats, record->format);

    cube mip_cube = cube_from_images(work, scratch, images, request->image_count, settings);
    cook_lighting(work, &mip_cube, record->format, settings->quality, cooked);
    if (request->image_count == 1 && images->face_count == FACES &&
        pass_blocks_through(work, settings, images, cooked))
        return;

    record->width = record->height = mip_cube.size;
    record->face_count = FACES;
    record->mip_count = count_mips(settings, mip_cube.size, mip_cube.size);
    // Projecting and filtering add precision even to an 8-bit source, so it is encoded as a float
    // source, which dithers it.
    texture_encoder encoder = begin_texture(work, cooked, settings->quality, DEPTH_FLOAT);
    for (uint32_t mip = 0; mip < record->mip_count; mip++) {
        cube smaller =
            next_mip(work, scratch, images, &mip_cube); // before seam fixing changes the edges
        fix_seams_and_encode(work, &encoder, mip, &mip_cube);
        cube_destroy(scratch, &mip_cube);
        mip_cube = smaller;
    }
}
