#include "rules.h"

// After a mistake it goes on with harmless values, and keeps the first message.
typedef struct reader {
    const game_round *round;
    const kiln_entity *entity;
    const char *subject;
    kiln_error *error;
} reader;

static void complain(const reader *r, const char *problem, const char *name) {
    if (!*r->error->message)
        snprintf(r->error->message, sizeof r->error->message, "\"%s\" %s `%s`", r->subject, problem,
                 name);
}

static reader reader_of(const reader *outer, const kiln_entity *entity) {
    const kiln_asset *scene = outer->round->scene;
    return (reader){outer->round, entity, kiln_string(scene, scene->nodes.items[entity->node].name),
                    outer->error};
}

static reader first_of_type(const reader *r, const char *type) {
    const kiln_entity *entity = kiln_next_entity(r->round->scene, type, NULL);
    if (!entity) complain(r, "needs an entity of the type", type);
    return entity ? reader_of(r, entity) : *r;
}

// The entity whose node a property names.
static reader named_by(const reader *r, const char *name) {
    const kiln_asset *scene = r->round->scene;
    const kiln_entity *entity = kiln_entity_at(
        scene, kiln_find_node(scene, kiln_property_text(scene, r->entity, name, "?"), NULL));
    if (!entity) complain(r, "names no entity in", name);
    return entity ? reader_of(r, entity) : *r;
}

static float optional(const reader *r, const char *name) {
    return kiln_max(kiln_property_number(r->round->scene, r->entity, name, 0), 0);
}

static float positive(const reader *r, const char *name) {
    float value = optional(r, name);
    if (value == 0) complain(r, "needs a number above 0 for", name);
    return value > 0 ? value : 1;
}

static float radians(float degrees) { return degrees * FULL_TURN / 360; }

static kiln_vec3 vector(const reader *r, const char *name) {
    return kiln_property_vector(r->round->scene, r->entity, name, kiln_v3(0, 0, 0));
}

static kiln_vec4 tint(const reader *r, const char *name) {
    kiln_vec3 color = kiln_property_vector(r->round->scene, r->entity, name, kiln_v3(1, 1, 1));
    return (kiln_vec4){color.x, color.y, color.z, 1};
}

static kiln_loaded_asset asset(const reader *r, const char *name) {
    return asset_property(r->round, r->entity, name);
}

static weapon read_weapon(const reader *owner, const char *name) {
    reader r = named_by(owner, name);
    weapon w = {asset(&r, "effect"), asset(&r, "impact"), asset(&r, "sound"),
                .tint = tint(&r, "tint")};
    w.rate = positive(&r, "rate");
    w.speed = positive(&r, "speed");
    w.range = positive(&r, "range");
    w.damage = positive(&r, "damage");
    w.scatter = radians(optional(&r, "scatter"));
    w.cone = radians(positive(&r, "cone"));
    w.homing = radians(optional(&r, "homing"));
    w.blast = optional(&r, "blast");
    return w;
}

static design read_design(const reader *r) {
    design d = {asset(r, "model"), asset(r, "exhaust"), tint(r, "tint"),
                .exhaust_tint = tint(r, "exhaust-tint")};
    if (!kiln_can_collide(d.model.asset) || !d.model.asset->model.count) {
        complain(r, "needs a model with a collision mesh for", "model");
        return d;
    }
    kiln_bounds bounds = d.model.asset->model.items->bounds;
    d.scale = positive(r, "scale");
    d.centre = kiln_scale(kiln_bounds_centre(bounds), d.scale);
    d.radius = (bounds.max.x - bounds.min.x) / 2 * d.scale;
    d.muzzle = kiln_subtract(kiln_scale(vector(r, "muzzle"), d.scale), d.centre);
    d.engine = kiln_subtract(kiln_scale(vector(r, "engine"), d.scale), d.centre);
    d.health = positive(r, "health");
    d.speed = positive(r, "speed");
    d.turn_rate = radians(positive(r, "turn-rate"));
    d.gun = read_weapon(r, "gun");
    return d;
}

static void read_player(reader r, player_rules *p) {
    p->design = read_design(&r);
    p->missile = read_weapon(&r, "missile");
    p->missiles = optional(&r, "missiles");
    p->cruise_speed = optional(&r, "cruise-speed");
    p->side_speed = positive(&r, "side-speed");
    p->boost_speed = positive(&r, "boost-speed");
    p->boost_seconds = positive(&r, "boost-seconds");
    p->agility = positive(&r, "agility");
    p->shield = positive(&r, "shield");
    p->shield_delay = optional(&r, "shield-delay");
    p->shield_rate = optional(&r, "shield-rate");
    p->crash_damage = optional(&r, "crash-damage");
}

