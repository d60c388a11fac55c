// Queueing what a frame is to show.
#include "runtime/render/renderer.h"

static item make_item(const kiln_gpu_asset *gpu, const kiln_affine *world, kiln_vec4 tint,
                      uint32_t layers) {
    bool has_tint = tint.x != 0 || tint.y != 0 || tint.z != 0 || tint.w != 0;
    return (item){.gpu = gpu,
                  .world = world ? *world : kiln_affine_identity(),
                  .tint = has_tint ? tint : (kiln_vec4){1, 1, 1, 1},
                  .layers = layers ? layers : 1};
}

static float greatest_stretch(const kiln_affine *m) {
    float most = 0;
    for (int axis = 0; axis < 3; axis++)
        most = kiln_max(most, kiln_dot(kiln_affine_column(m, axis), kiln_affine_column(m, axis)));
    return sqrtf(most);
}

// A skinned vertex is a weighted mean of its places by each joint alone, so their boxes hold it.
static kiln_bounds posed_bounds(const mesh_item *it) {
    const kiln_mesh *mesh = it->mesh;
    kiln_bounds own = mesh->bounds, all = kiln_bounds_empty();
    for (uint32_t i = 0; i < mesh->target_count; i++) {
        const kiln_morph_target *shape =
            &it->common.gpu->asset->morph_targets.items[mesh->first_target + i];
        own = kiln_bounds_pad(
            own, fabsf(kiln_morph_target_weight(shape, it->pose->morphs[shape->morph]) *
                       shape->position_step) *
                     INT16_MAX);
    }
    if (mesh->binding_count == 0)
        return kiln_affine_bounds(&it->pose->model[it->instance->node], own);
    for (uint32_t i = 0; i < mesh->binding_count; i++)
        all = kiln_bounds_union(all,
                                kiln_affine_bounds(&it->pose->skin[mesh->first_binding + i], own));
    return all;
}

static void place_mesh(mesh_item *it, const kiln_bounds *given) {
    const kiln_mesh *mesh = it->mesh;
    item *common = &it->common;
    kiln_affine to_world = kiln_affine_multiply(
        &common->world, mesh->binding_count ? &it->pose->skin[mesh->first_binding]
                                            : &it->pose->model[it->instance->node]);
    it->is_deformed = mesh->binding_count || mesh->target_count;
    it->stretch = greatest_stretch(&to_world);
    common->is_mirrored = kiln_affine_determinant(&to_world) < 0;
    if (!it->is_deformed) common->world = to_world;
    kiln_bounds own = !it->is_deformed ? mesh->bounds : given ? *given : posed_bounds(it);
    common->bounds = kiln_affine_bounds(&common->world, kiln_bounds_pad(own, it->materials->reach));
}

static void queue_meshes(kiln_renderer *renderer, const kiln_draw_desc *drawing, item common) {
    const kiln_gpu_asset *gpu = drawing->asset;
    const kiln_asset *asset = gpu->asset;
    const kiln_material_set *materials = drawing->materials ? drawing->materials : gpu->materials;
    if (materials->model != gpu) {
        kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_ARGUMENT,
                  "a drawing's materials were made for another model");
        return;
    }
    if (!QUEUE_RESERVE(renderer, renderer->meshes, asset->instances.count)) return;
    renderer->has_glow |= materials->glows;
    for (size_t i = 0; i < asset->instances.count; i++) {
        const kiln_instance *instance = &asset->instances.items[i];
        if (drawing->hidden ? drawing->hidden[i] : instance->flags & KILN_INSTANCE_HIDDEN) continue;
        mesh_item *it = &renderer->meshes.items[renderer->meshes.count++];
        *it = (mesh_item){common,
                          instance,
                          &asset->meshes.items[instance->mesh],
                          drawing->pose ? drawing->pose : &gpu->rest,
                          materials,
                          .forced_lod = drawing->lod};
        place_mesh(it, drawing->bounds);
    }
}

void kiln_draw(kiln_renderer *renderer, const kiln_draw_desc *drawing) {
    const kiln_asset *asset = drawing->asset ? drawing->asset->asset : NULL;
    if (!asset) return;
    item common = make_item(drawing->asset, drawing->world, drawing->tint, drawing->layers);
    common.casts_shadow = !drawing->casts_no_shadow && common.tint.w > 0.5f;
    if (asset->instances.count) queue_meshes(renderer, drawing, common);
    if (asset->terrain.count == 0) return;
    common.bounds = kiln_affine_bounds(&common.world, asset->terrain.items->bounds);
    common.is_mirrored = kiln_affine_determinant(&common.world) < 0;
    QUEUE_PUSH(renderer, renderer->terrains, common);
}

void kiln_draw_effect(kiln_renderer *renderer, const kiln_effect_desc *drawing) {
    const kiln_asset *asset = drawing->asset ? drawing->asset->asset : NULL;
    if (!asset || asset->emitters.count == 0 || !(drawing->age >= 0 && isfinite(drawing->age)))
        return;
    effect_item it = {make_item(drawing->asset, drawing->world, drawing->tint, drawing->layers),
                      drawing->age, drawing->stop_age > 0 ? drawing->stop_age : INFINITY,
                      drawing->velocity, drawing->seed};
    float reach = 0;
    QUEUE_EACH(const kiln_emitter, emitter, asset->emitters) {
        reach = kiln_max(reach, emitter->bounds_radius);
        renderer->has_glow |= emitter->glow > 0;
    }
    kiln_vec3 origin = kiln_affine_column(&it.common.world, 3);
    kiln_bounds trail = kiln_bounds_include(
        box_round(origin, 0), kiln_add_scaled(origin, it.velocity, -kiln_effect_seconds(asset)));
    it.common.bounds = kiln_bounds_pad(trail, reach * greatest_stretch(&it.common.world));
    QUEUE_PUSH(renderer, renderer->effects, it);
}

bool kiln_pass_takes(const kiln_renderer *renderer, const pass *how, const item *it,
                     kiln_bounds box) {
    if (!(it->layers & ~renderer->eye.hidden_layers)) return false;
    if ((how->kind == PASS_DEPTH || how->kind == PASS_VOLUMES) && !it->casts_shadow) return false;
    const kiln_light_desc *lamp = how->kind == PASS_ADDED || how->kind == PASS_VOLUMES
                                      ? renderer->lit.lamps[how->lamp]
                                      : NULL;
    bool is_local = lamp && lamp->type != KILN_LIGHT_DIRECTIONAL;
    if (is_local && distance_to_box(lamp->position, box) >= lamp->range) return false;
    if (!lamp || how->kind != PASS_VOLUMES)
        return kiln_camera_sees(how->eye, box, kiln_v3(0, 0, 0));
    return is_local || kiln_camera_sees(how->eye, box, lamp->direction);
}

const kiln_lod *kiln_choose_lod(const kiln_renderer *renderer, const mesh_item *it) {
    float distance = distance_to_box(renderer->eye.block.eye, it->common.bounds);
    float allowed = kiln_pixel_size(&renderer->eye, distance, renderer->rows) *
                    renderer->frame.quality.lod_pixels;
    const kiln_lod *lods = it->common.gpu->asset->lods.items + it->mesh->first_lod;
    uint32_t level = 0;
    while (level + 1 < it->mesh->lod_count &&
           (it->forced_lod ? level + 1 < it->forced_lod
                           : lods[level + 1].error * it->stretch < allowed))
        level++;
    return &lods[level];
}
