// The allocation behind a kiln_asset pointer that kiln_close can release.
#ifndef KILN_OPEN_ASSET_H
#define KILN_OPEN_ASSET_H

#include "runtime/core/os.h"

#include <kiln/asset.h>

typedef struct open_asset {
    kiln_asset views;     // first, so that the public pointer is also this one
    kiln_mapping mapping; // zeroed unless the asset has mapped a file
    kiln_allocator allocator;
    void *loaded_textures; // from kiln_load_embedded_textures, or NULL
} open_asset;

#endif
