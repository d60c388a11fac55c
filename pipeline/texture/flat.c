#include "pipeline/texture/flat.h"

#include "pipeline/texture/coverage.h"
#include "pipeline/texture/encode/encode.h"
#include "pipeline/texture/normal_map.h"
#include "pipeline/texture/resample.h"
#include "pipeline/texture/settings.h"

enum { OPACITY_FLAGS = KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND };

typedef struct flat {
    job *work;
    arena *scratch;
    const texture_request *request;
    const texture_settings *settings;
    source_image *image; // its `blocks` are dropped by any step that changes the texels
    const image_stats *found;
    kiln_texture *record;
    texture_content content;
    alpha_test test;
    bool one_bit, keeps_coverage;
} flat;

static void edit_all_mips(flat *task, float4 (*change)(float4 texel, const void *context)) {
    for (uint32_t mip = 0; mip < task->image->mip_count; mip++)
        image_map_texels(task->work, &task->image->surfaces[mip], change, NULL);
    task->image->blocks = NULL;
}

static float4 made_opaque(float4 texel, const void *context) {
    (void)context;
    texel[3] = 1;
    return texel;
}

static float4 divided_by_alpha(float4 texel, const void *context) {
    (void)context;
    float alpha = clamp1(texel[3], 0, 1), scale = alpha > 1e-4f ? 1 / alpha : 1;
    return (float4){texel[0] * scale, texel[1] * scale, texel[2] * scale, alpha};
}

static bool holds_normals(const flat *task) {
    return task->record->role == KILN_ROLE_NORMAL || task->record->role == KILN_ROLE_HEIGHT;
}

static image_buffer bumps_from(flat *task, const image_buffer *heights) {
    double strength = task->settings->bump_strength != 0 ? task->settings->bump_strength : 1;
    return normals_from_heights(task->work, task->scratch, heights, (float)strength,
                                get_wrap_modes(task->settings));
}

static void replace_all_mips(flat *task, image_buffer top) {
    task->image->surfaces[0] = top;
    task->image->mip_count = 1;
    task->image->blocks = NULL;
}

static void add_heights(flat *task) {
    source_image heights = read_image(task->work, task->scratch, task->request->height);
    image_buffer detail = bumps_from(task, heights.surfaces);
    const image_buffer *top = task->image->surfaces;
    uint32_t width = top->width > detail.width ? top->width : detail.width;
    uint32_t height = top->height > detail.height ? top->height : detail.height;
    resample_options how = {.wrap = get_wrap_modes(task->settings)};
    image_buffer sum = resample(task->work, task->scratch, top, width, height, how);
    detail = resample(task->work, task->scratch, &detail, width, height, how);
    normals_add(&sum, &detail);
    replace_all_mips(task, sum);
}

static void prepare_normals(flat *task) {
    source_image *image = task->image;
    bool flip = task->settings->flip_green;
    if (task->record->role == KILN_ROLE_HEIGHT) {
        replace_all_mips(task, bumps_from(task, image->surfaces));
    } else {
        normal_storage storage = normal_storage_of(task->found);
        if (flip || storage == NORMALS_ALPHA_GREEN) image->blocks = NULL;
        for (uint32_t mip = 0; mip < image->mip_count; mip++)
            normals_decode(task->work, task->scratch, &image->surfaces[mip], storage, flip);
        if (green_looks_flipped(image->surfaces))
            job_warn(
                task->work, DIAG_UNCLASSIFIED, in_file(image->path),
                flip ? "this normal map seems to have had green up already; leave out --flip-green"
                     : "this normal map seems to have green down, as for DirectX; if its bumps "
                       "are lit from the wrong side, use --flip-green");
    }
    if (task->request->image_count && task->request->height.content.size) add_heights(task);
}

static bool alpha_is_opacity(const flat *task) {
    uint32_t slot = task->request->slot, alpha = task->settings->alpha;
    if (alpha == ALPHA_ONE_BIT || alpha == ALPHA_EIGHT_BITS) return true;
    if (slot) return slot - 1 == KILN_SLOT_COLOR || slot - 1 == KILN_SLOT_OPACITY;
    return task->record->role == KILN_ROLE_COLOR;
}

static bool alpha_is_used(const flat *task) {
    uint32_t setting = task->settings->alpha;
    bool packed = task->request->packed[3].image.content.size > 0;
    if (setting == ALPHA_NONE || task->record->role == KILN_ROLE_HEIGHT) return false;
    if (setting == ALPHA_SPECULAR) return true;
    if (setting == ALPHA_AUTOMATIC && !packed && holds_normals(task)) return false;
    // Lossy tools leave an opaque alpha a step or two short, and many leave an unused one at zero.
    return task->found->min[3] < 252.5f / 255 && (packed || task->found->max[3] > 0);
}

// Settles the format, and with it what alpha can be.
static void plan_format(flat *task) {
    const texture_settings *settings = task->settings;
    task->content.has_alpha = alpha_is_used(task);
    kiln_texel_format format = task->record->format = choose_format(settings, task->content);
    bool opacity = settings->alpha != ALPHA_SPECULAR && alpha_is_opacity(task);
    bool in_shades = task->content.has_alpha && settings->alpha != ALPHA_ONE_BIT &&
                     (settings->alpha == ALPHA_EIGHT_BITS || !opacity ||
                      !looks_like_mask(task->image->surfaces, 3));
    source_location where = in_file(task->image->path);
    if (task->content.has_alpha &&
        (!format_has_alpha(format) || (format == KILN_TEXELS_BC1 && !opacity))) {
        job_warn(task->work, DIAG_UNCLASSIFIED, where,
                 "%s cannot hold this image's alpha; use bc7, or --alpha none",
                 kiln_texel_format_name(format));
        task->content.has_alpha = false;
    }
    if (!task->content.has_alpha) return;
    if (format == KILN_TEXELS_BC1 && in_shades)
        job_warn(task->work, DIAG_UNCLASSIFIED, where,
                 "bc1 keeps one bit of this image's alpha; use bc7, or --alpha 1");
    task->one_bit = settings->alpha == ALPHA_ONE_BIT || format == KILN_TEXELS_BC1;
    if (settings->alpha == ALPHA_SPECULAR) task->record->flags |= KILN_TEXTURE_ALPHA_SPECULAR;
    if (opacity)
        task->record->flags |=
            in_shades && !task->one_bit ? KILN_TEXTURE_ALPHA_BLEND : KILN_TEXTURE_ALPHA_CUTOUT;
}

