// What the scene says of spells, enemies and rules. The files of assets_src/carpet/ explain the
// figures. None of it changes during a round.
#ifndef CARPET_LORE_H
#define CARPET_LORE_H

#include "bursts.h"

// How something that happens is seen, heard and felt.
typedef struct cue {
    kiln_loaded_asset effect, sound;
    kiln_vec4 color;
    float scale, volume, pitch, shake;
} cue;

typedef struct missile_kind {
    float speed, size;
    float homing; // radians a second
    float burst;  // the radius that its impact hurts
    kiln_loaded_asset effect;
    kiln_vec4 color;
    cue impact;
} missile_kind;

typedef enum spell_name {
    FIREBALL,
    LIGHTNING,
    METEOR,
    FROST,
    QUAKE,
    HEAL,
    SHIELD,
    HASTE,
    TELEPORT,
    SPELL_COUNT
} spell_name;

extern const char *const SPELL_NAMES[SPELL_COUNT];

typedef struct spell {
    const char *title, *hint;
    float cost, cooldown, power, reach, seconds, radius;
    uint32_t leaps;
    kiln_loaded_asset icon, aura;
    missile_kind missile;
    cue cast;
} spell;

typedef struct breed {
    const char *name, *title;
    bool is_tower, is_boss, raids;
    kiln_loaded_asset model, beacon, ruin;
    uint32_t fly_clip, attack_clip, death_clip;
    kiln_vec4 color;
    kiln_vec3 centre, muzzle; // in the model's space
    float scale, radius, health, speed, agility, sight, range, freezes_for;
    float damage, wind_up, pause, reload, lead;
    uint32_t volley, orbs, score;
    missile_kind missile;
    cue alarm, attack, death;
} breed;

enum { MAX_BREEDS = 16 };

typedef struct lore {
    spell spells[SPELL_COUNT];
    breed breeds[MAX_BREEDS];
    uint32_t breed_count;
    const kiln_asset *terrain; // which stands at the origin, with its sea at a height of 0
    struct {
        kiln_loaded_asset model, wind;
        uint32_t clip;
        kiln_vec3 start;
        float health, mana, mana_rate, speed, radius, ceiling, bounds;
    } rider;
    struct {
        kiln_loaded_asset fire;
        kiln_vec3 heart, arrival; // in the world
        float health, refuge, health_rate, mana_rate, score;
    } palace;
    struct {
        kiln_loaded_asset model;
        uint32_t clip, score;
        float mana, pull, seconds;
    } orb;
    struct {
        const breed *breed; // NULL for no raids
        float first, every, party, growth;
    } raids;
    const breed *finale; // or NULL
    float chain_seconds, par, haste_score;
    uint32_t longest_chain;
    struct {
        cue hit, hurt, parry, bump, splash, pickup, refusal, warning, defeat;
    } cues;
} lore;

// An error names the entity or the property that the scene lacks.
bool read_lore(const game_round *round, lore *known, kiln_error *error);

const breed *find_breed(const lore *known, const char *name); // or NULL

#endif
