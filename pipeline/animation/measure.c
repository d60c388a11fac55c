#include "pipeline/animation/measure.h"

#include "pipeline/scene/track.h"

static bool is_empty(kiln_bounds box) { return box.min.x > box.max.x; }

static kiln_vec3 corner_of(kiln_bounds box, int corner) {
    return kiln_v3(corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y,
                   corner & 4 ? box.max.z : box.min.z);
}

// The most that any point of a box moves from one matrix to the other.
static float largest_move(const kiln_affine *from, const kiln_affine *to, kiln_bounds box) {
    kiln_affine change;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++) change.m[r][c] = to->m[r][c] - from->m[r][c];
    float most = 0;
    for (int corner = 0; corner < 8; corner++) {
        kiln_vec3 move = kiln_affine_point(&change, corner_of(box, corner));
        most = kiln_max(most, kiln_dot(move, move));
    }
    return sqrtf(most);
}

// The runtime's times are floats, so a step has happened once its rounded time has come.
static scene_key source_value(const scene_track *track, float time) {
    return track_sample(track, ((double)nextafterf(time, INFINITY) + time) / 2, false);
}

static void pose_source(comparison *c, float time, kiln_affine *result) {
    const scene *model = c->model;
    for (uint32_t i = 0; i < model->nodes.count; i++) c->locals[i] = model->nodes.items[i].rest;
    EACH(const scene_track, track, c->clip->tracks) {
        if (track->kind > KILN_TRACK_SCALE) continue;
        scene_key key = source_value(track, time);
        key_apply(&key, track->kind, &c->locals[track->target]);
    }
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        uint32_t parent = model->nodes.items[i].parent;
        c->matrices[i] = affine_from(c->locals[i]);
        if (parent != KILN_NONE)
            c->matrices[i] = affine_multiply(c->matrices[parent], c->matrices[i]);
        result[i] = affine_narrow(&c->matrices[i]);
    }
}

double smallest_diagonal(arena *memory, const scene *model, const scene_clip *clip,
                         const reach *reaches) {
    arena *scratch = arena_begin(memory);
    size_t nodes = model->nodes.count;
    comparison c = {.model = model,
                    .clip = clip,
                    .locals = TAKE(scratch, transform, nodes),
                    .matrices = TAKE(scratch, affine, nodes)};
    kiln_affine *pose = TAKE(scratch, kiln_affine, nodes);
    double smallest = reaches->diagonal;
    for (uint32_t frame = 0; frame < clip->duration * clip->frame_rate + 1; frame++) {
        pose_source(&c, (float)(frame / clip->frame_rate), pose);
        kiln_bounds all = kiln_bounds_empty();
        for (size_t i = 0; i < nodes; i++)
            if (!is_empty(reaches->boxes[i]))
                all = kiln_bounds_union(all, kiln_affine_bounds(&pose[i], reaches->boxes[i]));
        smallest = fmin(smallest, kiln_distance(all.min, all.max));
    }
    arena_end(scratch);
    return fmax(smallest, reaches->diagonal / 50);
}

static void choose_times(arena *memory, comparison *c, const float *key_times, uint32_t count) {
    double gap = 0.5 / c->clip->frame_rate;
    for (uint32_t i = 0; i < count; i++) {
        double from = key_times[i],
               to = i + 1 < count ? key_times[i + 1] : (float)c->clip->duration;
        uint32_t pieces = to > from ? (uint32_t)fmax(ceil((to - from) / gap - 0.01), 2) : 0;
        for (uint32_t piece = 0; piece < pieces; piece++)
            PUSH(memory, c->times, (float)(from + (to - from) * piece / pieces));
        // The instant before a step is as much a key as the one after it.
        bool before_step = i + 2 < count && key_times[i + 2] == to && to > from;
        if (before_step) PUSH(memory, c->times, nextafterf((float)to, 0));
    }
    PUSH(memory, c->times, (float)c->clip->duration);
}

