// Runs the mesh processors over all meshes of a model, in parallel.
#include "pipeline/kinds/model/meshes.h"

#include "pipeline/base/parallel.h"
#include "pipeline/scene/append_mesh.h"
#include "pipeline/write/records.h"

#include <string.h>

typedef struct mesh_batch {
    scene *model;
    const model_options *options;
    const double *max_scales; // for each mesh, the largest scale of any of its instances
    cooked_mesh *meshes;
} mesh_batch;

// The vertex attributes that a mesh's materials read.
typedef struct required_channels {
    bool uvs[KILN_MAX_UV_SETS], colors, tangents;
    uint32_t tangent_uv_set;
} required_channels;

static void add_required_channels(required_channels *required, const scene_material *material) {
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        const scene_texture *image = &material->images[slot];
        if (!image->name && !image->options && !(slot == KILN_SLOT_NORMAL && material->bump.name))
            continue;
        required->uvs[material->values.maps[slot].uv_set] = true;
        if (slot != KILN_SLOT_NORMAL) continue;
        required->tangents = true;
        required->tangent_uv_set = material->values.maps[slot].uv_set;
    }
    required->colors |= (material->values.flags & KILN_MATERIAL_VERTEX_COLOR) != 0;
}

static required_channels find_required_channels(const scene *model, const scene_mesh *mesh) {
    required_channels required = {0};
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        if (face > 0 && mesh->face_materials[face] == mesh->face_materials[face - 1]) continue;
        for (uint32_t m = mesh->face_materials[face]; m != KILN_NONE;
             m = model->materials.items[m].values.next_pass)
            add_required_channels(&required, &model->materials.items[m]);
    }
    return required;
}

static bool is_uniform(const void *items, size_t count, size_t size) {
    return memcmp(items, (const char *)items + size, (count - 1) * size) == 0;
}

// Drops an attribute that no material uses if it is constant. One that varies may be meant for the
// game, as lightmap UVs are, so it stays unless `strip` is set.
static void drop_unused_channels(scene_mesh *mesh, const required_channels *required, bool strip) {
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        if (mesh->uvs[set] && !required->uvs[set] &&
            (strip || is_uniform(mesh->uvs[set], mesh->corner_count, sizeof(kiln_vec2))))
            mesh->uvs[set] = NULL;
    if (!mesh->colors) return;
    kiln_vec4 first = mesh->colors[0];
    bool white = first.x >= 1 && first.y >= 1 && first.z >= 1 && first.w >= 1 &&
                 is_uniform(mesh->colors, mesh->corner_count, sizeof first);
    if (white || (strip && !required->colors)) mesh->colors = NULL;
}

// Drops the attributes that a mesh does not need, and returns the settings to cook it with.
static mesh_settings prepare_mesh(job *task, const mesh_batch *batch, scene_mesh *source,
                                  size_t index) {
    const model_options *options = batch->options;
    required_channels required = find_required_channels(batch->model, source);
    for (uint32_t set = 0; set < KILN_MAX_UV_SETS && !options->no_textures; set++)
        if (required.uvs[set] && !source->uvs[set])
            job_warn(task, DIAG_MISSING_UV_SET, source->where,
                     "\"%s\" has a texture for UV set %u, and no such set", source->name, set);
    drop_unused_channels(source, &required, options->strip_channels);
    mesh_settings settings = {.crease_degrees = options->crease_angle,
                              .position_error = options->position_error / batch->max_scales[index],
                              .tangents = !options->no_tangents &&
                                          source->uvs[required.tangent_uv_set] &&
                                          (required.tangents || !options->strip_channels),
                              .tangent_uv_set = required.tangent_uv_set};
    return settings;
}

