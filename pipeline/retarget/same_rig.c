// There are two kinds of evidence that two files hold one rig.
//
// If both have a real rest or bind pose, the joints are in the same places, apart from a rotation,
// a uniform scale and a translation. That determines each joint's change of frame, whatever it is.
//
// In any pose, a joint has a fixed offset in its parent's frame. Exporters turn and scale all
// frames alike, so one rotation and one scale map all offsets to the model's. That needs no rest
// pose.
#include "pipeline/retarget/same_rig.h"

#include "pipeline/base/string.h"
#include "pipeline/retarget/matrices.h"

#include <string.h>

// How far joints may be apart, as a fraction of the skeleton's size.
static const double TOLERANCE = 3e-4;

// The same vector in the model and in the source.
typedef struct vector_pair {
    vec3 ours, theirs;
    bool is_animated;
} vector_pair;
typedef LIST(vector_pair) pair_list;

static bool is_compared(const bone_map *map, uint32_t node) {
    return map->joints[node].source != KILN_NONE && map->model->nodes[node].is_deforming;
}

static const rig_node *source_of(const bone_map *map, uint32_t node) {
    return &map->source->nodes[map->joints[node].source];
}

static bool is_same_format(const bone_map *map) {
    return strncmp(map->model->file->format, map->source->file->format, 2) == 0;
}

// Returns the factor that makes their vectors as long as ours, or 0 if either have no length.
static double fit_scale(pair_list pairs) {
    double ours = 0, theirs = 0;
    EACH(const vector_pair, pair, pairs) {
        ours += vec3_length(pair->ours);
        theirs += vec3_length(pair->theirs);
    }
    return theirs > 0 ? ours / theirs : 0;
}

typedef struct fit_error {
    double max, sum;
} fit_error;

static fit_error measure_error(pair_list pairs, double scale, quat rotation) {
    fit_error error = {0};
    EACH(const vector_pair, pair, pairs) {
        double gap =
            vec3_distance(pair->ours, vec3_scale(quat_rotate(rotation, pair->theirs), scale));
        error = (fit_error){fmax(error.max, gap), error.sum + gap};
    }
    return error;
}

// Lists the joints' positions relative to their centroid, which it returns.
static vector_pair list_positions(arena *memory, const bone_map *map, pair_list *pairs) {
    bool use_bound_only = false;
    for (uint32_t i = 0; i < map->model->count; i++)
        use_bound_only |= is_compared(map, i) && source_of(map, i)->is_bound;
    vector_pair centre = {0};
    for (uint32_t i = 0; i < map->model->count; i++) {
        if (!is_compared(map, i) || (map->model->has_skin && !map->model->nodes[i].is_weighted) ||
            (use_bound_only && !source_of(map, i)->is_bound))
            continue;
        PUSH(memory, *pairs,
             (vector_pair){rig_position(map->model, i),
                           rig_position(map->source, map->joints[i].source), false});
        centre.ours = vec3_lerp(centre.ours, LAST(*pairs).ours, 1.0 / pairs->count);
        centre.theirs = vec3_lerp(centre.theirs, LAST(*pairs).theirs, 1.0 / pairs->count);
    }
    EACH(vector_pair, pair, *pairs) {
        pair->ours = vec3_subtract(pair->ours, centre.ours);
        pair->theirs = vec3_subtract(pair->theirs, centre.theirs);
    }
    return centre;
}

// Returns the rotation that lines up the longest pair, and the pair farthest from that one's line.
static quat fit_any_rotation(pair_list pairs) {
    const vector_pair *first = pairs.items, *second = pairs.items;
    EACH(const vector_pair, pair, pairs) {
        if (vec3_length(pair->ours) > vec3_length(first->ours)) first = pair;
    }
    EACH(const vector_pair, pair, pairs) {
        if (vec3_length(vec3_cross(pair->ours, first->ours)) >
            vec3_length(vec3_cross(second->ours, first->ours)))
            second = pair;
    }
    return align_axes(first->theirs, second->theirs, first->ours, second->ours);
}

