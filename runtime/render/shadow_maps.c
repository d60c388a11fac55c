// Shadow maps, as layers of one texture array. A directional light has a layer for each cascade, a
// spot light has one, and a point light's six faces are tiles of one. Lights get layers in the
// view's order until none are left.
#include "runtime/render/renderer.h"

#include <cglm/cglm.h>
#include <string.h>

enum { FACES_ACROSS = 3 };

typedef struct shadow_plan {
    camera cameras[MAX_SHADOW_TILES];
    device_rect boxes[MAX_SHADOW_TILES];
    tile_block tiles[MAX_SHADOW_TILES];
    uint32_t tile_count, layer_count, side;
} shadow_plan;

void kiln_destroy_shadow_maps(kiln_renderer *renderer) {
    for (uint32_t layer = 0; layer < renderer->shadows.layer_count; layer++)
        kiln_device_destroy_framebuffer(renderer->device, renderer->shadows.framebuffers[layer]);
    kiln_device_destroy_texture(renderer->device, renderer->shadows.texture);
    renderer->shadows = (shadow_maps){0};
}

static void create_shadow_maps(kiln_renderer *renderer, uint32_t side, uint32_t layer_count) {
    kiln_destroy_shadow_maps(renderer);
    shadow_maps *maps = &renderer->shadows;
    device_texture_desc desc = {TEXTURE_ARRAY,        FORMAT_DEPTH,
                                .width = side,        .height = side,
                                .depth = layer_count, .sampler.compares_depth = true};
    *maps = (shadow_maps){kiln_device_create_texture(renderer->device, &desc), .side = side,
                          .layer_count = layer_count};
    for (uint32_t layer = 0; layer < layer_count; layer++) {
        maps->framebuffers[layer] = kiln_device_create_framebuffer(
            renderer->device,
            &(device_framebuffer_desc){.depth = maps->texture, .depth_layer = layer});
        if (maps->framebuffers[layer].id) continue;
        kiln_fail(kiln_frame_error(renderer), KILN_ERROR_DEVICE,
                  "the driver cannot create shadow maps of %u x %u texels", side, side);
        kiln_destroy_shadow_maps(renderer);
        return;
    }
}

static void add_tile(shadow_plan *plan, camera eye, device_rect box) {
    float side = (float)plan->side, half = (float)box.width / side / 2;
    mat4 to_tile = {{half, 0, 0, 0},
                    {0, half, 0, 0},
                    {0, 0, 0.5f, 0},
                    {(float)box.x / side + half, (float)box.y / side + half, 0.5f, 1}};
    mat4 to_clip, both;
    memcpy(to_clip, eye.block.view_projection, sizeof to_clip);
    glm_mat4_mul(to_tile, to_clip, both);
    tile_block *tile = &plan->tiles[plan->tile_count];
    *tile = (tile_block){.layer = (float)plan->layer_count,
                         .texel_size = kiln_pixel_size(&eye, 1, (uint32_t)box.width),
                         .map_texel = 1 / side};
    memcpy(tile->to_map, both, sizeof both);
    plan->cameras[plan->tile_count] = eye;
    plan->boxes[plan->tile_count++] = box;
}

static void add_layer(shadow_plan *plan, camera eye) {
    add_tile(plan, eye, (device_rect){0, 0, (int)plan->side, (int)plan->side});
    plan->layer_count++;
}

static kiln_quat rotation_along(kiln_vec3 direction) {
    return kiln_quat_look_rotation(kiln_scale(direction, -1),
                                   fabsf(direction.y) < 0.9f ? kiln_v3(0, 1, 0) : kiln_v3(0, 0, 1));
}

// Fits a cascade to the bounding sphere of a slice of the view. It moves in whole texels, so that
// shadow edges do not shimmer as the camera turns and moves.
static camera fit_cascade(const camera *eye, const kiln_light_desc *light, float near, float far,
                          uint32_t side) {
    float slope = hypotf(eye->projection.half_width, eye->projection.half_height),
          middle = (near + far) / 2;
    if (!eye->projection.is_orthographic) middle = kiln_min(middle * (1 + slope * slope), far);
    float radius =
              1.1f * hypotf(far - middle, eye->projection.is_orthographic ? slope : slope * far),
          texel = 2 * radius / (float)side;
    kiln_quat rotation = rotation_along(light->direction);
    kiln_vec3 centre = kiln_quat_rotate(
        kiln_quat_inverse(rotation), kiln_add_scaled(eye->block.eye, eye->block.forward, middle));
    centre = kiln_v3(floorf(centre.x / texel) * texel, floorf(centre.y / texel) * texel, centre.z);
    camera result = kiln_make_camera(kiln_quat_rotate(rotation, centre), rotation,
                                     (projection_desc){radius, radius, -radius, radius, true});
    // Casters in front of the near plane are drawn too, with their depth clamped.
    result.planes[NEAR_PLANE] = (kiln_vec4){0, 0, 0, 1};
    return result;
}