static void read_breed(reader r, breed *kind) {
    kind->name = r.subject;
    kind->design = read_design(&r);
    kind->attack_range = positive(&r, "attack-range");
    kind->evade_range = positive(&r, "evade-range");
    kind->evade_seconds = positive(&r, "evade-seconds");
    kind->burst_seconds = positive(&r, "burst-seconds");
    kind->rest_seconds = positive(&r, "rest-seconds");
    kind->share = positive(&r, "share");
    kind->first_wave = optional(&r, "first-wave");
    kind->score = optional(&r, "score");
}

static void read_supply(reader r, supply *kind) {
    *kind = (supply){asset(&r, "effect"), asset(&r, "sound"), tint(&r, "tint"), .label = r.subject};
    kind->chance = optional(&r, "chance");
    kind->hull = optional(&r, "hull");
    kind->missiles = optional(&r, "missiles");
    kind->seconds = positive(&r, "seconds");
    kind->pull_range = positive(&r, "pull-range");
}

static void read_station(reader r, station_rules *s) {
    s->gun = read_weapon(&r, "gun");
    s->dock = vector(&r, "dock");
    s->attack_range = positive(&r, "attack-range");
    s->reactor_health = positive(&r, "reactor-health");
    s->reactor_score = optional(&r, "reactor-score");
    s->score = optional(&r, "score");
    s->fuse_seconds = positive(&r, "fuse-seconds");
    s->blast_range = positive(&r, "blast-range");
    s->danger_range = positive(&r, "danger-range");
    s->blast_damage = optional(&r, "blast-damage");
}

static void read_waves(reader r, wave_rules *w) {
    w->size = optional(&r, "size");
    w->first_seconds = optional(&r, "first-seconds");
    w->seconds = positive(&r, "seconds");
    w->launch_rate = positive(&r, "launch-rate");
    w->guns = optional(&r, "guns");
    w->more_guns = optional(&r, "more-guns");
}

static void read_scoring(reader r, scoring *s) {
    s->chain_seconds = positive(&r, "chain-seconds");
    s->most_chain = positive(&r, "most-chain");
    s->par_seconds = optional(&r, "par-seconds");
    s->second_score = optional(&r, "second-score");
    s->hull_score = optional(&r, "hull-score");
}

static cue read_cue(const reader *r, const char *name) {
    static const char *const parts[] = {"effect", "sound", "flash", "loud-within"};
    char keys[4][48];
    for (int i = 0; i < 4; i++) snprintf(keys[i], sizeof keys[i], "%s.%s", name, parts[i]);
    return (cue){asset(r, keys[0]), asset(r, keys[1]), vector(r, keys[2]), optional(r, keys[3])};
}

static cues read_cues(reader r) {
    return (cues){.explosion = read_cue(&r, "explosion"),
                  .station_blast = read_cue(&r, "station-blast"),
                  .shield_hit = read_cue(&r, "shield-hit"),
                  .hull_hit = read_cue(&r, "hull-hit"),
                  .rock_hit = read_cue(&r, "rock-hit"),
                  .fire = read_cue(&r, "fire"),
                  .engine = read_cue(&r, "engine"),
                  .alarm = read_cue(&r, "alarm")};
}

static bool has_room(const reader *r, uint32_t count, uint32_t most, const char *type) {
    if (count == most) complain(r, "has too many entities of the type", type);
    return count < most;
}

bool read_rules(const game_round *round, rules *all, kiln_error *error) {
    const reader level = {round, NULL, "the level", error};
    const kiln_entity *e;
    *error = (kiln_error){0};
    read_player(first_of_type(&level, "player"), &all->player);
    read_station(first_of_type(&level, "station-rules"), &all->station);
    read_waves(first_of_type(&level, "waves"), &all->waves);
    read_scoring(first_of_type(&level, "scoring"), &all->scoring);
    all->cues = read_cues(first_of_type(&level, "cues"));
    for (e = first_of_type(&level, "fighter").entity;
         e && has_room(&level, all->breed_count, MAX_BREEDS, "fighter");
         e = kiln_next_entity(round->scene, "fighter", e))
        read_breed(reader_of(&level, e), &all->breeds[all->breed_count++]);
    for (e = NULL; (e = kiln_next_entity(round->scene, "supply", e)) &&
                   has_room(&level, all->supply_count, MAX_SUPPLIES, "supply");)
        read_supply(reader_of(&level, e), &all->supplies[all->supply_count++]);
    return !*error->message;
}
