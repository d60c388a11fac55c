// The glTF 2.0 reader: its state, and the functions that its files share.
#ifndef PIPELINE_GLTF_READER_H
#define PIPELINE_GLTF_READER_H

#include "pipeline/base/little_endian.h"
#include "pipeline/import/gltf/document.h"
#include "pipeline/scene/limits.h"

// One occurrence of a glTF node in the scene. The specification allows a node only one parent, but
// some exporters give it several.
typedef struct gltf_placement {
    uint32_t index; // in the file's nodes
    uint32_t node;  // in the scene
    uint32_t next;  // another placement of the same glTF node, or KILN_NONE
    uint32_t first_morph, morph_count;
    bool is_drawn;  // false if it is only there because a skin needs it
    bool is_hidden; // by KHR_node_visibility
} gltf_placement;

typedef struct gltf_reader {
    gltf_document *document;
    job *work;
    arena *scratch;
    scene *model;
    read_budget budget;
    struct draco_mesh *draco; // the one being read, which is destroyed if the job fails

    // The arrays of the root. Each may be NULL.
    json_t *accessors, *animations, *buffers, *buffer_views, *cameras, *images, *lights, *materials,
        *meshes, *nodes, *samplers, *scenes, *skins, *textures;

    // What has been loaded so far, by the index in the file.
    bytes *buffer_data, *view_data, *image_data;
    uint32_t *material_indices; // in the scene, or KILN_NONE; the default material is last
    uint32_t *first_placements; // for each node, or KILN_NONE
    LIST(gltf_placement) placements;
} gltf_reader;

// Buffers

// Decodes a data URI into `memory`. Returns no data if the object's `uri` is of another kind.
bytes gltf_decode_data_uri(gltf_reader *reader, arena *memory, const json_t *object);

// Returns the bytes of the buffer view that `object` refers to, decompressed if need be.
bytes gltf_load_view(gltf_reader *reader, const json_t *object, uint32_t *stride);

// Decodes a buffer view that has EXT_meshopt_compression or KHR_meshopt_compression.
bytes gltf_decode_meshopt(gltf_reader *reader, const json_t *extension, bytes compressed);

// Accessors

enum { GLTF_INT8 = 5120, GLTF_UINT8, GLTF_INT16, GLTF_UINT16, GLTF_UINT32 = 5125, GLTF_FLOAT };

// Typed elements that are known to lie within their buffer.
typedef struct gltf_array {
    const uint8_t *data;
    uint32_t count;
    uint32_t stride; // zero if all the elements are zero
    uint32_t type;   // of a component: GLTF_FLOAT and so on
    uint32_t component_count, element_size;
    uint8_t offsets[16]; // of the components in an element; the columns of a matrix are padded
    bool is_normalized;
} gltf_array;

// An accessor, whose sparse part has not been applied. The sparse indices are in range.
typedef struct gltf_accessor {
    gltf_array base, sparse_indices, sparse_values;
} gltf_accessor;

uint32_t gltf_component_size(uint32_t type);

// Returns an accessor's type and count, without data.
gltf_array gltf_read_layout(gltf_reader *reader, const json_t *accessor);

// Opens the accessor that a member refers to, without copying its data. Fails the job unless it has
// from `min_components` to `max_components` components.
gltf_accessor gltf_open_accessor(gltf_reader *reader, const json_t *object, const char *key,
                                 uint32_t min_components, uint32_t max_components);

// Returns an accessor's elements. Only a sparse one is copied, into `memory`.
gltf_array gltf_apply_sparse(gltf_reader *reader, arena *memory, const gltf_accessor *accessor);

// Both of the above.
gltf_array gltf_read_accessor(gltf_reader *reader, arena *memory, const json_t *object,
                              const char *key, uint32_t min_components, uint32_t max_components);

// Counts `count` numbers against the limit on repeated reads.
void gltf_spend(gltf_reader *reader, uint64_t count);

// Returns one component of one element. A normalized integer is scaled to its range.
static inline double gltf_component(const gltf_array *array, size_t element, size_t component) {
    const uint8_t *at = array->data + element * array->stride + array->offsets[component];
    if (array->type == GLTF_FLOAT) return read_f32(at);
    double value, max;
    switch (array->type) {
    case GLTF_INT8: value = (int8_t)*at, max = INT8_MAX; break;
    case GLTF_UINT8: value = *at, max = UINT8_MAX; break;
    case GLTF_INT16: value = (int16_t)read_u16(at), max = INT16_MAX; break;
    case GLTF_UINT16: value = read_u16(at), max = UINT16_MAX; break;
    default: value = read_u32(at), max = UINT32_MAX; break;
    }
    return !array->is_normalized ? value : value < -max ? -1 : value / max;
}

// Returns a component that is an index. One that cannot be an index gives KILN_NONE.
static inline uint32_t gltf_index(const gltf_array *array, size_t element, size_t component) {
    double value = gltf_component(array, element, component);
    return value >= 0 && value < KILN_NONE ? (uint32_t)value : KILN_NONE;
}

static inline vec3 gltf_vec3(const gltf_array *array, size_t element) {
    return (vec3){gltf_component(array, element, 0), gltf_component(array, element, 1),
                  gltf_component(array, element, 2)};
}

// The scene

// Adds the nodes of the default scene, with their meshes, cameras and lights.
void gltf_read_nodes(gltf_reader *reader);

// Fails the job if `added` more nodes, for the glTF node `json`, would exceed the limit.
void gltf_check_node_count(gltf_reader *reader, const json_t *json, size_t added);

// Adds a child node and a copy of `instance` for each of a node's EXT_mesh_gpu_instancing
// transforms. Returns false if the node has none.
bool gltf_add_gpu_instances(gltf_reader *reader, const json_t *node, kiln_instance instance);

void gltf_read_camera_and_light(gltf_reader *reader, const gltf_placement *placement);

// Reads the mesh of a placement, with the node's skin, and adds its morphs to the scene. The mesh
// has no faces if none of its primitives has triangles. `rest` has each node's rest transform in
// model space.
scene_mesh gltf_read_mesh(gltf_reader *reader, gltf_placement *placement, const affine *rest);

// Returns the scene's index of a primitive's material, which is read on first use.
uint32_t gltf_read_material(gltf_reader *reader, const json_t *primitive);

// Fills a slot from the texture reference that is a member of `owner`. Returns the reference, or
// NULL if there is none.
const json_t *gltf_read_texture(gltf_reader *reader, const json_t *owner, const char *key,
                                scene_material *material, kiln_slot slot);

void gltf_read_clips(gltf_reader *reader);

// Appends an object's extras to `properties`, except for names that are there already and for
// `reserved_name`, which may be NULL.
void gltf_read_extras(gltf_reader *reader, const json_t *object, const char *reserved_name,
                      scene_properties *properties);

#endif
