// Binds shared clips to a model. The result is a copy of the model's views, with new arrays of
// clips, tracks, events and strings. Its tracks target the model's nodes, and their keys stay in
// the blobs.
#include <kiln/shared_clips.h>

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/core/animation/skin_extents.h"
#include "runtime/core/animation/track.h"
#include "runtime/core/open_asset.h"

#include <kiln/math.h>

#include <string.h>

// The arrays of the result. They are filled in two passes, and the first only counts.
typedef struct bound_arrays {
    kiln_clip *clips; // NULL in the first pass, as the others are
    kiln_clip_keys *keys;
    kiln_track *tracks;
    kiln_event *events;
    char *strings;
    size_t clip_count, track_count, event_count, string_count;
} bound_arrays;

static void add_track(bound_arrays *out, kiln_track track) {
    if (out->tracks) out->tracks[out->track_count] = track;
    out->track_count++;
}

// Returns the track with the model's node or morph as its target, which may be KILN_NONE.
static kiln_track remap_track(const kiln_skeleton_match *match, kiln_track track) {
    if (match)
        track.target = (track.kind == KILN_TRACK_MORPH ? match->model_morphs
                                                       : match->model_nodes)[track.target];
    return track;
}

static kiln_track make_constant_track(uint32_t node, kiln_track_kind kind, kiln_transform value) {
    kiln_track track = {
        .target = node, .kind = (uint8_t)kind, .rebuilt = KILN_TRACK_ALL_STORED, .key_count = 1};
    if (kind == KILN_TRACK_ROTATION)
        memcpy(track.base, &value.rotation, sizeof value.rotation);
    else
        memcpy(track.base, kind == KILN_TRACK_SCALE ? &value.scale : &value.translation,
               sizeof(kiln_vec3));
    return track;
}

// A clip has no track for what stays at the blob's rest pose. This adds a constant one wherever the
// model's rest pose is not exactly the same.
static void add_constant_tracks(bound_arrays *out, const kiln_skeleton_match *match,
                                const kiln_clip *clip) {
    const kiln_asset *blob = match->blob;
    uint8_t *animated_kinds = memset(match->flags, 0, blob->nodes.count);
    for (uint32_t i = 0; i < clip->track_count; i++) {
        const kiln_track *track = &blob->tracks.items[clip->first_track + i];
        if (track->kind != KILN_TRACK_MORPH)
            animated_kinds[track->target] |= (uint8_t)(1u << track->kind);
    }
    for (size_t i = 0; i < blob->nodes.count; i++) {
        uint32_t node = match->model_nodes[i];
        for (kiln_track_kind kind = 0; node != KILN_NONE && kind <= KILN_TRACK_SCALE; kind++) {
            kiln_track theirs = make_constant_track(node, kind, blob->nodes.items[i].rest),
                       ours = make_constant_track(node, kind, match->model->nodes.items[node].rest);
            bool differs = false;
            for (int c = 0; c < 4; c++) differs |= theirs.base[c] != ours.base[c];
            if (differs && !(animated_kinds[i] >> kind & 1)) add_track(out, theirs);
        }
    }
}

// Adds the tracks of `clip`, and updates `bound` to refer to them.
static void add_tracks(bound_arrays *out, const kiln_asset *source,
                       const kiln_skeleton_match *match, const kiln_clip *clip, kiln_clip *bound) {
    bound->first_track = (uint32_t)out->track_count;
    for (uint32_t i = 0; i < clip->track_count; i++) {
        kiln_track track = remap_track(match, source->tracks.items[clip->first_track + i]);
        if (track.target != KILN_NONE) add_track(out, track);
    }
    if (match) add_constant_tracks(out, match, clip);
    bound->track_count = (uint32_t)(out->track_count - bound->first_track);
    if (clip->root_motion == KILN_NONE) return;
    kiln_track motion = remap_track(match, source->tracks.items[clip->root_motion]);
    if (motion.target == KILN_NONE) motion.target = 0;
    bound->root_motion = (uint32_t)out->track_count;
    add_track(out, motion);
}

