// Finds the image file that a model refers to. The path in the model is often from another machine.
#ifndef PIPELINE_FIND_IMAGE_H
#define PIPELINE_FIND_IMAGE_H

#include "pipeline/base/job.h"

typedef struct image_search {
    job *work;
    const char *referrer;         // the file that names the image
    string_list folders;          // from --texture-path
    string_list searched_folders; // filled in, for the warning
} image_search;

// Returns NULL if it is not found. Any letter case matches. A file with the right extension
// anywhere beats one with another; then the longest tail of the written path wins, then the nearest
// folder.
const char *find_image(image_search *search, const char *written);

// The image beside `path` whose name is `stem` with any of the `|`-separated suffixes, or NULL.
const char *find_companion(job *work, const char *path, const char *stem, const char *suffixes);

#endif
