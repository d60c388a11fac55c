// One direction of a Gaussian blur. `draw_floats` is the step to the next texel, sigma in texels,
// and a brightness factor.
#include "fullscreen.glsl"

#ifdef FRAGMENT
void main() {
    vec3 sum = textureLod(color_map, uv, 0.0).rgb;
    float total = 1.0, falloff = -0.5 / (draw_floats.z * draw_floats.z);
    // One bilinear sample covers two texels.
    for (float first = 1.0; first < 3.0 * draw_floats.z; first += 2.0) {
        vec2 weights = exp(falloff * vec2(first * first, (first + 1.0) * (first + 1.0)));
        float weight = weights.x + weights.y;
        vec2 offset = draw_floats.xy * (first + weights.y / weight);
        sum += weight * (textureLod(color_map, uv + offset, 0.0).rgb +
                         textureLod(color_map, uv - offset, 0.0).rgb);
        total += 2.0 * weight;
    }
    result = vec4(sum * (draw_floats.w / total), 1.0);
}
#endif
