// The BRDFs for direct and sky light. `v` points to the eye, and `l` to the light.

// Blinn-Phong specular. It fades out at the terminator, where it would otherwise have a hard edge.
float blinn_highlight(float roughness, vec3 n, vec3 v, vec3 l) {
    float squared = roughness * roughness,
          exponent = max(2.0 / max(squared * squared, 1e-4) - 2.0, 1.0);
    return pow(max(dot(n, safe_normalize(v + l)), 1e-4), exponent) *
           clamp(4.0 * dot(n, l), 0.0, 1.0);
}

#ifdef METAL_ROUGHNESS

vec3 highlight_color(surface s) { return mix(0.04 * s.specular, s.color.rgb, s.metallic); }

// GGX, with height-correlated Smith visibility and Schlick's Fresnel term. A light's colour has pi
// folded in.
vec3 shade_light(surface s, vec3 v, vec3 l) {
    vec3 n = s.normal, h = safe_normalize(v + l);
    float nl = max(dot(n, l), 0.0), nv = max(dot(n, v), 1e-3), nh = max(dot(n, h), 0.0);
    float alpha = max(s.roughness * s.roughness, 4e-3), a2 = alpha * alpha;
    float spread = nh * nh * (a2 - 1.0) + 1.0;
    float visibility =
        0.5 / (nl * sqrt(nv * nv * (1.0 - a2) + a2) + nv * sqrt(nl * nl * (1.0 - a2) + a2));
    vec3 fresnel = mix(highlight_color(s), vec3(1.0), pow(1.0 - clamp(dot(v, h), 0.0, 1.0), 5.0));
    vec3 diffuse = s.color.rgb * (1.0 - s.metallic) * (1.0 - fresnel);
    return (diffuse + fresnel * a2 / (spread * spread) * visibility) * nl;
}

vec3 shade_sky(surface s, vec3 v) {
    vec3 n = s.normal;
    vec3 head_on = highlight_color(s);
    float grazing = pow(1.0 - clamp(dot(n, v), 0.0, 1.0), 5.0);
    vec3 fresnel = mix(head_on, max(vec3(1.0 - s.roughness), head_on), grazing);
    return s.color.rgb * (1.0 - s.metallic) * (1.0 - fresnel) * ambient_light(n) +
           fresnel * reflected_light(reflect(-v, n), s.roughness);
}

#else

vec3 highlight_color(surface s) { return s.specular; }

vec3 shade_light(surface s, vec3 v, vec3 l) {
    return s.color.rgb * (1.0 - s.reflection * s.reflection) * max(dot(s.normal, l), 0.0) +
           s.specular * blinn_highlight(s.roughness, s.normal, v, l);
}

// A reflection of 1 is a mirror. Less shows its square head on, and all of itself edge on.
vec3 shade_sky(surface s, vec3 v) {
    vec3 n = s.normal;
#ifdef REFLECTIVE
    float grazing = pow(1.0 - clamp(dot(n, v), 0.0, 1.0), 3.0);
    float amount = s.reflection * mix(s.reflection, 1.0, grazing);
#ifdef SPECULAR_MAP
    amount *= min(2.0 * max(s.specular.r, max(s.specular.g, s.specular.b)), 1.0);
#endif
    return mix(s.color.rgb * ambient_light(n),
               reflected_light(reflect(-v, n), s.roughness * (1.0 - s.reflection)), amount);
#else
    return s.color.rgb * ambient_light(n);
#endif
}

#endif
