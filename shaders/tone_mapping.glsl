// Adds bloom, applies exposure and tone mapping, and encodes sRGB. `draw_floats` is the exposure
// and the bloom strength.
#include "fullscreen.glsl"

#ifdef FRAGMENT
uniform sampler2D emissive_map;

vec3 tone_map(vec3 c) {
#if defined(FILMIC)
    // Very bright colours desaturate, as they do on film.
    c = mix(c, vec3(dot(c, vec3(1.0 / 3.0))), 0.04);
    vec3 raised = c * sqrt(sqrt(c));
    return raised / (raised + 0.45);
#elif defined(UNLIT)
    return min(c, 1.0);
#else
    const float knee = 0.8;
    vec3 over = max(c - knee, 0.0);
    return min(c, knee) + over * (1.0 - knee) / (over + 1.0 - knee);
#endif
}

void main() {
    vec3 light = textureLod(color_map, uv, 0.0).rgb;
#ifdef EMISSIVE_MAP
    light += textureLod(emissive_map, uv, 0.0).rgb * draw_floats.y;
#endif
    result = vec4(linear_to_srgb(tone_map(clamp(light * draw_floats.x, 0.0, 6e4))), 1.0);
#ifdef KILN_LINEAR_OUTPUT
    result.rgb = srgb_to_linear(result.rgb);
#endif
}
#endif
