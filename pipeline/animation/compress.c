// Error-bounded clip compression. Each track gets an error budget in metres, which its sensitivity
// converts into a tolerance on its values. Budgets start large. The encoded clip is compared with
// its source, and wherever a node's error is too large, the budgets of its own and its ancestors'
// tracks are reduced. That repeats until every node is within the limit.
#include "pipeline/animation/compress.h"

#include "pipeline/animation/clip_error.h"
#include "pipeline/animation/track_encoder.h"
#include "pipeline/scene/track.h"

#include <stdlib.h>

// The fraction of the allowed error that compression uses. The rest covers vertex quantization, and
// the times between samples.
static const double SAFETY_FACTOR = 0.93;

enum { SMALL_STEP_ROUNDS = 8, MAX_ROUNDS = 24 };

typedef struct track_state {
    dense_track dense;
    double sensitivity; // metres of vertex error per unit of error in the track's values
    double budget;      // the error budget, in metres
    bool is_stale,
        is_dropped; // whether it must be encoded again; whether the rest pose replaces it
    encoded_track encoded;
    uint32_t *time_indices; // for each dense key, its index in the clip's times
} track_state;

typedef struct clip_compressor {
    job *work;
    arena *scratch;
    const scene *model;
    const scene_clip *clip;
    double target; // the largest vertex error to accept, in metres
    LIST(track_state) tracks;
    time_list times; // of every key that might be kept
} clip_compressor;

static double max_abs_component(const double v[3]) {
    return fmax(fabs(v[0]), fmax(fabs(v[1]), fabs(v[2])));
}

typedef struct node_extent {
    double offset, scale; // the node's largest local translation and scale in the clip
    double total_scale;   // `scale` times the scales of all its ancestors
    double radius;        // the local-space radius of all that it and its descendants move
} node_extent;

// Returns, for each node, upper bounds on its translation, scale and radius over the clip.
static node_extent *measure_extents(const clip_compressor *compressor,
                                    const influence_bounds *influence) {
    const scene *model = compressor->model;
    node_extent *extents = ALLOC(compressor->scratch, node_extent, model->nodes.count);
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        const transform *rest = &model->nodes.items[i].rest;
        extents[i].offset = vec3_length(rest->translation);
        extents[i].scale =
            max_abs_component((double[]){rest->scale.x, rest->scale.y, rest->scale.z});
    }
    EACH(const scene_track, track, compressor->clip->tracks) {
        EACH(const scene_key, key, track->keys) {
            const double *v = key->value;
            if (track->kind == KILN_TRACK_TRANSLATION)
                extents[track->target].offset =
                    fmax(extents[track->target].offset, vec3_length((vec3){v[0], v[1], v[2]}));
            if (track->kind == KILN_TRACK_SCALE)
                extents[track->target].scale =
                    fmax(extents[track->target].scale, max_abs_component(v));
        }
    }
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        uint32_t parent = model->nodes.items[i].parent;
        extents[i].total_scale =
            extents[i].scale * (parent == KILN_NONE ? 1 : extents[parent].total_scale);
    }
    for (uint32_t i = model->nodes.count; i-- > 0;) {
        kiln_bounds box = influence->boxes[i];
        double own =
            box.min.x <= box.max.x
                ? kiln_length(kiln_bounds_centre(box)) + kiln_distance(box.min, box.max) / 2
                : 0.03 * influence->diagonal / fmax(extents[i].total_scale, 1e-4);
        extents[i].radius = fmax(extents[i].radius, own);
        uint32_t parent = model->nodes.items[i].parent;
        if (parent != KILN_NONE)
            extents[parent].radius = fmax(extents[parent].radius,
                                          extents[i].offset + extents[i].scale * extents[i].radius);
    }
    return extents;
}

