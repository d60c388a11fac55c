// Input for a fixed time step: keys, mouse and gamepad bound to named actions, with recording and
// replay. It needs no window, but kiln_window_input returns one that receives the window's events.
//
//     enum { LEFT, RIGHT, JUMP };
//     static const kiln_action actions[] = {{"left", "key:a pad:left_stick_left"},
//                                           {"right", "key:d pad:left_stick_right"},
//                                           {"jump", "key:space pad:a"}};
//     static const kiln_axis axes[] = {{"walk", LEFT, RIGHT}};
//     ...
//     kiln_input_step(input);
//     if (kiln_action_pressed(input, JUMP)) jump();
//     walk(kiln_axis_value(input, 0));
#ifndef KILN_INPUT_H
#define KILN_INPUT_H

#include <kiln/asset.h>
#include <kiln/settings.h>

KILN_BEGIN_DECLS

typedef struct kiln_input kiln_input;

// A key, button or stick direction. Its value is 0 or more, and it counts as down from 0.5. A key
// is its USB usage number, which is also SDL's scancode: a physical position, whatever the layout.
typedef enum kiln_control {
    KILN_CONTROL_NONE,
    KILN_CONTROL_A = 4,  // to Z, in order
    KILN_CONTROL_1 = 30, // to 9, and then 0
    KILN_CONTROL_ENTER = 40,
    KILN_CONTROL_ESCAPE,
    KILN_CONTROL_BACKSPACE,
    KILN_CONTROL_TAB,
    KILN_CONTROL_SPACE,
    KILN_CONTROL_F1 = 58, // to F12
    KILN_CONTROL_DELETE = 76,
    KILN_CONTROL_RIGHT = 79,
    KILN_CONTROL_LEFT,
    KILN_CONTROL_DOWN,
    KILN_CONTROL_UP,
    KILN_CONTROL_KEYPAD_ENTER = 88,

    KILN_CONTROL_MOUSE_LEFT = 256,
    KILN_CONTROL_MOUSE_MIDDLE,
    KILN_CONTROL_MOUSE_RIGHT,
    KILN_CONTROL_MOUSE_BACK,
    KILN_CONTROL_MOUSE_FORWARD,
    KILN_CONTROL_WHEEL_UP,
    KILN_CONTROL_WHEEL_DOWN,
    KILN_CONTROL_MOVE_LEFT, // mouse movement in a step / KILN_MOUSE_TRAVEL; unbounded
    KILN_CONTROL_MOVE_RIGHT,
    KILN_CONTROL_MOVE_UP,
    KILN_CONTROL_MOVE_DOWN,

    KILN_CONTROL_PAD_A = 272,
    KILN_CONTROL_PAD_B,
    KILN_CONTROL_PAD_X,
    KILN_CONTROL_PAD_Y,
    KILN_CONTROL_PAD_BACK,
    KILN_CONTROL_PAD_GUIDE,
    KILN_CONTROL_PAD_START,
    KILN_CONTROL_PAD_LEFT_STICK,
    KILN_CONTROL_PAD_RIGHT_STICK,
    KILN_CONTROL_PAD_LEFT_SHOULDER,
    KILN_CONTROL_PAD_RIGHT_SHOULDER,
    KILN_CONTROL_PAD_UP,
    KILN_CONTROL_PAD_DOWN,
    KILN_CONTROL_PAD_LEFT,
    KILN_CONTROL_PAD_RIGHT,
    KILN_CONTROL_PAD_LEFT_TRIGGER,
    KILN_CONTROL_PAD_RIGHT_TRIGGER,
    KILN_CONTROL_LEFT_STICK_LEFT,
    KILN_CONTROL_LEFT_STICK_RIGHT,
    KILN_CONTROL_LEFT_STICK_UP,
    KILN_CONTROL_LEFT_STICK_DOWN,
    KILN_CONTROL_RIGHT_STICK_LEFT,
    KILN_CONTROL_RIGHT_STICK_RIGHT,
    KILN_CONTROL_RIGHT_STICK_UP,
    KILN_CONTROL_RIGHT_STICK_DOWN,
    KILN_CONTROL_END
} kiln_control;

enum {
    KILN_MAX_ACTIONS = 128,
    KILN_MAX_BINDINGS = 4,  // per action
    KILN_MOUSE_TRAVEL = 10, // mouse counts per step that equal full stick deflection
};

typedef struct kiln_control_text {
    char text[32];
} kiln_control_text;

// Convert between controls and names such as "key:w" or "pad:a", which docs/platform.md lists.
kiln_control_text kiln_control_name(kiln_control control); // empty for an invalid control
kiln_control kiln_find_control(const char *name, kiln_error *error);

