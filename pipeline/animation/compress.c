// Each track gets a share of the allowed error, which its lever turns into a tolerance on its own
// values. The shares start generous. The clip is then played against its source, and wherever a
// node is too far off, the shares of the tracks above it shrink, until no node is.
#include "pipeline/animation/compress.h"

#include "pipeline/animation/measure.h"
#include "pipeline/animation/track_encoder.h"
#include "pipeline/scene/track.h"

#include <stdlib.h>

// The rest is for the quantizing of vertices, and for the instants between those measured.
static const double SAFE_PART = 0.93;

enum { GENTLE_ROUNDS = 8, MAX_ROUNDS = 24 };

typedef struct entry {
    dense_track dense;
    double lever; // metres for each unit of error in its values
    double share; // metres
    bool is_stale, is_dropped;
    encoded_track encoded;
    uint32_t *time_indices; // for each dense key, its place among all the clip's times
} entry;

typedef struct compressor {
    job *work;
    arena *scratch;
    const scene *model;
    const scene_clip *clip;
    double target;
    LIST(entry) entries;
    time_list times; // of every key that might be kept
} compressor;

static double largest_part(const double v[3]) {
    return fmax(fabs(v[0]), fmax(fabs(v[1]), fabs(v[2])));
}

typedef struct extent {
    double offset, scale; // the largest that the node's own take
    double stretch;       // `scale` times that of all above it
    double radius;        // of all that it moves, in its own space
} extent;

static extent *measure_extents(const compressor *c, const reach *reaches) {
    const scene *model = c->model;
    extent *extents = ALLOC(c->scratch, extent, model->nodes.count);
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        const transform *rest = &model->nodes.items[i].rest;
        extents[i].offset = vec3_length(rest->translation);
        extents[i].scale = largest_part((double[]){rest->scale.x, rest->scale.y, rest->scale.z});
    }
    EACH(const scene_track, track, c->clip->tracks) {
        EACH(const scene_key, key, track->keys) {
            const double *v = key->value;
            if (track->kind == KILN_TRACK_TRANSLATION)
                extents[track->target].offset =
                    fmax(extents[track->target].offset, vec3_length((vec3){v[0], v[1], v[2]}));
            if (track->kind == KILN_TRACK_SCALE)
                extents[track->target].scale = fmax(extents[track->target].scale, largest_part(v));
        }
    }
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        uint32_t parent = model->nodes.items[i].parent;
        extents[i].stretch = extents[i].scale * (parent == KILN_NONE ? 1 : extents[parent].stretch);
    }
    for (uint32_t i = model->nodes.count; i-- > 0;) {
        kiln_bounds box = reaches->boxes[i];
        double own =
            box.min.x <= box.max.x
                ? kiln_length(kiln_bounds_centre(box)) + kiln_distance(box.min, box.max) / 2
                : 0.03 * reaches->diagonal / fmax(extents[i].stretch, 1e-4);
        extents[i].radius = fmax(extents[i].radius, own);
        uint32_t parent = model->nodes.items[i].parent;
        if (parent != KILN_NONE)
            extents[parent].radius = fmax(extents[parent].radius,
                                          extents[i].offset + extents[i].scale * extents[i].radius);
    }
    return extents;
}

static double lever_of(const compressor *c, const scene_track *track, const extent *extents,
                       const reach *reaches) {
    if (track->kind == KILN_TRACK_MORPH)
        return fmax(reaches->morph_levers[track->target], reaches->diagonal / 100);
    if (track->kind == KILN_TRACK_ROOT_MOTION) return fmax(reaches->diagonal, 1) * 4;
    uint32_t parent = c->model->nodes.items[track->target].parent;
    const extent *own = &extents[track->target];
    double above = parent == KILN_NONE ? 1 : extents[parent].stretch;
    return track->kind == KILN_TRACK_TRANSLATION
               ? above
               : own->radius * (track->kind == KILN_TRACK_SCALE ? above : own->stretch);
}

static scene_key rest_value(const scene *model, const dense_track *track) {
    if (track->kind == KILN_TRACK_MORPH)
        return (scene_key){0, {model->morphs.items[track->target].rest_weight}};
    return key_from(0, track->kind, model->nodes.items[track->target].rest);
}

static bool stays_at_rest(const compressor *c, const entry *e, double metres) {
    return e->dense.kind != KILN_TRACK_ROOT_MOTION &&
           track_distance_from(&e->dense, rest_value(c->model, &e->dense).value) * e->lever <=
               metres;
}

