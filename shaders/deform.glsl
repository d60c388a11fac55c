// Morphs and skins vertices into model space, for transform feedback. kiln_posed_vertex does the
// same on the CPU. `draw_ints.x` is where the morph targets start in the palette.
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

uniform kiln_buffer buffer_a;  // three rows per joint, then two factors per morph target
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
