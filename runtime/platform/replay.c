// Reading a replay, and playing it. docs/platform.md has the format.
#include "runtime/platform/input.h"

#include "runtime/core/os.h"

#include <string.h>

enum { LARGEST_REPLAY = 1 << 28, LAST_STEP = 999999999 };

typedef struct replay_parser {
    const kiln_input *input;
    word_reader words;
    kiln_error *error;
    input_replay replay; // whose state follows the lines, to catch changes that would be lost
    uint32_t step;
    uint32_t changed_at[CHANNEL_COUNT]; // 1 + the step at which it last went down or up
    bool ended;
} replay_parser;

#define FAIL(...) kiln_fail_at_word(&parser->words, parser->error, __VA_ARGS__)
#define WORD_IS(text) (strcmp(parser->words.word, text) == 0)

static bool add_change(replay_parser *parser, uint32_t channel, int64_t value, uint32_t steps) {
    input_replay *replay = &parser->replay;
    uint32_t step = parser->step, *until = &replay->until[channel];
    int32_t *state = &replay->state.values[channel];
    if (*until && *until <= step) parser->changed_at[channel] = 1 + *until, *state = 0;
    bool is_button = channel < CHANNEL_POINTER || channel >= CHANNEL_ACTIONS;
    bool flips = is_down(*state) != is_down((int32_t)value);
    if (is_button && (flips ? parser->changed_at[channel] == 1 + step : steps > 0))
        return FAIL("at step %u this would be lost: a press needs a step down and a step up", step);
    if (flips) parser->changed_at[channel] = 1 + step;
    *state = (int32_t)value;
    *until = steps ? step + steps : 0;
    replay->changes[replay->count++] = (replay_change){step, *until, {channel, *state}};
    if (step + steps >= replay->length) replay->length = step + steps + 1;
    return true;
}

static bool read_value(replay_parser *parser, bool may_be_negative, int64_t *value) {
    int64_t most = (int64_t)LARGEST_VALUE * UNIT;
    kiln_next_word(&parser->words);
    return (kiln_read_units(parser->words.word, value) && *value <= most &&
            *value >= (may_be_negative ? -most : 0)) ||
           FAIL("expected a number from %d to %d, such as 0.5, but found \"%s\"",
                may_be_negative ? -LARGEST_VALUE : 0, LARGEST_VALUE, parser->words.word);
}

static const kiln_axis *find_axis(const replay_parser *parser) {
    const kiln_input_map *map = &parser->input->map;
    for (uint32_t i = 0; i < map->axis_count; i++)
        if (WORD_IS(map->axes[i].name)) return &map->axes[i];
    return NULL;
}

static bool find_channel(replay_parser *parser, uint32_t *channel) {
    const char *name = parser->words.word;
    kiln_error why;
    if (!*name) return FAIL("expected an action, or a control such as key:space");
    if (find_axis(parser)) return FAIL("\"%s\" is an axis, so it takes `set` or `release`", name);
    if (strchr(name, ':')) {
        *channel = kiln_find_control(name, &why);
        return *channel || FAIL("%s", why.message);
    }
    uint32_t action = kiln_find_action(parser->input, name, &why);
    *channel = CHANNEL_ACTIONS + action;
    return action != KILN_NONE || FAIL("%s", why.message);
}

static bool read_set(replay_parser *parser, bool has_value) {
    kiln_next_word(&parser->words);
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
    kiln_next_word(&parser->words);
    if (!find_channel(parser, &channel)) return false;
    if (is_timed && kiln_next_word(&parser->words) &&
        !(kiln_read_count(parser->words.word, &steps) && steps > 0))
        return FAIL("expected how many steps to press for, but found \"%s\"", parser->words.word);
    return add_change(parser, channel, UNIT, steps);
}

static bool read_pair(replay_parser *parser, uint32_t channel) {
    int64_t x = 0, y = 0;
    return read_value(parser, channel == CHANNEL_POINTER, &x) &&
           read_value(parser, channel == CHANNEL_POINTER, &y) &&
           add_change(parser, channel, x, 0) && add_change(parser, channel + 1, y, 0);
}

