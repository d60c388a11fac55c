// The state of kiln-crypt, and the functions that its source files share.
#ifndef CRYPT_GAME_H
#define CRYPT_GAME_H

#include "effects.h"
#include "hud.h"

#include <kiln/character.h>
#include <kiln/ik.h>
#include <kiln/physics.h>
#include <kiln/shared_clips.h>
#include <kiln/sync_group.h>

#define STEP KILN_STEP_SECONDS
#define STEP_HEIGHT 0.55f // the highest ledge that a character can step onto
#define MONSTER_FADE_SECONDS 0.15f
#define GOLD 0xffd070ffu

// A fixed-capacity array with a count, and a loop over its items.
#define LIST_OF(type, capacity)                                                                    \
    struct {                                                                                       \
        type items[capacity];                                                                      \
        uint32_t count;                                                                            \
    }
#define EACH(type, item, list)                                                                     \
    for (type *item = (list).items; item < (list).items + (list).count; item++)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

// clang-format off
enum action {
    FORWARD, BACK, LEFT, RIGHT, JUMP, DASH, FIRE, BOMB, PAUSE,
    TURN_LEFT, TURN_RIGHT, LOOK_DOWN, LOOK_UP,
    MOUSE_LEFT, MOUSE_RIGHT, MOUSE_DOWN, MOUSE_UP,
    ACTION_COUNT
};
// clang-format on
enum axis { WALK, STRAFE, TURN, TILT, MOUSE_TURN, MOUSE_TILT, AXIS_COUNT };

// Collision layers. The physics simulation replaces STONE that is also BOX_PROXY with its bounding
// box, which is more stable than a mesh.
enum layer { STONE = 1, DOORS = 2, CRATES = 4, BOX_PROXY = 8 };

// A set of signals, one bit each. A signal is a named flag that is raised once, for example when a
// key is picked up.
typedef uint32_t signal_mask;

typedef struct game_state game_state;

// ---- geometry.c. Yaw is radians about +Y from +Z, and pitch is radians above the horizon.

float yaw_from_direction(kiln_vec3 direction);
float pitch_from_direction(kiln_vec3 direction);
float angle_difference(float from, float to);                 // wrapped to [-pi, pi]
kiln_vec3 horizontal_direction(kiln_vec3 from, kiln_vec3 to); // of unit length, or zero
float closest_point_fraction(const kiln_segment *segment, kiln_vec3 point); // from 0 to 1
kiln_affine upright_transform(kiln_vec3 position, float yaw, float scale);

// ---- entities.c. Loading continues after an error, and the round fails with the first message.

PRINTF_FORMAT(2, 3) void report_error(game_state *game, const char *format, ...);
void *game_alloc(game_state *game, size_t size); // zeroed; reports an error if it returns NULL
void game_free(game_state *game, void *memory);

// Returns whether the scene has at most `capacity` entities of a type, and reports an error if not.
bool check_entity_limit(game_state *game, const char *type, size_t capacity);
// Loops over the scene's entities of a type, if they all fit in `list`.
#define EACH_ENTITY(entity, game, type, list)                                                      \
    for (const kiln_entity *entity = check_entity_limit(game, type, COUNT_OF((list).items))        \
                                         ? kiln_next_entity((game)->context->scene, type, NULL)    \
                                         : NULL;                                                   \
         entity; entity = kiln_next_entity((game)->context->scene, type, entity))

typedef struct property_name {
    char text[48];
} property_name;

property_name list_property(const char *list, uint32_t index, const char *field); // "list.0.field"
float read_number(const game_state *game, const kiln_entity *entity, const char *name,
                  float fallback);
uint32_t read_count(const game_state *game, const kiln_entity *entity, const char *name,
                    float fallback);
const char *read_text(const game_state *game, const kiln_entity *entity, const char *name); // or ""
kiln_vec3 read_vector(const game_state *game, const kiln_entity *entity, const char *name);
kiln_vec4 read_tint(const game_state *game, const kiln_entity *entity);
// Reports an error and returns a zeroed struct if the property is not a model.
kiln_loaded_asset read_model(game_state *game, const kiln_entity *entity, const char *name);
signal_mask read_signals(game_state *game, const kiln_entity *entity, const char *name);
const char *entity_name(const game_state *game, const kiln_entity *entity);
kiln_vec3 entity_position(const game_state *game, const kiln_entity *entity);
float entity_yaw(const game_state *game, const kiln_entity *entity);

