#include "lore.h"

#include <string.h>

const char *const SPELL_NAMES[SPELL_COUNT] = {"fireball", "lightning", "meteor", "frost",   "quake",
                                              "heal",     "shield",    "haste",  "teleport"};

// One entity's properties, or those of a map among them. Reading goes on past a fault, so that
// only the end need check for one.
typedef struct reader {
    const game_round *round;
    const kiln_entity *entity;
    const char *owner; // for messages
    char path[64];     // of the map
    kiln_error *error;
} reader;

static reader within(reader r, const char *name) {
    size_t length = strlen(r.path);
    snprintf(r.path + length, sizeof r.path - length, "%s%s", length ? "." : "", name);
    return r;
}

static void require(reader r, bool holds, const char *name) {
    if (holds || r.error->code != KILN_OK) return;
    r.error->code = KILN_ERROR_NOT_FOUND;
    snprintf(r.error->message, sizeof r.error->message,
             "the scene has no \"%.40s\" with a fit `%s`", r.owner, within(r, name).path);
}

static float number_or(reader r, const char *name, float fallback) {
    return kiln_property_number(r.round->scene, r.entity, within(r, name).path, fallback);
}

static float positive(reader r, const char *name) {
    require(r, number_or(r, name, 0) > 0, name);
    return number_or(r, name, 1);
}

static uint32_t count(reader r, const char *name) {
    return (uint32_t)kiln_clamp(number_or(r, name, 0), 0, 1e6f);
}

static const char *text(reader r, const char *name) {
    return kiln_property_text(r.round->scene, r.entity, within(r, name).path, "");
}

static kiln_vec3 vector(reader r, const char *name) {
    return kiln_property_vector(r.round->scene, r.entity, within(r, name).path, kiln_v3(0, 0, 0));
}

static kiln_vec4 color(reader r) {
    kiln_vec3 rgb =
        kiln_property_vector(r.round->scene, r.entity, within(r, "color").path, kiln_v3(1, 1, 1));
    return (kiln_vec4){rgb.x, rgb.y, rgb.z, 1};
}

static kiln_loaded_asset asset(reader r, const char *name) {
    return asset_property(r.round, r.entity, within(r, name).path);
}

static kiln_loaded_asset model(reader r) {
    kiln_loaded_asset found = asset(r, "model");
    require(r, found.asset && found.asset->model.count, "model");
    return found;
}

static uint32_t clip(kiln_loaded_asset of, const char *name) {
    return of.asset ? kiln_find_clip(of.asset, name, NULL) : KILN_NONE;
}

static const breed *named_breed(reader r, const lore *known, const char *name) {
    const breed *found = find_breed(known, text(r, name));
    require(r, found ? !found->is_tower : !*text(r, name), name);
    return found;
}

static cue read_cue(reader outer, const char *name) {
    reader r = within(outer, name);
    return (cue){asset(r, "effect"),       asset(r, "sound"),         color(r),
                 number_or(r, "scale", 1), number_or(r, "volume", 1), number_or(r, "pitch", 1),
                 number_or(r, "shake", 0)};
}

static missile_kind read_missile(reader outer) {
    reader r = within(outer, "missile");
    return (missile_kind){.speed = positive(r, "speed"),
                          .size = positive(r, "size"),
                          .homing = number_or(r, "homing", 0),
                          .burst = number_or(r, "burst", 0),
                          .effect = asset(r, "effect"),
                          .color = color(r),
                          .impact = read_cue(r, "impact")};
}

static spell read_spell(reader r, spell_name name) {
    bool lasts = name >= FROST && name != TELEPORT;
    return (spell){.title = text(r, "title"),
                   .hint = text(r, "hint"),
                   .cost = positive(r, "cost"),
                   .cooldown = positive(r, "cooldown"),
                   .power = number_or(r, "power", 1),
                   .reach = number_or(r, "reach", 0),
                   .seconds = lasts ? positive(r, "seconds") : 0,
                   .radius = number_or(r, "radius", 0),
                   .leaps = count(r, "leaps"),
                   .icon = asset(r, "icon"),
                   .aura = asset(r, "aura"),
                   .missile =
                       name == FIREBALL || name == METEOR ? read_missile(r) : (missile_kind){0},
                   .cast = read_cue(r, "cast")};
}

static breed read_breed(reader r) {
    kiln_loaded_asset body = model(r);
    return (breed){.name = r.owner,
                   .title = text(r, "title"),
                   .is_tower = count(r, "is-tower"),
                   .is_boss = count(r, "is-boss"),
                   .raids = count(r, "raids"),
                   .model = body,
                   .beacon = asset(r, "beacon"),
                   .ruin = asset(r, "ruin"),
                   .fly_clip = clip(body, "fly"),
                   .attack_clip = clip(body, "attack"),
                   .death_clip = clip(body, "death"),
                   .color = color(r),
                   .centre = vector(r, "centre"),
                   .muzzle = vector(r, "muzzle"),
                   .scale = positive(r, "scale"),
                   .radius = positive(r, "radius"),
                   .health = positive(r, "health"),
                   .speed = number_or(r, "speed", 0),
                   .agility = number_or(r, "agility", 0),
                   .sight = positive(r, "sight"),
                   .range = positive(r, "range"),
                   .freezes_for = number_or(r, "freezes-for", 1),
                   .damage = positive(r, "damage"),
                   .wind_up = positive(r, "wind-up"),
                   .pause = number_or(r, "pause", 0),
                   .reload = number_or(r, "reload", 0),
                   .lead = number_or(r, "lead", 0),
                   .volley = count(r, "volley"),
                   .orbs = count(r, "orbs"),
                   .score = count(r, "score"),
                   .missile = read_missile(r),
                   .alarm = read_cue(r, "alarm"),
                   .attack = read_cue(r, "attack"),
                   .death = read_cue(r, "death")};
}

