// Turning an X document into a scene.
#ifndef PIPELINE_X_READER_H
#define PIPELINE_X_READER_H

#include "pipeline/import/x/document.h"

typedef struct x_reader {
    job *work;
    x_document *document;
    scene *model;
    hash_table frames;    // nodes by name, as written and in a loose form
    hash_table materials; // by the address of their object
} x_reader;

// The node of a frame, or KILN_NONE. Failing an exact match, letter case and punctuation are
// overlooked, since exporters clean up a name in one place and not in another.
uint32_t x_find_frame(x_reader *reader, const char *name);

// `node` is the frame that holds it. The result has no faces if the object has none.
scene_mesh x_read_mesh(x_reader *reader, const x_object *object, uint32_t node);

// Normals, texture coordinates and colours that are packed as a vertex buffer.
void x_read_declared_data(x_cursor *cursor, scene_mesh *mesh);
void x_read_fvf_data(x_cursor *cursor, scene_mesh *mesh);

// The next free UV set of a mesh, allocated, or NULL with a warning.
kiln_vec2 *x_add_uv_set(x_cursor *cursor, scene_mesh *mesh);

uint32_t x_read_material(x_reader *reader, const x_object *object);
void x_read_clips(x_reader *reader);

#endif
