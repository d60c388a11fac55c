// From files and options to what the texture cooker takes.
#ifndef PIPELINE_IMAGES_H
#define PIPELINE_IMAGES_H

#include "pipeline/cook/options.h"

image_file load_image_file(job *work, const char *path);

// With the settings, and the files that the options name. The caller adds the image itself.
texture_request make_texture_request(job *work, const image_options *options);

#endif
