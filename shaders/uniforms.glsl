// The blocks of runtime/render/renderer.h, and what every program shares.
layout(std140) uniform frame_block {
    mat4 view_projection;
    vec4 eye, forward, right, up;
    vec4 sun_direction, sun_color;
    vec4 irradiance[9];
    vec4 ground;
    vec4 sky_info;
} frame;

layout(std140) uniform object_block {
    layout(row_major) mat4x3 world;
    vec4 position_range;
    vec4 uv_ranges[4];
    ivec4 positions;
    vec4 extra;
} object;

vec3 decode_position(vec3 stored) {
    return object.position_range.xyz + object.position_range.w * stored;
}

vec3 unfold_octahedron(vec2 stored) {
    vec3 n = vec3(stored, 1.0 - abs(stored.x) - abs(stored.y));
    n.xy -= max(-n.z, 0.0) * (step(0.0, n.xy) * 2.0 - 1.0);
    return normalize(n);
}

// Zero stays zero, where normalize would give NaN.
vec3 safe_normalize(vec3 v) {
    v /= max(max(abs(v.x), abs(v.y)), max(abs(v.z), 1e-30));
    return v * inversesqrt(max(dot(v, v), 1e-30));
}

// Moves a normal and a tangent frame by a matrix, which may stretch or mirror.
void transform_frame(mat3 m, inout vec3 normal, inout vec4 tangent) {
    float side = dot(m[0], cross(m[1], m[2])) < 0.0 ? -1.0 : 1.0;
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    normal = safe_normalize(cofactors * normal) * side;
    tangent = vec4(safe_normalize(m * tangent.xyz), tangent.w < 0.0 ? -side : side);
}

vec3 srgb_to_linear(vec3 c) {
    return mix(c / 12.92, pow((c + 0.055) / 1.055, vec3(2.4)), step(0.04045, c));
}

vec3 decode_normal_map(vec2 stored) {
    vec2 xy = stored * 2.0 - 1.0;
    return vec3(xy, sqrt(max(1.0 - dot(xy, xy), 0.0)));
}

// The corners of a square from -1 to 1, as a strip.
vec2 strip_corner(int vertex) { return vec2(vertex & 1, vertex >> 1) * 2.0 - 1.0; }

// The corners of one triangle that covers the frame.
vec2 cover_corner(int vertex) { return vec2(vertex & 1, vertex >> 1) * 4.0 - 1.0; }
