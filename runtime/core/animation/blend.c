// Pose blending: weighted averages, masked blends and additive layers.
#include <kiln/animation.h>

#include "runtime/core/animation/track.h"

#include <kiln/math.h>

static double valid_weight(float weight) { return weight > 0 && isfinite(weight) ? weight : 0; }

static void accumulate(const kiln_asset *asset, const kiln_pose *part, float weight,
                       kiln_pose *sum) {
    for (size_t i = 0; i < asset->nodes.count; i++) {
        const kiln_transform *from = &part->local[i];
        kiln_transform *to = &sum->local[i];
        to->translation = kiln_add_scaled(to->translation, from->translation, weight);
        to->scale = kiln_add_scaled(to->scale, from->scale, weight);
        // Flip each quaternion into the same hemisphere as the running sum.
        kiln_quat p = to->rotation, q = from->rotation;
        float w = kiln_quat_dot(p, q) < 0 ? -weight : weight;
        to->rotation = (kiln_quat){p.x + q.x * w, p.y + q.y * w, p.z + q.z * w, p.w + q.w * w};
    }
    for (size_t i = 0; i < asset->morphs.count; i++) sum->morphs[i] += part->morphs[i] * weight;
}

void kiln_pose_mix(const kiln_asset *asset, const kiln_clip_weight *clips, size_t count,
                   kiln_pose *pose, kiln_pose *scratch) {
    double total = 0;
    for (size_t i = 0; i < count; i++) total += valid_weight(clips[i].weight);
    if (total == 0) {
        kiln_pose_rest(asset, pose);
        return;
    }
    for (size_t i = 0; i < asset->nodes.count; i++) pose->local[i] = (kiln_transform){0};
    for (size_t i = 0; i < asset->morphs.count; i++) pose->morphs[i] = 0;
    for (size_t i = 0; i < count; i++) {
        if (valid_weight(clips[i].weight) == 0) continue;
        kiln_pose_sample(asset, clips[i].clip, clips[i].time, scratch);
        accumulate(asset, scratch, (float)(clips[i].weight / total), pose);
    }
    for (size_t i = 0; i < asset->nodes.count; i++)
        pose->local[i].rotation = kiln_quat_normalize(pose->local[i].rotation);
}

size_t kiln_mask_count(const kiln_asset *asset) { return asset->nodes.count + asset->morphs.count; }

void kiln_mask_body_part(const kiln_asset *asset, uint32_t joint, uint32_t fade_joints,
                         float *mask) {
    float ramp_step = 1 / ((float)fade_joints + 1);
    for (size_t i = 0; i < kiln_mask_count(asset); i++) mask[i] = 0;
    for (size_t i = joint; i < asset->nodes.count; i++) {
        const kiln_node *node = &asset->nodes.items[i];
        float parent_weight = node->parent == KILN_NONE ? 0 : mask[node->parent];
        if (i != joint && parent_weight == 0) continue;
        // A helper node takes its parent's weight, and does not count as a step of the ramp.
        mask[i] = parent_weight + (i != joint && node->flags & KILN_NODE_HELPER ? 0 : ramp_step);
        if (mask[i] > 1 - ramp_step / 2) mask[i] = 1;
    }
}

static float masked_weight(float weight, const float *mask, size_t index) {
    return mask ? weight * mask[index] : weight;
}

void kiln_pose_blend(const kiln_asset *asset, kiln_pose *pose, const kiln_pose *other, float weight,
                     const float *mask) {
    weight = kiln_clamp(weight, 0, 1);
    for (size_t i = 0; i < asset->nodes.count; i++) {
        float amount = masked_weight(weight, mask, i);
        if (!(amount > 0)) continue;
        const kiln_transform *a = &pose->local[i], *b = &other->local[i];
        pose->local[i] = (kiln_transform){kiln_lerp(a->translation, b->translation, amount),
                                          kiln_quat_lerp(a->rotation, b->rotation, amount),
                                          kiln_lerp(a->scale, b->scale, amount)};
    }
    for (size_t i = 0; i < asset->morphs.count; i++)
        pose->morphs[i] += (other->morphs[i] - pose->morphs[i]) *
                           masked_weight(weight, mask, asset->nodes.count + i);
}

static kiln_vec4 rest_value(const kiln_asset *asset, const kiln_track *track) {
    if (track->kind == KILN_TRACK_MORPH)
        return (kiln_vec4){.x = asset->morphs.items[track->target].rest_weight};
    const kiln_transform *rest = &asset->nodes.items[track->target].rest;
    kiln_quat q = rest->rotation;
    kiln_vec3 v = track->kind == KILN_TRACK_SCALE ? rest->scale : rest->translation;
    return track->kind == KILN_TRACK_ROTATION ? (kiln_vec4){q.x, q.y, q.z, q.w}
                                              : (kiln_vec4){v.x, v.y, v.z, 0};
}

// The same axis, and `weight` times the angle of the shortest arc.
static kiln_quat scale_rotation(kiln_quat q, float weight) {
    kiln_vec3 axis = kiln_scale(kiln_v3(q.x, q.y, q.z), q.w < 0 ? -1.0f : 1.0f);
    return kiln_quat_from_axis(kiln_normalize(axis),
                               2 * weight * atan2f(kiln_length(axis), fabsf(q.w)));
}

static float scale_factor(float value, float base, float weight) {
    return base != 0 ? 1 + (value / base - 1) * weight : 1;
}

static void add_delta(kiln_transform *local, kiln_track_kind kind, kiln_vec4 now, kiln_vec4 base,
                      float weight) {
    if (kind == KILN_TRACK_TRANSLATION) {
        local->translation = kiln_add_scaled(
            local->translation, kiln_v3(now.x - base.x, now.y - base.y, now.z - base.z), weight);
    } else if (kind == KILN_TRACK_SCALE) {
        local->scale.x *= scale_factor(now.x, base.x, weight);
        local->scale.y *= scale_factor(now.y, base.y, weight);
        local->scale.z *= scale_factor(now.z, base.z, weight);
    } else {
        kiln_quat change = kiln_quat_multiply((kiln_quat){-base.x, -base.y, -base.z, base.w},
                                              (kiln_quat){now.x, now.y, now.z, now.w});
        local->rotation = kiln_quat_normalize(
            kiln_quat_multiply(local->rotation, scale_rotation(change, weight)));
    }
}

void kiln_pose_add(const kiln_asset *asset, kiln_pose *pose, kiln_clip_weight clip,
                   const float *mask) {
    if (clip.clip >= asset->clips.count || !isfinite(clip.weight)) return;
    const kiln_clip *record = &asset->clips.items[clip.clip];
    kiln_moment moment = kiln_moment_at(asset, record, clip.time),
                start = kiln_moment_at(asset, record, 0);
    for (uint32_t i = 0; i < record->track_count; i++) {
        const kiln_track *track = &asset->tracks.items[record->first_track + i];
        bool is_morph = track->kind == KILN_TRACK_MORPH;
        float weight =
            masked_weight(clip.weight, mask, (is_morph ? asset->nodes.count : 0) + track->target);
        if (weight == 0) continue;
        kiln_vec4 now = kiln_track_sample(track, &moment);
        kiln_vec4 base = record->flags & KILN_CLIP_ADDITIVE ? kiln_track_sample(track, &start)
                                                            : rest_value(asset, track);
        if (is_morph)
            pose->morphs[track->target] += (now.x - base.x) * weight;
        else
            add_delta(&pose->local[track->target], track->kind, now, base, weight);
    }
}
