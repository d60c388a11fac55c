// Deciding what an image is for.
#ifndef PIPELINE_TEXTURE_ROLE_H
#define PIPELINE_TEXTURE_ROLE_H

#include "pipeline/texture/read/read.h"
#include "pipeline/texture/stats.h"

typedef struct role_choice {
    kiln_role role;
    const char *reason; // in the job's memory
} role_choice;

kiln_role role_of_slot(kiln_slot slot);

// By the setting, then the slot, then the name, then the content. `image` is the request's first
// image, or NULL where it has none, and `stats` describes it.
role_choice choose_role(job *work, const texture_request *request, const source_image *image,
                        const image_stats *stats);

#endif
