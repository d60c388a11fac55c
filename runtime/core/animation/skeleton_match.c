// Matches the skeleton of a blob of shared clips to a model's. Clips store local transforms, so
// they fit only if every joint has the same parent, the same offset and the same axes in both.
#include "runtime/core/animation/skeleton_match.h"

#include "formats/fail.h"
#include "runtime/core/animation/ik_math.h"

#include <string.h>

enum {
    IS_ANIMATED = 1 << 0,
    HAS_MOVING_OFFSET = 1 << 1, // it has a translation track with several keys
    IS_IN_SKELETON = 1 << 2,    // it or a descendant is a joint or is animated
    HAS_MATCHED_DESCENDANT = 1 << 3,
};

// Fails with a message that names the blob's first clip, the cause and the remedy.
#define MISMATCH(format, ...)                                                                      \
    kiln_fail(error, KILN_ERROR_MISMATCH,                                                          \
              "clip \"%.60s\" does not fit the model, because " format                             \
              "; retarget it with `kiln cook MODEL CLIP --clips-only`",                            \
              kiln_string(match->blob, match->blob->clips.items->name), __VA_ARGS__)

static const char *get_node_name(const kiln_asset *asset, uint32_t node) {
    return node == KILN_NONE ? "(none)" : kiln_string(asset, asset->nodes.items[node].name);
}