// Returns how many metres a vertex can move for one unit of error in the track's values.
static double track_sensitivity(const clip_compressor *compressor, const scene_track *track,
                                const node_extent *extents, const influence_bounds *influence) {
    if (track->kind == KILN_TRACK_MORPH)
        return fmax(influence->morph_sensitivities[track->target], influence->diagonal / 100);
    if (track->kind == KILN_TRACK_ROOT_MOTION) return fmax(influence->diagonal, 1) * 4;
    uint32_t parent = compressor->model->nodes.items[track->target].parent;
    const node_extent *own = &extents[track->target];
    double parent_scale = parent == KILN_NONE ? 1 : extents[parent].total_scale;
    return track->kind == KILN_TRACK_TRANSLATION
               ? parent_scale
               : own->radius * (track->kind == KILN_TRACK_SCALE ? parent_scale : own->total_scale);
}

static scene_key rest_value(const scene *model, const dense_track *track) {
    if (track->kind == KILN_TRACK_MORPH)
        return (scene_key){0, {model->morphs.items[track->target].rest_weight}};
    return key_from(0, track->kind, model->nodes.items[track->target].rest);
}

// Returns whether replacing the track by the rest pose moves no vertex by more than `metres`.
static bool stays_at_rest(const clip_compressor *compressor, const track_state *state,
                          double metres) {
    return state->dense.kind != KILN_TRACK_ROOT_MOTION &&
           track_distance_from(&state->dense, rest_value(compressor->model, &state->dense).value) *
                   state->sensitivity <=
               metres;
}

// Resamples every track. Constant tracks are reduced to one key, and those that equal the rest pose
// are left out.
static void prepare_tracks(clip_compressor *compressor, const influence_bounds *influence) {
    const double negligible = compressor->target / 1000;
    const node_extent *extents = measure_extents(compressor, influence);
    // The root motion goes last, where the format wants it.
    for (int last = 0; last < 2; last++) {
        EACH(const scene_track, track, compressor->clip->tracks) {
            if ((track->kind == KILN_TRACK_ROOT_MOTION) != last) continue;
            track_state state = {
                .sensitivity =
                    fmax(track_sensitivity(compressor, track, extents, influence), 1e-12),
                .budget = compressor->target * 1.5,
                .is_stale = true};
            state.dense = densify_track(compressor->scratch, track, compressor->clip->duration,
                                        compressor->target / 20 / state.sensitivity);
            if (track_distance_from(&state.dense, state.dense.keys.items[0].value) *
                    state.sensitivity <=
                negligible)
                state.dense.keys.count = 1;
            if (!stays_at_rest(compressor, &state, negligible))
                PUSH(compressor->scratch, compressor->tracks, state);
        }
    }
}

// A key's time. The second key of a step has the same time as the first, and sorts after it.
typedef struct key_time {
    float time;
    uint32_t after_step;
} key_time;

static int compare_key_times(const void *a, const void *b) {
    const key_time *left = a, *right = b;
    if (left->time != right->time) return left->time < right->time ? -1 : 1;
    return (int)left->after_step - (int)right->after_step;
}

static key_time key_time_of(const dense_track *track, uint32_t key) {
    const scene_key *keys = track->keys.items;
    return (key_time){(float)keys[key].time, key > 0 && keys[key - 1].time == keys[key].time};
}

// Builds the sorted list of all tracks' distinct key times, and finds each key's index in it.
static void index_times(clip_compressor *compressor) {
    LIST(key_time) key_times = {0};
    PUSH(compressor->scratch, key_times, (key_time){0, 0});
    EACH(const track_state, state, compressor->tracks) {
        for (uint32_t key = 0; key < state->dense.keys.count; key++)
            PUSH(compressor->scratch, key_times, key_time_of(&state->dense, key));
    }
    qsort(key_times.items, key_times.count, sizeof(key_time), compare_key_times);
    for (uint32_t i = 0; i < key_times.count; i++) {
        if (i > 0 && compare_key_times(&key_times.items[compressor->times.count - 1],
                                       &key_times.items[i]) == 0)
            continue;
        key_times.items[compressor->times.count] = key_times.items[i];
        PUSH(compressor->scratch, compressor->times, key_times.items[i].time);
    }
    EACH(track_state, state, compressor->tracks) {
        state->time_indices = ALLOC(compressor->scratch, uint32_t, state->dense.keys.count);
        for (uint32_t key = 0; key < state->dense.keys.count; key++) {
            key_time wanted = key_time_of(&state->dense, key);
            const key_time *found = bsearch(&wanted, key_times.items, compressor->times.count,
                                            sizeof(key_time), compare_key_times);
            state->time_indices[key] = (uint32_t)(found - key_times.items);
        }
    }
}

