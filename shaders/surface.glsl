// A lit, textured surface.
#include "uniforms.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 stored_position;
layout(location = 1) in vec2 stored_normal;
layout(location = 2) in vec4 stored_tangent;
layout(location = 3) in vec4 stored_color;
layout(location = 4) in vec2 stored_uv0;
layout(location = 5) in vec2 stored_uv1;
layout(location = 6) in vec2 stored_uv2;
layout(location = 7) in vec2 stored_uv3;

// Each pass must land on the very depths that the first one wrote.
invariant gl_Position;
out vec3 to_eye;
centroid out vec3 normal;
centroid out vec4 tangent, vertex_color;
out vec4 uv_sets[2];

vec2 decode_uv(vec2 stored, int set) {
    return object.uv_ranges[set].xy + object.uv_ranges[set].zw * stored;
}

void main() {
    vec3 position = object.world * vec4(decode_position(stored_position), 1.0);
    gl_Position = frame.view_projection * vec4(position, 1.0);
    to_eye = frame.eye.xyz - position;
    vec3 n = unfold_octahedron(stored_normal);
    vec4 t = stored_tangent;
    transform_frame(mat3(object.world), n, t);
    normal = n;
    tangent = t;
    vertex_color = vec4(srgb_to_linear(stored_color.rgb), stored_color.a);
    uv_sets[0] = vec4(decode_uv(stored_uv0, 0), decode_uv(stored_uv1, 1));
    uv_sets[1] = vec4(decode_uv(stored_uv2, 2), decode_uv(stored_uv3, 3));
}
#endif

#ifdef FRAGMENT
#include "environment.glsl"
#include "material.glsl"
#include "shading.glsl"

in vec3 to_eye;
centroid in vec3 normal;
centroid in vec4 tangent, vertex_color;
out vec4 result;

// As MikkTSpace asks: the interpolated vectors are used as they are, and the bitangent is rebuilt.
vec3 shading_normal() {
    vec3 n = normal;
#ifdef NORMAL_MAP
    vec3 bent = decode_normal_map(read_map(normal_map, 1).xy);
    vec3 bitangent = (tangent.w < 0.0 ? -1.0 : 1.0) * cross(normal, tangent.xyz);
    n = material.normal_scale * (bent.x * tangent.xyz + bent.y * bitangent) + bent.z * normal;
#endif
    return safe_normalize(gl_FrontFacing ? n : -n);
}

void main() {
    surface s = read_surface(vertex_color);
    vec3 n = shading_normal(), v = safe_normalize(to_eye), light = vec3(0.0);
#ifdef CUTOUT
    if (s.color.a < material.alpha_cutoff) discard;
#endif
#ifdef UNLIT
    light = s.color.rgb + s.emissive;
#else
#ifdef AMBIENT
    light += shade_sky(s, n, v) * s.occlusion + s.emissive;
#endif
#ifdef DIRECT
    light += shade_sun(s, n, v, -frame.sun_direction.xyz) * frame.sun_color.rgb;
#endif
#endif
    float alpha = mix(1.0, s.color.a, material.blends);
    result = vec4(min(light, 6e4) * alpha, alpha);
}
#endif
