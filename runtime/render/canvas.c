// A texture that a view draws into. It holds sRGB, from the top row down, as a cooked one does.
#include "runtime/render/renderer.h"

kiln_gpu_asset *kiln_create_render_target(kiln_renderer *renderer, uint32_t width, uint32_t height,
                                          kiln_error *error) {
    const GladGLContext *gl = &renderer->gl;
    uint32_t most = renderer->device.max_texture_size;
    if (width == 0 || height == 0 || width > most || height > most) {
        kiln_fail(error, KILN_ERROR_ARGUMENT,
                  "a canvas of %u x %u texels; each side must be 1 to %u", width, height, most);
        return NULL;
    }
    kiln_gpu_asset *gpu = kiln_allocate(&renderer->options.allocator, sizeof *gpu, error);
    if (!gpu) return NULL;
    *gpu = (kiln_gpu_asset){
        .renderer = renderer, .textures = &gpu->field, .width = width, .height = height};
    gpu->field = kiln_make_texture(gl, GL_TEXTURE_2D);
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, (GLsizei)width, (GLsizei)height, 0, GL_RGBA,
                   GL_UNSIGNED_BYTE, NULL);
    gl->GenFramebuffers(1, &gpu->framebuffer);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, gpu->framebuffer);
    gl->FramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, gpu->field,
                             0);
    if (gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        kiln_fail(error, KILN_ERROR_DEVICE, "the driver cannot make a canvas of %u x %u texels",
                  width, height);
        kiln_unload(gpu);
        return NULL;
    }
    gl->ClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 0, 0, 1});
    return gpu;
}
