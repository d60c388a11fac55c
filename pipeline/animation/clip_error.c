#include "pipeline/animation/clip_error.h"

#include "pipeline/scene/track.h"
#include "runtime/core/animation/track.h"

#include <string.h>

static bool is_empty(kiln_bounds box) { return box.min.x > box.max.x; }

static kiln_vec3 corner_of(kiln_bounds box, int corner) {
    return kiln_v3(corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y,
                   corner & 4 ? box.max.z : box.min.z);
}

// Returns the largest distance between a point of the box under `from` and the same point under
// `to`.
static float max_displacement(const kiln_affine *from, const kiln_affine *to, kiln_bounds box) {
    kiln_affine change;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++) change.m[r][c] = to->m[r][c] - from->m[r][c];
    float max_squared = 0;
    for (int corner = 0; corner < 8; corner++) {
        kiln_vec3 delta = kiln_affine_point(&change, corner_of(box, corner));
        max_squared = kiln_max(max_squared, kiln_dot(delta, delta));
    }
    return sqrtf(max_squared);
}

// Samples a source track. The runtime's times are floats, so a step counts as passed once `time`
// reaches its rounded time.
static scene_key source_value(const scene_track *track, float time) {
    return track_sample(track, ((double)nextafterf(time, INFINITY) + time) / 2, false);
}

// Builds the tables that find the source's tracks by node.
static void index_source_tracks(arena *memory, clip_comparison *compare) {
    size_t nodes = compare->model->nodes.count;
    compare->matrices = ALLOC(memory, affine, nodes);
    compare->source_tracks =
        memset(ALLOC(memory, node_tracks, nodes), 0xFF, nodes * sizeof(node_tracks));
    for (uint32_t i = 0; i < compare->clip->tracks.count; i++) {
        const scene_track *track = &compare->clip->tracks.items[i];
        if (track->kind <= KILN_TRACK_SCALE) compare->source_tracks[track->target][track->kind] = i;
        if (track->kind == KILN_TRACK_MORPH) PUSH(memory, compare->morph_tracks, i);
    }
}

// Writes the source clip's model-space matrices at `time` to `result`, in the order of `nodes`.
static void pose_source(clip_comparison *compare, float time, index_list nodes,
                        kiln_affine *result) {
    EACH(const uint32_t, node, nodes) {
        transform local = compare->model->nodes.items[*node].rest;
        for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++) {
            uint32_t track = compare->source_tracks[*node][kind];
            if (track == KILN_NONE) continue;
            scene_key key = source_value(&compare->clip->tracks.items[track], time);
            key_apply(&key, kind, &local);
        }
        uint32_t parent = compare->model->nodes.items[*node].parent;
        affine *matrix = &compare->matrices[*node];
        *matrix = affine_from(local);
        if (parent != KILN_NONE) *matrix = affine_multiply(compare->matrices[parent], *matrix);
        *result++ = affine_narrow(matrix);
    }
}

double smallest_diagonal(arena *memory, const scene *model, const scene_clip *clip,
                         const influence_bounds *influence) {
    arena *scratch = arena_begin(memory);
    uint32_t nodes = model->nodes.count;
    clip_comparison compare = {.model = model, .clip = clip};
    index_source_tracks(scratch, &compare);
    index_list every_node = {union_find_make(scratch, nodes), nodes, 0};
    kiln_affine *pose = ALLOC(scratch, kiln_affine, nodes);
    double smallest = influence->diagonal;
    for (uint32_t frame = 0; frame < clip->duration * clip->frame_rate + 1; frame++) {
        pose_source(&compare, (float)(frame / clip->frame_rate), every_node, pose);
        kiln_bounds all = influence->left_out.source_bounds;
        for (size_t i = 0; i < nodes; i++)
            if (!is_empty(influence->boxes[i]))
                all = kiln_bounds_union(all, kiln_affine_bounds(&pose[i], influence->boxes[i]));
        smallest = fmin(smallest, kiln_distance(all.min, all.max));
    }
    arena_end(scratch);
    return fmax(smallest, influence->diagonal / 50);
}

// Computes the source's pose at every sample, unless that would take too much memory.
static void cache_source_poses(arena *memory, clip_comparison *compare) {
    const size_t max_matrices = (size_t)1 << 22;
    size_t count = 0;
    EACH(const error_sample, sample, compare->plan.samples) {
        count += nodes_in_sample(&compare->plan, *sample).count;
    }
    compare->source_is_cached = count <= max_matrices;
    compare->source =
        ALLOC(memory, kiln_affine, compare->source_is_cached ? count : compare->model->nodes.count);
    if (!compare->source_is_cached) return;
    kiln_affine *next = compare->source;
    EACH(const error_sample, sample, compare->plan.samples) {
        index_list nodes = nodes_in_sample(&compare->plan, *sample);
        pose_source(compare, sample->time, nodes, next);
        next += nodes.count;
    }
}

