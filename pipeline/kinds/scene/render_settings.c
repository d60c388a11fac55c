// Reads a scene's fog, ambient light, exposure, tone mapping and bloom.
#include "pipeline/kinds/scene/scene_cooker.h"

static kiln_fog read_fog(job *work, const yaml_value *keys) {
    yaml_check_keys(work, keys, "type|color|start|end|density|sky");
    kiln_fog fog = {
        .kind = yaml_choice_or(work, keys, "type", "none|linear|exponential|squared",
                               yaml_member(keys, "end") ? KILN_FOG_LINEAR : KILN_FOG_EXPONENTIAL)};
    fog.color = yaml_rgb_or(work, keys, "color", kiln_v3(0.5f, 0.5f, 0.5f));
    fog.start = yaml_float_or(work, keys, "start", 0, 1e9, 0);
    fog.sky = yaml_float_or(work, keys, "sky", 0, 1, yaml_member(keys, "color") ? 0 : 1);
    if (fog.kind == KILN_FOG_LINEAR)
        fog.end = yaml_float(work, yaml_required(work, keys, "end"), fog.start, 1e9);
    if (fog.kind > KILN_FOG_LINEAR)
        fog.density = yaml_float(work, yaml_required(work, keys, "density"), 0, 1e6);
    return fog;
}

// Reads the source of ambient light, and the six colours of the ambient cube.
static void read_ambient(job *work, const yaml_value *keys, kiln_render_settings *settings) {
    static const char *const faces[6] = {"+x", "-x", "+y", "-y", "+z", "-z"};
    yaml_check_keys(work, keys, "source|stops|color|+x|-x|+y|-y|+z|-z");
    kiln_vec3 color = yaml_rgb_or(work, keys, "color", kiln_v3(0, 0, 0));
    bool has_color = yaml_member(keys, "color");
    for (int i = 0; i < 6; i++) {
        settings->ambient_cube[i] = yaml_rgb_or(work, keys, faces[i], color);
        has_color |= yaml_member(keys, faces[i]) != NULL;
    }
    settings->ambient = yaml_choice_or(work, keys, "source", "sky|sky-cube|colors",
                                       has_color ? KILN_AMBIENT_CUBE : KILN_AMBIENT_SKY);
    settings->ambient_stops = yaml_float_or(work, keys, "stops", -30, 30, 0);
}

kiln_render_settings read_render_settings(job *work, const yaml_value *root) {
    const yaml_value *fog = yaml_member(root, "fog"), *ambient = yaml_member(root, "ambient"),
                     *bloom = yaml_member(root, "bloom");
    kiln_render_settings settings = {
        .tone_mapping =
            yaml_choice_or(work, root, "tone-mapping", "neutral|filmic|none", KILN_TONE_NEUTRAL)};
    settings.exposure_stops = yaml_float_or(work, root, "exposure", -30, 30, 0);
    if (fog) settings.fog = read_fog(work, fog);
    if (ambient) read_ambient(work, ambient, &settings);
    if (!bloom) return settings;
    settings.bloom_stops =
        yaml_float_or(work, yaml_check_keys(work, bloom, "stops|radius"), "stops", -30, 30, 0);
    settings.bloom_radius = yaml_float_or(work, bloom, "radius", 0.001, 0.15, 0);
    return settings;
}
