// A texture, flat. Normals and data show their stored values, and opacity shows a checker.
#include "uniforms.glsl"

#ifdef VERTEX
out vec2 uv;

void main() {
    vec2 corner = strip_corner(gl_VertexID);
    uv = vec2(0.5, 0.5) + vec2(0.5, -0.5) * corner;
    gl_Position = vec4(corner * object.extra.xy, 0.0, 1.0);
}
#endif

#ifdef FRAGMENT
uniform sampler2D color_map;
in vec2 uv;
out vec4 result;

void main() {
    vec4 texel = texture(color_map, uv);
    if (object.positions.x != 0) texel.rgb = decode_normal_map(texel.xy) * 0.5 + 0.5;
    if (object.positions.y == 0) texel.rgb = srgb_to_linear(texel.rgb);
    ivec2 square = ivec2(gl_FragCoord.xy) / 8;
    vec3 checker = vec3(((square.x ^ square.y) & 1) == 0 ? 0.2 : 0.35);
    result = vec4(mix(checker, texel.rgb, object.positions.z != 0 ? texel.a : 1.0), 1.0);
}
#endif
