// The lights of a view, and their shadow maps.
struct light_source {
    vec3 position;
    float inverse_range_squared; // zero for a directional light
    vec3 direction;
    float softness;
    vec3 color;
    int first_tile; // of its shadow maps
    float cone_scale, cone_offset;
    int tile_count;
};

layout(std140) uniform light_block { light_source lights[255]; };

struct shadow_tile {
    mat4 to_map;
    float layer, texel_size, map_texel; // metres, at distance 1 if in perspective; parts of a layer
};

layout(std140) uniform shadow_block { shadow_tile tiles[48]; };

uniform sampler2DArrayShadow shadow_maps;

// Offsets the position along the normal by the filter's radius, to prevent shadow acne.
vec3 project_to_tile(int tile, vec3 position, vec3 offset) {
    vec4 coord = tiles[tile].to_map * vec4(position + offset * tiles[tile].texel_size, 1.0);
    return coord.xyz / coord.w;
}

// The gradients are explicit, because this runs after a `discard` and in non-uniform control flow.
float kiln_sample_shadow(vec4 coord) {
    return textureGrad(shadow_maps, coord, vec2(0.0), vec2(0.0));
}

float read_shadow_map(vec3 coord, float layer, float spread) {
    vec4 centre = vec4(coord.xy, layer, coord.z);
#ifdef SOFT_SHADOWS
    // Percentage-closer filtering, with two squares of samples at 45 degrees to each other.
    float sum = 0.0;
    vec2 inner = vec2(0.45, 0.2) * spread, outer = vec2(0.4, 0.95) * spread;
    for (int i = 0; i < 4; i++, inner = vec2(-inner.y, inner.x), outer = vec2(-outer.y, outer.x))
        sum += 0.15 * kiln_sample_shadow(centre + vec4(inner, 0.0, 0.0)) +
               0.1 * kiln_sample_shadow(centre + vec4(outer, 0.0, 0.0));
    return sum;
#else
    return kiln_sample_shadow(centre);
#endif
}

vec3 shadow_normal_offset(int i, vec3 normal, vec3 l) {
    float facing = clamp(dot(normal, l), 0.0, 1.0);
    return normal * (1.0 + lights[i].softness * sqrt(1.0 - facing * facing));
}

// Samples the finest cascade that contains the position. The last one fades out at its edge.
float directional_shadow(int i, vec3 position, vec3 normal) {
#ifdef SHADOW_MAPS
    int first = lights[i].first_tile, last = first + lights[i].tile_count - 1;
    if (last < first) return 1.0;
    vec3 offset = shadow_normal_offset(i, normal, -lights[i].direction);
    float spread = lights[i].softness * tiles[first].map_texel;
    vec4 chosen = vec4(project_to_tile(last, position, offset), tiles[last].layer);
    float rim = smoothstep(0.45, 0.5, length(chosen.xy - 0.5));
    for (int tile = last - 1; tile >= first; tile--) {
        vec3 coord = project_to_tile(tile, position, offset), off_centre = abs(coord - 0.5);
        if (max(off_centre.x, max(off_centre.y, off_centre.z)) < 0.495 - spread)
            chosen = vec4(coord, tiles[tile].layer);
    }
    return chosen.z > 1.0 ? 1.0 : mix(read_shadow_map(chosen.xyz, chosen.w, spread), 1.0, rim);
#else
    return 1.0;
#endif
}

// A point light has a tile for each of +x, -x, +y, -y, +z and -z.
float local_shadow(int i, vec3 position, vec3 normal) {
#ifdef SHADOW_MAPS
    if (lights[i].tile_count == 0) return 1.0;
    vec3 away = position - lights[i].position, size = abs(away);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    int tile =
        lights[i].first_tile + (lights[i].tile_count > 1 ? 2 * axis + int(away[axis] < 0.0) : 0);
    vec3 offset = shadow_normal_offset(i, normal, -safe_normalize(away)) * length(away);
    return read_shadow_map(project_to_tile(tile, position, offset), tiles[tile].layer,
                           lights[i].softness * tiles[tile].map_texel);
#else
    return 1.0;
#endif
}

// Returns the attenuated colour of a point or spot light, and sets `l` to the direction to it.
vec3 local_light(int i, vec3 position, out vec3 l) {
    vec3 offset = lights[i].position - position;
    float squared = max(dot(offset, offset), 0.01);
    float part = squared * lights[i].inverse_range_squared, window = max(1.0 - part * part, 0.0);
    l = safe_normalize(offset);
    float cone = clamp(dot(-l, lights[i].direction) * lights[i].cone_scale + lights[i].cone_offset,
                       0.0, 1.0);
    return lights[i].color * (window * window * cone * cone / squared);
}

// Pops an index from an object's packed light list: a byte each, holding the index plus 1. Returns
// -1 at the end.
int next_light(inout uvec2 nearest) {
    int index = int(nearest.x & 255u) - 1;
    nearest = uvec2(nearest.x >> 8 | nearest.y << 24, nearest.y >> 8);
    return index;
}
