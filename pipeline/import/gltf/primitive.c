// Opens a glTF mesh primitive: decodes Draco, and turns strips and fans into triangle lists.
#include "pipeline/import/gltf/primitive.h"

#include "pipeline/base/sort.h"
#include "pipeline/base/string.h"
#include "pipeline/import/gltf/draco.h"

#include <stdlib.h>

enum { MODE_TRIANGLES = 4, MODE_TRIANGLE_STRIP, MODE_TRIANGLE_FAN };

typedef struct decoded_attribute {
    const char *name;
    gltf_array array;
} decoded_attribute;

static void decode_draco_attribute(gltf_reader *reader, gltf_primitive *primitive,
                                   const json_t *ids, const char *name) {
    gltf_document *document = reader->document;
    uint32_t id = gltf_require_uint(document, ids, name);
    // The attribute is only marked as consumed if the mesh reads it later.
    double index = -1;
    gltf_to_number(gltf_peek(primitive->attributes, name), &index);
    if (!(index >= 0 && index < (double)json_array_size(reader->accessors))) return;
    const json_t *accessor = gltf_visit(document, reader->accessors, (size_t)index);
    gltf_array array = gltf_read_layout(reader, accessor);
    gltf_skip(document, accessor, "bufferView");
    gltf_skip(document, accessor, "byteOffset");
    // Draco may split or merge vertices, so its count overrides the accessor's.
    array.count = primitive->vertex_count;
    uint32_t size = gltf_component_size(array.type);
    array.stride = array.element_size = size * array.component_count;
    for (uint32_t i = 0; i < array.component_count; i++) array.offsets[i] = (uint8_t)(i * size);
    void *values = arena_alloc(primitive->memory, array.count, array.stride);
    if (!draco_read_attribute(reader->draco, id, array.type, array.component_count, values))
        gltf_fail(document, DIAG_INVALID_DATA, ids, name,
                  "is missing from the Draco data, or does not match its accessor");
    array.data = values;
    reader->budget.left += (uint64_t)array.count * array.component_count;
    PUSH(primitive->memory, primitive->decoded, (decoded_attribute){name, array});
}

// Decodes the compressed attributes, and returns the indices of a triangle list.
static gltf_array decode_draco(gltf_reader *reader, gltf_primitive *primitive,
                               const json_t *extension) {
    gltf_document *document = reader->document;
    bytes data = gltf_load_view(reader, extension, NULL);
    // This counts against the budget, so that a file cannot ask for one mesh to be decoded forever.
    gltf_spend(reader, 2 * (uint64_t)data.size);
    char error[200];
    reader->draco = draco_decode(data.data, data.size, error, sizeof error);
    if (!reader->draco)
        gltf_fail(document, DIAG_INVALID_DATA, extension, NULL, "cannot be decoded: %s", error);
    primitive->vertex_count = draco_vertex_count(reader->draco);
    json_t *ids = gltf_get_object(document, extension, "attributes");
    for (void *at = json_object_iter(ids); at; at = json_object_iter_next(ids, at))
        decode_draco_attribute(reader, primitive, ids, json_object_iter_key(at));

    uint64_t count = 3 * (uint64_t)draco_triangle_count(reader->draco);
    if (count >= KILN_NONE)
        gltf_fail(document, DIAG_LIMIT_EXCEEDED, extension, NULL, "has too many triangles");
    uint32_t *indices = ALLOC(primitive->memory, uint32_t, count);
    draco_read_indices(reader->draco, indices);
    draco_destroy(reader->draco);
    reader->draco = NULL;
    reader->budget.left += count;
    gltf_skip(document, primitive->json, "indices");
    return (gltf_array){.data = (const uint8_t *)indices,
                        .count = (uint32_t)count,
                        .stride = sizeof *indices,
                        .type = GLTF_UINT32};
}

void gltf_check_vertex_count(gltf_reader *reader, const gltf_primitive *primitive,
                             const json_t *object, const char *key, uint32_t count) {
    if (count < primitive->vertex_count)
        gltf_fail(reader->document, DIAG_INVALID_DATA, object, key,
                  "has %u elements, but the primitive has %u vertices", count,
                  primitive->vertex_count);
}

gltf_array gltf_read_attribute(gltf_reader *reader, const gltf_primitive *primitive,
                               const char *name, uint32_t min_components, uint32_t max_components) {
    if (!gltf_peek(primitive->attributes, name)) return (gltf_array){0};
    gltf_array array = {0};
    EACH(const decoded_attribute, decoded, primitive->decoded) {
        uint32_t components = decoded->array.component_count;
        if (string_equal(decoded->name, name) && components >= min_components &&
            components <= max_components)
            array = decoded->array;
    }
    if (array.data)
        gltf_skip(reader->document, primitive->attributes, name);
    else
        array = gltf_read_accessor(reader, primitive->memory, primitive->attributes, name,
                                   min_components, max_components);
    gltf_check_vertex_count(reader, primitive, primitive->attributes, name, array.count);
    gltf_spend(reader, (uint64_t)primitive->point_count * array.component_count);
    return array;
}

