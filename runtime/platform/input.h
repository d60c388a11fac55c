#ifndef KILN_INPUT_PRIVATE_H
#define KILN_INPUT_PRIVATE_H

#include "runtime/platform/words.h"

#include <kiln/input.h>

#include <stdio.h>

// All that a step's input is: one number for each channel. The controls come first.
enum {
    CHANNEL_POINTER = KILN_CONTROL_END, // x and y
    CHANNEL_FRAME = CHANNEL_POINTER + 2,
    CHANNEL_ACTIONS = CHANNEL_FRAME + 2,
    CHANNEL_COUNT = CHANNEL_ACTIONS + KILN_MAX_ACTIONS,
};

enum { QUEUE_SIZE = 256, LARGEST_VALUE = 100000, LONGEST_NAME = 40, REPLAY_FORMAT = 1 };

typedef struct input_state {
    int32_t values[CHANNEL_COUNT]; // in UNITs
} input_state;

typedef struct input_change {
    uint32_t channel;
    int32_t value;
} input_change;

typedef struct replay_change {
    uint32_t step, until; // it goes back to 0 at `until`, unless that is 0
    input_change change;
} replay_change;

typedef struct input_replay {
    replay_change *changes;
    uint32_t count, next, step, length;
    bool unbound; // its controls do not work actions, which it gives itself
    input_state state;
    uint32_t until[CHANNEL_COUNT];
} input_replay;

typedef struct input_recording {
    FILE *file;
    uint32_t step;
    input_state written;
} input_recording;

struct kiln_input {
    kiln_input_map map;
    kiln_allocator allocator;
    uint16_t bindings[KILN_MAX_ACTIONS][KILN_MAX_BINDINGS];
    uint32_t key_characters[KILN_CONTROL_MOUSE_LEFT];

    input_state now, before;
    input_state devices; // as far as the queue has been taken
    input_change queue[QUEUE_SIZE];
    uint32_t queued;
    kiln_vec2 motion;
    bool is_driven[KILN_MAX_ACTIONS];
    int32_t driven[KILN_MAX_ACTIONS];

    input_replay replay;
    input_recording recording;
};

static inline bool is_down(int32_t value) { return value >= UNIT / 2; }

bool kiln_is_control(kiln_control control);

// Fills `now` from the replay, and moves that on.
void kiln_replay_step(kiln_input *input);
void kiln_record_step(kiln_input *input);

#endif
