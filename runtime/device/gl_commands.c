// Frames, render passes, bindings and draw calls.
#include "runtime/device/gl_device.h"

#include <string.h>

void kiln_gl_forget_bindings(render_device *device) {
    memset(&device->bound, 0xFF, sizeof device->bound);
}

static bool needs_binding(const render_device *device, GLuint *cached, GLuint name) {
    return update_cache(cached, name) || !device->is_in_frame;
}

void kiln_gl_bind_program(render_device *device, GLuint program) {
    if (needs_binding(device, &device->bound.program, program)) device->gl.UseProgram(program);
}

void kiln_gl_bind_vertex_array(render_device *device, GLuint array) {
    if (needs_binding(device, &device->bound.vertex_array, array))
        device->gl.BindVertexArray(array);
}

void kiln_gl_bind_framebuffer(render_device *device, GLenum target, GLuint framebuffer) {
    gl_bindings *bound = &device->bound;
    if (needs_binding(device,
                      target == GL_READ_FRAMEBUFFER ? &bound->read_framebuffer
                                                    : &bound->draw_framebuffer,
                      framebuffer))
        device->gl.BindFramebuffer(target, framebuffer);
}

void kiln_device_begin_frame(render_device *device) {
    kiln_device_check_errors(device, "", NULL);
    kiln_gl_forget_bindings(device);
    kiln_gl_reset_state(device);
    device->is_in_frame = true;
}

void kiln_device_end_frame(render_device *device) {
    kiln_gl_apply_state(device, &(render_state){.writes_depth = true});
    kiln_gl_set_scissor(device, NULL);
    // A sampler would override the parameters of the host's textures, and the host could change
    // a vertex array or a program by accident.
    for (GLuint unit = 0; unit < DEVICE_TEXTURE_UNITS; unit++)
        if (device->state.samplers[unit] != UNKNOWN && device->state.samplers[unit] != 0)
            device->gl.BindSampler(unit, 0);
    kiln_gl_bind_vertex_array(device, 0);
    kiln_gl_bind_program(device, 0);
    if (update_cache(&device->bound.active_unit, 0)) device->gl.ActiveTexture(GL_TEXTURE0);
    device->is_in_frame = false;
}

static void set_viewport(render_device *device, device_rect rect) {
    if (memcmp(&rect, &device->state.viewport, sizeof rect) == 0) return;
    device->state.viewport = rect;
    device->gl.Viewport(rect.x, rect.y, rect.width, rect.height);
}

void kiln_device_begin_pass(render_device *device, const device_pass *pass) {
    const GladGLContext *gl = &device->gl;
    kiln_gl_bind_framebuffer(device, GL_DRAW_FRAMEBUFFER, pass->framebuffer.id);
    set_viewport(device, pass->viewport);
    kiln_gl_set_scissor(device, pass->scissor);
    if (!pass->clear_color && !pass->clear_depth && !pass->clear_stencil) return;
    kiln_gl_allow_writes(device, pass->clear_depth, pass->clear_stencil);
    if (pass->clear_depth && pass->clear_stencil)
        gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
    else if (pass->clear_depth)
        gl->ClearBufferfv(GL_DEPTH, 0, (GLfloat[]){1});
    else if (pass->clear_stencil)
        gl->ClearBufferiv(GL_STENCIL, 0, (GLint[]){0});
    if (pass->clear_color) gl->ClearBufferfv(GL_COLOR, 0, pass->clear_color);
}

void kiln_device_apply_pipeline(render_device *device, const device_shader *shader,
                                const render_state *state) {
    kiln_gl_bind_program(device, shader->id);
    kiln_gl_apply_state(device, state);
    // A shader that writes its own depth gets no polygon offset from GL, so it applies that too.
    if (shader->depth_bias_location >= 0)
        device->gl.Uniform2f(shader->depth_bias_location, state->slope_bias, state->constant_bias);
}

