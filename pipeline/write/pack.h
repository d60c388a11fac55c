// Writes blobs to a pack. The same blobs and settings give the same bytes.
#ifndef PIPELINE_WRITE_PACK_H
#define PIPELINE_WRITE_PACK_H

#include "pipeline/base/file.h"

#include <kiln/format/pack.h>

typedef struct pack_input {
    const char *name, *path;
    bool is_stored; // even if it would compress
} pack_input;

typedef LIST(pack_input) pack_input_list;

typedef struct pack_settings {
    int level;         // zstd's
    const char *start; // an asset's name, or NULL
    const char *base;  // a pack whose blobs need not be repeated, or NULL
    bool no_sharing;   // repeat equal texel data, which keeps the pack to format version 1
} pack_settings;

typedef struct pack_totals {
    uint32_t assets;
    uint64_t blob_bytes, packed_bytes;
} pack_totals;

// Verifies each blob on the way, and holds only a few at a time. Sorts the inputs.
pack_totals write_pack(job *work, const char *path, pack_input_list inputs,
                       const pack_settings *settings);

#endif
