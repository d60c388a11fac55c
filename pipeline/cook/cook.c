#include "pipeline/cook/cook.h"

#include "formats/container.h"
#include "pipeline/base/open_blob.h"
#include "pipeline/base/parallel.h"
#include "pipeline/cook/images.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/kinds/model/collision.h"
#include "pipeline/kinds/model/materials.h"
#include "pipeline/kinds/model/meshes.h"
#include "pipeline/kinds/model/sources.h"
#include "pipeline/kinds/model/stand_in.h"
#include "pipeline/scene/limits.h"
#include "pipeline/write/records.h"

static blob cook_image(job *work, string_list sources, image_file first,
                       const cook_options *options) {
    if (sources.count != 1 && sources.count != 6)
        job_fail(
            work, DIAG_UNCLASSIFIED, in_file(first.path),
            "an image cooks alone, or as one of a cubemap's six faces, and there are %u sources",
            sources.count);
    texture_request request = make_texture_request(work, &options->image);
    request.image_count = sources.count;
    for (uint32_t i = 0; i < sources.count; i++)
        request.images[i] = i ? load_image_file(work, sources.items[i]) : first;
    cooked_texture texture = texture_cook(work, &request);
    bool is_cubemap = texture.record.face_count == 6;
    blob out = blob_begin(work, is_cubemap ? KILN_KIND_CUBEMAP : KILN_KIND_TEXTURE);
    (is_cubemap ? write_environment : write_texture)(&out, &texture);
    return out;
}

static uint32_t cook_environment(blob *out, const cook_options *options) {
    if (!options->environment) return KILN_NONE;
    const texture_settings *chosen = &options->image.settings;
    texture_request request = {
        .images = {load_image_file(out->work, options->environment)},
        .image_count = 1,
        .settings = {.role = KILN_ROLE_CUBEMAP + 1,
                     .quality = chosen->quality,
                     .face_size = chosen->face_size,
                     .max_size = chosen->max_size,
                     .no_compression =
                         chosen->no_compression || chosen->format == KILN_TEXELS_RGBA8 + 1}};
    cooked_texture sky = texture_cook(out->work, &request);
    return write_environment(out, &sky);
}

