// Decides which node carries each of the model's nodes during retargeting.
#include "pipeline/retarget/retarget.h"

#include "pipeline/retarget/matrices.h"

// Returns the joint that a part hangs from. Parts that the humanoid lacks are skipped.
static uint32_t find_part_base(const humanoid *body, uint32_t part) {
    body_part kind = part_kind(part);
    const index_list *joints;
    do {
        kind = kind >= PART_THUMB      ? PART_HAND
               : kind == PART_THIGH    ? PART_HIPS
               : kind == PART_CLAVICLE ? PART_SPINE
                                       : kind - 1;
        joints = &body->parts[part_on_side(kind, part_side(part))];
    } while (joints->count == 0);
    return LAST(*joints);
}

static bool has_part_above(const bone_map *map, uint32_t node) {
    do node = map->model->nodes[node].parent;
    while (node != KILN_NONE && map->joints[node].part == KILN_NONE);
    return node != KILN_NONE;
}

// Gives a joint another parent, unless that would make a cycle.
static void attach(retarget_plan *plan, uint32_t node, uint32_t parent) {
    for (uint32_t at = parent; at != KILN_NONE; at = plan->joints[at].parent)
        if (at == node) return;
    plan->joints[node].parent = parent;
}

// Attaches each part that is outside the hierarchy to the part before it.
static void attach_parts(retarget_plan *plan) {
    const bone_map *map = plan->map;
    for (uint32_t part = PART_SPINE; part < PART_COUNT; part++) {
        uint32_t base = find_part_base(&map->body, part);
        EACH(const uint32_t, joint, map->body.parts[part]) {
            if (!has_part_above(map, *joint)) attach(plan, *joint, base);
            base = *joint;
        }
    }
}

static double distance_to_segment(vec3 point, vec3 from, vec3 to) {
    vec3 along = vec3_subtract(to, from);
    double squared = vec3_dot(along, along),
           amount = squared > 0 ? vec3_dot(vec3_subtract(point, from), along) / squared : 0;
    return vec3_distance(point, vec3_lerp(from, to, fmin(fmax(amount, 0), 1)));
}

// Returns the joint of the humanoid that is at `point`. If there is none and `accept_nearest`,
// returns the one with the nearest bone.
static uint32_t find_part_at(const retarget_plan *plan, vec3 point, bool accept_nearest) {
    const bone_map *map = plan->map;
    uint32_t nearest = KILN_NONE;
    double min_distance = INFINITY;
    for (uint32_t part = 0; part < PART_COUNT; part++) {
        uint32_t base = part == PART_HIPS ? KILN_NONE : find_part_base(&map->body, part);
        EACH(const uint32_t, joint, map->body.parts[part]) {
            vec3 position = rig_position(map->model, *joint);
            if (vec3_distance(point, position) < 1e-3 * map->model->size) return *joint;
            double to_bone =
                base == KILN_NONE
                    ? INFINITY
                    : distance_to_segment(point, rig_position(map->model, base), position);
            if (to_bone < min_distance) nearest = base;
            min_distance = fmin(min_distance, to_bone);
            // Beyond the end of a chain, the last joint is as near as its parent's bone.
            if (vec3_distance(point, position) <= min_distance * (1 + 1e-9)) nearest = *joint;
            base = *joint;
        }
    }
    return accept_nearest ? nearest : KILN_NONE;
}

// Attaches the other joints that no part carries. Unreal's IK joints and Rigify's ORG- joints
// follow the part that they coincide with, and any other joint with weights follows the nearest
// bone.
static void attach_loose_joints(arena *memory, retarget_plan *plan) {
    const bone_map *map = plan->map;
    uint32_t hips = humanoid_joint(&map->body, PART_HIPS, 0);
    bool *is_carried = ALLOC(memory, bool, map->model->count);
    for (uint32_t i = 0; i < map->model->count; i++) {
        const rig_node *node = &map->model->nodes[i];
        is_carried[i] = map->joints[i].part != KILN_NONE ||
                        (node->parent != KILN_NONE && is_carried[node->parent]);
        if (!node->is_joint || has_part_above(map, i) || map->joints[i].part != KILN_NONE ||
            rig_is_ancestor(map->model, i, hips))
            continue;
        bool needs_bone = node->is_weighted && !is_carried[i] && map->joints[i].source == KILN_NONE;
        uint32_t part = find_part_at(plan, rig_position(map->model, i), needs_bone);
        if (part == KILN_NONE) continue;
        attach(plan, i, part);
        is_carried[i] = true;
    }
}

// Root motion is taken from one node, so a body in several hierarchies needs one that carries all.
static uint32_t find_carrier(const retarget_plan *plan) {
    const rig *model = plan->map->model;
    uint32_t hips = humanoid_joint(&plan->map->body, PART_HIPS, 0), carrier = hips;
    for (uint32_t i = 0; i < model->count; i++)
        while (model->nodes[i].is_weighted && plan->joints[i].parent != model->nodes[i].parent &&
               carrier != KILN_NONE && !rig_is_ancestor(model, carrier, i))
            carrier = model->nodes[carrier].parent;
    return carrier == hips ? KILN_NONE : carrier;
}

static uint32_t *sort_parents_first(arena *memory, const retarget_plan *plan) {
    uint32_t count = plan->map->model->count;
    bool *is_listed = ALLOC(memory, bool, count);
    index_list order = {0}, pending = {0};
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t at = i; at != KILN_NONE && !is_listed[at]; at = plan->joints[at].parent) {
            is_listed[at] = true;
            PUSH(memory, pending, at);
        }
        while (pending.count) PUSH(memory, order, pending.items[--pending.count]);
    }
    return order.items;
}

void connect_joints(arena *memory, retarget_plan *plan) {
    const bone_map *map = plan->map;
    const rig *model = map->model;
    for (uint32_t i = 0; i < model->count; i++) plan->joints[i].parent = model->nodes[i].parent;
    plan->carrier = KILN_NONE;
    if (map->is_humanoid) {
        attach_parts(plan);
        attach_loose_joints(memory, plan);
        plan->carrier = find_carrier(plan);
    }
    plan->order = sort_parents_first(memory, plan);

    bool *is_in_body = ALLOC(memory, bool, model->count);
    for (uint32_t i = 0; i < model->count; i++) {
        uint32_t node = plan->order[i], parent = plan->joints[node].parent;
        bool is_mapped = map->joints[node].source != KILN_NONE,
             is_carried = parent != KILN_NONE && is_in_body[parent];
        bool starts_body = map->is_humanoid ? map->joints[node].part != KILN_NONE
                                            : is_mapped && model->nodes[node].is_deforming;
        plan->joints[node].travels = is_mapped && !is_carried;
        is_in_body[node] = is_carried || starts_body;
    }
    for (uint32_t i = model->count; i-- > 0;) {
        uint32_t node = plan->order[i], parent = plan->joints[node].parent;
        if (parent != KILN_NONE)
            plan->joints[parent].is_inner |=
                plan->joints[node].is_inner || map->joints[node].part != KILN_NONE;
    }
}