// Returns a name for display, such as "Left shift". Letters follow the keyboard layout.
kiln_control_text kiln_control_label(const kiln_input *input, kiln_control control);

// A named action. A name has up to 40 lower-case letters, digits, - and _.
typedef struct kiln_action {
    const char *name;
    const char *controls; // default bindings, separated by spaces; may be NULL
} kiln_action;

// An axis is the value of the `positive` action minus that of the `negative` action.
typedef struct kiln_axis {
    const char *name;
    uint32_t negative, positive;
} kiln_axis;

// Actions and axes are identified by their indices in these arrays, which must outlive the input.
typedef struct kiln_input_map {
    const kiln_action *actions;
    const kiln_axis *axes;
    uint32_t action_count, axis_count;
    uint64_t reserved[4];
} kiln_input_map;

// Creates an input. `map` and `allocator` may be NULL.
kiln_input *kiln_input_create(const kiln_input_map *map, const kiln_allocator *allocator,
                              kiln_error *error);
void kiln_input_destroy(kiln_input *input); // ends any recording; accepts NULL

// Call this once before each time step. A control is pressed or released at most once per step, and
// further changes are queued, so no press is lost or seen twice.
void kiln_input_step(kiln_input *input);

// Returns an action's analogue value in this step, which is 0 or more.
float kiln_action_value(const kiln_input *input, uint32_t action);

// Returns whether an action is down in this step.
bool kiln_action_held(const kiln_input *input, uint32_t action);

// Returns whether an action went down in this step.
bool kiln_action_pressed(const kiln_input *input, uint32_t action);

// Returns whether an action went up in this step.
bool kiln_action_released(const kiln_input *input, uint32_t action);

// Returns the value of an axis's positive action minus that of its negative action.
float kiln_axis_value(const kiln_input *input, uint32_t axis);

// Returns the index of the action with this name, or KILN_NONE and an error.
uint32_t kiln_find_action(const kiln_input *input, const char *name, kiln_error *error);

// Returns a control's analogue value in this step, which is 0 or more.
float kiln_control_value(const kiln_input *input, kiln_control control);

// Returns whether a control is down in this step.
bool kiln_control_held(const kiln_input *input, kiln_control control);

// Returns whether a control went down in this step.
bool kiln_control_pressed(const kiln_input *input, kiln_control control);

// The pointer, in pixels from the top left of the frame. In a replay, this is the recorded frame.
typedef struct kiln_pointer {
    kiln_vec2 position, frame_size;
    bool moved;
    uint32_t reserved[3];
} kiln_pointer;

// Returns the mouse pointer's state in this step.
kiln_pointer kiln_input_pointer(const kiln_input *input);

// For bots: overrides an action or an axis for the next step only. The value is recorded.
void kiln_drive_action(kiln_input *input, uint32_t action, float value);
void kiln_drive_axis(kiln_input *input, uint32_t axis, float value);

// For programs that read devices themselves. A control keeps its value until it is fed another.
void kiln_feed_control(kiln_input *input, kiln_control control, float value);
void kiln_feed_motion(kiln_input *input, kiln_vec2 counts);
void kiln_feed_pointer(kiln_input *input, kiln_vec2 position, kiln_vec2 frame_size);
void kiln_feed_key_character(kiln_input *input, kiln_control key, uint32_t character);

// Returns the control in one of an action's slots, or KILN_CONTROL_NONE if the slot is empty.
kiln_control kiln_get_binding(const kiln_input *input, uint32_t action, uint32_t slot);

// Replaces the action's first binding on the same device, counting keyboard and mouse as one
// device. If another action used that control, it gets the replaced one.
void kiln_rebind(kiln_input *input, uint32_t action, kiln_control control);

// Replaces all of an action's bindings, written as in kiln_action.
bool kiln_bind(kiln_input *input, uint32_t action, const char *controls, kiln_error *error);
void kiln_reset_bindings(kiln_input *input);

// Load and store bindings as settings named "bind.ACTION". An invalid setting is ignored.
void kiln_load_bindings(kiln_input *input, const kiln_settings *settings);
void kiln_store_bindings(const kiln_input *input, kiln_settings *settings);

// Starts a replay, which replaces device input from the next step until it ends. A syntax error
// gives KILN_ERROR_DAMAGED, with a message that starts with "LINE:COLUMN: ".
bool kiln_replay_file(kiln_input *input, const char *path, kiln_error *error);
bool kiln_replay_text(kiln_input *input, const void *text, size_t size, kiln_error *error);
uint32_t kiln_replay_steps_left(const kiln_input *input);

// Records every following step as a replay. kiln_end_recording returns false if a write failed.
bool kiln_begin_recording(kiln_input *input, const char *path, kiln_error *error);
bool kiln_end_recording(kiln_input *input, kiln_error *error);

KILN_END_DECLS

#endif
