// Derives the texel format, the mip count and the sampler flags from the texture settings.
#include "pipeline/texture/settings.h"

static wrap_mode wrap_mode_of(bool clamp, bool mirror) {
    return clamp ? WRAP_CLAMP : mirror ? WRAP_MIRROR : WRAP_REPEAT;
}

wrap_modes get_wrap_modes(const texture_settings *settings) {
    return (wrap_modes){wrap_mode_of(settings->clamp_u, settings->mirror_u),
                        wrap_mode_of(settings->clamp_v, settings->mirror_v)};
}

uint32_t sampler_flags(const texture_settings *settings) {
    static const uint32_t across[] = {0, KILN_TEXTURE_CLAMP_U, KILN_TEXTURE_MIRROR_U};
    static const uint32_t down[] = {0, KILN_TEXTURE_CLAMP_V, KILN_TEXTURE_MIRROR_V};
    wrap_modes wrap = get_wrap_modes(settings);
    return across[wrap.u] | down[wrap.v] | (settings->point ? KILN_TEXTURE_POINT : 0);
}

uint32_t count_mips(const texture_settings *settings, uint32_t width, uint32_t height) {
    uint32_t side = width > height ? width : height, count = 1;
    while (!settings->no_mips && side >> count && side >> count >= settings->smallest_mip) count++;
    return count;
}

kiln_texel_format choose_format(const texture_settings *settings, texture_content content) {
    if (settings->format) return settings->format - 1;
    bool normals = content.role == KILN_ROLE_NORMAL || content.role == KILN_ROLE_HEIGHT;
    bool is_hdr = content.depth == DEPTH_FLOAT && !normals;
    if (settings->no_compression) {
        bool precise_numbers =
            content.depth != DEPTH_8 && (normals || content.role == KILN_ROLE_DATA);
        return is_hdr || precise_numbers ? KILN_TEXELS_RGBA16F : KILN_TEXELS_RGBA8;
    }
    if (is_hdr) return content.has_alpha ? KILN_TEXELS_RGBA16F : KILN_TEXELS_BC6H;
    if (content.has_alpha) return KILN_TEXELS_BC7;
    if (normals) return KILN_TEXELS_BC5;
    return content.role == KILN_ROLE_DATA && content.grey ? KILN_TEXELS_BC4 : KILN_TEXELS_BC7;
}

bool format_suits_slot(kiln_texel_format format, kiln_slot slot) {
    return slot == KILN_SLOT_NORMAL ? format_has_flag(format, TEXEL_NORMALS)
                                    : format_has_color(format);
}

uint32_t srgb_flag(kiln_role role, kiln_texel_format format) {
    bool is_color = role == KILN_ROLE_COLOR || role == KILN_ROLE_CUBEMAP;
    return is_color && format_has_flag(format, TEXEL_SRGB) ? KILN_TEXTURE_SRGB : 0;
}

void warn_if_clipped(job *work, const char *path, const image_stats *stats,
                     kiln_texel_format format) {
    if (max_lane(stats->max) > 1.01f && !format_has_flag(format, TEXEL_HDR))
        job_warn(work, DIAG_HDR_CLIPPED, in_file(path),
                 "%s clips this image's values above 1; use bc6h or rgba16f",
                 kiln_texel_format_name(format));
}
