// Opens and closes a stage. A patch may have replaced a model since the scene was cooked, so a
// missing clip, joint or material is ignored.
#include "runtime/stage/stage.h"

static void *allocate_array(kiln_stage *stage, size_t count, size_t size, kiln_error *error) {
    return kiln_allocate(&stage->options.allocator, count * size + 1, error);
}

#define ALLOCATE_FOR(field, view)                                                                  \
    (stage->field = allocate_array(stage, stage->scene->view.count, sizeof *stage->field, error))

static bool init_paths(kiln_stage *stage, kiln_error *error) {
    const kiln_asset *scene = stage->scene;
    size_t total = 0;
    for (size_t i = 0; i < scene->paths.count; i++)
        total +=
            kiln_path_table_count(scene->paths.items[i].point_count, scene->paths.items[i].flags);
    float *table = stage->path_tables = allocate_array(stage, total, sizeof(float), error);
    for (size_t i = 0; table && i < scene->paths.count; i++) {
        const kiln_scene_path *path_record = &scene->paths.items[i];
        if (!kiln_path_make(scene->path_points.items + path_record->first_point,
                            path_record->point_count, path_record->flags, table, &stage->paths[i],
                            error))
            return false;
        table += kiln_path_table_count(path_record->point_count, path_record->flags);
    }
    return table;
}

static bool upload_scene(kiln_stage *stage, kiln_error *error) {
    kiln_renderer *renderer = stage->options.renderer;
    if (!renderer) return true;
    for (size_t i = 0; i < stage->scene->cameras.count; i++) {
        const kiln_camera *camera = &stage->scene->cameras.items[i];
        if (camera->target_width &&
            !(stage->render_targets[i] = kiln_create_render_target(renderer, camera->target_width,
                                                                   camera->target_height, error)))
            return false;
    }
    return (stage->gpu = kiln_upload_from(renderer, stage->scene,
                                          stage->source.acquire ? &stage->source : NULL, error));
}

static bool override_materials(kiln_stage *stage, const kiln_placement *record,
                               stage_placement *placement, kiln_error *error) {
    const kiln_asset *scene = stage->scene;
    const stage_link *model = &stage->links[record->link];
    if (!model->gpu || record->override_count == 0) return true;
    kiln_material_set **set = &stage->material_sets[record->first_override];
    if ((placement->materials = *set)) return true;
    if (!(placement->materials = *set = kiln_material_set_create(model->gpu, error))) return false;
    for (uint32_t i = 0; i < record->override_count; i++) {
        const kiln_material_override *override =
            &scene->overrides.items[record->first_override + i];
        uint32_t replaced =
            kiln_find_material(model->asset, kiln_string(scene, override->replaced), NULL);
        kiln_material_change change = {.values = &scene->materials.items[override->material],
                                       .owner = stage->gpu,
                                       .color_map = override->camera == KILN_NONE
                                                        ? NULL
                                                        : stage->render_targets[override->camera]};
        if (replaced != KILN_NONE && !kiln_change_material(*set, replaced, &change, error))
            return false;
    }
    return true;
}

static bool create_animator(kiln_stage *stage, const kiln_placement *record,
                            stage_placement *placement, kiln_error *error) {
    const kiln_asset *model = stage->links[record->link].asset;
    if (model->clips.count == 0) return true;
    size_t size = kiln_pose_size(model);
    animator *created = placement->animation =
        allocate_array(stage, 1, sizeof(animator) + 2 * size, error);
    if (!created) return false;
    created->pose = kiln_pose_make(model, created + 1);
    created->scratch = kiln_pose_make(model, (char *)(created + 1) + size);
    created->first_clip = record->clip
                              ? kiln_find_clip(model, kiln_string(stage->scene, record->clip), NULL)
                              : KILN_NONE;
    return true;
}

