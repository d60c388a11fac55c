// Finding the image that a model names, on a machine that is not the artist's.
#ifndef PIPELINE_FIND_IMAGE_H
#define PIPELINE_FIND_IMAGE_H

#include "pipeline/base/job.h"

typedef struct image_search {
    job *work;
    const char *referrer;  // the file that names the image
    string_list folders;   // the user's own places to look
    string_list looked_in; // filled in, for the warning
} image_search;

// NULL if it is nowhere. Any letter case matches. A file with the right extension anywhere beats
// one with another; then the longest tail of the written path wins, then the nearest folder.
const char *find_image(image_search *search, const char *written);

// The image beside `path` whose name is `stem` with any of the `|`-separated suffixes, or NULL.
const char *find_companion(job *work, const char *path, const char *stem, const char *suffixes);

#endif
