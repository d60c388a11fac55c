// A matt disc that fades out towards its rim. `draw_floats` is its centre and radius.
#include "common.glsl"

#ifdef VERTEX
out vec2 coord;

void main() {
    coord = strip_corner(gl_VertexID);
    project_vertex(draw_floats.xyz + draw_floats.w * vec3(coord.x, 0.0, -coord.y));
}
#endif

#ifdef FRAGMENT
#include "lighting.glsl"

in vec2 coord;

void main() {
    const vec3 up = vec3(0.0, 1.0, 0.0);
    // The disc takes its hue from the lower half of the sky, so that the two blend.
    vec3 ground_light = ambient_light(-up) + 0.02;
    vec3 albedo = 0.2 * ground_light / dot(ground_light, vec3(1.0 / 3.0)) * vec3(1.15, 1.05, 0.8);
    float alpha = 1.0 - smoothstep(0.35, 1.0, length(coord));
    if (alpha <= 0.0) discard;
    vec3 position = draw_floats.xyz + draw_floats.w * vec3(coord.x, 0.0, -coord.y);
    surface s = surface(vec4(albedo, 1.0), up, vec3(0.0), vec3(0.0), 0.0, 1.0, 1.0, 0.0);
    write_fogged_color(position, shade_pixel(s, position, up, uvec2(draw_ints.zw)), vec3(0.0),
                       alpha, 1.0);
}
#endif