static sample_plan plan_clip_samples(const clip_compressor *compressor, uint32_t total_nodes) {
    dense_track_list tracks = {0};
    EACH(const track_state, state, compressor->tracks) {
        PUSH(compressor->scratch, tracks, &state->dense);
    }
    return plan_samples(compressor->scratch, compressor->model, compressor->clip, tracks,
                        compressor->times, total_nodes);
}

// Encodes the tracks whose budgets have changed.
static void encode_stale_tracks(clip_compressor *compressor) {
    EACH(track_state, state, compressor->tracks) {
        if (!state->is_stale) continue;
        state->is_stale = false;
        state->is_dropped = stays_at_rest(compressor, state, state->budget / 2);
        arena_free(compressor->scratch, state->encoded.kept);
        arena_free(compressor->scratch, state->encoded.values.items);
        state->encoded = state->is_dropped ? (encoded_track){0}
                                           : encode_track(compressor->scratch, &state->dense,
                                                          state->budget / state->sensitivity,
                                                          compressor->times.count);
    }
}

// Builds a clip from the encoded tracks. Only times that a kept key uses are stored.
static cooked_clip assemble_clip(const clip_compressor *compressor, arena *memory) {
    cooked_clip clip = {
        .record = {.duration = (float)compressor->clip->duration, .root_motion = KILN_NONE}};
    uint32_t *time_remap = ALLOC(memory, uint32_t, compressor->times.count);
    time_remap[0] = 1;
    EACH(const track_state, state, compressor->tracks) {
        for (uint32_t i = 0; i < state->encoded.record.key_count; i++)
            time_remap[state->time_indices[state->encoded.kept[i]]] = 1;
    }
    for (uint32_t i = 0; i < compressor->times.count; i++)
        if (time_remap[i])
            time_remap[i] = APPEND(memory, clip.times, &compressor->times.items[i], 1);

    EACH(const track_state, state, compressor->tracks) {
        if (state->is_dropped) continue;
        kiln_track track = state->encoded.record;
        track.offset = clip.data.count;
        size_t index_size = kiln_track_index_size(track.key_count, clip.times.count);
        for (uint32_t i = 0; i < track.key_count; i++)
            APPEND(memory, clip.data, &time_remap[state->time_indices[state->encoded.kept[i]]],
                   index_size);
        APPEND(memory, clip.data, state->encoded.values.items, state->encoded.values.count);
        if (track.kind == KILN_TRACK_ROOT_MOTION) clip.record.root_motion = clip.tracks.count;
        clip.record.track_count += track.kind != KILN_TRACK_ROOT_MOTION;
        PUSH(memory, clip.tracks, track);
    }
    APPEND(memory, clip.data, NULL, KILN_KEY_DATA_SLACK);
    clip.record.time_count = clip.times.count;
    return clip;
}

