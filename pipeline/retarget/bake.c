#include "pipeline/retarget/bake.h"

#include "pipeline/retarget/matrices.h"
#include "pipeline/scene/limits.h"
#include "pipeline/scene/track.h"

typedef struct same_rig_solver {
    const bone_map *map;
    const rig_fit *fit;
} same_rig_solver;

static void solve_same_rig(void *context, const pose_sampler *source, affine *world) {
    const same_rig_solver *solver = context;
    for (uint32_t i = 0; i < solver->map->model->count; i++) {
        uint32_t from = solver->map->joints[i].source;
        if (from != KILN_NONE)
            world[i] =
                affine_multiply(solver->fit->to_model,
                                affine_multiply(source->world[from], solver->fit->offsets[i]));
    }
}

pose_solver make_same_rig_solver(arena *memory, const bone_map *map, const rig_fit *fit) {
    bool *is_driven = ALLOC(memory, bool, map->model->count);
    for (uint32_t i = 0; i < map->model->count; i++) {
        const rig_node *node = &map->model->nodes[i];
        uint32_t from = map->joints[i].source;
        is_driven[i] = from != KILN_NONE &&
                       (node->is_joint || node->is_deforming || map->source->nodes[from].moves);
    }
    same_rig_solver solver = {map, fit};
    return (pose_solver){solve_same_rig, COPY(memory, &solver, 1), is_driven};
}

// Decomposes a local matrix so that it follows on from the previous key. A mirror stays on the same
// axis, and a joint that is scaled to nothing keeps its rotation.
static transform decompose_after(affine local, transform previous, vec3 rest_scale) {
    vec3 signs = {copysign(1, rest_scale.x), copysign(1, rest_scale.y), copysign(1, rest_scale.z)};
    local = affine_multiply(local, affine_from((transform){{0, 0, 0}, QUAT_IDENTITY, signs}));
    transform result = affine_approximate(&local);
    result.scale = vec3_multiply(result.scale, signs);
    quat q = result.rotation;
    if (matrix_scale(&local) == 0)
        result.rotation = previous.rotation;
    else if (quat_dot(q, previous.rotation) < 0)
        result.rotation = (quat){-q.x, -q.y, -q.z, -q.w};
    return result;
}

// Replaces `world` by what the local transforms really give, so that a joint makes up for any shear
// that its parent could not store.
static void convert_to_local(const rig *model, const bool *is_driven, affine *world,
                             transform *local) {
    for (uint32_t i = 0; i < model->count; i++) {
        const scene_node *node = &model->file->nodes.items[i];
        affine parent = node->parent == KILN_NONE ? AFFINE_IDENTITY : world[node->parent], inverse;
        if (is_driven[i] && affine_invert(&parent, &inverse))
            local[i] =
                decompose_after(affine_multiply(inverse, world[i]), local[i], node->rest.scale);
        world[i] = affine_multiply(parent, affine_from(local[i]));
    }
}

static bool stays_at(const scene_track *track, transform fixed, double tolerance) {
    transform value = fixed;
    EACH(const scene_key, key, track->keys) {
        key_apply(key, track->kind, &value);
        if (!channels_agree(fixed, value, track->kind, tolerance)) return false;
    }
    return true;
}

static void add_track(job *work, const rig *model, scene_track track, scene_clip *result) {
    transform rest = model->file->nodes.items[track.target].rest, first = rest;
    double tolerance = 0.1 * rig_local_tolerance(model, track.target);
    if (stays_at(&track, rest, tolerance)) return;
    key_apply(track.keys.items, track.kind, &first);
    if (stays_at(&track, first, tolerance)) track.keys.count = 1;
    track.keys.items = COPY(work->memory, track.keys.items, track.keys.count);
    track.keys.capacity = track.keys.count;
    PUSH(work->memory, result->tracks, track);
}

void bake_clip(job *work, const bone_map *map, const pose_solver *solver, const scene_clip *clip,
               scene_clip *result) {
    const rig *model = map->model;
    arena *scratch = arena_begin(work->memory);
    track_list sampled = {0};
    EACH(const scene_track, track, clip->tracks) {
        if (track->kind <= KILN_TRACK_SCALE) PUSH(scratch, sampled, track);
    }
    sample_time_list times = list_sample_times(scratch, clip, sampled, 0.1 / clip->frame_rate);
    check_pose_count(work, in_file(map->source->file->path), times.count,
                     model->count + map->source->count);

    pose_sampler source = pose_sampler_make(scratch, map->source, clip);
    affine *world = ALLOC(scratch, affine, model->count);
    transform *local = ALLOC(scratch, transform, model->count);
    scene_track *tracks = ALLOC(scratch, scene_track, (size_t)3 * model->count);
    for (uint32_t i = 0; i < model->count; i++) local[i] = model->file->nodes.items[i].rest;
    EACH(const sample_time, at, times) {
        job_check_cancelled(work);
        sample_pose(&source, at->time, at->before_step);
        solver->solve(solver->context, &source, world);
        convert_to_local(model, solver->is_driven, world, local);
        for (uint32_t i = 0; i < 3 * model->count; i++)
            if (solver->is_driven[i / 3])
                PUSH(scratch, tracks[i].keys, key_from(at->time, i % 3, local[i / 3]));
    }
    for (uint32_t i = 0; i < 3 * model->count; i++) {
        tracks[i].kind = i % 3;
        tracks[i].target = i / 3;
        if (tracks[i].keys.count) add_track(work, model, tracks[i], result);
    }
    arena_end(scratch);
}
