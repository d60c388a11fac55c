#include "pipeline/kinds/model/meshes.h"

#include "pipeline/base/parallel.h"
#include "pipeline/process/lods.h"
#include "pipeline/write/records.h"

#include <string.h>

typedef struct batch {
    scene *model;
    const cook_options *options;
    const double *stretches; // for each mesh, the most that an instance enlarges it
    cooked_mesh *meshes;
    cooked_shadow *shadows;
} batch;

typedef struct needs {
    bool uvs[KILN_MAX_UV_SETS], colors, tangents;
    uint32_t tangent_uv_set;
} needs;

static void add_needs(needs *n, const scene_material *material) {
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        const scene_texture *image = &material->images[slot];
        if (!image->name && !image->options && !(slot == KILN_SLOT_NORMAL && material->bump.name))
            continue;
        n->uvs[material->values.maps[slot].uv_set] = true;
        if (slot != KILN_SLOT_NORMAL) continue;
        n->tangents = true;
        n->tangent_uv_set = material->values.maps[slot].uv_set;
    }
    n->colors |= (material->values.flags & KILN_MATERIAL_VERTEX_COLOR) != 0;
}

static needs find_needs(const scene *model, const scene_mesh *mesh) {
    needs n = {0};
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        if (face > 0 && mesh->face_materials[face] == mesh->face_materials[face - 1]) continue;
        for (uint32_t m = mesh->face_materials[face]; m != KILN_NONE;
             m = model->materials.items[m].values.next_pass)
            add_needs(&n, &model->materials.items[m]);
    }
    return n;
}

static bool is_uniform(const void *items, size_t count, size_t size) {
    return memcmp(items, (const char *)items + size, (count - 1) * size) == 0;
}

// A channel that no material uses goes if it says nothing. One that does may be there for the game,
// as lightmap UVs are, so it stays unless the user strips it.
static void choose_channels(scene_mesh *mesh, const needs *n, bool strip) {
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        if (mesh->uvs[set] && !n->uvs[set] &&
            (strip || is_uniform(mesh->uvs[set], mesh->corner_count, sizeof(kiln_vec2))))
            mesh->uvs[set] = NULL;
    if (!mesh->colors) return;
    kiln_vec4 first = mesh->colors[0];
    bool white = first.x >= 1 && first.y >= 1 && first.z >= 1 && first.w >= 1 &&
                 is_uniform(mesh->colors, mesh->corner_count, sizeof first);
    if (white || (strip && !n->colors)) mesh->colors = NULL;
}

static void cook_one(job *task, void *context, size_t index) {
    const batch *b = context;
    const cook_options *options = b->options;
    scene_mesh *source = &b->model->meshes.items[index];
    needs n = find_needs(b->model, source);
    for (uint32_t set = 0; set < KILN_MAX_UV_SETS && !options->no_textures; set++)
        if (n.uvs[set] && !source->uvs[set])
            job_warn(task, DIAG_UNCLASSIFIED, source->where,
                     "\"%s\" has a texture for UV set %u, and no such set", source->name, set);
    choose_channels(source, &n, options->strip_channels);
    mesh_settings settings = {.crease_degrees = options->crease_angle,
                              .position_error = options->position_error / b->stretches[index],
                              .tangents = !options->no_tangents && source->uvs[n.tangent_uv_set] &&
                                          (n.tangents || !options->strip_channels),
                              .tangent_uv_set = n.tangent_uv_set};
    b->meshes[index] = cook_mesh(task, source, &settings);
    if (b->meshes[index].lods.count == 0)
        job_warn(task, DIAG_UNCLASSIFIED, source->where,
                 "no face of \"%s\" has any area, so it is left out", source->name);
}

static double *find_stretches(job *work, const scene *model) {
    const affine *rest = scene_rest_matrices(work->memory, model);
    double *stretches = ALLOC(work->memory, double, model->meshes.count);
    EACH(const kiln_instance, instance, model->instances) {
        const scene_mesh *mesh = &model->meshes.items[instance->mesh];
        double most = mesh->bindings.count ? 0 : affine_stretch(&rest[instance->node]);
        EACH(const scene_binding, binding, mesh->bindings) {
            affine matrix = affine_multiply(rest[binding->node], binding->mesh_to_joint);
            most = fmax(most, affine_stretch(&matrix));
        }
        // What is scaled to nothing at rest is there to be scaled up by a clip.
        stretches[instance->mesh] = fmax(stretches[instance->mesh], most > 1e-6 ? most : 1);
    }
    return stretches;
}

static void remove_empty(job *work, scene *model, cooked_mesh *meshes) {
    uint32_t *places = ALLOC(work->memory, uint32_t, model->meshes.count), kept = 0;
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        places[i] = meshes[i].lods.count ? kept++ : KILN_NONE;
        if (places[i] == KILN_NONE) continue;
        model->meshes.items[places[i]] = model->meshes.items[i];
        meshes[places[i]] = meshes[i];
    }
    model->meshes.count = kept;
    kept = 0;
    EACH(kiln_instance, instance, model->instances) {
        instance->mesh = places[instance->mesh];
        if (instance->mesh != KILN_NONE) model->instances.items[kept++] = *instance;
    }
    model->instances.count = kept;
}

cooked_mesh *cook_meshes(job *work, scene *model, const cook_options *options) {
    job_begin_step(work, "meshes");
    batch b = {.model = model,
               .options = options,
               .stretches = find_stretches(work, model),
               .meshes = ALLOC(work->memory, cooked_mesh, model->meshes.count)};
    parallel_jobs(work, model->meshes.count, cook_one, &b);
    remove_empty(work, model, b.meshes);
    return b.meshes;
}

const kiln_asset *draft_asset(job *work, const scene *model, const cooked_mesh *meshes) {
    blob out = blob_begin(work, KILN_KIND_MODEL);
    write_hierarchy(&out, model);
    for (uint32_t i = 0; i < model->meshes.count; i++)
        write_mesh(&out, model->meshes.items[i].name, &meshes[i]);
    return COPY(work->memory, &out.asset, 1);
}

static void coarsen_one(job *task, void *context, size_t index) {
    const batch *b = context;
    cooked_mesh *mesh = &b->meshes[index];
    if (!b->options->no_lods) add_lods(task, mesh);
    if (!b->options->no_shadow)
        b->shadows[index] =
            build_shadow(task, mesh, lod_within_budget(task, mesh, b->options->shadow_budget));
}

cooked_shadow *coarsen_meshes(job *work, cooked_mesh *meshes, uint32_t count,
                              const cook_options *options) {
    batch b = {
        .options = options, .meshes = meshes, .shadows = ALLOC(work->memory, cooked_shadow, count)};
    parallel_jobs(work, count, coarsen_one, &b);
    return b.shadows;
}