// Reduces the budget of every track that contributes to an error above the target. A node's error
// comes from its own tracks and those of its ancestors.
static void reduce_budgets(clip_compressor *compressor, double *errors, double worst, int round) {
    const scene *model = compressor->model;
    for (uint32_t i = model->nodes.count; i-- > 0;) {
        uint32_t parent = model->nodes.items[i].parent;
        if (parent != KILN_NONE) errors[parent] = fmax(errors[parent], errors[i]);
    }
    EACH(track_state, state, compressor->tracks) {
        double error = state->dense.kind == KILN_TRACK_MORPH ? worst : errors[state->dense.target];
        if (error <= compressor->target || state->dense.kind == KILN_TRACK_ROOT_MOTION) continue;
        // Error is not monotonic in the budget, so early rounds take small steps. Later rounds take
        // large ones, to converge.
        double wanted = compressor->target / error;
        state->budget *= round < SMALL_STEP_ROUNDS ? fmin(sqrt(wanted), 0.93) : fmin(wanted, 0.7);
        state->is_stale = true;
    }
}

// Encodes, measures and reduces budgets until the error is within the target or stops falling.
// Returns the final error.
static double encode_within_target(clip_compressor *compressor, clip_comparison *compare) {
    double *errors = ALLOC(compressor->scratch, double, compressor->model->nodes.count),
           worst[MAX_ROUNDS];
    for (int round = 0;; round++) {
        encode_stale_tracks(compressor);
        arena *trial = arena_begin(compressor->scratch);
        cooked_clip candidate = assemble_clip(compressor, trial);
        worst[round] = measure_clip_error(compare, &candidate, errors);
        arena_end(trial);
        // If three large steps barely help, the error is float rounding, which more bits cannot
        // fix.
        bool is_stuck = round >= SMALL_STEP_ROUNDS + 2 && worst[round] > 0.97 * worst[round - 3];
        if (worst[round] <= compressor->target || is_stuck || round + 1 == MAX_ROUNDS)
            return worst[round];
        reduce_budgets(compressor, errors, worst[round], round + 1);
    }
}

cooked_clip compress_clip(job *work, const animated_model *whole, const scene_clip *source,
                          double relative_error) {
    job_begin_step(work, "clips");
    arena *scratch = arena_begin(work->memory);
    const clip_subset subset = clip_subset_make(scratch, whole, source);
    const scene *model = &subset.model;
    const scene_clip *clip = &subset.clip;
    const influence_bounds *influence = &subset.influence;
    double allowed_error = relative_error * influence->diagonal;
    clip_compressor compressor = {.work = work, .scratch = scratch, .model = model, .clip = clip};
    // If the model gets smaller during the clip, the error is relative to its smallest size.
    compressor.target = SAFETY_FACTOR * relative_error *
                        smallest_diagonal(compressor.scratch, model, clip, influence);
    prepare_tracks(&compressor, influence);
    index_times(&compressor);
    clip_comparison compare =
        clip_comparison_make(compressor.scratch, model, clip, &subset.skeleton, influence,
                             plan_clip_samples(&compressor, whole->model->nodes.count));
    double worst = encode_within_target(&compressor, &compare);
    if (worst > allowed_error)
        job_warn(work, DIAG_CLIP_ERROR_EXCEEDED, in_file(model->path),
                 "clip \"%s\" has an error of up to %.3g m, where %.3g m is allowed: that is the "
                 "limit of float precision at this distance and speed",
                 clip->name, worst, allowed_error);

    cooked_clip result = assemble_clip(&compressor, work->memory);
    kiln_clip *record = &result.record;
    record->bounds = measure_clip_bounds(compressor.scratch, &compare, &result);
    record->flags = clip->flags;
    record->frame_rate = (float)clip->frame_rate;
    record->error = (float)worst;
    result.data.count -= KILN_KEY_DATA_SLACK;
    EACH(kiln_track, track, result.tracks) {
        track->target =
            (track->kind == KILN_TRACK_MORPH ? subset.morphs : subset.nodes).items[track->target];
    }
    record->raw_size = whole->raw_frame_size * (uint64_t)(clip->duration * clip->frame_rate + 1.5);
    record->packed_size = sizeof *record + result.times.count * sizeof(float) +
                          result.tracks.count * sizeof(kiln_track) + result.data.count +
                          clip->events.count * sizeof(kiln_event);
    arena_end(compressor.scratch);
    return result;
}
