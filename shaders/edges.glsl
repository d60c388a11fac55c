// Smooths the steps of a finished picture's edges, by blurring along each edge and never across it.
// `amounts.xy` is the size of a texel.
#include "cover.glsl"

#ifdef FRAGMENT
vec3 color_at(vec2 texels) { return textureLod(color_map, uv + texels * amounts.xy, 0.0).rgb; }
float brightness(vec3 c) { return dot(c, vec3(0.3, 0.59, 0.11)); }

void main() {
    vec3 own = color_at(vec2(0.0));
    // Each is the mean of four texels, round one corner of this one.
    vec4 corners =
        vec4(brightness(color_at(vec2(-0.5, -0.5))), brightness(color_at(vec2(0.5, -0.5))),
             brightness(color_at(vec2(-0.5, 0.5))), brightness(color_at(vec2(0.5, 0.5))));
    vec2 rise =
        vec2(dot(corners, vec4(-1.0, 1.0, -1.0, 1.0)), dot(corners, vec4(-1.0, -1.0, 1.0, 1.0)));
    float contrast = length(rise);
    result = vec4(own, 1.0);
    if (contrast < 0.06) return;
    // The nearer an edge is to level or upright, the longer its steps are.
    vec2 along = vec2(-rise.y, rise.x) / contrast;
    along *= clamp(0.5 / (min(abs(along.x), abs(along.y)) + 1e-3), 1.0, 2.5);
    vec3 blurred =
        color_at(along * 0.33) + color_at(along * -0.33) + color_at(along) + color_at(-along);
    result.rgb = mix(own, blurred / 4.0, smoothstep(0.06, 0.15, contrast));
}
#endif
