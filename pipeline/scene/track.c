#include "pipeline/scene/track.h"

#include <float.h>
#include <stdlib.h>

scene_key key_from(double time, kiln_track_kind kind, transform value) {
    quat q = value.rotation;
    if (kind == KILN_TRACK_ROTATION) return (scene_key){time, {q.x, q.y, q.z, q.w}};
    vec3 v = kind == KILN_TRACK_SCALE ? value.scale : value.translation;
    return (scene_key){time, {v.x, v.y, v.z, 0}};
}

void key_apply(const scene_key *key, kiln_track_kind kind, transform *value) {
    const double *v = key->value;
    if (kind == KILN_TRACK_ROTATION)
        value->rotation = (quat){v[0], v[1], v[2], v[3]};
    else
        *(kind == KILN_TRACK_SCALE ? &value->scale : &value->translation) =
            (vec3){v[0], v[1], v[2]};
}

scene_track *clip_add_node_tracks(job *work, scene_clip *clip, uint32_t node) {
    for (kiln_track_kind kind = KILN_TRACK_TRANSLATION; kind <= KILN_TRACK_SCALE; kind++)
        PUSH(work->memory, clip->tracks, (scene_track){.kind = kind, .target = node});
    return &LAST(clip->tracks) - 2;
}

void node_tracks_push(job *work, scene_track tracks[3], double time, transform value) {
    for (int i = 0; i < 3; i++)
        PUSH(work->memory, tracks[i].keys, key_from(time, tracks[i].kind, value));
}

scene_key key_interpolate(const scene_key *a, const scene_key *b, kiln_track_kind kind,
                          double amount) {
    scene_key result = {.time = a->time + (b->time - a->time) * amount};
    const double *u = a->value, *v = b->value;
    if (kind == KILN_TRACK_ROTATION) {
        quat q = quat_slerp((quat){u[0], u[1], u[2], u[3]}, (quat){v[0], v[1], v[2], v[3]}, amount);
        return (scene_key){result.time, {q.x, q.y, q.z, q.w}};
    }
    for (int c = 0; c < 4; c++) result.value[c] = u[c] + (v[c] - u[c]) * amount;
    return result;
}

// Finds the surrounding keys by binary search, and interpolates between them.
scene_key track_sample(const scene_track *track, double time, bool before_step) {
    const scene_key *keys = track->keys.items;
    uint32_t next = 0;
    for (uint32_t end = track->keys.count; next < end;) {
        uint32_t middle = next + (end - next) / 2;
        if (keys[middle].time < time || (keys[middle].time == time && !before_step))
            next = middle + 1;
        else
            end = middle;
    }
    scene_key result = keys[next ? next - 1 : 0];
    if (next > 0 && next < track->keys.count && time > result.time)
        result = key_interpolate(&keys[next - 1], &keys[next], track->kind,
                                 (time - result.time) / (keys[next].time - result.time));
    result.time = time;
    return result;
}

transform sample_transform(const scene_track *const tracks[3], transform rest, double time,
                           bool before_step) {
    for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++) {
        if (!tracks[kind]) continue;
        scene_key key = track_sample(tracks[kind], time, before_step);
        key_apply(&key, kind, &rest);
    }
    return rest;
}

typedef struct candidate_time {
    double time;
    bool is_step, is_frame;
} candidate_time;

static int compare_times(const void *a, const void *b) {
    double left = ((const candidate_time *)a)->time, right = ((const candidate_time *)b)->time;
    return (left > right) - (left < right);
}

sample_time_list list_sample_times(arena *memory, const scene_clip *clip, track_list tracks,
                                   double min_gap) {
    const double same_time = 1e-7;
    LIST(candidate_time) all = {0};
    for (uint32_t frame = 0; frame < clip->duration * clip->frame_rate; frame++)
        PUSH(memory, all, (candidate_time){frame / clip->frame_rate, false, true});
    PUSH(memory, all, (candidate_time){clip->duration, false, true});
    for (uint32_t t = 0; t < tracks.count; t++) {
        const scene_key *keys = tracks.items[t]->keys.items;
        for (uint32_t i = 0; i < tracks.items[t]->keys.count; i++) {
            bool is_step = i > 0 && keys[i - 1].time == keys[i].time;
            // Baked clips have a key on every frame, which need not be sorted again.
            double frames = keys[i].time * clip->frame_rate;
            bool is_on_frame =
                fabs(frames - floor(frames + 0.5)) < 1e-3 * min_gap * clip->frame_rate;
            if (keys[i].time > 0 && keys[i].time <= clip->duration && (is_step || !is_on_frame))
                PUSH(memory, all, (candidate_time){keys[i].time, is_step, false});
        }
    }
    qsort(all.items, all.count, sizeof *all.items, compare_times);
    sample_time_list times = {0};
    for (uint32_t i = 0, end; i < all.count; i = end) {
        candidate_time next = all.items[i];
        bool is_frame = false;
        for (end = i; end < all.count && all.items[end].time < all.items[i].time + same_time;
             end++) {
            is_frame |= all.items[end].is_frame;
            if (all.items[end].is_step) next = all.items[end];
        }
        if (next.is_step) PUSH(memory, times, (sample_time){next.time, true});
        if (next.is_step || is_frame || !times.count || next.time >= LAST(times).time + min_gap)
            PUSH(memory, times, (sample_time){next.time, false});
    }
    arena_free(memory, all.items);
    return times;
}

bool track_varies(const scene_track *track) {
    EACH(const scene_key, key, track->keys) {
        for (int c = 0; c < 4; c++)
            if (fabs(key->value[c] - track->keys.items[0].value[c]) > 1e-5) return true;
    }
    return false;
}

void clip_check(job *work, source_location where, const scene_clip *clip) {
    if (!(clip->duration * clip->frame_rate <= MAX_CLIP_FRAMES &&
          clip->duration <= MAX_CLIP_FRAMES))
        job_fail(work, DIAG_LIMIT_EXCEEDED, where,
                 "clip \"%s\" is %.0f seconds long, and the limit is %d frames", clip->name,
                 clip->duration, MAX_CLIP_FRAMES);
    EACH(const scene_track, track, clip->tracks) {
        EACH(const scene_key, key, track->keys) {
            const double *v = key->value;
            if (!(fabs(v[0]) + fabs(v[1]) + fabs(v[2]) + fabs(v[3]) + fabs(key->time) < FLT_MAX))
                job_fail(work, DIAG_INVALID_DATA, where,
                         "clip \"%s\" has a key at %g s that is not a finite number", clip->name,
                         key->time);
        }
    }
}

static int compare_gaps(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

// Uses the median interval between keys.
double clip_guess_frame_rate(job *work, const scene_clip *clip) {
    LIST(double) gaps = {0};
    EACH(const scene_track, track, clip->tracks) {
        for (uint32_t i = 1; i < track->keys.count; i++) {
            double gap = track->keys.items[i].time - track->keys.items[i - 1].time;
            if (gap > 0) PUSH(work->memory, gaps, gap);
        }
    }
    double rate = 0;
    if (gaps.count) {
        qsort(gaps.items, gaps.count, sizeof(double), compare_gaps);
        rate = floor(1 / gaps.items[gaps.count / 2] + 0.5);
    }
    arena_free(work->memory, gaps.items);
    // Sparse keys do not indicate a frame rate, so the default is used.
    return rate >= 10 && rate <= 240 ? rate : 30;
}
