// Converts the materials that a source describes to those that a blob stores, with their textures.
#ifndef PIPELINE_MATERIALS_H
#define PIPELINE_MATERIALS_H

#include "pipeline/kinds/model/options.h"

// Gives every face a material, applies the material libraries, finds the texture files, and removes
// the materials that are unused or duplicates.
void prepare_materials(job *work, scene *model, const model_options *options);

// Finds the files of one material's textures, and fills empty slots with companion maps, such as
// wall_normal.png beside wall.png. A missing file is a warning: it keeps its name and gets no path.
void resolve_textures(job *work, const scene *model, scene_material *material,
                      const model_options *options);

// Cooks each image once for each way that it is used, and adds textures and materials to the blob.
void cook_materials(blob *out, const scene *model, const model_options *options);

#endif
