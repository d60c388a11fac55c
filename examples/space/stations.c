// Enemy stations. Each is a scene node, which the stage rotates and draws. A station fails once all
// the reactors that are its child nodes are destroyed. Its states are:
//
//     watching <-> defending -> failing -> destroyed
#include "game.h"

static void set_state(game_state *game, station *s, station_state state) {
    s->state = state;
    s->seconds = 0;
    game->stats.station_states[state]++;
}

// Returns a target with the world-space centre and radius of the model on a node.
static target target_from_node(const game_state *game, uint32_t node, float health) {
    const kiln_asset *scene = game->context->scene;
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, node);
    for (size_t i = 0; i < scene->placements.count; i++) {
        const kiln_placement *placement = &scene->placements.items[i];
        const kiln_asset *model = kiln_stage_asset(game->context->stage, placement->link).asset;
        if (placement->node != node || !model->model.count) continue;
        kiln_bounds bounds = model->model.items->bounds;
        kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
        float longest = kiln_max(size.x, kiln_max(size.y, size.z));
        return make_target(kiln_affine_point(&transform, kiln_bounds_centre(bounds)),
                           longest / 2 * kiln_length(kiln_affine_column(&transform, 0)), health);
    }
    return make_target(kiln_affine_column(&transform, 3), 0, health);
}

// Collects the station's child reactors. Returns false if there are none or too many.
static bool add_reactors(game_state *game, station *s) {
    const kiln_asset *scene = game->context->scene;
    for (const kiln_entity *e = NULL; (e = kiln_next_entity(scene, "reactor", e));) {
        if (scene->nodes.items[e->node].parent != s->node) continue;
        if (s->reactor_count == MAX_REACTORS) return false;
        reactor *r = &s->reactors[s->reactor_count++];
        *r = (reactor){target_from_node(game, e->node, game->config.station.reactor_health),
                       .node = e->node};
        kiln_affine transform = kiln_stage_world_transform(game->context->stage, r->node), inverse;
        if (kiln_affine_invert(&transform, &inverse))
            r->local_centre = kiln_affine_point(&inverse, r->core.position);
    }
    return s->reactor_count > 0;
}

bool load_stations(game_state *game, kiln_error *error) {
    const kiln_asset *scene = game->context->scene;
    const kiln_entity *e = NULL;
    while ((e = kiln_next_entity(scene, "station", e)) && game->station_count < MAX_STATIONS) {
        station *s = &game->stations[game->station_count++];
        target bounds = target_from_node(game, e->node, 0);
        *s = (station){.node = e->node,
                       .name = kiln_string(scene, scene->nodes.items[e->node].name),
                       .position = bounds.position,
                       .radius = bounds.radius};
        set_state(game, s, WATCHING);
        if (add_reactors(game, s)) continue;
        snprintf(error->message, sizeof error->message,
                 "the station \"%s\" needs 1 to %d reactors as its children", s->name,
                 MAX_REACTORS);
        return false;
    }
    if (!e && game->station_count > 0) return true;
    snprintf(error->message, sizeof error->message, "a level needs 1 to %d stations", MAX_STATIONS);
    return false;
}

// Returns the world position of the upper or lower dock, where fighters spawn and the gun fires
// from.
kiln_vec3 dock_position(const game_state *game, const station *s, bool is_upper) {
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, s->node);
    kiln_vec3 dock = game->config.station.dock;
    if (!is_upper) dock.y = -dock.y;
    return kiln_affine_point(&transform, dock);
}

// Follows the reactor's node as the station rotates, and derives its velocity for aim assist.
static void update_reactor(const game_state *game, reactor *r) {
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, r->node);
    kiln_vec3 now = kiln_affine_point(&transform, r->local_centre);
    r->core.velocity = kiln_scale(kiln_subtract(now, r->core.position), 1 / KILN_STEP_SECONDS);
    r->core.position = now;
    r->core.since_hit += KILN_STEP_SECONDS;
}

// Fires from whichever dock is nearer to the player.
static void fire_at_player(game_state *game, station *s) {
    const weapon *gun = &game->config.station.gun;
    const target *actor = &game->player.ship.actor;
    if (!tick_cooldown(&s->cooldown, gun->rate, actor->health > 0)) return;
    kiln_vec3 upper = dock_position(game, s, true), lower = dock_position(game, s, false);
    kiln_vec3 muzzle = kiln_distance(upper, actor->position) < kiln_distance(lower, actor->position)
                           ? upper
                           : lower;
    spawn_projectile(game, (projectile){.weapon = gun,
                                        .position = muzzle,
                                        .direction = direction_to(
                                            muzzle, lead_target(muzzle, gun->speed, actor)),
                                        .is_hostile = true});
}

