// Gathers the meshes of each artist-made chain of LODs into the space of its first instance.
#include "pipeline/kinds/model/artist_lods.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"
#include "pipeline/process/normals.h"
#include "pipeline/scene/append_mesh.h"
#include "pipeline/scene/track.h"

#include <kiln/math.h>

typedef struct chain_builder {
    job *work;
    scene *model;
    const model_options *options;
    const affine *rest;
    uint32_t
        *movers; // for each node, the nearest one at or above it that a clip moves, or KILN_NONE
    hash_table shared_meshes; // the chains that have been built, by their meshes and placements
} chain_builder;

static uint32_t *find_movers(arena *memory, const scene *model) {
    bool *moves = ALLOC(memory, bool, model->nodes.count);
    EACH(const scene_clip, clip, model->clips) {
        EACH(const scene_track, track, clip->tracks) {
            if (track->kind <= KILN_TRACK_SCALE) moves[track->target] |= track_varies(track);
        }
    }
    uint32_t *movers = ALLOC(memory, uint32_t, model->nodes.count);
    for (uint32_t n = 0; n < model->nodes.count; n++) {
        uint32_t parent = model->nodes.items[n].parent;
        movers[n] = moves[n] ? n : parent == KILN_NONE ? KILN_NONE : movers[parent];
    }
    return movers;
}

static const kiln_instance *get_instance(const chain_builder *builder, const lod_member *member) {
    return &builder->model->instances.items[member->instance];
}

static const scene_mesh *get_mesh(const chain_builder *builder, const lod_member *member) {
    return &builder->model->meshes.items[get_instance(builder, member)->mesh];
}

// Returns the matrix from a member's mesh to model space at rest. A skinned mesh is placed by its
// first joint, or by `joint` if it has that one.
static affine get_placement(const chain_builder *builder, const lod_member *member,
                            uint32_t joint) {
    const scene_mesh *mesh = get_mesh(builder, member);
    if (!mesh->bindings.count) return builder->rest[get_instance(builder, member)->node];
    const scene_binding *chosen = mesh->bindings.items;
    EACH(const scene_binding, binding, mesh->bindings) {
        if (binding->node == joint) chosen = binding;
    }
    return affine_multiply(builder->rest[chosen->node], chosen->mesh_to_joint);
}

// Returns the matrix from a member's mesh to the first member's, with near-integers rounded so that
// meshes in the same place are left exactly as they are.
static affine get_relative_placement(const chain_builder *builder, const lod_member *first,
                                     const lod_member *member) {
    const scene_mesh *mesh = get_mesh(builder, member), *base = get_mesh(builder, first);
    uint32_t joint = KILN_NONE;
    EACH(const scene_binding, own, mesh->bindings) {
        for (uint32_t i = 0; joint == KILN_NONE && i < base->bindings.count; i++)
            if (base->bindings.items[i].node == own->node) joint = own->node;
    }
    affine to_model = get_placement(builder, first, joint), from_model;
    if (!affine_invert(&to_model, &from_model)) return AFFINE_IDENTITY;
    affine matrix = affine_multiply(from_model, get_placement(builder, member, joint));
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) {
            double *value = &matrix.m[row][column], rounded = floor(*value + 0.5);
            if (fabs(*value - rounded) < 1e-6) *value = rounded;
        }
    return matrix;
}

// Makes a LOD follow the morphs of the same names in the first mesh, which the clips animate.
static void share_morphs(const scene *model, scene_mesh *mesh, const scene_mesh *first) {
    EACH(scene_morph_target, target, mesh->morph_targets) {
        EACH(const scene_morph_target, other, first->morph_targets) {
            if (!string_equal(model->morphs.items[target->morph].name,
                              model->morphs.items[other->morph].name))
                continue;
            target->morph = other->morph;
            break;
        }
    }
}

// Returns a copy of a member's mesh in the first member's space. With `needs_skin` a rigid mesh is
// bound to its own node.
static scene_mesh prepare_member(const chain_builder *builder, const lod_member *first,
                                 const lod_member *member, bool needs_skin) {
    job *work = builder->work;
    scene_mesh mesh = scene_mesh_copy(work, get_mesh(builder, member));
    complete_normals(work, &mesh,
                     weld(work->memory, mesh.points, mesh.point_count, sizeof(kiln_vec3)),
                     builder->options->crease_angle);
    if (needs_skin && !mesh.bindings.count) {
        PUSH(work->memory, mesh.bindings,
             (scene_binding){get_instance(builder, member)->node, AFFINE_IDENTITY});
        for (uint32_t p = 0; p < mesh.point_count; p++)
            PUSH(work->memory, mesh.weights, (scene_weight){p, 0, 1});
    }
    if (member == first) return mesh;
    affine matrix = get_relative_placement(builder, first, member);
    if (!scene_mesh_transform(&mesh, &matrix))
        job_warn(work, DIAG_INVALID_DATA, mesh.where,
                 "the LOD \"%s\" is scaled to nothing, so it takes the transform of \"%s\"",
                 mesh.name, get_mesh(builder, first)->name);
    if (member->lod != first->lod) share_morphs(builder->model, &mesh, get_mesh(builder, first));
    return mesh;
}

