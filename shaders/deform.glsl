// Morphs and skins vertices into model space, for transform feedback. kiln_posed_vertex does the
// same on the CPU. `draw_ints.x` is where the morph targets start in the palette, and
// `draw_ints.y` is where the joints' rotations and pivots start.
#include "common.glsl"
#include "mesh.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 stored_position;
layout(location = 1) in vec2 stored_normal;
layout(location = 2) in vec4 stored_tangent;
layout(location = 8) in uvec4 joints0;
layout(location = 9) in uvec4 joints1;
layout(location = 10) in vec4 weights0;
layout(location = 11) in vec4 weights1;
layout(location = 12) in uvec2 delta_run;
layout(location = 13) in vec2 dual_quaternion_blend;

uniform kiln_buffer buffer_a;  // the palette; see runtime/render/deform.c
uniform kiln_ibuffer buffer_b; // two texels for each kiln_delta

out vec3 posed_position;
out vec2 posed_normal;
out vec4 posed_tangent;

mat3x4 joint_rows(uint joint) {
    int row = 3 * int(joint);
    return mat3x4(kiln_fetch(buffer_a, row), kiln_fetch(buffer_a, row + 1),
                  kiln_fetch(buffer_a, row + 2));
}

mat3x4 weighted_rows(uvec4 joints, vec4 weights) {
    weights /= 65535.0;
    return joint_rows(joints.x) * weights.x + joint_rows(joints.y) * weights.y +
           joint_rows(joints.z) * weights.z + joint_rows(joints.w) * weights.w;
}

#ifdef DUAL_QUATERNION
#ifdef EIGHT_JOINTS
const int INFLUENCES = 8;
#else
const int INFLUENCES = 4;
#endif

uint joint_at(int i) { return i < 4 ? joints0[i & 3] : joints1[i & 3]; }
float weight_at(int i) { return (i < 4 ? weights0[i & 3] : weights1[i & 3]) / 65535.0; }
vec4 rotation_at(int i) { return kiln_fetch(buffer_a, draw_ints.y + 2 * int(joint_at(i))); }
vec3 pivot_at(int i) { return kiln_fetch(buffer_a, draw_ints.y + 2 * int(joint_at(i)) + 1).xyz; }

vec3 rotate(vec4 q, vec3 v) { return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v); }
mat3 rotate(vec4 q, mat3 m) { return mat3(rotate(q, m[0]), rotate(q, m[1]), rotate(q, m[2])); }

// runtime/core/dual_quaternion.c explains the method.
mat3x4 dual_quaternion_rows(mat3x4 linear_rows) {
    vec4 pivot = vec4(0.0, 0.0, 0.0, 1.0);
    for (int i = 0; i < INFLUENCES; i++) pivot.xyz += pivot_at(i) * weight_at(i);
    vec3 centre = pivot * linear_rows;
    vec4 first = rotation_at(0), real = vec4(0.0), dual = vec4(0.0);
    mat3 stretch = mat3(0.0);
    for (int i = 0; i < INFLUENCES; i++) {
        mat3x4 rows = joint_rows(joint_at(i));
        vec4 q = rotation_at(i);
        stretch += rotate(vec4(-q.xyz, q.w), mat3(transpose(rows))) * weight_at(i);
        q *= dot(q, first) < 0.0 ? -weight_at(i) : weight_at(i);
        vec3 offset = pivot * rows - centre;
        real += q;
        dual += vec4(offset * q.w + cross(offset, q.xyz), -dot(offset, q.xyz));
    }
    float square = max(dot(real, real), 1e-12);
    centre += (dual.xyz * real.w - real.xyz * dual.w + cross(real.xyz, dual.xyz)) / square;
    mat3 axes = rotate(real / sqrt(square), stretch);
    return transpose(mat4x3(axes[0], axes[1], axes[2], centre - axes * pivot.xyz));
}
#endif

vec2 fold_octahedron(vec3 n) {
    n /= max(abs(n.x) + abs(n.y) + abs(n.z), 1e-30);
    return n.z >= 0.0 ? n.xy : (1.0 - abs(n.yx)) * (step(0.0, n.xy) * 2.0 - 1.0);
}

void main() {
    vec3 position = decode_position(stored_position), normal = unfold_octahedron(stored_normal);
#ifdef MORPHED
    for (int i = int(delta_run.x); i < int(delta_run.x + delta_run.y); i++) {
        ivec4 move = kiln_fetch(buffer_b, 2 * i);
        vec2 factors = kiln_fetch(buffer_a, draw_ints.x + (move.w & 0xFFFF)).xy;
        position += factors.x * vec3(move.xyz);
        normal += factors.y * vec3(kiln_fetch(buffer_b, 2 * i + 1).xyz);
    }
#endif
#ifdef SKINNED
    mat3x4 rows = weighted_rows(joints0, weights0);
#else
    mat3x4 rows = joint_rows(0u);
#endif
#ifdef EIGHT_JOINTS
    rows += weighted_rows(joints1, weights1);
#endif
#ifdef DUAL_QUATERNION
    rows += (dual_quaternion_rows(rows) - rows) * (dual_quaternion_blend.x / 65535.0);
#endif
    vec4 tangent = stored_tangent;
    transform_frame(mat3(transpose(rows)), normal, tangent);
    posed_position = vec4(position, 1.0) * rows;
    posed_normal = fold_octahedron(normal);
    posed_tangent = tangent;
    gl_Position = vec4(0.0);
}
#endif

#ifdef FRAGMENT
void main() {}
#endif
