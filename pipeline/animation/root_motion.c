// Root motion extraction. At each time, the joint's model-space matrix is factored as motion ·
// remainder. The motion is a horizontal translation and a rotation about +Y, and is the identity at
// time 0. The remainder stays in the joint's tracks.
#include "pipeline/animation/edit.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/scene/track.h"

typedef struct chain_link {
    uint32_t node;
    const scene_track *tracks[3]; // by kind
} chain_link;

// The joint, and then its ancestors.
typedef LIST(chain_link) chain;

static transform sample_local(const scene *model, const chain_link *link, double time,
                              bool before_step) {
    return sample_transform(link->tracks, model->nodes.items[link->node].rest, time, before_step);
}

// Returns the model-space matrix of the joint's parent at a time.
static affine sample_parent(const scene *model, chain links, double time, bool before_step) {
    affine product = AFFINE_IDENTITY;
    for (uint32_t i = 1; i < links.count; i++)
        product = affine_multiply(
            affine_from(sample_local(model, &links.items[i], time, before_step)), product);
    return product;
}

// Returns the first node whose translation is animated, or else the first whose rotation is.
// Parents come before their children.
static uint32_t find_root(const scene_clip *clip) {
    uint32_t first[2] = {KILN_NONE, KILN_NONE};
    EACH(const scene_track, track, clip->tracks) {
        if (track->kind <= KILN_TRACK_ROTATION && track->target < first[track->kind] &&
            track_varies(track))
            first[track->kind] = track->target;
    }
    return first[KILN_TRACK_TRANSLATION] != KILN_NONE ? first[KILN_TRACK_TRANSLATION]
                                                      : first[KILN_TRACK_ROTATION];
}

static chain make_chain(job *work, const scene *model, const scene_clip *clip, uint32_t joint) {
    chain links = {0};
    for (uint32_t node = joint; node != KILN_NONE; node = model->nodes.items[node].parent) {
        chain_link link = {.node = node};
        EACH(const scene_track, track, clip->tracks) {
            if (track->kind <= KILN_TRACK_SCALE && track->target == node)
                link.tracks[track->kind] = track;
        }
        PUSH(work->memory, links, link);
    }
    return links;
}

static sample_time_list list_chain_times(job *work, const scene_clip *clip, chain links) {
    track_list tracks = {0};
    EACH(const chain_link, link, links) {
        for (int kind = 0; kind < 3; kind++)
            if (link->tracks[kind]) PUSH(work->memory, tracks, link->tracks[kind]);
    }
    return list_sample_times(work->memory, clip, tracks, 0);
}

// Replaces the joint's translation and rotation tracks, and adds the root motion track.
static void replace_tracks(job *work, scene_clip *clip, const scene_track added[3]) {
    uint32_t kept = 0;
    EACH(const scene_track, track, clip->tracks) {
        if (track->kind > KILN_TRACK_ROTATION || track->target != added[0].target)
            clip->tracks.items[kept++] = *track;
    }
    clip->tracks.count = kept;
    APPEND(work->memory, clip->tracks, added, 3);
}

void extract_root_motion(job *work, const scene *model, scene_clip *clip, uint32_t joint) {
    if (joint == KILN_NONE) joint = find_root(clip);
    if (joint == KILN_NONE) return;
    chain links = make_chain(work, model, clip, joint);
    sample_time_list times = list_chain_times(work, clip, links);
    scene_track added[3] = {{.kind = KILN_TRACK_TRANSLATION, .target = joint},
                            {.kind = KILN_TRACK_ROTATION, .target = joint},
                            {.kind = KILN_TRACK_ROOT_MOTION, .target = joint}};
    const vec3 up = {0, 1, 0};
    transform start = TRANSFORM_IDENTITY;
    double yaw = 0;
    EACH(const sample_time, at, times) {
        affine parent = sample_parent(model, links, at->time, at->before_step), parent_inverse;
        if (!affine_invert(&parent, &parent_inverse))
            job_fail(work, DIAG_INVALID_DATA, in_file(model->path),
                     "--root-motion: the parent of \"%s\" has a scale of zero",
                     model->nodes.items[joint].name);
        transform local = sample_local(model, links.items, at->time, at->before_step);
        // The up axis in the parent's space. A mirrored parent reverses the direction of rotation.
        vec3 axis = vec3_scale(vec3_normalize(affine_vector(&parent_inverse, up)),
                               copysign(1, affine_determinant(&parent)));
        transform now = {affine_point(&parent, local.translation),
                         quat_multiply(affine_approximate(&parent).rotation, local.rotation),
                         {1, 1, 1}};
        if (at == times.items) start = now;

        quat relative = quat_multiply(now.rotation, quat_inverse(start.rotation));
        yaw += remainder(2 * portable_atan2(relative.y, relative.w) - yaw, 2 * PI);
        vec3 kept = {start.translation.x, now.translation.y, start.translation.z};
        vec3 translation =
            vec3_subtract(now.translation, quat_rotate(quat_from_axis(up, yaw), kept));
        local.translation = affine_point(&parent_inverse, kept);
        local.rotation = quat_multiply(quat_from_axis(axis, -yaw), local.rotation);
        for (int i = 0; i < 2; i++)
            PUSH(work->memory, added[i].keys, key_from(at->time, added[i].kind, local));
        PUSH(work->memory, added[2].keys,
             (scene_key){at->time, {translation.x, 0, translation.z, yaw}});
    }
    replace_tracks(work, clip, added);
}
