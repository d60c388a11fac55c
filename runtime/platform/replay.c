// Parses and plays replays. docs/platform.md describes the format.
#include "runtime/platform/input.h"

#include "runtime/core/os.h"

#include <string.h>

enum { MAX_REPLAY_SIZE = 1 << 28, MAX_STEP = 999999999 };

typedef struct replay_parser {
    const kiln_input *input;
    tokenizer tokens;
    kiln_error *error;
    input_replay replay; // its state is tracked, to detect presses that would be lost
    uint32_t step;
    uint32_t changed_at[CHANNEL_COUNT]; // 1 + the step at which it last went down or up
    bool ended;
} replay_parser;

#define FAIL(...) kiln_fail_at_token(&parser->tokens, parser->error, __VA_ARGS__)
#define TOKEN_IS(text) (strcmp(parser->tokens.token, text) == 0)

static bool add_change(replay_parser *parser, uint32_t channel, int64_t value, uint32_t steps) {
    input_replay *replay = &parser->replay;
    uint32_t step = parser->step, *release_step = &replay->release_step[channel];
    int32_t *state = &replay->state.values[channel];
    if (*release_step && *release_step <= step)
        parser->changed_at[channel] = 1 + *release_step, *state = 0;
    bool is_button = channel < CHANNEL_POINTER || channel >= CHANNEL_ACTIONS;
    bool flips = is_down(*state) != is_down((int32_t)value);
    if (is_button && (flips ? parser->changed_at[channel] == 1 + step : steps > 0))
        return FAIL("at step %u this would be lost: a press needs a step down and a step up", step);
    if (flips) parser->changed_at[channel] = 1 + step;
    *state = (int32_t)value;
    *release_step = steps ? step + steps : 0;
    replay->changes[replay->count++] = (replay_change){step, *release_step, {channel, *state}};
    if (step + steps >= replay->length) replay->length = step + steps + 1;
    return true;
}

static bool read_value(replay_parser *parser, bool may_be_negative, int64_t *value) {
    int64_t max_value = (int64_t)MAX_INPUT_VALUE * FIXED_ONE;
    kiln_next_token(&parser->tokens);
    return (kiln_parse_fixed(parser->tokens.token, value) && *value <= max_value &&
            *value >= (may_be_negative ? -max_value : 0)) ||
           FAIL("expected a number from %d to %d, such as 0.5, but found \"%s\"",
                may_be_negative ? -MAX_INPUT_VALUE : 0, MAX_INPUT_VALUE, parser->tokens.token);
}

static const kiln_axis *find_axis(const replay_parser *parser) {
    const kiln_input_map *map = &parser->input->map;
    for (uint32_t i = 0; i < map->axis_count; i++)
        if (TOKEN_IS(map->axes[i].name)) return &map->axes[i];
    return NULL;
}

static bool find_channel(replay_parser *parser, uint32_t *channel) {
    const char *name = parser->tokens.token;
    kiln_error cause;
    if (!*name) return FAIL("expected an action, or a control such as key:space");
    if (find_axis(parser)) return FAIL("\"%s\" is an axis, so it takes `set` or `release`", name);
    if (strchr(name, ':')) {
        *channel = kiln_find_control(name, &cause);
        return *channel || FAIL("%s", cause.message);
    }
    uint32_t action = kiln_find_action(parser->input, name, &cause);
    *channel = CHANNEL_ACTIONS + action;
    return action != KILN_NONE || FAIL("%s", cause.message);
}

static bool read_set(replay_parser *parser, bool has_value) {
    kiln_next_token(&parser->tokens);
    const kiln_axis *axis = find_axis(parser);
    uint32_t channel = 0;
    int64_t value = 0;
    if ((!axis && !find_channel(parser, &channel)) ||
        (has_value && !read_value(parser, axis, &value)))
        return false;
    if (!axis) return add_change(parser, channel, value, 0);
    return add_change(parser, CHANNEL_ACTIONS + axis->negative, value < 0 ? -value : 0, 0) &&
           add_change(parser, CHANNEL_ACTIONS + axis->positive, value > 0 ? value : 0, 0);
}

static bool read_press(replay_parser *parser, bool is_timed) {
    uint32_t channel = 0, steps = is_timed;
    kiln_next_token(&parser->tokens);
    if (!find_channel(parser, &channel)) return false;
    if (is_timed && kiln_next_token(&parser->tokens) &&
        !(kiln_parse_count(parser->tokens.token, &steps) && steps > 0))
        return FAIL("expected how many steps to press for, but found \"%s\"", parser->tokens.token);
    return add_change(parser, channel, FIXED_ONE, steps);
}

static bool read_pair(replay_parser *parser, uint32_t channel) {
    int64_t x = 0, y = 0;
    return read_value(parser, channel == CHANNEL_POINTER, &x) &&
           read_value(parser, channel == CHANNEL_POINTER, &y) &&
           add_change(parser, channel, x, 0) && add_change(parser, channel + 1, y, 0);
}

