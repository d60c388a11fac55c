// Which lamps a view has, and which of them light each object.
#include "runtime/render/renderer.h"

#include <string.h>

static float brightness(const kiln_light_desc *lamp) {
    return kiln_max(lamp->color.x, kiln_max(lamp->color.y, lamp->color.z));
}

void kiln_draw_light(kiln_renderer *renderer, const kiln_light_desc *given) {
    kiln_light_desc lamp = *given;
    lamp.direction = kiln_normalize(lamp.direction);
    bool is_aimed = kiln_length(lamp.direction) > 0, is_sun = lamp.type == KILN_LIGHT_DIRECTIONAL;
    if (!(brightness(&lamp) > 0) || !kiln_is_finite(lamp.color) || !kiln_is_finite(lamp.position) ||
        (!is_aimed && lamp.type != KILN_LIGHT_POINT))
        return;
    if (!is_aimed) lamp.direction = kiln_v3(0, -1, 0);
    if (!(lamp.range > 0)) lamp.range = is_sun ? 100 : sqrtf(256 * brightness(&lamp));
    lamp.range = kiln_clamp(lamp.range, 1e-3f, 1e9f);
    lamp.outer_angle = lamp.outer_angle > 0 ? kiln_min(lamp.outer_angle, 3.14159f) : 0.785398f;
    lamp.inner_angle = kiln_clamp(lamp.inner_angle, 0, lamp.outer_angle);
    if (renderer->frame.quality.no_shadows) lamp.shadows = KILN_SHADOWS_NONE;
    QUEUE_PUSH(renderer, renderer->lamps, lamp);
}

static lamp_block describe(const kiln_light_desc *lamp) {
    lamp_block block = {.position = lamp->position,
                        .inverse_range_squared = lamp->type == KILN_LIGHT_DIRECTIONAL
                                                     ? 0
                                                     : 1 / (lamp->range * lamp->range),
                        .direction = lamp->direction,
                        .softness = 1 + kiln_clamp(lamp->softness, 0, 8),
                        .color = lamp->color,
                        .cone_offset = 1};
    if (lamp->type != KILN_LIGHT_SPOT) return block;
    block.cone_scale = 1 / kiln_max(cosf(lamp->inner_angle) - cosf(lamp->outer_angle), 1e-4f);
    block.cone_offset = -cosf(lamp->outer_angle) * block.cone_scale;
    return block;
}

// Directional lamps come first, and the rest from near to far.
static float place_in_line(const kiln_renderer *renderer, const kiln_light_desc *lamp) {
    if (lamp->type == KILN_LIGHT_DIRECTIONAL)
        return lamp->shadows == KILN_SHADOWS_MAP ? -3 : (float)lamp->shadows - 2;
    return kiln_distance(lamp->position, renderer->eye.block.eye);
}

void kiln_choose_lamps(kiln_renderer *renderer, const camera *first, const camera *second) {
    view_lamps *lit = &renderer->lit;
    float places[MAX_LAMPS + 1];
    const kiln_light_desc *line[MAX_LAMPS + 1];
    lit->count = lit->sun_count = lit->plain_sun_count = 0;
    QUEUE_EACH(const kiln_light_desc, lamp, renderer->lamps) {
        kiln_bounds box = box_round(lamp->position, lamp->range);
        const kiln_vec3 still = {0, 0, 0};
        if (lamp->type != KILN_LIGHT_DIRECTIONAL && !kiln_camera_sees(first, box, still) &&
            !(second && kiln_camera_sees(second, box, still)))
            continue;
        float own = place_in_line(renderer, lamp);
        uint32_t at = lit->count;
        for (; at > 0 && places[at - 1] > own; at--)
            places[at] = places[at - 1], line[at] = line[at - 1];
        places[at] = own, line[at] = lamp;
        lit->count += lit->count < MAX_LAMPS;
    }
    for (uint32_t i = 0; i < lit->count; i++) {
        lit->lamps[i] = line[i];
        lit->blocks[i] = describe(line[i]);
        lit->sun_count += line[i]->type == KILN_LIGHT_DIRECTIONAL;
        lit->plain_sun_count +=
            line[i]->type == KILN_LIGHT_DIRECTIONAL && line[i]->shadows != KILN_SHADOWS_VOLUMES;
    }
}

// Only the opaque surfaces of the view itself get a pass for each lamp with volumes.
static bool leaves_volume_lamps(const pass *how) {
    return how->kind == PASS_OPAQUE && !how->eye->is_mirrored;
}

GLint kiln_lamp_call(const kiln_renderer *renderer, const pass *how) {
    if (how->kind == PASS_ADDED) return (GLint)how->lamp;
    return (GLint)(leaves_volume_lamps(how) ? renderer->lit.plain_sun_count
                                            : renderer->lit.sun_count);
}

// Those that are brightest at the box's nearest point, with a little regard for the eye: on an
// object that holds many lamps, the ones nearest to it matter most.
void kiln_nearest_lamps(const kiln_renderer *renderer, const pass *how, kiln_bounds box,
                        uint8_t lamps[MAX_NEAR_LAMPS]) {
    const view_lamps *lit = &renderer->lit;
    float strengths[MAX_NEAR_LAMPS + 1];
    uint8_t line[MAX_NEAR_LAMPS + 1] = {0};
    uint32_t count = 0, most = renderer->frame.quality.max_lights;
    if (how->kind != PASS_OPAQUE && how->kind != PASS_BLENDED) return;
    for (uint32_t i = lit->sun_count; i < lit->count; i++) {
        const kiln_light_desc *lamp = lit->lamps[i];
        float distance = distance_to_box(lamp->position, box);
        if (distance >= lamp->range ||
            (lamp->shadows == KILN_SHADOWS_VOLUMES && leaves_volume_lamps(how)))
            continue;
        distance += 0.1f + 0.05f * kiln_distance(lamp->position, renderer->eye.block.eye);
        float own = brightness(lamp) / (distance * distance);
        uint32_t at = count;
        for (; at > 0 && strengths[at - 1] < own; at--)
            strengths[at] = strengths[at - 1], line[at] = line[at - 1];
        strengths[at] = own, line[at] = (uint8_t)(i + 1);
        count += count < most;
    }
    memcpy(lamps, line, count);
}
