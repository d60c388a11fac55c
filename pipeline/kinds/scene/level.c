#include "pipeline/kinds/scene/level.h"

blob cook_level(job *work, const char *path, const cook_options *options) {
    const hash_table empty = {.memory = work->memory};
    level l = {work,
               options,
               blob_begin(work, KILN_KIND_SCENE),
               .files = empty,
               .prefab_names = empty,
               .route_names = empty,
               .link_paths = empty,
               .node_names = empty,
               .override_keys = empty,
               .bounds = kiln_bounds_empty(),
               .palette = scene_make(path)};
    const blueprint *top = read_blueprints(&l, path);
    const yaml_value *root = l.documents.items[0], *sky = yaml_member(root, "sky"),
                     *occlusion = yaml_member(root, "occlusion");
    kiln_scene record = {.render_settings = read_look(work, root),
                         .sky = sky ? link_asset(&l, sky, KILN_KIND_CUBEMAP) : KILN_NONE};
    EACH(const blueprint *, node, top->children) add_nodes(&l, *node, KILN_NONE);
    finish_overrides(&l);
    if (l.bounds.min.x <= l.bounds.max.x) record.bounds = l.bounds;
    if (occlusion) bake_occlusion(&l, occlusion, &record);
    BLOB_ADD(&l.out, scene, &record, 1);
    return l.out;
}