static void add_entries(compressor *c, const reach *reaches) {
    const double negligible = c->target / 1000;
    const extent *extents = measure_extents(c, reaches);
    // The root motion goes last, where the format wants it.
    for (int last = 0; last < 2; last++) {
        EACH(const scene_track, track, c->clip->tracks) {
            if ((track->kind == KILN_TRACK_ROOT_MOTION) != last) continue;
            entry e = {.lever = fmax(lever_of(c, track, extents, reaches), 1e-12),
                       .share = c->target * 1.5,
                       .is_stale = true};
            e.dense = densify_track(c->scratch, track, c->clip->duration, c->target / 20 / e.lever);
            if (track_distance_from(&e.dense, e.dense.keys.items[0].value) * e.lever <= negligible)
                e.dense.keys.count = 1;
            if (!stays_at_rest(c, &e, negligible)) PUSH(c->scratch, c->entries, e);
        }
    }
}

typedef struct moment {
    float time;
    uint32_t after_step;
} moment;

static int compare_moments(const void *a, const void *b) {
    const moment *left = a, *right = b;
    if (left->time != right->time) return left->time < right->time ? -1 : 1;
    return (int)left->after_step - (int)right->after_step;
}

static moment moment_of(const dense_track *track, uint32_t key) {
    const scene_key *keys = track->keys.items;
    return (moment){(float)keys[key].time, key > 0 && keys[key - 1].time == keys[key].time};
}

static void index_times(compressor *c) {
    LIST(moment) moments = {0};
    PUSH(c->scratch, moments, (moment){0, 0});
    EACH(const entry, e, c->entries) {
        for (uint32_t key = 0; key < e->dense.keys.count; key++)
            PUSH(c->scratch, moments, moment_of(&e->dense, key));
    }
    qsort(moments.items, moments.count, sizeof(moment), compare_moments);
    for (uint32_t i = 0; i < moments.count; i++) {
        if (i > 0 && compare_moments(&moments.items[c->times.count - 1], &moments.items[i]) == 0)
            continue;
        moments.items[c->times.count] = moments.items[i];
        PUSH(c->scratch, c->times, moments.items[i].time);
    }
    EACH(entry, e, c->entries) {
        e->time_indices = ALLOC(c->scratch, uint32_t, e->dense.keys.count);
        for (uint32_t key = 0; key < e->dense.keys.count; key++) {
            moment wanted = moment_of(&e->dense, key);
            const moment *found =
                bsearch(&wanted, moments.items, c->times.count, sizeof(moment), compare_moments);
            e->time_indices[key] = (uint32_t)(found - moments.items);
        }
    }
}

static look_plan plan_for(const compressor *c) {
    dense_track_list tracks = {0};
    EACH(const entry, e, c->entries) {
        PUSH(c->scratch, tracks, &e->dense);
    }
    return plan_looks(c->scratch, c->model, c->clip, tracks, c->times);
}

static void encode_stale(compressor *c) {
    EACH(entry, e, c->entries) {
        if (!e->is_stale) continue;
        e->is_stale = false;
        e->is_dropped = stays_at_rest(c, e, e->share / 2);
        arena_free(c->scratch, e->encoded.kept);
        arena_free(c->scratch, e->encoded.values.items);
        e->encoded = e->is_dropped
                         ? (encoded_track){0}
                         : encode_track(c->scratch, &e->dense, e->share / e->lever, c->times.count);
    }
}

// Only the times that some kept key is at are stored.
static cooked_clip assemble(const compressor *c, arena *memory) {
    cooked_clip clip = {.record = {.duration = (float)c->clip->duration, .root_motion = KILN_NONE}};
    uint32_t *places = ALLOC(memory, uint32_t, c->times.count);
    places[0] = 1;
    EACH(const entry, e, c->entries) {
        for (uint32_t i = 0; i < e->encoded.record.key_count; i++)
            places[e->time_indices[e->encoded.kept[i]]] = 1;
    }
    for (uint32_t i = 0; i < c->times.count; i++)
        if (places[i]) places[i] = APPEND(memory, clip.times, &c->times.items[i], 1);

    EACH(const entry, e, c->entries) {
        if (e->is_dropped) continue;
        kiln_track track = e->encoded.record;
        track.offset = clip.data.count;
        size_t index_size = kiln_track_index_size(track.key_count, clip.times.count);
        for (uint32_t i = 0; i < track.key_count; i++)
            APPEND(memory, clip.data, &places[e->time_indices[e->encoded.kept[i]]], index_size);
        APPEND(memory, clip.data, e->encoded.values.items, e->encoded.values.count);
        if (track.kind == KILN_TRACK_ROOT_MOTION) clip.record.root_motion = clip.tracks.count;
        clip.record.track_count += track.kind != KILN_TRACK_ROOT_MOTION;
        PUSH(memory, clip.tracks, track);
    }
    APPEND(memory, clip.data, NULL, KILN_KEY_DATA_SLACK);
    clip.record.time_count = clip.times.count;
    return clip;
}

