// Reads the game's tuning data from the properties of the scene's entities.
#include "config.h"

#include <string.h>

const char *const SPELL_NAMES[SPELL_COUNT] = {"fireball", "lightning", "meteor", "frost",   "quake",
                                              "heal",     "shield",    "haste",  "teleport"};

// Reads the properties of an entity, or of a map nested in them. Reading continues after an error
// and the first message is kept, so only the end needs a check.
typedef struct property_reader {
    const game_context *context;
    const kiln_entity *entity;
    const char *owner; // for messages
    char path[64];     // dotted path of the nested map
    kiln_error *error;
} property_reader;

// Returns a reader for the nested map or property `name`.
static property_reader nested_reader(property_reader reader, const char *name) {
    size_t length = strlen(reader.path);
    snprintf(reader.path + length, sizeof reader.path - length, "%s%s", length ? "." : "", name);
    return reader;
}

// Reports that the property `name` is missing or invalid, unless `condition` is true.
static void require(property_reader reader, bool condition, const char *name) {
    if (condition || reader.error->code != KILN_OK) return;
    reader.error->code = KILN_ERROR_NOT_FOUND;
    snprintf(reader.error->message, sizeof reader.error->message,
             "the scene has no \"%.40s\" with a valid `%s`", reader.owner,
             nested_reader(reader, name).path);
}

static float read_number(property_reader reader, const char *name, float fallback) {
    return kiln_property_number(reader.context->scene, reader.entity,
                                nested_reader(reader, name).path, fallback);
}

static float read_positive(property_reader reader, const char *name) {
    require(reader, read_number(reader, name, 0) > 0, name);
    return read_number(reader, name, 1);
}

static uint32_t read_count(property_reader reader, const char *name) {
    return (uint32_t)kiln_clamp(read_number(reader, name, 0), 0, 1e6f);
}

static const char *read_text(property_reader reader, const char *name) {
    return kiln_property_text(reader.context->scene, reader.entity,
                              nested_reader(reader, name).path, "");
}

static kiln_vec3 read_vector(property_reader reader, const char *name) {
    return kiln_property_vector(reader.context->scene, reader.entity,
                                nested_reader(reader, name).path, kiln_v3(0, 0, 0));
}

static kiln_vec4 read_color(property_reader reader) {
    kiln_vec3 rgb = kiln_property_vector(reader.context->scene, reader.entity,
                                         nested_reader(reader, "color").path, kiln_v3(1, 1, 1));
    return (kiln_vec4){rgb.x, rgb.y, rgb.z, 1};
}

static kiln_loaded_asset read_asset(property_reader reader, const char *name) {
    return get_asset_property(reader.context, reader.entity, nested_reader(reader, name).path);
}

static kiln_loaded_asset read_model(property_reader reader) {
    kiln_loaded_asset found = read_asset(reader, "model");
    require(reader, found.asset && found.asset->model.count, "model");
    return found;
}

static uint32_t find_clip(kiln_loaded_asset model, const char *name) {
    return model.asset ? kiln_find_clip(model.asset, name, NULL) : KILN_NONE;
}

// Reads an optional property that names an enemy type, which must not be a tower.
static const enemy_type *read_wyvern_type(property_reader reader, const game_config *config,
                                          const char *name) {
    const enemy_type *found = find_enemy_type(config, read_text(reader, name));
    require(reader, found ? !found->is_tower : !*read_text(reader, name), name);
    return found;
}

// Reads a cue: a particle effect, a sound and a camera shake that play together.
static cue read_cue(property_reader outer, const char *name) {
    property_reader reader = nested_reader(outer, name);
    return (cue){read_asset(reader, "effect"),
                 read_asset(reader, "sound"),
                 read_color(reader),
                 read_number(reader, "scale", 1),
                 read_number(reader, "volume", 1),
                 read_number(reader, "pitch", 1),
                 read_number(reader, "shake", 0)};
}

