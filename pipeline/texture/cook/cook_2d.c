// Cooks a 2D texture: prepares its normals and alpha, chooses its format, and encodes its mips.
//
// A DDS source also has its original compressed data, in `image->blocks`. That data is copied to
// the result without re-encoding, unless a step that changes the texels has set `blocks` to NULL.
#include "pipeline/texture/cook/cook_2d.h"

#include "pipeline/texture/cook/pass_through.h"
#include "pipeline/texture/coverage.h"
#include "pipeline/texture/encode/encode.h"
#include "pipeline/texture/normal_map.h"
#include "pipeline/texture/resample.h"
#include "pipeline/texture/settings.h"

enum { OPACITY_FLAGS = KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND };

typedef struct texture_cooker {
    job *work;
    arena *scratch;
    const texture_request *request;
    const texture_settings *settings;
    source_image *image;
    const image_stats *stats;
    kiln_texture *record;
    texture_content content;
    alpha_test test;
    bool one_bit;        // alpha is thresholded to 0 or 1
    bool keeps_coverage; // the same fraction of each mip passes the alpha test
} texture_cooker;

static void edit_all_mips(texture_cooker *cooker,
                          float4 (*function)(float4 texel, const void *context)) {
    for (uint32_t mip = 0; mip < cooker->image->mip_count; mip++)
        image_map_texels(cooker->work, &cooker->image->surfaces[mip], function, NULL);
    cooker->image->blocks = NULL;
}

static float4 set_opaque(float4 texel, const void *context) {
    (void)context;
    texel[3] = 1;
    return texel;
}

static float4 unpremultiply(float4 texel, const void *context) {
    (void)context;
    float alpha = clamp1(texel[3], 0, 1), scale = alpha > 1e-4f ? 1 / alpha : 1;
    return (float4){texel[0] * scale, texel[1] * scale, texel[2] * scale, alpha};
}

static bool holds_normals(const texture_cooker *cooker) {
    return cooker->record->role == KILN_ROLE_NORMAL || cooker->record->role == KILN_ROLE_HEIGHT;
}

static image_buffer heights_to_normals(texture_cooker *cooker, const image_buffer *heights) {
    double strength = cooker->settings->bump_strength != 0 ? cooker->settings->bump_strength : 1;
    return normals_from_heights(cooker->work, cooker->scratch, heights, (float)strength,
                                get_wrap_modes(cooker->settings));
}

static void replace_all_mips(texture_cooker *cooker, image_buffer top) {
    cooker->image->surfaces[0] = top;
    cooker->image->mip_count = 1;
    cooker->image->blocks = NULL;
}

// Converts the request's height map to normals, and adds them to the normal map as detail.
static void add_heights(texture_cooker *cooker) {
    source_image heights = read_image(cooker->work, cooker->scratch, cooker->request->height);
    image_buffer detail = heights_to_normals(cooker, heights.surfaces);
    const image_buffer *top = cooker->image->surfaces;
    uint32_t width = top->width > detail.width ? top->width : detail.width;
    uint32_t height = top->height > detail.height ? top->height : detail.height;
    resample_options options = {.wrap = get_wrap_modes(cooker->settings)};
    image_buffer sum = resample(cooker->work, cooker->scratch, top, width, height, options);
    detail = resample(cooker->work, cooker->scratch, &detail, width, height, options);
    normals_add(&sum, &detail);
    replace_all_mips(cooker, sum);
}

// Converts a height map, or a normal map in any channel layout, to RGB normals with green up.
static void prepare_normals(texture_cooker *cooker) {
    source_image *image = cooker->image;
    bool flip = cooker->settings->flip_green;
    if (cooker->record->role == KILN_ROLE_HEIGHT) {
        replace_all_mips(cooker, heights_to_normals(cooker, image->surfaces));
    } else {
        normal_storage storage = detect_normal_storage(cooker->stats);
        if (flip || storage == NORMALS_ALPHA_GREEN) image->blocks = NULL;
        for (uint32_t mip = 0; mip < image->mip_count; mip++)
            normals_decode(cooker->work, cooker->scratch, &image->surfaces[mip], storage, flip);
        if (green_looks_flipped(image->surfaces))
            job_warn(
                cooker->work, DIAG_NORMAL_MAP_GREEN, in_file(image->path),
                flip ? "this normal map seems to have had green up already; leave out --flip-green"
                     : "this normal map seems to have green down, as for DirectX; if its bumps "
                       "are lit from the wrong side, use --flip-green");
    }
    if (cooker->request->image_count && cooker->request->height.content.size) add_heights(cooker);
}

// Whether alpha means transparency, as opposed to some other data. A request's `slot` is its
// material slot plus 1, or 0 for none.
static bool alpha_is_opacity(const texture_cooker *cooker) {
    uint32_t slot = cooker->request->slot, alpha = cooker->settings->alpha;
    if (alpha == ALPHA_ONE_BIT || alpha == ALPHA_EIGHT_BITS) return true;
    if (slot) return slot - 1 == KILN_SLOT_COLOR || slot - 1 == KILN_SLOT_OPACITY;
    return cooker->record->role == KILN_ROLE_COLOR;
}

