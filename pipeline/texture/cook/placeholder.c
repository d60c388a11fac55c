// Textures that stand in for missing files.
#include "pipeline/texture/texture.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/cook/role.h"
#include "pipeline/texture/encode/encode.h"
#include "pipeline/texture/resample.h"

enum { CHECKER_SIDE = 8, CHECKER_MIPS = 4 };

// Returns a magenta checkerboard for colour, and a neutral value for other slots. A texture
// multiplies its material's value, so that is usually white. It is black where white would make the
// whole surface glow, reflect, bulge or turn to metal.
static float4 placeholder_texel(kiln_slot slot, uint32_t x, uint32_t y) {
    static const float4 black = {0, 0, 0, 1};
    switch (slot) {
    case KILN_SLOT_COLOR: return (x ^ y) & 1 ? black : (float4){1, 0, 1, 1};
    case KILN_SLOT_NORMAL: return (float4){0.5f, 0.5f, 1, 1};
    case KILN_SLOT_EMISSIVE:
    case KILN_SLOT_METALLIC:
    case KILN_SLOT_REFLECTION:
    case KILN_SLOT_DISPLACEMENT: return black;
    default: return splat(1);
    }
}

cooked_texture texture_placeholder(job *work, const char *name, kiln_slot slot) {
    bool is_checker = slot == KILN_SLOT_COLOR;
    uint32_t side = is_checker ? CHECKER_SIDE : 1;
    cooked_texture cooked = {.name = string_copy(work->memory, path_name(name)),
                             .reason = "it stands in for a missing file"};
    cooked.record = (kiln_texture){.format = KILN_TEXELS_RGBA8,
                                   .role = role_of_slot(slot),
                                   .flags = KILN_TEXTURE_PLACEHOLDER | KILN_TEXTURE_POINT,
                                   .width = side,
                                   .height = side,
                                   .face_count = 1,
                                   .mip_count = is_checker ? CHECKER_MIPS : 1};
    texture_encoder encoder = begin_texture(work, &cooked, QUALITY_NORMAL, DEPTH_8);

    arena *scratch = arena_begin(work->memory);
    image_buffer mip_image = image_create(scratch, side, side, DEPTH_FLOAT);
    for (uint32_t y = 0; y < side; y++)
        for (uint32_t x = 0; x < side; x++)
            image_row(&mip_image, y)[x] = placeholder_texel(slot, x, y);
    for (uint32_t mip = 0; mip < cooked.record.mip_count; mip++) {
        mip_image =
            resample(work, scratch, &mip_image, side >> mip, side >> mip, (resample_options){0});
        encode_surface(work, &encoder, mip, 0, &mip_image);
    }
    arena_end(scratch);
    return cooked;
}
