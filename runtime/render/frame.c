// A frame: its settings, and the order of its views.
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

static uint32_t settle(uint32_t given, uint32_t usual, uint32_t most) {
    if (given == 0) given = usual;
    return given < most ? given : most;
}

void kiln_begin_frame(kiln_renderer *renderer, const kiln_frame *frame) {
    renderer->frame = *frame;
    renderer->inspection = frame->debug_view ? *frame->debug_view : (kiln_debug_view){0};
    kiln_quality *quality = &renderer->frame.quality;
    quality->samples = settle(quality->samples, 4, renderer->device.max_samples);
    quality->shadow_map_size =
        settle(quality->shadow_map_size, 2048, renderer->device.max_texture_size);
    if (quality->shadow_map_size < 64) quality->shadow_map_size = 64;
    quality->cascades = settle(quality->cascades, 3, 4);
    quality->max_lights = settle(quality->max_lights, MAX_NEAR_LAMPS, MAX_NEAR_LAMPS);
    quality->render_scale = quality->render_scale > 0 ? kiln_min(quality->render_scale, 1) : 1;
    if (!(quality->lod_pixels > 0)) quality->lod_pixels = 0.5f;
    if (!(frame->render_settings.bloom_radius > 0))
        renderer->frame.render_settings.bloom_radius = 0.04f;

    renderer->views.count = renderer->meshes.count = renderer->terrains.count =
        renderer->effects.count = 0;
    renderer->lamps.count = renderer->lines.count = renderer->pictures.count =
        renderer->sprites.count = 0;
    renderer->has_glow = false;
    renderer->fault.code = KILN_OK;
    kiln_add_view(renderer, &frame->view);
}

void kiln_add_view(kiln_renderer *renderer, const kiln_view *view) {
    if (view->render_target && !view->render_target->framebuffer)
        kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_ARGUMENT,
                  "a view's canvas must come from kiln_create_render_target");
    else
        QUEUE_PUSH(renderer, renderer->views, *view);
}

static bool size_final_picture(kiln_renderer *renderer) {
    uint32_t width = renderer->frame.width, height = renderer->frame.height,
             most = renderer->device.max_texture_size;
    if (width == 0 || height == 0 || width > most || height > most)
        return kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_ARGUMENT,
                         "a frame of %u x %u pixels; each side must be 1 to %u", width, height,
                         most);
    target *final = &renderer->final;
    if (final->shape.width == (int)width && final->shape.height == (int)height) return true;
    kiln_return_target(renderer, *final);
    *final = kiln_take_target(renderer, (target_shape){.width = (int)width,
                                                       .height = (int)height,
                                                       .samples = 1,
                                                       .format = GL_RGBA8});
    return final->framebuffer;
}

static void draw_frame(kiln_renderer *renderer) {
    gl_state *state = &renderer->state;
    kiln_place_posed_vertices(renderer);
    kiln_set_scissor(state, NULL);
    kiln_set_raster(state, &(raster){0});
    kiln_draw_into(state, &renderer->final);
    const kiln_view *own = &renderer->frame.view;
    if (own->render_target || own->viewport.width != 0 || own->viewport.height != 0)
        renderer->gl.ClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 0, 0, 1});
    kiln_set_look(renderer);
    QUEUE_EACH(const kiln_view, view, renderer->views) {
        if (view->render_target) kiln_draw_view(renderer, view);
    }
    QUEUE_EACH(const kiln_view, view, renderer->views) {
        if (!view->render_target) kiln_draw_view(renderer, view);
    }
    kiln_draw_into(state, &renderer->final);
    kiln_draw_pictures(renderer);
    kiln_draw_sprites(renderer);
    kiln_copy_target(state, &renderer->final, 0,
                     &(target){renderer->final.shape, .framebuffer = renderer->frame.framebuffer});
}

bool kiln_end_frame(kiln_renderer *renderer, kiln_error *error) {
    // A target that goes unused for so many frames is deleted. Sooner, and one that a passing
    // effect needs would be made again and again.
    enum { FRAMES_BETWEEN_SWEEPS = 600, MAX_TARGETS = 24 };
    kiln_forget_state(&renderer->state, &renderer->gl);
    renderer->counts = (kiln_frame_stats){0};
    if (renderer->fault.code == KILN_OK && size_final_picture(renderer)) draw_frame(renderer);
    if (++renderer->frame_number % FRAMES_BETWEEN_SWEEPS == 0 ||
        renderer->targets.count > MAX_TARGETS)
        kiln_sweep_targets(renderer);
    renderer->last_counts = renderer->counts;
    GLenum problem = renderer->gl.GetError();
    if (problem != GL_NO_ERROR)
        kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_DEVICE,
                  "the frame ended with GL error 0x%x", problem);
    if (renderer->fault.code != KILN_OK && error) *error = renderer->fault;
    return renderer->fault.code == KILN_OK;
}

kiln_frame_stats kiln_last_frame_stats(const kiln_renderer *renderer) {
    return renderer->last_counts;
}

void kiln_read_pixels(kiln_renderer *renderer, uint8_t *pixels) {
    const target *final = &renderer->final;
    renderer->gl.BindFramebuffer(GL_READ_FRAMEBUFFER, final->framebuffer);
    for (int row = 0; row < final->shape.height; row++)
        renderer->gl.ReadPixels(0, final->shape.height - 1 - row, final->shape.width, 1, GL_RGBA,
                                GL_UNSIGNED_BYTE,
                                pixels + (size_t)row * (size_t) final->shape.width * 4);
}
