// The shell's internal state: command-line flags, the menus and the current round. Games include
// shell.h instead.
#ifndef GAME_APP_H
#define GAME_APP_H

#include "shell.h"

#include <kiln/flags.h>
#include <kiln/library.h>
#include <kiln/menu.h>

#include <time.h>

typedef struct game_flags {
    kiln_flags shared;
    char pack[1024];
    const char *level;
    uint32_t seed, draw_every;
    uint32_t quality; // 1 + a kiln_quality_level, or 0 for the player's setting
    bool has_seed, skip_title, autoplay, loop_rounds, print_report, time_frames;
} game_flags;

// Parses the command line. Returns an exit status, or -1 if the game should run.
int parse_game_flags(int argc, char **argv, const game_desc *game, game_flags *flags);

typedef struct app_state {
    const game_desc *game;
    game_flags flags;
    size_t allocated_bytes, renderer_bytes;
    size_t bytes_before_play, bytes_between_rounds; // allocated before the first and latest rounds
    kiln_library *library;
    kiln_settings *settings;
    kiln_stage *menu_stage; // keeps the assets loaded between rounds
    kiln_menu *menu;
    uint32_t pause_action;
    bool has_lost_focus; // latched until the next step, since some frames run none

    game_context context;
    void *state; // the game's own state; NULL between rounds
    round_result result;
    uint32_t rounds, steps_since_outcome;
} app_state;

// Returns an allocator that keeps its live total in `*allocated_bytes`.
kiln_allocator counting_allocator(size_t *allocated_bytes);

bool begin_round(app_state *app, bool is_title_screen, kiln_error *error);
void end_round(app_state *app);

// Runs one fixed step of the open menu, or of the round if there is none.
bool update_app(app_state *app, kiln_error *error);

// Copies the look speed and the quality setting into the game context.
void apply_settings(app_state *app);
// Writes the settings file, and prints a warning if that fails.
void save_settings(app_state *app);

enum { MAX_TIMED_FRAMES = 1 << 15 };

typedef struct frame_timer {
    double last_time;
    clock_t first_cpu_time, last_cpu_time; // of all threads
    float seconds[MAX_TIMED_FRAMES];
    size_t count;
} frame_timer;

void time_frame(frame_timer *timer, kiln_renderer *renderer, const kiln_tick *tick);
void print_frame_times(frame_timer *timer);

#endif
