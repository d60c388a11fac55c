// The vertex stage of a fullscreen pass. `draw_ints.x` is 1 to flip the image vertically.
#include "common.glsl"

uniform sampler2D color_map;

#ifdef VERTEX
out vec2 uv;

void main() {
    vec2 corner = fullscreen_corner(gl_VertexID);
    uv = corner * vec2(0.5, draw_ints.x != 0 ? -0.5 : 0.5) + 0.5;
    gl_Position = vec4(corner, 0.0, 1.0);
}
#else
in vec2 uv;
#endif
