// Crates, which are rigid bodies. Each also has a body in the collision world, for projectiles and
// characters to hit.
#include "game.h"

// Returns options for a box body that fits the model's bounds. Only the rotation about Y is kept.
kiln_rigid_body_options make_box_body(const kiln_asset *model, const kiln_affine *transform) {
    kiln_bounds bounds = model->model.items->bounds;
    kiln_vec3 half = kiln_scale(kiln_subtract(bounds.max, bounds.min), 0.5f),
              x = kiln_affine_column(transform, 0), y = kiln_affine_column(transform, 1),
              z = kiln_affine_column(transform, 2);
    return (kiln_rigid_body_options){
        .shape = KILN_COLLISION_BOX,
        .half_size = {half.x * kiln_length(x), half.y * kiln_length(y), half.z * kiln_length(z)},
        .state = {.position = kiln_affine_point(transform, kiln_bounds_centre(bounds)),
                  .rotation = kiln_quat_from_axis(UP, yaw_from_direction(z))}};
}

// Adds the level's walls and floors to the physics simulation as static bodies.
static void add_level_bodies(game_state *game) {
    EACH(const kiln_placement, placement, game->context->scene->placements) {
        if (!(placement->collision_layers & STONE)) continue;
        const kiln_asset *model = kiln_stage_asset(game->context->stage, placement->link).asset;
        kiln_affine transform = kiln_stage_world_transform(game->context->stage, placement->node);
        kiln_rigid_body_options body_options = {
            .shape = KILN_COLLISION_MESH,
            .asset = model,
            .scale = kiln_length(kiln_affine_column(&transform, 0)),
            .state = {.position = kiln_affine_column(&transform, 3),
                      .rotation = kiln_quat_look_rotation(kiln_affine_column(&transform, 2),
                                                          kiln_affine_column(&transform, 1))}};
        if (placement->collision_layers & BOX_PROXY && model->model.count)
            body_options = make_box_body(model, &transform);
        body_options.motion = KILN_STATIC;
        kiln_error error;
        if (!kiln_physics_add(game->physics, &body_options, &error).generation)
            report_error(game, "%s", error.message);
    }
}

// Plays an impact sound when a crate hits something fast enough.
static void on_contact(void *context, const kiln_contact *contact) {
    const game_state *game = context;
    for (int i = 0; i < 2 && contact->began && contact->speed > 1.5f; i++) {
        const crate *box = kiln_physics_user(game->physics, contact->bodies[i]);
        if (box) play_sound_at(game->context, box->sound, contact->position, contact->speed / 3);
    }
}

// Returns the model's world transform, interpolated between the last two steps.
static kiln_affine crate_transform(const crate *box, float blend) {
    kiln_quat rotation = kiln_quat_lerp(box->previous.rotation, box->current.rotation, blend);
    kiln_vec3 centre = kiln_lerp(box->previous.position, box->current.position, blend);
    return kiln_affine_from((kiln_transform){
        kiln_subtract(centre, kiln_quat_rotate(rotation, box->centre)), rotation, {1, 1, 1}});
}

static void add_crate(game_state *game, const kiln_entity *e) {
    const char *explosive = read_text(game, e, "explodes");
    crate *box = &game->crates.items[game->crates.count++];
    *box = (crate){.model = read_model(game, e, "model"),
                   .sound = get_asset_property(game->context, e, "sound"),
                   .fuse = get_asset_property(game->context, e, "fuse"),
                   .tint = read_tint(game, e),
                   .explosive = *explosive ? find_weapon(game, explosive) : NULL,
                   .mass = read_number(game, e, "mass", 20)};
    if (!box->model.asset) return;
    kiln_affine transform = upright_transform(entity_position(game, e), entity_yaw(game, e), 1);
    kiln_rigid_body_options body_options = make_box_body(box->model.asset, &transform);
    body_options.mass = box->mass, body_options.restitution = 0.2f, body_options.user = box,
    body_options.state.asleep = true;
    box->centre = kiln_bounds_centre(box->model.asset->model.items->bounds);
    box->current = box->previous = body_options.state;
    kiln_error error = {0};
    box->rigid = kiln_physics_add(game->physics, &body_options, &error);
    box->body = kiln_world_add(
        game->world,
        &(kiln_body_options){
            .asset = box->model.asset, .transform = &transform, .layers = CRATES, .user = box},
        &error);
    if (*error.message) report_error(game, "a crate cannot be placed: %s", error.message);
}

