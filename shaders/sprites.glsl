// Rectangles over the finished image, as runtime/render/sprites.c lays them out. `draw_floats.xy`
// is the frame's size.
#include "common.glsl"

#ifdef VERTEX
#include "instance.glsl"

out vec2 uv, offset;
flat out vec4 color, shape;
flat out vec3 image;

void main() {
    vec4 area = instance_row(0), part = instance_row(1), style = instance_row(2);
    vec2 corner = strip_corner(gl_VertexID);
    color = instance_row(3);
    offset = corner * area.zw / 2.0;
    uv = part.xy + part.zw * (corner * 0.5 + 0.5);
    shape = vec4(abs(area.zw) / 2.0, style.yz);
    image = instance_row(5).xyz;
    float c = cos(style.x), s = sin(style.x);
    vec2 pixel = area.xy + area.zw / 2.0 + mat2(c, s, -s, c) * offset;
    gl_Position = vec4((pixel / draw_floats.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
#endif

#ifdef FRAGMENT
uniform sampler2D color_map;
in vec2 uv, offset;
flat in vec4 color, shape; // half the size, the corners' radius, and the distance field's edge
flat in vec3 image;        // 1 if it has one, 1 if that holds linear light, and the field's step

void main() {
    vec4 texel = vec4(1.0);
#ifdef COLOR_MAP
    texel = mix(texel, texture(color_map, uv), image.x);
    float slope = image.z > 0.0 ? image.z : max(length(vec2(dFdx(texel.r), dFdy(texel.r))), 1e-4);
    if (shape.w > 0.0)
        texel = vec4(1.0, 1.0, 1.0, clamp((texel.r - shape.w) / slope + 0.5, 0.0, 1.0));
    else if (image.y > 0.0)
        texel.rgb = linear_to_srgb(texel.rgb);
#endif
    float outside = length(max(abs(offset) - shape.xy + shape.z, 0.0)) - shape.z;
    float alpha = color.a * texel.a * (shape.z > 0.0 ? clamp(0.5 - outside, 0.0, 1.0) : 1.0);
    result = vec4(color.rgb * texel.rgb, 1.0) * alpha;
}
#endif
