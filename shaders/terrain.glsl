// A terrain's patches. The feature of slot n says that layer n has a texture, that of slot 4 + n
// that it has a normal map, and that of slot 8 that there is a tint.
#include "common.glsl"
#include "lighting.glsl"
#include "terrain_block.glsl"

#ifdef VERTEX
#define BETWEEN out
#else
#define BETWEEN in
#endif
BETWEEN vec3 world_position;
BETWEEN vec2 own_position;
flat BETWEEN mat3 to_world;
flat BETWEEN uvec2 nearest_lamps;
BETWEEN vec3 lit_diffuse, lit_by_first_sun, lit_normal;

uniform sampler2D blend_map, slope_map, tint_map;

vec3 decode_slope(vec4 texel) {
    vec3 stored = decode_normal_map(texel.xy);
    return vec3(stored.x, stored.z, -stored.y);
}

#ifdef VERTEX
#include "instance.glsl"

const int SIDE = 16;

vec3 sample_at(ivec2 place) {
    place = min(place, terrain.last_sample.xy);
    return vec3(place.x, floor(texelFetch(height_map, place, 0).r * 65535.0 + 0.5), place.y);
}

// kiln_terrain_vertex is its twin on the CPU.
vec3 patch_vertex() {
    vec4 area = instance_row(3), edges = instance_row(5);
    ivec2 grid = ivec2(gl_VertexID % (SIDE + 1), gl_VertexID / (SIDE + 1));
    float morph = grid.x == 0 ? edges.x : grid.x == SIDE ? edges.y : grid.y == 0 ? edges.z : grid.y == SIDE ? edges.w : area.w;
    vec3 own = sample_at(ivec2(area.xy) + grid * int(area.z));
    vec3 even = sample_at(ivec2(area.xy) + (grid & ~1) * int(area.z));
    return terrain.origin.xyz + terrain.scale.xyz * (even + (own - even) * morph);
}

void main() {
    mat4x3 world = instance_world();
    vec3 own = patch_vertex(), position = world * vec4(own, 1.0);
    mat3 cofactors = mat3(cross(world[1], world[2]), cross(world[2], world[0]), cross(world[0], world[1]));
    cofactors *= sign(dot(world[0], cofactors[0]));
    place_vertex(position);
    world_position = position;
    own_position = own.xz;
    to_world = cofactors;
    nearest_lamps = instance_words(4).xy;
#ifdef GOURAUD
    vec3 n = safe_normalize(cofactors * decode_slope(textureLod(slope_map, across_terrain(own.xz), log2(instance_row(3).z))));
    vertex_light lit = light_vertex(position, n, 1.0, instance_words(4).xy);
    lit_diffuse = lit.diffuse, lit_by_first_sun = lit.first_sun, lit_normal = n;
#endif
}
#endif

#ifdef FRAGMENT
uniform sampler2D layer_map0, layer_map1, layer_map2, layer_map3;
uniform sampler2D bump_map0, bump_map1, bump_map2, bump_map3;

#define LAYER_UV(n) (own_position * terrain.layer_colors[n].w)

vec3 layers_color(vec4 weights) {
    mat4 colors = mat4(terrain.layer_colors[0], terrain.layer_colors[1], terrain.layer_colors[2], terrain.layer_colors[3]);
#ifdef COLOR_MAP
    colors[0] *= texture(layer_map0, LAYER_UV(0));
#endif
#ifdef NORMAL_MAP
    colors[1] *= texture(layer_map1, LAYER_UV(1));
#endif
#ifdef SPECULAR_MAP
    colors[2] *= texture(layer_map2, LAYER_UV(2));
#endif
#ifdef EMISSIVE_MAP
    colors[3] *= texture(layer_map3, LAYER_UV(3));
#endif
    return (colors * weights).rgb;
}

vec3 layers_bump(vec4 weights) {
    mat4x2 bumps = mat4x2(vec2(0.5), vec2(0.5), vec2(0.5), vec2(0.5));
#ifdef METALLIC_MAP
    bumps[0] = texture(bump_map0, LAYER_UV(0)).xy;
#endif
#ifdef ROUGHNESS_MAP
    bumps[1] = texture(bump_map1, LAYER_UV(1)).xy;
#endif
#ifdef OCCLUSION_MAP
    bumps[2] = texture(bump_map2, LAYER_UV(2)).xy;
#endif
#ifdef OPACITY_MAP
    bumps[3] = texture(bump_map3, LAYER_UV(3)).xy;
#endif
    vec2 lean = bumps * weights * 2.0 - 1.0;
    return vec3(lean.x, 0.0, -lean.y);
}

void main() {
#ifndef DEPTH_ONLY
    vec2 uv = across_terrain(own_position);
    vec4 weights = texture(blend_map, uv);
    weights /= max(dot(weights, vec4(1.0)), 1e-3);
    vec3 color = layers_color(weights);
#ifdef REFLECTION_MAP
    color *= 2.0 * texture(tint_map, uv).rgb;
#endif
    float roughness = dot(terrain.roughnesses, weights);
    surface s = surface(vec4(color, 1.0), lit_normal, vec3(0.15 * (1.0 - roughness)), vec3(0.0), 0.0, roughness, 1.0, 0.0);
#if defined(GOURAUD)
    vec3 light = shade_from_vertices(s, world_position, vertex_light(lit_diffuse, lit_by_first_sun, vec3(0.0)));
#elif defined(FLAT)
    vec3 n = cross(dFdx(world_position), dFdy(world_position));
    s.normal = safe_normalize(faceforward(n, -towards_eye(world_position), n));
    vec3 light = shade_pixel(s, world_position, s.normal, nearest_lamps);
#else
    vec3 slope = decode_slope(texture(slope_map, uv));
    s.normal = safe_normalize(to_world * (slope + layers_bump(weights) * slope.y));
    vec3 light = shade_pixel(s, world_position, safe_normalize(to_world * slope), nearest_lamps);
#endif
    emit_through_fog(world_position, light, vec3(0.0), 1.0, 1.0);
#endif
}
#endif
