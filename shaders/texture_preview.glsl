// Shows a texture in 2D. `draw_floats` is its centre and half size in clip space. `draw_ints` is
// the mip level or -1, the cube face, the channel or -1, and the flags below.
#include "common.glsl"

const int IS_NORMAL = 1, IS_COLOR = 2, HAS_OPACITY = 4;

#ifdef VERTEX
out vec2 uv;

void main() {
    vec2 corner = strip_corner(gl_VertexID);
    uv = vec2(0.5, 0.5) + vec2(0.5, -0.5) * corner;
    gl_Position = vec4(draw_floats.xy + corner * draw_floats.zw, 0.0, 1.0);
}
#endif

#ifdef FRAGMENT
uniform sampler2D color_map;
uniform samplerCube sky_map;
in vec2 uv;

vec4 read_texel() {
#ifdef CUBEMAP
    vec2 p = uv * 2.0 - 1.0;
    vec3 directions[6] =
        vec3[](vec3(1.0, -p.y, -p.x), vec3(-1.0, -p.y, p.x), vec3(p.x, 1.0, p.y),
               vec3(p.x, -1.0, -p.y), vec3(p.x, -p.y, 1.0), vec3(-p.x, -p.y, -1.0));
    return draw_ints.x < 0 ? texture(sky_map, directions[draw_ints.y])
                           : textureLod(sky_map, directions[draw_ints.y], float(draw_ints.x));
#else
    if (draw_ints.x < 0) return texture(color_map, uv);
    ivec2 size = textureSize(color_map, draw_ints.x);
    return texelFetch(color_map, min(ivec2(uv * vec2(size)), size - 1), draw_ints.x);
#endif
}

void main() {
    vec4 texel = read_texel();
    if ((draw_ints.w & IS_NORMAL) != 0) texel.rgb = decode_normal_map(texel.xy) * 0.5 + 0.5;
    if ((draw_ints.w & IS_COLOR) != 0) texel.rgb = linear_to_srgb(texel.rgb);
    ivec2 square = ivec2(gl_FragCoord.xy) / 8;
    vec3 checker = vec3(((square.x ^ square.y) & 1) == 0 ? 0.48 : 0.63);
    vec3 whole = mix(checker, texel.rgb, (draw_ints.w & HAS_OPACITY) != 0 ? texel.a : 1.0);
    result = vec4(draw_ints.z < 0   ? whole
                  : draw_ints.z > 3 ? texel.rgb
                                    : vec3(texel[draw_ints.z]),
                  1.0);
}
#endif
