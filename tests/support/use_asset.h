// Following every index that the validator vouches for, so that a sanitizer sees any wild read.
#ifndef TESTS_USE_ASSET_H
#define TESTS_USE_ASSET_H

#include "pipeline/base/job.h"

#include <kiln/format/asset.h>

// Samples, skins, casts at, decodes and plays all that a validated asset holds.
void use_asset(job *work, const kiln_asset *asset);

#endif
