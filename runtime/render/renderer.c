#include "runtime/render/renderer.h"

#include <string.h>

kiln_error *kiln_frame_fault(kiln_renderer *renderer) {
    return renderer->fault.code == KILN_OK ? &renderer->fault : NULL;
}

bool kiln_grow(kiln_renderer *renderer, void **items, size_t *capacity, size_t count, size_t extra,
               size_t size) {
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

// A block must be as large as shaders declare it, however little of it is in use.
static const size_t BLOCK_SIZES[BLOCK_OBJECT] = {sizeof(view_block), sizeof(look_block),
                                                 MAX_LAMPS * sizeof(lamp_block),
                                                 MAX_SHADOW_TILES * sizeof(tile_block)};

void kiln_set_block(kiln_renderer *renderer, GLuint block, const void *data, size_t size) {
    kiln_fill_buffer(&renderer->gl, renderer->blocks[block], NULL, BLOCK_SIZES[block]);
    if (size) renderer->gl.BufferSubData(GL_COPY_WRITE_BUFFER, 0, (GLsizeiptr)size, data);
    kiln_bind_block(&renderer->state, block, renderer->blocks[block], 0, BLOCK_SIZES[block]);
}

static uint32_t limit(const GladGLContext *gl, GLenum name) {
    GLint value = 1;
    gl->GetIntegerv(name, &value);
    return value > 1 ? (uint32_t)value : 1;
}

static kiln_device_caps describe_device(const GladGLContext *gl) {
    const char *name = (const char *)gl->GetString(GL_RENDERER);
    return (kiln_device_caps){.name = name,
                              .version = (const char *)gl->GetString(GL_VERSION),
                              .is_software = strstr(name, "llvmpipe") || strstr(name, "softpipe") ||
                                             strstr(name, "SwiftShader"),
                              .has_s3tc = gl->EXT_texture_compression_s3tc,
                              .has_bptc = gl->ARB_texture_compression_bptc,
                              .max_texture_size = limit(gl, GL_MAX_TEXTURE_SIZE),
                              .max_buffer_texels = limit(gl, GL_MAX_TEXTURE_BUFFER_SIZE),
                              .max_samples = limit(gl, GL_MAX_SAMPLES)};
}

const kiln_device_caps *kiln_renderer_caps(const kiln_renderer *renderer) {
    return &renderer->device;
}

static void GLAD_API_PTR hear_driver(GLenum source, GLenum type, GLuint id, GLenum severity,
                                     GLsizei length, const GLchar *message, const void *context) {
    (void)source, (void)type, (void)id, (void)length;
    const kiln_renderer_options *options = context;
    if (severity != GL_DEBUG_SEVERITY_NOTIFICATION) options->debug(options->debug_context, message);
}

static void listen_to_driver(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    gl->Enable(GL_DEBUG_OUTPUT);
    gl->Enable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    gl->DebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    gl->DebugMessageCallback(hear_driver, &renderer->options);
}

static void make_vertex_arrays(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    gl->GenVertexArrays(1, &renderer->empty_array);

    gl->GenVertexArrays(1, &renderer->line_array);
    gl->GenBuffers(1, &renderer->line_buffer);
    gl->BindVertexArray(renderer->line_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, renderer->line_buffer);
    gl->EnableVertexAttribArray(KILN_ATTRIBUTE_POSITION);
    gl->EnableVertexAttribArray(KILN_ATTRIBUTE_COLOR);
    gl->VertexAttribPointer(KILN_ATTRIBUTE_POSITION, 3, GL_FLOAT, GL_FALSE, sizeof(line_end), NULL);
    gl->VertexAttribPointer(KILN_ATTRIBUTE_COLOR, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(line_end),
                            buffer_offset(offsetof(line_end, color)));

    uint16_t indices[KILN_TERRAIN_PATCH_INDICES];
    kiln_terrain_indices(indices);
    renderer->patch_indices = kiln_make_buffer(gl, GL_NONE, indices, sizeof indices).buffer;
    gl->GenVertexArrays(1, &renderer->patch_array);
    gl->BindVertexArray(renderer->patch_array);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, renderer->patch_indices);
    gl->BindVertexArray(0);
}

static void make_shared_objects(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    if (renderer->options.debug && gl->KHR_debug) listen_to_driver(renderer);
    renderer->device = describe_device(gl);
    renderer->block_alignment = limit(gl, GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT);
    for (size_t i = 0; kiln_shader_files[i].name; i++)
        renderer->shader_files[i] = kiln_shader_files[i];
    gl->GenBuffers(BLOCK_OBJECT, renderer->blocks);
    renderer->palette = kiln_make_buffer(gl, GL_RGBA32F, NULL, sizeof(kiln_vec4));
    renderer->posed = kiln_make_buffer(gl, GL_R32UI, NULL, sizeof(posed_vertex));
    renderer->instances = kiln_make_buffer(gl, GL_RGBA32UI, NULL, sizeof(instance_rows));
    make_vertex_arrays(renderer);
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
    kiln_forget_state(&renderer->state, &renderer->gl);
    make_shared_objects(renderer);
    return renderer;
}

void kiln_renderer_destroy(kiln_renderer *r) {
    if (!r) return;
    const GladGLContext *gl = &r->gl;
    kiln_delete_programs(r);
    kiln_delete_shadow_maps(r);
    kiln_return_target(r, r->final);
    QUEUE_EACH(target, t, r->targets) t->was_used = false;
    kiln_sweep_targets(r);
    gl->DeleteBuffers(BLOCK_OBJECT, r->blocks);
    gl->DeleteBuffers(2, (GLuint[]){r->line_buffer, r->patch_indices});
    gl->DeleteVertexArrays(3, (GLuint[]){r->empty_array, r->line_array, r->patch_array});
    kiln_delete_buffer(gl, r->palette);
    kiln_delete_buffer(gl, r->posed);
    kiln_delete_buffer(gl, r->instances);
    if (r->options.debug && gl->KHR_debug) gl->DebugMessageCallback(NULL, NULL);
    void *blocks[] = {r->programs.items,
                      r->targets.items,
                      r->views.items,
                      r->meshes.items,
                      r->terrains.items,
                      r->effects.items,
                      r->lamps.items,
                      r->lines.items,
                      r->pictures.items,
                      r->sprites.items,
                      r->entries.items,
                      r->ranks.items,
                      r->spare_ranks.items,
                      r->sorted_rows.items,
                      r->palette_rows.items,
                      r->patches.items,
                      r};
    kiln_allocator allocator = r->options.allocator;
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) kiln_release(allocator, blocks[i]);
}
