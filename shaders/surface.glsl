// A model's lit, textured surface. `draw_floats.x` is 1 if it uses its alpha, and `draw_floats.y`
// is its fog weight. BETWEEN declares a variable that passes between the two stages.
#include "common.glsl"

#ifdef VERTEX
#define BETWEEN out
#else
#define BETWEEN in
#endif
BETWEEN vec3 world_position;
centroid BETWEEN vec3 world_normal;
centroid BETWEEN vec4 world_tangent, vertex_color;
BETWEEN vec4 uv_sets[2];
flat BETWEEN vec4 tint;
flat BETWEEN uvec2 object_lights;
centroid BETWEEN vec3 lit_diffuse, lit_by_first_sun, lit_highlight;

#include "lighting.glsl"
#include "material.glsl"

#ifdef VERTEX
struct vertex {
    vec3 position, normal; // in the mesh's space, or the model's if it is skinned or morphed
    vec2 uv;
    vec4 color;
    mat4x3 world;
};
#endif

#include "custom.glsl"

#ifdef VERTEX
#include "instance.glsl"
#include "mesh.glsl"

layout(location = 0) in vec3 stored_position;
layout(location = 1) in vec2 stored_normal;
layout(location = 2) in vec4 stored_tangent;
layout(location = 3) in vec4 stored_color;
layout(location = 4) in vec2 stored_uv0;
layout(location = 5) in vec2 stored_uv1;
layout(location = 6) in vec2 stored_uv2;
layout(location = 7) in vec2 stored_uv3;
#endif

#ifdef PAINTED
#include "debug_view.glsl"
#endif

#ifdef VERTEX
void main() {
    vertex v = vertex(decode_position(stored_position), unfold_octahedron(stored_normal),
                      decode_uv(stored_uv0, 0),
                      vec4(srgb_to_linear(stored_color.rgb), stored_color.a), instance_world());
#ifdef CHANGES_VERTEX
    change_vertex(v);
#endif
    vec3 position = v.world * vec4(v.position, 1.0);
    vec4 tangent = stored_tangent;
    transform_frame(mat3(v.world), v.normal, tangent);
    project_vertex(position);
    world_position = position;
    world_normal = v.normal;
    world_tangent = tangent;
    vertex_color = v.color;
    uv_sets[0] = vec4(v.uv, decode_uv(stored_uv1, 1));
    uv_sets[1] = vec4(decode_uv(stored_uv2, 2), decode_uv(stored_uv3, 3));
    tint = instance_row(3);
    object_lights = instance_words(4).xy;
#ifdef GOURAUD
    vertex_light lit = light_vertex(position, v.normal, material.roughness, instance_words(4).xy);
    lit_diffuse = lit.diffuse, lit_by_first_sun = lit.first_sun, lit_highlight = lit.highlight;
#endif
#ifdef PAINTED
    vertex_color = debug_vertex_color();
#endif
}
#endif

#ifdef FRAGMENT
vec3 smooth_normal() {
#ifdef FLAT
    vec3 n = cross(safe_normalize(dFdx(world_position)), safe_normalize(dFdy(world_position)));
    return safe_normalize(faceforward(n, -towards_eye(world_position), n));
#else
    return safe_normalize(gl_FrontFacing || material.shares_normal > 0.0 ? world_normal
                                                                         : -world_normal);
#endif
}

// As MikkTSpace asks: the interpolated vectors are used as they are, and the bitangent is rebuilt.
vec3 shading_normal() {
#ifdef NORMAL_MAP
    vec3 bent = decode_normal_map(read_map(normal_map, 1).xy);
    vec3 bitangent = (world_tangent.w < 0.0 ? -1.0 : 1.0) * cross(world_normal, world_tangent.xyz);
    vec3 n = material.normal_scale * (bent.x * world_tangent.xyz + bent.y * bitangent) +
             bent.z * world_normal;
    return safe_normalize(gl_FrontFacing || material.shares_normal > 0.0 ? n : -n);
#else
    return smooth_normal();
#endif
}

void main() {
    // Derivatives are undefined after a `discard`, so everything that takes one comes first.
    kiln_write_depth();
    vec3 geometric_normal = smooth_normal();
    surface s = read_surface();
    s.normal = shading_normal();
#ifdef VERTEX_COLOR
    s.color *= vertex_color;
#endif
#ifdef CHANGES_SURFACE
    change_surface(s);
#endif
#ifdef CUTOUT
    if (s.color.a < material.alpha_cutoff) discard;
#endif
#ifndef DEPTH_ONLY
    s.color.rgb *= tint.rgb;
    s.emissive *= tint.rgb;
#ifdef PAINTED
    apply_debug_mode(s);
#endif
#if defined(UNLIT)
    vec3 light = s.color.rgb;
#elif defined(GOURAUD)
    vec3 light = shade_from_vertices(s, world_position,
                                     vertex_light(lit_diffuse, lit_by_first_sun, lit_highlight));
#else
    vec3 light = shade_pixel(s, world_position, geometric_normal, object_lights);
#endif
#ifndef ADDED
    light += s.emissive;
#endif
    write_fogged_color(world_position, light, s.emissive * material.glow,
                       mix(1.0, s.color.a, draw_floats.x) * tint.a, draw_floats.y);
#endif
}
#endif
