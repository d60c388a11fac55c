// The state of one battle, and the parts that work on it. It has a fixed size, and a step allocates
// nothing.
#ifndef SPACE_BATTLE_H
#define SPACE_BATTLE_H

#include "bursts.h"
#include "craft.h"
#include "hud.h"

enum {
    MAX_STATIONS = 10,
    MAX_REACTORS = 6, // of one station
    MAX_FIGHTERS = 100,
    MAX_SHOTS = 512,
    MAX_PICKUPS = 32,
};

enum {
    FORWARD,
    BACK,
    LEFT,
    RIGHT,
    RISE,
    SINK,
    TURN_LEFT,
    TURN_RIGHT,
    TURN_UP,
    TURN_DOWN,
    ROLL_LEFT,
    ROLL_RIGHT,
    BOOST,
    FIRE,
    MISSILE,
    PAUSE,
    ACTION_COUNT
};
enum { THRUST, SLIDE, LIFT, YAW, PITCH, ROLL, AXIS_COUNT };

enum {
    GOLD = 0xffc857ff,
    RED = 0xff5a4dff,
    BLUE = 0x6fd3ffff,
    GREEN = 0x7dffa8ff,
    WHITE = 0xffffffff
};

typedef struct pilot {
    craft craft;
    kiln_vec3 turn_owed; // radians of pitch, yaw and roll that were asked for, and are yet to come
    float shield, missiles, missile_reload;
    float boost; // what is left, from 0 to 1
    bool is_boosting;
    const target *lock;    // or NULL
    kiln_vec3 last_threat; // where the last hit came from
    kiln_voice engine;
} pilot;

typedef enum fighter_state {
    ABSENT,
    LAUNCHING,
    APPROACHING,
    ATTACKING,
    EVADING,
    WRECKED,
    FIGHTER_STATE_COUNT
} fighter_state;

typedef struct fighter {
    craft craft;
    const breed *breed;
    fighter_state state;
    float seconds;     // in this state
    kiln_vec3 own_way; // its side of the swarm, or its way out when it evades
    kiln_vec3 swerve;  // round something in its path; or zero
    float burst, rest; // seconds left of firing, and then of holding fire
} fighter;

typedef enum station_state {
    WATCHING,
    DEFENDING,
    FAILING,
    DESTROYED,
    STATION_STATE_COUNT
} station_state;

typedef struct reactor {
    target core;
    uint32_t node;
    kiln_vec3 middle; // in the space of its node
} reactor;

typedef struct station {
    uint32_t node;
    const char *name;
    kiln_vec3 position;
    float radius;
    station_state state;
    float seconds, reload;
    reactor reactors[MAX_REACTORS];
    uint32_t reactor_count;
} station;

typedef struct shot {
    const weapon *weapon;
    kiln_vec3 position, before, direction;
    float flown;          // metres
    const target *quarry; // of a missile; or NULL
    bool is_hostile;
} shot;

typedef struct pickup {
    const supply *supply;
    kiln_vec3 position, before;
    float seconds_left;
} pickup;

typedef struct camera {
    kiln_vec3 eye;
    kiln_quat rotation;
    kiln_vec3 lag; // the ship's velocity, smoothed
    float rush;    // from 0 to 1, with the boost
} camera;

typedef struct tally {
    uint32_t score, kills, shots_fired, shots_landed, pickups, crashes;
    float damage_taken, least_hull;
    uint32_t fighter_states[MAX_BREEDS][FIGHTER_STATE_COUNT]; // how often each was entered
    uint32_t station_states[STATION_STATE_COUNT];
} tally;

// What has just happened, for the player to be shown. Play does not depend on it.
typedef struct feedback {
    burst_pool bursts;
    banner banner;
    camera camera, camera_before;
    float shake;                     // from 0 to 1
    float since_landed, since_award; // seconds
    float shield_trail, hull_trail;
    char award[32];
    float blend; // of the frame that is being drawn
} feedback;

typedef struct battle {
    game_round *round;
    kiln_world *world;
    rules rules;
    pilot pilot;
    fighter fighters[MAX_FIGHTERS];
    station stations[MAX_STATIONS];
    shot shots[MAX_SHOTS];
    pickup pickups[MAX_PICKUPS];
    uint32_t station_count, shot_count, pickup_count;
    uint32_t wave, waiting; // how many waves have come, and how many fighters are yet to launch
    float launch_reload;
    uint32_t guns_firing;
    uint32_t chain; // kills in quick succession, which multiply the score
    float chain_seconds;
    bool is_decided;
    tally tally;
    feedback feedback;
} battle;

// battle.c
bool begin_battle(void *state, game_round *round, kiln_error *error);
void step_battle(void *state, standing *result);
float battle_seconds(const battle *b);
void award(battle *b, float score); // times the chain, which it lengthens
void show_cue(battle *b, const cue *what, kiln_vec3 position, kiln_vec3 drift, float scale);

// pilot.c
void begin_pilot(battle *b);
void step_pilot(battle *b);
void hurt_pilot(battle *b, float damage, kiln_vec3 from);

// gunnery.c
void step_gunnery(battle *b);
bool can_see(const battle *b, kiln_vec3 from, const target *what);
bool is_on_target(const battle *b); // the guns will correct their aim to the lock

// shots.c. A gun that is held down calls `is_due` in every step, and fires when that is true.
bool is_due(float *reload, float rate, bool wants_to_fire);
void fire_shot(battle *b, shot what);
void fire_guns(battle *b, craft *c, kiln_vec3 aim, bool wants_to_fire);
void step_shots(battle *b);

// fighters.c
void launch_fighter(battle *b, fighter *f, const breed *kind, kiln_vec3 position, kiln_vec3 way);
void step_fighters(battle *b);
void hurt_fighter(battle *b, fighter *f, float damage);
void hurt_fighters_near(battle *b, kiln_vec3 centre, float range, float damage);
fighter *fighter_of(const battle *b, kiln_body body); // or NULL
uint32_t fighters_alive(const battle *b);

// waves.c
void step_waves(battle *b);
float seconds_to_wave(const battle *b);

// stations.c
bool begin_stations(battle *b, kiln_error *error);
void step_stations(battle *b);
bool hurt_reactor(battle *b, uint32_t node, float damage); // false if the node is no reactor
uint32_t stations_standing(const battle *b);
const station *nearest_station(const battle *b); // of those that are standing, or NULL
const station *failing_station(const battle *b); // or NULL
float station_health(const station *s);          // from 0 to 1
kiln_vec3 dock_of(const battle *b, const station *s, bool is_upper);

static inline bool is_standing(const station *s) { return s->state < FAILING; }

// pickups.c
void drop_pickup(battle *b, kiln_vec3 position);
void step_pickups(battle *b);

// camera.c
void begin_camera(battle *b);
void step_camera(battle *b);
void shake_camera(battle *b, float strength);
kiln_view camera_view(const battle *b, float blend);

void draw_battle(void *state, kiln_frame *frame, float blend); // draw.c
void draw_sights(const battle *b, const hud *h);               // sights.c
void draw_instruments(void *state, const kiln_frame *frame);   // instruments.c
void fly_autopilot(void *state);                               // autopilot.c
void report_battle(const void *state, FILE *stream);           // report.c

#endif
