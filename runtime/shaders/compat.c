// Keeps shaders that were written for release 0.1 compiling, although Kiln's own have been renamed.
//
// When a shader includes a user's text, macros give Kiln's identifiers their 0.1 spelling. A
// material's shader is compiled with the macros undefined, so it sees exactly the names of 0.1, and
// is free to declare the new ones itself. A reloaded file may use either spelling.
#include "runtime/shaders/compat.h"

#include <string.h>

// Today's name, and then that of 0.1.
// clang-format off
#define RENAMED(X) \
    X(light_source, lamp) \
    X(lights, lamps) \
    X(light_block, lamp_block) \
    X(environment, look) \
    X(environment_block, look_block) \
    X(draw_ints, call) \
    X(draw_floats, amounts) \
    X(fullscreen_corner, cover_corner) \
    X(project_vertex, place_vertex) \
    X(write_color, emit) \
    X(write_fogged_color, emit_through_fog) \
    X(bloom_result, halo) \
    X(ambient_occlusion, openness) \
    X(fog_transmittance, clearness) \
    X(next_light, next_lamp) \
    X(object_lights, nearest_lamps) \
    X(shade_light, shade_lamp) \
    X(add_vertex_light, add_vertex_lamp) \
    X(project_to_tile, place_in_tile) \
    X(shadow_normal_offset, shadow_lift) \
    X(directional_shadow, sun_shadow) \
    X(terrain_uv, across_terrain) \
    X(debug_vertex_color, paint_vertex) \
    X(apply_debug_mode, paint_surface)
// clang-format on

#define AS_DEFINE(name, old_name) "#undef " #name "\n#define " #name " " #old_name "\n"
#define AS_UNDEF(name, old_name) "#undef " #name "\n"
const char kiln_define_old_shader_names[] = "\n" RENAMED(AS_DEFINE);
const char kiln_undefine_old_shader_names[] = "\n" RENAMED(AS_UNDEF);

const char *kiln_get_old_shader_file_name(const char *name) {
    static const char *const renamed[][2] = {
        {"debug_view.glsl", "paint.glsl"},     {"fullscreen.glsl", "cover.glsl"},
        {"fxaa.glsl", "edges.glsl"},           {"lights.glsl", "lamps.glsl"},
        {"shadow_volume.glsl", "volume.glsl"}, {"texture_preview.glsl", "picture.glsl"},
        {"tone_mapping.glsl", "present.glsl"}};
    for (size_t i = 0; i < sizeof renamed / sizeof *renamed; i++)
        if (strcmp(name, renamed[i][0]) == 0) return renamed[i][1];
    return NULL;
}
