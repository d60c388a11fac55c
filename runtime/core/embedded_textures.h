// A build stores each image that model sources embed as a shared blob, so that models with the same
// image do not repeat it. Release 0.1 kept such images inside the model, and programs written for
// it expect kiln_open to return their texels. So kiln_open copies them back in.
#ifndef KILN_EMBEDDED_TEXTURES_H
#define KILN_EMBEDDED_TEXTURES_H

#include <kiln/asset.h>

// The folder of a build that holds those blobs, with its trailing slash.
#define KILN_EMBEDDED_FOLDER "_embedded/"

// Opens a blob as kiln_open does, but leaves every texture reference as it is stored.
kiln_asset *kiln_open_stored(const char *path, const kiln_open_options *options, kiln_error *error);

// Replaces the references to embedded images by the textures themselves. `asset` came from
// kiln_open_stored with this path. If this fails, the asset must be closed.
bool kiln_load_embedded_textures(kiln_asset *asset, const char *path,
                                 const kiln_open_options *options, kiln_error *error);

#endif
