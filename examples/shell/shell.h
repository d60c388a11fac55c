// What the games share: flags, the pack, settings, the menus round a game, and the main loop.
//
// A game is the start scene of its pack. That has an entity of the type "game", whose property
// `name` is the game's, and whose `menu` is an asset, as may be `music`, `move-sound`,
// `accept-sound`, `win-sound` and `lose-sound`. The menu has the pages "title", "pause" and "end"
// of assets_src/interface/game.menu.yaml.
#ifndef GAME_SHELL_H
#define GAME_SHELL_H

#include "steering.h"

#include <kiln/kiln.h>
#include <kiln/stage.h>
#include <kiln/window.h>

#include <stdio.h>

#define FULL_TURN 6.2831853f

// What a game is given. All of it is made anew for each round, and the game's state is zeroed.
typedef struct game_round {
    const kiln_asset *scene;
    const kiln_entity *rules; // the entity "game"
    kiln_stage *stage;
    kiln_window *window;
    kiln_renderer *renderer;
    kiln_input *input;
    kiln_mixer *mixer;
    const kiln_typeface *face;
    kiln_allocator allocator; // use it for everything, so that growth shows
    uint64_t random;          // for random_between alone, so that a round can be replayed
    uint32_t steps;           // since it began
    kiln_vec2 look_speed;     // the player's factors for turning and tilting; the second may invert
    kiln_quality_level effects;
    bool is_backdrop; // behind the title
} game_round;

typedef enum verdict { PLAYING, WON, LOST } verdict;

typedef struct standing {
    verdict verdict;
    uint32_t score;
    char summary[160]; // for the end screen
} standing;

typedef struct game {
    const char *name; // "space", of kiln-space and space.kpak
    const char *title;
    kiln_input_map input; // it must have an action "pause"
    size_t state_size;
    uint32_t software_rows; // the most that the view has, at the low setting with no GPU

    bool (*begin)(void *state, game_round *round, kiln_error *error);
    void (*end)(void *state); // also after `begin` has failed; may be NULL

    // One step of play, after the stage's. It must depend on nothing but the round and its input.
    void (*step)(void *state, standing *result);

    // Plays by kiln_drive_action, before each step: for --autoplay.
    void (*autoplay)(void *state);

    // `frame` has its size, look and quality. The game gives it a view, and begins it. Behind the
    // title it has the view of the scene's first camera already, and there are no steps.
    void (*draw)(void *state, kiln_frame *frame, float blend);
    void (*draw_hud)(void *state, const kiln_frame *frame);

    // Lines of `name value`, that between them hold all that matters of the state. For --report.
    void (*report)(const void *state, FILE *stream);
} game;

// Returns the exit status.
int run_game(int count, char **words, const game *which);

// From the start of a step to the moment that a frame shows.
float seconds_since(const game_round *round, uint32_t step, float blend);

// Evenly from `low` up to `high`.
float random_between(game_round *round, float low, float high);
kiln_vec3 random_direction(game_round *round);

// The asset of an entity's property. Zeroed if it has none.
kiln_loaded_asset asset_property(const game_round *round, const kiln_entity *entity,
                                 const char *name);

#endif
