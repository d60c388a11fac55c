// The scene's lights. The game draws them in place of the stage, because each lamp with shadow
// volumes costs another pass over all that it reaches, so only the nearest few may have them.
#include "crypt.h"

enum { MAX_LAMPS = 64 };

typedef struct candidate {
    kiln_light_desc lamp;
    float rank; // the lowest get shadows
} candidate;

typedef LIST_OF(candidate, MAX_LAMPS + 1) ranking;

static void insert(ranking *line, candidate added) {
    uint32_t at = line->count;
    for (; at > 0 && line->items[at - 1].rank > added.rank; at--)
        line->items[at] = line->items[at - 1];
    line->items[at] = added;
    line->count += line->count < MAX_LAMPS;
}

// A room's lamps come up as the doors on the way to it open, so none shines through a shut one.
static void consider(crypt *c, const kiln_frame *frame, const kiln_light *light, ranking *line) {
    kiln_affine place = kiln_stage_world_transform(c->round->stage, light->node);
    kiln_vec3 position = kiln_affine_column(&place, 3);
    const room *around = room_at(c, position);
    float exposure = around ? around->exposure : 1;
    if (exposure == 0) return;
    double phase = 9 * frame->seconds + light->node;
    float dimming = light->flicker * (float)(0.5 + 0.3 * sin(phase) + 0.2 * sin(2.37 * phase));
    kiln_light_desc lamp = {
        .type = light->type,
        .shadows = light->shadows,
        .position = position,
        .direction = kiln_affine_vector(&place, light->direction),
        .color = kiln_scale(light->color, light->intensity * exposure * (1 - dimming)),
        .range = light->range,
        .inner_angle = light->inner_angle,
        .outer_angle = light->outer_angle};
    // A bright lamp counts as nearer than a dim one.
    float rank = kiln_distance(position, frame->view.eye) / sqrtf(light->intensity * exposure);
    insert(line, (candidate){lamp, light->shadows == KILN_SHADOWS_VOLUMES ? rank : INFINITY});
}

// As a lamp nears the rank of the first that has no shadows, its light passes over to a twin that
// casts none. So shadows fade as the player walks, and never jump.
void draw_lamps(crypt *c, const kiln_frame *frame) {
    const float fade = 0.25f;
    uint32_t with_shadows = c->round->effects == KILN_QUALITY_HIGH     ? 3
                            : c->round->effects == KILN_QUALITY_MEDIUM ? 2
                                                                       : 0;
    ranking line = {.count = 0};
    EACH(const kiln_light, light, c->round->scene->lights) {
        kiln_stage_set_hidden(c->round->stage, light->node, true);
        consider(c, frame, light, &line);
    }
    float cutoff = line.count > with_shadows ? line.items[with_shadows].rank : INFINITY;
    EACH(const candidate, each, line) {
        float share = each->rank < cutoff ? kiln_min((cutoff - each->rank) / fade, 1) : 0;
        kiln_light_desc shadowed = each->lamp, plain = each->lamp;
        shadowed.color = kiln_scale(shadowed.color, share);
        plain.color = kiln_scale(plain.color, 1 - share);
        plain.shadows = KILN_SHADOWS_NONE;
        kiln_draw_light(c->round->renderer, &shadowed);
        kiln_draw_light(c->round->renderer, &plain);
    }
}
