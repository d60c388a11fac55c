// Transforms and collision bodies of the player's ship and the fighters.
#include "ship.h"

target make_target(kiln_vec3 position, float radius, float health) {
    return (target){.position = position,
                    .radius = radius,
                    .health = health,
                    .full_health = health,
                    .since_hit = INFINITY};
}

// Returns the model's transform, including the cosmetic bank, with its centre at the ship's
// position.
static kiln_transform current_transform(const ship_state *ship) {
    float scale = ship->config->scale;
    kiln_quat banked =
        kiln_quat_multiply(ship->rotation, kiln_quat_from_axis(kiln_v3(0, 0, 1), ship->bank));
    return (kiln_transform){
        kiln_subtract(ship->actor.position, kiln_quat_rotate(banked, ship->config->centre)),
        banked,
        {scale, scale, scale}};
}

ship_state spawn_ship(kiln_world *world, const ship_config *config, kiln_vec3 position,
                      kiln_quat rotation, uint32_t layer, void *owner) {
    ship_state ship = {.config = config,
                       .actor = make_target(position, config->radius, config->health),
                       .rotation = rotation};
    ship.previous = current_transform(&ship);
    kiln_affine transform = kiln_affine_from(ship.previous);
    ship.body = kiln_world_add(
        world,
        &(kiln_body_options){
            .asset = config->model.asset, .transform = &transform, .layers = layer, .user = owner},
        NULL);
    return ship;
}

// Saves the transform for interpolation, and advances the hit timer.
void begin_ship_step(ship_state *ship) {
    ship->previous = current_transform(ship);
    ship->actor.since_hit += KILN_STEP_SECONDS;
}

// Moves the collision body to the ship's new transform.
void sync_ship_body(ship_state *ship, kiln_world *world) {
    ship->rotation = kiln_quat_normalize(ship->rotation);
    kiln_affine transform = kiln_affine_from(current_transform(ship));
    kiln_world_move(world, ship->body, &transform);
}

kiln_transform ship_transform(const ship_state *ship, float blend) {
    kiln_transform now = current_transform(ship);
    return (kiln_transform){kiln_lerp(ship->previous.translation, now.translation, blend),
                            kiln_quat_lerp(ship->previous.rotation, now.rotation, blend),
                            now.scale};
}

// Transforms a local point to world space, mirrored in X if `side` is odd.
kiln_vec3 ship_point_to_world(const ship_state *ship, kiln_vec3 point, uint32_t side, float blend) {
    kiln_transform model = ship_transform(ship, blend);
    if (side % 2) point.x = -point.x;
    return kiln_add(model.translation,
                    kiln_quat_rotate(model.rotation, kiln_add(point, ship->config->centre)));
}
