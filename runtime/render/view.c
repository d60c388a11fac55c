// The order of a view's passes.
#include "runtime/render/renderer.h"

#include <string.h>

static void draw_opaque(kiln_renderer *renderer, const pass *how) {
    kiln_gather_surfaces(renderer, how);
    kiln_gather_terrains(renderer, how);
    kiln_draw_entries(renderer, how);
}

// The pixels that a lamp can reach. False for all of them.
static bool find_scissor(const camera *eye, const kiln_light_desc *lamp, target_shape shape,
                         GLint box[4]) {
    if (lamp->type == KILN_LIGHT_DIRECTIONAL) return false;
    kiln_bounds on_screen = kiln_bounds_empty();
    for (int corner = 0; corner < 8; corner++) {
        kiln_vec3 way = {corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1};
        kiln_vec4 clip = kiln_to_clip(eye, kiln_add_scaled(lamp->position, way, lamp->range));
        if (!(clip.w > 0)) return false;
        on_screen = kiln_bounds_include(on_screen, kiln_v3(kiln_clamp(clip.x / clip.w, -1, 1),
                                                           kiln_clamp(clip.y / clip.w, -1, 1), 0));
    }
    box[0] = (GLint)((on_screen.min.x + 1) / 2 * (float)shape.width);
    box[1] = (GLint)((on_screen.min.y + 1) / 2 * (float)shape.height);
    box[2] = (GLint)ceilf((on_screen.max.x + 1) / 2 * (float)shape.width) - box[0];
    box[3] = (GLint)ceilf((on_screen.max.y + 1) / 2 * (float)shape.height) - box[1];
    return true;
}

static void draw_volumes(kiln_renderer *renderer, pass how, raster base) {
    how.kind = PASS_VOLUMES;
    how.base = base;
    kiln_gather_volumes(renderer, &how);
    kiln_draw_entries(renderer, &how);
}

// Each is added to what the opaque pass left, wherever its volumes leave the stencil clear.
static void add_lamps_with_volumes(kiln_renderer *renderer, const pass *opaque,
                                   target_shape shape) {
    const feature_set unused = FEATURE(CUBEMAP) | FEATURE(OCCLUSION_VOLUME) | FEATURE(SHADOW_MAPS) |
                               FEATURE(SOFT_SHADOWS) | FEATURE(SKY_FOG);
    pass how = {
        PASS_ADDED, opaque->eye, .features = (opaque->features & ~unused) | FEATURE(ADDED),
        .base = {BLEND_ADD, STENCIL_WHERE_LIT, GL_EQUAL, .is_clipped = opaque->base.is_clipped}};
    for (how.lamp = 0; how.lamp < renderer->lit.count; how.lamp++) {
        const kiln_light_desc *lamp = renderer->lit.lamps[how.lamp];
        if (lamp->shadows != KILN_SHADOWS_VOLUMES) continue;
        GLint box[4];
        kiln_set_scissor(&renderer->state, find_scissor(how.eye, lamp, shape, box) ? box : NULL);
        kiln_set_raster(&renderer->state, &how.base);
        renderer->gl.ClearBufferiv(GL_STENCIL, 0, (GLint[]){0});
        draw_volumes(renderer, how,
                     (raster){.stencil = STENCIL_COUNT_VOLUMES,
                              .depth_test = GL_LESS,
                              .masked_channels = 15,
                              .clamps_depth = true});
        draw_opaque(renderer, &how);
        kiln_draw_ground(renderer, &how);
        if (renderer->inspection.shadow_volumes)
            draw_volumes(renderer, how,
                         (raster){.blend = BLEND_ADD,
                                  .depth_test = GL_LESS,
                                  .cull = GL_FRONT,
                                  .clamps_depth = true});
    }
    kiln_set_scissor(&renderer->state, NULL);
}

static bool has_clip_planes(const view_block *block) {
    for (int i = 0; i <= KILN_CLIP_PLANES; i++) {
        kiln_vec4 plane = block->clip_planes[i];
        if (plane.x != 0 || plane.y != 0 || plane.z != 0) return true;
    }
    return false;
}

