// Poses a crowd with AVX2. Each lane handles an eighth of the characters in order of time, and
// caches the current pair of keys of every track, so it rarely decodes a key. The arithmetic is
// that of track.c, pose.c and math.h, in the same order.
#include "runtime/core/animation/crowd.h"

#ifdef KILN_WITH_AVX2

#include "formats/compiler.h"
#include "runtime/core/animation/keys.h"
#include "runtime/core/animation/track.h"

#include <immintrin.h>

typedef __m256 lanes;

// The same numbers as a kiln_transform.
enum { TRANSLATION = 0, ROTATION = 3, SCALE = 7, TRANSFORM_SIZE = 10 };

typedef struct joint {
    lanes local[TRANSFORM_SIZE], model[3][4];
} joint;

// Each lane's current two keys of a track, which are valid from time `start` up to `end`.
typedef struct key_pairs {
    lanes start, end, from[4], to[4];
    uint32_t key[KILN_CROWD_LANES];
} key_pairs;

typedef struct crowd_state {
    const kiln_asset *asset;
    const kiln_clip *clip;
    joint *joints;
    key_pairs *tracks;
    kiln_pose poses[KILN_CROWD_LANES];
    lanes time;
} crowd_state;

size_t kiln_crowd_lanes_size(const kiln_asset *asset) {
    size_t most_tracks = 0;
    for (size_t i = 0; i < asset->clips.count; i++)
        if (asset->clips.items[i].track_count > most_tracks)
            most_tracks = asset->clips.items[i].track_count;
    return asset->nodes.count * sizeof(joint) + most_tracks * sizeof(key_pairs);
}

KILN_AVX2 static inline lanes splat(float value) { return _mm256_set1_ps(value); }

KILN_AVX2 static inline void set_lane(lanes values[4], int lane, kiln_vec4 value) {
    ((float *)&values[0])[lane] = value.x;
    ((float *)&values[1])[lane] = value.y;
    ((float *)&values[2])[lane] = value.z;
    ((float *)&values[3])[lane] = value.w;
}

KILN_AVX2 static void seek_lane(const crowd_state *w, const kiln_track *track, key_pairs *s,
                                int lane) {
    const kiln_clip *clip = w->clip;
    kiln_clip_keys source = kiln_get_clip_keys(w->asset, clip);
    kiln_keys keys =
        kiln_keys_of(source.data, track, source.times + clip->first_time, clip->time_count);
    float time = w->time[lane], start = s->end[lane];
    uint32_t key = s->key[lane] + 1, last = track->key_count - 1;
    if (key < last && time >= start && time < kiln_key_time(&keys, key + 1)) {
        set_lane(s->from, lane,
                 (kiln_vec4){s->to[0][lane], s->to[1][lane], s->to[2][lane], s->to[3][lane]});
    } else {
        key = kiln_key_before(&keys, kiln_moment_at(w->asset, clip, time).index);
        start = kiln_key_time(&keys, key);
        set_lane(s->from, lane, kiln_key_value(&keys, key));
    }
    set_lane(s->to, lane, kiln_key_value(&keys, key + (key < last)));
    s->key[lane] = key;
    ((float *)&s->start)[lane] = start;
    ((float *)&s->end)[lane] = key < last ? kiln_key_time(&keys, key + 1) : INFINITY;
}

KILN_AVX2 static void seek_tracks(const crowd_state *w) {
    if (!w->clip->track_count) return;
    const kiln_track *tracks = w->asset->tracks.items + w->clip->first_track;
    for (uint32_t i = 0; i < w->clip->track_count; i++) {
        key_pairs *s = &w->tracks[i];
        int outside = _mm256_movemask_ps((lanes)((w->time < s->start) | (w->time >= s->end)));
        for (; outside; outside &= outside - 1)
            seek_lane(w, &tracks[i], s, (int)kiln_count_trailing_zeros((unsigned)outside));
    }
}

