// Finds the asset kind of a source or a blob.
#ifndef PIPELINE_KINDS_H
#define PIPELINE_KINDS_H

#include "pipeline/kinds/asset_kind.h"

extern const asset_kind *const ASSET_KINDS[]; // ends with NULL

// How a build treats a file, going by its name.
typedef enum source_role {
    SOURCE_NONE,      // it is not a source
    SOURCE_ASSET,     // it cooks to a blob
    SOURCE_OPTIONAL,  // the same, but if it cannot be cooked it is skipped with a warning
    SOURCE_COMPANION, // it is optional, and is left out if another source includes it
} source_role;

typedef struct source_match {
    const asset_kind *kind; // NULL for SOURCE_NONE
    source_role role;
} source_match;

source_match match_source_name(const char *path);

// Returns the kind that cooks a file. It reads the file only if its name does not decide.
const asset_kind *find_source_kind(job *work, const char *path);

// Returns the extra sources that a rule or a sidecar names, or none if they do not suit the kind. A
// rule that gives clips to a folder of models also matches their images, which must not take the
// clips for cubemap faces.
string_list filter_extra_sources(const asset_kind *kind, string_list sources);

// Returns the kind that cooks to this blob, or NULL for a custom kind that is not in the table.
const asset_kind *find_blob_kind(const kiln_asset *asset);

// Returns the format that has the extension of `path`, or NULL.
const export_format *find_export_format(const char *path);

// The extensions of all export formats, as a phrase: ".obj, .png or .wav".
const char *list_export_extensions(arena *memory);

#endif
