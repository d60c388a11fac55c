// Wraps libdraco's mesh decoder, and keeps its exceptions away from the C code.
#include "pipeline/import/gltf/draco.h"

#include <draco/compression/decode.h>

#include <cstdio>
#include <exception>

struct draco_mesh {
    draco::Mesh mesh;
};

namespace {

template <typename T>
bool read_values(const draco::PointAttribute &attribute, uint32_t vertex_count,
                 uint32_t component_count, void *values) {
    T *out = static_cast<T *>(values);
    for (uint32_t v = 0; v < vertex_count; v++, out += component_count) {
        draco::AttributeValueIndex index = attribute.mapped_index(draco::PointIndex(v));
        if (index.value() >= attribute.size() ||
            !attribute.ConvertValue(index, static_cast<int8_t>(component_count), out))
            return false;
    }
    return true;
}

} // namespace

draco_mesh *draco_decode(const void *data, size_t size, char *error, size_t error_capacity) {
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(static_cast<const char *>(data), size);
        auto result = std::make_unique<draco_mesh>();
        draco::Status status = draco::Decoder().DecodeBufferToGeometry(&buffer, &result->mesh);
        if (status.ok()) return result.release();
        std::snprintf(error, error_capacity, "%s", status.error_msg());
    } catch (const std::exception &exception) {
        std::snprintf(error, error_capacity, "%s", exception.what());
    }
    return nullptr;
}

void draco_destroy(draco_mesh *mesh) { delete mesh; }

uint32_t draco_vertex_count(const draco_mesh *mesh) { return mesh->mesh.num_points(); }
uint32_t draco_triangle_count(const draco_mesh *mesh) { return mesh->mesh.num_faces(); }

void draco_read_indices(const draco_mesh *mesh, uint32_t *indices) {
    for (uint32_t face = 0; face < mesh->mesh.num_faces(); face++)
        for (draco::PointIndex corner : mesh->mesh.face(draco::FaceIndex(face)))
            *indices++ = corner.value();
}

bool draco_read_attribute(const draco_mesh *mesh, uint32_t id, uint32_t component_type,
                          uint32_t component_count, void *values) {
    const draco::PointAttribute *attribute = mesh->mesh.GetAttributeByUniqueId(id);
    if (!attribute) return false;
    uint32_t count = mesh->mesh.num_points();
    switch (component_type) {
    case 5120: return read_values<int8_t>(*attribute, count, component_count, values);
    case 5121: return read_values<uint8_t>(*attribute, count, component_count, values);
    case 5122: return read_values<int16_t>(*attribute, count, component_count, values);
    case 5123: return read_values<uint16_t>(*attribute, count, component_count, values);
    case 5125: return read_values<uint32_t>(*attribute, count, component_count, values);
    default: return read_values<float>(*attribute, count, component_count, values);
    }
}
