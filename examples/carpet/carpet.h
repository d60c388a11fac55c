// The state of a round, and what its parts ask of one another. Lengths are metres and times
// seconds.
#ifndef CARPET_H
#define CARPET_H

#include "hud.h"
#include "lore.h"

#define STEP KILN_STEP_SECONDS
#define EACH(type, it, array)                                                                      \
    for (type *it = (array); it < (array) + sizeof(array) / sizeof *(array); it++)

// A spell's own action has the number of its spell_name.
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
#define TURN_RATE 2.2f // radians a second, for a stick pushed all the way

// Collision layers. The one between them has the palms, which stop only the carpet.
enum { SCENERY = 1 << 0, TOWERS = 1 << 2 };

// What is blended between steps to draw the rider and place the camera.
typedef struct bearing {
    kiln_vec3 position, eye;
    float yaw, pitch, bank;
} bearing;

typedef struct rider {
    bearing now, before;
    kiln_vec3 velocity;
    float health, mana;
    spell_name chosen;
    float ready_in[SPELL_COUNT], lasts[SPELL_COUNT];
    bearing mark; // where the last teleport left from
    bool has_mark;
} rider;

// Wyverns never WATCH, RELOAD or become RUINED, and towers never PATROL, CHASE, EVADE or RAID.
typedef enum behaviour {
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
    BEHAVIOUR_COUNT
} behaviour;

typedef struct enemy {
    const breed *breed;
    behaviour state;
    float seconds; // in that state
    float health;
    float flash;                // from 1 down to 0, after a hit
    kiln_vec3 position, before; // of its centre
    kiln_vec3 heading;
    uint32_t shots; // so far in this attack

    // A wyvern's.
    const struct enemy *home; // the tower that it guards, or NULL
    kiln_vec3 velocity, goal;
    float bank;
    bool attacks_palace;
    kiln_crossfader fader;
    kiln_pose pose, scratch;

    // A tower's.
    kiln_body body;
    const breed *brood;
    uint32_t guards;
    float hatch_seconds, hatch_in;
    bool is_shaken; // the latest quake has passed it
} enemy;

typedef struct missile {
    const missile_kind *kind; // NULL in a free slot
    kiln_vec3 position, before, heading;
    float age, life, damage, homing;
    bool is_hostile;
    spell_name spell; // that sent it or turned it back, unless it is hostile
    enemy *other;     // who shot a hostile one, or whom the rider's follows; may be NULL
} missile;

typedef struct orb {
    kiln_vec3 position, before, velocity;
    float left; // seconds; none in a free slot
} orb;

// A number that floats up from a hit.
typedef struct popup {
    kiln_vec3 position;
    uint32_t amount, color, first_step;
} popup;

enum { MAX_ENEMIES = 48, MAX_MISSILES = 96, MAX_ORBS = 48, MAX_POPUPS = 24, MAX_LEAPS = 8 };

// What is only seen and heard. Times are the steps at which things last happened, or 0 for never.
typedef struct show {
    burst_pool bursts;
    popup popups[MAX_POPUPS];
    uint32_t popup_count;
    banner banner;
    const char *notice; // why a spell was refused, or NULL for the hint of the chosen one
    kiln_vec3 bolt[MAX_LEAPS + 2], wound_from;
    uint32_t bolt_points;
    uint32_t noticed, struck, hit, wounded, besieged;
    float shake, health_trail, widening;
    kiln_voice wind;
    kiln_gpu_asset *map;
    bool is_map_drawn;
    kiln_pose rider_pose, orb_pose;
} show;

typedef struct tally {
    uint32_t entered[2][BEHAVIOUR_COUNT]; // by wyverns, and by towers
    uint32_t casts[SPELL_COUNT], hits[SPELL_COUNT];
    float damage[SPELL_COUNT];
    uint32_t kills, orbs;
    float least_health;
} tally;

