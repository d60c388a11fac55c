// Anti-aliasing in the style of FXAA: blurs the tone-mapped image along each edge, never across it.
// `draw_floats.xy` is the size of a texel.
#include "fullscreen.glsl"

#ifdef FRAGMENT
vec3 color_at(vec2 texels) { return textureLod(color_map, uv + texels * draw_floats.xy, 0.0).rgb; }
float luma(vec3 c) { return dot(c, vec3(0.3, 0.59, 0.11)); }

vec3 antialias() {
    vec3 centre = color_at(vec2(0.0));
    // Each is the mean of four texels, round one corner of this one.
    vec4 corners = vec4(luma(color_at(vec2(-0.5, -0.5))), luma(color_at(vec2(0.5, -0.5))),
                        luma(color_at(vec2(-0.5, 0.5))), luma(color_at(vec2(0.5, 0.5))));
    vec2 gradient =
        vec2(dot(corners, vec4(-1.0, 1.0, -1.0, 1.0)), dot(corners, vec4(-1.0, -1.0, 1.0, 1.0)));
    float contrast = length(gradient);
    if (contrast < 0.06) return centre;
    // An edge that is nearly horizontal or vertical has long stair steps, so it is blurred further.
    vec2 along = vec2(-gradient.y, gradient.x) / contrast;
    along *= clamp(0.5 / (min(abs(along.x), abs(along.y)) + 1e-3), 1.0, 2.5);
    vec3 blurred =
        color_at(along * 0.33) + color_at(along * -0.33) + color_at(along) + color_at(-along);
    return mix(centre, blurred / 4.0, smoothstep(0.06, 0.15, contrast));
}

void main() {
    result = vec4(antialias(), 1.0);
#ifdef KILN_LINEAR_OUTPUT
    result.rgb = srgb_to_linear(result.rgb);
#endif
}
#endif
