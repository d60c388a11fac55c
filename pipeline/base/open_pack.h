// Using packs, and assets that refer to others, from a job.
#ifndef PIPELINE_OPEN_PACK_H
#define PIPELINE_OPEN_PACK_H

#include "formats/pack.h"
#include "pipeline/base/job.h"

#include <kiln/library.h>

// By its first bytes, or else by its extension.
bool is_pack_file(const char *path);

// Each of these calls `body`, and closes what it opened even if the job fails.
void with_pack(job *work, const char *path,
               void (*body)(job *work, const kiln_pack *pack, void *context), void *context);
void with_library(job *work, const kiln_library_options *options,
                  void (*body)(job *work, kiln_library *library, void *context), void *context);

#endif