// Returns the position in the index sequence of one corner of a strip or a fan.
static uint32_t sequence_position(uint32_t mode, uint32_t triangle, uint32_t corner) {
    if (mode == MODE_TRIANGLE_FAN) return corner == 2 ? 0 : triangle + 1 + corner;
    return triangle + (triangle % 2 && corner ? 3 - corner : corner);
}

// Fills in the corners. `indices` has no data if the primitive is not indexed.
static void build_triangles(gltf_reader *reader, gltf_primitive *primitive, uint32_t mode,
                            const gltf_array *indices) {
    uint32_t count = indices->data ? indices->count : primitive->vertex_count;
    gltf_spend(reader, count);
    uint64_t triangles = mode == MODE_TRIANGLES ? count / 3 : count < 3 ? 0 : count - 2;
    if (3 * triangles >= KILN_NONE)
        gltf_fail(reader->document, DIAG_LIMIT_EXCEEDED, primitive->json, NULL,
                  "has too many triangles");
    if (mode == MODE_TRIANGLES ? count % 3 != 0 : count < 3 && count > 0)
        gltf_warn(reader->document, DIAG_IGNORED_FEATURE, primitive->json, NULL,
                  "ends with an incomplete triangle, which is left out");
    uint32_t *corners = primitive->corners = ALLOC(primitive->memory, uint32_t, 3 * triangles);
    for (uint32_t t = 0; t < triangles; t++) {
        for (uint32_t c = 0; c < 3; c++) {
            uint32_t at = mode == MODE_TRIANGLES ? 3 * t + c : sequence_position(mode, t, c);
            corners[c] = indices->data ? gltf_index(indices, at, 0) : at;
            if (corners[c] >= primitive->vertex_count)
                gltf_fail(reader->document, DIAG_INVALID_DATA, primitive->json, "indices",
                          "has the index %u, but the primitive has %u vertices", corners[c],
                          primitive->vertex_count);
        }
        // Strips are joined by triangles that repeat an index.
        if (mode == MODE_TRIANGLES ||
            (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0]))
            corners += 3;
    }
    primitive->corner_count = (uint32_t)(corners - primitive->corners);
}

// Makes points of only the vertices that the corners use, in their original order.
static void remove_unused_vertices(gltf_primitive *primitive) {
    uint32_t *vertices = COPY(primitive->memory, primitive->corners, primitive->corner_count);
    sort_indices(vertices, primitive->corner_count);
    primitive->vertices = vertices;
    primitive->point_count = 0;
    for (uint32_t i = 0; i < primitive->corner_count; i++)
        if (i == 0 || vertices[i] != vertices[primitive->point_count - 1])
            vertices[primitive->point_count++] = vertices[i];
    for (uint32_t i = 0; i < primitive->corner_count; i++)
        primitive->corners[i] = gltf_vertex_point(primitive, primitive->corners[i]);
}

uint32_t gltf_vertex_point(const gltf_primitive *primitive, uint32_t vertex) {
    if (!primitive->vertices) return vertex < primitive->point_count ? vertex : KILN_NONE;
    const uint32_t *found = bsearch(&vertex, primitive->vertices, primitive->point_count,
                                    sizeof vertex, compare_indices);
    return found ? (uint32_t)(found - primitive->vertices) : KILN_NONE;
}

gltf_primitive gltf_open_primitive(gltf_reader *reader, arena *memory, const json_t *json) {
    gltf_document *document = reader->document;
    gltf_primitive primitive = {.json = json, .memory = memory};
    uint32_t mode = gltf_get_uint(document, json, "mode", MODE_TRIANGLES);
    if (mode > MODE_TRIANGLE_FAN)
        gltf_fail(document, DIAG_INVALID_DATA, json, "mode", "must be from 0 to 6");
    if (mode < MODE_TRIANGLES || !gltf_peek(gltf_peek(json, "attributes"), "POSITION")) {
        gltf_warn(document, DIAG_IGNORED_FEATURE, json, NULL, "%s, and is left out",
                  mode < MODE_TRIANGLES ? "is made of points or lines" : "has no positions");
        static const char *const keys[] = {"attributes", "indices", "material", "targets"};
        for (size_t i = 0; i < COUNT_OF(keys); i++) gltf_skip(document, json, keys[i]);
        return primitive;
    }

    primitive.attributes = gltf_get_object(document, json, "attributes");
    const json_t *draco = gltf_get_extension(document, json, "KHR_draco_mesh_compression");
    gltf_array indices = {0};
    if (draco) {
        indices = decode_draco(reader, &primitive, draco);
        mode = MODE_TRIANGLES;
    } else {
        primitive.vertex_count =
            gltf_open_accessor(reader, primitive.attributes, "POSITION", 3, 3).base.count;
        if (gltf_peek(json, "indices"))
            indices = gltf_read_accessor(reader, memory, json, "indices", 1, 1);
    }
    build_triangles(reader, &primitive, mode, &indices);
    primitive.point_count = primitive.vertex_count;
    if (primitive.corner_count < primitive.vertex_count) remove_unused_vertices(&primitive);
    return primitive;
}
