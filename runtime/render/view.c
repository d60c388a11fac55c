// Draws one view: its render passes, in order.
#include "runtime/render/renderer.h"

#include <string.h>

static void draw_opaque(kiln_renderer *renderer, const render_pass *pass) {
    kiln_gather_surfaces(renderer, pass);
    kiln_gather_terrains(renderer, pass);
    kiln_draw_packets(renderer, pass);
}

// Finds the screen rectangle that a light can affect. Returns false if that may be the whole
// screen.
static bool find_scissor(const camera *eye, const kiln_light_desc *light, render_target_desc size,
                         device_rect *rect) {
    if (light->type == KILN_LIGHT_DIRECTIONAL) return false;
    kiln_bounds on_screen = kiln_bounds_empty();
    for (int corner = 0; corner < 8; corner++) {
        kiln_vec3 direction = {corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1};
        kiln_vec4 clip =
            kiln_to_clip(eye, kiln_add_scaled(light->position, direction, light->range));
        if (!(clip.w > 0)) return false;
        on_screen = kiln_bounds_include(on_screen, kiln_v3(kiln_clamp(clip.x / clip.w, -1, 1),
                                                           kiln_clamp(clip.y / clip.w, -1, 1), 0));
    }
    rect->x = (int)((on_screen.min.x + 1) / 2 * (float)size.width);
    rect->y = (int)((on_screen.min.y + 1) / 2 * (float)size.height);
    rect->width = (int)ceilf((on_screen.max.x + 1) / 2 * (float)size.width) - rect->x;
    rect->height = (int)ceilf((on_screen.max.y + 1) / 2 * (float)size.height) - rect->y;
    return true;
}

static void draw_volumes(kiln_renderer *renderer, render_pass pass, render_state state) {
    pass.kind = PASS_VOLUMES;
    pass.state = state;
    kiln_gather_volumes(renderer, &pass);
    kiln_draw_packets(renderer, &pass);
}

// For each light with shadow volumes, counts the volumes in the stencil buffer, and then adds the
// light to the opaque surfaces where the count is zero. Counting faces that fail the depth test
// (z-fail) keeps this correct when the camera is inside a volume.
static void add_volume_lights(kiln_renderer *renderer, const render_pass *opaque,
                              const render_target *target) {
    const feature_set unused = FEATURE(CUBEMAP) | FEATURE(OCCLUSION_VOLUME) | FEATURE(SHADOW_MAPS) |
                               FEATURE(SOFT_SHADOWS) | FEATURE(SKY_FOG);
    const render_state count_volumes = {.stencil = {COMPARE_ALWAYS,
                                                    .front.depth_fail = STENCIL_INCREMENT_WRAP,
                                                    .back.depth_fail = STENCIL_DECREMENT_WRAP},
                                        .depth_test = COMPARE_LESS,
                                        .masked_channels = 15,
                                        .clamps_depth = true};
    const render_state show_volumes = {.blend = get_blend_state(BLEND_ADD),
                                       .depth_test = COMPARE_LESS,
                                       .cull = CULL_FRONT,
                                       .clamps_depth = true};
    render_pass pass = {PASS_ADDITIVE_LIGHT, opaque->eye,
                        .features = (opaque->features & ~unused) | FEATURE(ADDED),
                        .state = {.blend = get_blend_state(BLEND_ADD),
                                  .stencil.test = COMPARE_EQUAL,
                                  .depth_test = COMPARE_EQUAL,
                                  .clip_distances = opaque->state.clip_distances}};
    for (pass.light = 0; pass.light < renderer->view_lights.count; pass.light++) {
        const kiln_light_desc *light = renderer->view_lights.lights[pass.light];
        if (light->shadows != KILN_SHADOWS_VOLUMES) continue;
        device_rect scissor;
        bool has_scissor = find_scissor(pass.eye, light, target->desc, &scissor);
        kiln_device_begin_pass(
            renderer->device, &(device_pass){target->framebuffer, target_rect(target),
                                             has_scissor ? &scissor : NULL, .clear_stencil = true});
        draw_volumes(renderer, pass, count_volumes);
        draw_opaque(renderer, &pass);
        kiln_draw_ground(renderer, &pass);
        if (renderer->debug_view.shadow_volumes) draw_volumes(renderer, pass, show_volumes);
    }
    kiln_begin_target_pass(renderer, target);
}

static bool has_clip_planes(const view_block *block) {
    for (int i = 0; i <= KILN_CLIP_PLANES; i++) {
        kiln_vec4 plane = block->clip_planes[i];
        if (plane.x != 0 || plane.y != 0 || plane.z != 0) return true;
    }
    return false;
}

