// Queues models, terrains and effects as draw items, and culls them.
#include "runtime/render/renderer.h"

static draw_item make_item(const kiln_gpu_asset *gpu, const kiln_affine *world, kiln_vec4 tint,
                           uint32_t layers) {
    bool has_tint = tint.x != 0 || tint.y != 0 || tint.z != 0 || tint.w != 0;
    return (draw_item){.gpu = gpu,
                       .world = world ? *world : kiln_affine_identity(),
                       .tint = has_tint ? tint : (kiln_vec4){1, 1, 1, 1},
                       .layers = layers ? layers : 1};
}

static float get_max_scale(const kiln_affine *m) {
    float max_value = 0;
    for (int axis = 0; axis < 3; axis++)
        max_value =
            kiln_max(max_value, kiln_dot(kiln_affine_column(m, axis), kiln_affine_column(m, axis)));
    return sqrtf(max_value);
}

// A skinned vertex is a weighted mean of its position under each joint alone, so the union of the
// joints' boxes contains it.
static kiln_bounds posed_bounds(const mesh_item *item) {
    const kiln_mesh *mesh = item->mesh;
    kiln_bounds local = mesh->bounds, all = kiln_bounds_empty();
    for (uint32_t i = 0; i < mesh->target_count; i++) {
        const kiln_morph_target *target =
            &item->common.gpu->asset->morph_targets.items[mesh->first_target + i];
        local = kiln_bounds_pad(
            local, fabsf(kiln_morph_target_weight(target, item->pose->morphs[target->morph]) *
                         target->position_step) *
                       INT16_MAX);
    }
    if (mesh->binding_count == 0)
        return kiln_affine_bounds(&item->pose->model[item->instance->node], local);
    for (uint32_t i = 0; i < mesh->binding_count; i++)
        all = kiln_bounds_union(
            all, kiln_affine_bounds(&item->pose->skin[mesh->first_binding + i], local));
    if (!mesh->streams[KILN_ATTRIBUTE_DUAL_QUATERNION].format) return all;
    // Dual quaternions move a vertex along an arc between those positions. An arc of up to half a
    // turn stays within the square root of 2 times the radius of any sphere around its ends.
    return bounds_around(kiln_bounds_centre(all), 0.75f * kiln_distance(all.min, all.max));
}

static void transform_mesh(mesh_item *item, const kiln_bounds *requested) {
    const kiln_mesh *mesh = item->mesh;
    draw_item *common = &item->common;
    kiln_affine to_world = kiln_affine_multiply(
        &common->world, mesh->binding_count ? &item->pose->skin[mesh->first_binding]
                                            : &item->pose->model[item->instance->node]);
    item->is_deformed = mesh->binding_count || mesh->target_count;
    item->max_scale = get_max_scale(&to_world);
    common->is_mirrored = kiln_affine_determinant(&to_world) < 0;
    if (!item->is_deformed) common->world = to_world;
    kiln_bounds local = !item->is_deformed ? mesh->bounds
                        : requested        ? *requested
                                           : posed_bounds(item);
    common->bounds =
        kiln_affine_bounds(&common->world, kiln_bounds_pad(local, item->materials->bounds_margin));
}

static void queue_meshes(kiln_renderer *renderer, const kiln_draw_desc *desc, draw_item common) {
    const kiln_gpu_asset *gpu = desc->asset;
    const kiln_asset *asset = gpu->asset;
    const kiln_material_set *materials = desc->materials ? desc->materials : gpu->materials;
    if (materials->model != gpu) {
        kiln_fail(kiln_frame_error(renderer), KILN_ERROR_ARGUMENT,
                  "the material set was created for another model");
        return;
    }
    if (!QUEUE_RESERVE(renderer, renderer->meshes, asset->instances.count)) return;
    renderer->has_bloom |= materials->has_bloom;
    for (size_t i = 0; i < asset->instances.count; i++) {
        const kiln_instance *instance = &asset->instances.items[i];
        if (desc->hidden ? desc->hidden[i] : instance->flags & KILN_INSTANCE_HIDDEN) continue;
        mesh_item *item = &renderer->meshes.items[renderer->meshes.count++];
        *item = (mesh_item){common,
                            instance,
                            &asset->meshes.items[instance->mesh],
                            desc->pose ? desc->pose : &gpu->rest,
                            materials,
                            .forced_lod = desc->lod};
        transform_mesh(item, desc->bounds);
    }
}

void kiln_draw(kiln_renderer *renderer, const kiln_draw_desc *desc) {
    const kiln_asset *asset = desc->asset ? desc->asset->asset : NULL;
    if (!asset) return;
    draw_item common = make_item(desc->asset, desc->world, desc->tint, desc->layers);
    common.casts_shadow = !desc->casts_no_shadow && common.tint.w > 0.5f;
    if (asset->instances.count) queue_meshes(renderer, desc, common);
    if (asset->terrain.count == 0) return;
    common.bounds = kiln_affine_bounds(&common.world, asset->terrain.items->bounds);
    common.is_mirrored = kiln_affine_determinant(&common.world) < 0;
    QUEUE_PUSH(renderer, renderer->terrains, common);
}

void kiln_draw_effect(kiln_renderer *renderer, const kiln_effect_desc *desc) {
    const kiln_asset *asset = desc->asset ? desc->asset->asset : NULL;
    if (!asset || asset->emitters.count == 0 || !(desc->age >= 0 && isfinite(desc->age))) return;
    effect_item item = {make_item(desc->asset, desc->world, desc->tint, desc->layers), desc->age,
                        desc->stop_age > 0 ? desc->stop_age : INFINITY, desc->velocity, desc->seed};
    float bounds_margin = 0;
    QUEUE_EACH(const kiln_emitter, emitter, asset->emitters) {
        bounds_margin = kiln_max(bounds_margin, emitter->bounds_radius);
        renderer->has_bloom |= emitter->glow > 0;
    }
    kiln_vec3 origin = kiln_affine_column(&item.common.world, 3);
    kiln_bounds trail =
        kiln_bounds_include(bounds_around(origin, 0),
                            kiln_add_scaled(origin, item.velocity, -kiln_effect_seconds(asset)));
    item.common.bounds = kiln_bounds_pad(trail, bounds_margin * get_max_scale(&item.common.world));
    QUEUE_PUSH(renderer, renderer->effects, item);
}

bool kiln_pass_includes(const kiln_renderer *renderer, const render_pass *pass,
                        const draw_item *item, kiln_bounds box) {
    if (!(item->layers & ~renderer->eye.hidden_layers)) return false;
    if ((pass->kind == PASS_DEPTH || pass->kind == PASS_VOLUMES) && !item->casts_shadow)
        return false;
    const kiln_light_desc *light = pass->kind == PASS_ADDITIVE_LIGHT || pass->kind == PASS_VOLUMES
                                       ? renderer->view_lights.lights[pass->light]
                                       : NULL;
    bool is_local = light && light->type != KILN_LIGHT_DIRECTIONAL;
    if (is_local && distance_to_box(light->position, box) >= light->range) return false;
    if (!light || pass->kind != PASS_VOLUMES)
        return kiln_frustum_intersects(pass->eye, box, kiln_v3(0, 0, 0));
    return is_local || kiln_frustum_intersects(pass->eye, box, light->direction);
}
