#include "pipeline/animation/measure.h"

#include "pipeline/scene/track.h"
#include "runtime/core/animation/track.h"

#include <string.h>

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

static void index_source(arena *memory, comparison *c) {
    size_t nodes = c->model->nodes.count;
    c->matrices = ALLOC(memory, affine, nodes);
    c->source_tracks = memset(ALLOC(memory, node_tracks, nodes), 0xFF, nodes * sizeof(node_tracks));
    for (uint32_t i = 0; i < c->clip->tracks.count; i++) {
        const scene_track *track = &c->clip->tracks.items[i];
        if (track->kind <= KILN_TRACK_SCALE) c->source_tracks[track->target][track->kind] = i;
        if (track->kind == KILN_TRACK_MORPH) PUSH(memory, c->morph_tracks, i);
    }
}

// `result` is in the order of `nodes`.
static void pose_source(comparison *c, float time, index_list nodes, kiln_affine *result) {
    EACH(const uint32_t, node, nodes) {
        transform local = c->model->nodes.items[*node].rest;
        for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++) {
            uint32_t track = c->source_tracks[*node][kind];
            if (track == KILN_NONE) continue;
            scene_key key = source_value(&c->clip->tracks.items[track], time);
            key_apply(&key, kind, &local);
        }
        uint32_t parent = c->model->nodes.items[*node].parent;
        affine *matrix = &c->matrices[*node];
        *matrix = affine_from(local);
        if (parent != KILN_NONE) *matrix = affine_multiply(c->matrices[parent], *matrix);
        *result++ = affine_narrow(matrix);
    }
}

double smallest_diagonal(arena *memory, const scene *model, const scene_clip *clip,
                         const reach *reaches) {
    arena *scratch = arena_begin(memory);
    uint32_t nodes = model->nodes.count;
    comparison c = {.model = model, .clip = clip};
    index_source(scratch, &c);
    index_list every_node = {sets_make(scratch, nodes), nodes, 0};
    kiln_affine *pose = ALLOC(scratch, kiln_affine, nodes);
    double smallest = reaches->diagonal;
    for (uint32_t frame = 0; frame < clip->duration * clip->frame_rate + 1; frame++) {
        pose_source(&c, (float)(frame / clip->frame_rate), every_node, pose);
        kiln_bounds all = kiln_bounds_empty();
        for (size_t i = 0; i < nodes; i++)
            if (!is_empty(reaches->boxes[i]))
                all = kiln_bounds_union(all, kiln_affine_bounds(&pose[i], reaches->boxes[i]));
        smallest = fmin(smallest, kiln_distance(all.min, all.max));
    }
    arena_end(scratch);
    return fmax(smallest, reaches->diagonal / 50);
}

static void pose_source_once(arena *memory, comparison *c) {
    const size_t most_matrices = (size_t)1 << 22;
    size_t count = 0;
    EACH(const look, each, c->plan.looks) {
        count += nodes_in_look(&c->plan, *each).count;
    }
    c->holds_all_looks = count <= most_matrices;
    c->source = ALLOC(memory, kiln_affine, c->holds_all_looks ? count : c->model->nodes.count);
    if (!c->holds_all_looks) return;
    kiln_affine *next = c->source;
    EACH(const look, each, c->plan.looks) {
        index_list nodes = nodes_in_look(&c->plan, *each);
        pose_source(c, each->time, nodes, next);
        next += nodes.count;
    }
}

comparison comparison_make(arena *memory, const scene *model, const scene_clip *clip,
                           const kiln_asset *skeleton, const reach *reaches, look_plan plan) {
    const double bare_reach = 0.02; // of the diagonal: about what a hand holds
    size_t nodes = model->nodes.count;
    comparison c = {.model = model,
                    .clip = clip,
                    .reaches = reaches,
                    .plan = plan,
                    .probes = COPY(memory, reaches->boxes, nodes),
                    .player = {.nodes = {skeleton->nodes.items, nodes},
                               .morphs = {skeleton->morphs.items, skeleton->morphs.count}},
                    .played_tracks = ALLOC(memory, node_tracks, nodes),
                    .played_morphs = ALLOC(memory, uint32_t, skeleton->morphs.count),
                    .played = ALLOC(memory, kiln_affine, nodes)};
    const affine *rest = scene_rest_matrices(memory, model);
    for (size_t i = 0; i < nodes; i++) {
        double stretch = affine_stretch(&rest[i]);
        float radius = stretch > 1e-4 ? (float)(bare_reach * reaches->diagonal / stretch) : 0;
        if (is_empty(c.probes[i])) c.probes[i] = kiln_bounds_pad((kiln_bounds){0}, radius);
    }
    index_source(memory, &c);
    pose_source_once(memory, &c);
    return c;
}