// Cooks a mesh together with its artist's LODs, so that they share one set of streams and bindings.
// Each LOD's materials get numbers of their own meanwhile, which keeps its vertices apart and puts
// its triangles after those of the LOD before.
static cooked_mesh cook_with_artist_lods(job *task, const mesh_batch *batch, scene_mesh *source,
                                         size_t index, mesh_settings settings) {
    uint32_t material_count = batch->model->materials.count;
    for (uint32_t i = 0; i < source->lods.count; i++) {
        scene_mesh *lod = source->lods.items[i].mesh;
        mesh_settings own = prepare_mesh(task, batch, lod, index);
        // This generates its tangents, which the faces of the other LODs must not affect.
        cook_mesh(task, lod, &own);
        if (!lod->tangents) {
            lod->tangents = ALLOC(task->memory, kiln_vec4, lod->corner_count);
            for (uint32_t corner = 0; corner < lod->corner_count; corner++) {
                kiln_vec3 t = narrow(vec3_perpendicular(widen(lod->normals[corner])));
                lod->tangents[corner] = (kiln_vec4){t.x, t.y, t.z, 1};
            }
        }
        for (uint32_t face = 0; face < lod->face_count; face++)
            lod->face_materials[face] += (i + 1) * material_count;
        scene_mesh_append(task, source, lod);
    }
    cooked_mesh mesh = cook_mesh(task, source, &settings);
    const cooked_lod all = mesh.lods.items[0];
    mesh.lods.count = 0;
    for (uint32_t first = 0, end = 0; first < all.index_count; first = end) {
        uint32_t lod = mesh.materials[all.indices[first]] / material_count;
        while (end < all.index_count && mesh.materials[all.indices[end]] / material_count == lod)
            end += 3;
        PUSH(task->memory, mesh.lods,
             (cooked_lod){all.indices + first, end - first,
                          .distance = lod ? (float)source->lods.items[lod - 1].distance : 0});
    }
    for (uint32_t v = 0; v < mesh.record.vertex_count; v++) mesh.materials[v] %= material_count;
    return mesh;
}

static void cook_mesh_task(job *task, void *context, size_t index) {
    const mesh_batch *batch = context;
    scene_mesh *source = &batch->model->meshes.items[index];
    mesh_settings settings = prepare_mesh(task, batch, source, index);
    cooked_mesh *mesh = &batch->meshes[index];
    *mesh = cook_mesh(task, source, &settings);
    if (mesh->lods.count && source->lods.count) {
        uint32_t degenerate_count = mesh->degenerate_count;
        *mesh = cook_with_artist_lods(task, batch, source, index, settings);
        mesh->degenerate_count = degenerate_count;
    }
    if (batch->meshes[index].lods.count == 0)
        job_warn(task, DIAG_EMPTY_MESH, source->where,
                 "no face of \"%s\" has any area, so it is left out", source->name);
}

// Returns, for each mesh, the largest scale that it has in the rest pose. Quantization needs it.
static double *compute_max_scales(job *work, const scene *model) {
    const affine *rest = scene_rest_matrices(work->memory, model);
    double *max_scales = ALLOC(work->memory, double, model->meshes.count);
    EACH(const kiln_instance, instance, model->instances) {
        const scene_mesh *mesh = &model->meshes.items[instance->mesh];
        double max_scale = mesh->bindings.count ? 0 : affine_stretch(&rest[instance->node]);
        EACH(const scene_binding, binding, mesh->bindings) {
            affine matrix = affine_multiply(rest[binding->node], binding->mesh_to_joint);
            max_scale = fmax(max_scale, affine_stretch(&matrix));
        }
        // A mesh that is scaled to zero in the rest pose is presumably scaled up by a clip.
        max_scales[instance->mesh] =
            fmax(max_scales[instance->mesh], max_scale > 1e-6 ? max_scale : 1);
    }
    return max_scales;
}

static void remove_empty_meshes(job *work, scene *model, cooked_mesh *meshes) {
    uint32_t *remap = ALLOC(work->memory, uint32_t, model->meshes.count), kept = 0;
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        remap[i] = meshes[i].lods.count ? kept++ : KILN_NONE;
        if (remap[i] == KILN_NONE) continue;
        model->meshes.items[remap[i]] = model->meshes.items[i];
        meshes[remap[i]] = meshes[i];
    }
    model->meshes.count = kept;
    kept = 0;
    EACH(kiln_instance, instance, model->instances) {
        instance->mesh = remap[instance->mesh];
        if (instance->mesh != KILN_NONE) model->instances.items[kept++] = *instance;
    }
    model->instances.count = kept;
}

cooked_mesh *cook_meshes(job *work, scene *model, const model_options *options) {
    job_begin_step(work, "meshes");
    mesh_batch batch = {.model = model,
                        .options = options,
                        .max_scales = compute_max_scales(work, model),
                        .meshes = ALLOC(work->memory, cooked_mesh, model->meshes.count)};
    parallel_jobs(work, model->meshes.count, cook_mesh_task, &batch);
    remove_empty_meshes(work, model, batch.meshes);
    return batch.meshes;
}

const kiln_asset *build_lod0_asset(job *work, const scene *model, const cooked_mesh *meshes) {
    blob out = blob_begin(work, KILN_KIND_MODEL);
    write_hierarchy(&out, model);
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        cooked_mesh full = meshes[i];
        if (full.lods.count > 1) full.record.vertex_count = count_lod_vertices(full.lods.items);
        full.lods.count = 1;
        write_mesh(&out, model->meshes.items[i].name, &full);
    }
    return COPY(work->memory, &out.asset, 1);
}