// Returns the distance at which a LOD starts, in the units of the first member's mesh.
static double get_distance(const chain_builder *builder, const lod_member *first,
                           const lod_member *member, const scene_mesh *full) {
    const scene_node_lod *lod = &builder->model->nodes.items[member->node].lod;
    if (lod->screen_height > 0) {
        const double view_height = 1.1547; // at a distance of 1, with a field of view of 60 degrees
        kiln_bounds bounds = kiln_bounds_empty();
        for (uint32_t p = 0; p < full->point_count; p++)
            bounds = kiln_bounds_include(bounds, full->points[p]);
        return fmin(kiln_distance(bounds.min, bounds.max) / (lod->screen_height * view_height),
                    1e30);
    }
    affine placement = get_placement(builder, first, KILN_NONE);
    double scale = affine_stretch(&placement);
    return scale > 0 ? fmin(lod->distance / scale, 1e30) : 0;
}

// A chain needs a skin if any member has one, or if its LOD 0 has parts that move separately. Other
// rigid LODs follow LOD 0, since often only that is animated.
static bool needs_skin(const chain_builder *builder, lod_member_list members) {
    uint32_t mover = builder->movers[get_instance(builder, members.items)->node];
    EACH(const lod_member, member, members) {
        if (get_mesh(builder, member)->bindings.count ||
            (member->lod == members.items->lod &&
             builder->movers[get_instance(builder, member)->node] != mover))
            return true;
    }
    return false;
}

static scene_mesh build_chain(const chain_builder *builder, lod_member_list members, bool skinned) {
    job *work = builder->work;
    const lod_member *first = members.items;
    scene_mesh full = prepare_member(builder, first, first, skinned), *current = &full;
    for (const lod_member *member = first + 1; member < first + members.count; member++) {
        if (member->lod != first->lod && builder->options->no_lods) break;
        scene_mesh mesh = prepare_member(builder, first, member, skinned);
        if (member->lod == member[-1].lod) {
            scene_mesh_append(work, current, &mesh);
            continue;
        }
        current = COPY(work->memory, &mesh, 1);
        PUSH(work->memory, full.lods,
             (scene_lod){current, get_distance(builder, first, member, &full)});
    }
    return full;
}

// Returns the index of a chain's mesh. Chains of the same rigid meshes share one.
static uint32_t find_or_add_chain(chain_builder *builder, lod_member_list members) {
    typedef struct key {
        uint32_t mesh, lod, node;
        float distance, screen_height;
        kiln_affine placement;
    } key;
    arena *memory = builder->work->memory;
    bool skinned = needs_skin(builder, members);
    key *keys = ALLOC(memory, key, members.count);
    for (uint32_t i = 0; i < members.count; i++) {
        const lod_member *member = &members.items[i];
        const scene_node_lod *lod = &builder->model->nodes.items[member->node].lod;
        affine placement = get_relative_placement(builder, members.items, member);
        keys[i] = (key){get_instance(builder, member)->mesh, member->lod,
                        skinned ? member->node : 0,          (float)lod->distance,
                        (float)lod->screen_height,           affine_narrow(&placement)};
    }
    uint32_t count = builder->model->meshes.count;
    uint32_t index =
        hash_table_add(&builder->shared_meshes, keys, members.count * sizeof *keys, count);
    if (index == count) {
        scene_mesh mesh = build_chain(builder, members, skinned);
        PUSH(memory, builder->model->meshes, mesh);
    }
    return index;
}

void attach_artist_lods(job *work, scene *model, const model_options *options) {
    lod_group_list groups = find_lod_groups(work, model);
    if (!groups.count) return;
    chain_builder builder = {work,
                             model,
                             options,
                             scene_rest_matrices(work->memory, model),
                             find_movers(work->memory, model),
                             {.memory = work->memory}};
    bool *is_kept = ALLOC(work->memory, bool, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) is_kept[i] = true;
    EACH(const lod_member_list, members, groups) {
        uint32_t mesh = find_or_add_chain(&builder, *members);
        kiln_instance *first = &model->instances.items[members->items->instance];
        first->mesh = mesh;
        // An artist hides all LODs but one while working, so the chain shows if any of them does.
        EACH(const lod_member, member, *members) {
            is_kept[member->instance] = member == members->items;
            if (!(get_instance(&builder, member)->flags & KILN_INSTANCE_HIDDEN))
                first->flags &= ~(uint32_t)KILN_INSTANCE_HIDDEN;
        }
    }
    scene_keep_instances(work, model, is_kept);
}