static void plan_cascades(shadow_plan *plan, const camera *eye, const kiln_light_desc *light,
                          uint32_t count) {
    for (uint32_t i = 0; i < count && plan->layer_count < MAX_SHADOW_LAYERS; i++) {
        const float growth = 3.5f;
        float far = light->range * powf(growth, (float)i + 1 - (float)count);
        add_layer(plan, fit_cascade(eye, light, i ? far / growth : 0, far, plan->side));
    }
}

// Each frustum is slightly wider than the light needs, to leave a border for the filter.
static void plan_local_light(shadow_plan *plan, const kiln_light_desc *light) {
    const float widest_spot = 1.25f, border_texels = 12;
    projection_desc projection = {.near_plane = kiln_min(light->range / 100, 0.1f),
                                  .far_plane = light->range};
    if (light->type == KILN_LIGHT_SPOT && light->outer_angle < widest_spot) {
        projection.half_width = projection.half_height =
            tanf(light->outer_angle) * (1 + 2 * border_texels / (float)plan->side);
        add_layer(plan,
                  kiln_make_camera(light->position, rotation_along(light->direction), projection));
        return;
    }
    int side = (int)plan->side / FACES_ACROSS;
    projection.half_width = projection.half_height = 1 + 2 * border_texels / (float)side;
    for (int face = 0; face < 6; face++) {
        float sign = face % 2 ? -1.0f : 1.0f;
        kiln_vec3 direction = {face < 2 ? sign : 0, face / 2 == 1 ? sign : 0, face > 3 ? sign : 0};
        add_tile(plan, kiln_make_camera(light->position, rotation_along(direction), projection),
                 (device_rect){face % FACES_ACROSS * side, face / FACES_ACROSS * side, side, side});
    }
    plan->layer_count++;
}

static void draw_tile(kiln_renderer *renderer, camera *eye, device_rect box,
                      device_framebuffer framebuffer) {
    render_pass pass = {PASS_DEPTH, eye, .features = FEATURE(DEPTH_ONLY),
                        .state = {.depth_test = COMPARE_LESS,
                                  .writes_depth = true,
                                  .clamps_depth = eye->projection.is_orthographic,
                                  .slope_bias = 1,
                                  .constant_bias = 2}};
    // A layer's first tile clears the whole layer.
    kiln_device_begin_pass(
        renderer->device,
        &(device_pass){framebuffer, box, .clear_depth = box.x == 0 && box.y == 0});
    eye->block.seconds = renderer->eye.block.seconds;
    kiln_set_uniform_block(renderer, BLOCK_VIEW, &eye->block, sizeof eye->block);
    kiln_gather_surfaces(renderer, &pass);
    kiln_gather_terrains(renderer, &pass);
    kiln_draw_packets(renderer, &pass);
}

void kiln_draw_shadow_maps(kiln_renderer *renderer) {
    view_lights *selected = &renderer->view_lights;
    shadow_plan plan = {.side = renderer->frame.quality.shadow_map_size};
    for (uint32_t i = 0; i < selected->count && plan.layer_count < MAX_SHADOW_LAYERS; i++) {
        if (selected->lights[i]->shadows != KILN_SHADOWS_MAP) continue;
        selected->blocks[i].first_tile = (int32_t)plan.tile_count;
        if (i < selected->directional_count)
            plan_cascades(&plan, &renderer->eye, selected->lights[i],
                          renderer->frame.quality.cascades);
        else
            plan_local_light(&plan, selected->lights[i]);
        selected->blocks[i].tile_count = (int32_t)plan.tile_count - selected->blocks[i].first_tile;
    }
    shadow_maps *maps = &renderer->shadows;
    if (renderer->features & FEATURE(SHADOW_MAPS) &&
        (maps->side != plan.side || maps->layer_count < plan.layer_count))
        create_shadow_maps(renderer, plan.side, plan.layer_count ? plan.layer_count : 1);
    kiln_set_uniform_block(renderer, BLOCK_LIGHTS, selected->blocks,
                           selected->count * sizeof *selected->blocks);
    kiln_set_uniform_block(renderer, BLOCK_SHADOWS, plan.tiles,
                           plan.tile_count * sizeof *plan.tiles);
    for (uint32_t i = 0; i < plan.tile_count && maps->texture.id; i++)
        draw_tile(renderer, &plan.cameras[i], plan.boxes[i],
                  maps->framebuffers[(size_t)plan.tiles[i].layer]);
}