// Destroys the station and the fighters in its blast range, and damages a player who is too close.
static void explode_station(game_state *game, station *s) {
    const station_config *config = &game->config.station;
    float distance = kiln_distance(s->position, game->player.ship.actor.position);
    uint32_t kills = game->stats.kills;
    set_state(game, s, DESTROYED);
    kiln_stage_set_enabled(game->context->stage, s->node, false);
    play_cue(game, &game->config.cues.station_blast, s->position, kiln_v3(0, 0, 0), 1);
    shake_camera(game, config->blast_range / (distance + config->blast_range));
    damage_fighters_in_radius(game, s->position, config->blast_range, INFINITY);
    add_score(game, config->score);
    if (distance < config->danger_range) damage_player(game, config->blast_damage, s->position);
    show_banner(&game->feedback.banner, game->context, GREEN, "STATION DESTROYED",
                "Fighters caught in the blast: %u. Stations left: %u.", game->stats.kills - kills,
                count_intact_stations(game));
}

// Plays small explosions on the station's surface until its fuse runs out.
static void update_meltdown(game_state *game, station *s) {
    enum { EXPLOSION_INTERVAL = 14 };
    if (s->seconds >= game->config.station.fuse_seconds) {
        explode_station(game, s);
    } else if (game->context->steps % EXPLOSION_INTERVAL == 0) {
        kiln_vec3 outside =
            kiln_add_scaled(s->position, random_direction(game->context), s->radius);
        kiln_hit surface;
        if (kiln_world_closest_point(game->world, outside, s->radius,
                                     (kiln_filter){.mask = SCENERY}, &surface))
            play_cue(game, &game->config.cues.explosion, surface.position,
                     kiln_scale(surface.normal, 12), 2);
    }
}

void update_stations(game_state *game) {
    for (station *s = game->stations; s < game->stations + game->station_count; s++) {
        s->seconds += KILN_STEP_SECONDS;
        for (uint32_t i = 0; i < s->reactor_count; i++) update_reactor(game, &s->reactors[i]);
        if (s->state == FAILING) update_meltdown(game, s);
        if (!is_intact(s)) continue;
        float distance = kiln_distance(s->position, game->player.ship.actor.position);
        station_state next = distance < game->config.station.attack_range ? DEFENDING : WATCHING;
        if (next != s->state) set_state(game, s, next);
        if (s->state == DEFENDING) fire_at_player(game, s);
    }
}

// Returns the mean health of the station's reactors, from 0 to 1.
float station_health(const station *s) {
    float sum = 0;
    for (const reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++)
        sum += r->core.health / r->core.full_health;
    return sum / (float)s->reactor_count;
}

static void destroy_reactor(game_state *game, station *s, const reactor *r) {
    kiln_stage_set_enabled(game->context->stage, r->node, false);
    play_cue(game, &game->config.cues.explosion, r->core.position, r->core.velocity, 2.5f);
    add_score(game, game->config.station.reactor_score);
    if (station_health(s) > 0) return;
    set_state(game, s, FAILING);
    play_sound(game->context, game->config.cues.alarm.sound, 1);
}

// Damages the reactor on a scene node. Returns false if the node has no live reactor.
bool damage_reactor(game_state *game, uint32_t node, float damage) {
    for (station *s = game->stations; s < game->stations + game->station_count; s++)
        for (reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++) {
            if (r->node != node || r->core.health <= 0) continue;
            r->core.since_hit = 0;
            r->core.health = kiln_max(r->core.health - damage, 0);
            if (r->core.health == 0) destroy_reactor(game, s, r);
            return true;
        }
    return false;
}

uint32_t count_intact_stations(const game_state *game) {
    return game->station_count - game->stats.station_states[FAILING];
}

const station *nearest_station(const game_state *game) {
    kiln_vec3 origin = game->player.ship.actor.position;
    const station *nearest = NULL;
    for (const station *s = game->stations; s < game->stations + game->station_count; s++)
        if (is_intact(s) && (!nearest || kiln_distance(s->position, origin) <
                                             kiln_distance(nearest->position, origin)))
            nearest = s;
    return nearest;
}

const station *failing_station(const game_state *game) {
    for (const station *s = game->stations; s < game->stations + game->station_count; s++)
        if (s->state == FAILING) return s;
    return NULL;
}
