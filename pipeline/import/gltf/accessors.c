// Opens glTF accessors as typed, bounds-checked arrays that point into their buffers.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/string.h"

enum { MAX_ELEMENTS_WITHOUT_VIEW = 1 << 24 };

void gltf_spend(gltf_reader *reader, uint64_t count) {
    if (!read_budget_spend(&reader->budget, count))
        fail_read_budget(reader->work, in_file(reader->model->path));
}

uint32_t gltf_component_size(uint32_t type) {
    return type <= GLTF_UINT8 ? 1 : type <= GLTF_UINT16 ? 2 : 4;
}

static gltf_array make_layout(gltf_reader *reader, const json_t *object, uint32_t rows,
                              uint32_t columns) {
    gltf_array array = {.type = gltf_require_uint(reader->document, object, "componentType"),
                        .component_count = rows * columns};
    if (array.type < GLTF_INT8 || array.type > GLTF_FLOAT || array.type == GLTF_UINT32 - 1)
        gltf_fail(reader->document, DIAG_INVALID_DATA, object, "componentType",
                  "is %u, which is not a component type", array.type);
    uint32_t size = gltf_component_size(array.type);
    // Each column of a matrix starts on a multiple of four bytes.
    uint32_t column_size = columns > 1 ? (rows * size + 3) / 4 * 4 : rows * size;
    for (uint32_t i = 0; i < array.component_count; i++)
        array.offsets[i] = (uint8_t)(i / rows * column_size + i % rows * size);
    array.element_size = columns * column_size;
    return array;
}

gltf_array gltf_read_layout(gltf_reader *reader, const json_t *accessor) {
    static const struct {
        const char *name;
        uint32_t rows, columns;
    } types[] = {{"SCALAR", 1, 1}, {"VEC2", 2, 1}, {"VEC3", 3, 1}, {"VEC4", 4, 1},
                 {"MAT2", 2, 2},   {"MAT3", 3, 3}, {"MAT4", 4, 4}};
    gltf_document *document = reader->document;
    const char *name = gltf_get_string(document, accessor, "type", "");
    size_t type = 0;
    while (type < COUNT_OF(types) && !string_equal(name, types[type].name)) type++;
    if (type == COUNT_OF(types))
        gltf_fail(document, DIAG_INVALID_DATA, accessor, "type",
                  "must be SCALAR, VEC2, VEC3, VEC4, MAT2, MAT3 or MAT4");
    gltf_array array = make_layout(reader, accessor, types[type].rows, types[type].columns);
    array.count = gltf_require_uint(document, accessor, "count");
    array.is_normalized = gltf_get_bool(document, accessor, "normalized", false);
    gltf_skip(document, accessor, "min");
    gltf_skip(document, accessor, "max");
    gltf_skip(document, accessor, "extras");
    return array;
}

// Points an array at the view and the offset that `object` gives.
static void bind_view(gltf_reader *reader, const json_t *object, gltf_array *array) {
    bytes view = gltf_load_view(reader, object, &array->stride);
    if (array->stride == 0) array->stride = array->element_size;
    if (array->stride < array->element_size)
        gltf_fail(reader->document, DIAG_INVALID_DATA, object, NULL,
                  "has elements of %u bytes, but the byteStride of its view is %u",
                  array->element_size, array->stride);
    uint64_t offset = gltf_get_uint(reader->document, object, "byteOffset", 0), end = offset;
    if (array->count > 0)
        end += (uint64_t)array->stride * (array->count - 1) +
               array->offsets[array->component_count - 1] + gltf_component_size(array->type);
    if (end > view.size)
        gltf_fail(reader->document, DIAG_INVALID_DATA, object, NULL,
                  "runs past the end of its view: it needs %llu bytes, and there are %zu",
                  (unsigned long long)end, view.size);
    array->data = view.data + offset;
}

static void open_sparse(gltf_reader *reader, const json_t *sparse, gltf_accessor *accessor) {
    gltf_document *document = reader->document;
    const json_t *indices = gltf_get_object(document, sparse, "indices"),
                 *values = gltf_get_object(document, sparse, "values");
    if (!indices || !values)
        gltf_fail(document, DIAG_INVALID_DATA, sparse, indices ? "values" : "indices",
                  "is missing");
    accessor->sparse_indices = make_layout(reader, indices, 1, 1);
    accessor->sparse_values = accessor->base;
    uint32_t count = gltf_require_uint(document, sparse, "count");
    accessor->sparse_indices.count = accessor->sparse_values.count = count;
    bind_view(reader, indices, &accessor->sparse_indices);
    bind_view(reader, values, &accessor->sparse_values);
    gltf_spend(reader, count);
    for (uint32_t i = 0; i < count; i++)
        if (gltf_index(&accessor->sparse_indices, i, 0) >= accessor->base.count)
            gltf_fail(document, DIAG_INVALID_DATA, sparse, "indices",
                      "has the index %.0f, but the accessor has %u elements",
                      gltf_component(&accessor->sparse_indices, i, 0), accessor->base.count);
}

gltf_accessor gltf_open_accessor(gltf_reader *reader, const json_t *object, const char *key,
                                 uint32_t min_components, uint32_t max_components) {
    static const uint8_t zeros[16 * sizeof(float)] = {0};
    gltf_document *document = reader->document;
    const json_t *json = gltf_require(document, object, key, reader->accessors);
    gltf_accessor accessor = {.base = gltf_read_layout(reader, json)};
    uint32_t components = accessor.base.component_count;
    if (components < min_components || components > max_components)
        gltf_fail(document, DIAG_INVALID_DATA, object, key,
                  "refers to an accessor with %u components, and needs %u", components,
                  components < min_components ? min_components : max_components);
    if (gltf_peek(json, "bufferView")) {
        bind_view(reader, json, &accessor.base);
    } else if (accessor.base.count > MAX_ELEMENTS_WITHOUT_VIEW) {
        gltf_fail(document, DIAG_LIMIT_EXCEEDED, json, "count",
                  "is %u, and the limit without a buffer view is %d", accessor.base.count,
                  MAX_ELEMENTS_WITHOUT_VIEW);
    } else {
        accessor.base.data = zeros;
        gltf_skip(document, json, "byteOffset");
    }
    const json_t *sparse = gltf_get_object(document, json, "sparse");
    if (sparse) open_sparse(reader, sparse, &accessor);
    return accessor;
}

gltf_array gltf_apply_sparse(gltf_reader *reader, arena *memory, const gltf_accessor *accessor) {
    const gltf_array *base = &accessor->base, *values = &accessor->sparse_values;
    if (values->count == 0) return *base;
    gltf_spend(reader, (uint64_t)base->count * base->component_count);
    size_t stride = base->element_size;
    // The last element of a view need not be followed by its padding.
    size_t size = base->offsets[base->component_count - 1] + gltf_component_size(base->type);
    uint8_t *data = arena_alloc(memory, base->count, stride);
    for (size_t i = 0; base->stride && i < base->count; i++)
        memcpy(data + i * stride, base->data + i * base->stride, size);
    for (size_t i = 0; i < values->count; i++)
        memcpy(data + gltf_index(&accessor->sparse_indices, i, 0) * stride,
               values->data + i * values->stride, size);
    gltf_array dense = *base;
    dense.data = data;
    dense.stride = base->element_size;
    return dense;
}

gltf_array gltf_read_accessor(gltf_reader *reader, arena *memory, const json_t *object,
                              const char *key, uint32_t min_components, uint32_t max_components) {
    gltf_accessor accessor =
        gltf_open_accessor(reader, object, key, min_components, max_components);
    return gltf_apply_sparse(reader, memory, &accessor);
}