KILN_AVX2 static inline lanes dot(const lanes a[4], const lanes b[4]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

KILN_AVX2 static inline void nlerp(const key_pairs *s, lanes amount, lanes rotation[4]) {
    lanes of_from = 1 - amount, q[4];
    lanes of_to = _mm256_blendv_ps(amount, -amount, (lanes)(dot(s->from, s->to) < 0));
    for (int c = 0; c < 4; c++) q[c] = s->from[c] * of_from + s->to[c] * of_to;
    lanes square = dot(q, q), factor = 1 / _mm256_sqrt_ps(square);
    for (int c = 0; c < 4; c++)
        rotation[c] = _mm256_blendv_ps(splat(c == 3), q[c] * factor, (lanes)(square > 1e-30f));
}

KILN_AVX2 static void sample_tracks(const crowd_state *w) {
    if (!w->clip->track_count) return;
    const kiln_track *tracks = w->asset->tracks.items + w->clip->first_track;
    for (uint32_t i = 0; i < w->clip->track_count; i++) {
        const key_pairs *s = &w->tracks[i];
        lanes amount = (w->time - s->start) / (s->end - s->start);
        amount = _mm256_min_ps(_mm256_max_ps(amount, splat(0)), splat(1));
        uint32_t kind = tracks[i].kind, target = tracks[i].target;
        if (kind == KILN_TRACK_ROTATION) {
            nlerp(s, amount, &w->joints[target].local[ROTATION]);
        } else if (kind == KILN_TRACK_MORPH) {
            lanes weight = s->from[0] + (s->to[0] - s->from[0]) * amount;
            for (int lane = 0; lane < KILN_CROWD_LANES; lane++)
                w->poses[lane].morphs[target] = weight[lane];
        } else {
            lanes *value = &w->joints[target].local[kind == KILN_TRACK_SCALE ? SCALE : TRANSLATION];
            for (int c = 0; c < 3; c++) value[c] = s->from[c] + (s->to[c] - s->from[c]) * amount;
        }
    }
}

// Transposes and stores four floats for each lane, at index `at` of that lane's array.
KILN_AVX2 static inline void scatter(const lanes values[4], float *const arrays[KILN_CROWD_LANES],
                                     size_t at) {
    lanes a = _mm256_unpacklo_ps(values[0], values[1]),
          b = _mm256_unpacklo_ps(values[2], values[3]);
    lanes c = _mm256_unpackhi_ps(values[0], values[1]),
          d = _mm256_unpackhi_ps(values[2], values[3]);
    const lanes pairs[4] = {_mm256_shuffle_ps(a, b, 0x44), _mm256_shuffle_ps(a, b, 0xEE),
                            _mm256_shuffle_ps(c, d, 0x44), _mm256_shuffle_ps(c, d, 0xEE)};
    for (int i = 0; i < 4; i++) _mm256_storeu2_m128(arrays[i + 4] + at, arrays[i] + at, pairs[i]);
}

KILN_AVX2 static void store_locals(const crowd_state *w) {
    float *arrays[KILN_CROWD_LANES];
    for (int lane = 0; lane < KILN_CROWD_LANES; lane++)
        arrays[lane] = (float *)w->poses[lane].local;
    for (size_t i = 0, count = w->asset->nodes.count; i < count; i++) {
        const lanes *local = w->joints[i].local;
        scatter(local, arrays, TRANSFORM_SIZE * i);
        scatter(local + 4, arrays, TRANSFORM_SIZE * i + 4);
        scatter(local + 6, arrays, TRANSFORM_SIZE * i + 6);
    }
}

KILN_AVX2 static inline void make_matrix(const lanes local[TRANSFORM_SIZE], lanes m[3][4]) {
    const lanes *t = local + TRANSLATION, *s = local + SCALE;
    lanes x = local[ROTATION], y = local[ROTATION + 1], z = local[ROTATION + 2];
    lanes w = local[ROTATION + 3];
    lanes xx = 2 * x * x, yy = 2 * y * y, zz = 2 * z * z, xy = 2 * x * y, xz = 2 * x * z;
    lanes yz = 2 * y * z, wx = 2 * w * x, wy = 2 * w * y, wz = 2 * w * z;
    const lanes rotation[3][3] = {{1 - yy - zz, xy - wz, xz + wy},
                                  {xy + wz, 1 - xx - zz, yz - wx},
                                  {xz - wy, yz + wx, 1 - xx - yy}};
    for (int r = 0; r < 3; r++) {
        for (int c = 0; c < 3; c++) m[r][c] = rotation[r][c] * s[c];
        m[r][3] = t[r];
    }
}

KILN_AVX2 static inline void multiply_row(const lanes row[4], lanes b[3][4], lanes product[4]) {
    lanes x = row[0], y = row[1], z = row[2], w = row[3];
    for (int c = 0; c < 3; c++) product[c] = x * b[0][c] + y * b[1][c] + z * b[2][c];
    product[3] = x * b[0][3] + y * b[1][3] + z * b[2][3] + w;
}

KILN_AVX2 static void resolve_nodes(const crowd_state *w) {
    float *arrays[KILN_CROWD_LANES];
    for (int lane = 0; lane < KILN_CROWD_LANES; lane++)
        arrays[lane] = (float *)w->poses[lane].model;
    const kiln_node *nodes = w->asset->nodes.items;
    joint *joints = w->joints;
    for (size_t i = 0, count = w->asset->nodes.count; i < count; i++) {
        lanes local[3][4];
        make_matrix(joints[i].local, local);
        uint32_t parent = nodes[i].parent;
        for (size_t r = 0; r < 3; r++) {
            lanes row[4] = {local[r][0], local[r][1], local[r][2], local[r][3]};
            if (parent != KILN_NONE) multiply_row(joints[parent].model[r], local, row);
            for (int c = 0; c < 4; c++) joints[i].model[r][c] = row[c];
            scatter(row, arrays, 12 * i + 4 * r);
        }
    }
}

KILN_AVX2 static void resolve_bindings(const crowd_state *w) {
    float *arrays[KILN_CROWD_LANES];
    for (int lane = 0; lane < KILN_CROWD_LANES; lane++) arrays[lane] = (float *)w->poses[lane].skin;
    const kiln_binding *bindings = w->asset->bindings.items;
    for (size_t i = 0, count = w->asset->bindings.count; i < count; i++) {
        const joint *moving = &w->joints[bindings[i].node];
        lanes to_joint[3][4], row[4];
        for (int r = 0; r < 3; r++)
            for (int c = 0; c < 4; c++) to_joint[r][c] = splat(bindings[i].mesh_to_joint.m[r][c]);
        for (size_t r = 0; r < 3; r++) {
            multiply_row(moving->model[r], to_joint, row);
            scatter(row, arrays, 12 * i + 4 * r);
        }
    }
}

KILN_AVX2 void kiln_crowd_pose_lanes(const kiln_asset *asset, const kiln_clip *clip,
                                     const float *times, kiln_pose *poses, const uint32_t *order,
                                     uint32_t count, void *memory) {
    crowd_state w = {asset, clip, memory,
                     .tracks = (key_pairs *)((joint *)memory + asset->nodes.count)};
    for (size_t i = 0; i < asset->nodes.count; i++) {
        float rest[TRANSFORM_SIZE];
        memcpy(rest, &asset->nodes.items[i].rest, sizeof rest);
        for (int c = 0; c < TRANSFORM_SIZE; c++) w.joints[i].local[c] = splat(rest[c]);
    }
    for (uint32_t i = 0; i < clip->track_count; i++)
        w.tracks[i] = (key_pairs){.start = splat(INFINITY), .end = splat(INFINITY)};

    // Where the members do not divide evenly, the last lanes pose the last one again.
    uint32_t steps = (count + KILN_CROWD_LANES - 1) / KILN_CROWD_LANES;
    for (uint32_t step = 0; step < steps; step++) {
        for (uint32_t lane = 0, at = step; lane < KILN_CROWD_LANES; lane++, at += steps) {
            uint32_t member = order[at < count ? at : count - 1];
            w.poses[lane] = poses[member];
            w.time[lane] = kiln_clamp(times[member], 0, clip->duration);
            for (size_t i = 0; i < asset->morphs.count; i++)
                w.poses[lane].morphs[i] = asset->morphs.items[i].rest_weight;
        }
        seek_tracks(&w);
        sample_tracks(&w);
        store_locals(&w);
        resolve_nodes(&w);
        resolve_bindings(&w);
    }
}

#endif
