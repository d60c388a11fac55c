// Turning what assimp imports into a scene. It reads glTF, OBJ and COLLADA, and FBX or X on
// request.
#ifndef PIPELINE_ASSIMP_READER_H
#define PIPELINE_ASSIMP_READER_H

#include "pipeline/base/table.h"
#include "pipeline/import/import.h"

#include <assimp/scene.h>

typedef struct assimp_reader {
    const import_source *source;
    job *work;
    arena *scratch;
    const struct aiScene *imported;
    scene *model;
    bool is_gltf;
    table nodes;      // by name
    table morphs;     // the first of each node's, by the node's name
    table key_shapes; // glTF's interpolation, by animation, node and kind of track
} assimp_reader;

typedef enum key_shape { KEYS_STEP, KEYS_CUBIC } key_shape;

// Imports through the job's own file reading. The caller releases the result.
const struct aiScene *assimp_load(const import_source *source);

// These find what assimp would miss, or would report without a place.
bytes assimp_prepare_obj(const import_source *source);
void assimp_survey_gltf(assimp_reader *reader);

// A key_shape, or KILN_NONE for linear keys.
uint32_t assimp_key_shape(assimp_reader *reader, uint32_t animation, const char *node,
                          kiln_track_kind kind);

const char *assimp_name(assimp_reader *reader, const struct aiString *name);
affine assimp_matrix(const struct aiMatrix4x4 *matrix);

static inline kiln_vec3 assimp_vector(struct aiVector3D v) { return kiln_v3(v.x, v.y, v.z); }

// All of a node's meshes as one, since assimp splits a mesh by material.
scene_mesh assimp_read_mesh(assimp_reader *reader, const struct aiNode *owner, uint32_t node);
void assimp_read_materials(assimp_reader *reader);
void assimp_read_clips(assimp_reader *reader);

#endif
