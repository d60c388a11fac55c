#include "pipeline/cook/stand_in.h"

#include "pipeline/base/string.h"
#include "pipeline/cook/materials.h"
#include "pipeline/cook/meshes.h"
#include "pipeline/cook/sources.h"
#include "pipeline/write/records.h"

bool is_convex_piece(const char *name) {
    return string_matches(name, "UCX_*", true) || string_matches(name, "*:UCX_*", true);
}

// Blender numbers a copy, as in "wall-col.001", and the cooker's helpers add to a name after "$".
static bool has_suffix(arena *memory, const char *name, const char *suffix) {
    return string_ends_with_folded(name, suffix) ||
           string_matches(name, string_format(memory, "*%s.0*", suffix), true) ||
           string_matches(name, string_format(memory, "*%s$*", suffix), true);
}

// Keeps the instances that are marked, and the meshes that they use.
static void keep_instances(job *work, scene *model, const bool *marked) {
    scene old = *model;
    uint32_t *places = TAKE(work->memory, uint32_t, old.meshes.count); // plus 1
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
    plain.no_lods = plain.no_shadow = plain.no_tangents = plain.no_textures = plain.strip_channels =
        true;
    plain.position_error = 0;
    cooked_meshes cooked = cook_meshes(work, model, &plain);
    blob out = blob_begin(work, KILN_KIND_MODEL);
    write_hierarchy(&out, model);
    for (uint32_t i = 0; i < model->meshes.count; i++)
        write_mesh(&out, model->meshes.items[i].name, &cooked.meshes[i]);
    return COPY(work->memory, &out.asset, 1);
}

// Returns a scene of the nodes that collide.
static scene split_off(job *work, scene *model) {
    bool *collides = TAKE(work->memory, bool, model->instances.count),
         *is_drawn = TAKE(work->memory, bool, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        const char *name = model->nodes.items[model->instances.items[i].node].name;
        is_drawn[i] = !is_convex_piece(name) && !has_suffix(work->memory, name, "-colonly");
        collides[i] = !is_drawn[i] || has_suffix(work->memory, name, "-col");
    }
    scene solid = *model;
    keep_instances(work, &solid, collides);
    if (solid.instances.count) keep_instances(work, model, is_drawn);
    EACH(scene_mesh, mesh, solid.meshes) {
        *mesh = scene_mesh_copy(work, mesh);
    }
    return solid;
}

static const kiln_asset *load_stand_in(job *work, const scene *model, const cook_options *options) {
    cook_options own = default_options();
    own.importer = options->importer, own.codepage = options->codepage, own.scale = options->scale,
    own.up = options->up;
    own.no_clips = own.no_textures = own.keep_materials = true;
    const char *path = options->stand_in;
    scene solid = load_sources(work, (string_list){&path, 1, 1},
                               file_read(work, work->memory, path), &own, NULL);
    prepare_materials(work, &solid, &own);
    const kiln_asset *asset = cook_plainly(work, &solid, &own);
    if (asset->instances.count == 0)
        job_fail(work, in_file(path), "this stand-in for collision has no faces");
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

const kiln_asset *take_stand_in(job *work, scene *model, const cook_options *options) {
    scene solid = split_off(work, model);
    if (options->no_collision) return NULL;
    if (options->stand_in) return load_stand_in(work, model, options);
    return solid.instances.count ? cook_plainly(work, &solid, options) : NULL;
}
