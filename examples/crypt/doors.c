// Doorways join rooms. A leaf sinks into the floor for whoever comes near, unless it is locked.
#include "crypt.h"

static kiln_bounds leaf_bounds(const doorway *door) {
    return door->leaf.asset->model.items->bounds;
}

static kiln_affine leaf_place(const doorway *door, float openness) {
    kiln_affine place = door->place;
    float eased = openness * openness * (3 - 2 * openness);
    place.m[1][3] -= eased * (leaf_bounds(door).max.y + 0.01f);
    return place;
}

static void hang_leaf(crypt *c, doorway *door) {
    kiln_error error = {0};
    door->body = kiln_world_add(
        c->world,
        &(kiln_body_options){.asset = door->leaf.asset, .transform = &door->place, .layers = DOORS},
        &error);
    kiln_rigid_body_options slab = box_around(door->leaf.asset, &door->place);
    slab.motion = KILN_STATIC;
    door->rigid = kiln_physics_add(c->physics, &slab, &error);
    if (*error.message) complain(c, "a door cannot be hung: %s", error.message);
}

void load_doors(crypt *c) {
    EACH_ENTITY(e, c, "doorway", c->doors) {
        doorway *door = &c->doors.items[c->doors.count++];
        *door = (doorway){.node = e->node,
                          .place = kiln_stage_world_transform(c->round->stage, e->node),
                          .sound = asset_property(c->round, e, "sound"),
                          .needs = signals_of(c, e, "needs"),
                          .refusal = text_of(c, e, "text"),
                          .seconds = kiln_max(number_of(c, e, "seconds", 1), STEP),
                          .reach = number_of(c, e, "reach", 3)};
        for (int side = 0; side < 2; side++)
            door->sides[side] =
                room_at(c, kiln_affine_point(&door->place, kiln_v3(0, 0, side ? 1 : -1)));
        if (!door->sides[0] || !door->sides[1])
            complain(c, "the doorway at x = %g, z = %g needs a room on each side",
                     door->place.m[0][3], door->place.m[2][3]);
        if (*text_of(c, e, "leaf")) door->leaf = model_of(c, e, "leaf");
        if (door->leaf.asset) hang_leaf(c, door);
        door->openness = door->openness_before = !door->leaf.asset;
    }
}

static bool is_wanted_open(crypt *c, const doorway *door, kiln_vec3 sill) {
    bool has_player = kiln_distance(c->player.body.position, sill) < door->reach;
    if (!has_happened(c, door->needs)) {
        if (kiln_distance(c->player.body.position, sill) < door->reach / 2 + 0.5f &&
            fabsf(turn_between(c->player.yaw, yaw_of(level_way(c->player.eye, sill)))) < 1)
            notify(c, door->refusal);
        return false;
    }
    if (has_player) return true;
    EACH(const monster, m, c->monsters) {
        if (is_alive(m) && m->state != IDLE && kiln_distance(m->body.position, sill) < door->reach)
            return true;
    }
    // It does not rise under a crate that has come to rest on it.
    kiln_capsule gap = {kiln_add_scaled(sill, UP, 0.5f), kiln_add_scaled(sill, UP, 2), 0.5f};
    return door->openness == 1 &&
           kiln_world_overlap_capsule(c->world, &gap, (kiln_filter){.mask = CRATES}, NULL, 0);
}

void step_doors(crypt *c) {
    EACH(doorway, door, c->doors) {
        if (!door->leaf.asset) continue;
        kiln_vec3 sill = kiln_affine_column(&door->place, 3);
        bool opens = is_wanted_open(c, door, sill);
        if (opens != door->is_opening) play_sound_at(c->round, door->sound, sill, 3);
        door->is_opening = opens;
        door->openness_before = door->openness;
        door->openness = kiln_clamp(door->openness + (opens ? STEP : -STEP) / door->seconds, 0, 1);
        if (door->openness == door->openness_before) continue;
        kiln_affine place = leaf_place(door, door->openness);
        kiln_rigid_body_state slab = box_around(door->leaf.asset, &place).state;
        kiln_world_move(c->world, door->body, &place);
        kiln_physics_set(c->physics, door->rigid, &slab);
    }
}

void draw_doors(crypt *c, float blend) {
    const kiln_vec4 locked = {1.3f, 0.35f, 0.3f, 1}, unlocked = {1, 1, 1, 1};
    EACH(const doorway, door, c->doors) {
        bool is_seen = door->sides[0]->is_seen || door->sides[1]->is_seen;
        kiln_stage_set_hidden(c->round->stage, door->node, !is_seen);
        if (!is_seen || door->openness == 1) continue;
        kiln_affine place = leaf_place(door, door->openness_before +
                                                 (door->openness - door->openness_before) * blend);
        kiln_draw(c->round->renderer,
                  &(kiln_draw_desc){.asset = door->leaf.gpu,
                                    .world = &place,
                                    .tint = has_happened(c, door->needs) ? unlocked : locked,
                                    .casts_no_shadow = true});
    }
}