// Adds the clips of the model itself if `match` is NULL, and otherwise those of a blob.
static void add_clips(bound_arrays *out, const kiln_asset *source,
                      const kiln_skeleton_match *match) {
    // A constant track has no bits, but the sampler still loads a word.
    static const uint8_t no_keys[KILN_KEY_DATA_SLACK];
    kiln_text first_string = (kiln_text)out->string_count;
    if (out->strings)
        memcpy(out->strings + out->string_count, source->strings.items, source->strings.count);
    out->string_count += source->strings.count;
    for (size_t i = 0; i < source->clips.count; i++, out->clip_count++) {
        const kiln_clip *clip = &source->clips.items[i];
        kiln_clip bound = *clip;
        bound.name += first_string;
        if (bound.alias) bound.alias += first_string;
        if (first_string) bound.bone_map = 0; // only the model's own bone maps are kept
        bound.first_event = (uint32_t)out->event_count;
        out->event_count += clip->event_count;
        add_tracks(out, source, match, clip, &bound);
        if (!out->clips) continue;
        for (uint32_t e = 0; e < clip->event_count; e++) {
            kiln_event event = source->events.items[clip->first_event + e];
            out->events[bound.first_event + e] =
                (kiln_event){event.name + first_string, event.time};
        }
        kiln_clip_keys keys = kiln_get_clip_keys(source, clip);
        if (keys.data_size < sizeof no_keys)
            keys = (kiln_clip_keys){keys.times, no_keys, sizeof no_keys};
        out->clips[out->clip_count] = bound;
        out->keys[out->clip_count] = keys;
    }
}

// A vertex's error and position are affine in its offset from its joints. So if the skin is
// `excess` times as far out as the cooker assumed, the error and the bounds grow by at most that
// factor. Vertices that the clip does not move stay within the model's own bounds.
static void fit_clip_to_skin(kiln_clip *clip, float excess, kiln_bounds rest_bounds) {
    kiln_vec3 centre = kiln_bounds_centre(clip->bounds);
    clip->error *= excess;
    clip->bounds =
        kiln_bounds_union(rest_bounds, (kiln_bounds){kiln_lerp(centre, clip->bounds.min, excess),
                                                     kiln_lerp(centre, clip->bounds.max, excess)});
}

typedef struct clip_binder {
    const kiln_asset *const *blobs;
    size_t blob_count;
    kiln_skeleton_match match;
    kiln_skin_extents extents;
} clip_binder;

static bool add_all_clips(clip_binder *binder, bound_arrays *out, kiln_error *error) {
    kiln_skeleton_match *match = &binder->match;
    add_clips(out, match->model, NULL);
    for (size_t i = 0; i < binder->blob_count; i++) {
        size_t first = out->clip_count;
        match->blob = binder->blobs[i];
        if (!kiln_match_skeletons(match, error)) return false;
        add_clips(out, match->blob, match);
        if (!out->clips) continue;
        float excess = kiln_get_skin_excess(&binder->extents, match);
        for (size_t clip = first; clip < out->clip_count; clip++)
            fit_clip_to_skin(&out->clips[clip], excess, match->model->model.items->bounds);
    }
    return true;
}

