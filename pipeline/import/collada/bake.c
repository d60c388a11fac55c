// Bakes channels into linearly interpolated tracks. A target is sampled at each of its keys, and
// between them wherever linear interpolation would deviate from the source.
#include "pipeline/import/collada/reader.h"

#include "pipeline/scene/track.h"

#include <stdlib.h>

static const double TOLERANCE = 1e-4; // radians, or a fraction of the scale or the distance moved
static const double MIN_INTERVAL = 1.0 / 960;
enum { MAX_SUBDIVISIONS = 12 };

// A morph's weight is stored in the translation's x.
typedef struct sample {
    double time;
    transform value;
} sample;

typedef struct baker {
    collada_reader *reader;
    arena *scratch;
    collada_range range;
    collada_channel_list channels;
    // A node's transform elements, and the one that each channel sets. NULL for a morph.
    collada_transform *transforms, **targets;
    uint32_t transform_count;
    uint32_t component; // of a morph's channel
    vec3 rest_scale;
    double distance_tolerance;
    bool has_shear;
    LIST(sample) samples;
} baker;

static sample evaluate(baker *b, double time, bool before_step) {
    collada_charge(b->reader, b->channels.items[0]->element,
                   1 + (b->channels.count + b->transform_count) / 4);
    sample result = {time, TRANSFORM_IDENTITY};
    for (uint32_t i = 0; i < b->channels.count; i++) {
        const collada_channel *channel = b->channels.items[i];
        double values[COLLADA_MAX_WIDTH];
        collada_evaluate_channel(channel, time, before_step, values);
        if (!b->transforms) {
            result.value.translation.x = values[b->component];
            return result;
        }
        collada_transform *target = b->targets[i];
        for (uint32_t c = 0; c < channel->width && channel->first_value + c < target->value_count;
             c++)
            target->values[channel->first_value + c] = values[c];
    }
    affine matrix;
    if (collada_compose(b->transforms, b->transform_count, &result.value, &matrix)) return result;
    result.value = collada_decompose(matrix, b->rest_scale);
    affine kept = affine_from(result.value);
    for (int c = 0; c < 3; c++)
        b->has_shear |= vec3_distance(affine_column(&kept, c), affine_column(&matrix, c)) >
                        5e-3 * vec3_length(result.value.scale);
    return result;
}

// Returns whether `actual` is too far from the interpolation of `from` and `to`.
static bool exceeds_tolerance(const baker *b, const transform *from, const transform *to,
                              double fraction, const transform *actual) {
    return vec3_distance(vec3_lerp(from->translation, to->translation, fraction),
                         actual->translation) > b->distance_tolerance ||
           vec3_distance(vec3_lerp(from->scale, to->scale, fraction), actual->scale) >
               TOLERANCE * (1 + vec3_length(actual->scale)) ||
           quat_angle(quat_slerp(from->rotation, to->rotation, fraction), actual->rotation) >
               2 * TOLERANCE;
}

// Subdivides the segment from the last sample to `to` as needed, and appends the samples.
static void add_segment(baker *b, const sample *to, int depth) {
    // An S-curve or a whole number of turns is exact at the middle, so one more point is tested.
    const double off_center = 0.2113;
    sample from = LAST(b->samples);
    double length = to->time - from.time;
    if (depth < MAX_SUBDIVISIONS && length > MIN_INTERVAL) {
        sample middle = evaluate(b, from.time + length / 2, false);
        sample other = evaluate(b, from.time + length * off_center, false);
        if (exceeds_tolerance(b, &from.value, &to->value, 0.5, &middle.value) ||
            exceeds_tolerance(b, &from.value, &to->value, off_center, &other.value)) {
            add_segment(b, &middle, depth + 1);
            add_segment(b, to, depth + 1);
            return;
        }
    }
    PUSH(b->scratch, b->samples, *to);
}

