// Decodes layer elements, and maps their values to the corners or the faces of a mesh.
#include "pipeline/import/fbx/layer_element.h"

#include "pipeline/base/string.h"

bool fbx_read_mapping(const fbx_node *node, fbx_mapping *mapping) {
    static const struct {
        const char *name;
        fbx_mapping mapping;
    } names[] = {{"ByPolygonVertex", FBX_BY_CORNER}, {"ByVertice", FBX_BY_POINT},
                 {"ByVertex", FBX_BY_POINT},         {"ByControlPoint", FBX_BY_POINT},
                 {"ByPolygon", FBX_BY_FACE},         {"ByEdge", FBX_BY_EDGE},
                 {"AllSame", FBX_ALL_SAME}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        *mapping = names[i].mapping;
        if (fbx_string_is(fbx_child(node, "MappingInformationType"), 0, names[i].name)) return true;
    }
    return false;
}

bool fbx_open_element(fbx_mesh_builder *b, const fbx_node *node, const char *name,
                      const char *index_name, uint32_t width, fbx_layer_element *e) {
    *e = (fbx_layer_element){.node = node, .width = width};
    if (!node) return false;
    if (!fbx_read_mapping(node, &e->mapping)) {
        const char *mapping = fbx_string(b->file, fbx_child(node, "MappingInformationType"), 0);
        if (*mapping && !string_equal(mapping, "NoMappingInformation"))
            job_warn(b->file->work, DIAG_IGNORED_FEATURE, fbx_location(b->file, node),
                     "%.*s of \"%s\" has the unknown mapping \"%s\", and is left out",
                     (int)node->name_length, node->name, b->mesh->name, mapping);
        return false;
    }
    e->values = fbx_read_array(b->file, b->scratch, fbx_child(node, name));
    if (index_name && !fbx_string_is(fbx_child(node, "ReferenceInformationType"), 0, "Direct"))
        e->indices = fbx_read_array(b->file, b->scratch, fbx_child(node, index_name));
    e->indexed = e->indices.count > 0;
    return e->values.count >= width;
}

void fbx_close_element(fbx_mesh_builder *b, fbx_layer_element *e) {
    if (e->missing)
        job_warn(b->file->work, DIAG_INVALID_DATA, fbx_location(b->file, e->node),
                 "%.*s of \"%s\" has too few values, or indices out of range, in %u places",
                 (int)e->node->name_length, e->node->name, b->mesh->name, e->missing);
    arena_free(b->scratch, e->values.items);
    arena_free(b->scratch, e->indices.items);
}

const double *fbx_get_corner_value(const fbx_mesh_builder *b, fbx_layer_element *e, uint32_t face,
                                   uint32_t corner) {
    double index = e->mapping == FBX_BY_CORNER  ? b->polygons->file_corners[corner]
                   : e->mapping == FBX_BY_POINT ? b->mesh->corners[corner]
                   : e->mapping == FBX_BY_FACE  ? b->polygons->file_faces[face]
                                                : 0;
    if (e->indexed) index = index < e->indices.count ? e->indices.items[(size_t)index] : NAN;
    if (index >= 0 && (index + 1) * e->width <= e->values.count)
        return e->values.items + (size_t)index * e->width;
    e->missing += index != -1; // which means unmapped
    return NULL;
}

void *fbx_read_corner_attribute(fbx_mesh_builder *b, const fbx_node *node, const char *name,
                                const char *index_name, uint32_t width, float fallback) {
    fbx_layer_element e;
    if (!fbx_open_element(b, node, name, index_name, width, &e)) return NULL;
    const scene_mesh *mesh = b->mesh;
    float *result = ALLOC(b->file->work->memory, float, (size_t)mesh->corner_count *width);
    for (uint32_t face = 0; face < mesh->face_count; face++)
        for (size_t corner = mesh->face_starts[face]; corner < mesh->face_starts[face + 1];
             corner++) {
            const double *value = fbx_get_corner_value(b, &e, face, (uint32_t)corner);
            for (uint32_t i = 0; i < width; i++)
                result[corner * width + i] = value ? (float)value[i] : fallback;
        }
    fbx_close_element(b, &e);
    return result;
}

int32_t *fbx_read_face_values(fbx_reader *reader, arena *memory, const scene_mesh *mesh,
                              const fbx_polygons *polygons, const fbx_node *node,
                              const char *array) {
    fbx_mesh_builder b = {reader, reader->file, memory, (scene_mesh *)mesh, polygons};
    fbx_layer_element e;
    bool present = fbx_open_element(&b, node, array, NULL, 1, &e);
    int32_t *numbers = ALLOC(memory, int32_t, mesh->face_count);
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        const double *value =
            present ? fbx_get_corner_value(&b, &e, face, mesh->face_starts[face]) : NULL;
        numbers[face] = value && fabs(*value) < 5e9 ? (int32_t)(int64_t)*value : -1;
    }
    if (present) fbx_close_element(&b, &e);
    return numbers;
}
