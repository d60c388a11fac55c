// The order of the steps that cook a model: materials, meshes, and then LODs, collision and clips.
#include "pipeline/kinds/model/model.h"

#include "pipeline/animation/shared_clips.h"
#include "pipeline/base/open_blob.h"
#include "pipeline/base/parallel.h"
#include "pipeline/kinds/model/artist_lods.h"
#include "pipeline/kinds/model/collision.h"
#include "pipeline/kinds/model/collision_proxy.h"
#include "pipeline/kinds/model/lod_chains.h"
#include "pipeline/kinds/model/materials.h"
#include "pipeline/kinds/model/meshes.h"
#include "pipeline/scene/limits.h"
#include "pipeline/write/custom_data.h"
#include "pipeline/write/records.h"

// Cooks the image that --env names into the blob. Returns its index, or KILN_NONE if there is none.
static uint32_t cook_environment(blob *out, const model_options *options) {
    if (!options->environment) return KILN_NONE;
    const texture_settings *settings = &options->textures.settings;
    texture_request request = {
        .images = {load_image_file(out->work, options->environment)},
        .image_count = 1,
        .settings = {.role = KILN_ROLE_CUBEMAP + 1,
                     .quality = settings->quality,
                     .face_size = settings->face_size,
                     .max_size = settings->max_size,
                     .no_compression =
                         settings->no_compression || settings->format == KILN_TEXELS_RGBA8 + 1}};
    cooked_texture cubemap = texture_cook(out->work, &request);
    return write_environment(out, &cubemap);
}

// Returns the bounds of the meshes in the rest pose, or of the nodes if there are no meshes.
static kiln_bounds compute_rest_bounds(job *work, const kiln_asset *asset) {
    arena *scratch = arena_begin(work->memory);
    kiln_pose pose = make_pose(work, asset);
    kiln_bounds bounds = asset->nodes.count ? kiln_bounds_empty() : (kiln_bounds){0};
    EACH(const kiln_instance, instance, asset->instances) {
        uint32_t count = asset->meshes.items[instance->mesh].vertex_count;
        kiln_vec3 *positions = ALLOC(scratch, kiln_vec3, count);
        kiln_posed_positions(asset, instance, &pose, positions);
        for (uint32_t v = 0; v < count; v++) {
            if (!(kiln_length(positions[v]) < 1e18f))
                job_fail(work, DIAG_INVALID_DATA, in_file(work->path),
                         "the transform of \"%s\", or of one of its joints, is not finite or is "
                         "absurdly large",
                         kiln_string(asset, asset->nodes.items[instance->node].name));
            bounds = kiln_bounds_include(bounds, positions[v]);
        }
        arena_free(scratch, positions);
    }
    for (size_t i = 0; asset->instances.count == 0 && i < asset->nodes.count; i++)
        bounds = kiln_bounds_include(bounds, kiln_affine_column(&pose.model[i], 3));
    arena_end(scratch);
    return bounds;
}

// The inputs and outputs of the steps that follow the cooking of LOD 0. Those steps do not depend
// on each other, so they run in parallel.
typedef struct model_cooker {
    const scene *model;
    const kiln_asset *lod0_asset, *collision_proxy;
    const model_options *options;
    animated_model animated;
    cooked_mesh *meshes;
    cooked_shadow *shadows;
    collision_mesh collision;
    cooked_clip *clips;
} model_cooker;

enum { STEP_LODS_AND_SHADOWS, STEP_COLLISION, STEP_CLIPS, STEP_COUNT };

static void cook_clip(job *task, void *context, size_t index) {
    model_cooker *cooker = context;
    cooker->clips[index] =
        compress_clip(task, &cooker->animated, &cooker->model->clips.items[index],
                      cooker->options->clip_error / 100);
}

static void run_step(job *task, void *context, size_t step) {
    model_cooker *cooker = context;
    const model_options *options = cooker->options;
    if (step == STEP_LODS_AND_SHADOWS)
        cooker->shadows = build_lods_and_shadows(task, cooker->model, cooker->meshes, options);
    if (step == STEP_COLLISION && !options->no_collision)
        cooker->collision =
            build_collision(task, cooker->lod0_asset, cooker->collision_proxy, options);
    if (step == STEP_CLIPS) parallel_jobs(task, cooker->model->clips.count, cook_clip, cooker);
}

static bool is_empty(const scene *model) {
    return !model->instances.count && !model->clips.count && !model->cameras.count &&
           !model->lights.count;
}

blob cook_model(job *work, scene *model, const model_options *options) {
    if (options->clips_only) keep_only_clips(work, model);
    check_scene_limits(work, model);
    blob out = blob_begin(work, KILN_KIND_MODEL);
    prepare_materials(work, model, options);
    attach_artist_lods(work, model, options);
    const kiln_asset *collision_proxy = extract_collision_proxy(work, model, options);
    cooked_mesh *meshes = cook_meshes(work, model, options);
    if (!collision_proxy && is_empty(model))
        job_fail(work, DIAG_EMPTY_SOURCE, in_file(model->path),
                 "there is nothing to cook: the file has no faces, clips, cameras or lights");

    bool has_shared_clips = model->clips.count && model->instances.count == 0;
    influence_bounds assumed =
        has_shared_clips ? prepare_shared_clips(work, model) : (influence_bounds){0};
    model_cooker cooker = {.model = model,
                           .lod0_asset = build_lod0_asset(work, model, meshes),
                           .collision_proxy = collision_proxy,
                           .options = options,
                           .meshes = meshes,
                           .clips = ALLOC(work->memory, cooked_clip, model->clips.count)};
    bool has_only_collision = collision_proxy && model->instances.count == 0;
    kiln_model record = {.bounds = compute_rest_bounds(
                             work, has_only_collision ? collision_proxy : cooker.lod0_asset)};
    if (model->clips.count)
        cooker.animated = animated_model_make(
            work->memory, model, cooker.lod0_asset,
            has_shared_clips ? assumed
                             : compute_influence_bounds(work, model, meshes, record.bounds));
    parallel_jobs(work, STEP_COUNT, run_step, &cooker);

    write_hierarchy(&out, model);
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        write_mesh(&out, model->meshes.items[i].name, &meshes[i]);
        write_shadow(&out, i, &cooker.shadows[i]);
    }
    write_lod_details(&out, meshes, model->meshes.count);
    cook_materials(&out, model, options);
    record.environment = cook_environment(&out, options);
    write_collision(&out, &cooker.collision);
    write_clips(&out, model, cooker.clips);
    write_custom_data(&out, model, meshes);
    record.dropped_triangles = cooker.collision.dropped;
    EACH(const kiln_instance, instance, model->instances) {
        record.dropped_triangles += collision_proxy ? 0 : meshes[instance->mesh].degenerate_count;
    }
    BLOB_ADD(&out, model, &record, 1);
    return out;
}
