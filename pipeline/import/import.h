// Reading a model source of any format into a scene.
#ifndef PIPELINE_IMPORT_H
#define PIPELINE_IMPORT_H

#include "pipeline/scene/scene.h"

// One element of a source file's own tree, in the order of the file.
typedef struct outline_entry {
    uint32_t depth;
    const char *type, *detail;
    place where;
} outline_entry;

typedef LIST(outline_entry) outline;

typedef enum importer { IMPORTER_OWN, IMPORTER_ASSIMP } importer;

typedef struct import_options {
    uint32_t importer;     // which reads FBX and X
    const char *codepage;  // of text that is not Unicode, or NULL
    const scene *skeleton; // when the source only adds clips: the model that they are for
    outline *tree;         // filled in, if not NULL
} import_options;

// Picks the reader by the file's first bytes, or else by its extension.
scene import_scene(job *work, const char *path, bytes file, const import_options *options);

// Whether a file has the extension of a model or a clip.
bool import_knows_extension(const char *path);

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
void outline_add(const import_source *source, uint32_t depth, const char *type, const char *detail,
                 place where);

#endif
