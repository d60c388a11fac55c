// Environment lighting: the sky, ambient light, ambient occlusion and fog.
uniform samplerCube sky_map;
uniform sampler3D occlusion_volume;

vec3 ambient_light(vec3 n) {
#ifdef AMBIENT_CUBE
    vec3 rising = step(0.0, n) * n * n, falling = n * n - rising;
    return environment.ambient[0].rgb * rising.x + environment.ambient[1].rgb * falling.x +
           environment.ambient[2].rgb * rising.y + environment.ambient[3].rgb * falling.y +
           environment.ambient[4].rgb * rising.z + environment.ambient[5].rgb * falling.z;
#else
    vec3 sum = environment.ambient[0].rgb + environment.ambient[1].rgb * n.y +
               environment.ambient[2].rgb * n.z + environment.ambient[3].rgb * n.x +
               environment.ambient[4].rgb * n.x * n.y + environment.ambient[5].rgb * n.y * n.z +
               environment.ambient[6].rgb * (3.0 * n.z * n.z - 1.0) +
               environment.ambient[7].rgb * n.x * n.z +
               environment.ambient[8].rgb * (n.x * n.x - n.y * n.y);
    return max(sum, 0.0);
#endif
}

vec3 sky_light(vec3 direction, float roughness) {
#if defined(CUBEMAP)
    return textureLod(sky_map, direction, roughness * environment.last_sky_mip).rgb;
#elif defined(AMBIENT_CUBE)
    return ambient_light(direction) / environment.reflection_scale;
#else
    vec3 below = vec3(0.13, 0.125, 0.12), horizon = vec3(0.36, 0.38, 0.42);
    vec3 above = mix(horizon, vec3(0.22, 0.31, 0.50), smoothstep(0.0, 0.7, direction.y));
    return mix(below, above, smoothstep(-0.45 - roughness, 0.02 + roughness, direction.y));
#endif
}

vec3 reflected_light(vec3 direction, float roughness) {
    return sky_light(direction, roughness) * environment.reflection_scale;
}

// The fraction of ambient light that reaches a surface, which is 1 outside the baked volume.
float ambient_occlusion(vec3 position, vec3 n) {
#ifdef OCCLUSION_VOLUME
    vec3 cell = environment.occlusion_cell.xyz;
    vec3 coord = (position - environment.occlusion_origin.xyz) * environment.occlusion_scale.xyz +
                 0.5 * n * cell;
    vec4 texel = textureLod(occlusion_volume, coord, 0.0);
    vec3 beyond = (abs(coord - 0.5) - 0.5) / cell;
    return mix(clamp(dot(texel.rgb - 128.0 / 255.0, n) + texel.a, 0.0, 1.0), 1.0,
               clamp(max(beyond.x, max(beyond.y, beyond.z)), 0.0, 1.0));
#else
    return 1.0;
#endif
}

// The fraction of a surface's light that passes through the fog.
float fog_transmittance(vec3 position) {
#ifdef FOG
    float depth = max(distance(position, view.eye) - environment.fog_start, 0.0);
    float thickness = depth * environment.fog_density;
    return max(1.0 - depth * environment.fog_slope, 0.0) *
           exp(-thickness * mix(1.0, thickness, environment.fog_squared));
#else
    return 1.0;
#endif
}

// `v` points to the eye.
vec3 fog_light(vec3 v) {
#if defined(SKY_FOG)
    vec3 above_land = safe_normalize(vec3(-v.x, max(-v.y, 0.0) + 0.08, -v.z));
    return mix(environment.fog_color, sky_light(above_land, 0.4), environment.fog_sky);
#elif defined(FOG)
    return environment.fog_color;
#else
    return vec3(0.0);
#endif
}
