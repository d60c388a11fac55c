// Turning what assimp imports into a scene. It reads COLLADA and OBJ's materials, and FBX or
// X on request.
#ifndef PIPELINE_ASSIMP_READER_H
#define PIPELINE_ASSIMP_READER_H

#include "pipeline/base/hash_table.h"
#include "pipeline/import/import.h"

#include <assimp/scene.h>

typedef struct assimp_reader {
    const import_source *source;
    job *work;
    arena *scratch;
    const struct aiScene *imported;
    scene *model;
    struct collada *collada; // NULL for other formats
    string_list node_names;  // as the file has them, by the number in a label
    hash_table nodes;        // by the name or label that assimp has
    hash_table morphs;       // the first of each node's, by the node's index
    index_list visit_counts; // what the values in a table of visits refer to
} assimp_reader;

// Imports `content` in place of the source, and other files through the job's own reading. Returns
// NULL if assimp refuses it. The caller releases the result.
const struct aiScene *assimp_load(const import_source *source, bytes content);
_Noreturn void assimp_fail(const import_source *source,
                           source_location where); // with assimp's reason

// A path that the source gives, with escapes such as %20 decoded unless a file has that very name.
const char *assimp_find_file(const import_source *source, const char *path);

const char *assimp_name(assimp_reader *reader, const struct aiString *name);

// assimp links keys, joints, cameras and lights to nodes by name, and a file's names need not
// differ. So it is given a copy of the file in which a label with a number stands for each name.
const char *assimp_label(arena *memory, size_t number);
uint32_t assimp_label_number(const char *label); // KILN_NONE for what is no label
const char *assimp_node_name(assimp_reader *reader, const char *label);

// Where a node stands in several places, assimp repeats its camera and light for each, in
// order. These file a node under its label, and find the next one that `visits` has not had.
void assimp_file_node(assimp_reader *reader, hash_table *visits, const char *label, uint32_t node);
uint32_t assimp_next_node(assimp_reader *reader, hash_table *visits, const struct aiString *label);

affine assimp_matrix(const struct aiMatrix4x4 *matrix);

static inline kiln_vec3 assimp_vector(struct aiVector3D v) { return kiln_v3(v.x, v.y, v.z); }

// All of a node's meshes as one, since assimp splits a mesh by material.
scene_mesh assimp_read_mesh(assimp_reader *reader, const struct aiNode *owner, uint32_t node);
void assimp_read_materials(assimp_reader *reader);
void assimp_read_clips(assimp_reader *reader);

// Loads the materials through assimp, and reads the rest itself.
void assimp_read_obj(assimp_reader *reader);

#endif