static void bind_unit(render_device *device, GLuint unit, GLenum target, GLuint texture) {
    if (!update_cache(&device->bound.textures[unit], texture)) return;
    if (update_cache(&device->bound.active_unit, unit))
        device->gl.ActiveTexture(GL_TEXTURE0 + unit);
    device->gl.BindTexture(target, texture);
}

static void bind_sampler(render_device *device, GLuint unit, GLuint sampler) {
    if (update_cache(&device->state.samplers[unit], sampler)) device->gl.BindSampler(unit, sampler);
}

void kiln_device_bind_texture(render_device *device, uint32_t unit, device_texture texture) {
    bind_unit(device, unit, get_texture_target(texture.type), texture.id);
    bind_sampler(device, unit, texture.sampler.id);
}

void kiln_device_bind_texel_buffer(render_device *device, uint32_t unit, device_buffer buffer) {
    bind_unit(device, unit, device->features.texel_buffers ? GL_TEXTURE_BUFFER : GL_TEXTURE_2D,
              buffer.texture_id);
    // A sampler that filters would make an integer texture incomplete.
    bind_sampler(device, unit, 0);
}

void kiln_device_bind_uniforms(render_device *device, uint32_t slot, device_buffer buffer,
                               size_t offset, size_t size) {
    gl_bindings *bound = &device->bound;
    if (bound->blocks[slot].buffer == buffer.id && bound->blocks[slot].offset == offset) return;
    bound->blocks[slot].buffer = buffer.id;
    bound->blocks[slot].offset = offset;
    device->gl.BindBufferRange(GL_UNIFORM_BUFFER, slot, buffer.id, (GLintptr)offset,
                               (GLsizeiptr)size);
}

void kiln_device_draw(render_device *device, const device_draw *draw) {
    static const GLenum modes[] = {GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_LINES, GL_POINTS};
    kiln_gl_bind_vertex_array(device, draw->vertex_array.id ? draw->vertex_array.id
                                                            : device->empty_vertex_array);
    if (draw->index_size)
        device->gl.DrawElementsInstanced(
            modes[draw->primitive], (GLsizei)draw->count,
            draw->index_size == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT,
            offset_as_pointer(draw->index_offset), (GLsizei)draw->instances);
    else
        device->gl.DrawArraysInstanced(modes[draw->primitive], 0, (GLsizei)draw->count,
                                       (GLsizei)draw->instances);
}

void kiln_device_capture(render_device *device, const device_draw *draw, device_buffer buffer,
                         size_t offset, size_t size) {
    const GladGLContext *gl = &device->gl;
    gl->BindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer.id, (GLintptr)offset,
                        (GLsizeiptr)size);
    gl->BeginTransformFeedback(GL_POINTS);
    kiln_device_draw(device, draw);
    gl->EndTransformFeedback();
    // ES does not allow a buffer to be read while it is bound for transform feedback.
    if (device->is_es) gl->BindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
    kiln_gl_mirror_texel_buffer(device, buffer, offset, size);
}

void kiln_device_blit(render_device *device, device_framebuffer source, uint32_t attachment,
                      device_rect from, device_framebuffer destination, device_rect to) {
    const GladGLContext *gl = &device->gl;
    kiln_gl_set_scissor(device, NULL);
    kiln_gl_allow_writes(device, false, false);
    kiln_gl_bind_framebuffer(device, GL_READ_FRAMEBUFFER, source.id);
    kiln_gl_bind_framebuffer(device, GL_DRAW_FRAMEBUFFER, destination.id);
    if (attachment) gl->ReadBuffer(GL_COLOR_ATTACHMENT0 + attachment);
    gl->BlitFramebuffer(from.x, from.y, from.x + from.width, from.y + from.height, to.x, to.y,
                        to.x + to.width, to.y + to.height, GL_COLOR_BUFFER_BIT,
                        from.width == to.width ? GL_NEAREST : GL_LINEAR);
    if (attachment) gl->ReadBuffer(GL_COLOR_ATTACHMENT0);
}
