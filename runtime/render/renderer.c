#include "runtime/render/renderer.h"

#include <string.h>

kiln_error *kiln_frame_fault(kiln_renderer *renderer) {
    return renderer->fault.code == KILN_OK ? &renderer->fault : NULL;
}

bool kiln_grow(kiln_renderer *renderer, void **items, size_t *capacity, size_t count, size_t extra,
               size_t size) {
    if (*capacity - count >= extra) return true;
    size_t wanted = 2 * (count + extra);
    void *larger =
        kiln_allocate(&renderer->options.allocator, wanted * size, kiln_frame_fault(renderer));
    if (!larger) return false;
    if (count) memcpy(larger, *items, count * size);
    kiln_release(renderer->options.allocator, *items);
    *items = larger;
    *capacity = wanted;
    return true;
}

gpu_buffer kiln_make_buffer(const GladGLContext *gl, GLenum format, const void *data, size_t size) {
    gpu_buffer made = {0};
    gl->GenBuffers(1, &made.buffer);
    gl->BindBuffer(GL_TEXTURE_BUFFER, made.buffer);
    gl->BufferData(GL_TEXTURE_BUFFER, (GLsizeiptr)size, data, GL_STATIC_DRAW);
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

void kiln_bind_texture(const GladGLContext *gl, GLuint unit, GLenum kind, GLuint texture) {
    gl->ActiveTexture(GL_TEXTURE0 + unit);
    gl->BindTexture(kind, texture);
}

void kiln_set_block(kiln_renderer *renderer, int block, const void *data, size_t size) {
    renderer->gl.BindBufferBase(GL_UNIFORM_BUFFER, (GLuint)block, renderer->blocks[block]);
    renderer->gl.BufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)size, data, GL_STREAM_DRAW);
}

static void make_shared_objects(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    GLint alignment = 1, most_samples = 1;
    gl->GetIntegerv(GL_MAX_TEXTURE_SIZE, &renderer->most_texture_side);
    gl->GetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &renderer->most_buffer_texels);
    gl->GetIntegerv(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, &alignment);
    gl->GetIntegerv(GL_MAX_SAMPLES, &most_samples);
    renderer->material_stride =
        ((GLint)sizeof(material_block) + alignment - 1) / alignment * alignment;
    if (renderer->options.samples == 0) renderer->options.samples = 4;
    if (renderer->options.samples > (uint32_t)most_samples)
        renderer->options.samples = (uint32_t)most_samples;

    gl->GenBuffers(BLOCK_COUNT, renderer->blocks);
    gl->GenVertexArrays(1, &renderer->empty_array);
    renderer->palette = kiln_make_buffer(gl, GL_RGBA32F, NULL, sizeof(kiln_vec4));
    renderer->posed = kiln_make_buffer(gl, GL_R32UI, NULL, sizeof(posed_vertex));

    gl->GenVertexArrays(1, &renderer->line_array);
    gl->GenBuffers(1, &renderer->line_buffer);
    gl->BindVertexArray(renderer->line_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, renderer->line_buffer);
    gl->EnableVertexAttribArray(KILN_ATTRIBUTE_POSITION);
    gl->EnableVertexAttribArray(KILN_ATTRIBUTE_COLOR);
    gl->VertexAttribPointer(KILN_ATTRIBUTE_POSITION, 3, GL_FLOAT, GL_FALSE, sizeof(line_end), NULL);
    gl->VertexAttribPointer(KILN_ATTRIBUTE_COLOR, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(line_end),
                            buffer_offset(offsetof(line_end, color)));
}

kiln_renderer *kiln_renderer_create(const kiln_renderer_options *options, kiln_error *error) {
    if (!options || !options->find_function) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "the renderer needs `find_function`");
        return NULL;
    }
    kiln_renderer *renderer = kiln_allocate(&options->allocator, sizeof *renderer, error);
    if (!renderer) return NULL;
    renderer->options = *options;
    int version = gladLoadGLContext(&renderer->gl, options->find_function);
    if (!renderer->gl.VERSION_3_3) {
        kiln_fail(error, KILN_ERROR_DEVICE,
                  "Kiln needs OpenGL 3.3, and this machine has %d.%d; update the graphics driver",
                  GLAD_VERSION_MAJOR(version), GLAD_VERSION_MINOR(version));
        kiln_release(options->allocator, renderer);
        return NULL;
    }
    make_shared_objects(renderer);
    return renderer;
}

void kiln_renderer_destroy(kiln_renderer *renderer) {
    if (!renderer) return;
    const GladGLContext *gl = &renderer->gl;
    for (size_t i = 0; i < renderer->programs.count; i++)
        gl->DeleteProgram(renderer->programs.items[i].name);
    gl->DeleteBuffers(BLOCK_COUNT, renderer->blocks);
    gl->DeleteBuffers(1, &renderer->line_buffer);
    gl->DeleteVertexArrays(2, (GLuint[]){renderer->empty_array, renderer->line_array});
    kiln_delete_buffer(gl, renderer->palette);
    kiln_delete_buffer(gl, renderer->posed);
    kiln_delete_targets(renderer);
    void *blocks[] = {renderer->programs.items,     renderer->items.items,   renderer->lines.items,
                      renderer->palette_rows.items, renderer->sprites.items, renderer};
    kiln_allocator allocator = renderer->options.allocator;
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) kiln_release(allocator, blocks[i]);
}
