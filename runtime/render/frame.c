// Begins and ends a frame: fills in the default settings, and draws the views in order.
#include "runtime/render/renderer.h"

kiln_quality kiln_quality_preset(kiln_quality_level level) {
    if (level == KILN_QUALITY_LOW)
        return (kiln_quality){.shading = KILN_GOURAUD,
                              .samples = 1,
                              .max_lights = 4,
                              .lod_pixels = 3,
                              .no_shadows = true,
                              .no_bloom = true,
                              .no_water_reflection = true};
    if (level == KILN_QUALITY_MEDIUM)
        return (kiln_quality){.samples = 1,
                              .shadow_map_size = 1024,
                              .cascades = 2,
                              .max_lights = 4,
                              .lod_pixels = 1.5f,
                              .post_antialiasing = true,
                              .hard_shadows = true,
                              .no_water_reflection = true};
    return (kiln_quality){0};
}

static uint32_t default_and_clamp(uint32_t requested, uint32_t default_value, uint32_t max_value) {
    if (requested == 0) requested = default_value;
    return requested < max_value ? requested : max_value;
}

void kiln_begin_frame(kiln_renderer *renderer, const kiln_frame *frame) {
    renderer->frame = *frame;
    renderer->debug_view = frame->debug_view ? *frame->debug_view : (kiln_debug_view){0};
    kiln_quality *quality = &renderer->frame.quality;
    quality->samples = default_and_clamp(quality->samples, 4, renderer->caps.max_samples);
    quality->shadow_map_size =
        default_and_clamp(quality->shadow_map_size, 2048, renderer->caps.max_texture_size);
    if (quality->shadow_map_size < 64) quality->shadow_map_size = 64;
    quality->cascades = default_and_clamp(quality->cascades, 3, 4);
    quality->max_lights =
        default_and_clamp(quality->max_lights, MAX_OBJECT_LIGHTS, MAX_OBJECT_LIGHTS);
    quality->render_scale = quality->render_scale > 0 ? kiln_min(quality->render_scale, 1) : 1;
    if (!(quality->lod_pixels > 0)) quality->lod_pixels = 0.5f;
    if (!(frame->render_settings.bloom_radius > 0))
        renderer->frame.render_settings.bloom_radius = 0.04f;

    renderer->views.count = renderer->meshes.count = renderer->terrains.count =
        renderer->effects.count = 0;
    renderer->lights.count = renderer->lines.count = renderer->previews.count =
        renderer->sprites.count = 0;
    renderer->has_bloom = false;
    renderer->error.code = KILN_OK;
    kiln_add_view(renderer, &frame->view);
}

void kiln_add_view(kiln_renderer *renderer, const kiln_view *view) {
    if (view->render_target && !view->render_target->framebuffer.id)
        kiln_fail(kiln_frame_error(renderer), KILN_ERROR_ARGUMENT,
                  "a view's render target must come from kiln_create_render_target");
    else
        QUEUE_PUSH(renderer, renderer->views, *view);
}

static bool resize_final_target(kiln_renderer *renderer) {
    uint32_t width = renderer->frame.width, height = renderer->frame.height,
             max_value = renderer->caps.max_texture_size;
    if (width == 0 || height == 0 || width > max_value || height > max_value)
        return kiln_fail(kiln_frame_error(renderer), KILN_ERROR_ARGUMENT,
                         "a frame of %u x %u pixels; each side must be 1 to %u", width, height,
                         max_value);
    render_target *final = &renderer->final;
    if (final->desc.width == (int)width && final->desc.height == (int)height) return true;
    kiln_release_target(renderer, *final);
    *final = kiln_acquire_target(
        renderer, (render_target_desc){(int)width, (int)height, 1, .format = FORMAT_RGBA8});
    return final->framebuffer.id;
}

// Sets what shaders read from a vertex stream that a mesh lacks.
static void set_default_attributes(kiln_renderer *renderer) {
    for (uint32_t i = 0; i < KILN_ATTRIBUTE_COUNT; i++) {
        float value = i == KILN_ATTRIBUTE_COLOR ? 1.0f : 0.0f;
        kiln_device_set_default_attribute(renderer->device, i, (kiln_vec4){value, value, value, 1},
                                          i == KILN_ATTRIBUTE_JOINTS0 ||
                                              i == KILN_ATTRIBUTE_JOINTS1 ||
                                              i == KILN_ATTRIBUTE_DELTAS);
    }
}

static void draw_frame(kiln_renderer *renderer) {
    const render_target *final = &renderer->final;
    const kiln_view *main_view = &renderer->frame.view;
    set_default_attributes(renderer);
    kiln_allocate_posed_vertices(renderer);
    kiln_age_lod_selections(renderer);
    if (main_view->render_target || main_view->viewport.width != 0 ||
        main_view->viewport.height != 0)
        kiln_device_begin_pass(renderer->device,
                               &(device_pass){final->framebuffer, target_rect(final),
                                              .clear_color = (float[]){0, 0, 0, 1}});
    kiln_set_environment(renderer);
    QUEUE_EACH(const kiln_view, view, renderer->views) {
        if (view->render_target) kiln_draw_view(renderer, view);
    }
    QUEUE_EACH(const kiln_view, view, renderer->views) {
        if (!view->render_target) kiln_draw_view(renderer, view);
    }
    kiln_begin_target_pass(renderer, final);
    kiln_draw_texture_previews(renderer);
    kiln_draw_sprites(renderer);
    kiln_device_blit(renderer->device, final->framebuffer, 0, target_rect(final),
                     (device_framebuffer){renderer->frame.framebuffer}, target_rect(final));
}

bool kiln_end_frame(kiln_renderer *renderer, kiln_error *error) {
    // A render target that stays unused for this many frames is destroyed. With fewer, one that a
    // brief effect needs would be created repeatedly.
    enum { FRAMES_BETWEEN_TRIMS = 600, MAX_TARGETS = 24 };
    kiln_device_begin_frame(renderer->device);
    renderer->stats = (kiln_frame_stats){0};
    if (renderer->error.code == KILN_OK && resize_final_target(renderer)) draw_frame(renderer);
    kiln_device_end_frame(renderer->device);
    if (++renderer->frame_number % FRAMES_BETWEEN_TRIMS == 0 ||
        renderer->targets.count > MAX_TARGETS)
        kiln_trim_targets(renderer);
    renderer->last_stats = renderer->stats;
    kiln_device_check_errors(renderer->device, "draw the frame", kiln_frame_error(renderer));
    if (renderer->error.code != KILN_OK && error) *error = renderer->error;
    return renderer->error.code == KILN_OK;
}

kiln_frame_stats kiln_last_frame_stats(const kiln_renderer *renderer) {
    return renderer->last_stats;
}

void kiln_read_pixels(kiln_renderer *renderer, uint8_t *pixels) {
    const render_target *final = &renderer->final;
    kiln_device_read_pixels(renderer->device, final->framebuffer, final->desc.width,
                            final->desc.height, pixels);
}
