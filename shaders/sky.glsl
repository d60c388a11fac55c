// The skybox, drawn at the far plane.
#include "common.glsl"

#ifdef VERTEX
out vec3 direction;

void main() {
    vec2 corner = fullscreen_corner(gl_VertexID);
    direction = view.forward + corner.x * view.right.xyz * view.right.w +
                corner.y * view.up.xyz * view.up.w;
    gl_Position = vec4(corner, 1.0, 1.0);
}
#endif

#ifdef FRAGMENT
#include "environment.glsl"

in vec3 direction;

void main() {
    vec3 direction = normalize(direction);
#ifdef CUBEMAP
    vec3 light = texture(sky_map, direction).rgb;
#else
    vec3 light = sky_light(direction, 0.0);
#endif
#ifdef FOG
    light = mix(light, environment.fog_color,
                (1.0 - environment.fog_sky) * (1.0 - smoothstep(0.0, 0.25, direction.y)));
#endif
    write_color(light, vec3(0.0), 1.0);
}
#endif
