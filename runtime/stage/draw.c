// Queues a stage for drawing, interpolated between its last two steps.
#include "runtime/stage/stage.h"

// A node rotates so little in one step that its matrix can be interpolated linearly.
static kiln_affine interpolate_transform(const stage_node *node, float blend) {
    kiln_affine matrix = node->world;
    for (int row = 0; row < 3 && node->has_moved; row++)
        for (int column = 0; column < 4; column++)
            matrix.m[row][column] +=
                (node->previous_world.m[row][column] - matrix.m[row][column]) * (1 - blend);
    return matrix;
}

static double seconds_at(const kiln_stage *stage, float blend) {
    return stage->seconds - (double)stage->last_step * (1 - blend);
}

static kiln_view get_camera_view(const kiln_stage *stage, uint32_t index, float blend) {
    const kiln_camera *camera = &stage->scene->cameras.items[index];
    kiln_affine world = interpolate_transform(&stage->nodes[camera->node], blend);
    kiln_vec3 eye = kiln_affine_column(&world, 3);
    // The target is far enough away that rounding does not disturb the direction.
    float ahead = 10 + kiln_length(eye);
    return (kiln_view){.eye = eye,
                       .target = kiln_add_scaled(
                           eye, kiln_normalize(kiln_affine_vector(&world, camera->forward)), ahead),
                       .up = kiln_affine_vector(&world, camera->up),
                       .vertical_fov = camera->vertical_fov,
                       .height = camera->height,
                       .near_plane = camera->near_plane,
                       .far_plane = camera->far_plane,
                       .hidden_layers = camera->hidden_layers};
}

kiln_frame kiln_stage_frame(const kiln_stage *stage, uint32_t camera, float blend) {
    const kiln_scene *record = stage->scene->scene.items;
    kiln_frame frame = {.environment = kiln_stage_asset(stage, record->sky).gpu,
                        .occlusion = stage->gpu,
                        .render_settings = record->render_settings,
                        .seconds = seconds_at(stage, blend)};
    if (camera < stage->scene->cameras.count) frame.view = get_camera_view(stage, camera, blend);
    return frame;
}

// Returns 0 to 1: the sum of three unrelated sine waves, with a different phase for each light.
static float compute_flicker(double seconds, size_t light) {
    double time = seconds + 1.7 * (double)light;
    return (float)(0.5 + 0.22 * sin(7.3 * time) + 0.17 * sin(12.9 * time + 1) +
                   0.11 * sin(23.7 * time + 2));
}

static void draw_light(const kiln_stage *stage, size_t index, float blend) {
    const kiln_light *light = &stage->scene->lights.items[index];
    if (!stage->nodes[light->node].is_visible) return;
    kiln_affine world = interpolate_transform(&stage->nodes[light->node], blend);
    float intensity =
        light->intensity *
        (light->flicker > 0 ? 1 - light->flicker * compute_flicker(seconds_at(stage, blend), index)
                            : 1);
    kiln_draw_light(stage->options.renderer,
                    &(kiln_light_desc){.type = light->type,
                                       .shadows = light->shadows,
                                       .position = kiln_affine_column(&world, 3),
                                       .direction = kiln_affine_vector(&world, light->direction),
                                       .color = kiln_scale(light->color, intensity),
                                       .range = light->range,
                                       .inner_angle = light->inner_angle,
                                       .outer_angle = light->outer_angle,
                                       .softness = light->softness});
}

static void sample_pose(const kiln_asset *model, animator *animation, float seconds_ago,
                        kiln_draw_desc *desc) {
    kiln_crossfader crossfader = animation->crossfader;
    for (uint32_t i = 0; i < crossfader.count; i++)
        crossfader.playbacks[i].position -= crossfader.playbacks[i].speed * seconds_ago;
    kiln_crossfader_sample(model, &crossfader, &animation->pose, &animation->scratch);
    kiln_pose_resolve(model, &animation->pose);
    desc->pose = &animation->pose;
    if (crossfader.count == 1 && crossfader.playbacks->clip < model->clips.count)
        desc->bounds = &model->clips.items[crossfader.playbacks->clip].bounds;
}

