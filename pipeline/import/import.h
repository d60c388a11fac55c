// Importing a model file of any format into a scene.
#ifndef PIPELINE_IMPORT_H
#define PIPELINE_IMPORT_H

#include "pipeline/scene/scene.h"

// One element of a source file's own structure, as `kiln inspect` prints it. Entries are in file
// order.
typedef struct source_tree_entry {
    uint32_t depth;
    const char *type, *detail;
    source_location where;
} source_tree_entry;

typedef LIST(source_tree_entry) source_tree;

typedef enum importer { IMPORTER_OWN, IMPORTER_ASSIMP } importer;

typedef struct import_options {
    uint32_t importer;     // which importer reads FBX and X
    const char *codepage;  // the encoding of text that is not Unicode, or NULL
    const scene *skeleton; // for a source that only adds clips, the model that they animate
    source_tree *tree;     // filled in, if not NULL
} import_options;

// Imports a file, choosing the reader by its magic bytes, or else by its extension.
scene import_scene(job *work, const char *path, bytes file, const import_options *options);

// Returns whether a path has the extension of a model or animation format.
bool import_knows_extension(const char *path);

// The input of a format's reader. A reader allocates the scene in the job's arena, and temporary
// data in `scratch`.
typedef struct import_source {
    job *work;
    arena *scratch;
    const char *path;
    bytes file;
    const import_options *options;
} import_source;

scene import_fbx(const import_source *source);
scene import_x(const import_source *source);
scene import_md5(const import_source *source); // a mesh or a clip
scene import_gltf(const import_source *source);
scene import_collada(const import_source *source);
scene import_obj(const import_source *source);
scene import_with_assimp(const import_source *source);
bool assimp_reads_extension(const char *path);

// Appends an entry to the source tree, if the options ask for one. The strings are copied.
void source_tree_add(const import_source *source, uint32_t depth, const char *type,
                     const char *detail, source_location where);

#endif
