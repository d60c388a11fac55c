// kiln-play. It uses only Kiln's public headers.
#ifndef KILN_PLAYER_H
#define KILN_PLAYER_H

#include "formats/compiler.h"

#include <kiln/debug_view.h>
#include <kiln/flags.h>
#include <kiln/kiln.h>
#include <kiln/library.h>
#include <kiln/menu.h>
#include <kiln/stage.h>

#include <stdio.h>

enum { EXIT_ASSET_FAILED = 1, EXIT_WRONG_USAGE = 2 };

// Prints one line, in which no name can command the terminal.
KILN_PRINTF(2, 3) void say(FILE *stream, const char *format, ...);

enum {
    SHOW_SKELETON = 1 << 0,
    SHOW_COLLISION = 1 << 1,
    SHOW_OCTREE = 1 << 2,
    SHOW_WIREFRAME = 1 << 3
};

enum { MAX_MOUNTS = 16 };

typedef struct settings {
    kiln_flags shared;
    const char *path, *asset, *clip, *sky, *view, *shaders;
    const char *mounts[MAX_MOUNTS];
    uint32_t mount_count;
    float time;
    bool at_rest, has_camera, has_sun, no_ground, no_shadows, watch, walk;
    float camera[6], sun[3];
    uint32_t lod, overlays;
    uint32_t quality, shading; // 1 + the choice, or 0
} settings;

// Returns an exit status, or -1 to go on.
int read_settings(int count, char **words, settings *chosen);

// All that comes from files. It is replaced as a whole when one of them changes.
typedef struct holdings {
    kiln_library *library;
    const kiln_asset *asset, *sky;
    kiln_gpu_asset *uploaded, *uploaded_sky;
    kiln_stage *stage;
    kiln_typeface *face;
    kiln_menu *menu;
    kiln_mixer *mixer;   // if it plays any of them
    char *poses;         // room for two
    const char *culprit; // after a failure, the file that `error` is about
    kiln_error error;
} holdings;

bool open_holdings(const settings *chosen, holdings *held);
bool upload_holdings(const settings *chosen, holdings *held, kiln_window *window);
void close_holdings(holdings *held);

typedef enum action {
    FORWARD,
    BACK,
    LEFT,
    RIGHT,
    RISE,
    SINK,
    HURRY,
    JUMP,
    DRAG,
    LOOK_LEFT,
    LOOK_RIGHT,
    LOOK_UP,
    LOOK_DOWN,
    DRAG_LEFT,
    DRAG_RIGHT,
    DRAG_UP,
    DRAG_DOWN,
    PREVIOUS,
    NEXT,
    FASTER,
    SLOWER,
    STEP_BACK,
    STEP_ON,
    REVERSE,
    REPEAT,
    SKELETON,
    COLLISION,
    OCTREE,
    SHALLOWER,
    DEEPER,
    DETAIL,
    FRAME,
    WALK,
    VIEW,
    QUALITY,
    WIREFRAME,
    HELP,
    ACTION_COUNT
} action;

enum {
    AXIS_AHEAD,
    AXIS_ACROSS,
    AXIS_UP,
    AXIS_TURN,
    AXIS_TILT,
    AXIS_DRAG_X,
    AXIS_DRAG_Y,
    AXIS_COUNT
};

typedef struct action_list {
    kiln_action actions[KILN_MAX_ACTIONS];
    char names[KILN_MAX_ACTIONS][48];
} action_list;

// The player's own actions, and those of some game that a menu binds. They are kept in `list`.
kiln_input_map map_input(action_list *list, const kiln_asset *asset);

// A camera that circles a point.
typedef struct orbit {
    kiln_vec3 target;
    float distance, yaw, pitch;
} orbit;

orbit orbit_framing(kiln_bounds bounds, float aspect);
orbit orbit_between(kiln_vec3 eye, kiln_vec3 target);
void orbit_steer(orbit *camera, const kiln_tick *tick);
void orbit_step(orbit *camera, const kiln_input *input);
kiln_view orbit_view(const orbit *camera);

// Someone who flies or walks through a scene.
typedef struct visitor {
    uint32_t camera; // the scene's that is looked through, or KILN_NONE
    kiln_view lens;
    kiln_vec3 eye, eye_before;
    kiln_vec2 turn, turn_before; // yaw and pitch
    kiln_character body;
    bool walks;
} visitor;

typedef struct player {
    settings chosen;
    holdings held;
    action_list actions;
    kiln_window *window;
    kiln_tick tick;
    double seconds;
    bool shows_help;
    orbit camera;
    visitor guest;

    // For a model.
    kiln_pose pose, scratch;
    kiln_crossfader fader;
    kiln_ground ground;
    bool is_paused, has_hit;
    kiln_hit hit;
    uint32_t octree_depth;
} player;

// How one kind of asset is shown. Any function but `draw` may be NULL.
typedef struct show {
    // `old` is the asset that this one replaces, or NULL at the start. Only then may it fail.
    bool (*begin)(player *p, const kiln_asset *old, kiln_error *error);
    void (*step)(player *p, const kiln_input *input);
    void (*draw)(player *p, kiln_renderer *renderer); // it begins the frame
    const char *keys;
} show;

extern const show MODEL_SHOW, SCENE_SHOW;
const show *show_for(const kiln_asset *asset);

// Gives a frame its size and quality, and begins it.
void begin_frame(const player *p, kiln_frame *frame);

// The frame of an asset that is shown alone, and its sun.
kiln_frame studio_frame(const player *p);
void begin_studio(const player *p, kiln_frame *frame, kiln_shadow_kind shadows, float size);

// From --camera, or else framing a box.
void aim_orbit(player *p, kiln_bounds bounds);

// What the camera frames: the model throughout the clip that is playing.
kiln_bounds shown_bounds(const player *p);
void draw_overlays(const player *p, kiln_renderer *renderer);

// With --watch and --shaders. A failure is a warning, and what is shown stays.
void reload_assets(player *p);
void reload_shaders(player *p);

#endif
