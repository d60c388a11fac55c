// Stations are nodes of the scene, which turns and draws them. Each lives by the reactors that are
// its children.
//
//     watching <-> defending -> failing -> destroyed
#include "battle.h"

static void enter(battle *b, station *s, station_state state) {
    s->state = state;
    s->seconds = 0;
    b->tally.station_states[state]++;
}

// The middle and the size of the model on a node, in the world.
static target measure(const battle *b, uint32_t node, float health) {
    const kiln_asset *scene = b->round->scene;
    kiln_affine place = kiln_stage_world_transform(b->round->stage, node);
    for (size_t i = 0; i < scene->placements.count; i++) {
        const kiln_placement *placed = &scene->placements.items[i];
        const kiln_asset *model = kiln_stage_asset(b->round->stage, placed->link).asset;
        if (placed->node != node || !model->model.count) continue;
        kiln_bounds own = model->model.items->bounds;
        kiln_vec3 size = kiln_subtract(own.max, own.min);
        float longest = kiln_max(size.x, kiln_max(size.y, size.z));
        return whole_target(kiln_affine_point(&place, kiln_bounds_centre(own)),
                            longest / 2 * kiln_length(kiln_affine_column(&place, 0)), health);
    }
    return whole_target(kiln_affine_column(&place, 3), 0, health);
}

static bool add_reactors(battle *b, station *s) {
    const kiln_asset *scene = b->round->scene;
    for (const kiln_entity *e = NULL; (e = kiln_next_entity(scene, "reactor", e));) {
        if (scene->nodes.items[e->node].parent != s->node) continue;
        if (s->reactor_count == MAX_REACTORS) return false;
        reactor *r = &s->reactors[s->reactor_count++];
        *r = (reactor){measure(b, e->node, b->rules.station.reactor_health), .node = e->node};
        kiln_affine place = kiln_stage_world_transform(b->round->stage, r->node), inverse;
        if (kiln_affine_invert(&place, &inverse))
            r->middle = kiln_affine_point(&inverse, r->core.position);
    }
    return s->reactor_count > 0;
}

bool begin_stations(battle *b, kiln_error *error) {
    const kiln_asset *scene = b->round->scene;
    const kiln_entity *e = NULL;
    while ((e = kiln_next_entity(scene, "station", e)) && b->station_count < MAX_STATIONS) {
        station *s = &b->stations[b->station_count++];
        target whole = measure(b, e->node, 0);
        *s = (station){.node = e->node,
                       .name = kiln_string(scene, scene->nodes.items[e->node].name),
                       .position = whole.position,
                       .radius = whole.radius};
        enter(b, s, WATCHING);
        if (add_reactors(b, s)) continue;
        snprintf(error->message, sizeof error->message,
                 "the station \"%s\" needs 1 to %d reactors as its children", s->name,
                 MAX_REACTORS);
        return false;
    }
    if (!e && b->station_count > 0) return true;
    snprintf(error->message, sizeof error->message, "a level needs 1 to %d stations", MAX_STATIONS);
    return false;
}

kiln_vec3 dock_of(const battle *b, const station *s, bool is_upper) {
    kiln_affine place = kiln_stage_world_transform(b->round->stage, s->node);
    kiln_vec3 dock = b->rules.station.dock;
    if (!is_upper) dock.y = -dock.y;
    return kiln_affine_point(&place, dock);
}

static void track_reactor(const battle *b, reactor *r) {
    kiln_affine place = kiln_stage_world_transform(b->round->stage, r->node);
    kiln_vec3 now = kiln_affine_point(&place, r->middle);
    r->core.velocity = kiln_scale(kiln_subtract(now, r->core.position), 1 / KILN_STEP_SECONDS);
    r->core.position = now;
    r->core.since_hit += KILN_STEP_SECONDS;
}

// From whichever end of the hub is nearer to the player.
static void defend(battle *b, station *s) {
    const weapon *gun = &b->rules.station.gun;
    const target *player = &b->pilot.craft.hull;
    if (!is_due(&s->reload, gun->rate, player->health > 0)) return;
    kiln_vec3 upper = dock_of(b, s, true), lower = dock_of(b, s, false);
    kiln_vec3 muzzle =
        kiln_distance(upper, player->position) < kiln_distance(lower, player->position) ? upper
                                                                                        : lower;
    fire_shot(b, (shot){.weapon = gun,
                        .position = muzzle,
                        .direction = way_to(muzzle, lead_on(muzzle, gun->speed, player)),
                        .is_hostile = true});
}