typedef struct siege {
    game_round *round;
    kiln_world *world;
    lore lore;
    char *poses; // two for each enemy, and then the rider's and the orbs'
    size_t pose_size;

    rider rider;
    enemy enemies[MAX_ENEMIES];
    missile missiles[MAX_MISSILES];
    orb orbs[MAX_ORBS];
    enemy *marked;                   // what the crosshair has picked, or NULL
    const enemy *boss, *last_fallen; // the finale while it lives, and the tower that it comes from
    kiln_vec3 epicentre;
    float palace_health, raid_in, chain_left;
    uint32_t towers, towers_standing, chain, score;
    bool is_boss_slain, is_over;

    show show;
    tally tally;
} siege;

// geometry.c
kiln_vec3 ahead_of(const bearing *b);
kiln_vec3 right_of(const bearing *b);
float level_distance(kiln_vec3 a, kiln_vec3 b);
float eased(float value, float goal, float rate);   // for one step
float floor_under(const siege *s, kiln_vec3 point); // the land or the sea
bool is_in_sight(const siege *s, kiln_vec3 from, kiln_vec3 to);
// Whether the way is blocked by those layers or by the sea. If so it is cut short there.
bool stop_short(const siege *s, kiln_segment *way, uint32_t layers);

// rider.c
void begin_rider(siege *s);
void step_rider(siege *s);
void place_rider(siege *s, bearing where);
void hurt_rider(siege *s, float damage, kiln_vec3 from);
bool is_at_palace(const siege *s);
float haste_of(const siege *s); // a factor

// aim.c
void mark_enemy(siege *s);
kiln_vec3 aim_point(const siege *s, const spell *what, kiln_vec3 from);

// spells.c
void step_spells(siege *s);
bool can_afford(const siege *s, spell_name name); // in mana and in time

// missiles.c
void launch(siege *s, missile what, kiln_vec3 target);
void step_missiles(siege *s);

// enemies.c
enemy *spawn_enemy(siege *s, const breed *kind, kiln_vec3 position); // NULL if there is no room
void enter(siege *s, enemy *e, behaviour state);
void hurt_enemy(siege *s, enemy *e, float damage, spell_name by);
bool fire_volley(siege *s, enemy *e); // true once the last shot has gone
bool is_alive(const enemy *e);
bool is_raiding(const enemy *e);
bool has_thawed(const siege *s, const enemy *e);
kiln_affine place_of_enemy(const enemy *e, float blend);
void step_enemies(siege *s);

// wyvern.c
enemy *hatch_wyvern(siege *s, const breed *kind, const enemy *tower);
void animate_wyvern(enemy *e);
void step_wyvern(siege *s, enemy *e);

// tower.c
bool raise_towers(siege *s, kiln_error *error);
void step_tower(siege *s, enemy *e);

// orbs.c
void drop_orbs(siege *s, kiln_vec3 position, uint32_t count);
void step_orbs(siege *s);

// campaign.c
void begin_campaign(siege *s);
const enemy *next_goal(const siege *s); // the boss or the nearest tower, or NULL
void reward_kill(siege *s, const enemy *e);
void hurt_palace(siege *s, float damage);
void step_campaign(siege *s, standing *result);

// feedback.c
void play_cue(siege *s, const cue *what, kiln_vec3 position);
void pop_up(siege *s, kiln_vec3 position, float amount, uint32_t color);
void give_notice(siege *s, const char *text);
float fading(const siege *s, uint32_t since, float seconds); // from 1 down to 0
void step_feedback(siege *s);

// minimap.c
bool begin_minimap(siege *s, kiln_error *error);
void draw_minimap(siege *s, const hud *h);

// display.c and spell_bar.c
#define GOLD 0xffd060ffu
#define RED 0xff6c60ffu
#define ORANGE 0xffa030ffu
#define BLUE 0x58b4ffffu
#define GREEN 0x70e080ffu
#define VIOLET 0xe090ffffu
#define WHITE 0xffffffffu
uint32_t color_of_enemy(const enemy *e);
void draw_spell_bar(const siege *s, const hud *h);

// For the shell.
void draw_siege(void *state, kiln_frame *frame, float blend);
void draw_siege_hud(void *state, const kiln_frame *frame);
void fly_by_itself(void *state);
void report_siege(const void *state, FILE *stream);

#endif
