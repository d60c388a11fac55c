#include "runtime/render/renderer.h"

static GLuint attach_renderbuffer(const GladGLContext *gl, target_shape shape, GLenum attachment,
                                  GLenum format) {
    GLuint name = 0;
    gl->GenRenderbuffers(1, &name);
    gl->BindRenderbuffer(GL_RENDERBUFFER, name);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, shape.samples > 1 ? shape.samples : 0,
                                       format, shape.width, shape.height);
    gl->FramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    return name;
}

static GLuint attach_color(const GladGLContext *gl, target_shape shape, GLenum attachment) {
    if (shape.samples > 1) return attach_renderbuffer(gl, shape, attachment, shape.format);
    GLuint name = kiln_make_texture(gl, GL_TEXTURE_2D);
    gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)shape.format, shape.width, shape.height, 0, GL_RGBA,
                   GL_UNSIGNED_BYTE, NULL);
    gl->FramebufferTexture2D(GL_DRAW_FRAMEBUFFER, attachment, GL_TEXTURE_2D, name, 0);
    return name;
}

static void delete_target(const GladGLContext *gl, const target *t) {
    gl->DeleteFramebuffers(1, &t->framebuffer);
    (t->shape.samples > 1 ? gl->DeleteRenderbuffers : gl->DeleteTextures)(2, t->colors);
    gl->DeleteRenderbuffers(1, &t->depth);
}

static target make_target(kiln_renderer *renderer, target_shape shape) {
    const GladGLContext *gl = &renderer->gl;
    target made = {.shape = shape, .is_taken = true, .was_used = true};
    gl->GenFramebuffers(1, &made.framebuffer);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, made.framebuffer);
    made.colors[0] = attach_color(gl, shape, GL_COLOR_ATTACHMENT0);
    if (shape.has_halo) {
        made.colors[1] = attach_color(gl, shape, GL_COLOR_ATTACHMENT1);
        gl->DrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    }
    if (shape.has_depth)
        made.depth =
            attach_renderbuffer(gl, shape, GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8);
    kiln_forget_state(&renderer->state, gl);
    if (gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE) return made;
    delete_target(gl, &made);
    kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_DEVICE,
              "the driver cannot make a picture of %d x %d pixels", shape.width, shape.height);
    return (target){0};
}

target kiln_take_target(kiln_renderer *renderer, target_shape shape) {
    QUEUE_EACH(target, t, renderer->targets) {
        target_shape has = t->shape;
        if (t->is_taken || has.width != shape.width || has.height != shape.height ||
            has.samples != shape.samples || has.format != shape.format ||
            has.has_depth != shape.has_depth || has.has_halo != shape.has_halo)
            continue;
        t->is_taken = t->was_used = true;
        return *t;
    }
    target made =
        QUEUE_RESERVE(renderer, renderer->targets, 1) ? make_target(renderer, shape) : (target){0};
    if (made.framebuffer) renderer->targets.items[renderer->targets.count++] = made;
    return made;
}

void kiln_return_target(kiln_renderer *renderer, target taken) {
    QUEUE_EACH(target, t, renderer->targets) t->is_taken &= t->framebuffer != taken.framebuffer;
}

void kiln_sweep_targets(kiln_renderer *renderer) {
    for (size_t i = renderer->targets.count; i-- > 0;) {
        target *t = &renderer->targets.items[i];
        if (t->is_taken || t->was_used) {
            t->was_used = false;
            continue;
        }
        delete_target(&renderer->gl, t);
        *t = renderer->targets.items[--renderer->targets.count];
    }
}

void kiln_draw_into(gl_state *state, const target *destination) {
    kiln_bind_framebuffer(state, GL_DRAW_FRAMEBUFFER, destination->framebuffer);
    kiln_set_viewport(state, 0, 0, destination->shape.width, destination->shape.height);
}

void kiln_copy_target(gl_state *state, const target *from, GLuint color, const target *to) {
    const GladGLContext *gl = state->gl;
    kiln_set_raster(state, &(raster){0});
    kiln_bind_framebuffer(state, GL_READ_FRAMEBUFFER, from->framebuffer);
    kiln_bind_framebuffer(state, GL_DRAW_FRAMEBUFFER, to->framebuffer);
    if (color) gl->ReadBuffer(GL_COLOR_ATTACHMENT0 + color);
    gl->BlitFramebuffer(0, 0, from->shape.width, from->shape.height, 0, 0, to->shape.width,
                        to->shape.height, GL_COLOR_BUFFER_BIT,
                        from->shape.width == to->shape.width ? GL_NEAREST : GL_LINEAR);
    if (color) gl->ReadBuffer(GL_COLOR_ATTACHMENT0);
}