static void prepare_alpha(flat *task) {
    const texture_settings *settings = task->settings;
    source_image *image = task->image;
    uint32_t flags = task->record->flags;
    bool tested = settings->alpha_cutoff > 0;
    task->test.cutoff = tested ? (float)settings->alpha_cutoff : 0.5f;
    if (!task->content.has_alpha && task->found->min[3] < 1) {
        // Blocks may keep an alpha that is all but opaque, or that no normal map's user reads.
        bool harmless = holds_normals(task) || task->found->min[3] > 0.5f;
        if (!image->blocks || !harmless || settings->alpha == ALPHA_NONE)
            edit_all_mips(task, made_opaque);
    }
    if (flags & OPACITY_FLAGS && image->premultiplied) edit_all_mips(task, divided_by_alpha);
    if (task->one_bit && image->block_format != KILN_TEXELS_BC1) image->blocks = NULL;

    task->test.on_grey = task->request->slot == KILN_SLOT_OPACITY + 1 && task->content.grey &&
                         !task->content.has_alpha && task->record->role == KILN_ROLE_DATA;
    task->keeps_coverage = task->test.on_grey ? tested || looks_like_mask(image->surfaces, 0)
                           : tested           ? flags & OPACITY_FLAGS
                                              : flags & KILN_TEXTURE_ALPHA_CUTOUT;
}

static void fit_size(flat *task) {
    uint64_t width = task->image->surfaces->width, height = task->image->surfaces->height;
    uint64_t longer = width > height ? width : height, limit = task->settings->max_size;
    if (limit && longer > limit) {
        width = (width * limit + longer / 2) / longer;
        height = (height * limit + longer / 2) / longer;
    }
    task->record->width = width ? (uint32_t)width : 1;
    task->record->height = height ? (uint32_t)height : 1;
    task->record->face_count = 1;
    task->record->mip_count = count_mips(task->settings, task->record->width, task->record->height);
}

// The source's own picture of that size, if it has one.
static const image_buffer *authored_mip(const source_image *image, kiln_surface surface) {
    for (uint32_t mip = 0; mip < image->mip_count; mip++)
        if (image->surfaces[mip].width == surface.width &&
            image->surfaces[mip].height == surface.height)
            return &image->surfaces[mip];
    return NULL;
}

static void encode_mips(flat *task, texture_encoder *encoder) {
    job *work = task->work;
    resample_options how = {.wrap = get_wrap_modes(task->settings),
                            .alpha_weighted = task->record->flags & OPACITY_FLAGS,
                            .point = task->settings->point};
    image_buffer level = task->image->surfaces[0];
    double coverage = task->keeps_coverage ? coverage_of(&level, task->test) : 0;
    for (uint32_t mip = 0; mip < task->record->mip_count; mip++) {
        kiln_surface surface = kiln_texture_surface(task->record, mip, 0);
        const image_buffer *authored = authored_mip(task->image, surface);
        image_buffer larger = level;
        level = authored
                    ? *authored
                    : resample(work, task->scratch, &larger, surface.width, surface.height, how);
        if (level.samples != larger.samples) arena_free(task->scratch, larger.samples);

        // The next mip is filtered from the true alpha, so a copy takes the adjustments.
        bool restore = task->keeps_coverage && !authored;
        image_buffer shown = level;
        if (restore || task->one_bit)
            shown = image_crop(task->scratch, &level, 0, 0, level.width, level.height);
        if (restore) restore_coverage(work, &shown, task->test, coverage);
        if (task->one_bit) harden_alpha(work, &shown, task->test.cutoff);
        encode_surface(work, encoder, mip, 0, &shown);
        if (shown.samples != level.samples) arena_free(task->scratch, shown.samples);
    }
}

void cook_flat(job *work, arena *scratch, const texture_request *request, source_image *image,
               const image_stats *found, cooked_texture *cooked) {
    kiln_texture *record = &cooked->record;
    flat task = {
        .work = work,
        .scratch = scratch,
        .request = request,
        .settings = &request->settings,
        .image = image,
        .found = found,
        .record = record,
        .content = {record->role, image->surfaces->depth, .grey = found->max_chroma < 1.5f / 255}};
    record->flags = sampler_flags(task.settings);
    if (holds_normals(&task))
        prepare_normals(&task);
    else
        clamp_negative_texels(work, image);
    plan_format(&task);
    prepare_alpha(&task);
    if (pass_blocks_through(work, task.settings, image, cooked)) return;

    if (record->role == KILN_ROLE_COLOR) mark_as_color(image);
    if (!holds_normals(&task)) warn_if_clipped(work, image->path, found, record->format);
    fit_size(&task);
    texture_encoder encoder =
        begin_texture(work, cooked, task.settings->quality, task.content.depth);
    encode_mips(&task, &encoder);
}
