// Writes cooked meshes, clips and textures into a blob as records.
#ifndef PIPELINE_RECORDS_H
#define PIPELINE_RECORDS_H

#include "pipeline/animation/compress.h"
#include "pipeline/process/shadow_volume.h"
#include "pipeline/texture/texture.h"
#include "pipeline/write/blob.h"

// Writes the nodes, morphs, instances, cameras and lights.
void write_hierarchy(blob *out, const scene *model);

void write_mesh(blob *out, const char *name, const cooked_mesh *mesh);

// Call it after write_mesh for all the meshes. It writes nothing if each has only LOD 0.
void write_lod_details(blob *out, const cooked_mesh *meshes, uint32_t count);

void write_shadow(blob *out, uint32_t mesh, const cooked_shadow *shadow);
void write_clips(blob *out, const scene *model, const cooked_clip *clips);

// These return the index of what they add.
uint32_t write_texture(blob *out, const cooked_texture *texture);
uint32_t write_environment(blob *out, const cooked_texture *cubemap);

#endif
