// Clips that several models share. A clip file cooks to a blob with a skeleton and no mesh, and a
// game binds that blob to any model with the same skeleton.
#ifndef KILN_SHARED_CLIPS_H
#define KILN_SHARED_CLIPS_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

// Options for kiln_bind_clips. Zero selects each field's default, and NULL selects all defaults.
typedef struct kiln_bind_options {
    kiln_allocator allocator;
    // Ignores the tracks of morphs and of whole branches of joints that the model lacks, such as
    // fingers. By default they are an error.
    bool skip_missing;
    uint64_t reserved[4];
} kiln_bind_options;

// Returns a model that has the clips of `model`, and after them those of `count` blobs of shared
// clips. Use it with any function that takes a model. Poses and GPU assets of `model` work with it
// too. Keys and meshes are not copied, so `model` and the blobs must stay open until you pass the
// result to kiln_close.
//
// Joints and morphs are matched by name, ignoring a namespace such as "mixamorig:". If the
// skeletons or the rest poses differ, it returns NULL with KILN_ERROR_MISMATCH and names the joint.
// It reads every vertex once, to make the bound clips' `error` and `bounds` hold for this model.
kiln_asset *kiln_bind_clips(const kiln_asset *model, const kiln_asset *const *blobs, size_t count,
                            const kiln_bind_options *options, kiln_error *error);

KILN_END_DECLS

#endif
