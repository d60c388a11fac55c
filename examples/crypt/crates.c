// Crates are rigid bodies. Each has a twin in the collision world, for shots and feet to meet.
#include "crypt.h"

// Only a turn about Y is kept.
kiln_rigid_body_options box_around(const kiln_asset *model, const kiln_affine *place) {
    kiln_bounds own = model->model.items->bounds;
    kiln_vec3 half = kiln_scale(kiln_subtract(own.max, own.min), 0.5f),
              x = kiln_affine_column(place, 0), y = kiln_affine_column(place, 1),
              z = kiln_affine_column(place, 2);
    return (kiln_rigid_body_options){
        .shape = KILN_COLLISION_BOX,
        .half_size = {half.x * kiln_length(x), half.y * kiln_length(y), half.z * kiln_length(z)},
        .state = {.position = kiln_affine_point(place, kiln_bounds_centre(own)),
                  .rotation = kiln_quat_from_axis(UP, yaw_of(z))}};
}

static void add_stonework(crypt *c) {
    EACH(const kiln_placement, piece, c->round->scene->placements) {
        if (!(piece->collision_layers & STONE)) continue;
        const kiln_asset *model = kiln_stage_asset(c->round->stage, piece->link).asset;
        kiln_affine place = kiln_stage_world_transform(c->round->stage, piece->node);
        kiln_rigid_body_options solid = {
            .shape = KILN_COLLISION_MESH,
            .asset = model,
            .scale = kiln_length(kiln_affine_column(&place, 0)),
            .state = {.position = kiln_affine_column(&place, 3),
                      .rotation = kiln_quat_look_rotation(kiln_affine_column(&place, 2),
                                                          kiln_affine_column(&place, 1))}};
        if (piece->collision_layers & BOXY && model->model.count) solid = box_around(model, &place);
        solid.motion = KILN_STATIC;
        kiln_error error;
        if (!kiln_physics_add(c->physics, &solid, &error).generation)
            complain(c, "%s", error.message);
    }
}

static void knock(void *context, const kiln_contact *contact) {
    const crypt *c = context;
    for (int i = 0; i < 2 && contact->began && contact->speed > 1.5f; i++) {
        const crate *box = kiln_physics_user(c->physics, contact->bodies[i]);
        if (box) play_sound_at(c->round, box->sound, contact->position, contact->speed / 3);
    }
}

static kiln_affine crate_place(const crate *box, float blend) {
    kiln_quat turn = kiln_quat_lerp(box->before.rotation, box->now.rotation, blend);
    kiln_vec3 centre = kiln_lerp(box->before.position, box->now.position, blend);
    return kiln_affine_from((kiln_transform){
        kiln_subtract(centre, kiln_quat_rotate(turn, box->centre)), turn, {1, 1, 1}});
}

static void add_crate(crypt *c, const kiln_entity *e) {
    const char *charge = text_of(c, e, "explodes");
    crate *box = &c->crates.items[c->crates.count++];
    *box = (crate){.model = model_of(c, e, "model"),
                   .sound = asset_property(c->round, e, "sound"),
                   .fuse = asset_property(c->round, e, "fuse"),
                   .tint = tint_of(c, e),
                   .charge = *charge ? find_weapon(c, charge) : NULL,
                   .mass = number_of(c, e, "mass", 20)};
    if (!box->model.asset) return;
    kiln_affine place = standing_at(position_of(c, e), facing_of(c, e), 1);
    kiln_rigid_body_options solid = box_around(box->model.asset, &place);
    solid.mass = box->mass, solid.restitution = 0.2f, solid.user = box, solid.state.asleep = true;
    box->centre = kiln_bounds_centre(box->model.asset->model.items->bounds);
    box->now = box->before = solid.state;
    kiln_error error = {0};
    box->rigid = kiln_physics_add(c->physics, &solid, &error);
    box->body = kiln_world_add(
        c->world,
        &(kiln_body_options){
            .asset = box->model.asset, .transform = &place, .layers = CRATES, .user = box},
        &error);
    if (*error.message) complain(c, "a crate cannot be placed: %s", error.message);
}

void load_crates(crypt *c) {
    size_t most = c->round->scene->placements.count + c->round->scene->entities.count;
    kiln_error error;
    c->physics = kiln_physics_create(&(kiln_physics_options){.capacity = (uint32_t)most,
                                                             .on_contact = knock,
                                                             .context = c,
                                                             .allocator = c->round->allocator},
                                     &error);
    if (!c->physics) {
        complain(c, "%s", error.message);
        return;
    }
    add_stonework(c);
    EACH_ENTITY(e, c, "crate", c->crates) add_crate(c, e);
}

static void detonate(crypt *c, crate *box) {
    box->is_gone = true;
    kiln_physics_remove(c->physics, box->rigid);
    kiln_world_remove(c->world, box->body);
    explode(c, box->charge, box->now.position);
}

// Most of the time all are asleep, and then the simulation is not stepped.
void step_crates(crypt *c) {
    bool is_any_awake = false;
    EACH(crate, box, c->crates) {
        if (!box->is_gone && box->fuse_left > 0 && (box->fuse_left -= STEP) <= 0) detonate(c, box);
    }
    EACH(crate, box, c->crates) {
        box->before = box->now;
        if (kiln_physics_get(c->physics, box->rigid, &box->now)) is_any_awake |= !box->now.asleep;
    }
    if (!is_any_awake) return;
    kiln_physics_step(c->physics, STEP);
    EACH(crate, box, c->crates) {
        if (!kiln_physics_get(c->physics, box->rigid, &box->now) || box->now.asleep) continue;
        kiln_affine place = crate_place(box, 1);
        kiln_world_move(c->world, box->body, &place);
    }
}

// A crate that is walked into is brought up toward the walker's speed.
void push_crates(crypt *c, const kiln_character *walker, kiln_vec3 velocity) {
    kiln_capsule legs = {kiln_add_scaled(walker->position, UP, walker->radius + 0.2f),
                         kiln_add_scaled(walker->position, UP, 1.2f), walker->radius + 0.08f};
    kiln_hit hits[4];
    size_t count = kiln_world_overlap_capsule(c->world, &legs, (kiln_filter){.mask = CRATES}, hits,
                                              COUNT_OF(hits));
    for (size_t i = 0; i < count && i < COUNT_OF(hits); i++) {
        const crate *box = kiln_world_user(c->world, hits[i].body);
        kiln_vec3 away = level_way(walker->position, box->now.position);
        float gain = kiln_dot(kiln_subtract(velocity, box->now.velocity), away);
        if (gain > 0.1f)
            kiln_physics_impulse(c->physics, box->rigid, kiln_scale(away, 0.25f * gain * box->mass),
                                 NULL);
    }
}

// The short fuse makes a chain of explosions ripple.
void strike_crate(crypt *c, crate *box, kiln_vec3 impulse, kiln_vec3 at) {
    kiln_physics_impulse(c->physics, box->rigid, impulse, &at);
    if (box->charge && box->fuse_left == 0) box->fuse_left = 0.12f;
}

void draw_crates(crypt *c, float blend) {
    EACH(const crate, box, c->crates) {
        if (box->is_gone || !may_be_seen(c, box->now.position)) continue;
        kiln_affine place = crate_place(box, blend);
        kiln_draw(c->round->renderer,
                  &(kiln_draw_desc){.asset = box->model.gpu, .world = &place, .tint = box->tint});
        draw_stream(c, box->fuse, &place, (uint32_t)(box - c->crates.items), blend);
    }
}
