// A matt disc that fades out towards its rim. `amounts` is its centre and radius.
#include "common.glsl"

#ifdef VERTEX
out vec2 place;

void main() {
    place = strip_corner(gl_VertexID);
    place_vertex(amounts.xyz + amounts.w * vec3(place.x, 0.0, -place.y));
}
#endif

#ifdef FRAGMENT
#include "lighting.glsl"

in vec2 place;

void main() {
    const vec3 up = vec3(0.0, 1.0, 0.0);
    // It takes the hue of the land in the sky's picture, so that the two meet gently.
    vec3 land = ambient_light(-up) + 0.02;
    vec3 albedo = 0.2 * land / dot(land, vec3(1.0 / 3.0)) * vec3(1.15, 1.05, 0.8);
    float alpha = 1.0 - smoothstep(0.35, 1.0, length(place));
    if (alpha <= 0.0) discard;
    vec3 position = amounts.xyz + amounts.w * vec3(place.x, 0.0, -place.y);
    surface s = surface(vec4(albedo, 1.0), up, vec3(0.0), vec3(0.0), 0.0, 1.0, 1.0, 0.0);
    emit_through_fog(position, shade_pixel(s, position, up, uvec2(call.zw)), vec3(0.0), alpha, 1.0);
}
#endif
