// Extrudes a kiln_shadow_mesh into a shadow volume. Each vertex fetches its face and that face's
// posed corners. All three vertices do the same arithmetic, so they always agree on which way it
// faces.
//
// `draw_ints.y` is the light, `draw_ints.z` the first face, and `draw_ints.w` the first 32-bit word
// of the positions. `draw_floats.x` is their stride in words.
#include "common.glsl"

#ifdef VERTEX
#include "instance.glsl"
#include "lights.glsl"
#include "mesh.glsl"

uniform kiln_ubuffer buffer_a; // the words of the vertices
uniform kiln_ubuffer buffer_b; // the faces

vec4 position_of(uint vertex) {
    int word = draw_ints.w + int(draw_floats.x) * int(vertex);
    uvec2 words = uvec2(kiln_fetch(buffer_a, word).x, kiln_fetch(buffer_a, word + 1).x);
    vec3 stored = draw_floats.x < 3.0
                      ? vec3(words.x & 0xFFFFu, words.x >> 16, words.y & 0xFFFFu)
                      : uintBitsToFloat(uvec3(words, kiln_fetch(buffer_a, word + 2).x));
    return vec4(decode_position(stored), 1.0);
}

vec3 light_direction(vec3 position) {
    return lights[draw_ints.y].inverse_range_squared > 0.0
               ? safe_normalize(position - lights[draw_ints.y].position)
               : lights[draw_ints.y].direction;
}

void main() {
    uvec4 face = kiln_fetch(buffer_b, draw_ints.z + gl_VertexID / 3);
    mat3 corners =
        instance_world() * mat3x4(position_of(face.x), position_of(face.y), position_of(face.z));
    vec2 bias_and_side = instance_row(5).xy;
    vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]) * bias_and_side.y;
    vec3 corner = corners[gl_VertexID % 3], direction = light_direction(corner);
    // Back faces stay, and lit faces are extruded to infinity. The shadow is the same as the other
    // way round, but a smooth surface's facets do not show along its terminator.
    vec4 position = dot(normal, light_direction(corners[0])) < 0.0
                        ? vec4(direction, 0.0)
                        : vec4(corner + direction * bias_and_side.x, 1.0);
    gl_Position = kiln_prepare_position(view.view_projection * position);
}
#endif

#ifdef FRAGMENT
// The colour is written only in the debug view.
void main() {
    kiln_write_depth();
    write_color(vec3(0.05, 0.035, 0.0), vec3(0.0), 0.0);
}
#endif