typedef struct token {
    const char *start;
    int length;
} token;

bool next_token(token *current); // splits at spaces; start with {text}
bool token_equals(token name, const char *text);

// ---- weapons.c

typedef struct weapon {
    const char *name;
    float damage, interval, kick;
    float range;          // melee range; 0 for a weapon that fires projectiles
    float speed, gravity; // of its projectiles
    float spread;         // radians between projectiles that are fired together
    float blast_radius;
    uint32_t count, cost;
    kiln_vec3 light;
    kiln_loaded_asset trail, impact, sound, impact_sound;
} weapon;

void load_weapons(game_state *game);
const weapon *find_weapon(game_state *game, const char *name); // NULL after an error

// ---- rooms.c

typedef struct room {
    uint32_t node;
    kiln_bounds box;
    // Set by cull_rooms for the frame being drawn:
    bool is_visible;
    float light_factor; // from 0 to 1: how open the doors between it and the camera are
} room;

void load_rooms(game_state *game);
room *room_at(game_state *game, kiln_vec3 point); // or NULL
void cull_rooms(game_state *game, const kiln_frame *frame);
bool is_potentially_visible(game_state *game, kiln_vec3 point);
bool has_line_of_sight(const game_state *game, kiln_vec3 from,
                       kiln_vec3 to); // walls and doors block it

// ---- doors.c

typedef struct doorway {
    uint32_t node;
    kiln_affine transform;
    room *sides[2];
    kiln_loaded_asset panel, sound; // an open archway has no panel
    kiln_body body;
    kiln_rigid_body rigid;
    signal_mask required_signals;
    const char *locked_text;
    float seconds, range;
    float openness, previous_openness;
    bool is_opening;
} doorway;

void load_doors(game_state *game);
void update_doors(game_state *game);
void draw_doors(game_state *game, float blend);

// ---- navigation.c

enum { GRID_SIDE = 128, GRID_CELLS = GRID_SIDE * GRID_SIDE };

// The walkable floor, in cells of one metre. It has one layer, so rooms cannot overlap.
typedef struct nav_grid {
    kiln_vec3 origin;
    float heights[GRID_CELLS];
    uint8_t exits[GRID_CELLS]; // one bit for each neighbour that can be walked to
} nav_grid;

// The path cost from every cell to one goal.
typedef struct flow_field {
    uint32_t goal;
    uint16_t costs[GRID_CELLS]; // 0 if the goal is unreachable
} flow_field;

void build_nav_grid(game_state *game);
void update_flow_field(const nav_grid *grid, flow_field *field, kiln_vec3 goal);
kiln_vec3 flow_direction(const nav_grid *grid, const flow_field *field, kiln_vec3 from,
                         int cells_ahead);
// The length in cells of the path to the field's goal, or INFINITY if there is no path.
float path_distance(const nav_grid *grid, const flow_field *field, kiln_vec3 from);
bool is_walkable(const nav_grid *grid, kiln_vec3 point);

// ---- monster_types.c

typedef enum ai_state { IDLE, SIGHT, ASSAULT, ATTACK, PAIN, DEATH, AI_STATE_COUNT } ai_state;

extern const char *const AI_STATE_NAMES[AI_STATE_COUNT];

typedef struct attack {
    const weapon *source_weapon;
    uint32_t clip;
    float max_range, lunge, clip_speed;
    kiln_vec3 muzzle;
} attack;

typedef struct held_item {
    kiln_loaded_asset model;
    kiln_attachment grip;
} held_item;

typedef struct monster_type {
    const char *name, *title; // a type with a title gets a boss health bar
    kiln_loaded_asset model, hit_effect, embers, hit_sound, step_sound,
        state_sounds[AI_STATE_COUNT];
    uint32_t clips[AI_STATE_COUNT], weak_joint, score;
    float scale, health, poise, speed, stride, preferred_range;
    kiln_vec4 tint;
    LIST_OF(attack, 4) attacks;
    LIST_OF(held_item, 2) held_items;
    kiln_asset *bound_model; // the model with its shared clips, or NULL; it is also `model.asset`
    float walk_stride;
    kiln_sync_group gait; // the run, and then the walk if it has one
    kiln_foot_ik feet;
    kiln_look_at gaze;
    uint32_t state_counts[AI_STATE_COUNT]; // how often each state was entered
} monster_type;