// `mirrored_view` is a texture for the water, or 0.
static void draw_light(kiln_renderer *renderer, const camera *eye, const target *into,
                       GLuint mirrored_view) {
    bool is_clipped = has_clip_planes(&eye->block);
    pass how = {PASS_OPAQUE, eye,
                .features = renderer->features | FEATURE_IF(into->shape.has_halo, GLOW) |
                            FEATURE_IF(is_clipped, CLIPPED),
                .base = {.depth_test = GL_LESS,
                         .writes_depth = true,
                         .is_clockwise = eye->is_mirrored,
                         .is_clipped = is_clipped}};
    kiln_draw_into(&renderer->state, into);
    kiln_set_raster(&renderer->state, &how.base);
    renderer->gl.ClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
    if (renderer->inspection.masked_channels)
        renderer->gl.ClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
    kiln_set_block(renderer, BLOCK_VIEW, &eye->block, sizeof eye->block);
    kiln_bind_lighting(renderer);
    draw_opaque(renderer, &how);
    kiln_draw_sky(renderer, &how);
    kiln_draw_ground(renderer, &how);
    if (!eye->is_mirrored) add_lamps_with_volumes(renderer, &how, into->shape);

    how.kind = PASS_BLENDED;
    how.base.depth_test = GL_LEQUAL;
    how.base.writes_depth = false;
    if (!eye->is_mirrored) kiln_gather_water(renderer, &how, mirrored_view);
    kiln_gather_surfaces(renderer, &how);
    kiln_gather_particles(renderer, &how);
    kiln_draw_entries(renderer, &how);
    if (eye->is_mirrored) return;
    kiln_draw_lines(renderer, &how);
    if (!renderer->inspection.wireframe) return;
    how.kind = PASS_WIRE;
    how.base.is_wire = true;
    how.base.depth_offset = -1;
    kiln_gather_surfaces(renderer, &how);
    kiln_draw_entries(renderer, &how);
}

void kiln_draw_view(kiln_renderer *renderer, const kiln_view *view) {
    const kiln_frame *frame = &renderer->frame;
    const kiln_gpu_asset *canvas = view->render_target;
    pixel_box box = kiln_viewport_box(view->viewport, canvas ? canvas->width : frame->width,
                                      canvas ? canvas->height : frame->height);
    if (box.width <= 0 || box.height <= 0) return;
    if (canvas) box.y = (int)canvas->height - box.y - box.height;
    float scale = canvas ? 1 : frame->quality.render_scale;
    target_shape shape = {(int)ceilf((float)box.width * scale),
                          (int)ceilf((float)box.height * scale),
                          (int)frame->quality.samples,
                          GL_RGBA16F,
                          .has_depth = true,
                          .has_halo = renderer->has_glow && !frame->quality.no_bloom};
    camera *eye = &renderer->eye;
    *eye = kiln_camera_of(view, (float)box.width / (float)box.height);
    // A float keeps its milliseconds for some hours.
    eye->block.seconds = (float)fmod(frame->seconds, 3600);
    memcpy(eye->block.clip_planes, renderer->inspection.clip_planes,
           sizeof renderer->inspection.clip_planes);
    renderer->rows = (uint32_t)shape.height;

    kiln_vec4 water = {0, 1, 0, 0};
    bool has_mirror = !frame->quality.no_water_reflection && kiln_find_mirror(renderer, &water);
    camera mirrored_eye = kiln_mirror_camera(eye, water);
    kiln_choose_lamps(renderer, eye, has_mirror ? &mirrored_eye : NULL);
    kiln_draw_shadow_maps(renderer);
    target mirror = {0}, light = kiln_take_target(renderer, shape);
    if (has_mirror)
        mirror =
            kiln_take_target(renderer, (target_shape){(shape.width + 1) / 2, (shape.height + 1) / 2,
                                                      1, GL_RGBA16F, .has_depth = true});
    if (mirror.framebuffer) draw_light(renderer, &mirrored_eye, &mirror, 0);
    if (light.framebuffer) {
        draw_light(renderer, eye, &light, mirror.colors[0]);
        kiln_develop(renderer, light, canvas ? canvas->framebuffer : renderer->final.framebuffer,
                     box, canvas);
    }
    kiln_return_target(renderer, mirror);
}
