// Aim assist. Its cone is wide, so that aiming works with a stick or the arrow keys.
#include "game.h"

// Selects the visible enemy nearest the crosshair. The previous target gets a bonus, to avoid
// flicker.
void update_aim_target(game_state *game) {
    const float cone = 0.17f, hysteresis = 0.04f; // radians
    const rider_transform *view = &game->rider.current;
    const enemy *previous_target = game->aim_target;
    kiln_vec3 forward = forward_vector(view);
    float best_angle = cone;
    game->aim_target = NULL;
    EACH(enemy, e, game->enemies) {
        if (!is_alive(e)) continue;
        float distance = kiln_distance(view->position, e->position);
        if (distance > game->config.spells[FIREBALL].range) continue;
        float angle = angle_between(forward, kiln_subtract(e->position, view->eye)) -
                      atan2f(e->type->radius, distance) / 2 -
                      (e == previous_target ? hysteresis : 0);
        if (angle < best_angle && has_line_of_sight(game, view->eye, e->position))
            best_angle = angle, game->aim_target = e;
    }
}

// Returns where to fire a spell: the target's intercept point, or else where the view ray hits.
kiln_vec3 aim_point(const game_state *game, const spell *desc, kiln_vec3 from) {
    const rider_transform *view = &game->rider.current;
    if (game->aim_target)
        return intercept_point(from, desc->projectile.speed, game->aim_target->position,
                               game->aim_target->velocity);
    kiln_segment ray = {view->eye, kiln_add_scaled(view->eye, forward_vector(view), desc->range)};
    clip_segment(game, &ray, SCENERY | TOWERS);
    return ray.to;
}
