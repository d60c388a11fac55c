// The state of kiln-carpet, and the functions that its source files share. Units are metres and
// seconds.
#ifndef CARPET_GAME_H
#define CARPET_GAME_H

#include "config.h"
#include "hud.h"

#define STEP KILN_STEP_SECONDS
// Loops over every slot of a fixed-size array, including the free ones.
#define EACH(type, it, array)                                                                      \
    for (type *it = (array); it < (array) + sizeof(array) / sizeof *(array); it++)

// The first SPELL_COUNT actions cast the spell whose spell_id they equal.
enum action {
    CAST = SPELL_COUNT,
    NEXT,
    PREVIOUS,
    FORWARD,
    BACK,
    LEFT,
    RIGHT,
    RISE,
    SINK,
    TURN_LEFT,
    TURN_RIGHT,
    LOOK_UP,
    LOOK_DOWN,
    PAUSE,
    ACTION_COUNT
};
enum axis { ADVANCE, STRAFE, CLIMB, TURN, TILT, AXIS_COUNT };
#define TURN_RATE 2.2f // radians per second at full stick deflection

// Collision layers. Layer 1 holds the palm trees, which block only the carpet.
enum { SCENERY = 1 << 0, TOWERS = 1 << 2 };

// The rider's position and orientation, and the camera position. Drawing interpolates these.
typedef struct rider_transform {
    kiln_vec3 position, eye;
    float yaw, pitch, bank;
} rider_transform;

// The player, who rides the carpet.
typedef struct rider {
    rider_transform current, previous;
    kiln_vec3 velocity;
    float health, mana;
    spell_id selected;
    float cooldowns[SPELL_COUNT], active_seconds[SPELL_COUNT]; // seconds left, by spell
    rider_transform return_point;                              // where the last teleport started
    bool has_return_point;
} rider;

// Wyverns never WATCH, RELOAD or become RUINED, and towers never PATROL, CHASE, EVADE or RAID.
typedef enum ai_state {
    ABSENT,
    PATROL,
    CHASE,
    EVADE,
    RAID,
    WATCH,
    RELOAD,
    ATTACK,
    FROZEN,
    DYING,
    RUINED,
    AI_STATE_COUNT
} ai_state;

typedef struct enemy {
    const enemy_type *type;
    ai_state state;
    float seconds; // time in that state
    float health;
    float flash;                  // hit flash, which decays from 1 to 0
    kiln_vec3 position, previous; // of its centre
    kiln_vec3 heading;
    uint32_t shots; // so far in this attack

    // Wyverns only.
    const struct enemy *home; // the tower that it guards, or NULL
    kiln_vec3 velocity, goal;
    float bank;
    bool attacks_palace;
    kiln_crossfader fader;
    kiln_pose pose, scratch;

    // Towers only.
    kiln_body body;
    const enemy_type *guard_type;
    uint32_t guards;
    float respawn_seconds, respawn_timer;
    bool is_hit_by_quake; // the latest quake has already damaged it
} enemy;

typedef struct projectile {
    const projectile_type *type; // NULL in a free slot
    kiln_vec3 position, previous, heading;
    float age, lifetime, damage, homing;
    bool is_hostile;
    spell_id spell; // the spell that fired or reflected it; unused if hostile
    enemy *enemy;   // the shooter if hostile, or else the homing target; may be NULL
} projectile;

typedef struct orb {
    kiln_vec3 position, previous, velocity;
    float seconds_left; // 0 or less in a free slot
} orb;

// A floating damage or score number.
typedef struct popup {
    kiln_vec3 position;
    uint32_t amount, color, start_step;
} popup;

enum { MAX_ENEMIES = 48, MAX_PROJECTILES = 96, MAX_ORBS = 48, MAX_POPUPS = 24, MAX_JUMPS = 8 };

// Cosmetic state. Each `_step` field is the step when that event last happened, or 0 for never.
typedef struct feedback {
    effect_pool effects;
    popup popups[MAX_POPUPS];
    uint32_t popup_count;
    banner banner;
    const char *notice; // why a cast failed, or NULL to show the selected spell's hint
    kiln_vec3 bolt[MAX_JUMPS + 2], damage_source;
    uint32_t bolt_point_count;
    uint32_t notice_step, lightning_step, hit_step, damage_step, palace_damage_step;
    float shake, health_trail, fov_boost;
    kiln_voice wind;
    kiln_gpu_asset *map;
    bool is_map_drawn;
    kiln_pose rider_pose, orb_pose;
} feedback;

typedef struct stats {
    uint32_t entered[2][AI_STATE_COUNT]; // state entry counts, for wyverns and for towers
    uint32_t casts[SPELL_COUNT], hits[SPELL_COUNT];
    float damage[SPELL_COUNT];
    uint32_t kills, orbs;
    float min_health;
} stats;

