// Tuning data for spells, enemies and the game mode, read from the scene's entities and constant
// during a round. The YAML files in assets_src/carpet/ explain each value.
#ifndef CARPET_CONFIG_H
#define CARPET_CONFIG_H

#include "effects.h"

// A particle effect, a sound and a camera shake that play together.
typedef struct cue {
    kiln_loaded_asset effect, sound;
    kiln_vec4 color;
    float scale, volume, pitch, shake;
} cue;

typedef struct projectile_type {
    float speed, size;
    float homing;       // turn rate in radians per second
    float blast_radius; // of the splash damage
    kiln_loaded_asset effect;
    kiln_vec4 color;
    cue impact;
} projectile_type;

typedef enum spell_id {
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
} spell_id;

extern const char *const SPELL_NAMES[SPELL_COUNT];

typedef struct spell {
    const char *title, *hint;
    float cost, cooldown, power, range, seconds, radius;
    uint32_t jumps; // how many more enemies lightning chains to
    kiln_loaded_asset icon, aura;
    projectile_type projectile;
    cue cast;
} spell;

typedef struct enemy_type {
    const char *name, *title;
    bool is_tower, is_boss;
    bool raids; // it attacks the palace, and guards no tower
    kiln_loaded_asset model, beacon, ruin;
    uint32_t fly_clip, attack_clip, death_clip;
    kiln_vec4 color;
    kiln_vec3 centre, muzzle; // in the model's space
    float scale, radius, health, speed, turn_rate, sight_range, range, freeze_factor;
    float damage;
    float wind_up, pause, reload; // seconds before a volley, between its shots, and after it
    float lead;                   // how much of the rider's velocity it aims ahead by
    uint32_t volley;              // shots in one attack
    uint32_t orbs, score;         // the rewards for killing it
    projectile_type projectile;
    cue alarm, attack, death;
} enemy_type;

enum { MAX_ENEMY_TYPES = 16 };

typedef struct game_config {
    spell spells[SPELL_COUNT];
    enemy_type enemy_types[MAX_ENEMY_TYPES];
    uint32_t enemy_type_count;
    const kiln_asset *terrain; // at the origin, with sea level at y = 0
    struct {
        kiln_loaded_asset model, wind;
        uint32_t clip;
        kiln_vec3 start;
        float health, mana, mana_rate, speed, radius, ceiling, bounds;
    } rider;
    struct {
        kiln_loaded_asset fire;
        kiln_vec3 centre, arrival; // in the world
        float health, regen_radius, health_rate, mana_rate, score;
    } palace;
    struct {
        kiln_loaded_asset model;
        uint32_t clip, score;
        float mana, magnet_range, seconds;
    } orb;
    struct {
        const enemy_type *type; // NULL for no raids
        float first_delay, interval, group_size, growth;
    } raids;
    const enemy_type *boss_type; // or NULL
    float combo_seconds, par_seconds, score_per_second;
    uint32_t max_combo;
    struct {
        cue hit, hurt, parry, bump, splash, pickup, cast_failure, warning, defeat;
    } cues;
} game_config;

// Reads the whole config. An error names the missing entity or property.
bool read_config(const game_context *context, game_config *config, kiln_error *error);

const enemy_type *find_enemy_type(const game_config *config, const char *name); // or NULL

#endif