void load_monster_types(game_state *game);
// Picks one of the named types at random. Returns NULL after an error.
monster_type *choose_monster_type(game_state *game, const char *names);

// ---- monsters.c: spawning, movement, hit tests and drawing

// Raises signals when a monster's health drops below a threshold.
typedef struct health_trigger {
    float below; // a fraction of full health
    signal_mask raised_signals;
} health_trigger;

typedef struct monster {
    monster_type *type;
    signal_mask spawn_signals, raised_signals;
    LIST_OF(health_trigger, 4) health_triggers;
    bool is_present; // spawned, and not yet despawned after death

    ai_state state;
    float seconds;                   // time in that state
    const attack *pending_attack;    // NULL once its hit event has fired
    float attack_cooldown;           // seconds until it may attack again
    float strafe_sign, strafe_timer; // 1 or -1, and seconds until the next choice
    bool can_see_player;
    float health, stagger;

    kiln_character body;
    kiln_vec3 desired_velocity, walk_velocity, knockback; // velocities
    kiln_vec3 previous_position;
    float yaw, depth; // depth is metres below the floor, while rising or sinking
    float flash;
    kiln_crossfader fader;
    kiln_sync_group gait;
    kiln_foot_ik feet;
    float gait_weight, feet_weight, gaze_weight;
    void *pose_memory;
    kiln_pose pose, gait_pose, scratch;
} monster;

void load_monsters(game_state *game);
void free_monsters(game_state *game);
bool is_alive(const monster *m);
kiln_vec3 chest_position(const monster *m);
float monster_radius(const monster *m);
void move_monster(game_state *game, monster *m);
bool raycast_monster(const game_state *game, monster *m, const kiln_segment *segment,
                     kiln_hit *hit);
void draw_monsters(game_state *game, float blend);

// ---- monster_animation.c

void bind_monster_clips(game_state *game, const kiln_entity *e, monster_type *type);
void read_monster_rig(game_state *game, const kiln_entity *e, monster_type *type);
// Advances the gait and the IK weights by one step. Returns true if a foot has just landed.
bool update_monster_animation(const game_state *game, monster *m);
// Samples the clips and applies IK. Returns the monster's model-to-world transform.
kiln_affine pose_monster(const game_state *game, monster *m, kiln_vec3 position);

// ---- monster_ai.c

void set_state(game_state *game, monster *m, ai_state state);
void update_monsters(game_state *game);
void damage_monster(game_state *game, monster *m, float damage, kiln_vec3 knockback);
void alert_monsters(game_state *game, kiln_vec3 position);

// ---- crates.c

typedef struct crate {
    kiln_loaded_asset model, sound, fuse;
    kiln_vec4 tint;
    const weapon *explosive; // or NULL
    float mass, fuse_left;
    kiln_vec3 centre; // in the model's space
    kiln_rigid_body rigid;
    kiln_body body;
    kiln_rigid_body_state current, previous;
    bool is_destroyed;
} crate;

kiln_rigid_body_options make_box_body(const kiln_asset *model, const kiln_affine *transform);
void load_crates(game_state *game);
void update_crates(game_state *game);
void push_crates(game_state *game, const kiln_character *character, kiln_vec3 velocity);
void hit_crate(game_state *game, crate *box, kiln_vec3 impulse, kiln_vec3 point);
void draw_crates(game_state *game, float blend);

// ---- projectiles.c

typedef struct projectile {
    const weapon *weapon;
    kiln_vec3 position, velocity;
    uint32_t start_step;
    bool is_from_player;
} projectile;

// The first hit along a segment. If `victim` and `box` are both NULL, it is a wall or a door.
typedef struct trace_result {
    bool is_hit;
    kiln_hit hit;
    monster *victim;
    crate *box;
} trace_result;

trace_result trace(game_state *game, kiln_segment segment, bool include_monsters);
void fire_weapon(game_state *game, const weapon *source_weapon, kiln_vec3 from, kiln_vec3 target,
                 bool is_from_player);
void explode(game_state *game, const weapon *source_weapon, kiln_vec3 position);
void update_projectiles(game_state *game);
void draw_projectiles(game_state *game, float blend);

// ---- player.c

#define MOUSE_RADIANS 0.022f // for each unit of a mouse axis

