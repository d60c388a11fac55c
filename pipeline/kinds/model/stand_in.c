#include "pipeline/kinds/model/stand_in.h"

#include "pipeline/base/string.h"
#include "pipeline/kinds/model/collision_names.h"
#include "pipeline/kinds/model/materials.h"
#include "pipeline/kinds/model/meshes.h"
#include "pipeline/kinds/model/sources.h"

// Keeps the instances that are marked, and the meshes that they use.
static void keep_instances(job *work, scene *model, const bool *marked) {
    scene old = *model;
    uint32_t *places = ALLOC(work->memory, uint32_t, old.meshes.count); // plus 1
    model->instances.items = NULL, model->instances.count = model->instances.capacity = 0;
    model->meshes.items = NULL, model->meshes.count = model->meshes.capacity = 0;
    for (uint32_t i = 0; i < old.instances.count; i++) {
        kiln_instance instance = old.instances.items[i];
        if (!marked[i]) continue;
        if (!places[instance.mesh])
            places[instance.mesh] =
                1 + APPEND(work->memory, model->meshes, &old.meshes.items[instance.mesh], 1);
        instance.mesh = places[instance.mesh] - 1;
        PUSH(work->memory, model->instances, instance);
    }
}

static const kiln_asset *cook_plainly(job *work, scene *model, const cook_options *options) {
    cook_options plain = *options;
    plain.no_tangents = plain.no_textures = plain.strip_channels = true;
    plain.position_error = 0;
    return draft_asset(work, model, cook_meshes(work, model, &plain));
}

// A scene of the instances that collide. It shares its meshes' arrays with the model.
static scene choose_solid(job *work, const scene *model, const collision_role *roles) {
    scene solid = *model;
    solid.instances.items = COPY(work->memory, model->instances.items, model->instances.count);
    bool *collides = ALLOC(work->memory, bool, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        collides[i] = roles[i].collides;
        if (roles[i].is_convex) solid.instances.items[i].flags |= STAND_IN_CONVEX;
    }
    keep_instances(work, &solid, collides);
    return solid;
}

static const kiln_asset *load_stand_in(job *work, const scene *model, const cook_options *options) {
    cook_options own = default_options();
    own.importer = options->importer, own.codepage = options->codepage, own.scale = options->scale,
    own.up = options->up;
    own.no_clips = own.no_textures = own.keep_materials = true;
    const char *path = options->collision_proxy;
    scene solid = load_sources(work, (string_list){&path, 1, 1},
                               file_read(work, work->memory, path), &own, NULL);
    prepare_materials(work, &solid, &own);
    solid = choose_solid(work, &solid, find_collision_roles(work, &solid, true));
    const kiln_asset *asset = cook_plainly(work, &solid, &own);
    if (asset->instances.count == 0)
        job_fail(work, DIAG_UNCLASSIFIED, in_file(path),
                 "this stand-in for collision has no faces");
    EACH(const kiln_part, part, asset->parts) {
        uint32_t same = KILN_NONE;
        for (uint32_t i = model->materials.count; i-- > 0;)
            if (string_equal(model->materials.items[i].name,
                             solid.materials.items[part->material].name))
                same = i;
        ((kiln_part *)part)->material = same;
    }
    return asset;
}

const kiln_asset *extract_collision_proxy(job *work, scene *model, const cook_options *options) {
    bool uses_own = !options->no_collision && !options->collision_proxy, is_plain = true;
    const collision_role *roles = find_collision_roles(work, model, uses_own);
    bool *is_drawn = ALLOC(work->memory, bool, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        is_drawn[i] = roles[i].is_drawn;
        is_plain &= roles[i].is_drawn && roles[i].collides && !roles[i].is_convex;
    }
    const kiln_asset *collision_proxy = NULL;
    if (uses_own && !is_plain) {
        scene solid = choose_solid(work, model, roles);
        EACH(scene_mesh, mesh, solid.meshes) {
            *mesh = scene_mesh_copy(work, mesh);
        }
        collision_proxy = cook_plainly(work, &solid, options);
    }
    if (!is_plain) keep_instances(work, model, is_drawn);
    return options->collision_proxy && !options->no_collision ? load_stand_in(work, model, options)
                                                              : collision_proxy;
}