static const char *strip_namespace(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

static bool names_match(const char *a, const char *b, bool is_exact) {
    return (is_exact ? strcmp(a, b) : strcmp(strip_namespace(a), strip_namespace(b))) == 0;
}

static void mark_skeleton(const kiln_skeleton_match *match) {
    const kiln_asset *blob = match->blob;
    for (size_t i = 0; i < blob->nodes.count; i++)
        match->flags[i] = blob->nodes.items[i].flags & KILN_NODE_JOINT ? IS_IN_SKELETON : 0;
    for (size_t c = 0; c < blob->clips.count; c++)
        for (uint32_t i = 0; i < blob->clips.items[c].track_count; i++) {
            const kiln_track *track = &blob->tracks.items[blob->clips.items[c].first_track + i];
            if (track->kind == KILN_TRACK_MORPH) continue;
            match->flags[track->target] |= IS_ANIMATED | IS_IN_SKELETON;
            if (track->kind == KILN_TRACK_TRANSLATION && track->key_count > 1)
                match->flags[track->target] |= HAS_MOVING_OFFSET;
        }
    for (size_t i = blob->nodes.count; i-- > 0;)
        if (blob->nodes.items[i].parent != KILN_NONE && match->flags[i] & IS_IN_SKELETON)
            match->flags[blob->nodes.items[i].parent] |= IS_IN_SKELETON;
}

// Returns the model's counterpart of the nearest matched ancestor of one of the blob's nodes.
static uint32_t get_expected_parent(const kiln_skeleton_match *match, uint32_t node) {
    uint32_t ancestor = kiln_find_matched_ancestor(match->blob, match->model_nodes, node);
    return ancestor == KILN_NONE ? KILN_NONE : match->model_nodes[ancestor];
}

// Returns the model's node for one of the blob's. Names need not be unique, so it prefers a node
// with the right parent, and then one with exactly the same name. The search starts at `first`,
// because two exports usually list their joints in the same order.
static uint32_t find_counterpart(const kiln_skeleton_match *match, uint32_t node, size_t first) {
    const kiln_asset *model = match->model;
    const char *name = get_node_name(match->blob, node);
    uint32_t parent = get_expected_parent(match, node), best = KILN_NONE, best_score = 0;
    for (size_t i = 0; i < model->nodes.count && best_score < 4; i++) {
        uint32_t candidate = (uint32_t)((first + i) % model->nodes.count);
        const char *other = get_node_name(model, candidate);
        if (match->blob_nodes[candidate] != KILN_NONE || !names_match(name, other, false)) continue;
        bool has_parent = kiln_find_matched_ancestor(model, match->blob_nodes, candidate) == parent;
        uint32_t score = (has_parent ? 3u : 1u) + names_match(name, other, true);
        if (score <= best_score || (!has_parent && !*name)) continue;
        best = candidate;
        best_score = score;
    }
    return best;
}

// Returns whether any node has a counterpart.
static bool match_nodes(const kiln_skeleton_match *match) {
    const kiln_asset *blob = match->blob;
    for (size_t i = 0; i < match->model->nodes.count; i++) match->blob_nodes[i] = KILN_NONE;
    size_t next = 0;
    for (uint32_t i = 0; i < blob->nodes.count; i++) {
        uint32_t found = match->model_nodes[i] =
            match->flags[i] & IS_IN_SKELETON ? find_counterpart(match, i, next) : KILN_NONE;
        if (found == KILN_NONE) continue;
        match->blob_nodes[found] = i;
        next = (size_t)found + 1;
    }
    for (size_t i = blob->nodes.count; i-- > 0;)
        if (blob->nodes.items[i].parent != KILN_NONE &&
            (match->model_nodes[i] != KILN_NONE || match->flags[i] & HAS_MATCHED_DESCENDANT))
            match->flags[blob->nodes.items[i].parent] |= HAS_MATCHED_DESCENDANT;
    return next > 0;
}

static uint32_t find_morph(const kiln_asset *model, const char *name) {
    uint32_t found = kiln_find_morph(model, name, NULL);
    for (uint32_t i = 0; found == KILN_NONE && i < model->morphs.count; i++)
        if (names_match(name, kiln_string(model, model->morphs.items[i].name), false)) found = i;
    return found;
}

static bool match_morphs(const kiln_skeleton_match *match, kiln_error *error) {
    const kiln_asset *blob = match->blob;
    for (size_t i = 0; i < blob->morphs.count; i++)
        match->model_morphs[i] =
            find_morph(match->model, kiln_string(blob, blob->morphs.items[i].name));
    for (size_t i = 0; i < blob->tracks.count && !match->skip_missing; i++) {
        const kiln_track *track = &blob->tracks.items[i];
        if (track->kind == KILN_TRACK_MORPH && track->target < blob->morphs.count &&
            match->model_morphs[track->target] == KILN_NONE)
            return MISMATCH("the model lacks the morph \"%.60s\"",
                            kiln_string(blob, blob->morphs.items[track->target].name));
    }
    return true;
}

static bool is_near(kiln_vec3 a, kiln_vec3 b, float tolerance) {
    return kiln_distance(a, b) <= tolerance * kiln_max(kiln_length(a), kiln_length(b));
}

// Checks that a matched node has the same matched ancestor in both skeletons, and that any
// unmatched nodes in between amount to the same transform.
static bool check_parent(const kiln_skeleton_match *match, uint32_t node, kiln_error *error) {
    const kiln_asset *model = match->model, *blob = match->blob;
    uint32_t own = match->model_nodes[node], own_parent = model->nodes.items[own].parent,
             parent = blob->nodes.items[node].parent,
             own_ancestor = kiln_find_matched_ancestor(model, match->blob_nodes, own),
             ancestor = kiln_find_matched_ancestor(blob, match->model_nodes, node);
    kiln_affine ours = kiln_get_relative_matrix(model, NULL, own_parent, own_ancestor),
                theirs = kiln_get_relative_matrix(blob, NULL, parent, ancestor);
    const float rounding = 2e-5f;
    bool is_same = own_ancestor == get_expected_parent(match, node) &&
                   kiln_distance(kiln_affine_column(&ours, 3), kiln_affine_column(&theirs, 3)) <=
                       rounding * blob->nodes.items[node].skin_radius;
    for (int axis = 0; axis < 3; axis++)
        is_same &=
            is_near(kiln_affine_column(&ours, axis), kiln_affine_column(&theirs, axis), rounding);
    return is_same || MISMATCH("the skeletons differ above \"%.60s\": its parent is \"%.60s\" in "
                               "the clip, and \"%.60s\" in the model",
                               get_node_name(blob, node), get_node_name(blob, parent),
                               get_node_name(model, own_parent));
}

// A frame of a clip shows a joint's rest offset, unless the joint slides. The root and its
// children, such as the pelvis, carry the whole body, so they may be anywhere.
static bool is_offset_known(const kiln_skeleton_match *match, uint32_t node) {
    const kiln_node *nodes = match->blob->nodes.items;
    if (!(nodes[node].flags & KILN_NODE_POSED)) return true;
    return !(match->flags[node] & HAS_MOVING_OFFSET) && nodes[node].parent != KILN_NONE &&
           nodes[nodes[node].parent].parent != KILN_NONE;
}

// The tolerances allow for the rounding of exporters, and are too small to see.
static bool check_rest_pose(const kiln_skeleton_match *match, uint32_t node, kiln_error *error) {
    const float max_offset = 0.005f, max_degrees = 0.5f, max_scale = 0.002f;
    const kiln_node *ours = &match->model->nodes.items[match->model_nodes[node]],
                    *theirs = &match->blob->nodes.items[node];
    const char *name = get_node_name(match->blob, node);
    kiln_affine parent = kiln_get_relative_matrix(match->model, NULL, ours->parent, KILN_NONE);
    float distance = kiln_length(kiln_affine_vector(
        &parent, kiln_subtract(ours->rest.translation, theirs->rest.translation)));
    if (is_offset_known(match, node) && !(distance <= max_offset * theirs->skin_radius))
        return MISMATCH("the skeletons differ: the offsets of \"%.60s\" from its parent are %.3g m "
                        "apart",
                        name, distance);
    if (!is_near(ours->rest.scale, theirs->rest.scale, max_scale))
        return MISMATCH("the rest poses differ: \"%.60s\" has another scale", name);
    float cosine = fabsf(kiln_quat_dot(kiln_quat_normalize(ours->rest.rotation),
                                       kiln_quat_normalize(theirs->rest.rotation))),
          degrees = 2 * acosf(kiln_min(cosine, 1)) * 57.29578f;
    if (!(theirs->flags & KILN_NODE_POSED) && degrees > max_degrees)
        return MISMATCH("the rest poses differ: \"%.60s\" is rotated by %.3g degrees", name,
                        degrees);
    return true;
}

bool kiln_match_skeletons(kiln_skeleton_match *match, kiln_error *error) {
    mark_skeleton(match);
    bool may_skip = match_nodes(match) && match->skip_missing;
    for (uint32_t i = 0; i < match->blob->nodes.count; i++) {
        if (match->model_nodes[i] != KILN_NONE) {
            if (!check_parent(match, i, error) || !check_rest_pose(match, i, error)) return false;
        } else if (match->flags[i] & IS_ANIMATED &&
                   (!may_skip || match->flags[i] & HAS_MATCHED_DESCENDANT)) {
            return MISMATCH("the skeletons differ: the model lacks the joint \"%.60s\"",
                            get_node_name(match->blob, i));
        }
    }
    return match_morphs(match, error);
}
