// Turns queued device events into the input state of each time step.
#include "runtime/platform/input.h"

#include "runtime/core/nearest.h"

#include <kiln/math.h>

#include <string.h>

static const char *name_at(const kiln_input_map *map, uint32_t index) {
    return index < map->action_count ? map->actions[index].name
                                     : map->axes[index - map->action_count].name;
}

static bool validate_map(const kiln_input_map *map, kiln_error *error) {
    if (map->action_count > KILN_MAX_ACTIONS || map->axis_count > KILN_MAX_ACTIONS)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "there are more than %d actions or axes",
                         KILN_MAX_ACTIONS);
    for (uint32_t i = 0; i < map->action_count + map->axis_count; i++) {
        const char *name = name_at(map, i) ? name_at(map, i) : "";
        if (!kiln_is_valid_name(name, MAX_NAME_LENGTH, "-_"))
            return kiln_fail(error, KILN_ERROR_ARGUMENT,
                             "\"%s\" is not 1 to %d lower-case letters, digits, - and _", name,
                             MAX_NAME_LENGTH);
        for (uint32_t j = 0; j < i; j++)
            if (strcmp(name, name_at(map, j)) == 0)
                return kiln_fail(error, KILN_ERROR_ARGUMENT,
                                 "two actions or axes are called \"%s\"", name);
    }
    for (uint32_t i = 0; i < map->axis_count; i++)
        if (map->axes[i].negative >= map->action_count ||
            map->axes[i].positive >= map->action_count)
            return kiln_fail(error, KILN_ERROR_ARGUMENT, "axis \"%s\" refers to no action",
                             map->axes[i].name);
    return true;
}

kiln_input *kiln_input_create(const kiln_input_map *map, const kiln_allocator *allocator,
                              kiln_error *error) {
    kiln_allocator resolved = allocator ? *allocator : (kiln_allocator){0};
    if (map && !validate_map(map, error)) return NULL;
    kiln_input *input = kiln_allocate(&resolved, sizeof *input, error);
    if (!input) return NULL;
    input->allocator = resolved;
    if (map) input->map = *map;
    for (uint32_t i = 0; i < input->map.action_count; i++)
        if (!kiln_bind(input, i, input->map.actions[i].controls, error)) {
            kiln_input_destroy(input);
            return NULL;
        }
    return input;
}

void kiln_input_destroy(kiln_input *input) {
    if (!input) return;
    kiln_end_recording(input, NULL);
    kiln_release(input->allocator, input->replay.changes);
    kiln_release(input->allocator, input);
}

static int32_t to_fixed(float value, float min_value) {
    return isnan(value)
               ? 0
               : (int32_t)lround((double)kiln_clamp(value, min_value, MAX_INPUT_VALUE) * FIXED_ONE);
}

static void apply_queued_changes(kiln_input *input, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        input->devices.values[input->queue[i].channel] = input->queue[i].value;
    input->queued -= count;
    memmove(input->queue, input->queue + count, input->queued * sizeof *input->queue);
}

static void enqueue(kiln_input *input, uint32_t channel, int32_t value) {
    if (input->queued == QUEUE_SIZE) apply_queued_changes(input, 1);
    input->queue[input->queued++] = (input_change){channel, value};
}

// Presses and releases are queued, to keep their order. Other changes overwrite the last value.
void kiln_feed_control(kiln_input *input, kiln_control control, float value) {
    if (!kiln_is_control(control)) return;
    int32_t fixed = to_fixed(value, 0), *latest = &input->devices.values[control];
    for (uint32_t i = 0; i < input->queued; i++)
        if (input->queue[i].channel == control) latest = &input->queue[i].value;
    if (is_down(*latest) == is_down(fixed))
        *latest = fixed;
    else
        enqueue(input, control, fixed);
}

void kiln_feed_motion(kiln_input *input, kiln_vec2 counts) {
    input->motion.x += counts.x;
    input->motion.y += counts.y;
}

// Pointer moves are queued too, so that a click is seen at the position where it happened.
void kiln_feed_pointer(kiln_input *input, kiln_vec2 position, kiln_vec2 frame_size) {
    input->devices.values[CHANNEL_FRAME] = to_fixed(frame_size.x, 0);
    input->devices.values[CHANNEL_FRAME + 1] = to_fixed(frame_size.y, 0);
    if (input->queued >= 2 && input->queue[input->queued - 1].channel == CHANNEL_POINTER + 1)
        input->queued -= 2;
    enqueue(input, CHANNEL_POINTER, to_fixed(position.x, -MAX_INPUT_VALUE));
    enqueue(input, CHANNEL_POINTER + 1, to_fixed(position.y, -MAX_INPUT_VALUE));
}

// Marks a control and its actions as changed in this step. Returns false if one of them had already
// changed, in which case this change must wait for the next step.
static bool mark_changed(const kiln_input *input, uint32_t control, bool changed[CHANNEL_COUNT]) {
    bool is_first = !changed[control];
    changed[control] = true;
    for (uint32_t action = 0; action < input->map.action_count; action++)
        for (int slot = 0; slot < KILN_MAX_BINDINGS; slot++)
            if (input->bindings[action][slot] == control) {
                is_first &= !changed[CHANNEL_ACTIONS + action];
                changed[CHANNEL_ACTIONS + action] = true;
                break;
            }
    return is_first;
}

