// Reads glTF animations. Step and cubic-spline keys are converted to linear ones.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

// The keys of one track within a sampler. A sampler of morph weights interleaves several tracks.
typedef struct sampler {
    gltf_array times, values;
    uint32_t track_count, track;
    bool is_step, is_cubic;
} sampler;

// A cubic key has three elements.
enum { TANGENT_IN, VALUE, TANGENT_OUT };

static double key_time(const sampler *keys, size_t key) {
    return gltf_component(&keys->times, key, 0);
}

static double key_component(const sampler *keys, size_t key, size_t part, size_t component) {
    size_t element = (keys->is_cubic ? 3 * key + part : key) * keys->track_count + keys->track;
    return gltf_component(&keys->values, element, component);
}

// Normalizes a key's value if it is a rotation.
static scene_key normalize_key(const sampler *keys, scene_key key) {
    if (keys->values.component_count < 4) return key;
    quat q = quat_normalize((quat){key.value[0], key.value[1], key.value[2], key.value[3]});
    return (scene_key){key.time, {q.x, q.y, q.z, q.w}};
}

// The Hermite curve from one key to the next.
typedef struct cubic_segment {
    arena *memory;
    const sampler *keys;
    size_t first_key;
    double tolerance;
    scene_track *track;
} cubic_segment;

static scene_key evaluate_segment(const cubic_segment *segment, double t) {
    const sampler *keys = segment->keys;
    size_t first = segment->first_key;
    double start = key_time(keys, first), length = key_time(keys, first + 1) - start;
    double blend = t * t * (3 - 2 * t);
    scene_key key = {.time = start + t * length};
    for (size_t i = 0; i < keys->values.component_count; i++)
        key.value[i] = (1 - blend) * key_component(keys, first, VALUE, i) +
                       blend * key_component(keys, first + 1, VALUE, i) +
                       length * t * (1 - t) *
                           ((1 - t) * key_component(keys, first, TANGENT_OUT, i) -
                            t * key_component(keys, first + 1, TANGENT_IN, i));
    return normalize_key(keys, key);
}

// Adds the linear keys that lie strictly between two fractions of the segment.
static void subdivide_segment(const cubic_segment *segment, double from, double to) {
    const double min_fraction = 1.0 / 256;
    if (to - from <= min_fraction) return;
    scene_key a = evaluate_segment(segment, from), b = evaluate_segment(segment, to);
    double error = 0, middle = (from + to) / 2;
    for (int quarter = 1; quarter < 4; quarter++) {
        scene_key curve = evaluate_segment(segment, from + (to - from) * quarter / 4),
                  line = key_interpolate(&a, &b, segment->track->kind, quarter / 4.0);
        for (int i = 0; i < 4; i++) error = fmax(error, fabs(curve.value[i] - line.value[i]));
    }
    if (error <= segment->tolerance) return;
    subdivide_segment(segment, from, middle);
    PUSH(segment->memory, segment->track->keys, evaluate_segment(segment, middle));
    subdivide_segment(segment, middle, to);
}

// Returns a small fraction of the curve's range, but no less than the precision of its floats.
static double compute_tolerance(const sampler *keys) {
    double range = 0, magnitude = 0;
    for (size_t key = 1; key < keys->times.count; key++)
        for (size_t i = 0; i < keys->values.component_count; i++) {
            double value = key_component(keys, key, VALUE, i);
            double slope = fmax(fabs(key_component(keys, key - 1, TANGENT_OUT, i)),
                                fabs(key_component(keys, key, TANGENT_IN, i)));
            range = fmax(range, fmax(fabs(value - key_component(keys, 0, VALUE, i)),
                                     slope * (key_time(keys, key) - key_time(keys, key - 1)) / 4));
            magnitude = fmax(magnitude, fabs(value));
        }
    return 5e-5 * range + 1e-7 * magnitude;
}

