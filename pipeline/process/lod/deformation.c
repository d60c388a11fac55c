// Distances between two surfaces under skinning and morphing, without posing either of them.
#include "pipeline/process/lod/deformation.h"

#include "runtime/core/dual_quaternion.h"

#include <kiln/pose.h>
#include <string.h>

// The corners of two triangles. Those of the second have negated weights, so that a weighted sum
// over all six is the difference between two places.
enum { CORNER_COUNT = 6 };
typedef struct corner_set {
    uint32_t points[CORNER_COUNT];
    uint32_t vertices[CORNER_COUNT]; // of the cooked mesh
    kiln_vec3 positions[CORNER_COUNT];
    float weights[CORNER_COUNT];
    // The joints that move any of the corners, and the skin weight of each at each corner.
    uint32_t joint_count;
    uint16_t joints[CORNER_COUNT * KILN_MAX_INFLUENCES];
    float skin_weights[CORNER_COUNT * KILN_MAX_INFLUENCES][CORNER_COUNT];
} corner_set;

static float compute_stretch(const kiln_affine *m) {
    return kiln_max(
        kiln_length(kiln_affine_column(m, 0)),
        kiln_max(kiln_length(kiln_affine_column(m, 1)), kiln_length(kiln_affine_column(m, 2))));
}

// Stores one pose's skinning matrices in surface units. They are divided by the scale of the first
// joint, because a renderer multiplies a LOD's error by that.
static void add_pose(deformation *motion, const kiln_affine *nodes, uint32_t pose,
                     kiln_affine *matrices) {
    const lod_source *source = motion->source;
    const skin *skinning = &source->mesh->skinning;
    float max_stretch = 0;
    for (uint32_t j = 0; j < skinning->bindings.count; j++) {
        const scene_binding *binding = &skinning->bindings.items[j];
        kiln_affine mesh_to_joint = affine_narrow(&binding->mesh_to_joint);
        matrices[j] = kiln_affine_multiply(&nodes[binding->node], &mesh_to_joint);
        max_stretch = kiln_max(max_stretch, compute_stretch(&matrices[j]));
    }
    float stretch = kiln_max(compute_stretch(matrices), max_stretch / 4);
    if (!(stretch > 1e-18f && stretch < 1e18f)) return;
    kiln_vec3 origin = kiln_affine_point(matrices, source->center);
    for (uint32_t j = 0; j < skinning->bindings.count; j++) {
        kiln_vec3 moved = kiln_subtract(kiln_affine_point(&matrices[j], source->center), origin);
        for (int row = 0; row < 3; row++) {
            matrices[j].m[row][3] = kiln_component(moved, row) * source->scale;
            for (int column = 0; column < 4; column++)
                motion->joints[j].m[row][column][pose] = matrices[j].m[row][column] / stretch;
        }
        motion->max_stretches[j] =
            kiln_max(motion->max_stretches[j], compute_stretch(&matrices[j]) / stretch);
    }
}

static point_bulge *compute_bulges(arena *memory, const deformation *motion) {
    const lod_source *source = motion->source;
    const skin *skinning = &source->mesh->skinning;
    point_bulge *bulges = ALLOC(memory, point_bulge, source->point_count);
    kiln_affine *matrices = ALLOC(memory, kiln_affine, skinning->bindings.count);
    kiln_influence *joints = ALLOC(memory, kiln_influence, skinning->bindings.count);
    for (uint32_t pose = 0; pose < LOD_POSE_COUNT; pose++) {
        for (uint32_t j = 0; j < skinning->bindings.count; j++) {
            for (int i = 0; i < 12; i++)
                matrices[j].m[i / 4][i % 4] = motion->joints[j].m[i / 4][i % 4][pose];
            affine joint_to_mesh = AFFINE_IDENTITY;
            affine_invert(&skinning->bindings.items[j].mesh_to_joint, &joint_to_mesh);
            joints[j] = (kiln_influence){
                &matrices[j], kiln_skin_rotation(&matrices[j]),
                to_surface_units(source, narrow(affine_column(&joint_to_mesh, 3))), 0};
        }
        for (uint32_t point = 0; point < source->point_count; point++) {
            uint32_t vertex = source->point_vertices[point], count = 0;
            const influences *skin_of = get_influences(source->mesh, vertex);
            kiln_vec3 position = source->full.vertices[vertex].position, linear = {0, 0, 0};
            kiln_influence own[KILN_MAX_INFLUENCES];
            for (; count < KILN_MAX_INFLUENCES && skin_of->weights[count]; count++) {
                own[count] = joints[skin_of->joints[count]];
                own[count].weight = (float)skin_of->weights[count] / UINT16_MAX;
                linear = kiln_add_scaled(linear, kiln_affine_point(own[count].matrix, position),
                                         own[count].weight);
            }
            if (count < 2) continue;
            kiln_affine blended = kiln_blend_dual_quaternions(
                own, count,
                (float)skinning->dual_quaternion_blends[source->mesh->points[vertex]] / UINT16_MAX);
            kiln_vec3 offset = kiln_subtract(kiln_affine_point(&blended, position), linear);
            for (int axis = 0; axis < 3; axis++)
                bulges[point].offsets[axis][pose] = kiln_component(offset, axis);
        }
    }
    return bulges;
}

