// Recognising the joints of a humanoid skeleton.
#ifndef PIPELINE_HUMANOID_H
#define PIPELINE_HUMANOID_H

#include "pipeline/retarget/rig.h"

// The parts from PART_CLAVICLE on exist on both sides. See part_on_side.
typedef enum body_part {
    PART_HIPS,
    PART_SPINE,
    PART_NECK,
    PART_HEAD,
    PART_CLAVICLE,
    PART_UPPER_ARM,
    PART_FOREARM,
    PART_HAND,
    PART_THIGH,
    PART_SHIN,
    PART_FOOT,
    PART_TOE,
    PART_THUMB,
    PART_INDEX,
    PART_MIDDLE,
    PART_RING,
    PART_LITTLE,
    PART_KIND_COUNT
} body_part;

enum {
    SIDE_LEFT,
    SIDE_RIGHT,
    PARTS_PER_SIDE = PART_KIND_COUNT - PART_CLAVICLE,
    PART_COUNT = PART_KIND_COUNT + PARTS_PER_SIDE
};

// Each part's joints, from the hips outwards. Only the spine, neck and fingers have more than one.
typedef struct humanoid {
    index_list parts[PART_COUNT];
} humanoid;

// Returns an index into `parts`. The side is ignored for the parts of the trunk.
static inline uint32_t part_on_side(body_part kind, int side) {
    return (uint32_t)kind + (kind >= PART_CLAVICLE && side == SIDE_RIGHT ? PARTS_PER_SIDE : 0u);
}

static inline body_part part_kind(uint32_t part) {
    return (body_part)(part >= PART_KIND_COUNT ? part - PARTS_PER_SIDE : part);
}

static inline int part_side(uint32_t part) {
    return part >= PART_KIND_COUNT ? SIDE_RIGHT : SIDE_LEFT;
}

// Returns the first joint of a part, or KILN_NONE.
static inline uint32_t humanoid_joint(const humanoid *body, body_part kind, int side) {
    const index_list *joints = &body->parts[part_on_side(kind, side)];
    return joints->count ? joints->items[0] : KILN_NONE;
}

// Whether every humanoid has this part: the hips, and two bones in each arm and leg.
static inline bool part_is_required(uint32_t part) {
    body_part kind = part_kind(part);
    return kind == PART_HIPS || kind == PART_UPPER_ARM || kind == PART_FOREARM ||
           kind == PART_THIGH || kind == PART_SHIN;
}

bool humanoid_is_complete(const humanoid *body); // whether it has every required part

const char *part_name(arena *memory, uint32_t part); // such as "left forearm"

// Each of these returns an incomplete humanoid if it does not recognise the skeleton.
humanoid find_humanoid_by_names(arena *memory, const rig *skeleton);
humanoid find_humanoid_by_shape(arena *memory, const rig *skeleton);

// Fills in the spine and the neck from the joints between the hips and the head, in order. The neck
// starts at `first_neck`, or if that is KILN_NONE, at the height of the shoulders.
void humanoid_set_trunk(arena *memory, humanoid *body, const rig *skeleton, index_list trunk,
                        uint32_t first_neck);

// Returns the nodes above `last`, from the top down, that are not the hips or their ancestors.
index_list list_trunk_joints(arena *memory, const rig *skeleton, uint32_t hips, uint32_t last);

#endif
