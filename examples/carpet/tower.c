// Tower AI. A tower watches until it sees the rider. Then it fires volleys and respawns its guards.
#include "game.h"

// Creates a tower from its scene entity, with its guards and its collision body.
static bool spawn_tower(game_state *game, const kiln_entity *entity, kiln_error *error) {
    const kiln_asset *scene = game->context->scene;
    const enemy_type *type = find_enemy_type(&game->config,
                                             kiln_property_text(scene, entity, "breed", "")),
                     *guard_type = find_enemy_type(&game->config,
                                                   kiln_property_text(scene, entity, "brood", ""));
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, entity->node);
    enemy *e = type && type->is_tower && guard_type && !guard_type->is_tower
                   ? spawn_enemy(game, type,
                                 kiln_add_scaled(kiln_affine_column(&transform, 3), type->centre,
                                                 type->scale))
                   : NULL;
    if (!e) {
        *error =
            (kiln_error){KILN_ERROR_ARGUMENT, "a tower has no valid `breed` and `brood`, or the "
                                              "scene starts with too many enemies"};
        return false;
    }
    set_state(game, e, WATCH);
    game->towers_standing = ++game->towers;
    e->guard_type = guard_type;
    e->guards =
        (uint32_t)kiln_clamp(kiln_property_number(scene, entity, "guards", 0), 0, MAX_ENEMIES);
    e->respawn_timer = e->respawn_seconds = kiln_property_number(scene, entity, "hatch", INFINITY);
    for (uint32_t i = 0; i < e->guards; i++) spawn_wyvern(game, guard_type, e);
    transform = enemy_transform(e, 1);
    e->body = kiln_world_add(
        game->world,
        &(kiln_body_options){.asset = type->model.asset, .transform = &transform, .layers = TOWERS},
        error);
    return e->body.generation != 0;
}

bool spawn_towers(game_state *game, kiln_error *error) {
    for (const kiln_entity *e = NULL; (e = kiln_next_entity(game->context->scene, "tower", e));)
        if (!spawn_tower(game, e, error)) return false;
    return true;
}

// Whether the rider is within sight range, and no scenery hides them from the top of the tower.
static bool sees_rider(const game_state *game, const enemy *e) {
    kiln_vec3 rider_position = game->rider.current.position;
    return kiln_distance(e->position, rider_position) < e->type->sight_range &&
           has_line_of_sight(game, kiln_add_scaled(e->position, UP, e->type->radius),
                             rider_position);
}

// While the tower is short of guards, spawns one each time the respawn timer runs out.
static void respawn_guards(game_state *game, enemy *tower) {
    uint32_t guards = 0;
    EACH(const enemy, e, game->enemies) guards += is_alive(e) && e->home == tower;
    if (guards >= tower->guards || (tower->respawn_timer -= STEP) > 0) return;
    tower->respawn_timer = tower->respawn_seconds;
    const enemy *guard = spawn_wyvern(game, tower->guard_type, tower);
    if (guard) play_cue(game, &guard->type->alarm, guard->position);
}

// Tilts and sinks a destroyed tower until only its top is left.
static void update_collapse(game_state *game, enemy *e) {
    const float seconds = 2.5f;
    e->position.y -= 2.6f * e->type->radius * e->seconds / (seconds * seconds) * STEP;
    e->bank += 0.12f * STEP;
    if (game->context->steps % 12 == 0) {
        kiln_vec3 position = kiln_add_scaled(e->position, random_direction(game->context), 6);
        position.y = surface_height(game, position);
        spawn_effect(&game->feedback.effects, game->context,
                     &(one_shot_effect){game->config.spells[QUAKE].aura, position, .scale = 1.6f});
    }
    kiln_affine transform = enemy_transform(e, 1);
    kiln_world_move(game->world, e->body, &transform);
    if (e->seconds > seconds) set_state(game, e, RUINED);
}

void update_tower(game_state *game, enemy *e) {
    switch (e->state) {
    case WATCH:
        if (!sees_rider(game, e)) break;
        play_cue(game, &e->type->alarm, e->position);
        set_state(game, e, ATTACK);
        break;
    case ATTACK:
        respawn_guards(game, e);
        if (fire_volley(game, e)) set_state(game, e, RELOAD);
        break;
    case RELOAD:
        respawn_guards(game, e);
        if (e->seconds > e->type->reload) set_state(game, e, sees_rider(game, e) ? ATTACK : WATCH);
        break;
    case FROZEN:
        if (has_thawed(game, e)) set_state(game, e, RELOAD);
        break;
    case DYING: update_collapse(game, e); break;
    default: break;
    }
}
