// A matt disc that fades out towards its rim.
#include "uniforms.glsl"

#ifdef VERTEX
invariant gl_Position;
out vec2 place;

void main() {
    place = strip_corner(gl_VertexID);
    vec3 position = frame.ground.xyz + frame.ground.w * vec3(place.x, 0.0, -place.y);
    gl_Position = frame.view_projection * vec4(position, 1.0);
}
#endif

#ifdef FRAGMENT
#include "environment.glsl"

in vec2 place;
out vec4 result;

void main() {
    // It takes the hue of the land in the sky's picture, so that the two meet gently.
    vec3 land = ambient_light(vec3(0.0, -1.0, 0.0)) + 0.02;
    vec3 albedo = 0.2 * land / dot(land, vec3(1.0 / 3.0)) * vec3(1.15, 1.05, 0.8);
    float alpha = 1.0 - smoothstep(0.35, 1.0, length(place));
    if (alpha <= 0.0) discard;
#ifdef AMBIENT
    vec3 light = ambient_light(vec3(0.0, 1.0, 0.0));
#else
    vec3 light = frame.sun_color.rgb * max(-frame.sun_direction.y, 0.0);
#endif
    result = vec4(albedo * light, 1.0) * alpha;
}
#endif
