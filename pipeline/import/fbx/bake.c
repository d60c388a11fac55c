// Bakes animation stacks into linearly interpolated tracks. A property is sampled at every frame
// and key, and more finely wherever linear interpolation would deviate from the curves.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/fbx/targets.h"
#include "pipeline/scene/track.h"

#include <stdlib.h>

static const double TIME_EPSILON = 1e-8;
static const double TOLERANCE = 1e-4; // radians, or a fraction of the scene's size
enum { MAX_SUBDIVISIONS = 4 };

// A node and its scale helper. A morph's weight is stored in the first scale's x.
typedef struct sample {
    double time;
    transform value[2];
} sample;

typedef struct baker {
    fbx_reader *reader;
    const fbx_stack *stack;
    scene_clip clip;
    double extent; // of the scene, in the file's units
    // What is being baked: a model, or else a morph.
    const fbx_model *model;
    const fbx_channel *morph_property;
    double rest_percent;
    arena *scratch;
    time_list times;
    bool has_steps;
    LIST(sample) samples;
} baker;

static sample evaluate(const baker *b, double time) {
    sample result = {time, {TRANSFORM_IDENTITY, TRANSFORM_IDENTITY}};
    if (b->model)
        fbx_evaluate_transforms(b->model, time, result.value);
    else
        result.value[0].scale.x =
            fbx_evaluate_channel(b->morph_property, (vec3){.x = b->rest_percent}, 0, time).x / 100;
    return result;
}

// Returns whether `middle` is too far from the midpoint of `from` and `to`.
static bool exceeds_tolerance(const baker *b, const sample *from, const sample *to,
                              const sample *middle) {
    for (int i = 0; i < 2; i++) {
        const transform *p = &from->value[i], *q = &to->value[i], *m = &middle->value[i];
        if (vec3_distance(vec3_lerp(p->translation, q->translation, 0.5), m->translation) >
                TOLERANCE * b->extent ||
            vec3_distance(vec3_lerp(p->scale, q->scale, 0.5), m->scale) >
                TOLERANCE * vec3_length(m->scale) ||
            quat_angle(quat_slerp(p->rotation, q->rotation, 0.5), m->rotation) > 2 * TOLERANCE)
            return true;
    }
    return false;
}

// Subdivides the segment from the last sample to `to` as needed, and appends the samples.
static void add_segment(baker *b, sample to, int depth) {
    sample from = LAST(b->samples);
    if (depth < MAX_SUBDIVISIONS) {
        sample middle = evaluate(b, (from.time + to.time) / 2);
        // An S-curve passes through the middle of its chord, so the first test looks at a quarter
        // too.
        sample quarter = depth ? middle : evaluate(b, (from.time + middle.time) / 2);
        if (exceeds_tolerance(b, &from, &to, &middle) ||
            (!depth && exceeds_tolerance(b, &from, &middle, &quarter))) {
            add_segment(b, middle, depth + 1);
            add_segment(b, to, depth + 1);
            return;
        }
    }
    PUSH(b->scratch, b->samples, to);
}

static void add_step(baker *b, sample before, sample after, double time) {
    before.time = after.time = time;
    if (time > LAST(b->samples).time) add_segment(b, before, 0);
    PUSH(b->scratch, b->samples, after);
}

// Samples up to `time`, adding a step if the value is discontinuous just before or after it.
static void add_sample(baker *b, double time, bool is_last) {
    sample now = evaluate(b, time);
    if (b->samples.count == 0) {
        PUSH(b->scratch, b->samples, now);
    } else {
        sample before = b->has_steps ? evaluate(b, time - TIME_EPSILON) : now;
        if (b->has_steps && exceeds_tolerance(b, &now, &now, &before))
            add_step(b, before, now, time - STEP_MARGIN);
        add_segment(b, now,
                    b->has_steps && LAST(b->samples).time >= time - STEP_MARGIN ? MAX_SUBDIVISIONS
                                                                                : 0);
    }
    sample after = b->has_steps && !is_last ? evaluate(b, time + TIME_EPSILON) : now;
    if (!b->has_steps || !exceeds_tolerance(b, &now, &now, &after)) return;
    now.time = after.time = time + STEP_MARGIN;
    PUSH(b->scratch, b->samples, now);
    PUSH(b->scratch, b->samples, after);
}

static void add_curve(baker *b, const fbx_curve *curve) {
    if (!curve) return;
    fbx_collect_key_times(b->scratch, curve, b->stack->start, b->stack->stop, &b->times);
    b->has_steps |= curve->has_steps;
}

// Returns whether the channel ever leaves its rest value.
static bool add_channel(baker *b, const fbx_channel *channel, vec3 rest) {
    if (!fbx_channel_is_animated(channel, rest)) return false;
    EACH(const fbx_layer_curves, layer_curves, channel->layers) {
        for (int i = 0; i < 3; i++) add_curve(b, layer_curves->curves[i]);
        add_curve(b, layer_curves->layer->weight_curve);
    }
    return true;
}