void load_crates(game_state *game) {
    size_t capacity = game->context->scene->placements.count + game->context->scene->entities.count;
    kiln_error error;
    game->physics =
        kiln_physics_create(&(kiln_physics_options){.capacity = (uint32_t)capacity,
                                                    .on_contact = on_contact,
                                                    .context = game,
                                                    .allocator = game->context->allocator},
                            &error);
    if (!game->physics) {
        report_error(game, "%s", error.message);
        return;
    }
    add_level_bodies(game);
    EACH_ENTITY(e, game, "crate", game->crates) add_crate(game, e);
}

static void detonate(game_state *game, crate *box) {
    box->is_destroyed = true;
    kiln_physics_remove(game->physics, box->rigid);
    kiln_world_remove(game->world, box->body);
    explode(game, box->explosive, box->current.position);
}

// Runs the fuses and the simulation, and copies the results to the collision world. It skips the
// simulation when every crate is asleep, which is most of the time.
void update_crates(game_state *game) {
    bool is_any_awake = false;
    EACH(crate, box, game->crates) {
        if (!box->is_destroyed && box->fuse_left > 0 && (box->fuse_left -= STEP) <= 0)
            detonate(game, box);
    }
    EACH(crate, box, game->crates) {
        box->previous = box->current;
        if (kiln_physics_get(game->physics, box->rigid, &box->current))
            is_any_awake |= !box->current.asleep;
    }
    if (!is_any_awake) return;
    kiln_physics_step(game->physics, STEP);
    EACH(crate, box, game->crates) {
        if (!kiln_physics_get(game->physics, box->rigid, &box->current) || box->current.asleep)
            continue;
        kiln_affine transform = crate_transform(box, 1);
        kiln_world_move(game->world, box->body, &transform);
    }
}

// Applies an impulse to the crates that a character walks into, toward the character's speed.
void push_crates(game_state *game, const kiln_character *character, kiln_vec3 velocity) {
    kiln_capsule legs = {kiln_add_scaled(character->position, UP, character->radius + 0.2f),
                         kiln_add_scaled(character->position, UP, 1.2f), character->radius + 0.08f};
    kiln_hit hits[4];
    size_t count = kiln_world_overlap_capsule(game->world, &legs, (kiln_filter){.mask = CRATES},
                                              hits, COUNT_OF(hits));
    for (size_t i = 0; i < count && i < COUNT_OF(hits); i++) {
        const crate *box = kiln_world_user(game->world, hits[i].body);
        kiln_vec3 away = horizontal_direction(character->position, box->current.position);
        float gain = kiln_dot(kiln_subtract(velocity, box->current.velocity), away);
        if (gain > 0.1f)
            kiln_physics_impulse(game->physics, box->rigid,
                                 kiln_scale(away, 0.25f * gain * box->mass), NULL);
    }
}

// Applies an impulse at a point, and lights the fuse of an explosive crate. The short delay makes a
// chain reaction ripple.
void hit_crate(game_state *game, crate *box, kiln_vec3 impulse, kiln_vec3 point) {
    kiln_physics_impulse(game->physics, box->rigid, impulse, &point);
    if (box->explosive && box->fuse_left == 0) box->fuse_left = 0.12f;
}

void draw_crates(game_state *game, float blend) {
    EACH(const crate, box, game->crates) {
        if (box->is_destroyed || !is_potentially_visible(game, box->current.position)) continue;
        kiln_affine transform = crate_transform(box, blend);
        kiln_draw(
            game->context->renderer,
            &(kiln_draw_desc){.asset = box->model.gpu, .world = &transform, .tint = box->tint});
        draw_looping_effect(game, box->fuse, &transform, (uint32_t)(box - game->crates.items),
                            blend);
    }
}
