// Converts what assimp imports to a scene. assimp reads the less common formats, and FBX or X on
// request.
#ifndef PIPELINE_ASSIMP_READER_H
#define PIPELINE_ASSIMP_READER_H

#include "pipeline/base/hash_table.h"
#include "pipeline/base/text.h"
#include "pipeline/import/import.h"

#include <assimp/scene.h>

// A format, and the corrections that assimp's result needs.
typedef struct assimp_format {
    const char *extension, *name;
    // Checks a file for errors that assimp would not notice, and warns of what it will drop.
    // Returns the bytes to import. May be NULL.
    bytes (*prepare)(const import_source *source);
    double ticks_per_second; // of its clips, or 0 if the file states it
    bool is_z_up;            // and assimp leaves it so
    bool is_flat;            // its normals only repeat those of the faces, and are often zero

    bool has_no_materials; // so assimp invents one
} assimp_format;

// Returns NULL for a format that assimp is not used for.
const assimp_format *assimp_find_format(const char *path);

bytes assimp_prepare_ply(const import_source *source);

// Appends a space and the number at `at` to `out`, and returns its end. Fails the job if there is
// none.
const char *assimp_copy_number(const import_source *source, const source_text *text, const char *at,
                               byte_list *out);

typedef struct assimp_reader {
    const import_source *source;
    const assimp_format *format;
    job *work;
    arena *scratch;
    const struct aiScene *imported;
    scene *model;
    hash_table nodes;  // by name, which is how assimp links keys, joints, cameras and lights
    hash_table morphs; // the first of each node's, by the node's index
} assimp_reader;

// Imports `content` in place of the source, and any other file through the job. Returns NULL if
// assimp refuses it. The caller releases the result.
const struct aiScene *assimp_load(const import_source *source, bytes content);

// Returns a name as UTF-8, in the job's arena.
const char *assimp_name(assimp_reader *reader, const struct aiString *name);

// Returns the first node with that name, or KILN_NONE.
uint32_t assimp_find_node(assimp_reader *reader, const struct aiString *name);

affine assimp_matrix(const struct aiMatrix4x4 *matrix);

static inline kiln_vec3 assimp_vector(struct aiVector3D v) { return kiln_v3(v.x, v.y, v.z); }

// Reads all of a node's meshes as one, since assimp splits a mesh by material.
scene_mesh assimp_read_mesh(assimp_reader *reader, const struct aiNode *owner, uint32_t node);
void assimp_read_materials(assimp_reader *reader);
void assimp_read_clips(assimp_reader *reader);

#endif
