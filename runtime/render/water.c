// A terrain's water.
#include "runtime/render/renderer.h"

// As far as shaders/water.glsl spreads it. False if the terrain has none, or the view cannot see
// it.
static bool find_water(const kiln_renderer *renderer, const item *it, kiln_bounds *box) {
    const kiln_terrain *terrain = it->gpu->asset->terrain.items;
    kiln_vec3 size = kiln_subtract(terrain->bounds.max, terrain->bounds.min);
    kiln_bounds own = {kiln_add_scaled(terrain->bounds.min, size, -7.5f),
                       kiln_add_scaled(terrain->bounds.max, size, 7.5f)};
    own.min.y = own.max.y = terrain->water.level;
    *box = kiln_affine_bounds(&it->world, own);
    return terrain->flags & KILN_TERRAIN_WATER &&
           kiln_pass_takes(renderer, &(pass){PASS_BLENDED, .eye = &renderer->eye}, it, *box);
}

static const item *mirroring_terrain(const kiln_renderer *renderer, kiln_vec4 *plane) {
    QUEUE_EACH(const item, it, renderer->terrains) {
        kiln_bounds box;
        kiln_vec3 normal = kiln_affine_normal(&it->world, kiln_v3(0, 1, 0));
        if (!find_water(renderer, it, &box)) continue;
        *plane = extend(normal, -kiln_dot(normal, kiln_bounds_centre(box)));
        if (height_over(*plane, renderer->eye.block.eye) > 0) return it;
    }
    return NULL;
}

bool kiln_find_mirror(const kiln_renderer *renderer, kiln_vec4 *plane) {
    return mirroring_terrain(renderer, plane);
}

static void draw_surface(kiln_renderer *renderer, const pass *how, const entry *first,
                         GLint first_row, GLsizei count) {
    gl_state *state = &renderer->state;
    GLuint mirrored_view = (GLuint)first->variety;
    feature_set features = (how->features & ~FEATURE(OCCLUSION_VOLUME)) |
                           (mirrored_view ? MAP_FEATURE(KILN_SLOT_REFLECTION) : 0);
    if (!kiln_use_program(renderer, PROGRAM_WATER, features, NULL)) return;
    kiln_set_call(renderer, (GLint[4]){first_row, kiln_lamp_call(renderer, how)}, (kiln_vec4){0});
    raster wanted = how->base;
    wanted.blend = BLEND_OVER;
    kiln_set_raster(state, &wanted);
    if (mirrored_view) kiln_bind_texture(state, KILN_SLOT_REFLECTION, GL_TEXTURE_2D, mirrored_view);
    kiln_bind_texture(state, UNIT_HEIGHTS, GL_TEXTURE_2D, first->source->gpu->field);
    kiln_bind_block(state, BLOCK_OBJECT, first->source->gpu->blocks, 0, sizeof(terrain_block));
    kiln_bind_vertex_array(state, renderer->empty_array);
    kiln_draw_call(renderer, GL_TRIANGLE_STRIP, 4, 0, 0, count);
}

void kiln_gather_water(kiln_renderer *renderer, const pass *how, GLuint mirrored_view) {
    kiln_vec4 plane;
    const item *mirroring = mirroring_terrain(renderer, &plane);
    QUEUE_EACH(const item, it, renderer->terrains) {
        kiln_bounds box;
        entry *added = find_water(renderer, it, &box) ? kiln_add_entry(renderer, 0, 0) : NULL;
        if (!added) continue;
        *added = (entry){draw_surface,        it, NULL, it == mirroring ? mirrored_view : 0, it,
                         {.world = it->world}};
        kiln_nearest_lamps(renderer, how, box, added->rows.lamps);
    }
}
