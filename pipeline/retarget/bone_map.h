// The bone map says which node of a clip file drives each node of a model.
#ifndef PIPELINE_BONE_MAP_H
#define PIPELINE_BONE_MAP_H

#include "pipeline/retarget/humanoid.h"

typedef struct joint_match {
    uint32_t source; // or KILN_NONE
    // Where chains differ in length, a joint's rotation lies between those of two source joints.
    uint32_t blend_source;
    double blend;  // the weight of `blend_source`, which is unused if this is 0
    uint32_t part; // an index into `humanoid.parts`, or KILN_NONE
} joint_match;

typedef struct bone_map {
    const rig *model, *source;
    joint_match *joints; // one for each of the model's nodes
    humanoid body;       // the model's joints; empty unless `is_humanoid`
    bool is_humanoid;    // every required part has a source
} bone_map;

// One entry of the user's bone map. `source` may be KILN_NONE.
typedef struct joint_override {
    uint32_t node, source;
} joint_override;
typedef LIST(joint_override) override_list;

// Matches equal names, then names that differ in a namespace, and then those that differ in a
// prefix, in letter case or in punctuation. No source is used twice, unless an override says so.
bone_map map_by_names(arena *memory, const rig *model, const rig *source, override_list overrides);

// Returns a copy of a map in which the parts of two humanoids drive each other, whatever their
// names. If the skeletons are not both humanoids, the copy is the same as the map.
bone_map map_by_body_parts(arena *memory, const bone_map *by_names, override_list overrides);

// Returns, for each source node, the first model node that it drives, or KILN_NONE.
uint32_t *invert_bone_map(arena *memory, const bone_map *map);

// Returns the nearest ancestor of a model node that has a source, or KILN_NONE.
uint32_t find_mapped_ancestor(const bone_map *map, uint32_t node);

#endif
