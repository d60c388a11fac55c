// The sky, the ambient light, the fog, and the ground of a model that is shown alone.
#include "runtime/render/renderer.h"

static const kiln_environment *environment_of(const kiln_frame *frame) {
    const kiln_asset *asset = frame->environment ? frame->environment->asset : NULL;
    if (!asset) return NULL;
    uint32_t index = asset->model.count ? asset->model.items->environment : 0;
    return index < asset->environments.count ? &asset->environments.items[index] : NULL;
}

static feature_set set_ambient(const kiln_frame *frame, look_block *block) {
    // The backdrop of shaders/environment.glsl, as a mean and a rise with height.
    static const kiln_vec3 studio[9] = {{0.27f, 0.29f, 0.33f}, {0.09f, 0.11f, 0.15f}};
    const kiln_environment *sky = environment_of(frame);
    const kiln_vec3 *cube =
        frame->render_settings.ambient == KILN_AMBIENT_CUBE ? frame->render_settings.ambient_cube
        : frame->render_settings.ambient == KILN_AMBIENT_SKY_CUBE && sky ? sky->ambient_cube
                                                                         : NULL;
    const kiln_vec3 *terms = cube ? cube : sky ? sky->irradiance : studio;
    block->reflection_scale = exp2f(kiln_clamp(frame->render_settings.ambient_stops, -30, 30));
    for (int i = 0; i < (cube ? 6 : 9); i++)
        block->ambient[i] = extend(kiln_scale(terms[i], block->reflection_scale), 0);
    if (sky)
        block->last_sky_mip =
            (float)(frame->environment->asset->textures.items[sky->prefiltered].mip_count - 1);
    return FEATURE_IF(cube, AMBIENT_CUBE) |
           FEATURE_IF(sky && frame->render_settings.ambient != KILN_AMBIENT_CUBE, CUBEMAP);
}

static feature_set set_fog(const kiln_frame *frame, look_block *block) {
    const kiln_fog *fog = &frame->render_settings.fog;
    block->fog_color = fog->color;
    block->fog_sky = kiln_clamp(fog->sky, 0, 1);
    block->fog_start = fog->start;
    block->fog_slope =
        fog->kind == KILN_FOG_LINEAR ? 1 / kiln_max(fog->end - fog->start, 1e-6f) : 0;
    block->fog_density = fog->kind == KILN_FOG_LINEAR ? 0 : kiln_max(fog->density, 0);
    block->fog_squared = fog->kind == KILN_FOG_SQUARED;
    return FEATURE_IF(fog->kind, FOG) |
           FEATURE_IF(fog->kind && fog->sky > 0 && frame->quality.shading != KILN_GOURAUD, SKY_FOG);
}

static feature_set set_occlusion(const kiln_gpu_asset *gpu, look_block *block) {
    if (!gpu || !gpu->asset || gpu->asset->occlusion.count == 0) return 0;
    const kiln_scene *record = gpu->asset->scene.items;
    kiln_vec3 size = kiln_subtract(record->occlusion_bounds.max, record->occlusion_bounds.min);
    const uint32_t *cells = record->occlusion_size;
    block->occlusion_origin = extend(record->occlusion_bounds.min, 0);
    block->occlusion_scale = (kiln_vec4){1 / size.x, 1 / size.y, 1 / size.z, 0};
    block->occlusion_cell =
        (kiln_vec4){1 / (float)cells[0], 1 / (float)cells[1], 1 / (float)cells[2], 0};
    return FEATURE(OCCLUSION_VOLUME);
}

void kiln_upload_occlusion(kiln_gpu_asset *gpu) {
    const GladGLContext *gl = &gpu->renderer->gl;
    const uint32_t *cells = gpu->asset->scene.items->occlusion_size;
    gpu->field = kiln_make_texture(gl, GL_TEXTURE_3D);
    gl->TexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, (GLsizei)cells[0], (GLsizei)cells[1],
                   (GLsizei)cells[2], 0, GL_RGBA, GL_UNSIGNED_BYTE, gpu->asset->occlusion.items);
}

void kiln_set_look(kiln_renderer *renderer) {
    const kiln_frame *frame = &renderer->frame;
    look_block block = {0};
    renderer->features = set_ambient(frame, &block) | set_fog(frame, &block) |
                         set_occlusion(frame->occlusion, &block) |
                         FEATURE_IF(frame->quality.shading == KILN_GOURAUD, GOURAUD) |
                         FEATURE_IF(frame->quality.shading == KILN_FLAT, FLAT);
    QUEUE_EACH(const kiln_light_desc, lamp, renderer->lamps) {
        if (lamp->shadows == KILN_SHADOWS_MAP)
            renderer->features |=
                FEATURE(SHADOW_MAPS) | FEATURE_IF(!frame->quality.hard_shadows, SOFT_SHADOWS);
    }
    kiln_set_block(renderer, BLOCK_LOOK, &block, sizeof block);
}

void kiln_bind_lighting(kiln_renderer *renderer) {
    const kiln_frame *frame = &renderer->frame;
    gl_state *state = &renderer->state;
    const kiln_environment *sky = environment_of(frame);
    if (sky)
        kiln_bind_texture(state, UNIT_SKY, GL_TEXTURE_CUBE_MAP,
                          frame->environment->textures[sky->prefiltered]);
    if (renderer->features & FEATURE(SHADOW_MAPS))
        kiln_bind_texture(state, UNIT_SHADOW_MAPS, GL_TEXTURE_2D_ARRAY, renderer->shadows.texture);
    if (renderer->features & FEATURE(OCCLUSION_VOLUME))
        kiln_bind_texture(state, UNIT_OCCLUSION, GL_TEXTURE_3D, frame->occlusion->field);
}

void kiln_draw_sky(kiln_renderer *renderer, const pass *how) {
    gl_state *state = &renderer->state;
    const kiln_environment *sky = environment_of(&renderer->frame);
    feature_set features =
        (how->features & (FEATURE(AMBIENT_CUBE) | FEATURE(FOG) | FEATURE(GLOW))) |
        FEATURE_IF(sky, CUBEMAP);
    if (!kiln_use_program(renderer, PROGRAM_SKY, features, NULL)) return;
    if (sky)
        kiln_bind_texture(state, UNIT_SKY, GL_TEXTURE_CUBE_MAP,
                          renderer->frame.environment->textures[sky->sky]);
    kiln_set_raster(state, &(raster){.depth_test = GL_LEQUAL});
    kiln_bind_vertex_array(state, renderer->empty_array);
    kiln_draw_call(renderer, GL_TRIANGLES, 3, 0, 0, 1);
    kiln_bind_lighting(renderer);
}

void kiln_draw_ground(kiln_renderer *renderer, const pass *how) {
    kiln_ground ground = renderer->frame.ground;
    if (!(ground.radius > 0) ||
        !kiln_use_program(renderer, PROGRAM_GROUND, how->features & ~FEATURE(GOURAUD), NULL))
        return;
    GLint call[4] = {0, kiln_lamp_call(renderer, how)};
    kiln_nearest_lamps(renderer, how, box_round(ground.centre, ground.radius), (uint8_t *)&call[2]);
    kiln_set_call(renderer, call, extend(ground.centre, ground.radius));
    raster wanted = how->base;
    wanted.cull = GL_BACK;
    if (how->kind == PASS_OPAQUE) wanted.blend = BLEND_OVER;
    kiln_set_raster(&renderer->state, &wanted);
    kiln_bind_vertex_array(&renderer->state, renderer->empty_array);
    kiln_draw_call(renderer, GL_TRIANGLE_STRIP, 4, 0, 0, 1);
}
