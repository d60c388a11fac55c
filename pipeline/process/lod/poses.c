// Chooses poses for judging LODs, by farthest-point sampling of the frames of a model's clips.
#include "pipeline/process/lod/poses.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/scene/track.h"

#include <kiln/math.h>
#include <string.h>

static const double BEND_DEGREES = 60;

// Candidate poses, each a run of one local transform for each node. The first is the rest pose.
typedef LIST(kiln_transform) frame_list;

static kiln_vec2 *find_morph_ranges(arena *memory, const scene *model) {
    kiln_vec2 *ranges = ALLOC(memory, kiln_vec2, model->morphs.count);
    for (uint32_t i = 0; i < model->morphs.count; i++) {
        float rest = (float)model->morphs.items[i].rest_weight;
        ranges[i] = (kiln_vec2){kiln_min(0, rest), kiln_max(1, rest)};
    }
    EACH(const scene_clip, clip, model->clips) {
        EACH(const scene_track, track, clip->tracks) {
            for (uint32_t k = 0; track->kind == KILN_TRACK_MORPH && k < track->keys.count; k++) {
                kiln_vec2 *range = &ranges[track->target];
                float weight = (float)track->keys.items[k].value[0];
                *range = (kiln_vec2){kiln_min(range->x, weight), kiln_max(range->y, weight)};
            }
        }
    }
    return ranges;
}

static void add_frame(arena *memory, frame_list *frames, const scene *model, const scene_clip *clip,
                      double time) {
    transform *local = ALLOC(memory, transform, model->nodes.count);
    for (uint32_t n = 0; n < model->nodes.count; n++) local[n] = model->nodes.items[n].rest;
    for (uint32_t i = 0; clip && i < clip->tracks.count; i++) {
        const scene_track *track = &clip->tracks.items[i];
        if (track->kind > KILN_TRACK_SCALE) continue;
        scene_key key = track_sample(track, time, false);
        key_apply(&key, track->kind, &local[track->target]);
    }
    for (uint32_t n = 0; n < model->nodes.count; n++)
        PUSH(memory, *frames, transform_narrow(local[n]));
    arena_free(memory, local);
}

static double count_intervals(const scene_clip *clip) {
    return fmax(ceil(clip->duration * fmax(clip->frame_rate, 30)), 16);
}

// Samples every frame of every clip, or evenly spaced ones if there are very many.
static frame_list sample_frames(arena *memory, const scene *model) {
    double total = 0, budget = fmin(fmax(3e5 / model->nodes.count, 128), 4096);
    EACH(const scene_clip, clip, model->clips) {
        total += count_intervals(clip);
    }
    frame_list frames = {0};
    add_frame(memory, &frames, model, NULL, 0);
    EACH(const scene_clip, clip, model->clips) {
        uint32_t intervals = (uint32_t)ceil(count_intervals(clip) * fmin(1, budget / total));
        for (uint32_t i = 0; i <= intervals; i++)
            add_frame(memory, &frames, model, clip, clip->duration * i / intervals);
    }
    return frames;
}

// Returns, for each node, the factor that makes a squared translation comparable to a squared
// angle.
static float *compute_translation_weights(arena *memory, frame_list frames, uint32_t node_count) {
    float *weights = ALLOC(memory, float, node_count);
    for (uint32_t i = 0; i < frames.count; i++)
        weights[i % node_count] =
            kiln_max(weights[i % node_count], kiln_length(frames.items[i].translation));
    for (uint32_t n = 0; n < node_count; n++)
        weights[n] = weights[n] > 1e-12f ? 1 / (weights[n] * weights[n]) : 0;
    return weights;
}

static float squared_difference(const kiln_transform *a, const kiln_transform *b,
                                float translation_weight) {
    float cosine = kiln_quat_dot(a->rotation, b->rotation);
    kiln_vec3 moved = kiln_subtract(a->translation, b->translation),
              scaled = kiln_subtract(a->scale, b->scale);
    return 4 * (1 - cosine * cosine) + translation_weight * kiln_dot(moved, moved) +
           kiln_dot(scaled, scaled);
}