static scene_track bake_track(gltf_reader *reader, const sampler *keys, kiln_track_kind kind,
                              uint32_t target) {
    arena *memory = reader->work->memory;
    scene_track track = {.kind = kind, .target = target};
    gltf_spend(reader, (uint64_t)keys->times.count * keys->values.component_count);
    RESERVE(memory, track.keys, keys->times.count);
    double tolerance = keys->is_cubic ? compute_tolerance(keys) : 0;
    for (size_t i = 0; i < keys->times.count; i++) {
        scene_key key = {.time = key_time(keys, i)};
        for (size_t c = 0; c < keys->values.component_count; c++)
            key.value[c] = key_component(keys, i, VALUE, c);
        if (i > 0 && keys->is_cubic && key.time > key_time(keys, i - 1)) {
            uint32_t before = track.keys.count;
            subdivide_segment(&(cubic_segment){memory, keys, i - 1, tolerance, &track}, 0, 1);
            gltf_spend(reader, track.keys.count - before);
        }
        if (i > 0 && keys->is_step) {
            scene_key held = LAST(track.keys);
            held.time = key.time = fmax(key.time - STEP_MARGIN, held.time);
            PUSH(memory, track.keys, held);
        }
        PUSH(memory, track.keys, normalize_key(keys, key));
    }
    return track;
}

typedef struct clip_reader {
    gltf_reader *reader;
    arena *scratch;
    const json_t *samplers;
    hash_table targets; // the pairs of node and track kind that have a channel
    scene_clip clip;
    scene_clip key_times; // the file's own keys without their values, which give the frame rate
} clip_reader;

static void read_times(clip_reader *self, const json_t *json, const sampler *keys) {
    gltf_document *document = self->reader->document;
    scene_track times = {0};
    RESERVE(self->scratch, times.keys, keys->times.count);
    for (size_t i = 0; i < keys->times.count; i++) {
        double time = key_time(keys, i);
        if (!isfinite(time))
            gltf_fail(document, DIAG_INVALID_DATA, json, "input", "has a time that is not finite");
        if (i > 0 && time < key_time(keys, i - 1))
            gltf_fail(document, DIAG_INVALID_DATA, json, "input",
                      "has times that are out of order, at key %zu", i);
        PUSH(self->scratch, times.keys, (scene_key){.time = time});
        self->clip.duration = fmax(self->clip.duration, time);
    }
    PUSH(self->scratch, self->key_times.tracks, times);
}

static sampler read_sampler(clip_reader *self, const json_t *channel, uint32_t width,
                            uint32_t track_count) {
    gltf_reader *reader = self->reader;
    gltf_document *document = reader->document;
    const json_t *json = gltf_require(document, channel, "sampler", self->samplers);
    const char *interpolation = gltf_get_string(document, json, "interpolation", "LINEAR");
    sampler keys = {.track_count = track_count,
                    .is_step = string_equal(interpolation, "STEP"),
                    .is_cubic = string_equal(interpolation, "CUBICSPLINE")};
    keys.times = gltf_read_accessor(reader, self->scratch, json, "input", 1, 1);
    keys.values = gltf_read_accessor(reader, self->scratch, json, "output", width, width);
    if (!keys.is_step && !keys.is_cubic && !string_equal(interpolation, "LINEAR"))
        gltf_warn(document, DIAG_IGNORED_FEATURE, json, "interpolation",
                  "is \"%s\", which is played as LINEAR", interpolation);
    uint64_t expected = (uint64_t)keys.times.count * track_count * (keys.is_cubic ? 3 : 1);
    if (keys.times.count == 0 || keys.values.count != expected)
        gltf_fail(document, DIAG_INVALID_DATA, json, NULL,
                  "has the wrong number of values for its times: %u for %u", keys.values.count,
                  keys.times.count);
    gltf_spend(reader, keys.values.count);
    for (size_t i = 0; i < keys.values.count; i++)
        for (size_t c = 0; c < width; c++)
            if (!isfinite(gltf_component(&keys.values, i, c)))
                gltf_fail(document, DIAG_INVALID_DATA, json, "output",
                          "has a number that is not finite, in element %zu", i);
    read_times(self, json, &keys);
    return keys;
}

