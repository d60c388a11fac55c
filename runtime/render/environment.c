// The sky, ambient light, fog and baked ambient occlusion, and the ground disc under a single
// model.
#include "runtime/render/renderer.h"

static const kiln_environment *get_environment(const kiln_frame *frame) {
    const kiln_asset *asset = frame->environment ? frame->environment->asset : NULL;
    if (!asset) return NULL;
    uint32_t index = asset->model.count ? asset->model.items->environment : 0;
    return index < asset->environments.count ? &asset->environments.items[index] : NULL;
}

static feature_set set_ambient(const kiln_frame *frame, environment_block *block) {
    // The default backdrop of shaders/environment.glsl, as spherical harmonics.
    static const kiln_vec3 studio[9] = {{0.27f, 0.29f, 0.33f}, {0.09f, 0.11f, 0.15f}};
    const kiln_environment *sky = get_environment(frame);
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

static feature_set set_fog(const kiln_frame *frame, environment_block *block) {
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

static feature_set set_occlusion(const kiln_gpu_asset *gpu, environment_block *block) {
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
    const uint32_t *cells = gpu->asset->scene.items->occlusion_size;
    device_texture_desc desc = {TEXTURE_3D,        FORMAT_RGBA8,
                                .width = cells[0], .height = cells[1],
                                .depth = cells[2], .data = gpu->asset->occlusion.items};
    gpu->extra_texture = kiln_device_create_texture(gpu->renderer->device, &desc);
}

void kiln_set_environment(kiln_renderer *renderer) {
    const kiln_frame *frame = &renderer->frame;
    environment_block block = {0};
    renderer->features = set_ambient(frame, &block) | set_fog(frame, &block) |
                         set_occlusion(frame->occlusion, &block) |
                         FEATURE_IF(frame->quality.shading == KILN_GOURAUD, GOURAUD) |
                         FEATURE_IF(frame->quality.shading == KILN_FLAT, FLAT);
    QUEUE_EACH(const kiln_light_desc, light, renderer->lights) {
        if (light->shadows == KILN_SHADOWS_MAP)
            renderer->features |=
                FEATURE(SHADOW_MAPS) | FEATURE_IF(!frame->quality.hard_shadows, SOFT_SHADOWS);
    }
    kiln_set_uniform_block(renderer, BLOCK_ENVIRONMENT, &block, sizeof block);
}

void kiln_bind_lighting(kiln_renderer *renderer) {
    const kiln_frame *frame = &renderer->frame;
    const kiln_environment *sky = get_environment(frame);
    if (sky)
        kiln_device_bind_texture(renderer->device, UNIT_SKY,
                                 frame->environment->textures[sky->prefiltered]);
    if (renderer->features & FEATURE(SHADOW_MAPS))
        kiln_device_bind_texture(renderer->device, UNIT_SHADOW_MAPS, renderer->shadows.texture);
    if (renderer->features & FEATURE(OCCLUSION_VOLUME))
        kiln_device_bind_texture(renderer->device, UNIT_OCCLUSION, frame->occlusion->extra_texture);
}

void kiln_draw_sky(kiln_renderer *renderer, const render_pass *pass) {
    const kiln_environment *sky = get_environment(&renderer->frame);
    feature_set features =
        (pass->features & (FEATURE(AMBIENT_CUBE) | FEATURE(FOG) | FEATURE(GLOW))) |
        FEATURE_IF(sky, CUBEMAP);
    if (!kiln_apply_pipeline(renderer, PROGRAM_SKY, features, NULL,
                             &(render_state){.depth_test = COMPARE_LESS_EQUAL}))
        return;
    if (sky)
        kiln_device_bind_texture(renderer->device, UNIT_SKY,
                                 renderer->frame.environment->textures[sky->sky]);
    kiln_draw_fullscreen_triangle(renderer);
    kiln_bind_lighting(renderer);
}

void kiln_draw_ground(kiln_renderer *renderer, const render_pass *pass) {
    kiln_ground ground = renderer->frame.ground;
    render_state state = pass->state;
    state.cull = CULL_BACK;
    if (pass->kind == PASS_OPAQUE) state.blend = get_blend_state(BLEND_ALPHA);
    if (!(ground.radius > 0) ||
        !kiln_apply_pipeline(renderer, PROGRAM_GROUND, pass->features & ~FEATURE(GOURAUD), NULL,
                             &state))
        return;
    int32_t ints[4] = {0, kiln_get_light_constant(renderer, pass)};
    kiln_select_object_lights(renderer, pass, bounds_around(ground.centre, ground.radius),
                              (uint8_t *)&ints[2]);
    kiln_set_constants(renderer, ints, extend(ground.centre, ground.radius));
    kiln_draw_quads(renderer, 1);
}