static projectile_type read_projectile_type(property_reader outer) {
    property_reader reader = nested_reader(outer, "missile");
    return (projectile_type){.speed = read_positive(reader, "speed"),
                             .size = read_positive(reader, "size"),
                             .homing = read_number(reader, "homing", 0),
                             .blast_radius = read_number(reader, "burst", 0),
                             .effect = read_asset(reader, "effect"),
                             .color = read_color(reader),
                             .impact = read_cue(reader, "impact")};
}

static spell read_spell(property_reader reader, spell_id name) {
    bool has_duration = name >= FROST && name != TELEPORT;
    return (spell){.title = read_text(reader, "title"),
                   .hint = read_text(reader, "hint"),
                   .cost = read_positive(reader, "cost"),
                   .cooldown = read_positive(reader, "cooldown"),
                   .power = read_number(reader, "power", 1),
                   .range = read_number(reader, "reach", 0),
                   .seconds = has_duration ? read_positive(reader, "seconds") : 0,
                   .radius = read_number(reader, "radius", 0),
                   .jumps = read_count(reader, "leaps"),
                   .icon = read_asset(reader, "icon"),
                   .aura = read_asset(reader, "aura"),
                   .projectile = name == FIREBALL || name == METEOR ? read_projectile_type(reader)
                                                                    : (projectile_type){0},
                   .cast = read_cue(reader, "cast")};
}

static enemy_type read_enemy_type(property_reader reader) {
    kiln_loaded_asset body = read_model(reader);
    return (enemy_type){.name = reader.owner,
                        .title = read_text(reader, "title"),
                        .is_tower = read_count(reader, "is-tower"),
                        .is_boss = read_count(reader, "is-boss"),
                        .raids = read_count(reader, "raids"),
                        .model = body,
                        .beacon = read_asset(reader, "beacon"),
                        .ruin = read_asset(reader, "ruin"),
                        .fly_clip = find_clip(body, "fly"),
                        .attack_clip = find_clip(body, "attack"),
                        .death_clip = find_clip(body, "death"),
                        .color = read_color(reader),
                        .centre = read_vector(reader, "centre"),
                        .muzzle = read_vector(reader, "muzzle"),
                        .scale = read_positive(reader, "scale"),
                        .radius = read_positive(reader, "radius"),
                        .health = read_positive(reader, "health"),
                        .speed = read_number(reader, "speed", 0),
                        .turn_rate = read_number(reader, "agility", 0),
                        .sight_range = read_positive(reader, "sight"),
                        .range = read_positive(reader, "range"),
                        .freeze_factor = read_number(reader, "freezes-for", 1),
                        .damage = read_positive(reader, "damage"),
                        .wind_up = read_positive(reader, "wind-up"),
                        .pause = read_number(reader, "pause", 0),
                        .reload = read_number(reader, "reload", 0),
                        .lead = read_number(reader, "lead", 0),
                        .volley = read_count(reader, "volley"),
                        .orbs = read_count(reader, "orbs"),
                        .score = read_count(reader, "score"),
                        .projectile = read_projectile_type(reader),
                        .alarm = read_cue(reader, "alarm"),
                        .attack = read_cue(reader, "attack"),
                        .death = read_cue(reader, "death")};
}

// Transforms a point from the entity's space to world space.
static kiln_vec3 to_world(property_reader reader, kiln_vec3 point) {
    kiln_affine transform = kiln_stage_world_transform(
        reader.context->stage, reader.entity ? reader.entity->node : KILN_NONE);
    return kiln_affine_point(&transform, point);
}

static void read_rider(property_reader reader, game_config *config) {
    config->rider.model = read_model(reader);
    config->rider.clip = find_clip(config->rider.model, "fly");
    config->rider.wind = read_asset(reader, "wind");
    config->rider.start = to_world(reader, kiln_v3(0, 0, 0));
    config->rider.health = read_positive(reader, "health");
    config->rider.mana = read_positive(reader, "mana");
    config->rider.mana_rate = read_number(reader, "mana-rate", 0);
    config->rider.speed = read_positive(reader, "speed");
    config->rider.radius = read_positive(reader, "radius");
    config->rider.ceiling = read_positive(reader, "ceiling");
    config->rider.bounds = read_positive(reader, "bounds");
}

