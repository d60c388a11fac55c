// The sky, as far away as can be.
#include "common.glsl"

#ifdef VERTEX
out vec3 direction;

void main() {
    vec2 corner = cover_corner(gl_VertexID);
    direction = view.forward + corner.x * view.right.xyz * view.right.w +
                corner.y * view.up.xyz * view.up.w;
    gl_Position = vec4(corner, 1.0, 1.0);
}
#endif

#ifdef FRAGMENT
#include "environment.glsl"

in vec3 direction;

void main() {
    vec3 way = normalize(direction);
#ifdef CUBEMAP
    vec3 light = texture(sky_map, direction).rgb;
#else
    vec3 light = sky_light(way, 0.0);
#endif
#ifdef FOG
    light = mix(light, look.fog_color, (1.0 - look.fog_sky) * (1.0 - smoothstep(0.0, 0.25, way.y)));
#endif
    emit(light, vec3(0.0), 1.0);
}
#endif
