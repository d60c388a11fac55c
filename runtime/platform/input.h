// The private state of kiln_input.
#ifndef KILN_INPUT_PRIVATE_H
#define KILN_INPUT_PRIVATE_H

#include "runtime/platform/tokenizer.h"

#include <kiln/input.h>

#include <stdio.h>

// The input of one step is one number per channel. The first channels are the controls.
enum {
    CHANNEL_POINTER = KILN_CONTROL_END, // x and y
    CHANNEL_FRAME = CHANNEL_POINTER + 2,
    CHANNEL_ACTIONS = CHANNEL_FRAME + 2,
    CHANNEL_COUNT = CHANNEL_ACTIONS + KILN_MAX_ACTIONS,
};

enum { QUEUE_SIZE = 256, MAX_INPUT_VALUE = 100000, MAX_NAME_LENGTH = 40, REPLAY_FORMAT = 1 };

typedef struct input_state {
    int32_t values[CHANNEL_COUNT]; // fixed point: FIXED_ONE is 1.0
} input_state;

typedef struct input_change {
    uint32_t channel;
    int32_t value;
} input_change;

typedef struct replay_change {
    uint32_t step, release_step; // the value returns to 0 at release_step, if nonzero
    input_change change;
} replay_change;

typedef struct input_replay {
    replay_change *changes;
    uint32_t count, next, step, length;
    bool bindings_off; // the replay sets actions directly, and bindings are ignored
    input_state state;
    uint32_t release_step[CHANNEL_COUNT];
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
    input_state devices; // the device state, without the changes still queued
    input_change queue[QUEUE_SIZE];
    uint32_t queued;
    kiln_vec2 motion;
    bool is_driven[KILN_MAX_ACTIONS];
    int32_t driven[KILN_MAX_ACTIONS];

    input_replay replay;
    input_recording recording;
};

static inline bool is_down(int32_t value) { return value >= FIXED_ONE / 2; }

bool kiln_is_control(kiln_control control);

// Fills `now` from the replay, and advances the replay by one step.
void kiln_replay_step(kiln_input *input);
void kiln_record_step(kiln_input *input);

#endif
