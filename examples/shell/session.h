#ifndef GAME_SESSION_H
#define GAME_SESSION_H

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
    uint32_t effects; // 1 + a kiln_quality_level, or 0 for the player's setting
    bool has_seed, plays, autoplays, goes_on, reports, times;
} game_flags;

// Returns an exit status, or -1 to go on.
int read_game_flags(int count, char **words, const game *which, game_flags *flags);

typedef struct session {
    const game *which;
    game_flags flags;
    size_t bytes_held, renderer_bytes;
    size_t bytes_before_play, bytes_between_rounds; // held before the first round, and the latest
    kiln_library *library;
    kiln_settings *settings;
    kiln_stage *lobby; // it holds the assets between rounds
    kiln_menu *menu;
    uint32_t pause_action;
    bool has_lost_focus; // it waits for a step, which not every frame has

    game_round round;
    void *state; // NULL between rounds
    standing result;
    uint32_t rounds, steps_since_verdict;
} session;

// An allocator that keeps the total of what it has given out and not had back.
kiln_allocator counting_allocator(size_t *bytes_held);

bool begin_round(session *s, bool is_backdrop, kiln_error *error);
void end_round(session *s);

// One step of the menus, or of the round.
bool step_session(session *s, kiln_error *error);

void read_settings(session *s); // into the round
void save_settings(session *s); // a failure is a warning

enum { MAX_TIMED_FRAMES = 1 << 15 };

typedef struct stopwatch {
    double last;
    clock_t first_processor_time, last_processor_time; // of all threads
    float seconds[MAX_TIMED_FRAMES];
    size_t count;
} stopwatch;

void time_frame(stopwatch *watch, kiln_renderer *renderer, const kiln_tick *tick);
void print_times(stopwatch *watch);

#endif