// A stream that is active from the start is prewarmed. A burst restarts when it ends.
static double effect_age(const kiln_asset *effect, const kiln_placement *record, double seconds,
                         bool was_enabled) {
    double age = record->start + record->speed * fmax(seconds, 0);
    for (size_t i = 0; i < effect->emitters.count; i++)
        if (effect->emitters.items[i].emission == KILN_EMIT_STREAM &&
            !(record->flags & KILN_PLACEMENT_ONCE))
            return age + (was_enabled ? 0 : kiln_effect_seconds(effect));
    return record->flags & KILN_PLACEMENT_ONCE ? age : fmod(age, kiln_effect_seconds(effect));
}

static void draw_placement(const kiln_stage *stage, size_t index, kiln_vec3 eye, float blend) {
    const kiln_placement *record = &stage->scene->placements.items[index];
    const stage_placement *placement = &stage->placements[index];
    const stage_node *node = &stage->nodes[record->node];
    const stage_link *link = &stage->links[record->link];
    if (!node->is_visible || !link->gpu || record->flags & KILN_PLACEMENT_HIDDEN) return;
    kiln_affine world = interpolate_transform(node, blend);
    kiln_vec3 position = kiln_affine_column(&world, 3);
    if (record->range > 0 && kiln_distance(position, eye) > record->range) return;
    if (link->asset->emitters.count) {
        kiln_vec3 move = kiln_subtract(kiln_affine_column(&node->world, 3),
                                       kiln_affine_column(&node->previous_world, 3));
        kiln_draw_effect(
            stage->options.renderer,
            &(kiln_effect_desc){
                .asset = link->gpu,
                .world = &world,
                .age = effect_age(link->asset, record, seconds_at(stage, blend) - placement->start,
                                  placement->start > 0),
                .stop_age =
                    record->flags & KILN_PLACEMENT_ONCE ? kiln_effect_seconds(link->asset) : 0,
                .velocity = kiln_scale(move, node->has_moved && stage->last_step > 0
                                                 ? 1 / (stage->last_step * record->speed)
                                                 : 0),
                .tint = record->tint,
                .seed = (uint32_t)index,
                .layers = record->layers});
        return;
    }
    kiln_draw_desc desc = {.asset = link->gpu,
                           .world = &world,
                           .materials = placement->materials,
                           .tint = record->tint,
                           .layers = record->layers,
                           .casts_no_shadow = record->flags & KILN_PLACEMENT_NO_SHADOW};
    if (placement->animation)
        sample_pose(link->asset, placement->animation, stage->last_step * (1 - blend), &desc);
    kiln_draw(stage->options.renderer, &desc);
}

void kiln_stage_set_hidden(kiln_stage *stage, uint32_t node, bool hidden) {
    if (node < stage->scene->nodes.count) stage->nodes[node].is_hidden = hidden;
}

static void update_visibility(kiln_stage *stage) {
    for (size_t i = 0; i < stage->scene->nodes.count; i++) {
        stage_node *node = &stage->nodes[i];
        uint32_t parent = stage->scene->nodes.items[i].parent;
        node->is_visible = node->is_active && !node->is_hidden &&
                           (parent == KILN_NONE || stage->nodes[parent].is_visible);
    }
}

void kiln_stage_draw(kiln_stage *stage, kiln_vec3 eye, float blend) {
    const kiln_asset *scene = stage->scene;
    if (!stage->options.renderer) return;
    update_visibility(stage);
    for (uint32_t i = 0; i < scene->cameras.count; i++) {
        const kiln_camera *camera = &scene->cameras.items[i];
        if (!stage->nodes[camera->node].is_active ||
            !(stage->render_targets[i] || camera->viewport.width > 0))
            continue;
        kiln_view view = get_camera_view(stage, i, blend);
        view.viewport = camera->viewport;
        view.render_target = stage->render_targets[i];
        kiln_add_view(stage->options.renderer, &view);
    }
    for (size_t i = 0; i < scene->lights.count; i++) draw_light(stage, i, blend);
    for (size_t i = 0; i < scene->placements.count; i++) draw_placement(stage, i, eye, blend);
}
