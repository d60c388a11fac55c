// Times posing a crowd whose members are each at a different time in one clip. It compares libkiln
// with the plain code that a game would write for uncompressed keys at every frame.
#include "pipeline/cook/cook.h"
#include "pipeline/kinds/model/sources.h"
#include "pipeline/scene/track.h"
#include "tests/bench/programs/support.h"

#include <stdlib.h>

enum { MEMBERS = 1000, STEPS = 120 };

typedef struct plain_key {
    kiln_vec3 translation;
    kiln_quat rotation;
} plain_key;

typedef struct crowd {
    const kiln_asset *asset;
    const plain_key *keys; // by frame, then by node
    uint32_t frame_count;
    float times[MEMBERS];
    void *scratch;
} crowd;

// Samples the source clip at every frame into uncompressed keys.
static void bake_keys(job *work, const scene *model, crowd *members) {
    const scene_clip *clip = model->clips.items;
    size_t nodes = model->nodes.count;
    members->frame_count = (uint32_t)(clip->duration * clip->frame_rate + 1.5);
    plain_key *keys = ALLOC(work->memory, plain_key, members->frame_count * nodes);
    transform *locals = ALLOC(work->memory, transform, nodes);
    for (uint32_t frame = 0; frame < members->frame_count; frame++) {
        for (size_t i = 0; i < nodes; i++) locals[i] = model->nodes.items[i].rest;
        EACH(const scene_track, track, clip->tracks) {
            scene_key key = track_sample(track, frame / clip->frame_rate, false);
            key_apply(&key, track->kind, &locals[track->target]);
        }
        for (size_t i = 0; i < nodes; i++) {
            kiln_transform local = transform_narrow(locals[i]);
            keys[frame * nodes + i] = (plain_key){local.translation, local.rotation};
        }
    }
    members->keys = keys;
}

// Interpolates the uncompressed keys, and computes the model and skin matrices.
static void pose_baseline(const crowd *members, kiln_pose *poses) {
    const kiln_asset *asset = members->asset;
    size_t nodes = asset->nodes.count;
    for (size_t member = 0; member < MEMBERS; member++) {
        kiln_pose pose = poses[member];
        float position = members->times[member] * asset->clips.items->frame_rate;
        uint32_t frame = (uint32_t)kiln_min(position, (float)(members->frame_count - 2));
        float amount = position - (float)frame;
        const plain_key *a = members->keys + frame * nodes, *b = a + nodes;
        for (size_t i = 0; i < nodes; i++) {
            pose.local[i] = (kiln_transform){kiln_lerp(a[i].translation, b[i].translation, amount),
                                             kiln_quat_lerp(a[i].rotation, b[i].rotation, amount),
                                             {1, 1, 1}};
        }
        for (size_t i = 0; i < nodes; i++) {
            kiln_affine local = kiln_affine_from(pose.local[i]);
            uint32_t parent = asset->nodes.items[i].parent;
            pose.model[i] =
                parent == KILN_NONE ? local : kiln_affine_multiply(&pose.model[parent], &local);
        }
        for (size_t i = 0; i < asset->bindings.count; i++) {
            const kiln_binding *binding = &asset->bindings.items[i];
            pose.skin[i] =
                kiln_affine_multiply(&pose.model[binding->node], &binding->mesh_to_joint);
        }
    }
}

static void pose_one_by_one(const crowd *members, kiln_pose *poses) {
    for (size_t member = 0; member < MEMBERS; member++) {
        kiln_pose_sample(members->asset, 0, members->times[member], &poses[member]);
        kiln_pose_resolve(members->asset, &poses[member]);
    }
}

static void pose_as_crowd(const crowd *members, kiln_pose *poses) {
    kiln_pose_crowd(members->asset, 0, members->times, poses, MEMBERS, members->scratch);
}

// Returns the mean CPU time of one step with `pose`. Every method gets the same clip times.
static double time_posing(crowd *members, void (*pose)(const crowd *members, kiln_pose *poses),
                          kiln_pose *poses) {
    uint64_t state = 1;
    float duration = members->asset->clips.items->duration;
    for (size_t i = 0; i < MEMBERS; i++) members->times[i] = duration * (float)next_random(&state);
    double start = cpu_seconds();
    for (int step = 0; step < STEPS; step++) {
        for (size_t i = 0; i < MEMBERS; i++) {
            float next_time = members->times[i] + 1.0f / 60;
            members->times[i] = next_time < duration ? next_time : next_time - duration;
        }
        pose(members, poses);
    }
    return (cpu_seconds() - start) / STEPS;
}

static kiln_pose *make_poses(job *work, const kiln_asset *asset) {
    size_t size = kiln_pose_size(asset);
    char *memory = arena_alloc(work->memory, MEMBERS, size);
    kiln_pose *poses = ALLOC(work->memory, kiln_pose, MEMBERS);
    for (size_t i = 0; i < MEMBERS; i++) poses[i] = kiln_pose_make(asset, memory + i * size);
    return poses;
}

// Returns the largest distance between the two results for any skinning joint, as a fraction of the
// model's diagonal.
static double max_joint_error(const kiln_asset *asset, const kiln_pose *a, const kiln_pose *b) {
    float error = 0;
    for (size_t member = 0; member < MEMBERS; member++)
        for (size_t i = 0; i < asset->bindings.count; i++) {
            kiln_affine to_mesh = kiln_affine_identity();
            kiln_affine_invert(&asset->bindings.items[i].mesh_to_joint, &to_mesh);
            kiln_vec3 joint = kiln_affine_column(&to_mesh, 3);
            error = fmaxf(error, kiln_distance(kiln_affine_point(&a[member].skin[i], joint),
                                               kiln_affine_point(&b[member].skin[i], joint)));
        }
    return error / kiln_distance(asset->model.items->bounds.min, asset->model.items->bounds.max);
}

static void compare(job *work, char **operands) {
    string_list sources = {(const char **)operands, 1, 1};
    cook_request request = {.sources = sources};
    request.settings = settings_with(work->memory, request.settings, &TEXTURE_STORAGE_OPTIONS,
                                     "no-textures", "true");
    model_options options = resolve_model_options(work->memory, &request);
    kiln_asset asset = cook_in_memory(work, &request);
    scene model = load_sources(work, sources, &options, NULL);
    if (model.clips.count == 0)
        job_fail(work, DIAG_NO_CLIPS, in_file(work->path), "the model has no clip");
    crowd members = {.asset = &asset,
                     .scratch =
                         arena_alloc(work->memory, kiln_crowd_scratch_size(&asset, MEMBERS), 1)};
    bake_keys(work, &model, &members);
    kiln_pose *kiln_poses = make_poses(work, &asset), *plain = make_poses(work, &asset);
    for (long run = strtol(operands[1], NULL, 10); run > 0; run--) {
        report("singly", time_posing(&members, pose_one_by_one, kiln_poses));
        report("crowd", time_posing(&members, pose_as_crowd, kiln_poses));
        report("plain", time_posing(&members, pose_baseline, plain));
    }
    report("gap", max_joint_error(&asset, kiln_poses, plain));
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "MODEL RUNS", compare); }
