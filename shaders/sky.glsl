#include "uniforms.glsl"

#ifdef VERTEX
out vec3 direction;

void main() {
    vec2 corner = cover_corner(gl_VertexID);
    direction = frame.forward.xyz + corner.x * frame.right.xyz + corner.y * frame.up.xyz;
    gl_Position = vec4(corner, 0.0, 1.0);
}
#endif

#ifdef FRAGMENT
#include "environment.glsl"

in vec3 direction;
out vec4 result;

void main() {
#ifdef CUBEMAP
    result = vec4(texture(sky_map, direction).rgb, 1.0);
#else
    result = vec4(backdrop(normalize(direction), 0.0), 1.0);
#endif
}
#endif
