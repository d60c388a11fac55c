// The state of kiln-space, and the functions that its source files share. The state has a fixed
// size, so an update allocates nothing.
#ifndef SPACE_GAME_H
#define SPACE_GAME_H

#include "effects.h"
#include "hud.h"
#include "ship.h"

enum {
    MAX_STATIONS = 10,
    MAX_REACTORS = 6, // of one station
    MAX_FIGHTERS = 100,
    MAX_PROJECTILES = 512,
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

typedef struct player {
    ship_state ship;
    kiln_vec3 pending_rotation; // pitch, yaw and roll input not yet applied, in radians
    float shield, missiles, missile_cooldown;
    float boost; // fuel left, from 0 to 1
    bool is_boosting;
    const target *lock;        // the locked-on target, or NULL
    kiln_vec3 last_hit_source; // for the damage direction indicator
    kiln_voice engine;
} player;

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
    ship_state ship;
    const fighter_type *type;
    fighter_state state;
    float seconds;             // time in this state
    kiln_vec3 steer_direction; // its offset in the swarm, or its escape direction when evading
    kiln_vec3 avoid_direction; // steers around an obstacle; zero if there is none
    float burst_left, burst_cooldown; // seconds of firing left, and until the next burst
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
    kiln_vec3 local_centre; // in the space of its node
} reactor;

typedef struct station {
    uint32_t node;
    const char *name;
    kiln_vec3 position;
    float radius;
    station_state state;
    float seconds, cooldown;
    reactor reactors[MAX_REACTORS];
    uint32_t reactor_count;
} station;

typedef struct projectile {
    const weapon *weapon;
    kiln_vec3 position, previous, direction;
    float distance_flown;        // metres
    const target *homing_target; // of a missile; or NULL
    bool is_hostile;
} projectile;

typedef struct pickup {
    const pickup_type *type;
    kiln_vec3 position, previous;
    float seconds_left;
} pickup;

typedef struct camera {
    kiln_vec3 eye;
    kiln_quat rotation;
    kiln_vec3 smoothed_velocity; // of the ship; makes the camera trail
    float boost_zoom;            // from 0 to 1; widens the field of view while boosting
} camera;

typedef struct stats {
    uint32_t score, kills, shots_fired, shots_hit, pickups, crashes;
    float damage_taken, min_hull;
    uint32_t fighter_states[MAX_FIGHTER_TYPES][FIGHTER_STATE_COUNT]; // how often each was entered
    uint32_t station_states[STATION_STATE_COUNT];
} stats;

// Cosmetic state for the camera, the effects and the HUD. Gameplay does not depend on it.
typedef struct feedback {
    effect_pool effects;
    banner banner;
    camera camera, previous_camera;
    float shake;                         // from 0 to 1
    float since_hit_marker, since_award; // seconds
    float shield_trail, hull_trail;      // delayed values that show recent damage on the bars
    char award[32];                      // the popup text beside the crosshair
    float blend;                         // interpolation factor of the frame being drawn
} feedback;

typedef struct game_state {
    game_context *context;
    kiln_world *world;
    game_config config;
    player player;
    fighter fighters[MAX_FIGHTERS];
    station stations[MAX_STATIONS];
    projectile projectiles[MAX_PROJECTILES];
    pickup pickups[MAX_PICKUPS];
    uint32_t station_count, projectile_count, pickup_count;
    uint32_t wave, pending_spawns; // waves so far, and fighters yet to spawn
    float spawn_cooldown;
    uint32_t shooter_count; // fighters that are firing a burst
    uint32_t combo;         // kills in quick succession, which multiply the score
    float combo_seconds;
    bool is_over;
    stats stats;
    feedback feedback;
} game_state;

// game.c
bool init_game(void *state, game_context *context, kiln_error *error);
void update_game(void *state, round_result *result);
float elapsed_seconds(const game_state *game);
// Extends the combo, and adds `score` times the combo.
void add_score(game_state *game, float score);
void play_cue(game_state *game, const cue *desc, kiln_vec3 position, kiln_vec3 drift, float scale);

// player.c
void spawn_player(game_state *game);
void update_player(game_state *game);
void damage_player(game_state *game, float damage, kiln_vec3 from);

// weapons.c
void update_weapons(game_state *game);
bool has_line_of_sight(const game_state *game, kiln_vec3 from, const target *subject);
bool is_on_target(const game_state *game); // true if aim assist will point the guns at the lock

// projectiles.c. Call tick_cooldown once per step for each weapon, and fire when it returns true.
bool tick_cooldown(float *cooldown, float rate, bool wants_to_fire);
void spawn_projectile(game_state *game, projectile shot);
void fire_guns(game_state *game, ship_state *ship, kiln_vec3 aim, bool wants_to_fire);
void update_projectiles(game_state *game);

// fighters.c
void spawn_fighter(game_state *game, fighter *enemy, const fighter_type *type, kiln_vec3 position,
                   kiln_vec3 direction);
void update_fighters(game_state *game);
void damage_fighter(game_state *game, fighter *enemy, float damage);
void damage_fighters_in_radius(game_state *game, kiln_vec3 centre, float range, float damage);
fighter *fighter_from_body(const game_state *game, kiln_body body); // or NULL
uint32_t count_live_fighters(const game_state *game);

// waves.c
void update_waves(game_state *game);
float seconds_to_wave(const game_state *game);

// stations.c
bool load_stations(game_state *game, kiln_error *error);
void update_stations(game_state *game);
bool damage_reactor(game_state *game, uint32_t node,
                    float damage); // false if the node is no reactor
uint32_t count_intact_stations(const game_state *game);
const station *nearest_station(const game_state *game); // intact ones only; NULL if none
const station *failing_station(const game_state *game); // or NULL
float station_health(const station *s);                 // from 0 to 1
kiln_vec3 dock_position(const game_state *game, const station *s, bool is_upper);

static inline bool is_intact(const station *s) { return s->state < FAILING; }

// pickups.c
void drop_pickup(game_state *game, kiln_vec3 position);
void update_pickups(game_state *game);

// camera.c
void init_camera(game_state *game);
void update_camera(game_state *game);
void shake_camera(game_state *game, float strength);
kiln_view camera_view(const game_state *game, float blend);

void draw_game(void *state, kiln_frame *frame, float blend);             // draw.c
void draw_targeting_hud(const game_state *game, const hud_context *hud); // hud_targeting.c
void draw_hud(void *state, const kiln_frame *frame);                     // hud_status.c
void update_autoplay(void *state);                                       // autoplay.c
void report_game(const void *state, FILE *stream);                       // report.c

#endif
