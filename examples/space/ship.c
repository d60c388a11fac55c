// Transforms and collision bodies of the player's ship and the fighters.
#include "ship.h"

target make_target(kiln_vec3 position, float radius, float health) {
    return (target){.position = position,
                    .radius = radius,
                    .health = health,
                    .full_health = health,
                    .since_hit = INFINITY};
}

// Returns the model's transform, including the cosmetic bank, with its centre at the hull's
// position.
static kiln_transform current_transform(const ship *c) {
    float scale = c->config->scale;
    kiln_quat banked =
        kiln_quat_multiply(c->rotation, kiln_quat_from_axis(kiln_v3(0, 0, 1), c->bank));
    return (kiln_transform){
        kiln_subtract(c->hull.position, kiln_quat_rotate(banked, c->config->centre)),
        banked,
        {scale, scale, scale}};
}

ship spawn_ship(kiln_world *world, const ship_config *config, kiln_vec3 position,
                kiln_quat rotation, uint32_t layer, void *owner) {
    ship c = {.config = config,
              .hull = make_target(position, config->radius, config->health),
              .rotation = rotation};
    c.previous = current_transform(&c);
    kiln_affine transform = kiln_affine_from(c.previous);
    c.body = kiln_world_add(
        world,
        &(kiln_body_options){
            .asset = config->model.asset, .transform = &transform, .layers = layer, .user = owner},
        NULL);
    return c;
}

// Saves the transform for interpolation, and advances the hit timer.
void begin_move(ship *c) {
    c->previous = current_transform(c);
    c->hull.since_hit += KILN_STEP_SECONDS;
}

// Moves the collision body to the ship's new transform.
void finish_move(ship *c, kiln_world *world) {
    c->rotation = kiln_quat_normalize(c->rotation);
    kiln_affine transform = kiln_affine_from(current_transform(c));
    kiln_world_move(world, c->body, &transform);
}

kiln_transform ship_transform(const ship *c, float blend) {
    kiln_transform now = current_transform(c);
    return (kiln_transform){kiln_lerp(c->previous.translation, now.translation, blend),
                            kiln_quat_lerp(c->previous.rotation, now.rotation, blend), now.scale};
}

// Transforms a local point to world space, mirrored in X if `side` is odd.
kiln_vec3 ship_point_to_world(const ship *c, kiln_vec3 point, uint32_t side, float blend) {
    kiln_transform model = ship_transform(c, blend);
    if (side % 2) point.x = -point.x;
    return kiln_add(model.translation,
                    kiln_quat_rotate(model.rotation, kiln_add(point, c->config->centre)));
}
