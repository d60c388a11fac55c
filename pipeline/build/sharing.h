// Keeping textures out of models, so that each is cooked, stored and loaded once.
//
// A model refers to the image's own asset where that is what its material needs. Otherwise it
// refers to a variant, which is named for all that went into it, and which every model with the
// same needs shares. The choice depends on no other model, so shards agree on it.
#ifndef PIPELINE_SHARING_H
#define PIPELINE_SHARING_H

#include "pipeline/build/produce.h"
#include "pipeline/kinds/model/materials.h"

typedef struct sharer {
    workshop *shop;
    const asset *model;
    artifact_list variants;
} sharer;

// As asset_sharing has them. The context is a sharer.
const char *share_texture(job *work, void *context, const texture_request *wanted,
                          kiln_texture *record);

const char *share_asset(job *work, void *context, const char *path, kiln_asset *cooked);

#endif
