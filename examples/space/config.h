// Tuning data for ships, weapons and waves, read from the scene's entities. Units are metres,
// seconds and radians (the scene gives degrees). assets_src/space/forces.yaml explains each value.
#ifndef SPACE_CONFIG_H
#define SPACE_CONFIG_H

#include "shell.h"

enum { MAX_FIGHTER_TYPES = 8, MAX_PICKUP_TYPES = 4 };

typedef struct weapon {
    kiln_loaded_asset effect, impact, sound;
    kiln_vec4 tint;
    float rate, speed, range, damage;
    float spread; // of its random inaccuracy
    float cone;   // the angle from straight ahead within which it aims or locks on
    float homing; // turn rate
    float blast_radius;
} weapon;

// Settings that the player's ship and the fighters share. The muzzle and engine positions are
// relative to the model's centre, and each is mirrored in X to make a pair.
typedef struct ship_config {
    kiln_loaded_asset model, exhaust;
    kiln_vec4 tint, exhaust_tint;
    kiln_vec3 centre, muzzle, engine;
    float scale, radius, health, speed, turn_rate;
    weapon gun;
} ship_config;

typedef struct player_config {
    ship_config ship;
    weapon missile;
    float missiles;
    float cruise_speed, side_speed, boost_speed, boost_seconds, agility;
    float shield, shield_delay, shield_rate, crash_damage;
} player_config;

typedef struct fighter_type {
    const char *name;
    ship_config ship;
    float attack_range, evade_range, evade_seconds, burst_seconds, rest_seconds;
    float spawn_weight, first_wave, score;
} fighter_type;

typedef struct station_config {
    weapon gun;
    kiln_vec3 dock; // spawn point in the station's space, mirrored in Y to make a pair
    float attack_range, reactor_health, reactor_score, score;
    float fuse_seconds, blast_range, danger_range, blast_damage;
} station_config;

typedef struct wave_config {
    float size, first_seconds, seconds, spawn_rate, max_shooters, shooters_per_wave;
} wave_config;

typedef struct scoring {
    float combo_seconds, max_combo, par_seconds, score_per_second, score_per_hull;
} scoring;

typedef struct pickup_type {
    kiln_loaded_asset effect, sound;
    kiln_vec4 tint;
    const char *label;
    float chance;           // that a destroyed fighter drops it
    float health, missiles; // what it restores
    float seconds, magnet_range;
} pickup_type;

// A particle effect, a sound and a flash of light that play together.
typedef struct cue {
    kiln_loaded_asset effect, sound;
    kiln_vec3 flash;
    float full_volume_distance;
} cue;

typedef struct cues {
    cue explosion, station_blast, shield_hit, hull_hit, rock_hit, fire, engine, alarm;
} cues;

typedef struct game_config {
    player_config player;
    fighter_type fighter_types[MAX_FIGHTER_TYPES];
    pickup_type pickup_types[MAX_PICKUP_TYPES];
    uint32_t fighter_type_count, pickup_type_count;
    station_config station;
    wave_config waves;
    scoring scoring;
    cues cues;
} game_config;

// Reads the whole config. An error names the entity and the property.
bool read_config(const game_context *context, game_config *config, kiln_error *error);

#endif