clip_comparison clip_comparison_make(arena *memory, const scene *model, const scene_clip *clip,
                                     const kiln_asset *skeleton, const influence_bounds *influence,
                                     sample_plan plan) {
    const double empty_joint_radius =
        0.02; // as a fraction of the diagonal: about the size of a held prop
    size_t nodes = model->nodes.count;
    clip_comparison compare = {
        .model = model,
        .clip = clip,
        .influence = influence,
        .plan = plan,
        .probes = COPY(memory, influence->boxes, nodes),
        .player = {.nodes = {skeleton->nodes.items, nodes},
                   .morphs = {skeleton->morphs.items, skeleton->morphs.count}},
        .played_tracks = ALLOC(memory, node_tracks, nodes),
        .played_morphs = ALLOC(memory, uint32_t, skeleton->morphs.count),
        .played = ALLOC(memory, kiln_affine, nodes),
        .source_clusters = cluster_poser_make(memory, nodes),
        .played_clusters = cluster_poser_make(memory, nodes)};
    const affine *rest = scene_rest_matrices(memory, model);
    for (size_t i = 0; i < nodes; i++) {
        double stretch = affine_stretch(&rest[i]);
        float radius =
            stretch > 1e-4 ? (float)(empty_joint_radius * influence->diagonal / stretch) : 0;
        if (is_empty(compare.probes[i]))
            compare.probes[i] = kiln_bounds_pad((kiln_bounds){0}, radius);
    }
    index_source_tracks(memory, &compare);
    cache_source_poses(memory, &compare);
    return compare;
}

// Sets a node's model-space matrix as the runtime would. Its parent's must be set already.
static inline void pose_node(clip_comparison *compare, uint32_t node, kiln_transform local) {
    uint32_t parent = compare->player.nodes.items[node].parent;
    kiln_affine matrix = kiln_affine_from(local);
    compare->played[node] =
        parent == KILN_NONE ? matrix : kiln_affine_multiply(&compare->played[parent], &matrix);
}

void measure_rest_pose(arena *memory, const scene *model, const kiln_asset *skeleton,
                       const influence_bounds *influence, static_nodes *summaries) {
    arena *scratch = arena_begin(memory);
    const scene_clip no_tracks = {0};
    clip_comparison compare =
        clip_comparison_make(scratch, model, &no_tracks, skeleton, influence, (sample_plan){0});
    const affine *rest = scene_rest_matrices(scratch, model);
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        pose_node(&compare, i, skeleton->nodes.items[i].rest);
        const kiln_affine source = affine_narrow(&rest[i]), *played = &compare.played[i];
        kiln_bounds box = influence->boxes[i];
        kiln_vec3 origin = kiln_affine_column(played, 3);
        summaries[i] = (static_nodes){1,
                                      max_displacement(&source, played, compare.probes[i]),
                                      is_empty(box) ? box : kiln_affine_bounds(&source, box),
                                      is_empty(box) ? box : kiln_affine_bounds(played, box),
                                      {origin, origin}};
    }
    arena_end(scratch);
}

// Points the runtime asset at a candidate encoding, and indexes its tracks by node and morph.
static void load_candidate(clip_comparison *compare, const cooked_clip *candidate) {
    kiln_asset *player = &compare->player;
    player->clips.items = &candidate->record;
    player->tracks.items = candidate->tracks.items;
    player->key_times.items = candidate->times.items;
    player->key_data.items = candidate->data.items;
    memset(compare->played_tracks, 0xFF, player->nodes.count * sizeof *compare->played_tracks);
    memset(compare->played_morphs, 0xFF, player->morphs.count * sizeof *compare->played_morphs);
    for (uint32_t i = 0; i < candidate->record.track_count; i++) {
        const kiln_track *track = &candidate->tracks.items[i];
        if (track->kind == KILN_TRACK_MORPH)
            compare->played_morphs[track->target] = i;
        else
            compare->played_tracks[track->target][track->kind] = i;
    }
}

// Poses `nodes` from the candidate, as kiln_pose_sample and kiln_pose_resolve would.
static kiln_moment pose_candidate(clip_comparison *compare, float time, index_list nodes) {
    const kiln_asset *player = &compare->player;
    kiln_moment moment = kiln_moment_at(player, player->clips.items, time);
    cluster_poser_clear(&compare->played_clusters);
    EACH(const uint32_t, node, nodes) {
        kiln_transform local = player->nodes.items[*node].rest;
        for (kiln_track_kind kind = 0; kind <= KILN_TRACK_SCALE; kind++) {
            uint32_t track = compare->played_tracks[*node][kind];
            if (track != KILN_NONE)
                kiln_set_part(&local, kind,
                              kiln_track_sample(&player->tracks.items[track], &moment));
        }
        pose_node(compare, *node, local);
        cluster_poser_set_node(&compare->played_clusters, *node, &compare->played[*node]);
    }
    return moment;
}

// Returns the vertex error that morph weights cause. All morphs may move one vertex in the same
// direction, so their errors are summed.
static double morph_error(const clip_comparison *compare, const kiln_moment *moment) {
    const kiln_asset *player = &compare->player;
    double sum = 0;
    EACH(const uint32_t, index, compare->morph_tracks) {
        const scene_track *track = &compare->clip->tracks.items[*index];
        uint32_t played = compare->played_morphs[track->target];
        float weight = played == KILN_NONE
                           ? player->morphs.items[track->target].rest_weight
                           : kiln_track_sample(&player->tracks.items[played], moment).x;
        sum += fabs(source_value(track, moment->time).value[0] - weight) *
               compare->influence->morph_sensitivities[track->target];
    }
    return sum;
}

