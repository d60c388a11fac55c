// Poses a crowd, each member at a time of its own: with libkiln, and with the plain code that a
// game would write for a key of floats at every frame.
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

static void take_keys(job *work, const scene *model, crowd *c) {
    const scene_clip *clip = model->clips.items;
    size_t nodes = model->nodes.count;
    c->frame_count = (uint32_t)(clip->duration * clip->frame_rate + 1.5);
    plain_key *keys = ALLOC(work->memory, plain_key, c->frame_count * nodes);
    transform *locals = ALLOC(work->memory, transform, nodes);
    for (uint32_t frame = 0; frame < c->frame_count; frame++) {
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
    c->keys = keys;
}

static void pose_plainly(const crowd *c, kiln_pose *poses) {
    const kiln_asset *asset = c->asset;
    size_t nodes = asset->nodes.count;
    for (size_t member = 0; member < MEMBERS; member++) {
        kiln_pose pose = poses[member];
        float position = c->times[member] * asset->clips.items->frame_rate;
        uint32_t frame = (uint32_t)kiln_min(position, (float)(c->frame_count - 2));
        float amount = position - (float)frame;
        const plain_key *a = c->keys + frame * nodes, *b = a + nodes;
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

static void pose_singly(const crowd *c, kiln_pose *poses) {
    for (size_t member = 0; member < MEMBERS; member++) {
        kiln_pose_sample(c->asset, 0, c->times[member], &poses[member]);
        kiln_pose_resolve(c->asset, &poses[member]);
    }
}

static void pose_together(const crowd *c, kiln_pose *poses) {
    kiln_pose_crowd(c->asset, 0, c->times, poses, MEMBERS, c->scratch);
}

// Returns the seconds of one step. Every way is given the same times.
static double play(crowd *c, void (*pose)(const crowd *c, kiln_pose *poses), kiln_pose *poses) {
    uint64_t state = 1;
    float duration = c->asset->clips.items->duration;
    for (size_t i = 0; i < MEMBERS; i++) c->times[i] = duration * (float)next_random(&state);
    double start = seconds_used();
    for (int step = 0; step < STEPS; step++) {
        for (size_t i = 0; i < MEMBERS; i++) {
            float later = c->times[i] + 1.0f / 60;
            c->times[i] = later < duration ? later : later - duration;
        }
        pose(c, poses);
    }
    return (seconds_used() - start) / STEPS;
}

static kiln_pose *make_poses(job *work, const kiln_asset *asset) {
    size_t size = kiln_pose_size(asset);
    char *memory = arena_alloc(work->memory, MEMBERS, size);
    kiln_pose *poses = ALLOC(work->memory, kiln_pose, MEMBERS);
    for (size_t i = 0; i < MEMBERS; i++) poses[i] = kiln_pose_make(asset, memory + i * size);
    return poses;
}

// Between the places of any joint that moves vertices, as a part of the model's diagonal.
static double largest_gap(const kiln_asset *asset, const kiln_pose *a, const kiln_pose *b) {
    float gap = 0;
    for (size_t member = 0; member < MEMBERS; member++)
        for (size_t i = 0; i < asset->bindings.count; i++) {
            kiln_affine to_mesh = kiln_affine_identity();
            kiln_affine_invert(&asset->bindings.items[i].mesh_to_joint, &to_mesh);
            kiln_vec3 joint = kiln_affine_column(&to_mesh, 3);
            gap = fmaxf(gap, kiln_distance(kiln_affine_point(&a[member].skin[i], joint),
                                           kiln_affine_point(&b[member].skin[i], joint)));
        }
    return gap / kiln_distance(asset->model.items->bounds.min, asset->model.items->bounds.max);
}

static void compare(job *work, char **operands) {
    string_list sources = {(const char **)operands, 1, 1};
    cook_options options = default_options();
    options.no_textures = true;
    kiln_asset asset = cook_in_memory(work, sources, &options);
    scene model =
        load_sources(work, sources, file_read(work, work->memory, operands[0]), &options, NULL);
    if (model.clips.count == 0)
        job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path), "the model has no clip");
    crowd c = {.asset = &asset,
               .scratch = arena_alloc(work->memory, kiln_crowd_scratch_size(&asset, MEMBERS), 1)};
    take_keys(work, &model, &c);
    kiln_pose *own = make_poses(work, &asset), *plain = make_poses(work, &asset);
    for (long run = strtol(operands[1], NULL, 10); run > 0; run--) {
        report("singly", play(&c, pose_singly, own));
        report("crowd", play(&c, pose_together, own));
        report("plain", play(&c, pose_plainly, plain));
    }
    report("gap", largest_gap(&asset, own, plain));
}

int main(int count, char **words) { return run_benchmark(count, words, "MODEL RUNS", compare); }
