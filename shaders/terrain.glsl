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
BETWEEN vec2 local_position;
flat BETWEEN mat3 to_world;
flat BETWEEN mat4x3 mean_colors;
flat BETWEEN uvec2 object_lights;
BETWEEN vec3 lit_diffuse, lit_by_first_sun, lit_normal;

uniform sampler2D blend_map, slope_map, tint_map;

vec3 decode_slope(vec4 texel) {
    vec3 stored = decode_normal_map(texel.xy);
    return vec3(stored.x, stored.z, -stored.y);
}

uniform sampler2D layer_map0, layer_map1, layer_map2, layer_map3;

// GOURAUD shading reads each layer's mean colour, at the vertices, and only the first one's
// pattern.
#define LAYER_UV(n) (local_position * terrain.layer_colors[n].w)
#ifdef GOURAUD
#define LAYER_TEXEL(map, n) textureLod(map, vec2(0.5), 20.0)
#else
#define LAYER_TEXEL(map, n) texture(map, LAYER_UV(n))
#endif

#if defined(VERTEX) == defined(GOURAUD)
mat4x3 read_layers() {
    mat4x3 colors = mat4x3(terrain.layer_colors[0].rgb, terrain.layer_colors[1].rgb,
                           terrain.layer_colors[2].rgb, terrain.layer_colors[3].rgb);
#ifdef COLOR_MAP
    colors[0] *= LAYER_TEXEL(layer_map0, 0).rgb;
#endif
#ifdef NORMAL_MAP
    colors[1] *= LAYER_TEXEL(layer_map1, 1).rgb;
#endif
#ifdef SPECULAR_MAP
    colors[2] *= LAYER_TEXEL(layer_map2, 2).rgb;
#endif
#ifdef EMISSIVE_MAP
    colors[3] *= LAYER_TEXEL(layer_map3, 3).rgb;
#endif
    return colors;
}
#endif

#ifdef VERTEX
#include "instance.glsl"

const int SIDE = 16;

vec3 sample_at(ivec2 coord) {
    coord = min(coord, terrain.last_sample.xy);
    return vec3(coord.x, kiln_read_r16(height_map, coord), coord.y);
}

// kiln_terrain_vertex does the same on the CPU.
vec3 patch_vertex() {
    vec4 area = instance_row(3), edges = instance_row(5);
    ivec2 grid = ivec2(gl_VertexID % (SIDE + 1), gl_VertexID / (SIDE + 1));
    float morph = grid.x == 0      ? edges.x
                  : grid.x == SIDE ? edges.y
                  : grid.y == 0    ? edges.z
                  : grid.y == SIDE ? edges.w
                                   : area.w;
    vec3 local = sample_at(ivec2(area.xy) + grid * int(area.z));
    vec3 even = sample_at(ivec2(area.xy) + (grid & ~1) * int(area.z));
    return terrain.origin.xyz + terrain.scale.xyz * (even + (local - even) * morph);
}

void main() {
    mat4x3 world = instance_world();
    vec3 local = patch_vertex(), position = world * vec4(local, 1.0);
    mat3 cofactors =
        mat3(cross(world[1], world[2]), cross(world[2], world[0]), cross(world[0], world[1]));
    cofactors *= sign(dot(world[0], cofactors[0]));
    project_vertex(position);
    world_position = position;
    local_position = local.xz;
    to_world = cofactors;
    object_lights = instance_words(4).xy;
#ifdef GOURAUD
    vec2 uv = terrain_uv(local.xz);
    float mip =
        log2(instance_row(3).z * float(textureSize(slope_map, 0).x) / float(terrain.last_sample.x));
    vec3 n = safe_normalize(cofactors * decode_slope(textureLod(slope_map, uv, mip))),
         tint = vec3(1.0);
#ifdef REFLECTION_MAP
    tint = 2.0 * textureLod(tint_map, uv, mip).rgb;
#endif
#ifdef COLOR_MAP
    tint /= LAYER_TEXEL(layer_map0, 0).g + 0.02;
#endif
    vertex_light lit = light_vertex(position, n, 1.0, instance_words(4).xy);
    lit_diffuse = lit.diffuse * tint, lit_by_first_sun = lit.first_sun * tint, lit_normal = n;
    mean_colors = read_layers();
#endif
}
#endif

#ifdef FRAGMENT
uniform sampler2D bump_map0, bump_map1, bump_map2, bump_map3;

vec3 blend_normal_maps(vec4 weights) {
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
    vec2 tilt = bumps * weights * 2.0 - 1.0;
    return vec3(tilt.x, 0.0, -tilt.y);
}

void main() {
    kiln_write_depth();
#ifndef DEPTH_ONLY
    vec2 uv = terrain_uv(local_position);
    vec4 weights = texture(blend_map, uv);
    weights /= max(dot(weights, vec4(1.0)), 1e-3);
#ifdef GOURAUD
    vec3 color = mean_colors * weights;
#ifdef COLOR_MAP
    color *= texture(layer_map0, LAYER_UV(0)).g + 0.02;
#endif
#else
    vec3 color = read_layers() * weights;
#ifdef REFLECTION_MAP
    color *= 2.0 * texture(tint_map, uv).rgb;
#endif
#endif
    float roughness = dot(terrain.roughnesses, weights);
    surface s = surface(vec4(color, 1.0), lit_normal, vec3(0.15 * (1.0 - roughness)), vec3(0.0),
                        0.0, roughness, 1.0, 0.0);
#if defined(GOURAUD)
    vec3 light = shade_from_vertices(s, world_position,
                                     vertex_light(lit_diffuse, lit_by_first_sun, vec3(0.0)));
#elif defined(FLAT)
    vec3 n = cross(dFdx(world_position), dFdy(world_position));
    s.normal = safe_normalize(faceforward(n, -towards_eye(world_position), n));
    vec3 light = shade_pixel(s, world_position, s.normal, object_lights);
#else
    vec3 slope = decode_slope(texture(slope_map, uv));
    s.normal = safe_normalize(to_world * (slope + blend_normal_maps(weights) * slope.y));
    vec3 light = shade_pixel(s, world_position, safe_normalize(to_world * slope), object_lights);
#endif
    write_fogged_color(world_position, light, vec3(0.0), 1.0, 1.0);
#endif
}
#endif