// A target's weight is piecewise linear in its morph's, so its extremes are at the ends of the
// morph's range or at its own peak.
static kiln_vec2 find_target_range(const kiln_morph_target *target, kiln_vec2 morph_range) {
    float low = kiln_morph_target_weight(target, morph_range.x),
          high = kiln_morph_target_weight(target, morph_range.y);
    return (kiln_vec2){kiln_min(0, kiln_min(low, high)), kiln_max(1, kiln_max(low, high))};
}

deformation prepare_deformation(arena *memory, const lod_source *source, const lod_poses *poses) {
    const cooked_mesh *mesh = source->mesh;
    deformation motion = {.source = source};
    uint32_t joint_count = mesh->skinning.bindings.count;
    if (joint_count > 1) {
        motion.joints = ALLOC(memory, joint_motion, joint_count);
        motion.max_stretches = ALLOC(memory, float, joint_count);
        kiln_affine *matrices = ALLOC(memory, kiln_affine, joint_count);
        for (uint32_t pose = 0; pose < LOD_POSE_COUNT; pose++)
            add_pose(&motion, poses->matrices[pose], pose, matrices);
        if (mesh->skinning.dual_quaternion_blends) motion.bulges = compute_bulges(memory, &motion);
    }
    if (mesh->deltas.count) {
        motion.target_ranges = ALLOC(memory, kiln_vec2, mesh->morph_targets.count);
        for (uint32_t i = 0; i < mesh->morph_targets.count; i++) {
            const kiln_morph_target *target = &mesh->morph_targets.items[i];
            motion.target_ranges[i] = find_target_range(target, poses->morph_ranges[target->morph]);
        }
    }
    return motion;
}

static void gather_joints(const cooked_mesh *mesh, corner_set *set) {
    for (int c = 0; c < CORNER_COUNT; c++) {
        if (set->weights[c] == 0) continue;
        const influences *skin_of = get_influences(mesh, set->vertices[c]);
        for (int i = 0; i < KILN_MAX_INFLUENCES && skin_of->weights[i]; i++) {
            uint32_t j = 0;
            while (j < set->joint_count && set->joints[j] != skin_of->joints[i]) j++;
            if (j == set->joint_count) {
                set->joints[set->joint_count++] = skin_of->joints[i];
                memset(set->skin_weights[j], 0, sizeof set->skin_weights[j]);
            }
            set->skin_weights[j][c] += (float)skin_of->weights[i] / UINT16_MAX;
        }
    }
}

// Skinning is linear, so the difference is the sum over the joints of each one's matrix times a
// homogeneous vector that does not depend on the pose.
static float compute_skinned_distance(const deformation *motion, const corner_set *set) {
    float sums[3][LOD_POSE_COUNT] = {{0}}, max = 0;
    for (uint32_t j = 0; j < set->joint_count; j++) {
        kiln_vec3 p = {0, 0, 0};
        float w = 0;
        for (int c = 0; c < CORNER_COUNT; c++) {
            p = kiln_add_scaled(p, set->positions[c], set->weights[c] * set->skin_weights[j][c]);
            w += set->weights[c] * set->skin_weights[j][c];
        }
        const joint_motion *joint = &motion->joints[set->joints[j]];
        for (int row = 0; row < 3; row++)
            for (int i = 0; i < LOD_POSE_COUNT; i++)
                sums[row][i] += joint->m[row][0][i] * p.x + joint->m[row][1][i] * p.y +
                                joint->m[row][2][i] * p.z + joint->m[row][3][i] * w;
    }
    for (int c = 0; motion->bulges && c < CORNER_COUNT; c++)
        for (int row = 0; row < 3; row++)
            for (int i = 0; i < LOD_POSE_COUNT; i++)
                sums[row][i] += set->weights[c] * motion->bulges[set->points[c]].offsets[row][i];
    for (int i = 0; i < LOD_POSE_COUNT; i++)
        sums[0][i] = sums[0][i] * sums[0][i] + sums[1][i] * sums[1][i] + sums[2][i] * sums[2][i];
    for (int i = 0; i < LOD_POSE_COUNT; i++) max = kiln_max(max, sums[0][i]);
    return sqrtf(max);
}

