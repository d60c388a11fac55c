// Converts a parsed X document to a scene.
#ifndef PIPELINE_X_READER_H
#define PIPELINE_X_READER_H

#include "pipeline/import/x/document.h"

typedef struct x_reader {
    job *work;
    x_document *document;
    scene *model;
    hash_table frames;    // nodes by name, as written and normalized
    hash_table materials; // by the address of their object
} x_reader;

// Returns the node of a frame, or KILN_NONE. If there is no exact match, letter case and
// punctuation are ignored, since exporters clean up a name in one place and not in another.
uint32_t x_find_frame(x_reader *reader, const char *name);

// `node` is the frame that holds it. The result has no faces if the object has none.
scene_mesh x_read_mesh(x_reader *reader, const x_object *object, uint32_t node);

// Normals, texture coordinates and colours that are packed as a vertex buffer.
void x_read_declared_data(x_cursor *cursor, scene_mesh *mesh);
void x_read_fvf_data(x_cursor *cursor, scene_mesh *mesh);

// Allocates the next UV set of a mesh. Warns and returns NULL if all are in use.
kiln_vec2 *x_add_uv_set(x_cursor *cursor, scene_mesh *mesh);

uint32_t x_read_material(x_reader *reader, const x_object *object);
void x_read_clips(x_reader *reader);

// Warns of whatever has not been read, and fails the job if the file is truncated.
void x_report_unread(x_document *document);

#endif
