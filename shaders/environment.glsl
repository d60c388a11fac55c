// Light from the sky: a cubemap, or a plain backdrop.
uniform samplerCube sky_map;

vec3 backdrop(vec3 direction, float blur) {
    vec3 below = vec3(0.13, 0.125, 0.12), horizon = vec3(0.36, 0.38, 0.42);
    vec3 above = mix(horizon, vec3(0.22, 0.31, 0.50), smoothstep(0.0, 0.7, direction.y));
    return mix(below, above, smoothstep(-0.45 - blur, 0.02 + blur, direction.y));
}

vec3 reflected_light(vec3 direction, float roughness) {
#ifdef CUBEMAP
    return textureLod(sky_map, direction, roughness * frame.sky_info.x).rgb;
#else
    return backdrop(direction, roughness);
#endif
}

vec3 ambient_light(vec3 n) {
    vec3 sum = frame.irradiance[0].rgb + frame.irradiance[1].rgb * n.y +
               frame.irradiance[2].rgb * n.z + frame.irradiance[3].rgb * n.x +
               frame.irradiance[4].rgb * n.x * n.y + frame.irradiance[5].rgb * n.y * n.z +
               frame.irradiance[6].rgb * (3.0 * n.z * n.z - 1.0) +
               frame.irradiance[7].rgb * n.x * n.z +
               frame.irradiance[8].rgb * (n.x * n.x - n.y * n.y);
    return max(sum, 0.0);
}
