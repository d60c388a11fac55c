// Setting a stage up, and taking it down. A patch may have replaced a model since the scene was
// cooked, so a clip, a joint or a material that has gone is passed over.
#include "runtime/stage/stage.h"

static void *take(kiln_stage *stage, size_t count, size_t size, kiln_error *error) {
    return kiln_allocate(&stage->options.allocator, count * size + 1, error);
}

#define TAKE_FOR(field, view)                                                                      \
    (stage->field = take(stage, stage->scene->view.count, sizeof *stage->field, error))

static bool measure_paths(kiln_stage *stage, kiln_error *error) {
    const kiln_asset *scene = stage->scene;
    size_t total = 0;
    for (size_t i = 0; i < scene->paths.count; i++)
        total +=
            kiln_path_table_count(scene->paths.items[i].point_count, scene->paths.items[i].flags);
    float *table = stage->path_tables = take(stage, total, sizeof(float), error);
    for (size_t i = 0; table && i < scene->paths.count; i++) {
        const kiln_scene_path *route = &scene->paths.items[i];
        if (!kiln_path_make(scene->path_points.items + route->first_point, route->point_count,
                            route->flags, table, &stage->paths[i], error))
            return false;
        table += kiln_path_table_count(route->point_count, route->flags);
    }
    return table;
}

static bool upload_scene(kiln_stage *stage, kiln_error *error) {
    kiln_renderer *renderer = stage->options.renderer;
    if (!renderer) return true;
    for (size_t i = 0; i < stage->scene->cameras.count; i++) {
        const kiln_camera *camera = &stage->scene->cameras.items[i];
        if (camera->target_width &&
            !(stage->canvases[i] = kiln_create_render_target(renderer, camera->target_width,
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
        const kiln_material_override *swap = &scene->overrides.items[record->first_override + i];
        uint32_t replaced =
            kiln_find_material(model->asset, kiln_string(scene, swap->replaced), NULL);
        kiln_material_change change = {
            .values = &scene->materials.items[swap->material],
            .owner = stage->gpu,
            .color_map = swap->camera == KILN_NONE ? NULL : stage->canvases[swap->camera]};
        if (replaced != KILN_NONE && !kiln_change_material(*set, replaced, &change, error))
            return false;
    }
    return true;
}

static bool add_actor(kiln_stage *stage, const kiln_placement *record, stage_placement *placement,
                      kiln_error *error) {
    const kiln_asset *model = stage->links[record->link].asset;
    if (model->clips.count == 0) return true;
    size_t size = kiln_pose_size(model);
    actor *made = placement->animation = take(stage, 1, sizeof(actor) + 2 * size, error);
    if (!made) return false;
    made->pose = kiln_pose_make(model, made + 1);
    made->scratch = kiln_pose_make(model, (char *)(made + 1) + size);
    made->first_clip = record->clip
                           ? kiln_find_clip(model, kiln_string(stage->scene, record->clip), NULL)
                           : KILN_NONE;
    return true;
}

static bool set_placements(kiln_stage *stage, kiln_error *error) {
    const kiln_asset *scene = stage->scene;
    uint32_t solids = 0;
    for (size_t i = 0; i < scene->nodes.count; i++)
        stage->nodes[i] = (stage_node){.local = scene->nodes.items[i].rest,
                                       .first_placement = KILN_NONE,
                                       .joint = KILN_NONE,
                                       .was_moved = true};
    for (uint32_t i = (uint32_t)scene->placements.count; i-- > 0;) {
        const kiln_placement *record = &scene->placements.items[i];
        stage->nodes[record->node].first_placement = i;
        solids += record->collision_layers != 0;
        if (!override_materials(stage, record, &stage->placements[i], error) ||
            !add_actor(stage, record, &stage->placements[i], error))
            return false;
    }
    kiln_world_options options = {
        .capacity = solids + (stage->options.spare_bodies ? stage->options.spare_bodies : 256),
        .allocator = stage->options.allocator};
    return (stage->world = kiln_world_create(&options, error));
}

static void find_joints(kiln_stage *stage) {
    const kiln_asset *scene = stage->scene;
    for (size_t i = 0; i < scene->motions.count; i++) {
        const kiln_motion *motion = &scene->motions.items[i];
        uint32_t carrier =
            motion->joint ? kiln_model_placement(stage, scene->nodes.items[motion->node].parent)
                          : KILN_NONE;
        if (carrier == KILN_NONE) continue;
        stage->nodes[motion->node].joint =
            kiln_find_node(placed_asset(stage, carrier), kiln_string(scene, motion->joint), NULL);
        if (stage->placements[carrier].animation)
            stage->placements[carrier].animation->carries = true;
    }
}

kiln_stage *kiln_stage_open(const kiln_asset *scene, const kiln_stage_options *options,
                            kiln_error *error) {
    kiln_stage_options chosen = options ? *options : (kiln_stage_options){0};
    if (scene->scene.count == 0) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "this is a %s, and no scene",
                  kiln_kind_name(scene->header->kind));
        return NULL;
    }
    kiln_stage *stage = kiln_allocate(&chosen.allocator, sizeof *stage, error);
    if (!stage) return NULL;
    *stage = (kiln_stage){.scene = scene,
                          .options = chosen,
                          .source = chosen.source ? *chosen.source : (kiln_asset_source){0}};
    if (!(TAKE_FOR(links, links) && TAKE_FOR(nodes, nodes) && TAKE_FOR(placements, placements) &&
          TAKE_FOR(material_sets, overrides) && TAKE_FOR(canvases, cameras) &&
          TAKE_FOR(paths, paths) && measure_paths(stage, error) && kiln_load_links(stage, error) &&
          upload_scene(stage, error) && set_placements(stage, error))) {
        kiln_stage_close(stage);
        return NULL;
    }
    find_joints(stage);
    // The first starts the clips, and the second puts the riders on their joints.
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
    for (size_t i = 0; stage->canvases && i < scene->cameras.count; i++)
        kiln_unload(stage->canvases[i]);
    kiln_world_destroy(stage->world);
    kiln_unload(stage->gpu);
    kiln_drop_links(stage);
    void *blocks[] = {stage->links,    stage->nodes, stage->placements,  stage->material_sets,
                      stage->canvases, stage->paths, stage->path_tables, stage};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) kiln_release(allocator, blocks[i]);
}