// Whether the texture needs an alpha channel, going by the settings and the image's values.
static bool alpha_is_used(const texture_cooker *cooker) {
    uint32_t setting = cooker->settings->alpha;
    bool packed = cooker->request->packed[3].image.content.size > 0;
    if (setting == ALPHA_NONE || cooker->record->role == KILN_ROLE_HEIGHT) return false;
    if (setting == ALPHA_SPECULAR) return true;
    if (setting == ALPHA_AUTOMATIC && !packed && holds_normals(cooker)) return false;
    // An alpha of 253 or more counts as opaque, because lossy tools do not keep 255 exactly. An
    // alpha that is zero everywhere counts as unused.
    return cooker->stats->min[3] < 252.5f / 255 && (packed || cooker->stats->max[3] > 0);
}

// Warns and returns true if the file has a fourth channel that it does not declare as alpha, and
// neither a setting nor the opacity slot asks for that channel. The caller then ignores it.
static bool warn_if_alpha_undeclared(const texture_cooker *cooker) {
    if (!cooker->image->alpha_is_undeclared || cooker->settings->alpha != ALPHA_AUTOMATIC ||
        cooker->request->slot == KILN_SLOT_OPACITY + 1)
        return false;
    job_warn(cooker->work, DIAG_UNDECLARED_ALPHA, in_file(cooker->image->path),
             "the file has a fourth channel but declares no alpha, so the texture is opaque; use "
             "--alpha 8 or --alpha 1 to keep that channel, or --alpha none");
    return true;
}

// Chooses the format and the alpha mode, and warns if the format cannot hold the alpha.
static void choose_format_and_alpha(texture_cooker *cooker) {
    const texture_settings *settings = cooker->settings;
    cooker->content.has_alpha = alpha_is_used(cooker) && !warn_if_alpha_undeclared(cooker);
    kiln_texel_format format = cooker->record->format = choose_format(settings, cooker->content);
    bool has_one_bit_alpha = format_has_flag(format, TEXEL_ONE_BIT_ALPHA);
    bool opacity = settings->alpha != ALPHA_SPECULAR && alpha_is_opacity(cooker);
    bool is_blended = cooker->content.has_alpha && settings->alpha != ALPHA_ONE_BIT &&
                      (settings->alpha == ALPHA_EIGHT_BITS || !opacity ||
                       !looks_like_mask(cooker->image->surfaces, 3));
    source_location where = in_file(cooker->image->path);
    if (cooker->content.has_alpha &&
        (!format_has_alpha(format) || (has_one_bit_alpha && !opacity))) {
        job_warn(cooker->work, DIAG_ALPHA_LOST, where,
                 "%s cannot hold this image's alpha; use bc7, or --alpha none",
                 kiln_texel_format_name(format));
        cooker->content.has_alpha = false;
    }
    if (!cooker->content.has_alpha) return;
    if (has_one_bit_alpha && is_blended)
        job_warn(cooker->work, DIAG_ALPHA_LOST, where,
                 "%s keeps one bit of this image's alpha; use bc7, or --alpha 1",
                 kiln_texel_format_name(format));
    cooker->one_bit = settings->alpha == ALPHA_ONE_BIT || has_one_bit_alpha;
    if (settings->alpha == ALPHA_SPECULAR) cooker->record->flags |= KILN_TEXTURE_ALPHA_SPECULAR;
    if (opacity)
        cooker->record->flags |=
            is_blended && !cooker->one_bit ? KILN_TEXTURE_ALPHA_BLEND : KILN_TEXTURE_ALPHA_CUTOUT;
}

// Whether the mips must keep the alpha test coverage of the full-size image.
static bool should_keep_coverage(const texture_cooker *cooker) {
    bool has_cutoff = cooker->settings->alpha_cutoff > 0;
    if (cooker->test.tests_rgb) return has_cutoff || looks_like_mask(cooker->image->surfaces, 0);
    if (has_cutoff) return cooker->record->flags & OPACITY_FLAGS;
    return cooker->record->flags & KILN_TEXTURE_ALPHA_CUTOUT;
}

