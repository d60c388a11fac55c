// The descriptor of the model asset kind.
#include "pipeline/kinds/model/export.h"
#include "pipeline/kinds/model/materials.h"
#include "pipeline/kinds/model/model.h"
#include "pipeline/kinds/model/report.h"
#include "pipeline/kinds/model/sources.h"

static bool recognize_model(const char *path, bytes content) {
    (void)content;
    return import_knows_extension(path);
}

static const char *check_usage(arena *memory, const cook_request *request) {
    model_options options = resolve_model_options(memory, request);
    if (request->has_named_sources && options.no_clips)
        return "further sources only add clips, so they do nothing with no-clips";
    if (!options.environment && settings_have_on_command_line(request->settings, "size"))
        return "--size does nothing without --env";
    return NULL;
}

static blob cook_model_file(job *work, const cook_request *request) {
    model_options options = resolve_model_options(work->memory, request);
    scene model = load_sources(work, request->sources, &options, NULL);
    blob out = cook_model(work, &model, &options);
    // Most models have a few triangles with no area, so this is only a note.
    uint32_t dropped = out.asset.model.items->dropped_triangles;
    if (dropped)
        job_note(work, DIAG_DEGENERATE_TRIANGLES, in_file(request->sources.items[0]),
                 dropped == 1 ? "%u triangle has no area, and is dropped"
                              : "%u triangles have no area, and are dropped",
                 dropped);
    return out;
}

static json_t *report_model_file(job *work, const cook_request *request, source_tree *tree) {
    model_options options = resolve_model_options(work->memory, request);
    scene model = load_sources(work, request->sources, &options, tree);
    prepare_materials(work, &model, &options);
    return report_imported_model(&model);
}

const asset_kind MODEL_KIND = {
    .name = "model",
    .description = "a model",
    .blob_kinds = {KILN_KIND_MODEL},
    .suffixes = ".fbx|.x|.md5mesh|.gltf|.glb|.obj|.dae",
    .companion_suffixes = ".md5anim",
    .recognize = recognize_model,
    .extra_sources = EXTRA_SOURCES_APPEND,
    .option_groups = {&MODEL_OPTIONS, &TEXTURE_STORAGE_OPTIONS, &TEXTURE_OPTIONS},
    .excluded_options = IMAGE_ONLY_OPTIONS,
    .check_usage = check_usage,
    .cook = cook_model_file,
    .report = report_model,
    .report_source = report_model_file,
    .export_formats = {{"obj", "a model", &MODEL_EXPORT_OPTIONS, check_export_usage, export_obj}},
};