// A node's error is caused by its own tracks and by all of those above it.
static void shrink_shares(compressor *c, double *errors, double worst, int round) {
    const scene *model = c->model;
    for (uint32_t i = model->nodes.count; i-- > 0;) {
        uint32_t parent = model->nodes.items[i].parent;
        if (parent != KILN_NONE) errors[parent] = fmax(errors[parent], errors[i]);
    }
    EACH(entry, e, c->entries) {
        double error = e->dense.kind == KILN_TRACK_MORPH ? worst : errors[e->dense.target];
        if (error <= c->target || e->dense.kind == KILN_TRACK_ROOT_MOTION) continue;
        // Gently at first, since the error is ragged, and then firmly, to be done.
        double wanted = c->target / error;
        e->share *= round < GENTLE_ROUNDS ? fmin(sqrt(wanted), 0.93) : fmin(wanted, 0.7);
        e->is_stale = true;
    }
}

// Returns the error that is left.
static double tighten(compressor *c, comparison *against) {
    double *errors = ALLOC(c->scratch, double, c->model->nodes.count), worst[MAX_ROUNDS];
    for (int round = 0;; round++) {
        encode_stale(c);
        arena *trial = arena_begin(c->scratch);
        cooked_clip candidate = assemble(c, trial);
        worst[round] = measure_error(against, &candidate, errors);
        arena_end(trial);
        // What three firm rounds leave is the rounding of floats, and more would only add bits.
        bool is_stuck = round >= GENTLE_ROUNDS + 2 && worst[round] > 0.97 * worst[round - 3];
        if (worst[round] <= c->target || is_stuck || round + 1 == MAX_ROUNDS) return worst[round];
        shrink_shares(c, errors, worst[round], round + 1);
    }
}

cooked_clip compress_clip(job *work, const scene *model, const scene_clip *clip,
                          const kiln_asset *skeleton, const reach *reaches, double allowed_part) {
    double allowed_error = allowed_part * reaches->diagonal;
    compressor c = {
        .work = work, .scratch = arena_begin(work->memory), .model = model, .clip = clip};
    // A model that shrinks, or gathers its parts, is held to the size that it then has.
    c.target = SAFE_PART * allowed_part * smallest_diagonal(c.scratch, model, clip, reaches);
    add_entries(&c, reaches);
    index_times(&c);
    comparison against = comparison_make(c.scratch, model, clip, skeleton, reaches, plan_for(&c));
    double worst = tighten(&c, &against);
    if (worst > allowed_error)
        job_warn(work, DIAG_UNCLASSIFIED, in_file(model->path),
                 "clip \"%s\" is up to %.3g m off, where %.3g m is allowed: floats are no more "
                 "exact at this distance and speed",
                 clip->name, worst, allowed_error);

    cooked_clip result = assemble(&c, work->memory);
    kiln_clip *record = &result.record;
    record->bounds = measure_bounds(c.scratch, &against, &result);
    record->flags = clip->flags;
    record->frame_rate = (float)clip->frame_rate;
    record->error = (float)worst;
    result.data.count -= KILN_KEY_DATA_SLACK;
    uint64_t frame_size = model->morphs.count * sizeof(float);
    EACH(const scene_node, node, model->nodes) {
        frame_size += node->flags & KILN_NODE_HELPER ? 0 : sizeof(kiln_transform);
    }
    record->raw_size = frame_size * (uint64_t)(clip->duration * clip->frame_rate + 1.5);
    record->packed_size = sizeof *record + result.times.count * sizeof(float) +
                          result.tracks.count * sizeof(kiln_track) + result.data.count +
                          clip->events.count * sizeof(kiln_event);
    arena_end(c.scratch);
    return result;
}
