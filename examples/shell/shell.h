// The framework that the example games share: command-line flags, pack loading, settings, menus and
// the fixed-timestep main loop.
//
// A game's level is the start scene of its pack. The scene needs an entity of type "game" with the
// properties `name` (the game's name) and `menu` (an asset). The assets `music`, `move-sound`,
// `accept-sound`, `win-sound` and `lose-sound` are optional. The menu needs the pages "title",
// "pause" and "end", as in assets_src/interface/game.menu.yaml.
#ifndef GAME_SHELL_H
#define GAME_SHELL_H

#include "aim_math.h"

#include <kiln/kiln.h>
#include <kiln/stage.h>
#include <kiln/window.h>

#include <stdio.h>

#define TWO_PI 6.2831853f

// Has the compiler check a function's printf format, if it can. The arguments are the positions,
// from 1, of the format and of the first value.
#ifdef __GNUC__
#define PRINTF_FORMAT(string, first) __attribute__((format(printf, string, first)))
#else
#define PRINTF_FORMAT(string, first)
#endif

// The engine services that a game uses. Each round starts with a zeroed game state and a new stage,
// which is the running instance of the scene.
typedef struct game_context {
    const kiln_asset *scene;
    const kiln_entity *game_entity; // the entity of type "game"
    kiln_stage *stage;
    kiln_window *window;
    kiln_renderer *renderer;
    kiln_input *input;
    kiln_mixer *mixer;
    const kiln_typeface *typeface;
    kiln_allocator allocator; // use it for every allocation, so that --report shows leaks
    uint64_t random_state;    // only for random_range, so that a round can be replayed
    uint32_t steps;           // fixed steps since the round began
    kiln_vec2 look_speed;     // yaw and pitch sensitivity; negative y inverts the pitch
    kiln_quality_level quality;
    bool is_title_screen; // the level is only a background for the title menu
} game_context;

typedef enum outcome { PLAYING, WON, LOST } outcome;

typedef struct round_result {
    outcome outcome;
    uint32_t score;
    char summary[160]; // for the end screen
} round_result;

// A game's description and callbacks. Each callback receives the game's state.
typedef struct game_desc {
    const char *name; // "space" for kiln-space and space.kpak
    const char *title;
    kiln_input_map input; // it must have an action "pause"
    size_t state_size;
    uint32_t max_software_height; // render height limit at low quality with no GPU

    bool (*init)(void *state, game_context *context, kiln_error *error);
    void (*shutdown)(void *state); // also called after `init` fails; may be NULL

    // Runs one fixed step of gameplay, after the stage has stepped. To keep replays deterministic,
    // it must depend only on the state, the context and the input.
    void (*update)(void *state, round_result *result);

    // With --autoplay, this runs before each step and sets the input with kiln_drive_action.
    void (*autoplay)(void *state);

    // Sets the camera in `frame`, calls kiln_begin_frame and draws the world. The frame's size,
    // render settings and quality are already set. On the title screen its view is the scene's
    // first camera, and `update` is not called. `blend` interpolates from the previous step (0) to
    // the latest (1).
    void (*draw)(void *state, kiln_frame *frame, float blend);
    void (*draw_hud)(void *state, const kiln_frame *frame);

    // Prints the gameplay state as `name value` lines, for --report.
    void (*report)(const void *state, FILE *stream);
} game_desc;

// Runs the game until it quits, and returns the exit status.
int run_game(int argc, char **argv, const game_desc *game);

// Returns the time from the start of `step` to the interpolated moment being drawn.
float seconds_since(const game_context *context, uint32_t step, float blend);

// Returns a uniform random number in [min, max).
float random_range(game_context *context, float min, float max);
kiln_vec3 random_direction(game_context *context);

// Returns the asset that an entity's property refers to, or a zeroed struct if there is none.
kiln_loaded_asset get_asset_property(const game_context *context, const kiln_entity *entity,
                                     const char *name);

#endif
