// The parts of glTF that assimp drops or gets wrong, read from the JSON itself. assimp is left with
// the hierarchy, the meshes and the core of the materials.
#ifndef PIPELINE_GLTF_H
#define PIPELINE_GLTF_H

#include "pipeline/base/text.h"
#include "pipeline/import/assimp/reader.h"

#include <jansson.h>

typedef struct gltf {
    json_t *root;          // as the file has it
    json_t *edited;        // what assimp gets
    source_text text;      // empty for a GLB file
    bytes binary;          // a GLB file's own buffer
    bytes *buffers;        // each is read when it is first needed
    hash_table extensions; // those that a warning has named
} gltf;

// Parses the source, and returns what assimp should read in its place. Release it in any case.
bytes gltf_prepare(assimp_reader *reader);
void gltf_release(gltf *file);

// Fails if the file requires an extension that Kiln lacks.
void gltf_check_extensions(assimp_reader *reader);

// False if the node has a matrix instead.
bool gltf_rest(const assimp_reader *reader, const char *label, transform *rest);

// Gives a material that assimp has read its name and its extensions.
void gltf_finish_material(assimp_reader *reader, scene_material *material);

// These follow the nodes, meshes and materials.
void gltf_finish_nodes(assimp_reader *reader);
void gltf_read_clips(assimp_reader *reader);
void gltf_warn_of_extensions(assimp_reader *reader);

typedef struct gltf_numbers {
    double *items;
    size_t count;
} gltf_numbers;

// All the components of an accessor, with normalized integers scaled.
gltf_numbers gltf_read_accessor(assimp_reader *reader, const json_t *index);

// Where a key or a string first stands in the text.
source_location gltf_place(const assimp_reader *reader, const char *word);

// The scene's node for one of the file's, or KILN_NONE if it is in another scene.
uint32_t gltf_node(assimp_reader *reader, size_t index);

// The first morph of a scene's node, and how many the file's node has.
uint32_t gltf_morphs(assimp_reader *reader, size_t index, uint32_t *first);

// As jansson's own, these accept NULL and values of the wrong type.

static inline json_t *gltf_item(const json_t *owner, const char *list, const json_t *index) {
    return json_is_integer(index)
               ? json_array_get(json_object_get(owner, list), (size_t)json_integer_value(index))
               : NULL;
}

static inline const char *gltf_string(const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    return value ? value : "";
}

static inline double gltf_number(const json_t *object, const char *key, double fallback) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : fallback;
}

static inline double gltf_component(const json_t *object, const char *key, size_t i,
                                    double fallback) {
    const json_t *value = json_array_get(json_object_get(object, key), i);
    return json_is_number(value) ? json_number_value(value) : fallback;
}

static inline json_t *gltf_extension(const json_t *object, const char *name) {
    return json_object_get(json_object_get(object, "extensions"), name);
}

#endif
