// Creates, samples and resolves poses. This is the scalar code, and it dispatches to pose_avx2.c.
#include "runtime/core/animation/pose.h"

#include <kiln/math.h>

size_t kiln_pose_size(const kiln_asset *asset) {
    size_t size = (asset->nodes.count + asset->bindings.count) * sizeof(kiln_affine) +
                  asset->nodes.count * sizeof(kiln_transform) + asset->morphs.count * sizeof(float);
    return size ? size : sizeof(float);
}

kiln_pose kiln_pose_make(const kiln_asset *asset, void *memory) {
    kiln_pose pose = {.model = memory};
    pose.skin = pose.model + asset->nodes.count;
    pose.local = (kiln_transform *)(pose.skin + asset->bindings.count);
    pose.morphs = (float *)(pose.local + asset->nodes.count);
    kiln_pose_rest(asset, &pose);
    kiln_pose_resolve(asset, &pose);
    return pose;
}

void kiln_pose_rest(const kiln_asset *asset, kiln_pose *pose) {
    for (size_t i = 0; i < asset->nodes.count; i++) pose->local[i] = asset->nodes.items[i].rest;
    for (size_t i = 0; i < asset->morphs.count; i++)
        pose->morphs[i] = asset->morphs.items[i].rest_weight;
}

void kiln_sample_scalar(const kiln_asset *asset, const kiln_clip *clip, uint32_t first,
                        const kiln_moment *moment, kiln_pose *pose) {
    for (uint32_t i = first; i < clip->track_count; i++) {
        const kiln_track *track = &asset->tracks.items[clip->first_track + i];
        kiln_set_target(pose, track, kiln_track_sample(track, moment));
    }
}

void kiln_pose_sample(const kiln_asset *asset, uint32_t clip, float time, kiln_pose *pose) {
    kiln_pose_rest(asset, pose);
    if (clip >= asset->clips.count) return;
    const kiln_clip *record = &asset->clips.items[clip];
    kiln_moment moment = kiln_moment_at(asset, record, time);
    uint32_t done = 0;
#ifdef KILN_WITH_AVX2
    if (kiln_has_avx2()) done = kiln_sample_avx2(asset, record, &moment, pose);
#endif
    kiln_sample_scalar(asset, record, done, &moment, pose);
}

void kiln_resolve_scalar(const kiln_asset *asset, kiln_pose *pose) {
    for (size_t i = 0; i < asset->nodes.count; i++) {
        kiln_affine local = kiln_affine_from(pose->local[i]);
        uint32_t parent = asset->nodes.items[i].parent;
        pose->model[i] =
            parent == KILN_NONE ? local : kiln_affine_multiply(&pose->model[parent], &local);
    }
    for (size_t i = 0; i < asset->bindings.count; i++) {
        const kiln_binding *binding = &asset->bindings.items[i];
        pose->skin[i] = kiln_affine_multiply(&pose->model[binding->node], &binding->mesh_to_joint);
    }
}

void kiln_pose_resolve(const kiln_asset *asset, kiln_pose *pose) {
#ifdef KILN_WITH_AVX2
    if (kiln_has_avx2()) {
        kiln_resolve_avx2(asset, pose);
        return;
    }
#endif
    kiln_resolve_scalar(asset, pose);
}

float kiln_morph_target_weight(const kiln_morph_target *target, float morph_weight) {
    float rise = (morph_weight - target->start) / (target->peak - target->start);
    if (rise < 0) return target->flags & KILN_MORPH_TARGET_FIRST ? rise : 0;
    if (rise <= 1 || target->flags & KILN_MORPH_TARGET_LAST) return rise;
    float fall = (target->end - morph_weight) / (target->end - target->peak);
    return target->flags & KILN_MORPH_TARGET_BEFORE_LAST ? fall : kiln_max(fall, 0);
}
