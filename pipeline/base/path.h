// Paths as text, with forward slashes. Nothing here touches the file system.
#ifndef PIPELINE_PATH_H
#define PIPELINE_PATH_H

#include "pipeline/base/arena.h"

// For "art/hull.png": "art", "hull.png", "hull" and "png". A part that is absent is "".
const char *path_folder(arena *memory, const char *path);
const char *path_name(const char *path);
const char *path_stem(arena *memory, const char *path);
const char *path_extension(const char *path);

// `name` itself if it is absolute or `folder` is "".
const char *path_join(arena *memory, const char *folder, const char *name);

// With forward slashes, none doubled, and no "./".
const char *path_from_any_system(arena *memory, const char *path);

// Removes "." and empty components, and resolves ".." as text, without regard to links. A relative
// path may keep ".." at its start. `simplified` needs as many bytes as `path` has.
const char *path_simplify(arena *memory, const char *path);
void path_simplify_into(const char *path, char *simplified);

// What follows `folder` in `path`, or NULL if it does not lie there. Both must be simplified.
const char *path_within(const char *folder, const char *path);

#endif