// Of the meshes at rest, or of the nodes if there are none.
static kiln_bounds measure_rest_bounds(job *work, const kiln_asset *asset) {
    arena *scratch = arena_begin(work->memory);
    kiln_pose pose = make_pose(work, asset);
    kiln_bounds bounds = asset->nodes.count ? kiln_bounds_empty() : (kiln_bounds){0};
    EACH(const kiln_instance, instance, asset->instances) {
        uint32_t count = asset->meshes.items[instance->mesh].vertex_count;
        kiln_vec3 *positions = ALLOC(scratch, kiln_vec3, count);
        kiln_posed_positions(asset, instance, &pose, positions);
        for (uint32_t v = 0; v < count; v++) {
            if (!(kiln_length(positions[v]) < 1e18f))
                job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path),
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

// What is made from the finest meshes. None of it depends on the rest, so it is made side by side.
typedef struct derived {
    const scene *model;
    const kiln_asset *draft, *collision_proxy;
    const cook_options *options;
    influence_bounds influence;
    cooked_mesh *meshes;
    cooked_shadow *shadows;
    collision_mesh collision;
    cooked_clip *clips;
} derived;

enum { DERIVE_LEVELS, DERIVE_COLLISION, DERIVE_CLIPS, DERIVE_COUNT };

static void derive_clip(job *task, void *context, size_t index) {
    derived *d = context;
    d->clips[index] = compress_clip(task, d->model, &d->model->clips.items[index], d->draft,
                                    &d->influence, d->options->clip_error / 100);
}

static void derive(job *task, void *context, size_t part) {
    derived *d = context;
    if (part == DERIVE_LEVELS)
        d->shadows = coarsen_meshes(task, d->meshes, d->model->meshes.count, d->options);
    if (part == DERIVE_COLLISION && !d->options->no_collision)
        d->collision = build_collision(task, d->draft, d->collision_proxy, d->options);
    if (part == DERIVE_CLIPS) parallel_jobs(task, d->model->clips.count, derive_clip, d);
}

blob cook_scene(job *work, scene *model, const cook_options *options) {
    check_scene_limits(work, model);
    blob out = blob_begin(work, KILN_KIND_MODEL);
    prepare_materials(work, model, options);
    const kiln_asset *collision_proxy = extract_collision_proxy(work, model, options);
    cooked_mesh *meshes = cook_meshes(work, model, options);
    if (!collision_proxy &&
        model->instances.count + model->clips.count + model->cameras.count + model->lights.count ==
            0)
        job_fail(work, DIAG_UNCLASSIFIED, in_file(model->path),
                 "there is nothing to cook: the file has no faces, clips, cameras or lights");
    derived d = {.model = model,
                 .draft = draft_asset(work, model, meshes),
                 .collision_proxy = collision_proxy,
                 .options = options,
                 .meshes = meshes,
                 .clips = ALLOC(work->memory, cooked_clip, model->clips.count)};
    kiln_model record = {
        .bounds = measure_rest_bounds(
            work, collision_proxy && model->instances.count == 0 ? collision_proxy : d.draft)};
    if (model->clips.count)
        d.influence = compute_influence_bounds(work, model, meshes, record.bounds);
    parallel_jobs(work, DERIVE_COUNT, derive, &d);

    write_hierarchy(&out, model);
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        write_mesh(&out, model->meshes.items[i].name, &meshes[i]);
        write_shadow(&out, i, &d.shadows[i]);
    }
    cook_materials(&out, model, options);
    record.environment = cook_environment(&out, options);
    write_collision(&out, &d.collision);
    write_clips(&out, model, d.clips);
    record.dropped_triangles = d.collision.dropped;
    EACH(const kiln_instance, instance, model->instances) {
        record.dropped_triangles += collision_proxy ? 0 : meshes[instance->mesh].degenerate_count;
    }
    BLOB_ADD(&out, model, &record, 1);
    return out;
}

bool is_image_source(const char *path, bytes content) {
    return !import_knows_extension(path) && texture_is_image((image_file){path, content});
}

piece_list cook(job *work, string_list sources, const cook_options *options) {
    uint32_t said = work->diagnostics.count;
    source_cooker *cooker = cooker_for(sources.items[0]);
    image_file first = cooker ? (image_file){0} : load_image_file(work, sources.items[0]);
    blob out;
    if (cooker) {
        if (sources.count > 1)
            job_fail(work, DIAG_UNCLASSIFIED, in_file(sources.items[0]),
                     "this kind of source cooks alone, and there are %u", sources.count);
        const char *earlier = job_set_current_file(sources.items[0]);
        out = cooker(work, sources.items[0], options);
        job_set_current_file(earlier);
    } else if (is_image_source(first.path, first.content)) {
        out = cook_image(work, sources, first, options);
    } else {
        scene model = load_sources(work, sources, first.content, options, NULL);
        out = cook_scene(work, &model, options);
    }
    bool failed = false;
    for (uint32_t i = said; options->strict && i < work->diagnostics.count; i++) {
        diagnostic *entry = &work->diagnostics.items[i];
        bool is_allowed = entry->severity != SEVERITY_WARNING;
        EACH(const char *, name, options->allowed)
            is_allowed |= diagnostic_code_find(*name) == entry->code;
        if (!is_allowed) entry->severity = SEVERITY_ERROR;
        failed |= !is_allowed;
    }
    if (failed) job_abort(work);
    note_dropped_triangles(work, sources.items[0], &out.asset);
    return blob_finish(&out);
}

kiln_asset cook_in_memory(job *work, string_list sources, const cook_options *options) {
    return open_pieces(work, cook(work, sources, options));
}

kiln_asset open_pieces(job *work, piece_list pieces) {
    byte_list whole = {0};
    EACH(const bytes, piece, pieces) {
        APPEND(work->memory, whole, piece->data, piece->size);
    }
    kiln_asset asset;
    kiln_error error;
    if (!kiln_blob_read(whole.items, whole.count, &asset, &error))
        job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path), "%s", error.message);
    return asset;
}
