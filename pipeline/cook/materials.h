// From the materials that a source describes to the ones that a blob stores, with their textures.
#ifndef PIPELINE_MATERIALS_H
#define PIPELINE_MATERIALS_H

#include "pipeline/cook/options.h"
#include "pipeline/write/blob.h"

// Gives every face a material, applies the libraries, finds the images, and drops the
// materials that are unused or duplicates.
void prepare_materials(job *work, scene *model, const cook_options *options);

// Finds the files of one material's images, and adds their companions. A missing one is a warning,
// and keeps its name but gets no path.
void gather_images(job *work, const scene *model, scene_material *material,
                   const cook_options *options);

// Cooks each image once for each way that it is used, and adds textures and materials to the blob.
void cook_materials(blob *out, const scene *model, const cook_options *options);

#endif
