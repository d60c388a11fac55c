// Building and repairing tangent-space normal maps. +X is to the right and +Y is up the image.
#ifndef PIPELINE_TEXTURE_NORMAL_MAP_H
#define PIPELINE_TEXTURE_NORMAL_MAP_H

#include "pipeline/texture/stats.h"

// The ways in which files hold a normal.
typedef enum normal_storage {
    NORMALS_RGB,
    NORMALS_SIGNED,      // floats from -1 to 1
    NORMALS_RED_GREEN,   // blue is empty
    NORMALS_ALPHA_GREEN, // X is in alpha, where BC3 keeps it better
} normal_storage;

normal_storage detect_normal_storage(const image_stats *stats);

// Converts an image that holds normals to ENCODING_NORMALS, in place or as a copy in `memory`.
void normals_decode(job *work, arena *memory, image_buffer *image, normal_storage storage,
                    bool flip_green);

// Fills in Z from X and Y, as a shader does.
float4 normal_with_z(float4 texel);

// At a strength of 1, white stands four texels above black.
image_buffer normals_from_heights(job *work, arena *memory, const image_buffer *heights,
                                  float strength, wrap_modes wrap);

// Adds the slopes of `detail` to those of `base`, in place. Both are floats, of one size.
void normals_add(image_buffer *base, const image_buffer *detail);

// Whether the map would be the slopes of a surface only with its green the other way up.
bool green_looks_flipped(const image_buffer *normals);

#endif
