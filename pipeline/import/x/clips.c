// Reads AnimationSet objects as clips.
#include "pipeline/import/x/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

#include <string.h>

enum { KEYS_ROTATION, KEYS_SCALE, KEYS_POSITION, KEYS_OLD_MATRIX, KEYS_MATRIX };

typedef struct builder {
    x_reader *reader;
    scene_clip clip;
    double ticks_per_second;
    uint32_t node;
    scene_track tracks[3]; // of `node`, by kind
} builder;

// Reads and decomposes a matrix. A negative scale goes on the axis where the rest pose has it,
// since otherwise it could move to another axis from one key to the next.
static transform read_matrix_key(builder *b, x_cursor *cursor) {
    affine matrix = x_read_matrix(cursor);
    transform outer, signs = TRANSFORM_IDENTITY;
    quat inner;
    if (affine_decompose(&matrix, &outer, &inner))
        job_warn(b->reader->work, DIAG_SHEAR_DROPPED,
                 x_location(cursor->document, cursor->object->offset),
                 "the keys of \"%s\" have shear, which is dropped", cursor->owner);
    vec3 rest = b->reader->model->nodes.items[b->node].rest.scale;
    if (affine_determinant(&matrix) < 0)
        signs.scale = rest.y < 0   ? (vec3){1, -1, 1}
                      : rest.z < 0 ? (vec3){1, 1, -1}
                                   : (vec3){-1, 1, 1};
    matrix = affine_multiply(matrix, affine_from(signs));
    transform result = affine_approximate(&matrix);
    result.scale = vec3_multiply(result.scale, signs.scale);
    return result;
}

static void push_key(builder *b, kiln_track_kind kind, double time, transform value) {
    PUSH(b->reader->work->memory, b->tracks[kind].keys, key_from(time, kind, value));
    b->clip.duration = fmax(b->clip.duration, time);
}

// Sorts keys by time, since editors append them out of order. It is a stable merge sort, because
// two keys at the same time make a step.
static void sort_keys(scene_key *keys, uint32_t count, scene_key *temporary) {
    if (count < 2) return;
    uint32_t half = count / 2;
    sort_keys(keys, half, temporary);
    sort_keys(keys + half, count - half, temporary);
    if (keys[half - 1].time <= keys[half].time) return;
    memcpy(temporary, keys, half * sizeof *keys);
    for (uint32_t left = 0, right = half, out = 0; left < half; out++)
        keys[out] = right < count && keys[right].time < temporary[left].time ? keys[right++]
                                                                             : temporary[left++];
}

static void read_key(builder *b, x_cursor *cursor, uint32_t type) {
    double time = x_read_number(cursor) / b->ticks_per_second;
    uint32_t size = x_read_integer(cursor), expected = type == KEYS_ROTATION   ? 4
                                                       : type <= KEYS_POSITION ? 3
                                                                               : 16;
    if (size != expected)
        job_fail(b->reader->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
                 "a key of \"%s\" has %u values, and its type has %u", cursor->owner, size,
                 expected);
    if (size == 16) {
        transform value = read_matrix_key(b, cursor);
        for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++)
            push_key(b, kind, time, value);
        return;
    }
    double v[4] = {0};
    for (uint32_t i = 0; i < size; i++) v[i] = x_read_number(cursor);
    // A rotation is w, x, y, z, and is the inverse of what the matrices mean by it.
    transform value = {
        {v[0], v[1], v[2]}, quat_normalize((quat){-v[1], -v[2], -v[3], v[0]}), {v[0], v[1], v[2]}};
    static const kiln_track_kind kinds[] = {KILN_TRACK_ROTATION, KILN_TRACK_SCALE,
                                            KILN_TRACK_TRANSLATION};
    push_key(b, kinds[type], time, value);
}

static uint32_t find_target(builder *b, const x_object *animation) {
    x_reader *reader = b->reader;
    const char *name = animation->name;
    EACH(const x_object, child, animation->children) {
        if (!child->type || x_has_type(child, "Frame")) name = child->name;
    }
    uint32_t node = x_find_frame(reader, name);
    if (node != KILN_NONE) return node;
    // A file of clips alone may have no frames. Their names are enough to match the skeleton.
    if (reader->document->source->options->skeleton) {
        node = scene_add_node(reader->work, reader->model, name, KILN_NONE, TRANSFORM_IDENTITY);
        return hash_table_add_name(&reader->frames, name, node);
    }
    if (!animation->is_truncated)
        job_warn(reader->work, DIAG_UNMATCHED_TRACKS,
                 x_location(reader->document, animation->offset),
                 "clip \"%s\" moves \"%s\", which is not a frame; those keys are left out",
                 b->clip.name, name);
    return KILN_NONE;
}

