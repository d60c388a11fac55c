// Draws the scene's lights. The game does this instead of the stage in order to limit shadows: each
// light with shadow volumes costs another pass over everything in its range, so only the nearest
// few get them.
#include "game.h"

enum { MAX_LIGHTS = 64 };

typedef struct ranked_light {
    kiln_light_desc desc;
    float rank; // the lowest get shadows
} ranked_light;

typedef LIST_OF(ranked_light, MAX_LIGHTS + 1) light_list;

// Inserts a light in order of rank, and drops the last one if the list is full.
static void insert_sorted(light_list *list, ranked_light added) {
    uint32_t index = list->count;
    for (; index > 0 && list->items[index - 1].rank > added.rank; index--)
        list->items[index] = list->items[index - 1];
    list->items[index] = added;
    list->count += list->count < MAX_LIGHTS;
}

// Adds a scene light to the list, with flicker. It is dimmed by the doors between its room and the
// camera, so that it does not shine through a closed one.
static void add_light(game_state *game, const kiln_frame *frame, const kiln_light *light,
                      light_list *list) {
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, light->node);
    kiln_vec3 position = kiln_affine_column(&transform, 3);
    const room *light_room = room_at(game, position);
    float light_factor = light_room ? light_room->light_factor : 1;
    if (light_factor == 0) return;
    double phase = 9 * frame->seconds + light->node;
    float dimming = light->flicker * (float)(0.5 + 0.3 * sin(phase) + 0.2 * sin(2.37 * phase));
    kiln_light_desc desc = {
        .type = light->type,
        .shadows = light->shadows,
        .position = position,
        .direction = kiln_affine_vector(&transform, light->direction),
        .color = kiln_scale(light->color, light->intensity * light_factor * (1 - dimming)),
        .range = light->range,
        .inner_angle = light->inner_angle,
        .outer_angle = light->outer_angle};
    // A bright light ranks as nearer than a dim one.
    float rank = kiln_distance(position, frame->view.eye) / sqrtf(light->intensity * light_factor);
    insert_sorted(list,
                  (ranked_light){desc, light->shadows == KILN_SHADOWS_VOLUMES ? rank : INFINITY});
}

// Draws each light as a shadowed and an unshadowed copy, and crossfades between them as its rank
// nears the cutoff. Shadows therefore fade as the player walks, and never pop.
void draw_lights(game_state *game, const kiln_frame *frame) {
    const float fade = 0.25f;
    uint32_t shadow_budget = game->context->quality == KILN_QUALITY_HIGH     ? 3
                             : game->context->quality == KILN_QUALITY_MEDIUM ? 2
                                                                             : 0;
    light_list list = {.count = 0};
    EACH(const kiln_light, light, game->context->scene->lights) {
        kiln_stage_set_hidden(game->context->stage, light->node, true);
        add_light(game, frame, light, &list);
    }
    float cutoff = list.count > shadow_budget ? list.items[shadow_budget].rank : INFINITY;
    EACH(const ranked_light, light, list) {
        float shadow_weight = light->rank < cutoff ? kiln_min((cutoff - light->rank) / fade, 1) : 0;
        kiln_light_desc shadowed = light->desc, unshadowed = light->desc;
        shadowed.color = kiln_scale(shadowed.color, shadow_weight);
        unshadowed.color = kiln_scale(unshadowed.color, 1 - shadow_weight);
        unshadowed.shadows = KILN_SHADOWS_NONE;
        kiln_draw_light(game->context->renderer, &shadowed);
        kiln_draw_light(game->context->renderer, &unshadowed);
    }
}