static void poll_devices(kiln_input *input) {
    bool changed[CHANNEL_COUNT] = {0};
    uint32_t count = 0;
    for (; count < input->queued; count++) {
        uint32_t channel = input->queue[count].channel;
        if (channel < CHANNEL_POINTER ? !mark_changed(input, channel, changed)
                                      : changed[KILN_CONTROL_MOUSE_LEFT])
            break;
    }
    apply_queued_changes(input, count);
    const float movement[] = {-input->motion.x, input->motion.x, -input->motion.y, input->motion.y};
    for (int i = 0; i < 4; i++)
        input->devices.values[KILN_CONTROL_MOVE_LEFT + i] =
            to_fixed(movement[i] / KILN_MOUSE_TRAVEL, 0);
    input->motion = (kiln_vec2){0, 0};
}

void kiln_input_step(kiln_input *input) {
    bool replayed = kiln_replay_steps_left(input) > 0;
    input->before = input->now;
    poll_devices(input);
    if (replayed)
        kiln_replay_step(input);
    else
        input->now = input->devices;
    for (uint32_t action = 0; action < input->map.action_count; action++) {
        int32_t *value = &input->now.values[CHANNEL_ACTIONS + action];
        for (int slot = 0; slot < KILN_MAX_BINDINGS && !(replayed && input->replay.bindings_off);
             slot++)
            if (input->now.values[input->bindings[action][slot]] > *value)
                *value = input->now.values[input->bindings[action][slot]];
        if (input->is_driven[action]) *value = input->driven[action];
        input->is_driven[action] = false;
    }
    if (input->recording.file) kiln_record_step(input);
}

void kiln_drive_action(kiln_input *input, uint32_t action, float value) {
    if (action >= input->map.action_count) return;
    input->is_driven[action] = true;
    input->driven[action] = to_fixed(value, 0);
}

void kiln_drive_axis(kiln_input *input, uint32_t axis, float value) {
    if (axis >= input->map.axis_count) return;
    kiln_drive_action(input, input->map.axes[axis].negative, -value);
    kiln_drive_action(input, input->map.axes[axis].positive, value);
}

// An invalid action or control maps to channel 0, which is always zero.
static uint32_t action_channel(uint32_t action) {
    return action < KILN_MAX_ACTIONS ? CHANNEL_ACTIONS + action : 0;
}

static uint32_t control_channel(uint32_t control) {
    return control < KILN_CONTROL_END ? control : 0;
}

static float get_channel_value(const kiln_input *input, uint32_t channel) {
    return (float)((double)input->now.values[channel] / FIXED_ONE);
}

static bool went_down(const input_state *from, const input_state *to, uint32_t channel) {
    return !is_down(from->values[channel]) && is_down(to->values[channel]);
}

float kiln_action_value(const kiln_input *input, uint32_t action) {
    return get_channel_value(input, action_channel(action));
}

bool kiln_action_held(const kiln_input *input, uint32_t action) {
    return is_down(input->now.values[action_channel(action)]);
}

bool kiln_action_pressed(const kiln_input *input, uint32_t action) {
    return went_down(&input->before, &input->now, action_channel(action));
}

bool kiln_action_released(const kiln_input *input, uint32_t action) {
    return went_down(&input->now, &input->before, action_channel(action));
}

float kiln_axis_value(const kiln_input *input, uint32_t axis) {
    if (axis >= input->map.axis_count) return 0;
    return kiln_action_value(input, input->map.axes[axis].positive) -
           kiln_action_value(input, input->map.axes[axis].negative);
}

float kiln_control_value(const kiln_input *input, kiln_control control) {
    return get_channel_value(input, control_channel(control));
}

bool kiln_control_held(const kiln_input *input, kiln_control control) {
    return is_down(input->now.values[control_channel(control)]);
}

bool kiln_control_pressed(const kiln_input *input, kiln_control control) {
    return went_down(&input->before, &input->now, control_channel(control));
}

kiln_pointer kiln_input_pointer(const kiln_input *input) {
    const int32_t *now = input->now.values + CHANNEL_POINTER,
                  *before = input->before.values + CHANNEL_POINTER;
    return (kiln_pointer){.position = {get_channel_value(input, CHANNEL_POINTER),
                                       get_channel_value(input, CHANNEL_POINTER + 1)},
                          .frame_size = {get_channel_value(input, CHANNEL_FRAME),
                                         get_channel_value(input, CHANNEL_FRAME + 1)},
                          .moved = now[0] != before[0] || now[1] != before[1]};
}

uint32_t kiln_find_action(const kiln_input *input, const char *name, kiln_error *error) {
    kiln_nearest nearest = {.wanted = name};
    for (uint32_t i = 0; i < input->map.action_count; i++)
        if (strcmp(input->map.actions[i].name, name) == 0) return i;
    for (uint32_t i = 0; i < input->map.action_count; i++)
        kiln_nearest_offer(&nearest, input->map.actions[i].name);
    kiln_fail(error, KILN_ERROR_NOT_FOUND, "no action is called \"%s\"; %s", name,
              kiln_nearest_text(&nearest));
    return KILN_NONE;
}