typedef struct player {
    float max_health, speed, jump_speed, dash_speed, dash_interval, weak_spot;
    uint32_t max_bombs;
    const weapon *weapons[2];
    kiln_loaded_asset step_sound, hurt_sound, empty_sound, dash_sound;

    kiln_character body;
    kiln_vec3 walk_velocity, dash_velocity; // velocities
    kiln_vec3 eye, previous_eye;
    float yaw, pitch, previous_yaw, previous_pitch;
    float health, min_health;
    float cooldowns[2], dash_cooldown, invulnerable_seconds; // seconds
    uint32_t bombs;
    const monster *aim_target;

    // Cosmetic state. The values on the second line decay over time.
    float strides, damage_yaw;
    float recoil, shake, damage_flash, hit_marker, health_trail;
    bool was_weak_spot;
} player;

void load_player(game_state *game);
void update_player(game_state *game);
void damage_player(game_state *game, float damage, kiln_vec3 source);

// ---- view.c: the first-person camera and weapon

typedef struct viewmodel {
    kiln_loaded_asset model, flash;
    kiln_vec3 grip, muzzle; // in view space, and in the model's space
    kiln_vec3 lantern;      // colour of the light that follows the player
    void *pose_memory;
    kiln_pose pose;
    uint32_t clip;
    uint32_t last_shot; // the simulation step of the last shot, or 0 before the first
} viewmodel;

void load_viewmodel(game_state *game, const kiln_entity *entity);
kiln_view player_view(const game_state *game, float blend);
void draw_viewmodel(game_state *game, const kiln_view *view, float blend);

// ---- pickups.c

typedef struct pickup {
    kiln_vec3 position, light;
    kiln_loaded_asset model, effect, sound;
    kiln_vec4 tint;
    const char *text;
    float scale, range, health;
    uint32_t bombs, score;
    signal_mask required_signals, raised_signals;
    bool is_relic, is_taken;
} pickup;

void load_pickups(game_state *game);
bool can_collect(const game_state *game, const pickup *item);
void update_pickups(game_state *game);
void draw_pickups(game_state *game, float blend);

// Draws a continuous effect, such as a glint or a fuse, already warmed up. `effect` may be empty.
void draw_looping_effect(const game_state *game, kiln_loaded_asset effect,
                         const kiln_affine *transform, uint32_t seed, float blend);

// ---- quest.c

typedef struct objective {
    const char *text;
    kiln_vec3 position;
    signal_mask done_by;
    float seconds; // time limit, or 0
} objective;

typedef struct quest {
    LIST_OF(objective, 16) objectives;
    uint32_t current;
    float seconds_spent; // on the current objective
    flow_field field;    // leads to the current objective
    signal_mask raised_signals;

    float combo_seconds, combo_timer;
    uint32_t combo, max_combo, last_award;
    uint32_t score, kills, relics, total_relics;
    const char *notice;
    float notice_left;
    banner banner;
} quest;

void load_quest(game_state *game);
void update_quest(game_state *game, round_result *result);
bool are_signals_raised(const game_state *game, signal_mask mask);
const objective *current_objective(const game_state *game); // or NULL, once the last is done
void reward_kill(game_state *game, uint32_t score);
void show_notice(game_state *game, const char *text);

// ---- lights.c, hud_status.c and autoplay.c

void draw_lights(game_state *game, const kiln_frame *frame);
void draw_hud(void *state, const kiln_frame *frame);

typedef struct bot {
    flow_field field;
    const monster *enemy;
    kiln_vec3 direction;
    float seconds_stuck;
} bot;

void update_autoplay(void *state);

struct game_state {
    game_context *context;
    kiln_world *world;
    kiln_physics *physics;
    kiln_error error;
    LIST_OF(token, 32) signal_names;

    LIST_OF(weapon, 32) weapons;
    LIST_OF(monster_type, 16) monster_types;
    LIST_OF(room, 64) rooms;
    LIST_OF(doorway, 64) doors;
    LIST_OF(monster, 128) monsters;
    LIST_OF(crate, 128) crates;
    LIST_OF(pickup, 128) pickups;
    LIST_OF(projectile, 128) projectiles;
    effect_pool effects;

    nav_grid grid;
    flow_field field_to_player;
    player player;
    viewmodel viewmodel;
    quest quest;
    bot bot;
};

#endif