// Sets an unused alpha to 1, undoes premultiplication, and sets up the alpha test for the mips.
static void prepare_alpha(texture_cooker *cooker) {
    const texture_settings *settings = cooker->settings;
    source_image *image = cooker->image;
    uint32_t flags = cooker->record->flags;
    bool has_cutoff = settings->alpha_cutoff > 0;
    cooker->test.cutoff = has_cutoff ? (float)settings->alpha_cutoff : 0.5f;
    if (!cooker->content.has_alpha && cooker->stats->min[3] < 1) {
        // To avoid re-encoding a DDS source, its unused alpha is left as it is if the texture is a
        // normal map, or if every texel is above 0.5 and so passes the default alpha test.
        bool harmless = holds_normals(cooker) || cooker->stats->min[3] > 0.5f;
        if (!image->blocks || !harmless || settings->alpha == ALPHA_NONE)
            edit_all_mips(cooker, set_opaque);
    }
    if (flags & OPACITY_FLAGS && image->premultiplied) edit_all_mips(cooker, unpremultiply);
    if (cooker->one_bit && !format_has_flag(image->block_format, TEXEL_ONE_BIT_ALPHA))
        image->blocks = NULL;

    // A greyscale opacity map has no alpha, so the alpha test applies to its grey value.
    cooker->test.tests_rgb = cooker->request->slot == KILN_SLOT_OPACITY + 1 &&
                             cooker->content.grey && !cooker->content.has_alpha &&
                             cooker->record->role == KILN_ROLE_DATA;
    cooker->keeps_coverage = should_keep_coverage(cooker);
}

// Sets the texture's size, scaled down to the maximum size if there is one, and its mip count.
static void set_dimensions(texture_cooker *cooker) {
    uint64_t width = cooker->image->surfaces->width, height = cooker->image->surfaces->height;
    uint64_t longer = width > height ? width : height, limit = cooker->settings->max_size;
    if (limit && longer > limit) {
        width = (width * limit + longer / 2) / longer;
        height = (height * limit + longer / 2) / longer;
    }
    cooker->record->width = width ? (uint32_t)width : 1;
    cooker->record->height = height ? (uint32_t)height : 1;
    cooker->record->face_count = 1;
    cooker->record->mip_count =
        count_mips(cooker->settings, cooker->record->width, cooker->record->height);
}

// The source's own mip of that size, if it has one.
static const image_buffer *find_authored_mip(const source_image *image, kiln_surface surface) {
    for (uint32_t mip = 0; mip < image->mip_count; mip++)
        if (image->surfaces[mip].width == surface.width &&
            image->surfaces[mip].height == surface.height)
            return &image->surfaces[mip];
    return NULL;
}

// Encodes each mip. It is the source's own mip if there is one, or else is filtered from the
// previous mip.
static void encode_mips(texture_cooker *cooker, texture_encoder *encoder) {
    job *work = cooker->work;
    resample_options options = {.wrap = get_wrap_modes(cooker->settings),
                                .alpha_weighted = cooker->record->flags & OPACITY_FLAGS,
                                .point = cooker->settings->point};
    image_buffer mip_image = cooker->image->surfaces[0];
    double coverage = cooker->keeps_coverage ? compute_alpha_coverage(&mip_image, cooker->test) : 0;
    for (uint32_t mip = 0; mip < cooker->record->mip_count; mip++) {
        kiln_surface surface = kiln_texture_surface(cooker->record, mip, 0);
        const image_buffer *authored = find_authored_mip(cooker->image, surface);
        image_buffer larger = mip_image;
        mip_image = authored ? *authored
                             : resample(work, cooker->scratch, &larger, surface.width,
                                        surface.height, options);
        if (mip_image.samples != larger.samples) arena_free(cooker->scratch, larger.samples);

        // The next mip is filtered from the true alpha, so a copy takes the adjustments.
        bool restore = cooker->keeps_coverage && !authored;
        image_buffer adjusted = mip_image;
        if (restore || cooker->one_bit)
            adjusted =
                image_crop(cooker->scratch, &mip_image, 0, 0, mip_image.width, mip_image.height);
        if (restore) restore_alpha_coverage(work, &adjusted, cooker->test, coverage);
        if (cooker->one_bit) threshold_alpha(work, &adjusted, cooker->test.cutoff);
        encode_surface(work, encoder, mip, 0, &adjusted);
        if (adjusted.samples != mip_image.samples) arena_free(cooker->scratch, adjusted.samples);
    }
}

void cook_texture_2d(job *work, arena *scratch, const texture_request *request, source_image *image,
                     const image_stats *stats, cooked_texture *cooked) {
    kiln_texture *record = &cooked->record;
    texture_cooker cooker = {
        .work = work,
        .scratch = scratch,
        .request = request,
        .settings = &request->settings,
        .image = image,
        .stats = stats,
        .record = record,
        .content = {record->role, image->surfaces->depth, .grey = stats->max_chroma < 1.5f / 255}};
    record->flags = sampler_flags(cooker.settings);
    if (holds_normals(&cooker))
        prepare_normals(&cooker);
    else
        clamp_negative_texels(work, image);
    choose_format_and_alpha(&cooker);
    prepare_alpha(&cooker);
    if (pass_blocks_through(work, cooker.settings, image, cooked)) return;

    if (record->role == KILN_ROLE_COLOR) mark_as_srgb(image);
    if (!holds_normals(&cooker)) warn_if_clipped(work, image->path, stats, record->format);
    set_dimensions(&cooker);
    texture_encoder encoder =
        begin_texture(work, cooked, cooker.settings->quality, cooker.content.depth);
    encode_mips(&cooker, &encoder);
}
