// Reading a model source of any format into a scene.
#ifndef PIPELINE_IMPORT_H
#define PIPELINE_IMPORT_H

#include "pipeline/scene/scene.h"

// One element of a source file's own tree, in the order of the file.
typedef struct source_tree_entry {
    uint32_t depth;
    const char *type, *detail;
    source_location where;
} source_tree_entry;

typedef LIST(source_tree_entry) source_tree;

typedef enum importer { IMPORTER_OWN, IMPORTER_ASSIMP } importer;

typedef struct import_options {
    uint32_t importer;     // which reads FBX and X
    const char *codepage;  // of text that is not Unicode, or NULL
    const scene *skeleton; // when the source only adds clips: the model that they are for
    source_tree *tree;     // filled in, if not NULL
} import_options;

// Picks the reader by the file's first bytes, or else by its extension.
scene import_scene(job *work, const char *path, bytes file, const import_options *options);

// Whether a file has the extension of a model or a clip.
bool import_knows_extension(const char *path);

// How the error starts when an md5 clip is sound, but is for another skeleton.
#define MD5_MISFIT "the clip does not fit the skeleton"

// The readers. Each puts the scene in the job's memory, and anything else in `scratch`.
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
scene import_with_assimp(const import_source *source);

// Adds to the source's outline, if one is wanted. The strings are copied.
void source_tree_add(const import_source *source, uint32_t depth, const char *type,
                     const char *detail, source_location where);

#endif