// Draws a camera's linear HDR image: the view itself, or its reflection in the water.
static void draw_scene(kiln_renderer *renderer, const camera *eye, const render_target *target) {
    bool is_clipped = has_clip_planes(&eye->block);
    render_pass pass = {PASS_OPAQUE, eye,
                        .features = renderer->features | FEATURE_IF(target->desc.has_bloom, GLOW) |
                                    FEATURE_IF(is_clipped, CLIPPED),
                        .state = {.depth_test = COMPARE_LESS,
                                  .writes_depth = true,
                                  .is_clockwise = eye->is_mirrored,
                                  .clip_distances = is_clipped ? KILN_CLIP_PLANES + 1 : 0}};
    // Normally every pixel is overwritten, so the colour needs no clear.
    const float black[4] = {0};
    kiln_device_begin_pass(
        renderer->device,
        &(device_pass){target->framebuffer, target_rect(target),
                       .clear_color = renderer->debug_view.masked_channels ? black : NULL,
                       .clear_depth = true, .clear_stencil = true});
    kiln_set_uniform_block(renderer, BLOCK_VIEW, &eye->block, sizeof eye->block);
    kiln_bind_lighting(renderer);
    draw_opaque(renderer, &pass);
    kiln_draw_sky(renderer, &pass);
    kiln_draw_ground(renderer, &pass);
    if (!eye->is_mirrored) add_volume_lights(renderer, &pass, target);

    pass.kind = PASS_BLENDED;
    pass.state.depth_test = COMPARE_LESS_EQUAL;
    pass.state.writes_depth = false;
    if (!eye->is_mirrored) kiln_gather_water(renderer, &pass);
    kiln_gather_surfaces(renderer, &pass);
    kiln_gather_particles(renderer, &pass);
    kiln_draw_packets(renderer, &pass);
    if (eye->is_mirrored) return;
    kiln_draw_lines(renderer, &pass);
    if (!renderer->debug_view.wireframe) return;
    pass.kind = PASS_WIREFRAME;
    pass.state.is_wireframe = true;
    pass.state.slope_bias = -1;
    pass.state.constant_bias = -2;
    pass.features |= FEATURE_IF(!renderer->device_features.wireframe, KILN_EDGE_LINES);
    kiln_gather_surfaces(renderer, &pass);
    kiln_draw_packets(renderer, &pass);
}

void kiln_draw_view(kiln_renderer *renderer, const kiln_view *view) {
    const kiln_frame *frame = &renderer->frame;
    const kiln_gpu_asset *destination = view->render_target;
    device_rect box =
        kiln_viewport_rect(view->viewport, destination ? destination->width : frame->width,
                           destination ? destination->height : frame->height);
    if (box.width <= 0 || box.height <= 0) return;
    if (destination) box.y = (int)destination->height - box.y - box.height;
    float scale = destination ? 1 : frame->quality.render_scale;
    render_target_desc desc = {(int)ceilf((float)box.width * scale),
                               (int)ceilf((float)box.height * scale),
                               (int)frame->quality.samples,
                               FORMAT_HDR_TARGET,
                               .has_depth = true,
                               .has_bloom = renderer->has_bloom && !frame->quality.no_bloom};
    camera *eye = &renderer->eye;
    *eye = kiln_make_view_camera(view, (float)box.width / (float)box.height);
    // The time wraps every hour, so that a float still resolves milliseconds.
    eye->block.seconds = (float)fmod(frame->seconds, 3600);
    memcpy(eye->block.clip_planes, renderer->debug_view.clip_planes,
           sizeof renderer->debug_view.clip_planes);
    renderer->view_height = (uint32_t)desc.height;
    kiln_select_lods(renderer, (uint32_t)(view - renderer->views.items));

    kiln_vec4 water = {0, 1, 0, 0};
    bool has_reflection =
        !frame->quality.no_water_reflection && kiln_find_reflection_plane(renderer, &water);
    camera mirrored_eye = kiln_mirror_camera(eye, water);
    kiln_select_view_lights(renderer, eye, has_reflection ? &mirrored_eye : NULL);
    kiln_draw_shadow_maps(renderer);
    render_target reflection = {0}, scene = kiln_acquire_target(renderer, desc);
    if (has_reflection)
        reflection = kiln_acquire_target(
            renderer, (render_target_desc){(desc.width + 1) / 2, (desc.height + 1) / 2, 1,
                                           FORMAT_HDR_TARGET, .has_depth = true});
    if (reflection.framebuffer.id) draw_scene(renderer, &mirrored_eye, &reflection);
    renderer->reflection = reflection.colors[0];
    if (scene.framebuffer.id) {
        draw_scene(renderer, eye, &scene);
        kiln_post_process(renderer, scene, destination, box);
    }
    kiln_release_target(renderer, reflection);
}