typedef struct position_fit {
    bool is_valid, is_axis_aligned;
    double scale;
    quat rotation;
    vec3 translation;
} position_fit;

static position_fit fit_positions(arena *memory, const bone_map *map) {
    pair_list pairs = {0};
    vector_pair centre = list_positions(memory, map, &pairs);
    position_fit fit = {.scale = fit_scale(pairs)};
    if (pairs.count == 0 || !(fit.scale > 0)) return fit;
    quat rotations[AXIS_ROTATION_COUNT + 1];
    list_axis_rotations(rotations);
    rotations[AXIS_ROTATION_COUNT] = fit_any_rotation(pairs);
    for (int i = 0; i <= AXIS_ROTATION_COUNT && !fit.is_valid; i++) {
        fit.rotation = rotations[i];
        fit.is_axis_aligned = i < AXIS_ROTATION_COUNT;
        fit.is_valid =
            measure_error(pairs, fit.scale, fit.rotation).max <= TOLERANCE * map->model->size;
    }
    fit.translation =
        vec3_add_scaled(centre.ours, quat_rotate(fit.rotation, centre.theirs), -fit.scale);
    return fit;
}

quat find_model_axes(arena *memory, const bone_map *map) {
    pair_list pairs = {0};
    list_positions(memory, map, &pairs);
    quat rotations[AXIS_ROTATION_COUNT], best = QUAT_IDENTITY;
    list_axis_rotations(rotations);
    double scale = fit_scale(pairs), best_error = INFINITY;
    for (int i = 0; i < AXIS_ROTATION_COUNT; i++) {
        // A larger rotation must be clearly better.
        double error = measure_error(pairs, scale, rotations[i]).sum + TOLERANCE * map->model->size;
        if (error >= 0.6 * best_error) continue;
        best = rotations[i];
        best_error = error;
    }
    return best;
}

static vec3 offset_in_frame(const rig *skeleton, uint32_t parent, uint32_t node) {
    affine inverse = matrix_inverse(skeleton->nodes[parent].reference);
    return affine_point(&inverse, rig_position(skeleton, node));
}

// Lists each joint's position in the frame of its parent, for the bones that both skeletons have.
static pair_list list_bone_offsets(arena *memory, const bone_map *map) {
    pair_list pairs = {0};
    for (uint32_t i = 0; i < map->model->count; i++) {
        uint32_t parent = is_compared(map, i) ? find_mapped_ancestor(map, i) : KILN_NONE;
        if (parent == KILN_NONE || !is_compared(map, parent)) continue;
        uint32_t from = map->joints[parent].source, to = map->joints[i].source;
        if (!rig_is_ancestor(map->source, from, to)) continue;
        const rig_node *nodes = map->source->nodes;
        bool is_animated = nodes[to].moves & 1u << KILN_TRACK_TRANSLATION;
        for (uint32_t at = nodes[to].parent; at != from; at = nodes[at].parent)
            is_animated |= nodes[at].moves != 0;
        PUSH(memory, pairs,
             (vector_pair){offset_in_frame(map->model, parent, i),
                           offset_in_frame(map->source, from, to),
                           is_animated && !(nodes[to].is_bound && nodes[from].is_bound)});
    }
    // An animated offset says little about the skeleton, so it counts only if most are animated.
    pair_list fixed = {0};
    EACH(const vector_pair, pair, pairs) {
        if (!pair->is_animated) PUSH(memory, fixed, *pair);
    }
    return pairs.count >= 4 && 2 * fixed.count < pairs.count && map->model->has_skin ? pairs
                                                                                     : fixed;
}

