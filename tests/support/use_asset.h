// Uses every index in a validated asset, so that a sanitizer detects any out-of-bounds read.
#ifndef TESTS_USE_ASSET_H
#define TESTS_USE_ASSET_H

#include "pipeline/base/job.h"

#include <kiln/format/asset.h>

// Samples, skins, casts at, decodes and plays all that a validated asset holds.
void use_asset(job *work, const kiln_asset *asset);

#endif
