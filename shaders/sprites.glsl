// Rectangles over the finished picture, as runtime/render/sprites.c lays them out.
#include "uniforms.glsl"

#ifdef VERTEX
uniform samplerBuffer buffer_a;
out vec2 uv, offset;
flat out vec4 color, shape;
flat out float has_image;

void main() {
    int first = 4 * (object.positions.x + gl_InstanceID);
    vec4 area = texelFetch(buffer_a, first), part = texelFetch(buffer_a, first + 1);
    vec4 style = texelFetch(buffer_a, first + 3);
    vec2 corner = strip_corner(gl_VertexID);
    color = texelFetch(buffer_a, first + 2);
    offset = corner * area.zw / 2.0;
    uv = part.xy + part.zw * (corner * 0.5 + 0.5);
    shape = vec4(abs(area.zw) / 2.0, style.yz);
    has_image = style.w;
    float c = cos(style.x), s = sin(style.x);
    vec2 pixel = area.xy + area.zw / 2.0 + mat2(c, s, -s, c) * offset;
    gl_Position = vec4((pixel / object.extra.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
#endif

#ifdef FRAGMENT
uniform sampler2D color_map;
in vec2 uv, offset;
flat in vec4 color, shape; // half the size, the corners' radius, and the distance field's edge
flat in float has_image;
out vec4 result;

void main() {
    vec4 texel = has_image > 0.0 ? texture(color_map, uv) : vec4(1.0);
    float slope = max(length(vec2(dFdx(texel.r), dFdy(texel.r))), 1e-4);
    if (shape.w > 0.0)
        texel = vec4(1.0, 1.0, 1.0, clamp((texel.r - shape.w) / slope + 0.5, 0.0, 1.0));
    else
        texel.rgb = mix(texel.rgb * 12.92, 1.055 * pow(texel.rgb, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, texel.rgb));
    float outside = length(max(abs(offset) - shape.xy + shape.z, 0.0)) - shape.z;
    float alpha = color.a * texel.a * (shape.z > 0.0 ? clamp(0.5 - outside, 0.0, 1.0) : 1.0);
    result = vec4(color.rgb * texel.rgb, 1.0) * alpha;
}
#endif