static int compare_times(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

// Samples at every key and frame, in order. Where the two nearly coincide, only the key is sampled.
static void sample_all(baker *b) {
    const double start = b->stack->start, stop = b->stack->stop, min_interval = 3 * STEP_MARGIN;
    if (b->times.count) qsort(b->times.items, b->times.count, sizeof(double), compare_times);
    add_sample(b, start, stop <= start);
    double last = start;
    for (uint32_t key = 0, frame = 1; last < stop;) {
        double at_key = key < b->times.count ? b->times.items[key] : stop;
        double at_frame = start + frame / b->clip.frame_rate;
        bool is_key = at_key < at_frame + min_interval;
        double time = is_key ? at_key : at_frame;
        key += is_key;
        frame += !is_key;
        if (time > stop - min_interval) time = stop;
        if (time < last + min_interval && time < stop) continue;
        add_sample(b, time, time == stop);
        last = time;
    }
}

static double clip_time(const baker *b, double time) {
    // A key on a frame takes the frame's exact time, so that every track shares it.
    double frames = (time - b->stack->start) * b->clip.frame_rate, whole = floor(frames + 0.5);
    return fmin(fmax(fabs(frames - whole) < 1e-6 ? whole : frames, 0) / b->clip.frame_rate,
                b->clip.duration);
}

static void begin_target(baker *b, const fbx_model *model) {
    b->model = model;
    b->times.count = b->samples.count = 0;
    b->has_steps = false;
}

static void bake_model(baker *b, const fbx_model *model) {
    begin_target(b, model);
    bool is_animated = false;
    for (fbx_transform_part part = 0; part < FBX_PART_COUNT; part++)
        is_animated |= add_channel(b, model->channels[part], model->parts[part]);
    for (const fbx_model *above = fbx_scale_parent(model); above; above = fbx_scale_parent(above))
        is_animated |= add_channel(b, above->channels[FBX_SCALING], above->parts[FBX_SCALING]);
    if (is_animated)
        sample_all(b);
    else if (b->reader->file->source->options->skeleton)
        add_sample(b, b->stack->start, true); // this file's rest pose need not be the model's
    job *work = b->reader->work;
    for (int i = 0; b->samples.count && i < 1 + model->has_scale_helper; i++) {
        scene_track *tracks =
            clip_add_node_tracks(work, &b->clip, i ? model->scaled_node : model->node);
        EACH(const sample, s, b->samples) {
            node_tracks_push(work, tracks, clip_time(b, s->time), s->value[i]);
        }
    }
}

static void bake_morph(baker *b, uint32_t morph) {
    const fbx_morph_property *morph_property = &b->reader->morph_properties.items[morph];
    begin_target(b, NULL);
    b->morph_property =
        fbx_find_channel(b->stack, morph_property->object, morph_property->property);
    b->rest_percent = b->reader->model->morphs.items[morph].rest_weight * 100;
    if (!add_channel(b, b->morph_property, (vec3){.x = b->rest_percent})) return;
    sample_all(b);
    scene_track track = {.kind = KILN_TRACK_MORPH, .target = morph};
    EACH(const sample, s, b->samples) {
        PUSH(b->reader->work->memory, track.keys,
             (scene_key){clip_time(b, s->time), {s->value[0].scale.x}});
    }
    PUSH(b->reader->work->memory, b->clip.tracks, track);
}

static void bake_stack(baker *b, fbx_targets targets) {
    fbx_model *models = b->reader->models.items;
    EACH(const uint32_t, index, targets.models) {
        for (fbx_transform_part part = 0; part < FBX_PART_COUNT; part++)
            models[*index].channels[part] =
                fbx_find_channel(b->stack, models[*index].object, FBX_PART_NAMES[part]);
    }
    EACH(const uint32_t, index, targets.models) {
        bake_model(b, &models[*index]);
    }
    EACH(const uint32_t, index, targets.models) {
        for (fbx_transform_part part = 0; part < FBX_PART_COUNT; part++)
            models[*index].channels[part] = NULL;
    }
    EACH(const uint32_t, morph, targets.morphs) {
        bake_morph(b, *morph);
    }
}

static double scene_extent(fbx_reader *reader) {
    const scene *model = reader->model;
    const affine *rest = scene_rest_matrices(reader->scratch, model);
    kiln_bounds bounds = kiln_bounds_empty();
    EACH(const kiln_instance, instance, model->instances) {
        const scene_mesh *mesh = &model->meshes.items[instance->mesh];
        for (uint32_t i = 0; i < mesh->point_count; i += 1 + mesh->point_count / 256)
            bounds = kiln_bounds_include(
                bounds, narrow(affine_point(&rest[instance->node], widen(mesh->points[i]))));
    }
    for (uint32_t i = 0; model->instances.count == 0 && i < model->nodes.count; i++)
        bounds = kiln_bounds_include(bounds, narrow(affine_column(&rest[i], 3)));
    double extent = kiln_distance(bounds.min, bounds.max);
    return isfinite(extent) && extent > 0 ? extent : 1;
}

static void check_clip_limits(fbx_reader *reader, double rate) {
    double frames = 0;
    EACH(const fbx_stack, stack, reader->stacks) {
        source_location where = fbx_location(reader->file, stack->node);
        scene_clip clip = {
            .name = stack->name, .duration = stack->stop - stack->start, .frame_rate = rate};
        clip_check(reader->work, where, &clip);
        frames += clip.duration * rate + 1;
        check_pose_count(reader->work, where, frames,
                         reader->models.count + reader->morph_properties.count);
    }
}

void fbx_bake_clips(fbx_reader *reader) {
    if (reader->stacks.count == 0) return;
    job *work = reader->work;
    baker b = {.reader = reader, .scratch = reader->scratch, .extent = scene_extent(reader)};
    double rate = fbx_frame_rate(reader->graph);
    check_clip_limits(reader, rate);
    fbx_target_finder finder = fbx_target_finder_make(reader);
    EACH(const fbx_stack, stack, reader->stacks) {
        b.stack = stack;
        b.clip = (scene_clip){.name = string_copy(work->memory, stack->name),
                              .duration = stack->stop - stack->start,
                              .frame_rate = rate,
                              .first_frame = stack->start * rate};
        bake_stack(&b, fbx_find_targets(reader, &finder, stack));
        fbx_read_user_properties(reader, stack->object, &b.clip.properties);
        PUSH(work->memory, reader->model->clips, b.clip);
    }
}
