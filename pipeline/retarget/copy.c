#include "pipeline/retarget/copy.h"

#include "pipeline/base/string.h"
#include "pipeline/retarget/matrices.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/track.h"

bool has_names_only(const rig *source) {
    if (source->file->instances.count || !string_starts_with(source->file->format, "X"))
        return false;
    for (uint32_t i = 0; i < source->count; i++)
        if (source->nodes[i].parent != KILN_NONE) return false;
    return true;
}

uint32_t *match_morphs(arena *memory, const scene *model, const scene *source) {
    name_index names = index_morphs(memory, model);
    uint32_t *morphs = ALLOC(memory, uint32_t, source->morphs.count);
    for (uint32_t i = 0; i < source->morphs.count; i++)
        morphs[i] = name_lookup(&names, source->morphs.items[i].name);
    return morphs;
}

// Returns the product of the rest transforms of a node's ancestors below `stop`.
static affine ancestor_transform(const scene *model, uint32_t node, uint32_t stop) {
    affine product = AFFINE_IDENTITY;
    for (uint32_t at = model->nodes.items[node].parent; at != stop && at != KILN_NONE;
         at = model->nodes.items[at].parent)
        product = affine_multiply(affine_from(model->nodes.items[at].rest), product);
    return product;
}

// Returns the transform from the parent space of a source node to that of the node it drives. They
// differ when the joint has different ancestors in the two files, such as an armature object in
// only one. Rest transforms are compared up to the nearest ancestor that both files have.
static transform change_of_parent(const bone_map *map, const uint32_t *targets, uint32_t from) {
    uint32_t shared = map->source->nodes[from].parent;
    while (shared != KILN_NONE && targets[shared] == KILN_NONE)
        shared = map->source->nodes[shared].parent;
    affine theirs = ancestor_transform(map->source->file, from, shared),
           ours = ancestor_transform(map->model->file, targets[from],
                                     shared == KILN_NONE ? KILN_NONE : targets[shared]),
           inverse;
    if (!affine_invert(&ours, &inverse)) return TRANSFORM_IDENTITY;
    affine change = affine_multiply(inverse, theirs);
    return affine_approximate(&change);
}

static void reparent(scene_track *track, transform change) {
    affine matrix = affine_from(change);
    EACH(scene_key, key, track->keys) {
        transform value = TRANSFORM_IDENTITY;
        key_apply(key, track->kind, &value);
        *key = key_from(key->time, track->kind,
                        (transform){affine_point(&matrix, value.translation),
                                    quat_multiply(change.rotation, value.rotation),
                                    vec3_multiply(change.scale, value.scale)});
    }
}

void copy_tracks(job *work, const bone_map *map, const uint32_t *morphs, const scene_clip *clip,
                 scene_clip *result) {
    arena *scratch = arena_begin(work->memory);
    hash_table taken = {.memory = scratch};
    const uint32_t *targets = map ? invert_bone_map(scratch, map) : NULL;
    bool knows_parents = map && !has_names_only(map->source);
    EACH(const scene_track, track, clip->tracks) {
        bool is_morph = track->kind == KILN_TRACK_MORPH;
        if (!is_morph && !targets) continue;
        scene_track copy = *track;
        copy.target = is_morph ? morphs[track->target] : targets[track->target];
        if (copy.target == KILN_NONE ||
            hash_table_add(&taken, (uint32_t[]){copy.kind, copy.target}, 2 * sizeof(uint32_t),
                           result->tracks.count) != result->tracks.count)
            continue;
        if (!is_morph) {
            transform change =
                knows_parents ? change_of_parent(map, targets, track->target) : TRANSFORM_IDENTITY;
            affine matrix = affine_from(change);
            // The source's own keys are still needed, to check the result against.
            if (!matrices_agree(&matrix, &AFFINE_IDENTITY, 0)) {
                copy.keys.items = COPY(work->memory, track->keys.items, track->keys.count);
                copy.keys.capacity = copy.keys.count;
            }
            reparent(&copy, change);
        }
        PUSH(work->memory, result->tracks, copy);
    }
    arena_end(scratch);
}