static bool init_placements(kiln_stage *stage, kiln_error *error) {
    const kiln_asset *scene = stage->scene;
    uint32_t body_count = 0;
    for (size_t i = 0; i < scene->nodes.count; i++)
        stage->nodes[i] = (stage_node){.local = scene->nodes.items[i].rest,
                                       .first_placement = KILN_NONE,
                                       .joint = KILN_NONE,
                                       .was_moved = true};
    for (uint32_t i = (uint32_t)scene->placements.count; i-- > 0;) {
        const kiln_placement *record = &scene->placements.items[i];
        stage->nodes[record->node].first_placement = i;
        body_count += record->collision_layers != 0;
        if (!override_materials(stage, record, &stage->placements[i], error) ||
            !create_animator(stage, record, &stage->placements[i], error))
            return false;
    }
    kiln_world_options options = {
        .capacity = body_count + (stage->options.spare_bodies ? stage->options.spare_bodies : 256),
        .allocator = stage->options.allocator};
    return (stage->world = kiln_world_create(&options, error));
}

static void resolve_attachments(kiln_stage *stage) {
    const kiln_asset *scene = stage->scene;
    for (size_t i = 0; i < scene->motions.count; i++) {
        const kiln_motion *motion = &scene->motions.items[i];
        uint32_t parent_model =
            motion->joint ? kiln_model_placement(stage, scene->nodes.items[motion->node].parent)
                          : KILN_NONE;
        if (parent_model == KILN_NONE) continue;
        stage->nodes[motion->node].joint = kiln_find_node(get_placement_asset(stage, parent_model),
                                                          kiln_string(scene, motion->joint), NULL);
        if (stage->placements[parent_model].animation)
            stage->placements[parent_model].animation->has_attachments = true;
    }
}

kiln_stage *kiln_stage_open(const kiln_asset *scene, const kiln_stage_options *options,
                            kiln_error *error) {
    kiln_stage_options settings = options ? *options : (kiln_stage_options){0};
    if (scene->scene.count == 0) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "this is a %s, not a scene",
                  kiln_kind_name(scene->header->kind));
        return NULL;
    }
    kiln_stage *stage = kiln_allocate(&settings.allocator, sizeof *stage, error);
    if (!stage) return NULL;
    *stage = (kiln_stage){.scene = scene,
                          .options = settings,
                          .source = settings.source ? *settings.source : (kiln_asset_source){0}};
    if (!(ALLOCATE_FOR(links, links) && ALLOCATE_FOR(nodes, nodes) &&
          ALLOCATE_FOR(placements, placements) && ALLOCATE_FOR(material_sets, overrides) &&
          ALLOCATE_FOR(render_targets, cameras) && ALLOCATE_FOR(paths, paths) &&
          init_paths(stage, error) && kiln_load_links(stage, error) && upload_scene(stage, error) &&
          init_placements(stage, error))) {
        kiln_stage_close(stage);
        return NULL;
    }
    resolve_attachments(stage);
    // The first step starts the clips, and the second moves attached nodes to their joints.
    kiln_stage_step(stage, 0);
    kiln_stage_step(stage, 0);
    return stage;
}

void kiln_stage_close(kiln_stage *stage) {
    if (!stage) return;
    const kiln_asset *scene = stage->scene;
    kiln_allocator allocator = stage->options.allocator;
    for (size_t i = 0; stage->placements && i < scene->placements.count; i++)
        kiln_release(allocator, stage->placements[i].animation);
    for (size_t i = 0; stage->material_sets && i < scene->overrides.count; i++)
        kiln_material_set_destroy(stage->material_sets[i]);
    for (size_t i = 0; stage->render_targets && i < scene->cameras.count; i++)
        kiln_unload(stage->render_targets[i]);
    kiln_world_destroy(stage->world);
    kiln_unload(stage->gpu);
    kiln_unload_links(stage);
    void *blocks[] = {stage->links,          stage->nodes, stage->placements,  stage->material_sets,
                      stage->render_targets, stage->paths, stage->path_tables, stage};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) kiln_release(allocator, blocks[i]);
}
