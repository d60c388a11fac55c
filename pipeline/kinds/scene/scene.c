// The order of the steps that cook a scene: resolve prefabs, write the nodes, cook material
// overrides, and bake ambient occlusion.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/kinds/scene/report.h"

static blob cook_scene(job *work, const cook_request *request) {
    const char *path = request->sources.items[0];
    const model_options options = resolve_model_options(work->memory, request);
    const hash_table empty = {.memory = work->memory};
    scene_cooker cooker = {work,
                           request,
                           &options,
                           blob_begin(work, KILN_KIND_SCENE),
                           .files = empty,
                           .prefab_names = empty,
                           .path_names = empty,
                           .link_paths = empty,
                           .node_names = empty,
                           .override_keys = empty,
                           .bounds = kiln_bounds_empty(),
                           .override_materials = scene_make(path)};
    const resolved_node *top = resolve_scene_file(&cooker, path);
    const yaml_value *root = cooker.documents.items[0], *sky = yaml_member(root, "sky"),
                     *occlusion = yaml_member(root, "ambient-occlusion");
    kiln_scene record = {.render_settings = read_render_settings(work, root),
                         .sky = sky ? link_asset(&cooker, sky, KILN_KIND_CUBEMAP) : KILN_NONE};
    EACH(const resolved_node *, node, top->children) add_nodes(&cooker, *node, KILN_NONE);
    finish_overrides(&cooker);
    if (cooker.bounds.min.x <= cooker.bounds.max.x) record.bounds = cooker.bounds;
    if (occlusion) bake_ambient_occlusion(&cooker, occlusion, &record);
    BLOB_ADD(&cooker.out, scene, &record, 1);
    return cooker.out;
}

const asset_kind SCENE_KIND = {
    .name = "scene",
    .description = "a scene",
    .blob_kinds = {KILN_KIND_SCENE},
    .suffixes = SCENE_SUFFIX,
    .forwards_options = true,
    .excluded_options = IMAGE_ONLY_OPTIONS,
    .cook = cook_scene,
    .report = report_scene,
};
