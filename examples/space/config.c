// Reads the game's tuning data from the properties of the scene's entities.
#include "config.h"

// Reads one entity's properties. After an error, reading continues with safe values and the first
// message is kept, so only the end needs a check.
typedef struct property_reader {
    const game_context *context;
    const kiln_entity *entity;
    const char *entity_name;
    kiln_error *error;
} property_reader;

static void report_error(const property_reader *reader, const char *problem, const char *name) {
    if (!*reader->error->message)
        snprintf(reader->error->message, sizeof reader->error->message, "\"%s\" %s `%s`",
                 reader->entity_name, problem, name);
}

static property_reader entity_reader(const property_reader *outer, const kiln_entity *entity) {
    const kiln_asset *scene = outer->context->scene;
    return (property_reader){outer->context, entity,
                             kiln_string(scene, scene->nodes.items[entity->node].name),
                             outer->error};
}

// Returns a reader for the first entity of a type, and reports an error if there is none.
static property_reader first_of_type(const property_reader *reader, const char *type) {
    const kiln_entity *entity = kiln_next_entity(reader->context->scene, type, NULL);
    if (!entity) report_error(reader, "needs an entity of the type", type);
    return entity ? entity_reader(reader, entity) : *reader;
}

// Returns a reader for the entity whose node name is the value of the property `name`.
static property_reader referenced_entity(const property_reader *reader, const char *name) {
    const kiln_asset *scene = reader->context->scene;
    const kiln_entity *entity = kiln_entity_at(
        scene, kiln_find_node(scene, kiln_property_text(scene, reader->entity, name, "?"), NULL));
    if (!entity) report_error(reader, "names no entity in", name);
    return entity ? entity_reader(reader, entity) : *reader;
}

// Reads a number that defaults to 0 and is clamped to be non-negative.
static float read_optional(const property_reader *reader, const char *name) {
    return kiln_max(kiln_property_number(reader->context->scene, reader->entity, name, 0), 0);
}

// Reads a required number, and reports an error unless it is above 0.
static float read_positive(const property_reader *reader, const char *name) {
    float value = read_optional(reader, name);
    if (value == 0) report_error(reader, "needs a number above 0 for", name);
    return value > 0 ? value : 1;
}

static float radians(float degrees) { return degrees * TWO_PI / 360; }

static kiln_vec3 read_vector(const property_reader *reader, const char *name) {
    return kiln_property_vector(reader->context->scene, reader->entity, name, kiln_v3(0, 0, 0));
}

static kiln_vec4 read_tint(const property_reader *reader, const char *name) {
    kiln_vec3 color =
        kiln_property_vector(reader->context->scene, reader->entity, name, kiln_v3(1, 1, 1));
    return (kiln_vec4){color.x, color.y, color.z, 1};
}

static kiln_loaded_asset read_asset(const property_reader *reader, const char *name) {
    return get_asset_property(reader->context, reader->entity, name);
}

static weapon read_weapon(const property_reader *owner, const char *name) {
    property_reader reader = referenced_entity(owner, name);
    weapon w = {read_asset(&reader, "effect"), read_asset(&reader, "impact"),
                read_asset(&reader, "sound"), .tint = read_tint(&reader, "tint")};
    w.rate = read_positive(&reader, "rate");
    w.speed = read_positive(&reader, "speed");
    w.range = read_positive(&reader, "range");
    w.damage = read_positive(&reader, "damage");
    w.spread = radians(read_optional(&reader, "scatter"));
    w.cone = radians(read_positive(&reader, "cone"));
    w.homing = radians(read_optional(&reader, "homing"));
    w.blast_radius = read_optional(&reader, "blast");
    return w;
}

static ship_config read_ship(const property_reader *reader) {
    ship_config config = {read_asset(reader, "model"), read_asset(reader, "exhaust"),
                          read_tint(reader, "tint"),
                          .exhaust_tint = read_tint(reader, "exhaust-tint")};
    if (!kiln_can_collide(config.model.asset) || !config.model.asset->model.count) {
        report_error(reader, "needs a model with a collision mesh for", "model");
        return config;
    }
    kiln_bounds bounds = config.model.asset->model.items->bounds;
    config.scale = read_positive(reader, "scale");
    config.centre = kiln_scale(kiln_bounds_centre(bounds), config.scale);
    config.radius = (bounds.max.x - bounds.min.x) / 2 * config.scale;
    config.muzzle =
        kiln_subtract(kiln_scale(read_vector(reader, "muzzle"), config.scale), config.centre);
    config.engine =
        kiln_subtract(kiln_scale(read_vector(reader, "engine"), config.scale), config.centre);
    config.health = read_positive(reader, "health");
    config.speed = read_positive(reader, "speed");
    config.turn_rate = radians(read_positive(reader, "turn-rate"));
    config.gun = read_weapon(reader, "gun");
    return config;
}

static void read_player(property_reader reader, player_config *p) {
    p->ship = read_ship(&reader);
    p->missile = read_weapon(&reader, "missile");
    p->missiles = read_optional(&reader, "missiles");
    p->cruise_speed = read_optional(&reader, "cruise-speed");
    p->side_speed = read_positive(&reader, "side-speed");
    p->boost_speed = read_positive(&reader, "boost-speed");
    p->boost_seconds = read_positive(&reader, "boost-seconds");
    p->agility = read_positive(&reader, "agility");
    p->shield = read_positive(&reader, "shield");
    p->shield_delay = read_optional(&reader, "shield-delay");
    p->shield_rate = read_optional(&reader, "shield-rate");
    p->crash_damage = read_optional(&reader, "crash-damage");
}

