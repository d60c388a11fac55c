// A material's values and maps, as runtime/render/materials.c lays them out.
struct map {
    vec4 u_row, v_row, channel;
};

layout(std140) uniform material_block {
    vec4 color;
    vec3 specular;
    float roughness;
    vec3 emissive;
    float normal_scale;
    float metallic, reflection, alpha_cutoff, glow;
    vec4 parameters;
    float uses_color_alpha, shares_normal;
    map maps[10];
}
material;

uniform sampler2D color_map, normal_map, specular_map, emissive_map, metallic_map, roughness_map;
uniform sampler2D occlusion_map, opacity_map, reflection_map, displacement_map;

#ifdef FRAGMENT
vec4 read_map(sampler2D image, int slot) {
    map m = material.maps[slot];
#ifdef MORE_UVS
    vec4 pair = m.u_row.w < 1.5 ? uv_sets[0] : uv_sets[1];
    vec3 uv = vec3(mod(m.u_row.w, 2.0) < 0.5 ? pair.xy : pair.zw, 1.0);
#else
    vec3 uv = vec3(uv_sets[0].xy, 1.0);
#endif
    vec4 texel = texture(image, vec2(dot(m.u_row.xyz, uv), dot(m.v_row.xyz, uv)));
    if (m.channel != vec4(0.0)) texel = vec4(dot(texel, m.channel));
    return m.v_row.w > 0.5 ? vec4(1.0 - texel.rgb, texel.a) : texel;
}

surface read_surface() {
    surface s = surface(material.color, vec3(0.0), material.specular, material.emissive,
                        material.metallic, material.roughness, 1.0, material.reflection);
#ifdef COLOR_MAP
    vec4 texel = read_map(color_map, 0);
    s.color *= vec4(texel.rgb, mix(1.0, texel.a, material.uses_color_alpha));
#endif
#ifdef SPECULAR_MAP
    s.specular *= read_map(specular_map, 2).rgb;
#endif
#ifdef EMISSIVE_MAP
    s.emissive *= read_map(emissive_map, 3).rgb;
#endif
#ifdef METALLIC_MAP
    s.metallic *= read_map(metallic_map, 4).r;
#endif
#if defined(ROUGHNESS_MAP) && defined(METAL_ROUGHNESS)
    s.roughness *= read_map(roughness_map, 5).r;
#elif defined(ROUGHNESS_MAP)
    s.roughness = mix(s.roughness, 1.0, read_map(roughness_map, 5).r);
#endif
#ifdef OCCLUSION_MAP
    s.occlusion = read_map(occlusion_map, 6).r;
#endif
#ifdef OPACITY_MAP
    s.color.a *= read_map(opacity_map, 7).r;
#endif
#ifdef REFLECTION_MAP
    s.reflection *= read_map(reflection_map, 8).r;
#endif
    return s;
}
#endif