// Returns the rotation that best maps their offsets to ours. The offsets of a straight chain leave
// the roll open, and then it is the one under which the joints' orientations differ least.
static quat fit_offset_rotation(const bone_map *map, pair_list pairs, double scale, quat to_model,
                                double tolerance) {
    quat rotations[AXIS_ROTATION_COUNT], best = QUAT_IDENTITY;
    list_axis_rotations(rotations);
    double errors[AXIS_ROTATION_COUNT], min_error = INFINITY, best_agreement = -1;
    for (int i = 0; i < AXIS_ROTATION_COUNT; i++) {
        errors[i] = measure_error(pairs, scale, rotations[i]).sum;
        min_error = fmin(min_error, errors[i]);
    }
    // A file of the model's own format is assumed to have its frames, unless the offsets differ.
    if (errors[0] <= min_error + tolerance && is_same_format(map)) return best;
    for (int i = 0; i < AXIS_ROTATION_COUNT; i++) {
        if (!(errors[i] <= min_error + tolerance)) continue;
        double agreement = 0;
        for (uint32_t node = 0; node < map->model->count; node++) {
            if (!is_compared(map, node)) continue;
            agreement += fabs(quat_dot(
                quat_multiply(to_model, matrix_rotation(&source_of(map, node)->reference)),
                quat_multiply(matrix_rotation(&map->model->nodes[node].reference), rotations[i])));
        }
        if (agreement <= best_agreement + 1e-6) continue;
        best_agreement = agreement;
        best = rotations[i];
    }
    return best;
}

bool find_joint_axes(arena *memory, const bone_map *map, quat *rotation) {
    pair_list pairs = list_bone_offsets(memory, map);
    // Only directions are compared, and long bones count for more.
    double total = 0;
    EACH(vector_pair, pair, pairs) {
        pair->theirs = vec3_scale(vec3_normalize(pair->theirs), vec3_length(pair->ours));
        total += vec3_length(pair->ours);
    }
    *rotation = fit_offset_rotation(map, pairs, 1, QUAT_IDENTITY, 0.01 * total);
    return measure_error(pairs, 1, *rotation).sum <= 0.2 * total;
}

// Returns the scale of the source's frames in model space, and of the model's, at the first joint.
// Animated scale is left out of both.
static void measure_frame_scales(const bone_map *map, double *theirs, double *ours) {
    *theirs = *ours = 1;
    uint32_t node = 0;
    while (node < map->model->count && !is_compared(map, node)) node++;
    while (node < map->model->count && source_of(map, node)->moves & 1u << KILN_TRACK_SCALE &&
           !source_of(map, node)->is_bound)
        node = find_mapped_ancestor(map, node);
    if (node >= map->model->count) return;
    double source = matrix_scale(&source_of(map, node)->reference),
           model = matrix_scale(&map->model->nodes[node].reference);
    if (!(source > 0 && model > 0)) return;
    *theirs = source;
    *ours = model;
}

typedef struct offset_fit {
    bool is_valid;
    double scale;       // from the source's model space to the model's
    affine joint_frame; // the offset of every joint
} offset_fit;

static offset_fit fit_bone_offsets(arena *memory, const bone_map *map, quat to_model) {
    pair_list pairs = list_bone_offsets(memory, map);
    double theirs, ours, scale = fit_scale(pairs);
    measure_frame_scales(map, &theirs, &ours);
    double tolerance = TOLERANCE * map->model->size / ours;
    if (string_starts_with(map->model->file->format, "md5") && is_same_format(map)) {
        // id Tech 4's clips set every joint's position, and often move a few for good.
        uint32_t equal = 0;
        EACH(const vector_pair, pair, pairs) {
            equal += fabs(vec3_length(pair->ours) - vec3_length(pair->theirs)) <= 10 * tolerance;
        }
        if (2 * equal >= pairs.count) return (offset_fit){true, 1, AFFINE_IDENTITY};
    }
    if (!(scale > 0)) {
        if (is_same_format(map)) theirs = ours;
        scale = theirs / ours;
    }
    quat rotation = fit_offset_rotation(map, pairs, scale, to_model, tolerance);
    return (offset_fit){measure_error(pairs, scale, rotation).max <= tolerance,
                        scale * ours / theirs,
                        make_similarity(1 / scale, quat_inverse(rotation), (vec3){0})};
}

