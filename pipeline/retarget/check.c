#include "pipeline/retarget/check.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/retarget/copy.h"
#include "pipeline/retarget/matrices.h"

static const double MAX_GROWTH = 4, MAX_STRETCH = 1.25;

// The extremes of one skeleton over a clip, as factors of its reference pose.
typedef struct distortion {
    double growth;     // of the joints' bounds, or of any joint's scale
    double *stretches; // of the bone that ends at each of the model's nodes; always 1 or more
} distortion;

// One of the two skeletons, seen through the model's joints.
typedef struct measured_rig {
    const rig *skeleton;
    const uint32_t *nodes;   // for each of the model's nodes, or KILN_NONE to leave it out
    const uint32_t *parents; // the model's node at which each bone starts, or KILN_NONE
    uint32_t count;
    bool may_be_posed; // then the smallest bounds of any frame count as the reference
} measured_rig;

static double measure_diagonal(const measured_rig *side, const affine *world) {
    kiln_bounds bounds = kiln_bounds_empty();
    for (uint32_t i = 0; i < side->count; i++) {
        uint32_t node = side->nodes[i];
        if (node != KILN_NONE)
            bounds =
                kiln_bounds_include(bounds, narrow(world ? affine_column(&world[node], 3)
                                                         : rig_position(side->skeleton, node)));
    }
    return kiln_distance(bounds.min, bounds.max);
}

static distortion measure_distortion(job *work, arena *memory, const measured_rig *side,
                                     const scene_clip *clip) {
    const rig *skeleton = side->skeleton;
    distortion worst = {1, ALLOC(memory, double, side->count)};
    pose_sampler pose = pose_sampler_make(memory, skeleton, clip);
    // The slack keeps very short bones from counting.
    double diagonal = measure_diagonal(side, NULL), max_diagonal = 0, slack = 0.02 * skeleton->size;
    for (uint32_t frame = 0; frame < clip->duration * clip->frame_rate + 1; frame++) {
        job_check_cancelled(work);
        sample_pose(&pose, frame / clip->frame_rate, false);
        double spread = measure_diagonal(side, pose.world);
        max_diagonal = fmax(max_diagonal, spread);
        if (side->may_be_posed && diagonal > slack)
            diagonal = fmin(diagonal, fmax(spread, 2 * slack));
        for (uint32_t i = 0; i < side->count; i++) {
            uint32_t node = side->nodes[i];
            if (node == KILN_NONE) continue;
            double scale = matrix_scale(&skeleton->nodes[node].reference);
            if (scale > 0)
                worst.growth = fmax(worst.growth, matrix_scale(&pose.world[node]) / scale);
            uint32_t parent =
                side->parents[i] == KILN_NONE ? KILN_NONE : side->nodes[side->parents[i]];
            if (parent == KILN_NONE) continue;
            double now = vec3_distance(affine_column(&pose.world[node], 3),
                                       affine_column(&pose.world[parent], 3));
            double ratio =
                (now + slack) / (vec3_length(rig_vector(skeleton, parent, node)) + slack);
            worst.stretches[i] = fmax(worst.stretches[i], fmax(ratio, 1 / ratio));
        }
    }
    if (diagonal > slack) worst.growth = fmax(worst.growth, max_diagonal / diagonal);
    return worst;
}

// Whether a source joint's distance from its parent is part of the animation. An md5 clip also
// places its body under the origin joint, and its props on joints without children, for the whole
// clip.
static bool is_offset_intended(const bone_map *map, uint32_t joint, bool has_children) {
    const rig_node *nodes = map->source->nodes;
    if (nodes[joint].parent == KILN_NONE) return false;
    if (nodes[joint].moves & 1u << KILN_TRACK_TRANSLATION) return true;
    return string_starts_with(map->source->file->format, "md5") &&
           (!has_children || nodes[nodes[joint].parent].parent == KILN_NONE);
}

void check_transfer(job *work, const bone_map *map, const scene_clip *original,
                    const scene_clip *result) {
    const rig *model = map->model;
    arena *scratch = arena_begin(work->memory);
    uint32_t *ours = ALLOC(scratch, uint32_t, model->count),
             *theirs = ALLOC(scratch, uint32_t, model->count),
             *parents = ALLOC(scratch, uint32_t, model->count);
    bool *is_parent = ALLOC(scratch, bool, model->count);
    for (uint32_t i = 0; i < model->count; i++) {
        theirs[i] = model->nodes[i].is_deforming ? map->joints[i].source : KILN_NONE;
        ours[i] = (model->has_skin ? model->nodes[i].is_deforming : theirs[i] != KILN_NONE)
                      ? i
                      : KILN_NONE;
        uint32_t parent = model->nodes[i].parent;
        parents[i] = parent != KILN_NONE && model->has_skin ? ours[parent] : KILN_NONE;
        if (parents[i] != KILN_NONE) is_parent[parent] |= ours[i] != KILN_NONE;
    }
    distortion after = measure_distortion(
        work, scratch, &(measured_rig){model, ours, parents, model->count, false}, result);
    distortion before = measure_distortion(
        work, scratch,
        &(measured_rig){map->source, theirs, parents, model->count, !map->source->has_skin},
        original);

    source_location where = in_file(map->source->file->path);
    const char *model_name = path_name(model->file->path);
    if (model->has_skin && !(after.growth <= MAX_GROWTH * before.growth))
        job_fail(
            work, DIAG_CLIP_DISTORTS_MODEL, where,
            "clip \"%s\" would make %s %.3g times its size; export the clip with its skeleton, "
            "in the units of the model",
            result->name, model_name, after.growth);
    uint32_t worst = KILN_NONE;
    double worst_excess = MAX_STRETCH;
    for (uint32_t i = 0; i < model->count; i++) {
        if (theirs[i] == KILN_NONE || parents[i] == KILN_NONE) continue;
        // Where the source lacks the parent, its scale may still be what stretches the bone.
        double allowed = theirs[parents[i]] == KILN_NONE && !has_names_only(map->source)
                             ? before.growth
                             : before.stretches[i];
        double excess = after.stretches[i] / fmax(allowed, 1);
        if (is_offset_intended(map, theirs[i], is_parent[i]) || excess <= worst_excess) continue;
        worst = i;
        worst_excess = excess;
    }
    if (worst != KILN_NONE)
        job_warn(work, DIAG_CLIP_DISTORTS_MODEL, where,
                 "clip \"%s\" changes the distance from \"%s\" to \"%s\" in %s by a factor of %.3g",
                 result->name, rig_name(model, parents[worst]), rig_name(model, worst), model_name,
                 after.stretches[worst]);
    else if (!(after.growth <= MAX_GROWTH * before.growth))
        job_warn(work, DIAG_CLIP_DISTORTS_MODEL, where, "clip \"%s\" makes %s %.3g times its size",
                 result->name, model_name, after.growth);
    arena_end(scratch);
}
