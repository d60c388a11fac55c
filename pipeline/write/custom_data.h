// Writing a model's custom properties and custom vertex attributes to its blob.
#ifndef PIPELINE_WRITE_CUSTOM_DATA_H
#define PIPELINE_WRITE_CUSTOM_DATA_H

#include "pipeline/process/mesh.h"
#include "pipeline/write/blob.h"

// The blob's nodes, meshes, materials and clips must be in the order of the scene's. A model that
// has no custom data gets no sections.
void write_custom_data(blob *out, const scene *model, const cooked_mesh *meshes);

#endif
