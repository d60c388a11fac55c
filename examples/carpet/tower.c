// A tower watches until the rider is in sight. Then it fires volleys, and replaces its guards.
#include "carpet.h"

static bool raise_tower(siege *s, const kiln_entity *entity, kiln_error *error) {
    const kiln_asset *scene = s->round->scene;
    const breed *kind = find_breed(&s->lore, kiln_property_text(scene, entity, "breed", "")),
                *brood = find_breed(&s->lore, kiln_property_text(scene, entity, "brood", ""));
    kiln_affine place = kiln_stage_world_transform(s->round->stage, entity->node);
    enemy *e =
        kind && kind->is_tower && brood && !brood->is_tower
            ? spawn_enemy(s, kind,
                          kiln_add_scaled(kiln_affine_column(&place, 3), kind->centre, kind->scale))
            : NULL;
    if (!e) {
        *error = (kiln_error){KILN_ERROR_ARGUMENT, "a tower has no fit `breed` and `brood`, or the "
                                                   "scene starts with too many enemies"};
        return false;
    }
    enter(s, e, WATCH);
    s->towers_standing = ++s->towers;
    e->brood = brood;
    e->guards =
        (uint32_t)kiln_clamp(kiln_property_number(scene, entity, "guards", 0), 0, MAX_ENEMIES);
    e->hatch_in = e->hatch_seconds = kiln_property_number(scene, entity, "hatch", INFINITY);
    for (uint32_t i = 0; i < e->guards; i++) hatch_wyvern(s, brood, e);
    place = place_of_enemy(e, 1);
    e->body = kiln_world_add(
        s->world,
        &(kiln_body_options){.asset = kind->model.asset, .transform = &place, .layers = TOWERS},
        error);
    return e->body.generation != 0;
}

bool raise_towers(siege *s, kiln_error *error) {
    for (const kiln_entity *e = NULL; (e = kiln_next_entity(s->round->scene, "tower", e));)
        if (!raise_tower(s, e, error)) return false;
    return true;
}

static bool sees_rider(const siege *s, const enemy *e) {
    kiln_vec3 rider_at = s->rider.now.position;
    return kiln_distance(e->position, rider_at) < e->breed->sight &&
           is_in_sight(s, kiln_add_scaled(e->position, UP, e->breed->radius), rider_at);
}

static void replace_guards(siege *s, enemy *tower) {
    uint32_t guards = 0;
    EACH(const enemy, e, s->enemies) guards += is_alive(e) && e->home == tower;
    if (guards >= tower->guards || (tower->hatch_in -= STEP) > 0) return;
    tower->hatch_in = tower->hatch_seconds;
    const enemy *young = hatch_wyvern(s, tower->brood, tower);
    if (young) play_cue(s, &young->breed->alarm, young->position);
}

// It leans and sinks until only its top is left.
static void crumble(siege *s, enemy *e) {
    const float seconds = 2.5f;
    e->position.y -= 2.6f * e->breed->radius * e->seconds / (seconds * seconds) * STEP;
    e->bank += 0.12f * STEP;
    if (s->round->steps % 12 == 0) {
        kiln_vec3 at = kiln_add_scaled(e->position, random_direction(s->round), 6);
        at.y = floor_under(s, at);
        start_burst(&s->show.bursts, s->round,
                    &(burst){s->lore.spells[QUAKE].aura, at, .scale = 1.6f});
    }
    kiln_affine place = place_of_enemy(e, 1);
    kiln_world_move(s->world, e->body, &place);
    if (e->seconds > seconds) enter(s, e, RUINED);
}

void step_tower(siege *s, enemy *e) {
    switch (e->state) {
    case WATCH:
        if (!sees_rider(s, e)) break;
        play_cue(s, &e->breed->alarm, e->position);
        enter(s, e, ATTACK);
        break;
    case ATTACK:
        replace_guards(s, e);
        if (fire_volley(s, e)) enter(s, e, RELOAD);
        break;
    case RELOAD:
        replace_guards(s, e);
        if (e->seconds > e->breed->reload) enter(s, e, sees_rider(s, e) ? ATTACK : WATCH);
        break;
    case FROZEN:
        if (has_thawed(s, e)) enter(s, e, RELOAD);
        break;
    case DYING: crumble(s, e); break;
    default: break;
    }
}