static void read_palace(property_reader reader, game_config *config) {
    config->palace.fire = read_asset(reader, "fire");
    config->palace.centre = to_world(reader, read_vector(reader, "heart"));
    config->palace.arrival = to_world(reader, read_vector(reader, "arrival"));
    config->palace.health = read_positive(reader, "health");
    config->palace.regen_radius = read_positive(reader, "refuge");
    config->palace.score = read_number(reader, "score", 0);
    config->palace.health_rate = read_number(reader, "health-rate", 0);
    config->palace.mana_rate = read_number(reader, "mana-rate", 0);
}

static void read_game_mode(property_reader reader, game_config *config) {
    property_reader orb = nested_reader(reader, "orb"), raids = nested_reader(reader, "raids"),
                    cues = nested_reader(reader, "cues");
    config->orb.model = read_model(orb);
    config->orb.clip = find_clip(config->orb.model, "spin");
    config->orb.score = read_count(orb, "score");
    config->orb.mana = read_number(orb, "mana", 0);
    config->orb.magnet_range = read_number(orb, "pull", 0);
    config->orb.seconds = read_positive(orb, "seconds");
    config->raids.type = read_wyvern_type(raids, config, "breed");
    config->raids.first_delay = read_number(raids, "first", 0);
    config->raids.interval = config->raids.type ? read_positive(raids, "every") : 0;
    config->raids.group_size = read_number(raids, "party", 1);
    config->raids.growth = read_number(raids, "growth", 0);
    config->boss_type = read_wyvern_type(reader, config, "finale");
    config->combo_seconds = read_positive(reader, "chain.seconds");
    config->max_combo = read_count(reader, "chain.most");
    config->par_seconds = read_number(reader, "par", 0);
    config->score_per_second = read_number(reader, "haste-score", 0);
    config->cues.hit = read_cue(cues, "hit");
    config->cues.hurt = read_cue(cues, "hurt");
    config->cues.parry = read_cue(cues, "parry");
    config->cues.bump = read_cue(cues, "bump");
    config->cues.splash = read_cue(cues, "splash");
    config->cues.pickup = read_cue(cues, "pickup");
    config->cues.cast_failure = read_cue(cues, "refusal");
    config->cues.warning = read_cue(cues, "warning");
    config->cues.defeat = read_cue(cues, "defeat");
}

static property_reader first_of_type(const game_context *context, const char *type,
                                     kiln_error *error) {
    return (property_reader){context, kiln_next_entity(context->scene, type, NULL), type,
                             .error = error};
}

bool read_config(const game_context *context, game_config *config, kiln_error *error) {
    const kiln_asset *scene = context->scene;
    error->code = KILN_OK;
    for (spell_id name = 0; name < SPELL_COUNT; name++) {
        const kiln_entity *e =
            kiln_entity_at(scene, kiln_find_node(scene, SPELL_NAMES[name], NULL));
        config->spells[name] =
            read_spell((property_reader){context, e, SPELL_NAMES[name], .error = error}, name);
    }
    for (const kiln_entity *e = NULL;
         config->enemy_type_count < MAX_ENEMY_TYPES && (e = kiln_next_entity(scene, "breed", e));) {
        const char *name = kiln_string(scene, scene->nodes.items[e->node].name);
        config->enemy_types[config->enemy_type_count++] =
            read_enemy_type((property_reader){context, e, name, .error = error});
    }
    property_reader land = first_of_type(context, "land", error);
    require(land, (config->terrain = read_asset(land, "terrain").asset), "terrain");
    read_rider(first_of_type(context, "rider", error), config);
    read_palace(first_of_type(context, "palace", error), config);
    read_game_mode(first_of_type(context, "game", error), config);
    return error->code == KILN_OK;
}

const enemy_type *find_enemy_type(const game_config *config, const char *name) {
    for (uint32_t i = 0; i < config->enemy_type_count; i++)
        if (strcmp(config->enemy_types[i].name, name) == 0) return &config->enemy_types[i];
    return NULL;
}
