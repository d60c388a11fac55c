// From linear light to the display's sRGB.
#include "uniforms.glsl"

#ifdef VERTEX
void main() { gl_Position = vec4(cover_corner(gl_VertexID), 0.0, 1.0); }
#endif

#ifdef FRAGMENT
uniform sampler2D color_map;
out vec4 result;

void main() {
    vec3 c = max(texelFetch(color_map, ivec2(gl_FragCoord.xy), 0).rgb, 0.0);
#ifndef UNLIT
    // Colours are left alone up to the knee, and above it they roll off towards white.
    const float knee = 0.8;
    vec3 over = max(c - knee, 0.0);
    c = min(c, knee) + over * (1.0 - knee) / (over + 1.0 - knee);
#endif
    result = vec4(mix(c * 12.92, 1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, c)), 1.0);
}
#endif
