// Separates the meshes that are for collision from those that are drawn.
#include "pipeline/kinds/model/collision_proxy.h"

#include "pipeline/base/string.h"
#include "pipeline/kinds/model/collision_names.h"
#include "pipeline/kinds/model/materials.h"
#include "pipeline/kinds/model/meshes.h"
#include "pipeline/kinds/model/sources.h"

// Cooks the meshes with exact positions, and without the attributes that collision does not need.
static const kiln_asset *cook_positions_only(job *work, scene *model,
                                             const model_options *options) {
    model_options reduced = *options;
    reduced.no_tangents = reduced.no_textures = reduced.strip_channels = true;
    reduced.position_error = 0;
    return build_lod0_asset(work, model, cook_meshes(work, model, &reduced));
}

// Returns a scene of the instances that collide. It shares its meshes' arrays with the model.
static scene select_colliding_instances(job *work, const scene *model,
                                        const collision_role *roles) {
    scene proxy = *model;
    proxy.instances.items = COPY(work->memory, model->instances.items, model->instances.count);
    bool *collides = ALLOC(work->memory, bool, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        collides[i] = roles[i].collides;
        if (roles[i].is_convex) proxy.instances.items[i].flags |= INSTANCE_CONVEX_PROXY;
    }
    scene_keep_instances(work, &proxy, collides);
    return proxy;
}

// Cooks the file that --collision names. Its materials are matched to the model's by name.
static const kiln_asset *load_proxy_file(job *work, const scene *model,
                                         const model_options *options) {
    model_options proxy_options = default_model_options();
    proxy_options.importer = options->importer, proxy_options.codepage = options->codepage,
    proxy_options.scale = options->scale, proxy_options.up = options->up;
    proxy_options.no_clips = proxy_options.no_textures = proxy_options.keep_materials = true;
    proxy_options.recenter = options->recenter;
    proxy_options.origin = &model->origin;
    const char *path = options->collision_proxy;
    scene proxy = load_sources(work, (string_list){&path, 1, 1}, &proxy_options, NULL);
    prepare_materials(work, &proxy, &proxy_options);
    proxy = select_colliding_instances(work, &proxy, find_collision_roles(work, &proxy, true));
    const kiln_asset *asset = cook_positions_only(work, &proxy, &proxy_options);
    if (asset->instances.count == 0)
        job_fail(work, DIAG_EMPTY_SOURCE, in_file(path), "this collision proxy has no faces");
    EACH(const kiln_part, part, asset->parts) {
        uint32_t match = KILN_NONE;
        for (uint32_t i = model->materials.count; i-- > 0;)
            if (string_equal(model->materials.items[i].name,
                             proxy.materials.items[part->material].name))
                match = i;
        ((kiln_part *)part)->material = match;
    }
    return asset;
}

const kiln_asset *extract_collision_proxy(job *work, scene *model, const model_options *options) {
    bool uses_node_names = !options->no_collision && !options->collision_proxy,
         has_no_proxies = true;
    const collision_role *roles = find_collision_roles(work, model, uses_node_names);
    bool *is_drawn = ALLOC(work->memory, bool, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        is_drawn[i] = roles[i].is_drawn;
        has_no_proxies &= roles[i].is_drawn && roles[i].collides && !roles[i].is_convex;
    }
    const kiln_asset *collision_proxy = NULL;
    if (uses_node_names && !has_no_proxies) {
        scene proxy = select_colliding_instances(work, model, roles);
        EACH(scene_mesh, mesh, proxy.meshes) {
            *mesh = scene_mesh_copy(work, mesh);
            mesh->lods.count = 0;
        }
        collision_proxy = cook_positions_only(work, &proxy, options);
    }
    if (!has_no_proxies) scene_keep_instances(work, model, is_drawn);
    return options->collision_proxy && !options->no_collision
               ? load_proxy_file(work, model, options)
               : collision_proxy;
}
