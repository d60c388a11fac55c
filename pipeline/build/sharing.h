// Lets the models of a build refer to shared textures, so that each is cooked, stored and loaded
// once.
//
// A model refers to the image's own asset if that is what its material needs. Otherwise it refers
// to a variant: a texture named by a hash of its inputs, which every model with the same needs
// shares. An embedded image is always a variant. The choice does not depend on other models, so all
// shards agree on it.
#ifndef PIPELINE_SHARING_H
#define PIPELINE_SHARING_H

#include "pipeline/build/cached_cook.h"

typedef struct sharing_context {
    cook_session *session;
    const project_asset *model;
    artifact_list variants;
} sharing_context;

// The callbacks of `asset_sharing`. `context` is a sharing_context. Each returns the name of the
// asset to refer to, or NULL if there is none and the data must be embedded.
const char *share_texture(job *work, void *context, const texture_request *wanted,
                          kiln_texture *record);

const char *share_asset(job *work, void *context, const char *path, kiln_asset *cooked);

// Whether a name has the form of a variant's: a path that is not hidden, a dot and a hash.
bool is_variant_name(const char *name);

#endif
