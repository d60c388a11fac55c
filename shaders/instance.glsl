// Reads the instance_data of runtime/render/blocks.h. `draw_ints.x` is the draw call's first
// instance.
uniform kiln_ubuffer instances;

uvec4 instance_words(int row) {
    return kiln_fetch(instances, 6 * (draw_ints.x + gl_InstanceID) + row);
}
vec4 instance_row(int row) { return uintBitsToFloat(instance_words(row)); }

mat4x3 instance_world() {
    return transpose(mat3x4(instance_row(0), instance_row(1), instance_row(2)));
}