// Bounds the part of a morph target's effect that arises because joints turn the corners' offsets
// by different amounts. `difference` is the weighted sum of the offsets.
static float bound_turned_offsets(const corner_set *set, const kiln_vec3 offsets[CORNER_COUNT],
                                  kiln_vec3 difference) {
    float bound = 0;
    for (uint32_t j = 0; set->joint_count > 1 && j < set->joint_count; j++) {
        kiln_vec3 sum = {0, 0, 0};
        float mean_weight = 0;
        for (int c = 0; c < CORNER_COUNT; c++) {
            sum = kiln_add_scaled(sum, offsets[c], set->weights[c] * set->skin_weights[j][c]);
            mean_weight += fabsf(set->weights[c]) * set->skin_weights[j][c] / 2;
        }
        bound += kiln_length(kiln_add_scaled(sum, difference, -mean_weight));
    }
    return bound;
}

// Bounds the length of `offset` plus the morph targets' effects, for all weights at once. Both the
// sum of their lengths and the box that they span are bounds, so the smaller is taken.
static float bound_morphed_distance(const deformation *motion, const corner_set *set,
                                    kiln_vec3 offset) {
    const cooked_mesh *mesh = motion->source->mesh;
    const uint32_t *ranges = mesh->streams[KILN_ATTRIBUTE_DELTAS];
    const kiln_delta *next[CORNER_COUNT], *ends[CORNER_COUNT];
    for (int c = 0; c < CORNER_COUNT; c++) {
        next[c] = mesh->deltas.items + ranges[(size_t)2 * set->vertices[c]];
        ends[c] = next[c] + (set->weights[c] != 0 ? ranges[(size_t)2 * set->vertices[c] + 1] : 0);
    }
    kiln_bounds box = {offset, offset};
    float total = kiln_length(offset), turned = 0;
    for (;;) {
        uint32_t target = KILN_NONE; // each vertex's deltas are sorted by target
        for (int c = 0; c < CORNER_COUNT; c++)
            if (next[c] < ends[c] && next[c]->target < target) target = next[c]->target;
        if (target == KILN_NONE) break;
        kiln_vec3 offsets[CORNER_COUNT] = {{0, 0, 0}}, difference = {0, 0, 0};
        for (int c = 0; c < CORNER_COUNT; c++) {
            if (next[c] == ends[c] || next[c]->target != target) continue;
            offsets[c] = decode_delta(motion->source, next[c]++);
            difference = kiln_add_scaled(difference, offsets[c], set->weights[c]);
        }
        kiln_vec2 range = motion->target_ranges[target];
        kiln_vec3 low = kiln_scale(difference, range.x);
        kiln_bounds span =
            kiln_bounds_include((kiln_bounds){low, low}, kiln_scale(difference, range.y));
        box = (kiln_bounds){kiln_add(box.min, span.min), kiln_add(box.max, span.max)};
        total += kiln_length(difference) * kiln_max(-range.x, range.y);
        turned += bound_turned_offsets(set, offsets, difference) * kiln_max(-range.x, range.y);
    }
    kiln_vec3 furthest = {kiln_max(-box.min.x, box.max.x), kiln_max(-box.min.y, box.max.y),
                          kiln_max(-box.min.z, box.max.z)};
    return kiln_min(total, kiln_length(furthest)) + turned;
}

float compute_posed_distance(const deformation *motion, const surface *first,
                             const surface_point *on_first, const surface *second,
                             const surface_point *on_second, kiln_vec3 offset) {
    corner_set set;
    set.joint_count = 0;
    for (int c = 0; c < CORNER_COUNT; c++) {
        const surface_vertex *corner = c < 3 ? surface_corner(first, on_first->triangle, c)
                                             : surface_corner(second, on_second->triangle, c - 3);
        set.vertices[c] = motion->source->point_vertices[corner->point];
        set.points[c] = corner->point;
        set.positions[c] = corner->position;
        set.weights[c] = c < 3 ? on_first->weights[c] : -on_second->weights[c - 3];
    }
    float stretch = 1, skinned = 0;
    if (motion->joints) gather_joints(motion->source->mesh, &set);
    for (uint32_t j = 0; j < set.joint_count; j++)
        stretch = kiln_max(stretch, motion->max_stretches[set.joints[j]]);
    if (set.joint_count > 1) {
        skinned = kiln_max(compute_skinned_distance(motion, &set), kiln_length(offset));
        offset = kiln_v3(0, 0, 0);
    }
    return skinned + stretch * (motion->target_ranges ? bound_morphed_distance(motion, &set, offset)
                                                      : kiln_length(offset));
}