typedef struct game_state {
    game_context *context;
    kiln_world *world;
    game_config config;
    char *poses; // two for each enemy, and then the rider's and the orbs'
    size_t pose_size;

    rider rider;
    enemy enemies[MAX_ENEMIES];
    projectile projectiles[MAX_PROJECTILES];
    orb orbs[MAX_ORBS];
    enemy *aim_target;                        // the enemy under the crosshair, or NULL
    const enemy *boss, *last_destroyed_tower; // the boss spawns at the last tower to fall
    kiln_vec3 epicentre;
    float palace_health, raid_timer, combo_timer;
    uint32_t towers, towers_standing, combo, score;
    bool is_boss_dead, is_over;

    feedback feedback;
    stats stats;
} game_state;

// geometry.c
kiln_vec3 forward_vector(const rider_transform *transform);
kiln_vec3 right_vector(const rider_transform *transform);
float horizontal_distance(kiln_vec3 a, kiln_vec3 b);
// Returns `value` after one step of exponential smoothing toward `goal`.
float smooth_toward(float value, float goal, float rate);
float surface_height(const game_state *game, kiln_vec3 point); // of the terrain or the sea
bool has_line_of_sight(const game_state *game, kiln_vec3 from, kiln_vec3 to);
// Shortens the segment to its first hit on `layers` or the sea, and returns whether it hit.
bool clip_segment(const game_state *game, kiln_segment *segment, uint32_t layers);

// rider.c
void spawn_rider(game_state *game);
void update_rider(game_state *game);
void teleport_rider(game_state *game, rider_transform transform);
void damage_rider(game_state *game, float damage, kiln_vec3 from);
bool is_at_palace(const game_state *game);
float haste_factor(const game_state *game); // speed multiplier; 1 without haste

// aim.c
void update_aim_target(game_state *game);
kiln_vec3 aim_point(const game_state *game, const spell *desc, kiln_vec3 from);

// spells.c
void update_spells(game_state *game);
bool can_cast(const game_state *game, spell_id id); // has the mana, and is off cooldown

// projectiles.c
void spawn_projectile(game_state *game, projectile shot, kiln_vec3 target);
void update_projectiles(game_state *game);

// enemies.c
enemy *spawn_enemy(game_state *game, const enemy_type *type,
                   kiln_vec3 position); // NULL if there is no free slot
void set_state(game_state *game, enemy *e, ai_state state);
void damage_enemy(game_state *game, enemy *e, float damage, spell_id source_spell);
bool fire_volley(game_state *game, enemy *e); // true once the last shot has been fired
bool is_alive(const enemy *e);
bool is_raiding(const enemy *e);
bool has_thawed(const game_state *game, const enemy *e);
kiln_affine enemy_transform(const enemy *e, float blend);
void update_enemies(game_state *game);

// wyvern.c
enemy *spawn_wyvern(game_state *game, const enemy_type *type, const enemy *tower);
void play_wyvern_clip(enemy *e);
void update_wyvern(game_state *game, enemy *e);

// tower.c
bool spawn_towers(game_state *game, kiln_error *error);
void update_tower(game_state *game, enemy *e);

// orbs.c
void drop_orbs(game_state *game, kiln_vec3 position, uint32_t count);
void update_orbs(game_state *game);

// game_mode.c
void init_game_mode(game_state *game);
const enemy *next_objective(const game_state *game); // the boss or the nearest tower, or NULL
void reward_kill(game_state *game, const enemy *e);
void damage_palace(game_state *game, float damage);
void update_game_mode(game_state *game, round_result *result);

// feedback.c
void play_cue(game_state *game, const cue *desc, kiln_vec3 position);
void show_popup(game_state *game, kiln_vec3 position, float amount, uint32_t color);
void show_notice(game_state *game, const char *text);
float fade_since(const game_state *game, uint32_t start_step, float seconds); // falls from 1 to 0
void update_feedback(game_state *game);

// minimap.c
bool init_minimap(game_state *game, kiln_error *error);
void draw_minimap(game_state *game, const hud_context *hud);

// hud_status.c and spell_bar.c
#define GOLD 0xffd060ffu
#define RED 0xff6c60ffu
#define ORANGE 0xffa030ffu
#define BLUE 0x58b4ffffu
#define GREEN 0x70e080ffu
#define VIOLET 0xe090ffffu
#define WHITE 0xffffffffu
uint32_t enemy_color(const enemy *e);
void draw_spell_bar(const game_state *game, const hud_context *hud);

// Callbacks for the shell.
void draw_game(void *state, kiln_frame *frame, float blend);
void draw_hud(void *state, const kiln_frame *frame);
void update_autoplay(void *state);
void report_game(const void *state, FILE *stream);

#endif
