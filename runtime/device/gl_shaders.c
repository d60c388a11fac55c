// Compiles and links shaders, and sets their uniforms.
#include "runtime/device/gl_device.h"

#include <string.h>

static bool attach_stage(const GladGLContext *gl, GLuint program, GLenum stage,
                         device_shader_source source, device_shader_log *log) {
    GLuint shader = gl->CreateShader(stage);
    GLint compiled = 0;
    gl->ShaderSource(shader, source.count, source.pieces, source.lengths);
    gl->CompileShader(shader);
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) gl->GetShaderInfoLog(shader, sizeof log->text, NULL, log->text);
    gl->AttachShader(program, shader);
    gl->DeleteShader(shader);
    return compiled;
}

static bool link_program(const GladGLContext *gl, GLuint program, const device_shader_desc *desc,
                         device_shader_log *log) {
    if (!attach_stage(gl, program, GL_VERTEX_SHADER, desc->vertex, log) ||
        !attach_stage(gl, program, GL_FRAGMENT_SHADER, desc->fragment, log))
        return false;
    if (desc->captured_count)
        gl->TransformFeedbackVaryings(program, desc->captured_count, desc->captured,
                                      GL_INTERLEAVED_ATTRIBS);
    GLint linked = 0;
    gl->LinkProgram(program);
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) gl->GetProgramInfoLog(program, sizeof log->text, NULL, log->text);
    log->is_link_error = !linked;
    return linked;
}

// Neither GLSL 3.30 nor GLSL ES 3.00 can declare where a block or a sampler is bound.
static void assign_slots(render_device *device, device_shader *shader,
                         const device_shader_desc *desc) {
    const GladGLContext *gl = &device->gl;
    kiln_gl_bind_program(device, shader->id);
    for (const device_binding *block = desc->blocks; block->name; block++) {
        GLuint index = gl->GetUniformBlockIndex(shader->id, block->name);
        if (index != GL_INVALID_INDEX) gl->UniformBlockBinding(shader->id, index, block->slot);
    }
    for (const device_binding *sampler = desc->samplers; sampler->name; sampler++) {
        GLint location = gl->GetUniformLocation(shader->id, sampler->name);
        if (location >= 0) gl->Uniform1i(location, (GLint)sampler->slot);
    }
    for (const device_binding *constant = desc->constants; constant->name; constant++)
        if (shader->constant_locations[constant->slot] < 0)
            shader->constant_locations[constant->slot] =
                gl->GetUniformLocation(shader->id, constant->name);
    shader->depth_bias_location = gl->GetUniformLocation(shader->id, "kiln_depth_bias");
}

device_shader kiln_device_create_shader(render_device *device, const device_shader_desc *desc,
                                        device_shader_log *log) {
    device_shader shader = {.id = device->gl.CreateProgram(), .constant_locations = {-1, -1}};
    *log = (device_shader_log){0};
    if (!link_program(&device->gl, shader.id, desc, log)) {
        device->gl.DeleteProgram(shader.id);
        return (device_shader){0};
    }
    assign_slots(device, &shader, desc);
    return shader;
}

void kiln_device_destroy_shader(render_device *device, const device_shader *shader) {
    device->gl.DeleteProgram(shader->id);
    kiln_gl_forget_bindings(device);
}

void kiln_device_set_constants(render_device *device, device_shader *shader, const int32_t ints[4],
                               kiln_vec4 floats) {
    const int32_t *locations = shader->constant_locations;
    if (locations[CONSTANT_INTS] >= 0 && memcmp(shader->ints, ints, sizeof shader->ints) != 0) {
        memcpy(shader->ints, ints, sizeof shader->ints);
        device->gl.Uniform4iv(locations[CONSTANT_INTS], 1, ints);
    }
    kiln_vec4 old = shader->floats;
    shader->floats = floats;
    if (locations[CONSTANT_FLOATS] >= 0 &&
        (old.x != floats.x || old.y != floats.y || old.z != floats.z || old.w != floats.w))
        device->gl.Uniform4f(locations[CONSTANT_FLOATS], floats.x, floats.y, floats.z, floats.w);
}