static kiln_asset *create_bound_asset(clip_binder *binder, kiln_allocator allocator,
                                      kiln_error *error) {
    bound_arrays sizes = {0};
    if (!add_all_clips(binder, &sizes, error)) return NULL;
    uint64_t size = sizeof(open_asset) +
                    (uint64_t)sizes.clip_count * (sizeof(kiln_clip) + sizeof(kiln_clip_keys)) +
                    (uint64_t)sizes.track_count * sizeof(kiln_track) +
                    (uint64_t)sizes.event_count * sizeof(kiln_event) + sizes.string_count;
    if (size > INT32_MAX) {
        kiln_fail(error, KILN_ERROR_MEMORY, "the bound clips would need over 2 GB");
        return NULL;
    }
    open_asset *asset = kiln_allocate(&allocator, (size_t)size, error);
    if (!asset) return NULL;
    bound_arrays out = {.clips = (kiln_clip *)(asset + 1)};
    out.keys = (kiln_clip_keys *)(out.clips + sizes.clip_count);
    out.tracks = (kiln_track *)(out.keys + sizes.clip_count);
    out.events = (kiln_event *)(out.tracks + sizes.track_count);
    out.strings = (char *)(out.events + sizes.event_count);
    kiln_measure_skin(binder->match.model, &binder->extents);
    add_all_clips(binder, &out, NULL);

    *asset = (open_asset){.views = *binder->match.model, .allocator = allocator};
    kiln_asset *views = &asset->views;
    views->clips.items = out.clips, views->clips.count = out.clip_count;
    views->clip_keys.items = out.keys, views->clip_keys.count = out.clip_count;
    views->tracks.items = out.tracks, views->tracks.count = out.track_count;
    views->events.items = out.events, views->events.count = out.event_count;
    views->strings.items = out.strings, views->strings.count = out.string_count;
    return views;
}

static bool check_arguments(const kiln_asset *model, const kiln_asset *const *blobs, size_t count,
                            kiln_error *error) {
    if (!model || model->model.count == 0 || model->nodes.count == 0)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "clips can be bound only to a model");
    for (size_t i = 0; i < count; i++) {
        const kiln_asset *blob = blobs[i];
        if (!blob || blob->clips.count == 0)
            return kiln_fail(error, KILN_ERROR_ARGUMENT, "blob %zu has no clips to bind", i);
        bool is_shared = blob->nodes.count > 0;
        for (size_t node = 0; node < blob->nodes.count; node++)
            is_shared &= blob->nodes.items[node].skin_radius > 0;
        if (!is_shared)
            return kiln_fail(error, KILN_ERROR_ARGUMENT,
                             "clip \"%.90s\" was not compressed for sharing; cook its file again "
                             "with `--clips-only`",
                             kiln_string(blob, blob->clips.items->name));
    }
    return true;
}

kiln_asset *kiln_bind_clips(const kiln_asset *model, const kiln_asset *const *blobs, size_t count,
                            const kiln_bind_options *options, kiln_error *error) {
    kiln_bind_options resolved = options ? *options : (kiln_bind_options){0};
    if (!check_arguments(model, blobs, count, error)) return NULL;
    size_t nodes = 0, morphs = 0; // the most in any blob
    for (size_t i = 0; i < count; i++) {
        if (blobs[i]->nodes.count > nodes) nodes = blobs[i]->nodes.count;
        if (blobs[i]->morphs.count > morphs) morphs = blobs[i]->morphs.count;
    }
    size_t pose_size = kiln_pose_size(model), words = 2 * model->nodes.count + nodes + morphs;
    char *scratch =
        kiln_allocate(&resolved.allocator, pose_size + words * sizeof(uint32_t) + nodes, error);
    if (!scratch) return NULL;
    clip_binder binder = {
        blobs,
        count,
        {.model = model, .skip_missing = resolved.skip_missing},
        {.rest = kiln_pose_make(model, scratch), .radii = (float *)(scratch + pose_size)}};
    binder.match.blob_nodes = (uint32_t *)(binder.extents.radii + model->nodes.count);
    binder.match.model_nodes = binder.match.blob_nodes + model->nodes.count;
    binder.match.model_morphs = binder.match.model_nodes + nodes;
    binder.match.flags = (uint8_t *)(binder.match.model_morphs + morphs);
    kiln_asset *bound = create_bound_asset(&binder, resolved.allocator, error);
    kiln_release(resolved.allocator, scratch);
    return bound;
}
