// Buffers and vertex arrays.
#include "runtime/device/gl_device.h"

static bool is_mirrored_in_texture(const render_device *device, device_buffer buffer) {
    return buffer.texture_id && !device->features.texel_buffers;
}

void kiln_gl_mirror_texel_buffer(render_device *device, device_buffer buffer, size_t offset,
                                 size_t size) {
    if (!is_mirrored_in_texture(device, buffer)) return;
    const GladGLContext *gl = &device->gl;
    gl_format format = kiln_gl_get_format(device, buffer.format, false);
    kiln_gl_begin_texture_upload(device, GL_TEXTURE_2D, buffer.texture_id);
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer.id);
    // At most three copies: the end of one row, whole rows, and the start of another.
    size_t end = (offset + size) / format.texel_size;
    for (size_t texel = offset / format.texel_size; texel < end;) {
        size_t x = texel % TEXEL_BUFFER_ROW, width = TEXEL_BUFFER_ROW - x;
        if (width > end - texel) width = end - texel;
        size_t rows = width == TEXEL_BUFFER_ROW ? (end - texel) / width : 1;
        gl->TexSubImage2D(GL_TEXTURE_2D, 0, (GLint)x, (GLint)(texel / TEXEL_BUFFER_ROW),
                          (GLsizei)width, (GLsizei)rows, format.channels, format.type,
                          offset_as_pointer(texel * format.texel_size));
        texel += width * rows;
    }
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

static void allocate_storage(render_device *device, device_buffer buffer, const void *data,
                             size_t size, GLenum usage) {
    const GladGLContext *gl = &device->gl;
    gl->BindBuffer(GL_COPY_WRITE_BUFFER, buffer.id);
    gl->BufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)size, data, usage);
    if (!is_mirrored_in_texture(device, buffer)) return;
    gl_format format = kiln_gl_get_format(device, buffer.format, false);
    size_t texels = size / format.texel_size;
    // The renderer checks the limit for the buffers that its shaders read by index.
    if (texels > device->caps.max_buffer_texels) texels = device->caps.max_buffer_texels;
    kiln_gl_begin_texture_upload(device, GL_TEXTURE_2D, buffer.texture_id);
    gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format.internal,
                   (GLsizei)(texels < TEXEL_BUFFER_ROW ? texels : TEXEL_BUFFER_ROW),
                   (GLsizei)((texels + TEXEL_BUFFER_ROW - 1) / TEXEL_BUFFER_ROW), 0,
                   format.channels, format.type, NULL);
    if (data) kiln_gl_mirror_texel_buffer(device, buffer, 0, texels * format.texel_size);
}

device_buffer kiln_device_create_buffer(render_device *device, const device_buffer_desc *desc) {
    const GladGLContext *gl = &device->gl;
    device_buffer buffer = {.format = desc->format};
    gl->GenBuffers(1, &buffer.id);
    if (desc->type == BUFFER_INDICES) {
        // WebGL decides at the first binding whether a buffer holds indices.
        kiln_gl_bind_vertex_array(device, device->empty_vertex_array);
        gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer.id);
        gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
        kiln_gl_bind_vertex_array(device, 0);
    }
    if (desc->type == BUFFER_TEXELS) gl->GenTextures(1, &buffer.texture_id);
    allocate_storage(device, buffer, desc->data, desc->size,
                     desc->data ? GL_STATIC_DRAW : GL_DYNAMIC_DRAW);
    if (is_mirrored_in_texture(device, buffer)) {
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    } else if (buffer.texture_id) {
        kiln_gl_begin_texture_upload(device, GL_TEXTURE_BUFFER, buffer.texture_id);
        gl->TexBuffer(GL_TEXTURE_BUFFER, kiln_gl_get_format(device, desc->format, false).internal,
                      buffer.id);
    }
    if (buffer.texture_id) kiln_gl_end_texture_upload(device);
    return buffer;
}

void kiln_device_destroy_buffer(render_device *device, device_buffer buffer) {
    device->gl.DeleteTextures(1, &buffer.texture_id);
    device->gl.DeleteBuffers(1, &buffer.id);
    kiln_gl_forget_bindings(device);
}

