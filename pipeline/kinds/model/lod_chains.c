// Turns a model's options into LOD settings, and runs the LOD and shadow processors on each mesh.
#include "pipeline/kinds/model/lod_chains.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/text.h"
#include "pipeline/process/lod/lods.h"

// Adds the ratios in a comma-separated list, and returns false if the list is not valid.
static bool parse_ratios(const char *text, lod_settings *settings) {
    for (;; text++) {
        double ratio,
            previous = settings->ratio_count ? settings->ratios[settings->ratio_count - 1] : 1;
        while (*text == ' ') text++;
        text = text_read_number(text, &ratio);
        if (!text || !(ratio > 0 && ratio < previous) ||
            settings->ratio_count == COUNT_OF(settings->ratios))
            return false;
        settings->ratios[settings->ratio_count++] = ratio;
        if (*text != ',') return !*text;
    }
}

const char *check_lod_ratios(arena *memory, const char *text) {
    (void)memory;
    return parse_ratios(text, &(lod_settings){0})
               ? NULL
               : "up to 15 descending numbers between 0 and 1, such as 0.5,0.25,0.1";
}

// Returns, for each mesh, which of its points another mesh also has in the rest pose, as a head and
// a body do at the neck. Only the first instance of each mesh counts.
static bool **find_touching_points(arena *memory, const scene *model) {
    bool **touching = ALLOC(memory, bool *, model->meshes.count);
    if (model->meshes.count < 2) return touching;
    arena *scratch = arena_begin(memory);
    const affine *rest = scene_rest_matrices(scratch, model);
    const double cells_per_metre = 8192;
    LIST(kiln_vec3) cells = {0};
    index_list owners = {0};
    EACH(const kiln_instance, instance, model->instances) {
        const scene_mesh *mesh = &model->meshes.items[instance->mesh];
        if (touching[instance->mesh]) continue;
        touching[instance->mesh] = ALLOC(memory, bool, mesh->point_count);
        const scene_binding *joint = mesh->bindings.count ? mesh->bindings.items : NULL;
        affine matrix =
            joint ? affine_multiply(rest[joint->node], joint->mesh_to_joint) : rest[instance->node];
        for (uint32_t i = 0; i < mesh->point_count; i++) {
            vec3 p = vec3_scale(affine_point(&matrix, widen(mesh->points[i])), cells_per_metre);
            PUSH(scratch, cells,
                 narrow((vec3){floor(p.x + 0.5), floor(p.y + 0.5), floor(p.z + 0.5)}));
            PUSH(scratch, owners, instance->mesh);
        }
    }
    weld_map welded = weld(scratch, cells.items, cells.count, sizeof *cells.items);
    const uint32_t *firsts = weld_firsts(scratch, welded, cells.count);
    bool *is_shared = ALLOC(scratch, bool, welded.count);
    for (uint32_t i = 0; i < cells.count; i++)
        is_shared[welded.ids[i]] |= owners.items[i] != owners.items[firsts[welded.ids[i]]];
    for (uint32_t i = 0, start = 0; i < cells.count; i++) {
        if (owners.items[i] != owners.items[start]) start = i;
        touching[owners.items[i]][i - start] = is_shared[welded.ids[i]];
    }
    arena_end(scratch);
    return touching;
}

typedef struct chain_batch {
    const model_options *options;
    lod_settings settings;
    bool **touching;
    cooked_mesh *meshes;
    cooked_shadow *shadows;
} chain_batch;

static void build_chain_and_shadow(job *task, void *context, size_t index) {
    const chain_batch *batch = context;
    cooked_mesh *mesh = &batch->meshes[index];
    lod_settings settings = batch->settings;
    settings.touching = batch->touching ? batch->touching[index] : NULL;
    if (mesh->lods.count > 1)
        measure_artist_lods(task, mesh, settings.poses);
    else if (!batch->options->no_lods)
        add_lods(task, mesh, &settings);
    if (!batch->options->no_shadow)
        batch->shadows[index] = build_shadow(
            task, mesh,
            lod_within_budget(task, mesh, settings.poses, batch->options->shadow_budget));
}

cooked_shadow *build_lods_and_shadows(job *work, const scene *model, cooked_mesh *meshes,
                                      const model_options *options) {
    chain_batch batch = {.options = options,
                         .meshes = meshes,
                         .shadows = ALLOC(work->memory, cooked_shadow, model->meshes.count)};
    if (options->no_lods && options->no_shadow) return batch.shadows;
    lod_poses poses = choose_lod_poses(work, model);
    batch.settings = (lod_settings){
        .poses = &poses, .max_error = options->lod_error / 100, .borders = options->lod_borders};
    if (options->lod_ratios) parse_ratios(options->lod_ratios, &batch.settings);
    if (!options->no_lods && options->lod_borders == BORDERS_AUTO)
        batch.touching = find_touching_points(work->memory, model);
    parallel_jobs(work, model->meshes.count, build_chain_and_shadow, &batch);
    return batch.shadows;
}