// Each step takes the frame in which some joint is furthest from all of its chosen transforms, so
// every joint's extremes are among the first.
static void choose_frames(arena *memory, frame_list frames, uint32_t node_count,
                          uint32_t chosen[LOD_POSE_COUNT]) {
    const float *weights = compute_translation_weights(memory, frames, node_count);
    float *gaps = ALLOC(memory, float, frames.count);
    chosen[0] = 0;
    for (uint32_t pose = 1; pose < LOD_POSE_COUNT; pose++) {
        const kiln_transform *latest = frames.items + (size_t)chosen[pose - 1] * node_count;
        uint32_t furthest = 0;
        for (uint32_t first = 0; first < frames.count; first += node_count)
            for (uint32_t n = 0, i = first; n < node_count; n++, i++) {
                float gap = squared_difference(&frames.items[i], &latest[n], weights[n]);
                if (pose == 1 || gap < gaps[i]) gaps[i] = gap;
                if (gaps[i] > gaps[furthest]) furthest = i;
            }
        chosen[pose] = furthest / node_count;
    }
}

// Marks the joints of the meshes that no clip bends. A clip that moves only a root bends nothing.
static bool *find_joints_to_bend(arena *memory, const scene *model) {
    bool *varies = ALLOC(memory, bool, model->nodes.count);
    bool *is_joint = ALLOC(memory, bool, model->nodes.count);
    bool *is_below_joint = ALLOC(memory, bool, model->nodes.count);
    EACH(const scene_clip, clip, model->clips) {
        EACH(const scene_track, track, clip->tracks) {
            if (track->kind <= KILN_TRACK_SCALE) varies[track->target] |= track_varies(track);
        }
    }
    EACH(const scene_mesh, mesh, model->meshes) {
        EACH(const scene_binding, binding, mesh->bindings) {
            is_joint[binding->node] = true;
        }
    }
    for (uint32_t n = 0; n < model->nodes.count; n++) {
        uint32_t parent = model->nodes.items[n].parent;
        is_below_joint[n] = parent != KILN_NONE && (is_joint[parent] || is_below_joint[parent]);
    }
    EACH(const scene_mesh, mesh, model->meshes) {
        uint32_t bent = 0, moved = 0;
        EACH(const scene_binding, binding, mesh->bindings) {
            bent += varies[binding->node] && is_below_joint[binding->node];
            moved += varies[binding->node];
        }
        for (uint32_t i = 0; (bent || moved > 1) && i < mesh->bindings.count; i++)
            is_joint[mesh->bindings.items[i].node] = false;
    }
    return is_joint;
}

// Returns a bend about one of a set of axes that a Fibonacci spiral spreads over the sphere. Each
// node goes through the whole set, in an order of its own.
static quat make_bend(uint32_t pose, uint32_t node) {
    uint32_t hash = (node + 1) * 0x9E3779B1u;
    uint32_t index = (pose * (hash >> 26 | 1) + (hash >> 16)) % LOD_POSE_COUNT;
    double z = 1 - (2.0 * index + 1) / LOD_POSE_COUNT, radius = sqrt(1 - z * z);
    double angle = index * PI * (3 - sqrt(5));
    return quat_from_axis((vec3){radius * portable_cos(angle), radius * portable_sin(angle), z},
                          BEND_DEGREES * RADIANS_PER_DEGREE);
}

lod_poses choose_lod_poses(job *work, const scene *model) {
    lod_poses poses = {.morph_ranges = find_morph_ranges(work->memory, model)};
    bool is_skinned = false;
    EACH(const scene_mesh, mesh, model->meshes) {
        is_skinned |= mesh->bindings.count > 0;
    }
    if (!is_skinned) return poses;
    arena *scratch = arena_begin(work->memory);
    uint32_t node_count = model->nodes.count, chosen[LOD_POSE_COUNT];
    frame_list frames = sample_frames(scratch, model);
    choose_frames(scratch, frames, node_count, chosen);
    const bool *bends = find_joints_to_bend(scratch, model);
    for (uint32_t pose = 0; pose < LOD_POSE_COUNT; pose++) {
        kiln_affine *matrices = poses.matrices[pose] = ALLOC(work->memory, kiln_affine, node_count);
        for (uint32_t n = 0; n < node_count; n++) {
            kiln_transform local = frames.items[(size_t)chosen[pose] * node_count + n];
            if (pose > 0 && bends[n]) {
                quat q = make_bend(pose, n);
                local.rotation = kiln_quat_multiply(
                    local.rotation, (kiln_quat){(float)q.x, (float)q.y, (float)q.z, (float)q.w});
            }
            matrices[n] = kiln_affine_from(local);
            uint32_t parent = model->nodes.items[n].parent;
            if (parent != KILN_NONE)
                matrices[n] = kiln_affine_multiply(&matrices[parent], &matrices[n]);
        }
    }
    arena_end(scratch);
    return poses;
}
