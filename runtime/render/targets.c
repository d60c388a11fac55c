// The scene is drawn in linear light, multisampled, and then resolved and encoded for the display.
#include "runtime/render/renderer.h"

static GLuint attach_renderbuffer(const kiln_renderer *renderer, GLenum attachment, GLenum format,
                                  uint32_t samples) {
    const GladGLContext *gl = &renderer->gl;
    GLuint name = 0;
    gl->GenRenderbuffers(1, &name);
    gl->BindRenderbuffer(GL_RENDERBUFFER, name);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? (GLsizei)samples : 0, format,
                                       (GLsizei)renderer->width, (GLsizei)renderer->height);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    return name;
}

static bool make_scene_target(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    gl->GenFramebuffers(1, &renderer->scene.framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, renderer->scene.framebuffer);
    renderer->scene.color =
        attach_renderbuffer(renderer, GL_COLOR_ATTACHMENT0, GL_RGBA16F, renderer->options.samples);
    renderer->scene.depth = attach_renderbuffer(renderer, GL_DEPTH_STENCIL_ATTACHMENT,
                                                GL_DEPTH24_STENCIL8, renderer->options.samples);
    return gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

static bool make_texture_target(const kiln_renderer *renderer, target *made, GLint format) {
    const GladGLContext *gl = &renderer->gl;
    gl->GenFramebuffers(1, &made->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, made->framebuffer);
    gl->GenTextures(1, &made->color);
    gl->BindTexture(GL_TEXTURE_2D, made->color);
    gl->TexImage2D(GL_TEXTURE_2D, 0, format, (GLsizei)renderer->width, (GLsizei)renderer->height, 0,
                   GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, made->color, 0);
    return gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

void kiln_delete_targets(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    gl->DeleteFramebuffers(3,
                           (GLuint[]){renderer->scene.framebuffer, renderer->resolved.framebuffer,
                                      renderer->final.framebuffer});
    gl->DeleteRenderbuffers(2, (GLuint[]){renderer->scene.color, renderer->scene.depth});
    gl->DeleteTextures(2, (GLuint[]){renderer->resolved.color, renderer->final.color});
    renderer->scene = renderer->resolved = renderer->final = (target){0};
    renderer->width = renderer->height = 0;
}

bool kiln_size_targets(kiln_renderer *renderer) {
    uint32_t width = renderer->frame.width, height = renderer->frame.height,
             most = (uint32_t)renderer->most_texture_side;
    if (width == 0 || height == 0 || width > most || height > most)
        return kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_ARGUMENT,
                         "a frame of %u x %u pixels; each side must be 1 to %u", width, height,
                         most);
    if (width == renderer->width && height == renderer->height) return true;
    kiln_delete_targets(renderer);
    renderer->width = width;
    renderer->height = height;
    if (make_scene_target(renderer) &&
        make_texture_target(renderer, &renderer->resolved, GL_RGBA16F) &&
        make_texture_target(renderer, &renderer->final, GL_RGBA8))
        return true;
    kiln_delete_targets(renderer);
    return kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_DEVICE,
                     "the driver cannot make a frame of %u x %u pixels", width, height);
}

static void copy(const kiln_renderer *renderer, GLuint from, GLuint to) {
    GLint width = (GLint)renderer->width, height = (GLint)renderer->height;
    renderer->gl.BindFramebuffer(GL_READ_FRAMEBUFFER, from);
    renderer->gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    renderer->gl.BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                                 GL_NEAREST);
}

void kiln_present(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    copy(renderer, renderer->scene.framebuffer, renderer->resolved.framebuffer);
    if (!kiln_use_program(renderer, PROGRAM_PRESENT, renderer->picture ? FEATURE_UNLIT : 0)) return;
    gl->BindFramebuffer(GL_FRAMEBUFFER, renderer->final.framebuffer);
    gl->Disable(GL_BLEND);
    gl->Disable(GL_CULL_FACE);
    kiln_bind_texture(gl, KILN_SLOT_COLOR, GL_TEXTURE_2D, renderer->resolved.color);
    gl->BindVertexArray(renderer->empty_array);
    gl->DrawArrays(GL_TRIANGLES, 0, 3);
    kiln_draw_sprites(renderer);
    copy(renderer, renderer->final.framebuffer, renderer->frame.framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, renderer->frame.framebuffer);
}

void kiln_read_pixels(kiln_renderer *renderer, uint8_t *pixels) {
    renderer->gl.BindFramebuffer(GL_READ_FRAMEBUFFER, renderer->final.framebuffer);
    for (size_t row = 0; row < renderer->height; row++)
        renderer->gl.ReadPixels(0, (GLint)(renderer->height - 1 - row), (GLsizei)renderer->width, 1,
                                GL_RGBA, GL_UNSIGNED_BYTE, pixels + row * renderer->width * 4);
}