static bool rest_poses_agree(const bone_map *map) {
    for (uint32_t i = 0; i < map->model->count; i++)
        if (is_compared(map, i) &&
            !matrices_agree(&map->model->nodes[i].rest, &source_of(map, i)->rest,
                            TOLERANCE * map->model->size))
            return false;
    return true;
}

// Whether the source animates a node above its skeleton, such as Blender's armature object. Its
// bind pose then stands wherever that node was at export.
static bool has_moving_carrier(const bone_map *map) {
    uint32_t node = 0;
    while (node < map->model->count && !is_compared(map, node)) node++;
    if (node == map->model->count) return false;
    for (uint32_t at = source_of(map, node)->parent; at != KILN_NONE;
         at = map->source->nodes[at].parent)
        if (map->source->nodes[at].moves && !map->source->nodes[at].is_joint) return true;
    return false;
}

// Returns whether a model node is a joint in or below the part of the skeleton that deforms.
static bool has_joint_frame(const rig *model, uint32_t node) {
    while (node != KILN_NONE && !model->nodes[node].is_deforming && model->nodes[node].is_joint)
        node = model->nodes[node].parent;
    return node != KILN_NONE && model->nodes[node].is_deforming;
}

static bool is_identity(const bone_map *map, const affine *matrix, const affine *frame) {
    return matrices_agree(matrix, &AFFINE_IDENTITY,
                          2 * TOLERANCE * map->model->size / matrix_scale(frame));
}

// Computes every node's offset. `by_positions` lays the source's reference pose over the model's,
// and `joint_frame` is the offset of all joints. Either may be NULL.
static void compute_offsets(arena *memory, const bone_map *map, const affine *by_positions,
                            const affine *joint_frame, rig_fit *fit) {
    const uint32_t *targets = invert_bone_map(memory, map);
    // Where each source node would be, in the model's space, if the source had the model's pose.
    affine *posed = ALLOC(memory, affine, map->source->count);
    bool *has_frame = ALLOC(memory, bool, map->source->count);
    for (uint32_t i = 0; i < map->source->count; i++) {
        const rig_node *node = &map->source->nodes[i];
        const rig_node *target = targets[i] == KILN_NONE ? NULL : &map->model->nodes[targets[i]];
        bool is_joint = target && has_joint_frame(map->model, targets[i]);
        bool is_known = is_joint && (map->source->has_skin ? node->is_bound && target->is_bound
                                                           : target->is_weighted);
        has_frame[i] = is_joint && joint_frame && !(by_positions && is_known);
        if (has_frame[i])
            posed[i] = affine_multiply(target->reference, matrix_inverse(*joint_frame));
        else if (by_positions && (is_joint || node->is_bound))
            posed[i] = affine_multiply(*by_positions, node->reference);
        else
            posed[i] =
                affine_multiply(node->parent == KILN_NONE ? fit->to_model : posed[node->parent],
                                affine_from(map->source->file->nodes.items[i].rest));
    }
    fit->is_identity = is_identity(map, &fit->to_model, &AFFINE_IDENTITY);
    for (uint32_t i = 0; i < map->model->count; i++) {
        uint32_t source = map->joints[i].source;
        const affine *reference = &map->model->nodes[i].reference;
        affine inverse;
        fit->offsets[i] = AFFINE_IDENTITY;
        if (source == KILN_NONE) continue;
        if (joint_frame && has_frame[source] && targets[source] == i)
            fit->offsets[i] = *joint_frame;
        else if (affine_invert(&posed[source], &inverse) && affine_determinant(reference) != 0)
            fit->offsets[i] = affine_multiply(inverse, *reference);
        if (is_compared(map, i)) fit->is_identity &= is_identity(map, &fit->offsets[i], reference);
    }
    // An animated prop may rest on any frame, so its keys are taken as they are if they can be.
    for (uint32_t i = 0; i < map->model->count && fit->is_identity && is_same_format(map); i++)
        if (map->joints[i].source != KILN_NONE && source_of(map, i)->moves)
            fit->offsets[i] = AFFINE_IDENTITY;
}