static bool read_step(replay_parser *parser) {
    const char *word = parser->words.word;
    uint32_t step;
    if (!kiln_read_count(word + (*word == '+'), &step))
        return FAIL("expected a step, such as 120 or +30, but found \"%s\"", word);
    if (*word == '+') step += parser->step;
    if (step > LAST_STEP) return FAIL("this is past the last step, which is %d", LAST_STEP);
    if (step < parser->step)
        return FAIL("steps must not go back, and the line before was at %u", parser->step);
    parser->step = step;
    return true;
}

static bool read_line(replay_parser *parser) {
    kiln_next_word(&parser->words);
    if (parser->ended) return FAIL("nothing may follow `end`");
    if (WORD_IS("bindings") && parser->replay.count == 0) {
        kiln_next_word(&parser->words);
        parser->replay.unbound = WORD_IS("off");
        return WORD_IS("on") || WORD_IS("off") || FAIL("expected on or off");
    }
    if (!read_step(parser)) return false;
    kiln_next_word(&parser->words);
    if (WORD_IS("press") || WORD_IS("hold")) return read_press(parser, WORD_IS("press"));
    if (WORD_IS("set") || WORD_IS("release")) return read_set(parser, WORD_IS("set"));
    if (WORD_IS("pointer")) return read_pair(parser, CHANNEL_POINTER);
    if (WORD_IS("frame")) return read_pair(parser, CHANNEL_FRAME);
    if (!WORD_IS("end"))
        return FAIL("expected press, hold, release, set, pointer, frame or end, but found \"%s\"",
                    parser->words.word);
    parser->replay.length = parser->step;
    return parser->ended = true;
}

static bool read_lines(replay_parser *parser) {
    uint32_t format = 0;
    if (!kiln_next_line(&parser->words) || !kiln_next_word(&parser->words) ||
        !WORD_IS("kiln-replay") || !kiln_next_word(&parser->words) ||
        !kiln_read_count(parser->words.word, &format) || format == 0)
        return FAIL("a replay starts with the line \"kiln-replay %d\"", REPLAY_FORMAT);
    if (format > REPLAY_FORMAT) {
        FAIL("this is version %u of the format, which needs a later release of Kiln", format);
        if (parser->error) parser->error->code = KILN_ERROR_TOO_NEW;
        return false;
    }
    do {
        if (kiln_next_word(&parser->words))
            return FAIL("expected the end of the line, but found \"%s\"", parser->words.word);
        if (!kiln_next_line(&parser->words)) return true;
    } while (read_line(parser));
    return false;
}

bool kiln_replay_text(kiln_input *input, const void *text, size_t size, kiln_error *error) {
    if (size > LARGEST_REPLAY)
        return kiln_fail(error, KILN_ERROR_DAMAGED, "1:1: a replay is at most 256 MiB");
    char *decoded = kiln_decode_text(&input->allocator, text, size, error);
    if (!decoded) return false;
    size_t lines = 0;
    for (word_reader counter = {.at = decoded}; kiln_next_line(&counter);) lines++;
    replay_parser parser = {.input = input, .words = {.at = decoded}, .error = error};
    replay_change *changes = kiln_allocate(&input->allocator, 2 * lines * sizeof *changes, error);
    parser.replay.changes = changes;
    bool read = changes && read_lines(&parser);
    kiln_release(input->allocator, decoded);
    kiln_release(input->allocator, read ? input->replay.changes : changes);
    if (read)
        input->replay = (input_replay){.changes = changes,
                                       .count = parser.replay.count,
                                       .length = parser.replay.length,
                                       .unbound = parser.replay.unbound};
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
        if (replay->until[channel] == replay->step) replay->state.values[channel] = 0;
    for (; replay->next < replay->count && replay->changes[replay->next].step == replay->step;
         replay->next++) {
        const replay_change *due = &replay->changes[replay->next];
        replay->state.values[due->change.channel] = due->change.value;
        replay->until[due->change.channel] = due->until;
    }
    replay->step++;
    input->now = replay->state;
    if (!input->now.values[CHANNEL_FRAME])
        memcpy(input->now.values + CHANNEL_FRAME, input->devices.values + CHANNEL_FRAME,
               2 * sizeof(int32_t));
}
