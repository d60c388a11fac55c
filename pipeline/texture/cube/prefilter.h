// The glossy reflections of an environment, for the split sum of Karis, "Real Shading in Unreal
// Engine 4" (2013): the view is along the normal, and GGX's alpha is the roughness squared.
//
// The lobe is integrated over a quadtree of the sky, finely near its peak and coarsely in its
// tail, as Barnes and Hut sum gravity. Every texel of the sky counts exactly once, so unlike
// importance sampling it leaves no noise around a sun.
#ifndef PIPELINE_TEXTURE_CUBE_PREFILTER_H
#define PIPELINE_TEXTURE_CUBE_PREFILTER_H

#include "pipeline/texture/cube/cube.h"

typedef struct sky_tree sky_tree;

// The sky's size is a power of two.
const sky_tree *sky_tree_create(arena *memory, const cube *sky);

// `size` is a multiple of 4, and `roughness` is above 0.
cube cube_prefilter(job *work, arena *memory, const sky_tree *tree, uint32_t size, float roughness);

#endif