static int compare_times(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

// Samples at both ends of the range, and at each distinct key time between them.
static sample *sample_keys(baker *b, uint32_t *count) {
    LIST(double) times = {0};
    PUSH(b->scratch, times, b->range.start);
    PUSH(b->scratch, times, b->range.end);
    EACH(const collada_channel *const, channel, b->channels) {
        const collada_source *source = (*channel)->times;
        collada_charge(b->reader, (*channel)->element, source->count / 16);
        for (uint32_t key = 0; key < source->count; key++) {
            double time = collada_value(source, key, 0);
            if (time > b->range.start && time < b->range.end) PUSH(b->scratch, times, time);
        }
    }
    qsort(times.items, times.count, sizeof(double), compare_times);
    sample *keys = ALLOC(b->scratch, sample, times.count);
    *count = 0;
    for (uint32_t i = 0; i < times.count; i++)
        if (i == 0 || times.items[i] > times.items[i - 1])
            keys[(*count)++] = evaluate(b, times.items[i], false);
    return keys;
}

static void sample_range(baker *b, double min_tolerance) {
    uint32_t count;
    const sample *keys = sample_keys(b, &count);
    b->distance_tolerance = min_tolerance;
    for (uint32_t i = 1; i < count; i++)
        b->distance_tolerance =
            fmax(b->distance_tolerance,
                 TOLERANCE * vec3_distance(keys[i].value.translation, keys[0].value.translation));
    // Linear matrix keys are already a baked animation.
    int depth = MAX_SUBDIVISIONS;
    EACH(const collada_channel *const, channel, b->channels) {
        if (!xml_has_tag((*channel)->target, "matrix") || collada_channel_is_curved(*channel))
            depth = 0;
    }
    PUSH(b->scratch, b->samples, keys[0]);
    for (uint32_t i = 1; i < count; i++) {
        sample before = evaluate(b, keys[i].time, true), after = keys[i];
        if (!exceeds_tolerance(b, &after.value, &after.value, 0, &before.value)) {
            add_segment(b, &after, depth);
            continue;
        }
        before.time = after.time =
            fmax(after.time - STEP_MARGIN, (keys[i - 1].time + after.time) / 2);
        add_segment(b, &before, depth);
        PUSH(b->scratch, b->samples, after);
        PUSH(b->scratch, b->samples, keys[i]);
    }
}

void collada_bake_node(collada_reader *reader, scene_clip *clip, collada_range range,
                       collada_channel_list channels, xml_element *element) {
    const collada_node *node = element->cache;
    if (node->scene_nodes.count == 0) return;
    baker b = {.reader = reader,
               .scratch = arena_begin(reader->scratch),
               .range = range,
               .channels = channels,
               .transform_count = node->transforms.count,
               .rest_scale = reader->model->nodes.items[node->scene_nodes.items[0]].rest.scale};
    b.transforms = COPY(b.scratch, node->transforms.items, b.transform_count);
    b.targets = arena_alloc(b.scratch, channels.count, sizeof(collada_transform *));
    for (uint32_t i = 0; i < channels.count; i++)
        for (uint32_t t = 0; t < b.transform_count; t++)
            if (b.transforms[t].element == channels.items[i]->target)
                b.targets[i] = &b.transforms[t];
    const double ten_micrometers = 1e-5;
    sample_range(&b, ten_micrometers / reader->model->unit);
    if (b.has_shear)
        job_warn(reader->work, DIAG_SHEAR_DROPPED, collada_location(reader, element),
                 "the keys of \"%s\" have shear, which is dropped", collada_name(element));

    EACH(const uint32_t, index, node->scene_nodes) {
        collada_charge(reader, element, 4ULL * b.samples.count);
        scene_track *tracks = clip_add_node_tracks(reader->work, clip, *index);
        EACH(const sample, s, b.samples) {
            node_tracks_push(reader->work, tracks, s->time - range.start, s->value);
        }
    }
    arena_end(b.scratch);
}

void collada_bake_morph(collada_reader *reader, scene_clip *clip, collada_range range,
                        const collada_channel *channel, uint32_t component, uint32_t morph) {
    baker b = {.reader = reader,
               .scratch = arena_begin(reader->scratch),
               .range = range,
               .channels = {&channel, 1, 1},
               .component = component};
    sample_range(&b, TOLERANCE);
    scene_track track = {.kind = KILN_TRACK_MORPH, .target = morph};
    EACH(const sample, s, b.samples) {
        PUSH(reader->work->memory, track.keys,
             (scene_key){s->time - range.start, {s->value.translation.x}});
    }
    PUSH(reader->work->memory, clip->tracks, track);
    arena_end(b.scratch);
}
