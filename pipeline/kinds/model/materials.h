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

// How a build keeps textures out of the models that use them, and assets out of scenes.
typedef struct asset_sharing {
    // Gives the name of the asset that holds the texture and fills in its record, or gives NULL
    // for one that must stay in the model. It may be NULL itself.
    const char *(*share_texture)(job *work, void *context, const texture_request *request,
                                 kiln_texture *record);
    // The same for a whole source. It opens the blob in the job's memory, or leaves `cooked` alone
    // for the
    // scene to cook with its own options.
    const char *(*share_asset)(job *work, void *context, const char *path, kiln_asset *cooked);
    void *context;
} asset_sharing;

// All that the cooked texture depends on, but for the names of its images.
digest texture_request_digest(arena *memory, const texture_request *request);

// Cooks each image once for each way that it is used, and adds textures and materials to the blob.
void cook_materials(blob *out, const scene *model, const cook_options *options);

#endif