static void read_fighter_type(property_reader reader, fighter_type *type) {
    type->name = reader.entity_name;
    type->ship = read_ship(&reader);
    type->attack_range = read_positive(&reader, "attack-range");
    type->evade_range = read_positive(&reader, "evade-range");
    type->evade_seconds = read_positive(&reader, "evade-seconds");
    type->burst_seconds = read_positive(&reader, "burst-seconds");
    type->rest_seconds = read_positive(&reader, "rest-seconds");
    type->spawn_weight = read_positive(&reader, "share");
    type->first_wave = read_optional(&reader, "first-wave");
    type->score = read_optional(&reader, "score");
}

static void read_pickup_type(property_reader reader, pickup_type *type) {
    *type = (pickup_type){read_asset(&reader, "effect"), read_asset(&reader, "sound"),
                          read_tint(&reader, "tint"), .label = reader.entity_name};
    type->chance = read_optional(&reader, "chance");
    type->health = read_optional(&reader, "hull");
    type->missiles = read_optional(&reader, "missiles");
    type->seconds = read_positive(&reader, "seconds");
    type->magnet_range = read_positive(&reader, "pull-range");
}

static void read_station(property_reader reader, station_config *s) {
    s->gun = read_weapon(&reader, "gun");
    s->dock = read_vector(&reader, "dock");
    s->attack_range = read_positive(&reader, "attack-range");
    s->reactor_health = read_positive(&reader, "reactor-health");
    s->reactor_score = read_optional(&reader, "reactor-score");
    s->score = read_optional(&reader, "score");
    s->fuse_seconds = read_positive(&reader, "fuse-seconds");
    s->blast_range = read_positive(&reader, "blast-range");
    s->danger_range = read_positive(&reader, "danger-range");
    s->blast_damage = read_optional(&reader, "blast-damage");
}

static void read_waves(property_reader reader, wave_config *w) {
    w->size = read_optional(&reader, "size");
    w->first_seconds = read_optional(&reader, "first-seconds");
    w->seconds = read_positive(&reader, "seconds");
    w->spawn_rate = read_positive(&reader, "launch-rate");
    w->max_shooters = read_optional(&reader, "guns");
    w->shooters_per_wave = read_optional(&reader, "more-guns");
}

static void read_scoring(property_reader reader, scoring *s) {
    s->combo_seconds = read_positive(&reader, "chain-seconds");
    s->max_combo = read_positive(&reader, "most-chain");
    s->par_seconds = read_optional(&reader, "par-seconds");
    s->score_per_second = read_optional(&reader, "second-score");
    s->score_per_hull = read_optional(&reader, "hull-score");
}

static cue read_cue(const property_reader *reader, const char *name) {
    static const char *const parts[] = {"effect", "sound", "flash", "loud-within"};
    char keys[4][48];
    for (int i = 0; i < 4; i++) snprintf(keys[i], sizeof keys[i], "%s.%s", name, parts[i]);
    return (cue){read_asset(reader, keys[0]), read_asset(reader, keys[1]),
                 read_vector(reader, keys[2]), read_optional(reader, keys[3])};
}

static cues read_cues(property_reader reader) {
    return (cues){.explosion = read_cue(&reader, "explosion"),
                  .station_blast = read_cue(&reader, "station-blast"),
                  .shield_hit = read_cue(&reader, "shield-hit"),
                  .hull_hit = read_cue(&reader, "hull-hit"),
                  .rock_hit = read_cue(&reader, "rock-hit"),
                  .fire = read_cue(&reader, "fire"),
                  .engine = read_cue(&reader, "engine"),
                  .alarm = read_cue(&reader, "alarm")};
}

static bool check_capacity(const property_reader *reader, uint32_t count, uint32_t capacity,
                           const char *type) {
    if (count == capacity) report_error(reader, "has too many entities of the type", type);
    return count < capacity;
}

bool read_config(const game_context *context, game_config *config, kiln_error *error) {
    const property_reader level = {context, NULL, "the level", error};
    const kiln_entity *e;
    *error = (kiln_error){0};
    read_player(first_of_type(&level, "player"), &config->player);
    read_station(first_of_type(&level, "station-rules"), &config->station);
    read_waves(first_of_type(&level, "waves"), &config->waves);
    read_scoring(first_of_type(&level, "scoring"), &config->scoring);
    config->cues = read_cues(first_of_type(&level, "cues"));
    for (e = first_of_type(&level, "fighter").entity;
         e && check_capacity(&level, config->fighter_type_count, MAX_FIGHTER_TYPES, "fighter");
         e = kiln_next_entity(context->scene, "fighter", e))
        read_fighter_type(entity_reader(&level, e),
                          &config->fighter_types[config->fighter_type_count++]);
    for (e = NULL; (e = kiln_next_entity(context->scene, "supply", e)) &&
                   check_capacity(&level, config->pickup_type_count, MAX_PICKUP_TYPES, "supply");)
        read_pickup_type(entity_reader(&level, e),
                         &config->pickup_types[config->pickup_type_count++]);
    return !*error->message;
}