static void explode(battle *b, station *s) {
    const station_rules *plan = &b->rules.station;
    float distance = kiln_distance(s->position, b->pilot.craft.hull.position);
    uint32_t kills = b->tally.kills;
    enter(b, s, DESTROYED);
    kiln_stage_set_enabled(b->round->stage, s->node, false);
    show_cue(b, &b->rules.cues.station_blast, s->position, kiln_v3(0, 0, 0), 1);
    shake_camera(b, plan->blast_range / (distance + plan->blast_range));
    hurt_fighters_near(b, s->position, plan->blast_range, INFINITY);
    award(b, plan->score);
    if (distance < plan->danger_range) hurt_pilot(b, plan->blast_damage, s->position);
    announce(&b->feedback.banner, b->round, GREEN, "STATION DESTROYED",
             "Fighters caught in the blast: %u. Stations left: %u.", b->tally.kills - kills,
             stations_standing(b));
}

static void burn(battle *b, station *s) {
    enum { STEPS_BETWEEN_BLASTS = 14 };
    if (s->seconds >= b->rules.station.fuse_seconds) {
        explode(b, s);
    } else if (b->round->steps % STEPS_BETWEEN_BLASTS == 0) {
        kiln_vec3 outside = kiln_add_scaled(s->position, random_direction(b->round), s->radius);
        kiln_hit skin;
        if (kiln_world_closest_point(b->world, outside, s->radius, (kiln_filter){.mask = SCENERY},
                                     &skin))
            show_cue(b, &b->rules.cues.explosion, skin.position, kiln_scale(skin.normal, 12), 2);
    }
}

void step_stations(battle *b) {
    for (station *s = b->stations; s < b->stations + b->station_count; s++) {
        s->seconds += KILN_STEP_SECONDS;
        for (uint32_t i = 0; i < s->reactor_count; i++) track_reactor(b, &s->reactors[i]);
        if (s->state == FAILING) burn(b, s);
        if (!is_standing(s)) continue;
        float distance = kiln_distance(s->position, b->pilot.craft.hull.position);
        station_state next = distance < b->rules.station.attack_range ? DEFENDING : WATCHING;
        if (next != s->state) enter(b, s, next);
        if (s->state == DEFENDING) defend(b, s);
    }
}

float station_health(const station *s) {
    float sum = 0;
    for (const reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++)
        sum += r->core.health / r->core.full_health;
    return sum / (float)s->reactor_count;
}

static void lose_reactor(battle *b, station *s, const reactor *r) {
    kiln_stage_set_enabled(b->round->stage, r->node, false);
    show_cue(b, &b->rules.cues.explosion, r->core.position, r->core.velocity, 2.5f);
    award(b, b->rules.station.reactor_score);
    if (station_health(s) > 0) return;
    enter(b, s, FAILING);
    play_sound(b->round, b->rules.cues.alarm.sound, 1);
}

bool hurt_reactor(battle *b, uint32_t node, float damage) {
    for (station *s = b->stations; s < b->stations + b->station_count; s++)
        for (reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++) {
            if (r->node != node || r->core.health <= 0) continue;
            r->core.since_hit = 0;
            r->core.health = kiln_max(r->core.health - damage, 0);
            if (r->core.health == 0) lose_reactor(b, s, r);
            return true;
        }
    return false;
}

uint32_t stations_standing(const battle *b) {
    return b->station_count - b->tally.station_states[FAILING];
}

const station *nearest_station(const battle *b) {
    kiln_vec3 here = b->pilot.craft.hull.position;
    const station *nearest = NULL;
    for (const station *s = b->stations; s < b->stations + b->station_count; s++)
        if (is_standing(s) &&
            (!nearest || kiln_distance(s->position, here) < kiln_distance(nearest->position, here)))
            nearest = s;
    return nearest;
}

const station *failing_station(const battle *b) {
    for (const station *s = b->stations; s < b->stations + b->station_count; s++)
        if (s->state == FAILING) return s;
    return NULL;
}
