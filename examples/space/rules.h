// What the scene says of ships, weapons and waves. Lengths are metres, times are seconds, and
// angles are radians, though the scene gives degrees. assets_src/space/forces.yaml explains each
// number.
#ifndef SPACE_RULES_H
#define SPACE_RULES_H

#include "shell.h"

enum { MAX_BREEDS = 8, MAX_SUPPLIES = 4 };

typedef struct weapon {
    kiln_loaded_asset effect, impact, sound;
    kiln_vec4 tint;
    float rate, speed, range, damage;
    float scatter, cone, homing, blast;
} weapon;

// What the player's ship and the fighters have in common. The muzzle and the engine are relative to
// the model's centre, and each has a twin across X.
typedef struct design {
    kiln_loaded_asset model, exhaust;
    kiln_vec4 tint, exhaust_tint;
    kiln_vec3 centre, muzzle, engine;
    float scale, radius, health, speed, turn_rate;
    weapon gun;
} design;

typedef struct player_rules {
    design design;
    weapon missile;
    float missiles;
    float cruise_speed, side_speed, boost_speed, boost_seconds, agility;
    float shield, shield_delay, shield_rate, crash_damage;
} player_rules;

typedef struct breed {
    const char *name;
    design design;
    float attack_range, evade_range, evade_seconds, burst_seconds, rest_seconds;
    float share, first_wave, score;
} breed;

typedef struct station_rules {
    weapon gun;
    kiln_vec3 dock; // in the station's space, with a twin across Y
    float attack_range, reactor_health, reactor_score, score;
    float fuse_seconds, blast_range, danger_range, blast_damage;
} station_rules;

typedef struct wave_rules {
    float size, first_seconds, seconds, launch_rate, guns, more_guns;
} wave_rules;

typedef struct scoring {
    float chain_seconds, most_chain, par_seconds, second_score, hull_score;
} scoring;

typedef struct supply {
    kiln_loaded_asset effect, sound;
    kiln_vec4 tint;
    const char *label;
    float chance, hull, missiles, seconds, pull_range;
} supply;

// An effect with its sound, and its light.
typedef struct cue {
    kiln_loaded_asset effect, sound;
    kiln_vec3 flash;
    float loud_within;
} cue;

typedef struct cues {
    cue explosion, station_blast, shield_hit, hull_hit, rock_hit, fire, engine, alarm;
} cues;

typedef struct rules {
    player_rules player;
    breed breeds[MAX_BREEDS];
    supply supplies[MAX_SUPPLIES];
    uint32_t breed_count, supply_count;
    station_rules station;
    wave_rules waves;
    scoring scoring;
    cues cues;
} rules;

// An error names the entity and the property.
bool read_rules(const game_round *round, rules *all, kiln_error *error);

#endif
