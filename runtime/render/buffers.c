#include "runtime/render/gpu_asset.h"

gpu_buffer kiln_make_buffer(const GladGLContext *gl, GLenum format, const void *data, size_t size) {
    gpu_buffer made = {0};
    gl->GenBuffers(1, &made.buffer);
    gl->BindBuffer(GL_COPY_WRITE_BUFFER, made.buffer);
    gl->BufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)size, data,
                   data ? GL_STATIC_DRAW : GL_DYNAMIC_DRAW);
    if (format == GL_NONE) return made;
    gl->GenTextures(1, &made.texture);
    gl->BindTexture(GL_TEXTURE_BUFFER, made.texture);
    gl->TexBuffer(GL_TEXTURE_BUFFER, format, made.buffer);
    return made;
}

void kiln_delete_buffer(const GladGLContext *gl, gpu_buffer buffer) {
    gl->DeleteTextures(1, &buffer.texture);
    gl->DeleteBuffers(1, &buffer.buffer);
}

void kiln_fill_buffer(const GladGLContext *gl, GLuint buffer, const void *data, size_t size) {
    gl->BindBuffer(GL_COPY_WRITE_BUFFER, buffer);
    gl->BufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)size, data, GL_STREAM_DRAW);
}

void kiln_patch_buffer(const GladGLContext *gl, GLuint buffer, size_t offset, const void *data,
                       size_t size) {
    gl->BindBuffer(GL_COPY_WRITE_BUFFER, buffer);
    gl->BufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)offset, (GLsizeiptr)size, data);
}