comparison comparison_make(arena *memory, const scene *model, const scene_clip *clip,
                           const kiln_asset *skeleton, const reach *reaches, const float *key_times,
                           uint32_t key_time_count) {
    const size_t most_matrices = (size_t)1 << 22;
    const double bare_reach = 0.02; // of the diagonal: about what a hand holds
    size_t nodes = model->nodes.count;
    comparison c = {.model = model,
                    .clip = clip,
                    .reaches = reaches,
                    .player = {.nodes = {skeleton->nodes.items, nodes},
                               .morphs = {skeleton->morphs.items, skeleton->morphs.count}},
                    .probes = COPY(memory, reaches->boxes, nodes),
                    .locals = TAKE(memory, transform, nodes),
                    .matrices = TAKE(memory, affine, nodes)};
    c.pose = kiln_pose_make(&c.player, arena_take(memory, kiln_pose_size(&c.player), 1));
    const affine *rest = scene_rest_matrices(memory, model);
    for (size_t i = 0; i < nodes; i++) {
        double stretch = affine_stretch(&rest[i]);
        float radius = stretch > 1e-4 ? (float)(bare_reach * reaches->diagonal / stretch) : 0;
        if (is_empty(c.probes[i])) c.probes[i] = kiln_bounds_pad((kiln_bounds){0}, radius);
    }
    choose_times(memory, &c, key_times, key_time_count);
    c.holds_all_times = nodes * c.times.count <= most_matrices;
    c.source = TAKE(memory, kiln_affine, c.holds_all_times ? nodes * c.times.count : nodes);
    for (size_t t = 0; c.holds_all_times && t < c.times.count; t++)
        pose_source(&c, c.times.items[t], c.source + t * nodes);
    return c;
}

static void load(comparison *c, const cooked_clip *candidate) {
    kiln_asset *player = &c->player;
    player->clips.items = &candidate->record;
    player->clips.count = 1;
    player->tracks.items = candidate->tracks.items;
    player->key_times.items = candidate->times.items;
    player->key_data.items = candidate->data.items;
}

static void play(comparison *c, float time) {
    kiln_pose_sample(&c->player, 0, time, &c->pose);
    kiln_pose_resolve(&c->player, &c->pose);
}

// Morphs may all move one vertex the same way, so their errors add.
static double morph_error(const comparison *c, float time) {
    double sum = 0;
    EACH(const scene_track, track, c->clip->tracks) {
        if (track->kind == KILN_TRACK_MORPH)
            sum += fabs(source_value(track, time).value[0] - c->pose.morphs[track->target]) *
                   c->reaches->morph_levers[track->target];
    }
    return sum;
}

double measure_error(comparison *c, const cooked_clip *candidate, double *errors) {
    size_t nodes = c->model->nodes.count;
    load(c, candidate);
    double worst = 0;
    for (size_t i = 0; i < nodes; i++) errors[i] = 0;
    for (size_t t = 0; t < c->times.count; t++) {
        float time = c->times.items[t];
        if (!c->holds_all_times) pose_source(c, time, c->source);
        const kiln_affine *source = c->source + (c->holds_all_times ? t * nodes : 0);
        play(c, time);
        double of_morphs = morph_error(c, time);
        for (size_t i = 0; i < nodes; i++) {
            double error = of_morphs + largest_move(&source[i], &c->pose.model[i], c->probes[i]);
            if (error > errors[i]) errors[i] = error;
            if (error > worst) worst = error;
        }
    }
    return worst;
}

kiln_bounds measure_bounds(comparison *c, const cooked_clip *candidate) {
    size_t nodes = c->model->nodes.count;
    load(c, candidate);
    kiln_bounds all = kiln_bounds_empty(), joints = all;
    // From here on, `source` holds the pose at the time before.
    c->holds_all_times = false;
    for (size_t t = 0; t < c->times.count; t++) {
        play(c, c->times.items[t]);
        bool flows = t > 0 && c->times.items[t] > nextafterf(c->times.items[t - 1], INFINITY);
        for (size_t i = 0; i < nodes; i++) {
            const kiln_affine *now = &c->pose.model[i];
            kiln_bounds box = c->reaches->boxes[i];
            joints = kiln_bounds_include(joints, kiln_affine_column(now, 3));
            if (is_empty(box)) continue;
            // Between two looks a point moves on an arc, which bulges by far less than this.
            float bulge = flows ? largest_move(&c->source[i], now, box) / 4 : 0;
            if (flows)
                all = kiln_bounds_union(
                    all, kiln_bounds_pad(kiln_affine_bounds(&c->source[i], box), bulge));
            all = kiln_bounds_union(all, kiln_bounds_pad(kiln_affine_bounds(now, box), bulge));
            c->source[i] = *now;
        }
    }
    all = !is_empty(all) ? all : !is_empty(joints) ? joints : (kiln_bounds){0};
    return kiln_bounds_pad(all, 1e-5f * (kiln_length(all.min) + kiln_length(all.max)));
}