static void load(comparison *c, const cooked_clip *candidate) {
    kiln_asset *player = &c->player;
    player->clips.items = &candidate->record;
    player->tracks.items = candidate->tracks.items;
    player->key_times.items = candidate->times.items;
    player->key_data.items = candidate->data.items;
    memset(c->played_tracks, 0xFF, player->nodes.count * sizeof *c->played_tracks);
    memset(c->played_morphs, 0xFF, player->morphs.count * sizeof *c->played_morphs);
    for (uint32_t i = 0; i < candidate->record.track_count; i++) {
        const kiln_track *track = &candidate->tracks.items[i];
        if (track->kind == KILN_TRACK_MORPH)
            c->played_morphs[track->target] = i;
        else
            c->played_tracks[track->target][track->kind] = i;
    }
}

// As kiln_pose_sample and kiln_pose_resolve do, for some of the nodes.
static kiln_moment play(comparison *c, float time, index_list nodes) {
    const kiln_asset *player = &c->player;
    kiln_moment moment = kiln_moment_at(player, player->clips.items, time);
    EACH(const uint32_t, node, nodes) {
        kiln_transform local = player->nodes.items[*node].rest;
        for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++) {
            uint32_t track = c->played_tracks[*node][kind];
            if (track != KILN_NONE)
                kiln_set_part(&local, kind,
                              kiln_track_sample(player, &player->tracks.items[track], &moment));
        }
        uint32_t parent = player->nodes.items[*node].parent;
        kiln_affine matrix = kiln_affine_from(local);
        c->played[*node] =
            parent == KILN_NONE ? matrix : kiln_affine_multiply(&c->played[parent], &matrix);
    }
    return moment;
}

// Morphs may all move one vertex the same way, so their errors add.
static double morph_error(const comparison *c, const kiln_moment *moment) {
    const kiln_asset *player = &c->player;
    double sum = 0;
    EACH(const uint32_t, index, c->morph_tracks) {
        const scene_track *track = &c->clip->tracks.items[*index];
        uint32_t played = c->played_morphs[track->target];
        float weight = played == KILN_NONE
                           ? player->morphs.items[track->target].rest_weight
                           : kiln_track_sample(player, &player->tracks.items[played], moment).x;
        sum += fabs(source_value(track, moment->time).value[0] - weight) *
               c->reaches->morph_levers[track->target];
    }
    return sum;
}

double measure_error(comparison *c, const cooked_clip *candidate, double *errors) {
    load(c, candidate);
    double worst = 0;
    for (size_t i = 0; i < c->model->nodes.count; i++) errors[i] = 0;
    kiln_affine *source = c->source;
    EACH(const look, each, c->plan.looks) {
        index_list nodes = nodes_in_look(&c->plan, *each);
        if (!c->holds_all_looks) pose_source(c, each->time, nodes, source = c->source);
        kiln_moment moment = play(c, each->time, nodes);
        double of_morphs = morph_error(c, &moment);
        EACH(const uint32_t, node, nodes) {
            double error = of_morphs + largest_move(source++, &c->played[*node], c->probes[*node]);
            if (error > errors[*node]) errors[*node] = error;
            if (error > worst) worst = error;
        }
    }
    return worst;
}

// Where a node was at the last look that took it in.
typedef struct sighting {
    kiln_affine matrix;
    float time;
    bool exists;
} sighting;

kiln_bounds measure_bounds(arena *memory, comparison *c, const cooked_clip *candidate) {
    load(c, candidate);
    kiln_bounds all = kiln_bounds_empty(), joints = all;
    sighting *sightings = ALLOC(memory, sighting, c->model->nodes.count);
    EACH(const look, each, c->plan.looks) {
        index_list nodes = nodes_in_look(&c->plan, *each);
        play(c, each->time, nodes);
        float instant_before = nextafterf(each->time, -INFINITY);
        EACH(const uint32_t, node, nodes) {
            const kiln_affine *now = &c->played[*node];
            kiln_bounds box = c->reaches->boxes[*node];
            joints = kiln_bounds_include(joints, kiln_affine_column(now, 3));
            if (is_empty(box)) continue;
            sighting *last = &sightings[*node];
            bool flows = last->exists && last->time < instant_before;
            // Between two looks a point moves on an arc, which bulges by far less than this.
            float bulge = flows ? largest_move(&last->matrix, now, box) / 4 : 0;
            if (flows)
                all = kiln_bounds_union(
                    all, kiln_bounds_pad(kiln_affine_bounds(&last->matrix, box), bulge));
            all = kiln_bounds_union(all, kiln_bounds_pad(kiln_affine_bounds(now, box), bulge));
            *last = (sighting){*now, each->time, true};
        }
    }
    arena_free(memory, sightings);
    all = !is_empty(all) ? all : !is_empty(joints) ? joints : (kiln_bounds){0};
    return kiln_bounds_pad(all, 1e-5f * (kiln_length(all.min) + kiln_length(all.max)));
}
