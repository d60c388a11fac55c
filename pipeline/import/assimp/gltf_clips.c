// assimp loses glTF's steps and tangents, so its animations are read here.
#include "pipeline/import/assimp/gltf.h"

#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

// The keys of one track. A cubic key is three elements: a tangent in, a value and a tangent out.
typedef struct sampler {
    gltf_numbers times;
    const double *values;
    size_t width, stride; // the components that the track takes of an element, and all of them
    bool is_step, is_cubic;
} sampler;

enum { TANGENT_IN, VALUE, TANGENT_OUT };

static const double *element(const sampler *s, size_t key, size_t part) {
    return s->values + (s->is_cubic ? 3 * key + part : key) * s->stride;
}

static scene_key make_key(const sampler *s, double time, const double *value) {
    scene_key key = {.time = time};
    for (size_t i = 0; i < s->width; i++) key.value[i] = value[i];
    if (s->width < 4) return key;
    quat q = quat_normalize((quat){value[0], value[1], value[2], value[3]});
    return (scene_key){time, {q.x, q.y, q.z, q.w}};
}

// The Hermite curve from one key to the next.
typedef struct span {
    job *work;
    const sampler *keys;
    size_t first;
    double tolerance;
    scene_track *track;
} span;

static scene_key evaluate(const span *c, double t) {
    const sampler *s = c->keys;
    double start = s->times.items[c->first], length = s->times.items[c->first + 1] - start;
    double rise = t * t * (3 - 2 * t), value[4] = {0};
    for (size_t i = 0; i < s->width; i++)
        value[i] = (1 - rise) * element(s, c->first, VALUE)[i] +
                   rise * element(s, c->first + 1, VALUE)[i] +
                   length * t * (1 - t) *
                       ((1 - t) * element(s, c->first, TANGENT_OUT)[i] -
                        t * element(s, c->first + 1, TANGENT_IN)[i]);
    return make_key(s, start + t * length, value);
}

// Adds the keys that lie strictly between two fractions of the span.
static void subdivide(const span *c, double from, double to) {
    const double shortest = 1.0 / 256;
    if (to - from <= shortest) return;
    scene_key a = evaluate(c, from), b = evaluate(c, to);
    double error = 0, middle = (from + to) / 2;
    for (int quarter = 1; quarter < 4; quarter++) {
        scene_key curve = evaluate(c, from + (to - from) * quarter / 4),
                  line = key_interpolate(&a, &b, c->track->kind, quarter / 4.0);
        for (int i = 0; i < 4; i++) error = fmax(error, fabs(curve.value[i] - line.value[i]));
    }
    if (error <= c->tolerance) return;
    subdivide(c, from, middle);
    PUSH(c->work->memory, c->track->keys, evaluate(c, middle));
    subdivide(c, middle, to);
}

// A small part of how far the curve ranges, and no less than its floats can tell.
static double choose_tolerance(const sampler *s) {
    double range = 0, size = 0;
    for (size_t key = 1; key < s->times.count; key++)
        for (size_t i = 0; i < s->width; i++) {
            double value = element(s, key, VALUE)[i];
            double slope = fmax(fabs(element(s, key - 1, TANGENT_OUT)[i]),
                                fabs(element(s, key, TANGENT_IN)[i]));
            range = fmax(range, fmax(fabs(value - element(s, 0, VALUE)[i]),
                                     slope * (s->times.items[key] - s->times.items[key - 1]) / 4));
            size = fmax(size, fabs(value));
        }
    return 5e-5 * range + 1e-7 * size;
}

static scene_track bake(job *work, const sampler *s, kiln_track_kind kind, uint32_t target) {
    scene_track track = {.kind = kind, .target = target};
    double tolerance = s->is_cubic ? choose_tolerance(s) : 0;
    for (size_t i = 0; i < s->times.count; i++) {
        scene_key key = make_key(s, s->times.items[i], element(s, i, VALUE));
        if (i > 0 && s->is_cubic && key.time > s->times.items[i - 1])
            subdivide(&(span){work, s, i - 1, tolerance, &track}, 0, 1);
        if (i > 0 && s->is_step) {
            scene_key held = LAST(track.keys);
            held.time = key.time = fmax(key.time - STEP_MARGIN, held.time);
            PUSH(work->memory, track.keys, held);
        }
        PUSH(work->memory, track.keys, key);
    }
    return track;
}

typedef struct builder {
    assimp_reader *reader;
    const json_t *animation;
    hash_table targets;
    scene_clip clip;
    scene_clip keyed; // only the times of the file's own keys, which tell the frame rate
} builder;

