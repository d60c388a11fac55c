// Draws a terrain's water, and finds the plane for its reflection.
#include "runtime/render/renderer.h"

// Computes the bounds that shaders/water.glsl gives the water. Returns false if the terrain has no
// water or it is culled.
static bool find_water(const kiln_renderer *renderer, const draw_item *item, kiln_bounds *box) {
    const kiln_terrain *terrain = item->gpu->asset->terrain.items;
    kiln_vec3 size = kiln_subtract(terrain->bounds.max, terrain->bounds.min);
    kiln_bounds local = {kiln_add_scaled(terrain->bounds.min, size, -7.5f),
                         kiln_add_scaled(terrain->bounds.max, size, 7.5f)};
    local.min.y = local.max.y = terrain->water.level;
    *box = kiln_affine_bounds(&item->world, local);
    return terrain->flags & KILN_TERRAIN_WATER &&
           kiln_pass_includes(renderer, &(render_pass){PASS_BLENDED, .eye = &renderer->eye}, item,
                              *box);
}

static const draw_item *find_reflecting_terrain(const kiln_renderer *renderer, kiln_vec4 *plane) {
    QUEUE_EACH(const draw_item, item, renderer->terrains) {
        kiln_bounds box;
        kiln_vec3 normal = kiln_affine_normal(&item->world, kiln_v3(0, 1, 0));
        if (!find_water(renderer, item, &box)) continue;
        *plane = extend(normal, -kiln_dot(normal, kiln_bounds_centre(box)));
        if (plane_distance(*plane, renderer->eye.block.eye) > 0) return item;
    }
    return NULL;
}

bool kiln_find_reflection_plane(const kiln_renderer *renderer, kiln_vec4 *plane) {
    return find_reflecting_terrain(renderer, plane);
}

static void draw_surface(kiln_renderer *renderer, const render_pass *pass, const draw_packet *first,
                         int32_t first_instance, uint32_t count) {
    bool has_reflection = first->batch_key;
    feature_set features = (pass->features & ~FEATURE(OCCLUSION_VOLUME)) |
                           (has_reflection ? MAP_FEATURE(KILN_SLOT_REFLECTION) : 0);
    render_state state = pass->state;
    state.blend = get_blend_state(BLEND_ALPHA);
    if (!kiln_apply_pipeline(renderer, PROGRAM_WATER, features, NULL, &state)) return;
    kiln_set_constants(renderer,
                       (int32_t[4]){first_instance, kiln_get_light_constant(renderer, pass)},
                       (kiln_vec4){0});
    if (has_reflection)
        kiln_device_bind_texture(renderer->device, KILN_SLOT_REFLECTION, renderer->reflection);
    kiln_device_bind_texture(renderer->device, UNIT_HEIGHTS, first->source->gpu->extra_texture);
    kiln_device_bind_uniforms(renderer->device, BLOCK_OBJECT, first->source->gpu->blocks, 0,
                              sizeof(terrain_block));
    kiln_draw_quads(renderer, count);
}

void kiln_gather_water(kiln_renderer *renderer, const render_pass *pass) {
    kiln_vec4 plane;
    const draw_item *reflecting = find_reflecting_terrain(renderer, &plane);
    QUEUE_EACH(const draw_item, item, renderer->terrains) {
        kiln_bounds box;
        draw_packet *added =
            find_water(renderer, item, &box) ? kiln_add_packet(renderer, 0, 0) : NULL;
        if (!added) continue;
        *added = (draw_packet){draw_surface, item,
                               NULL,         item == reflecting && renderer->reflection.id,
                               item,         {.world = item->world}};
        kiln_select_object_lights(renderer, pass, box, added->data.lights);
    }
}