static void add_tracks(clip_reader *self, const json_t *channel, kiln_track_kind kind,
                       const gltf_placement *placement) {
    gltf_reader *reader = self->reader;
    bool is_morph = kind == KILN_TRACK_MORPH;
    if (is_morph && placement->morph_count == 0) {
        gltf_warn(reader->document, DIAG_IGNORED_FEATURE, channel, NULL,
                  "of \"%s\" is left out, because \"%s\" has no morph targets", self->clip.name,
                  reader->model->nodes.items[placement->node].name);
        return;
    }
    uint32_t width = is_morph ? 1 : kind == KILN_TRACK_ROTATION ? 4 : 3;
    sampler keys = read_sampler(self, channel, width, is_morph ? placement->morph_count : 1);
    for (; keys.track < keys.track_count; keys.track++)
        PUSH(reader->work->memory, self->clip.tracks,
             bake_track(reader, &keys, kind,
                        is_morph ? placement->first_morph + keys.track : placement->node));
}

static void read_channel(clip_reader *self, const json_t *channel) {
    static const struct {
        const char *path;
        kiln_track_kind kind;
    } kinds[] = {{"translation", KILN_TRACK_TRANSLATION},
                 {"rotation", KILN_TRACK_ROTATION},
                 {"scale", KILN_TRACK_SCALE},
                 {"weights", KILN_TRACK_MORPH}};
    gltf_reader *reader = self->reader;
    gltf_document *document = reader->document;
    gltf_skip(document, channel, "sampler");
    const json_t *target = gltf_get_object(document, channel, "target");
    const char *path = gltf_get_string(document, target, "path", "");
    uint32_t node = gltf_get_index(document, target, "node", reader->nodes), kind = 0;
    while (kind < COUNT_OF(kinds) && !string_equal(path, kinds[kind].path)) kind++;
    if (kind == COUNT_OF(kinds) || node == KILN_NONE) {
        // An extension that gives the target, such as KHR_animation_pointer, is reported as unread.
        if (json_object_size(gltf_peek(target, "extensions")) == 0)
            gltf_warn(document, DIAG_IGNORED_FEATURE, channel, NULL,
                      "of \"%s\" is left out, because it has no node or an unknown path",
                      self->clip.name);
        return;
    }
    uint32_t known = (uint32_t)self->targets.count;
    if (hash_table_add(&self->targets, (uint32_t[]){node, kind}, 2 * sizeof node, known) != known)
        gltf_fail(document, DIAG_INVALID_DATA, channel, NULL,
                  "has the same target as an earlier channel");
    // A node outside the default scene has no placement.
    for (uint32_t p = reader->first_placements[node]; p != KILN_NONE;
         p = reader->placements.items[p].next)
        add_tracks(self, channel, kinds[kind].kind, &reader->placements.items[p]);
}

void gltf_read_clips(gltf_reader *reader) {
    gltf_document *document = reader->document;
    arena *memory = reader->work->memory;
    for (size_t i = 0; i < json_array_size(reader->animations); i++) {
        const json_t *json = gltf_visit(document, reader->animations, i),
                     *channels = gltf_get_array(document, json, "channels");
        arena *scratch = arena_begin(reader->scratch);
        clip_reader self = {reader, scratch, gltf_get_array(document, json, "samplers"),
                            .targets = {.memory = scratch}};
        self.clip.name = gltf_get_name(document, json);
        if (!self.clip.name) self.clip.name = string_format(memory, "clip%zu", i);
        for (size_t j = 0; j < json_array_size(channels); j++)
            read_channel(&self, gltf_visit(document, channels, j));
        self.clip.frame_rate = clip_guess_frame_rate(reader->work, &self.key_times);
        gltf_read_extras(reader, json, NULL, &self.clip.properties);
        PUSH(memory, reader->model->clips, self.clip);
        arena_end(scratch);
    }
}