// Raises the entries in `errors` of the joints of each dual-quaternion cluster to its error.
static void add_cluster_errors(clip_comparison *compare, double from_morphs, double *errors) {
    EACH(const vertex_cluster, cluster, compare->influence->coarse_clusters) {
        posed_cluster source, played;
        // No precision would keep both on the same side of a flip, so that is not an error.
        if (!pose_cluster(&compare->source_clusters, cluster, &source) || source.is_near_flip ||
            !pose_cluster(&compare->played_clusters, cluster, &played))
            continue;
        double error = from_morphs + max_displacement(&source.matrix, &played.matrix, cluster->box);
        for (int i = 0; i < KILN_MAX_INFLUENCES && cluster->skin.weights[i]; i++) {
            double *of_joint = &errors[cluster->bindings[cluster->skin.joints[i]].node];
            *of_joint = fmax(*of_joint, error);
        }
    }
}

double measure_clip_error(clip_comparison *compare, const cooked_clip *candidate, double *errors) {
    load_candidate(compare, candidate);
    double worst = 0;
    for (size_t i = 0; i < compare->model->nodes.count; i++) errors[i] = 0;
    kiln_affine *source = compare->source;
    EACH(const error_sample, sample, compare->plan.samples) {
        index_list nodes = nodes_in_sample(&compare->plan, *sample);
        if (!compare->source_is_cached)
            pose_source(compare, sample->time, nodes, source = compare->source);
        kiln_moment moment = pose_candidate(compare, sample->time, nodes);
        double from_morphs = morph_error(compare, &moment);
        if (sample->node == KILN_NONE && compare->influence->left_out.count)
            worst = fmax(worst, from_morphs + compare->influence->left_out.error);
        cluster_poser_clear(&compare->source_clusters);
        EACH(const uint32_t, node, nodes) {
            cluster_poser_set_node(&compare->source_clusters, *node, source);
            double error = from_morphs + max_displacement(source++, &compare->played[*node],
                                                          compare->probes[*node]);
            if (error > errors[*node]) errors[*node] = error;
        }
        add_cluster_errors(compare, from_morphs, errors);
    }
    for (size_t i = 0; i < compare->model->nodes.count; i++) worst = fmax(worst, errors[i]);
    return worst;
}

// The matrix of a node or a cluster at the last sample that included it.
typedef struct previous_pose {
    kiln_affine matrix;
    float time;
    bool exists;
} previous_pose;

// Returns the bounds of a box as it moves from its last matrix to `now`, and updates `last`.
static kiln_bounds sweep_box(kiln_bounds box, previous_pose *last, const kiln_affine *now,
                             float time) {
    kiln_bounds swept = kiln_affine_bounds(now, box);
    // Between two samples a point follows an arc, which leaves the chord by far less than the
    // margin.
    if (last->exists && last->time < nextafterf(time, -INFINITY))
        swept = kiln_bounds_pad(kiln_bounds_union(kiln_affine_bounds(&last->matrix, box), swept),
                                max_displacement(&last->matrix, now, box) / 4);
    *last = (previous_pose){*now, time, true};
    return swept;
}

kiln_bounds measure_clip_bounds(arena *memory, clip_comparison *compare,
                                const cooked_clip *candidate) {
    load_candidate(compare, candidate);
    kiln_bounds all = compare->influence->left_out.played_bounds,
                joints = compare->influence->left_out.origins;
    size_t node_count = compare->model->nodes.count;
    vertex_cluster_list clusters = compare->influence->clusters;
    previous_pose *previous = ALLOC(memory, previous_pose, node_count + clusters.count);
    EACH(const error_sample, sample, compare->plan.samples) {
        index_list nodes = nodes_in_sample(&compare->plan, *sample);
        pose_candidate(compare, sample->time, nodes);
        EACH(const uint32_t, node, nodes) {
            const kiln_affine *now = &compare->played[*node];
            kiln_bounds box = compare->influence->boxes[*node];
            joints = kiln_bounds_include(joints, kiln_affine_column(now, 3));
            if (!is_empty(box))
                all = kiln_bounds_union(all, sweep_box(box, &previous[*node], now, sample->time));
        }
        for (uint32_t i = 0; i < clusters.count; i++) {
            posed_cluster now;
            if (pose_cluster(&compare->played_clusters, &clusters.items[i], &now))
                all = kiln_bounds_union(all,
                                        sweep_box(clusters.items[i].box, &previous[node_count + i],
                                                  &now.matrix, sample->time));
        }
    }
    arena_free(memory, previous);
    all = !is_empty(all) ? all : !is_empty(joints) ? joints : (kiln_bounds){0};
    return kiln_bounds_pad(all, 1e-5f * (kiln_length(all.min) + kiln_length(all.max)));
}