void kiln_device_replace_buffer(render_device *device, device_buffer buffer, const void *data,
                                size_t size) {
    allocate_storage(device, buffer, data, size, GL_STREAM_DRAW);
}

void kiln_device_update_buffer(render_device *device, device_buffer buffer, size_t offset,
                               const void *data, size_t size) {
    device->gl.BindBuffer(GL_COPY_WRITE_BUFFER, buffer.id);
    device->gl.BufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)offset, (GLsizeiptr)size, data);
    kiln_gl_mirror_texel_buffer(device, buffer, offset, size);
}

// Points an attribute of the bound vertex array at the bound array buffer.
static void set_attribute_pointer(const GladGLContext *gl, GLuint location,
                                  device_attribute attribute) {
    // UNORM16 values are not normalized here, because the shader applies the mesh's own scale.
    static const struct attribute_layout {
        GLint size;
        GLenum type;
        bool is_normalized, is_integer;
    } layouts[] = {
        [KILN_VERTEX_FLOAT2] = {2, GL_FLOAT, false, false},
        [KILN_VERTEX_FLOAT3] = {3, GL_FLOAT, false, false},
        [VERTEX_FLOAT4] = {4, GL_FLOAT, false, false},
        [KILN_VERTEX_UNORM16X2] = {2, GL_UNSIGNED_SHORT, false, false},
        [KILN_VERTEX_UNORM16X4] = {4, GL_UNSIGNED_SHORT, false, false},
        [KILN_VERTEX_UINT16X4] = {4, GL_UNSIGNED_SHORT, false, true},
        [KILN_VERTEX_UINT32X2] = {2, GL_UNSIGNED_INT, false, true},
        [KILN_VERTEX_UNORM8X4] = {4, GL_UNSIGNED_BYTE, true, false},
        [KILN_VERTEX_OCTAHEDRAL16] = {2, GL_SHORT, true, false},
        [KILN_VERTEX_SNORM10X3_2] = {4, GL_INT_2_10_10_10_REV, true, false},
    };
    const struct attribute_layout *layout = &layouts[attribute.format];
    if (layout->is_integer)
        gl->VertexAttribIPointer(location, layout->size, layout->type, (GLsizei)attribute.stride,
                                 offset_as_pointer(attribute.offset));
    else
        gl->VertexAttribPointer(location, layout->size, layout->type, layout->is_normalized,
                                (GLsizei)attribute.stride, offset_as_pointer(attribute.offset));
}

device_vertex_array kiln_device_create_vertex_array(render_device *device,
                                                    const device_vertex_array_desc *desc) {
    const GladGLContext *gl = &device->gl;
    device_vertex_array array = {0};
    gl->GenVertexArrays(1, &array.id);
    kiln_gl_bind_vertex_array(device, array.id);
    gl->BindBuffer(GL_ARRAY_BUFFER, desc->vertices.id);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, desc->indices.id);
    for (GLuint location = 0; location < DEVICE_VERTEX_ATTRIBUTES; location++) {
        if (desc->attributes[location].format == KILN_VERTEX_ABSENT) continue;
        gl->EnableVertexAttribArray(location);
        set_attribute_pointer(gl, location, desc->attributes[location]);
    }
    kiln_gl_bind_vertex_array(device, 0);
    return array;
}

void kiln_device_destroy_vertex_array(render_device *device, device_vertex_array array) {
    device->gl.DeleteVertexArrays(1, &array.id);
    kiln_gl_forget_bindings(device);
}

void kiln_device_set_attributes(render_device *device, device_vertex_array array,
                                device_buffer vertices, const device_attribute *attributes,
                                uint32_t count) {
    kiln_gl_bind_vertex_array(device, array.id);
    device->gl.BindBuffer(GL_ARRAY_BUFFER, vertices.id);
    for (GLuint location = 0; location < count; location++)
        set_attribute_pointer(&device->gl, location, attributes[location]);
}

void kiln_device_set_default_attribute(render_device *device, uint32_t location, kiln_vec4 value,
                                       bool is_integer) {
    if (is_integer)
        device->gl.VertexAttribI4ui(location, (GLuint)value.x, (GLuint)value.y, (GLuint)value.z,
                                    (GLuint)value.w);
    else
        device->gl.VertexAttrib4f(location, value.x, value.y, value.z, value.w);
}
