// Selects the lights of a view, and those that light each object.
#include "runtime/render/renderer.h"

#include <string.h>

static float brightness(const kiln_light_desc *light) {
    return kiln_max(light->color.x, kiln_max(light->color.y, light->color.z));
}

void kiln_draw_light(kiln_renderer *renderer, const kiln_light_desc *requested) {
    kiln_light_desc light = *requested;
    light.direction = kiln_normalize(light.direction);
    bool has_direction = kiln_length(light.direction) > 0,
         is_directional = light.type == KILN_LIGHT_DIRECTIONAL;
    if (!(brightness(&light) > 0) || !kiln_is_finite(light.color) ||
        !kiln_is_finite(light.position) || (!has_direction && light.type != KILN_LIGHT_POINT))
        return;
    if (!has_direction) light.direction = kiln_v3(0, -1, 0);
    if (!(light.range > 0)) light.range = is_directional ? 100 : sqrtf(256 * brightness(&light));
    light.range = kiln_clamp(light.range, 1e-3f, 1e9f);
    light.outer_angle = light.outer_angle > 0 ? kiln_min(light.outer_angle, 3.14159f) : 0.785398f;
    light.inner_angle = kiln_clamp(light.inner_angle, 0, light.outer_angle);
    if (renderer->frame.quality.no_shadows) light.shadows = KILN_SHADOWS_NONE;
    QUEUE_PUSH(renderer, renderer->lights, light);
}

static light_block make_light_block(const kiln_light_desc *light) {
    light_block block = {.position = light->position,
                         .inverse_range_squared = light->type == KILN_LIGHT_DIRECTIONAL
                                                      ? 0
                                                      : 1 / (light->range * light->range),
                         .direction = light->direction,
                         .softness = 1 + kiln_clamp(light->softness, 0, 8),
                         .color = light->color,
                         .cone_offset = 1};
    if (light->type != KILN_LIGHT_SPOT) return block;
    block.cone_scale = 1 / kiln_max(cosf(light->inner_angle) - cosf(light->outer_angle), 1e-4f);
    block.cone_offset = -cosf(light->outer_angle) * block.cone_scale;
    return block;
}

// The sort key of a light. Directional lights come first, and the rest from near to far.
static float get_light_order(const kiln_renderer *renderer, const kiln_light_desc *light) {
    if (light->type == KILN_LIGHT_DIRECTIONAL)
        return light->shadows == KILN_SHADOWS_MAP ? -3 : (float)light->shadows - 2;
    return kiln_distance(light->position, renderer->eye.block.eye);
}

void kiln_select_view_lights(kiln_renderer *renderer, const camera *first, const camera *second) {
    view_lights *selected = &renderer->view_lights;
    float keys[MAX_LIGHTS + 1];
    const kiln_light_desc *sorted[MAX_LIGHTS + 1];
    selected->count = selected->directional_count = selected->base_directional_count = 0;
    QUEUE_EACH(const kiln_light_desc, light, renderer->lights) {
        kiln_bounds box = bounds_around(light->position, light->range);
        const kiln_vec3 no_sweep = {0, 0, 0};
        if (light->type != KILN_LIGHT_DIRECTIONAL &&
            !kiln_frustum_intersects(first, box, no_sweep) &&
            !(second && kiln_frustum_intersects(second, box, no_sweep)))
            continue;
        float key = get_light_order(renderer, light);
        uint32_t at = selected->count;
        for (; at > 0 && keys[at - 1] > key; at--)
            keys[at] = keys[at - 1], sorted[at] = sorted[at - 1];
        keys[at] = key, sorted[at] = light;
        selected->count += selected->count < MAX_LIGHTS;
    }
    for (uint32_t i = 0; i < selected->count; i++) {
        selected->lights[i] = sorted[i];
        selected->blocks[i] = make_light_block(sorted[i]);
        selected->directional_count += sorted[i]->type == KILN_LIGHT_DIRECTIONAL;
        selected->base_directional_count +=
            sorted[i]->type == KILN_LIGHT_DIRECTIONAL && sorted[i]->shadows != KILN_SHADOWS_VOLUMES;
    }
}

// Lights with shadow volumes get their own additive passes, but only for opaque surfaces outside
// the water's reflection.
static bool skips_volume_lights(const render_pass *pass) {
    return pass->kind == PASS_OPAQUE && !pass->eye->is_mirrored;
}

int32_t kiln_get_light_constant(const kiln_renderer *renderer, const render_pass *pass) {
    if (pass->kind == PASS_ADDITIVE_LIGHT) return (int32_t)pass->light;
    return (int32_t)(skips_volume_lights(pass) ? renderer->view_lights.base_directional_count
                                               : renderer->view_lights.directional_count);
}

// Selects the lights that are brightest at the box's nearest point. A small bias for distance from
// the eye decides among lights that are inside a large object.
void kiln_select_object_lights(const kiln_renderer *renderer, const render_pass *pass,
                               kiln_bounds box, uint8_t lights[MAX_OBJECT_LIGHTS]) {
    const view_lights *selected = &renderer->view_lights;
    float strengths[MAX_OBJECT_LIGHTS + 1];
    uint8_t sorted[MAX_OBJECT_LIGHTS + 1] = {0};
    uint32_t count = 0, max_value = renderer->frame.quality.max_lights;
    if (pass->kind != PASS_OPAQUE && pass->kind != PASS_BLENDED) return;
    for (uint32_t i = selected->directional_count; i < selected->count; i++) {
        const kiln_light_desc *light = selected->lights[i];
        float distance = distance_to_box(light->position, box);
        if (distance >= light->range ||
            (light->shadows == KILN_SHADOWS_VOLUMES && skips_volume_lights(pass)))
            continue;
        distance += 0.1f + 0.05f * kiln_distance(light->position, renderer->eye.block.eye);
        float key = brightness(light) / (distance * distance);
        uint32_t at = count;
        for (; at > 0 && strengths[at - 1] < key; at--)
            strengths[at] = strengths[at - 1], sorted[at] = sorted[at - 1];
        strengths[at] = key, sorted[at] = (uint8_t)(i + 1);
        count += count < max_value;
    }
    memcpy(lights, sorted, count);
}
