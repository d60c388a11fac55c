// The names of keys, buttons and sticks.
#include "runtime/platform/input.h"

#include "formats/utf8.h"
#include "runtime/core/nearest.h"

#include <string.h>

// clang-format off
static const char *const NAMES[KILN_CONTROL_END] = {
    [KILN_CONTROL_A] = "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p",
    "q", "r", "s", "t", "u", "v", "w", "x", "y", "z", "1", "2", "3", "4", "5", "6", "7", "8", "9", "0",
    "enter", "escape", "backspace", "tab", "space", "minus", "equals", "left_bracket",
    "right_bracket", "backslash", "hash", "semicolon", "apostrophe", "grave", "comma", "period",
    "slash", "caps_lock", "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12",
    "print_screen", "scroll_lock", "pause", "insert", "home", "page_up", "delete", "end",
    "page_down", "right", "left", "down", "up", "num_lock", "keypad_divide", "keypad_multiply",
    "keypad_minus", "keypad_plus", "keypad_enter", "keypad_1", "keypad_2", "keypad_3", "keypad_4",
    "keypad_5", "keypad_6", "keypad_7", "keypad_8", "keypad_9", "keypad_0", "keypad_period",
    "angle_bracket", "menu",
    [135] = "ro", "kana", "yen", "henkan", "muhenkan",
    [224] = "left_control", "left_shift", "left_alt", "left_super", "right_control", "right_shift",
    "right_alt", "right_super",
    [KILN_CONTROL_MOUSE_LEFT] = "left", "middle", "right", "back", "forward", "wheel_up",
    "wheel_down", "move_left", "move_right", "move_up", "move_down",
    [KILN_CONTROL_PAD_A] = "a", "b", "x", "y", "back", "guide", "start", "left_stick", "right_stick",
    "left_shoulder", "right_shoulder", "up", "down", "left", "right", "left_trigger",
    "right_trigger", "left_stick_left", "left_stick_right", "left_stick_up", "left_stick_down",
    "right_stick_left", "right_stick_right", "right_stick_up", "right_stick_down"};
// clang-format on

bool kiln_is_control(kiln_control control) {
    return (uint32_t)control < KILN_CONTROL_END && NAMES[control];
}

kiln_control_text kiln_control_name(kiln_control control) {
    kiln_control_text name = {""};
    const char *device = control < KILN_CONTROL_MOUSE_LEFT ? "key"
                         : control < KILN_CONTROL_PAD_A    ? "mouse"
                                                           : "pad";
    if (kiln_is_control(control))
        snprintf(name.text, sizeof name.text, "%s:%s", device, NAMES[control]);
    return name;
}

kiln_control kiln_find_control(const char *name, kiln_error *error) {
    kiln_control_text names[KILN_CONTROL_END];
    for (kiln_control control = 0; control < KILN_CONTROL_END; control++) {
        names[control] = kiln_control_name(control);
        if (*name && strcmp(names[control].text, name) == 0) return control;
    }
    kiln_nearest nearest = {.wanted = name};
    for (kiln_control control = 0; control < KILN_CONTROL_END; control++)
        if (kiln_is_control(control)) kiln_nearest_offer(&nearest, names[control].text);
    kiln_fail(error, KILN_ERROR_NOT_FOUND, "no control is called \"%s\"; %s", name,
              kiln_nearest_text(&nearest));
    return KILN_CONTROL_NONE;
}

kiln_control_text kiln_control_label(const kiln_input *input, kiln_control control) {
    kiln_control_text label = {""};
    if (!kiln_is_control(control)) return label;
    uint32_t typed = control < KILN_CONTROL_MOUSE_LEFT ? input->key_characters[control] : 0;
    // Keys of other scripts keep their Latin names, which every font can draw.
    if (typed > ' ' && typed < 0xff && typed != 0x7f) {
        bool is_lower_case = (typed >= 'a' && typed <= 'z') || (typed >= 0xe0 && typed != 0xf7);
        put_utf8(label.text, is_lower_case ? typed - 32 : typed);
        return label;
    }
    bool is_plain = control < KILN_CONTROL_MOUSE_LEFT || control == KILN_CONTROL_WHEEL_UP ||
                    control == KILN_CONTROL_WHEEL_DOWN || control >= KILN_CONTROL_PAD_LEFT_TRIGGER;
    if (is_plain)
        snprintf(label.text, sizeof label.text, "%s", NAMES[control]);
    else
        label = kiln_control_name(control);
    for (char *at = label.text; *at; at++) {
        if (*at == '_' || *at == ':') *at = ' ';
        if ((at == label.text || (at[-1] == ' ' && !at[1])) && *at >= 'a') *at -= 'a' - 'A';
    }
    return label;
}

void kiln_feed_key_character(kiln_input *input, kiln_control key, uint32_t character) {
    if ((uint32_t)key < KILN_CONTROL_MOUSE_LEFT) input->key_characters[key] = character;
}
