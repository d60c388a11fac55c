// Finds the image file that a model refers to. The path in the model is often from another machine.
#ifndef PIPELINE_FIND_IMAGE_H
#define PIPELINE_FIND_IMAGE_H

#include "pipeline/base/job.h"

typedef struct image_search {
    job *work;
    const char *referrer; // the file that names the image
    string_list folders;  // from --texture-path
    bool is_in_build;     // paths are relative to a tree, whose sibling folders are unrelated

    // The search fills these in.
    string_list searched_folders; // for the warning about a missing image
    bool is_guess;                // the image is in a sibling folder that may be unrelated
} image_search;

// Returns NULL if the image is not found. Names match in any letter case and normalization form. A
// file with the right extension anywhere beats one with another; then the longest tail of the
// written path wins, and then the nearest folder.
const char *find_image(image_search *search, const char *written);

// The same, but it looks only in the folders that are beside the model's, whatever their names. It
// succeeds only if exactly one has the image, and that one holds no models of its own.
const char *find_image_in_siblings(image_search *search, const char *written);

// Returns the image in `folder` that has this stem and any image extension, or NULL.
const char *find_image_by_stem(job *work, const char *folder, const char *stem);

bool has_image_extension(const char *name);

#endif