static void read_animation(builder *b, const x_object *animation, hash_table *track_indices) {
    x_document *document = b->reader->document;
    b->node = find_target(b, animation);
    if (b->node == KILN_NONE) {
        x_mark_reported(document, animation);
        return;
    }
    for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++)
        b->tracks[kind] = (scene_track){.kind = kind, .target = b->node};
    EACH(const x_object, child, animation->children) {
        if (!x_has_type(child, "AnimationKey")) continue;
        x_cursor cursor = {document, child, "keys", b->reader->model->nodes.items[b->node].name, 0};
        uint32_t type = x_read_integer(&cursor);
        if (type > KEYS_MATRIX)
            job_fail(document->work, DIAG_INVALID_DATA, x_cursor_location(&cursor),
                     "the keys of \"%s\" are of type %u, and the types are 0 to 4", cursor.owner,
                     type);
        for (uint32_t left = x_read_count(&cursor, 5); left > 0; left--) read_key(b, &cursor, type);
    }
    for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++) {
        uint32_t count = b->tracks[kind].keys.count;
        if (count == 0) continue;
        scene_key *temporary = arena_resize(document->scratch, NULL, count / 2, sizeof *temporary);
        sort_keys(b->tracks[kind].keys.items, count, temporary);
        arena_free(document->scratch, temporary);
        const uint32_t key[2] = {b->node, kind};
        uint32_t index = hash_table_add(track_indices, key, sizeof key, b->clip.tracks.count);
        if (index == b->clip.tracks.count) APPEND(document->work->memory, b->clip.tracks, NULL, 1);
        b->clip.tracks.items[index] = b->tracks[kind];
    }
}

static void read_tick_rate(x_document *document, const x_object *object, double *ticks_per_second) {
    if (!x_has_type(object, "AnimTicksPerSecond")) return;
    x_cursor cursor = {document, object, "value", object->type, 0};
    double rate = x_read_number(&cursor);
    if (rate > 0)
        *ticks_per_second = rate;
    else
        job_warn(document->work, DIAG_INVALID_DATA, x_cursor_location(&cursor),
                 "%g ticks a second is impossible, so the rate stays %g", rate, *ticks_per_second);
}

static void read_animation_set(x_reader *reader, const x_object *set, double ticks_per_second) {
    job *work = reader->work;
    builder b = {.reader = reader, .ticks_per_second = ticks_per_second};
    b.clip.name = *set->name ? string_copy(work->memory, set->name)
                             : string_format(work->memory, "clip%u", reader->model->clips.count);
    hash_table track_indices = {.memory = reader->document->scratch};
    EACH(const x_object, child, set->children) {
        read_tick_rate(reader->document, child, &b.ticks_per_second);
        const x_object *animation = x_resolve(reader->document, child, "Animation");
        if (animation) read_animation(&b, animation, &track_indices);
    }
    if (b.clip.tracks.count == 0) return;
    // A low rate of ticks is the frame rate itself.
    b.clip.frame_rate =
        b.ticks_per_second <= 120 ? b.ticks_per_second : clip_guess_frame_rate(work, &b.clip);
    PUSH(work->memory, reader->model->clips, b.clip);
}

void x_read_clips(x_reader *reader) {
    x_document *document = reader->document;
    // The first tick rate applies from the start of the file, and each later one from its own
    // position.
    double first_rate = 4800;
    for (uint32_t i = document->root.children.count; i-- > 0;)
        read_tick_rate(document, &document->root.children.items[i], &first_rate);
    double rate = first_rate;
    EACH(const x_object, object, document->root.children) {
        read_tick_rate(document, object, &rate);
        if (x_has_type(object, "AnimationSet")) read_animation_set(reader, object, rate);
    }
    // The oldest files have their animations outside any set.
    if (reader->model->clips.count == 0) read_animation_set(reader, &document->root, first_rate);
}
