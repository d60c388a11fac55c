// From linear light to the display's sRGB. `amounts` is the exposure, and the halo's strength.
#include "cover.glsl"

#ifdef FRAGMENT
uniform sampler2D emissive_map;

vec3 map_tones(vec3 c) {
#if defined(FILMIC)
    // What is far too bright spills into the other channels, as it does on film.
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
    light += textureLod(emissive_map, uv, 0.0).rgb * amounts.y;
#endif
    result = vec4(linear_to_srgb(map_tones(clamp(light * amounts.x, 0.0, 6e4))), 1.0);
}
#endif
