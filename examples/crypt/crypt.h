// The state of a round of kiln-crypt, and what each of its parts offers the others.
#ifndef CRYPT_H
#define CRYPT_H

#include "bursts.h"
#include "hud.h"

#include <kiln/character.h>
#include <kiln/physics.h>

#define STEP KILN_STEP_SECONDS
#define STEP_UP 0.55f // the highest ledge that anyone walks up
#define GOLD 0xffd070ffu

// An array with a count, and a walk along one.
#define LIST_OF(type, most)                                                                        \
    struct {                                                                                       \
        type items[most];                                                                          \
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

// Of collision. Crates take stonework that is also BOXY for a box, which is steadier than a mesh.
enum layer { STONE = 1, DOORS = 2, CRATES = 4, BOXY = 8 };

// A bit for each thing that can happen once, such as the taking of a key. Entities name them.
typedef uint32_t signals;

typedef struct crypt crypt;

// ---- bearings.c. A yaw is radians about +Y, from +Z, and a pitch is radians above the level.

float yaw_of(kiln_vec3 way);
float pitch_of(kiln_vec3 way);
float turn_between(float from, float to);                             // the short way round
kiln_vec3 level_way(kiln_vec3 from, kiln_vec3 to);                    // of unit length, or zero
float nearest_fraction(const kiln_segment *segment, kiln_vec3 point); // of the way along it
kiln_affine standing_at(kiln_vec3 position, float yaw, float scale);

// ---- entities.c. Reading goes on after a mistake, and the round then fails with the first.

__attribute__((format(printf, 2, 3))) void complain(crypt *c, const char *format, ...);
void *take_memory(crypt *c, size_t size); // zeroed; NULL, with a complaint
void give_back(crypt *c, void *memory);

// Whether the scene has no more than `most` entities of a type. If it has more, it complains.
bool has_room_for(crypt *c, const char *type, size_t most);
#define EACH_ENTITY(entity, c, type, list)                                                         \
    for (const kiln_entity *entity = has_room_for(c, type, COUNT_OF((list).items))                 \
                                         ? kiln_next_entity((c)->round->scene, type, NULL)         \
                                         : NULL;                                                   \
         entity; entity = kiln_next_entity((c)->round->scene, type, entity))

typedef struct property_name {
    char text[48];
} property_name;

property_name member(const char *list, uint32_t index, const char *field); // "list.0.field"
float number_of(const crypt *c, const kiln_entity *entity, const char *name, float fallback);
uint32_t count_of(const crypt *c, const kiln_entity *entity, const char *name, float fallback);
const char *text_of(const crypt *c, const kiln_entity *entity, const char *name); // or ""
kiln_vec3 vector_of(const crypt *c, const kiln_entity *entity, const char *name);
kiln_vec4 tint_of(const crypt *c, const kiln_entity *entity);
kiln_loaded_asset model_of(crypt *c, const kiln_entity *entity, const char *name); // or a complaint
signals signals_of(crypt *c, const kiln_entity *entity, const char *name);
const char *name_of(const crypt *c, const kiln_entity *entity);
kiln_vec3 position_of(const crypt *c, const kiln_entity *entity);
float facing_of(const crypt *c, const kiln_entity *entity);

typedef struct word {
    const char *start;
    int length;
} word;

bool next_word(word *last); // start with {text}
bool is_word(word given, const char *text);

// ---- weapons.c

typedef struct weapon {
    const char *name;
    float damage, interval, kick;
    float reach;          // of a blade; a weapon with none throws shots
    float speed, gravity; // of a shot
    float fan;            // radians between shots that leave together
    float blast;          // its radius
    uint32_t count, cost;
    kiln_vec3 light;
    kiln_loaded_asset trail, impact, sound, impact_sound;
} weapon;

void load_weapons(crypt *c);
const weapon *find_weapon(crypt *c, const char *name); // or NULL, with a complaint

// ---- rooms.c

typedef struct room {
    uint32_t node;
    kiln_bounds box;
    // For the frame that is being drawn:
    bool is_seen;
    float exposure; // from 0 to 1: how open the way from the eye is
} room;

void load_rooms(crypt *c);
room *room_at(crypt *c, kiln_vec3 point); // or NULL
void cull_rooms(crypt *c, const kiln_frame *frame);
bool may_be_seen(crypt *c, kiln_vec3 point);
bool is_clear(const crypt *c, kiln_vec3 from, kiln_vec3 to); // of walls and doors

// ---- doors.c

typedef struct doorway {
    uint32_t node;
    kiln_affine place;
    room *sides[2];
    kiln_loaded_asset leaf, sound; // an archway has no leaf
    kiln_body body;
    kiln_rigid_body rigid;
    signals needs;
    const char *refusal;
    float seconds, reach;
    float openness, openness_before;
    bool is_opening;
} doorway;

void load_doors(crypt *c);
void step_doors(crypt *c);
void draw_doors(crypt *c, float blend);

// ---- routes.c

enum { GRID_SIDE = 128, GRID_CELLS = GRID_SIDE * GRID_SIDE };

// Where one can walk, in cells of a metre. Rooms do not lie over one another.
typedef struct floor_plan {
    kiln_vec3 origin;
    float heights[GRID_CELLS];
    uint8_t exits[GRID_CELLS]; // a bit for each neighbour that a cell leads to
} floor_plan;

// The way from everywhere to one goal.
typedef struct route_map {
    uint32_t goal;
    uint16_t costs[GRID_CELLS]; // 0 where there is no way
} route_map;

void survey_floor(crypt *c);
void lead_to(const floor_plan *plan, route_map *map, kiln_vec3 goal);
kiln_vec3 way_along(const floor_plan *plan, const route_map *map, kiln_vec3 from, int cells_ahead);
float metres_along(const floor_plan *plan, const route_map *map, kiln_vec3 from);
bool is_open_floor(const floor_plan *plan, kiln_vec3 point);

// ---- breeds.c

typedef enum behaviour { IDLE, SIGHT, ASSAULT, ATTACK, PAIN, DEATH, BEHAVIOUR_COUNT } behaviour;

extern const char *const BEHAVIOUR_NAMES[BEHAVIOUR_COUNT];

typedef struct attack {
    const weapon *with;
    uint32_t clip;
    float within, lunge, pace;
    kiln_vec3 muzzle;
} attack;

typedef struct held_item {
    kiln_loaded_asset model;
    kiln_attachment grip;
} held_item;

typedef struct breed {
    const char *name, *title; // one with a title has a health bar across the screen
    kiln_loaded_asset model, wound, embers, wound_sound, step_sound, cries[BEHAVIOUR_COUNT];
    uint32_t clips[BEHAVIOUR_COUNT], weak_joint, score;
    float scale, health, poise, speed, stride, keeps_away;
    kiln_vec4 tint;
    LIST_OF(attack, 4) attacks;
    LIST_OF(held_item, 2) holds;
    uint32_t entries[BEHAVIOUR_COUNT]; // how often its monsters have begun each
} breed;

void load_breeds(crypt *c);
breed *choose_breed(crypt *c, const char *names); // or NULL, with a complaint

// ---- monsters.c: their bodies

typedef struct call {
    float below; // a part of its health
    signals gives;
} call;

typedef struct monster {
    breed *kind;
    signals rises_on, gives;
    LIST_OF(call, 4) calls;
    bool is_present; // neither buried nor burnt away

    behaviour state;
    float seconds;            // in that state
    const attack *using;      // until it has struck
    float rest;               // seconds until it may attack again
    float side, side_seconds; // which way it circles, and for how much longer
    bool has_sight;
    float health, stagger;

    kiln_character body;
    kiln_vec3 wish, walk, shove; // velocities
    kiln_vec3 position_before;
    float yaw, depth; // metres under the floor
    float flash;
    kiln_crossfader fader;
    void *pose_memory;
    kiln_pose pose, scratch;
} monster;

void load_monsters(crypt *c);
void free_monsters(crypt *c);
bool is_alive(const monster *m);
kiln_vec3 chest_of(const monster *m);
float girth_of(const monster *m);
void move_monster(crypt *c, monster *m);
bool cast_at_monster(monster *m, const kiln_segment *segment, kiln_hit *hit);
void draw_monsters(crypt *c, float blend);

// ---- behaviour.c: their minds

void begin_behaviour(crypt *c, monster *m, behaviour state);
void step_monsters(crypt *c);
void hurt_monster(crypt *c, monster *m, float damage, kiln_vec3 shove);
void make_noise(crypt *c, kiln_vec3 position);

// ---- crates.c

typedef struct crate {
    kiln_loaded_asset model, sound, fuse;
    kiln_vec4 tint;
    const weapon *charge; // or NULL
    float mass, fuse_left;
    kiln_vec3 centre; // in the model
    kiln_rigid_body rigid;
    kiln_body body;
    kiln_rigid_body_state now, before;
    bool is_gone;
} crate;

kiln_rigid_body_options box_around(const kiln_asset *model, const kiln_affine *place);
void load_crates(crypt *c);
void step_crates(crypt *c);
void push_crates(crypt *c, const kiln_character *walker, kiln_vec3 velocity);
void strike_crate(crypt *c, crate *box, kiln_vec3 impulse, kiln_vec3 at);
void draw_crates(crypt *c, float blend);

// ---- shots.c

typedef struct shot {
    const weapon *from;
    kiln_vec3 position, velocity;
    uint32_t first_step;
    bool is_players;
} shot;

// What lies first along a segment. It is a wall if it is neither a monster nor a crate.
typedef struct mark {
    bool is_hit;
    kiln_hit hit;
    monster *victim;
    crate *box;
} mark;

mark trace(crypt *c, kiln_segment segment, bool meets_monsters);
void shoot(crypt *c, const weapon *with, kiln_vec3 from, kiln_vec3 target, bool is_players);
void explode(crypt *c, const weapon *with, kiln_vec3 position);
void step_shots(crypt *c);
void draw_shots(crypt *c, float blend);

// ---- player.c

#define MOUSE_RADIANS 0.022f // for each unit of a mouse axis

typedef struct player {
    float most_health, speed, jump_speed, dash_speed, dash_interval, weak_spot;
    uint32_t most_bombs;
    const weapon *weapons[2];
    kiln_loaded_asset step_sound, hurt_sound, empty_sound, dash_sound;

    kiln_character body;
    kiln_vec3 walk, dash; // velocities
    kiln_vec3 eye, eye_before;
    float yaw, pitch, yaw_before, pitch_before;
    float health, least_health;
    float reloads[2], dash_left, grace_left; // seconds
    uint32_t bombs;
    const monster *in_sights;

    // Only for show. All but the first two die away.
    float strides, wound_yaw;
    float recoil, shake, wound, hit_mark, health_trail;
    bool was_weak_spot;
} player;

void load_player(crypt *c);
void step_player(crypt *c);
void hurt_player(crypt *c, float damage, kiln_vec3 source);

// ---- view.c: what the player sees of themselves

typedef struct hand {
    kiln_loaded_asset model, flash;
    kiln_vec3 grip, muzzle; // from the eye, and in the model
    kiln_vec3 lantern;      // its colour
    void *pose_memory;
    kiln_pose pose;
    uint32_t clip, last_shot; // a step, or 0 before the first
} hand;

void load_hand(crypt *c, const kiln_entity *entity);
kiln_view view_of_player(const crypt *c, float blend);
void draw_hand(crypt *c, const kiln_view *view, float blend);

// ---- pickups.c

typedef struct pickup {
    kiln_vec3 position, light;
    kiln_loaded_asset model, effect, sound;
    kiln_vec4 tint;
    const char *text;
    float scale, reach, health;
    uint32_t bombs, score;
    signals needs, gives;
    bool is_relic, is_taken;
} pickup;

void load_pickups(crypt *c);
bool is_of_use(const crypt *c, const pickup *item);
void step_pickups(crypt *c);
void draw_pickups(crypt *c, float blend);

// An effect that has always been running, such as a glint or a fuse. It may be none.
void draw_stream(const crypt *c, kiln_loaded_asset effect, const kiln_affine *place, uint32_t seed,
                 float blend);

// ---- quest.c

typedef struct objective {
    const char *text;
    kiln_vec3 position;
    signals done_by;
    float seconds; // allowed for it, or 0
} objective;

typedef struct quest {
    LIST_OF(objective, 16) objectives;
    uint32_t current;
    float seconds_spent; // on that one
    route_map route;     // to it
    signals given;

    float chain_seconds, chain_left;
    uint32_t chain, longest_chain, last_award;
    uint32_t score, kills, relics, all_relics;
    const char *notice;
    float notice_left;
    banner news;
} quest;

void load_quest(crypt *c);
void step_quest(crypt *c, standing *result);
bool has_happened(const crypt *c, signals all);
const objective *current_objective(const crypt *c); // or NULL, once the last is done
void count_kill(crypt *c, uint32_t score);
void notify(crypt *c, const char *text);

// ---- lamps.c, display.c and autoplay.c

void draw_lamps(crypt *c, const kiln_frame *frame);
void draw_display(void *state, const kiln_frame *frame);

typedef struct pilot {
    route_map route;
    const monster *foe;
    kiln_vec3 way;
    float seconds_stuck;
} pilot;

void autoplay(void *state);

struct crypt {
    game_round *round;
    kiln_world *world;
    kiln_physics *physics;
    kiln_error mistake;
    LIST_OF(word, 32) signal_names;

    LIST_OF(weapon, 32) weapons;
    LIST_OF(breed, 16) breeds;
    LIST_OF(room, 64) rooms;
    LIST_OF(doorway, 64) doors;
    LIST_OF(monster, 128) monsters;
    LIST_OF(crate, 128) crates;
    LIST_OF(pickup, 128) pickups;
    LIST_OF(shot, 128) shots;
    burst_pool bursts;

    floor_plan plan;
    route_map to_player;
    player player;
    hand hand;
    quest quest;
    pilot pilot;
};

#endif