bool fit_same_rig(arena *memory, const bone_map *map, bool is_posed, rig_fit *fit) {
    *fit = (rig_fit){AFFINE_IDENTITY, ALLOC(memory, affine, map->model->count), false};
    for (uint32_t i = 0; i < map->model->count; i++)
        if (map->joints[i].blend != 0) return false;
    if (rest_poses_agree(map)) {
        compute_offsets(memory, map, NULL, &AFFINE_IDENTITY, fit);
        return true;
    }
    position_fit positions = fit_positions(memory, map);
    bool is_turned = positions.is_valid && positions.is_axis_aligned && map->model->has_skin;
    quat turn = is_turned ? positions.rotation : QUAT_IDENTITY;
    offset_fit offsets = fit_bone_offsets(memory, map, turn);
    if (offsets.is_valid && (!positions.is_valid || is_posed || !map->model->has_skin)) {
        fit->to_model = make_similarity(offsets.scale, turn, (vec3){0});
        compute_offsets(memory, map, NULL, &offsets.joint_frame, fit);
    } else if (positions.is_valid) {
        affine overlay =
            make_similarity(positions.scale, positions.rotation, positions.translation);
        fit->to_model =
            has_moving_carrier(map) ? make_similarity(positions.scale, turn, (vec3){0}) : overlay;
        compute_offsets(memory, map, &overlay, offsets.is_valid ? &offsets.joint_frame : NULL, fit);
    }
    return offsets.is_valid || positions.is_valid;
}

// Whether a node has the same mapped ancestor in both files, and nothing in between moves.
static bool has_same_parent(const bone_map *map, const uint32_t *targets, uint32_t node) {
    uint32_t at = source_of(map, node)->parent;
    for (; at != KILN_NONE && targets[at] == KILN_NONE; at = map->source->nodes[at].parent)
        if (map->source->nodes[at].moves) return false;
    return (at == KILN_NONE ? KILN_NONE : targets[at]) == find_mapped_ancestor(map, node);
}

// Whether the channels that a clip does not animate have the same value in both files.
static bool untracked_channels_agree(const bone_map *map, const pose_sampler *clip, uint32_t node) {
    uint32_t source = map->joints[node].source;
    const rig_node *ours = &map->model->nodes[node], *theirs = source_of(map, node);
    if (matrices_agree(&ours->rest, &theirs->rest, TOLERANCE * map->model->size)) return true;
    for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++)
        if (!clip->tracks[source][kind] &&
            !channels_agree(map->model->file->nodes.items[node].rest,
                            map->source->file->nodes.items[source].rest, kind,
                            10 * rig_local_tolerance(map->model, node)))
            return false;
    return true;
}

bool can_copy_tracks(arena *memory, const bone_map *map, const rig_fit *fit) {
    if (!fit->is_identity) return false;
    const rig *model = map->model;
    const uint32_t *targets = invert_bone_map(memory, map);
    bool *matters = ALLOC(memory, bool, model->count);
    for (uint32_t i = model->count; i-- > 0;) {
        uint32_t source = map->joints[i].source;
        matters[i] |=
            model->has_skin ? is_compared(map, i) : source != KILN_NONE && source_of(map, i)->moves;
        if (model->nodes[i].parent != KILN_NONE) matters[model->nodes[i].parent] |= matters[i];
        if (source == KILN_NONE) continue;
        if (targets[source] != i || (matters[i] && !has_same_parent(map, targets, i))) return false;
        if (!is_same_format(map) && !is_identity(map, &fit->offsets[i], &model->nodes[i].reference))
            return false;
    }
    bool agree = true;
    EACH(const scene_clip, clip, map->source->file->clips) {
        arena *scratch = arena_begin(memory);
        pose_sampler sampler = pose_sampler_make(scratch, map->source, clip);
        for (uint32_t i = 0; i < model->count && agree; i++)
            if (matters[i] && map->joints[i].source != KILN_NONE)
                agree = untracked_channels_agree(map, &sampler, i);
        arena_end(scratch);
    }
    return agree;
}