static bool read_step(replay_parser *parser) {
    const char *token = parser->tokens.token;
    uint32_t step;
    if (!kiln_parse_count(token + (*token == '+'), &step))
        return FAIL("expected a step, such as 120 or +30, but found \"%s\"", token);
    if (*token == '+') step += parser->step;
    if (step > MAX_STEP) return FAIL("this is past the last step, which is %d", MAX_STEP);
    if (step < parser->step)
        return FAIL("steps must not go back, and the line before was at %u", parser->step);
    parser->step = step;
    return true;
}

static bool read_line(replay_parser *parser) {
    kiln_next_token(&parser->tokens);
    if (parser->ended) return FAIL("nothing may follow `end`");
    if (TOKEN_IS("bindings") && parser->replay.count == 0) {
        kiln_next_token(&parser->tokens);
        parser->replay.bindings_off = TOKEN_IS("off");
        return TOKEN_IS("on") || TOKEN_IS("off") || FAIL("expected on or off");
    }
    if (!read_step(parser)) return false;
    kiln_next_token(&parser->tokens);
    if (TOKEN_IS("press") || TOKEN_IS("hold")) return read_press(parser, TOKEN_IS("press"));
    if (TOKEN_IS("set") || TOKEN_IS("release")) return read_set(parser, TOKEN_IS("set"));
    if (TOKEN_IS("pointer")) return read_pair(parser, CHANNEL_POINTER);
    if (TOKEN_IS("frame")) return read_pair(parser, CHANNEL_FRAME);
    if (!TOKEN_IS("end"))
        return FAIL("expected press, hold, release, set, pointer, frame or end, but found \"%s\"",
                    parser->tokens.token);
    parser->replay.length = parser->step;
    return parser->ended = true;
}

static bool read_lines(replay_parser *parser) {
    uint32_t format = 0;
    if (!kiln_next_line(&parser->tokens) || !kiln_next_token(&parser->tokens) ||
        !TOKEN_IS("kiln-replay") || !kiln_next_token(&parser->tokens) ||
        !kiln_parse_count(parser->tokens.token, &format) || format == 0)
        return FAIL("a replay starts with the line \"kiln-replay %d\"", REPLAY_FORMAT);
    if (format > REPLAY_FORMAT) {
        FAIL("this is version %u of the format, which needs a later release of Kiln", format);
        if (parser->error) parser->error->code = KILN_ERROR_TOO_NEW;
        return false;
    }
    do {
        if (kiln_next_token(&parser->tokens))
            return FAIL("expected the end of the line, but found \"%s\"", parser->tokens.token);
        if (!kiln_next_line(&parser->tokens)) return true;
    } while (read_line(parser));
    return false;
}

bool kiln_replay_text(kiln_input *input, const void *text, size_t size, kiln_error *error) {
    if (size > MAX_REPLAY_SIZE)
        return kiln_fail(error, KILN_ERROR_DAMAGED, "1:1: a replay is at most 256 MiB");
    char *decoded = kiln_decode_text(&input->allocator, text, size, error);
    if (!decoded) return false;
    size_t lines = 0;
    for (tokenizer counter = {.at = decoded}; kiln_next_line(&counter);) lines++;
    replay_parser parser = {.input = input, .tokens = {.at = decoded}, .error = error};
    replay_change *changes = kiln_allocate(&input->allocator, 2 * lines * sizeof *changes, error);
    parser.replay.changes = changes;
    bool read = changes && read_lines(&parser);
    kiln_release(input->allocator, decoded);
    kiln_release(input->allocator, read ? input->replay.changes : changes);
    if (read)
        input->replay = (input_replay){.changes = changes,
                                       .count = parser.replay.count,
                                       .length = parser.replay.length,
                                       .bindings_off = parser.replay.bindings_off};
    return read;
}

bool kiln_replay_file(kiln_input *input, const char *path, kiln_error *error) {
    kiln_mapping file;
    if (!kiln_map_file(path, &file, error)) return false;
    bool read = kiln_replay_text(input, file.bytes, file.size, error);
    kiln_unmap_file(file);
    return read;
}

uint32_t kiln_replay_steps_left(const kiln_input *input) {
    return input->replay.length - input->replay.step;
}

void kiln_replay_step(kiln_input *input) {
    input_replay *replay = &input->replay;
    for (uint32_t channel = 0; replay->step && channel < CHANNEL_COUNT; channel++)
        if (replay->release_step[channel] == replay->step) replay->state.values[channel] = 0;
    for (; replay->next < replay->count && replay->changes[replay->next].step == replay->step;
         replay->next++) {
        const replay_change *due = &replay->changes[replay->next];
        replay->state.values[due->change.channel] = due->change.value;
        replay->release_step[due->change.channel] = due->release_step;
    }
    replay->step++;
    input->now = replay->state;
    if (!input->now.values[CHANNEL_FRAME])
        memcpy(input->now.values + CHANNEL_FRAME, input->devices.values + CHANNEL_FRAME,
               2 * sizeof(int32_t));
}
