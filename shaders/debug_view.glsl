// The debug modes of a surface. `draw_ints.z` is the kiln_debug_mode, and `draw_ints.w` its
// subject.
const int CLAY = 1, NORMALS = 2, CHECKER = 3, MIRRORED = 4, WEIGHTS = 5, WIRE = 6;

#ifdef VERTEX
layout(location = 8) in uvec4 joints0;
layout(location = 9) in uvec4 joints1;
layout(location = 10) in vec4 weights0;
layout(location = 11) in vec4 weights1;

// Returns the weight of the selected joint, and the stored sign of the tangent frame.
vec4 debug_vertex_color() {
    float weight = dot(weights0, vec4(equal(ivec4(joints0), ivec4(draw_ints.w)))) +
                   dot(weights1, vec4(equal(ivec4(joints1), ivec4(draw_ints.w))));
    return vec4(weight / 65535.0, stored_tangent.w, 0.0, 1.0);
}
#endif

#ifdef FRAGMENT
vec3 checker() {
    vec4 pair = draw_ints.w < 2 ? uv_sets[0] : uv_sets[1];
    vec2 uv = (draw_ints.w & 1) == 0 ? pair.xy : pair.zw;
    ivec2 square = ivec2(floor(uv * 16.0));
    return (((square.x ^ square.y) & 1) == 0 ? 0.25 : 0.9) *
           vec3(fract(uv.x), 1.0 - fract(uv.y), 0.5);
}

void apply_debug_mode(inout surface s) {
    float weight = vertex_color.x;
    vec3 heat = clamp(vec3(2.0 * weight - 1.0, 1.0 - abs(2.0 * weight - 1.0), 1.0 - 2.0 * weight),
                      0.02, 0.8);
    vec3 side = vertex_color.y < 0.0 ? vec3(0.8, 0.08, 0.05) : vec3(0.1, 0.25, 0.8);
    vec3 color = draw_ints.z == NORMALS    ? srgb_to_linear(s.normal * 0.5 + 0.5)
                 : draw_ints.z == CHECKER  ? checker()
                 : draw_ints.z == MIRRORED ? side
                 : draw_ints.z == WEIGHTS  ? heat
                 : draw_ints.z == WIRE     ? vec3(0.01)
                                           : vec3(0.45);
    s = surface(vec4(color, s.color.a), s.normal, vec3(0.08), vec3(0.0), 0.0, 0.5, 1.0, 0.0);
}
#endif
