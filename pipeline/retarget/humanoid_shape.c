// Recognises an upright humanoid whose names say nothing, from the shape of its hierarchy: two
// equal chains that reach the ground, one that rises, and two equal chains that branch off that.
#include "pipeline/retarget/humanoid.h"

enum { MAX_JOINTS = 2000 }; // the search is quadratic

typedef struct shape_search {
    arena *memory;
    const rig *skeleton;
    index_list joints;
    double *path_lengths; // from the root, along the bones
} shape_search;

static double height_of(const shape_search *search, uint32_t node) {
    return rig_position(search->skeleton, node).y;
}

static uint32_t find_common_ancestor(const rig *skeleton, uint32_t a, uint32_t b) {
    while (a != b && a != KILN_NONE && b != KILN_NONE) {
        if (a > b)
            a = skeleton->nodes[a].parent;
        else
            b = skeleton->nodes[b].parent;
    }
    return a == b ? a : KILN_NONE;
}

// A chain that branches off the trunk. `upper` is the position in it of the thigh or upper arm.
typedef struct limb {
    index_list joints;
    uint32_t upper;
    double length; // of the upper and lower bones together; 0 if the chain is too short
} limb;

// The upper and lower bones are the two longest that follow each other.
static limb trace_limb(const shape_search *search, uint32_t branch, uint32_t tip) {
    limb chain = {.joints = list_trunk_joints(search->memory, search->skeleton, branch, tip)};
    PUSH(search->memory, chain.joints, tip);
    const uint32_t *joints = chain.joints.items;
    for (uint32_t i = 0; i + 2 < chain.joints.count; i++) {
        double length = search->path_lengths[joints[i + 2]] - search->path_lengths[joints[i]];
        if (length <= chain.length) continue;
        chain.length = length;
        chain.upper = i;
    }
    return chain;
}

// Finds the two longest limbs that branch off the trunk, which ends at `top`, within the given
// heights. Returns false unless they are about equally long.
static bool find_limb_pair(const shape_search *search, uint32_t top, double min_branch_height,
                           double max_tip_height, limb pair[2]) {
    for (int i = 0; i < 2; i++) {
        uint32_t best = KILN_NONE, best_branch = KILN_NONE;
        double longest = 0;
        EACH(const uint32_t, tip, search->joints) {
            uint32_t branch = find_common_ancestor(search->skeleton, *tip, top);
            if (branch == KILN_NONE || height_of(search, branch) < min_branch_height ||
                height_of(search, *tip) > max_tip_height)
                continue;
            uint32_t taken = i ? pair[0].joints.items[pair[0].upper] : KILN_NONE;
            if (i && (*tip == taken || rig_is_ancestor(search->skeleton, taken, *tip))) continue;
            double length = search->path_lengths[*tip] - search->path_lengths[branch];
            if (length <= longest) continue;
            longest = length;
            best = *tip;
            best_branch = branch;
        }
        if (best == KILN_NONE) return false;
        pair[i] = trace_limb(search, best_branch, best);
    }
    return pair[0].length > 0 && fabs(pair[1].length / pair[0].length - 1) < 0.1;
}

// Assigns the joints of two limbs to the parts from `upper` to `last`.
static void set_limb_pair(const shape_search *search, humanoid *body, const limb pair[2], vec3 left,
                          body_part upper, body_part last) {
    vec3 across = rig_vector(search->skeleton, pair[1].joints.items[pair[1].upper],
                             pair[0].joints.items[pair[0].upper]);
    for (int side = 0; side < 2; side++) {
        const limb *chain = &pair[side ^ (vec3_dot(across, left) < 0)];
        uint32_t at = chain->upper;
        if (upper == PART_UPPER_ARM && at > 0)
            PUSH(search->memory, body->parts[part_on_side(PART_CLAVICLE, side)],
                 chain->joints.items[at - 1]);
        for (body_part kind = upper; kind <= last && at < chain->joints.count; kind++)
            PUSH(search->memory, body->parts[part_on_side(kind, side)], chain->joints.items[at++]);
    }
}

// Returns the way that the toes point, or +Z for legs that end at the ankles.
static vec3 find_forward(const rig *skeleton, const limb legs[2]) {
    vec3 sum = {0};
    for (int i = 0; i < 2; i++)
        sum = vec3_add(sum, rig_vector(skeleton, legs[i].joints.items[legs[i].upper + 2],
                                       LAST(legs[i].joints)));
    sum.y = 0;
    return vec3_length(sum) > 0.05 * legs[0].length ? sum : (vec3){0, 0, 1};
}

humanoid find_humanoid_by_shape(arena *memory, const rig *skeleton) {
    humanoid body = {0};
    shape_search search = {memory, skeleton, {0}, ALLOC(memory, double, skeleton->count)};
    uint32_t top = KILN_NONE;
    double ground = INFINITY;
    for (uint32_t i = 0; i < skeleton->count && skeleton->count <= MAX_JOINTS; i++) {
        const rig_node *node = &skeleton->nodes[i];
        if (node->parent != KILN_NONE)
            search.path_lengths[i] = search.path_lengths[node->parent] +
                                     vec3_length(rig_vector(skeleton, node->parent, i));
        if (!node->is_deforming || (node->has_mesh && !node->is_joint)) continue;
        PUSH(memory, search.joints, i);
        ground = fmin(ground, height_of(&search, i));
        if (top == KILN_NONE || height_of(&search, i) > height_of(&search, top)) top = i;
    }
    if (top == KILN_NONE) return body;

    double height = height_of(&search, top) - ground;
    limb legs[2] = {0}, arms[2] = {0};
    if (!find_limb_pair(&search, top, ground + 0.25 * height, ground + 0.15 * height, legs))
        return body;
    uint32_t hips = find_common_ancestor(skeleton, LAST(legs[0].joints), top);
    vec3 trunk = rig_vector(skeleton, hips, top);
    bool is_upright = trunk.y > 0.85 * vec3_length(trunk);
    if (!is_upright ||
        !find_limb_pair(&search, top, height_of(&search, hips) + 0.25 * trunk.y, INFINITY, arms))
        return body;

    vec3 left = vec3_cross((vec3){0, 1, 0}, find_forward(skeleton, legs));
    PUSH(memory, body.parts[PART_HIPS], hips);
    set_limb_pair(&search, &body, legs, left, PART_THIGH, PART_TOE);
    set_limb_pair(&search, &body, arms, left, PART_UPPER_ARM, PART_HAND);
    index_list joints = list_trunk_joints(memory, skeleton, hips, top);
    PUSH(memory, joints, top);
    humanoid_set_trunk(memory, &body, skeleton, joints, KILN_NONE);
    // Above the shoulders come the neck, the head, and perhaps a joint that marks its top.
    index_list *neck = &body.parts[PART_NECK];
    if (neck->count > 2 && !skeleton->nodes[top].is_weighted) neck->count--;
    if (neck->count) PUSH(memory, body.parts[PART_HEAD], neck->items[--neck->count]);
    return body;
}
