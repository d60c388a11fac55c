// Bindings from controls (keys, buttons and sticks) to actions.
#include "runtime/platform/input.h"

#include <string.h>

kiln_control kiln_get_binding(const kiln_input *input, uint32_t action, uint32_t slot) {
    return action < input->map.action_count && slot < KILN_MAX_BINDINGS
               ? input->bindings[action][slot]
               : KILN_CONTROL_NONE;
}

bool kiln_bind(kiln_input *input, uint32_t action, const char *controls, kiln_error *error) {
    if (action >= input->map.action_count)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "there is no action %u", action);
    uint16_t found[KILN_MAX_BINDINGS] = {0};
    tokenizer reader = {.at = controls ? controls : ""};
    for (int count = 0; kiln_next_token(&reader); count++) {
        if (count == KILN_MAX_BINDINGS)
            return kiln_fail(error, KILN_ERROR_ARGUMENT, "\"%s\" has more than %d bindings",
                             input->map.actions[action].name, KILN_MAX_BINDINGS);
        found[count] = (uint16_t)kiln_find_control(reader.token, error);
        if (!found[count]) return false;
    }
    memcpy(input->bindings[action], found, sizeof found);
    return true;
}

void kiln_reset_bindings(kiln_input *input) {
    for (uint32_t i = 0; i < input->map.action_count; i++)
        kiln_bind(input, i, input->map.actions[i].controls, NULL);
}

// Replaces a control in an action's slots, and removes any gaps and duplicates.
static void replace_binding(uint16_t *slots, kiln_control old, kiln_control replacement) {
    uint16_t kept[KILN_MAX_BINDINGS] = {0};
    for (int i = 0, count = 0; i < KILN_MAX_BINDINGS; i++) {
        kiln_control control = slots[i] == old ? replacement : slots[i];
        for (int j = 0; j < count; j++)
            if (kept[j] == control) control = KILN_CONTROL_NONE;
        if (control) kept[count++] = (uint16_t)control;
    }
    memcpy(slots, kept, sizeof kept);
}

void kiln_rebind(kiln_input *input, uint32_t action, kiln_control control) {
    if (action >= input->map.action_count || !kiln_is_control(control)) return;
    const uint16_t *slot = input->bindings[action], *last = slot + KILN_MAX_BINDINGS - 1;
    bool on_pad = control >= KILN_CONTROL_PAD_A;
    while (slot < last && *slot && (*slot >= KILN_CONTROL_PAD_A) != on_pad) slot++;
    kiln_control old = *slot;
    if (old == control) return;
    for (uint32_t other = 0; other < input->map.action_count; other++)
        if (other != action) replace_binding(input->bindings[other], control, old);
    replace_binding(input->bindings[action], old, control);
}

typedef struct setting_name {
    char text[KILN_SETTING_NAME_SIZE];
} setting_name;

static setting_name get_setting_name(const kiln_input *input, uint32_t action) {
    setting_name name;
    snprintf(name.text, sizeof name.text, "bind.%s", input->map.actions[action].name);
    return name;
}

void kiln_load_bindings(kiln_input *input, const kiln_settings *settings) {
    for (uint32_t i = 0; i < input->map.action_count; i++) {
        const char *controls = kiln_setting_text(settings, get_setting_name(input, i).text, NULL);
        if (controls) kiln_bind(input, i, controls, NULL);
    }
}

void kiln_store_bindings(const kiln_input *input, kiln_settings *settings) {
    for (uint32_t i = 0; i < input->map.action_count; i++) {
        char text[KILN_SETTING_VALUE_SIZE];
        size_t length = 0;
        for (int slot = 0; slot < KILN_MAX_BINDINGS; slot++)
            length += (size_t)snprintf(text + length, sizeof text - length, "%s ",
                                       kiln_control_name(input->bindings[i][slot]).text);
        kiln_set_setting_text(settings, get_setting_name(input, i).text, text);
    }
}
