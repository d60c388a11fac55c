// Compressing one blob for a pack, each part with the codec that suits it. Nothing is lost.
#ifndef PIPELINE_PACK_ENTRY_H
#define PIPELINE_PACK_ENTRY_H

#include "pipeline/base/file.h"

#include <kiln/format/asset.h>
#include <kiln/format/pack.h>

// Sets meshoptimizer's global codec versions. Call it before compress_blob, on one thread.
void choose_codec_versions(void);

// The table of runs and their frames, in the job's memory. If `texels` is not NULL, it says where
// an earlier entry has this blob's texel data, which is then left out.
bytes compress_blob(job *work, const kiln_asset *asset, int level, const kiln_pack_shared *texels,
                    uint32_t *run_count);

#endif