static _Noreturn void fail(const builder *b, uint32_t node, const char *problem) {
    job_fail(b->reader->work, DIAG_UNCLASSIFIED, gltf_place(b->reader, "animations"),
             "the keys of \"%s\" in \"%s\" %s", b->reader->model->nodes.items[node].name,
             b->clip.name, problem);
}

static sampler read_sampler(builder *b, const json_t *channel, uint32_t node, size_t stride) {
    const json_t *given = gltf_item(b->animation, "samplers", json_object_get(channel, "sampler"));
    if (!given) fail(b, node, "have no sampler");
    gltf_numbers values = gltf_read_accessor(b->reader, json_object_get(given, "output"));
    sampler s = {.times = gltf_read_accessor(b->reader, json_object_get(given, "input")),
                 .values = values.items,
                 .width = stride,
                 .stride = stride,
                 .is_step = string_equal(gltf_string(given, "interpolation"), "STEP"),
                 .is_cubic = string_equal(gltf_string(given, "interpolation"), "CUBICSPLINE")};
    if (!s.times.count || values.count != s.times.count * stride * (s.is_cubic ? 3 : 1))
        fail(b, node, "have the wrong number of values for their times");
    for (size_t i = 0; i < values.count; i++)
        if (!isfinite(values.items[i])) fail(b, node, "hold a number that is not finite");
    scene_track times = {0};
    for (size_t i = 0; i < s.times.count; i++) {
        double time = s.times.items[i];
        if (!isfinite(time)) fail(b, node, "hold a time that is not finite");
        if (i > 0 && time < s.times.items[i - 1]) fail(b, node, "are out of order");
        PUSH(b->reader->scratch, times.keys, (scene_key){.time = time});
        b->clip.duration = fmax(b->clip.duration, time);
    }
    PUSH(b->reader->scratch, b->keyed.tracks, times);
    return s;
}

static void add_channel(builder *b, const json_t *channel) {
    static const struct {
        const char *path;
        kiln_track_kind kind;
        uint32_t width;
    } kinds[] = {{"translation", KILN_TRACK_TRANSLATION, 3},
                 {"rotation", KILN_TRACK_ROTATION, 4},
                 {"scale", KILN_TRACK_SCALE, 3},
                 {"weights", KILN_TRACK_MORPH, 1}};
    job *work = b->reader->work;
    const json_t *target = json_object_get(channel, "target"),
                 *index = json_object_get(target, "node");
    uint32_t which = 0;
    while (which < COUNT_OF(kinds) && !string_equal(gltf_string(target, "path"), kinds[which].path))
        which++;
    // The warnings about extensions and about other scenes cover these.
    if (which == COUNT_OF(kinds) || !json_is_integer(index)) return;
    uint32_t node = gltf_node(b->reader, (size_t)json_integer_value(index)), first = node,
             count = 1;
    if (node == KILN_NONE) return;
    uint32_t known = (uint32_t)b->targets.count;
    if (hash_table_add(&b->targets, (uint32_t[]){node, which}, 2 * sizeof node, known) != known)
        fail(b, node, "are given twice");
    if (kinds[which].kind == KILN_TRACK_MORPH)
        count = gltf_morphs(b->reader, (size_t)json_integer_value(index), &first);
    if (count == 0) {
        job_warn(work, DIAG_UNCLASSIFIED, gltf_place(b->reader, "animations"),
                 "clip \"%s\" morphs \"%s\", which has no shapes; those keys are left out",
                 b->clip.name, b->reader->model->nodes.items[node].name);
        return;
    }
    sampler s = read_sampler(b, channel, node, (size_t)count * kinds[which].width);
    s.width = kinds[which].width;
    for (uint32_t i = 0; i < count; i++, s.values++)
        PUSH(work->memory, b->clip.tracks, bake(work, &s, kinds[which].kind, first + i));
}

void gltf_read_clips(assimp_reader *reader) {
    arena *memory = reader->work->memory;
    const json_t *animations = json_object_get(reader->gltf->root, "animations");
    for (size_t i = 0; i < json_array_size(animations); i++) {
        builder b = {reader, json_array_get(animations, i), .targets = {.memory = reader->scratch}};
        const char *name = gltf_string(b.animation, "name");
        b.clip.name = *name ? string_copy(memory, name) : string_format(memory, "clip%zu", i);
        const json_t *channels = json_object_get(b.animation, "channels");
        for (size_t j = 0; j < json_array_size(channels); j++)
            add_channel(&b, json_array_get(channels, j));
        b.clip.frame_rate = clip_guess_frame_rate(reader->work, &b.keyed);
        PUSH(memory, reader->model->clips, b.clip);
    }
}
