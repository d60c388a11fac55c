// Unpacking a mesh's vertices.
layout(std140) uniform object_block {
    vec4 position_range;
    vec4 uv_ranges[4];
}
mesh;

vec3 decode_position(vec3 stored) {
    return mesh.position_range.xyz + mesh.position_range.w * stored;
}
vec2 decode_uv(vec2 stored, int set) {
    return mesh.uv_ranges[set].xy + mesh.uv_ranges[set].zw * stored;
}

vec3 unfold_octahedron(vec2 stored) {
    vec3 n = vec3(stored, 1.0 - abs(stored.x) - abs(stored.y));
    n.xy -= max(-n.z, 0.0) * (step(0.0, n.xy) * 2.0 - 1.0);
    return normalize(n);
}

// For a vector of any size, however small a matrix has made it.
vec3 unit_vector(vec3 v) {
    return safe_normalize(v / max(max(abs(v.x), abs(v.y)), max(abs(v.z), 1e-30)));
}

// Moves a normal and a tangent frame by a matrix, which may stretch or mirror.
void transform_frame(mat3 m, inout vec3 normal, inout vec4 tangent) {
    float side = dot(m[0], cross(m[1], m[2])) < 0.0 ? -1.0 : 1.0;
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    normal = unit_vector(cofactors * normal) * side;
    tangent = vec4(unit_vector(m * tangent.xyz), tangent.w < 0.0 ? -side : side);
}