static kiln_vec3 in_world(reader r, kiln_vec3 point) {
    kiln_affine place =
        kiln_stage_world_transform(r.round->stage, r.entity ? r.entity->node : KILN_NONE);
    return kiln_affine_point(&place, point);
}

static void read_rider(reader r, lore *known) {
    known->rider.model = model(r);
    known->rider.clip = clip(known->rider.model, "fly");
    known->rider.wind = asset(r, "wind");
    known->rider.start = in_world(r, kiln_v3(0, 0, 0));
    known->rider.health = positive(r, "health");
    known->rider.mana = positive(r, "mana");
    known->rider.mana_rate = number_or(r, "mana-rate", 0);
    known->rider.speed = positive(r, "speed");
    known->rider.radius = positive(r, "radius");
    known->rider.ceiling = positive(r, "ceiling");
    known->rider.bounds = positive(r, "bounds");
}

static void read_palace(reader r, lore *known) {
    known->palace.fire = asset(r, "fire");
    known->palace.heart = in_world(r, vector(r, "heart"));
    known->palace.arrival = in_world(r, vector(r, "arrival"));
    known->palace.health = positive(r, "health");
    known->palace.refuge = positive(r, "refuge");
    known->palace.score = number_or(r, "score", 0);
    known->palace.health_rate = number_or(r, "health-rate", 0);
    known->palace.mana_rate = number_or(r, "mana-rate", 0);
}

static void read_rules(reader r, lore *known) {
    reader orb = within(r, "orb"), raids = within(r, "raids"), cues = within(r, "cues");
    known->orb.model = model(orb);
    known->orb.clip = clip(known->orb.model, "spin");
    known->orb.score = count(orb, "score");
    known->orb.mana = number_or(orb, "mana", 0);
    known->orb.pull = number_or(orb, "pull", 0);
    known->orb.seconds = positive(orb, "seconds");
    known->raids.breed = named_breed(raids, known, "breed");
    known->raids.first = number_or(raids, "first", 0);
    known->raids.every = known->raids.breed ? positive(raids, "every") : 0;
    known->raids.party = number_or(raids, "party", 1);
    known->raids.growth = number_or(raids, "growth", 0);
    known->finale = named_breed(r, known, "finale");
    known->chain_seconds = positive(r, "chain.seconds");
    known->longest_chain = count(r, "chain.most");
    known->par = number_or(r, "par", 0);
    known->haste_score = number_or(r, "haste-score", 0);
    known->cues.hit = read_cue(cues, "hit");
    known->cues.hurt = read_cue(cues, "hurt");
    known->cues.parry = read_cue(cues, "parry");
    known->cues.bump = read_cue(cues, "bump");
    known->cues.splash = read_cue(cues, "splash");
    known->cues.pickup = read_cue(cues, "pickup");
    known->cues.refusal = read_cue(cues, "refusal");
    known->cues.warning = read_cue(cues, "warning");
    known->cues.defeat = read_cue(cues, "defeat");
}

static reader first_of(const game_round *round, const char *type, kiln_error *error) {
    return (reader){round, kiln_next_entity(round->scene, type, NULL), type, .error = error};
}

bool read_lore(const game_round *round, lore *known, kiln_error *error) {
    const kiln_asset *scene = round->scene;
    error->code = KILN_OK;
    for (spell_name name = 0; name < SPELL_COUNT; name++) {
        const kiln_entity *e =
            kiln_entity_at(scene, kiln_find_node(scene, SPELL_NAMES[name], NULL));
        known->spells[name] =
            read_spell((reader){round, e, SPELL_NAMES[name], .error = error}, name);
    }
    for (const kiln_entity *e = NULL;
         known->breed_count < MAX_BREEDS && (e = kiln_next_entity(scene, "breed", e));) {
        const char *name = kiln_string(scene, scene->nodes.items[e->node].name);
        known->breeds[known->breed_count++] = read_breed((reader){round, e, name, .error = error});
    }
    reader land = first_of(round, "land", error);
    require(land, (known->terrain = asset(land, "terrain").asset), "terrain");
    read_rider(first_of(round, "rider", error), known);
    read_palace(first_of(round, "palace", error), known);
    read_rules(first_of(round, "game", error), known);
    return error->code == KILN_OK;
}

const breed *find_breed(const lore *known, const char *name) {
    for (uint32_t i = 0; i < known->breed_count; i++)
        if (strcmp(known->breeds[i].name, name) == 0) return &known->breeds[i];
    return NULL;
}
